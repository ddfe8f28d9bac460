package golden

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// These tests take their subjects from the prelude, so they cover a new primitive as soon as it is declared.

// A scalar is a type whose values a test can write down.
type scalar struct {
	goType  reflect.Type
	samples string // the edge cases, as NEWSPEAK
}

var scalars = map[sema.Builtin]scalar{
	sema.IntegerType: {reflect.TypeFor[rt.Int](), "0 1 -1 2 -7 63 64 (- (^ 2 63) 1) (- (^ 2 63)) (^ 2 63) (- -3 (^ 2 70)) (dist null <integer>)"},
	sema.WordType:    {reflect.TypeFor[uint64](), "(integer->word 0) (integer->word 1) (integer->word 7) (integer->word (^ 2 63)) (integer->word -1)"},
	sema.RealType:    {reflect.TypeFor[float64](), "0.0 -1.5 2.0 1e308 (/ 0.0 0.0)"},
	sema.BooleanType: {reflect.TypeFor[bool](), "true false"},
	sema.StringType:  {reflect.TypeFor[string](), `"" "-12" "αβγ" "0aFf"`},
	sema.SymbolType:  {reflect.TypeFor[rt.Symbol](), "'a 'bc"},
	sema.BytesType:   {reflect.TypeFor[rt.Bytes](), `(dist null <bytes>) (hex->bytes "00") (hex->bytes "00ff80") (hex->bytes "800000000000000001")`},
}

var otherGoTypes = map[sema.Builtin]reflect.Type{
	sema.ObjectType: reflect.TypeFor[rt.Value](), sema.TypeType: reflect.TypeFor[*rt.Type](),
	sema.VectorType: reflect.TypeFor[*rt.Vector](), sema.LazyType: reflect.TypeFor[*rt.Lazy](),
}

func preludePrimitives(t *testing.T) []*sema.Proc {
	procs := (&loader{t: t}).load("corpus/prelude").checked.Contents().Procs
	return slices.DeleteFunc(procs, func(p *sema.Proc) bool { return p.Primitive == "" })
}

func formalTypes(p *sema.Proc) (types []sema.Type) {
	for _, v := range p.Function.Formals {
		types = append(types, v.Type)
	}
	return types
}

// isOverScalars reports whether a primitive takes and gives only scalars, and has no effects.
func isOverScalars(p *sema.Proc) bool {
	isOther := func(t sema.Type) bool { return scalars[t.Decl().Builtin].goType == nil }
	return !p.Effects && !slices.ContainsFunc(slices.Concat(formalTypes(p), p.Function.Results), isOther)
}

func goTypesOf(types []sema.Type) (goTypes []reflect.Type) {
	for _, t := range types {
		if s, ok := scalars[t.Decl().Builtin]; ok {
			goTypes = append(goTypes, s.goType)
		} else {
			goTypes = append(goTypes, otherGoTypes[t.Decl().Builtin])
		}
	}
	return goTypes
}

func TestPreludeAndTableAgree(t *testing.T) {
	declared := map[*primitive.Primitive]bool{}
	for _, p := range preludePrimitives(t) {
		entry, in := primitive.Named(p.Primitive), goTypesOf(formalTypes(p))
		declared[entry] = true
		var first reflect.Type
		if len(in) > 0 {
			first = in[0]
		}
		want := reflect.FuncOf(in, goTypesOf(p.Function.Results), false)
		if got := reflect.TypeOf(entry.FuncFor(first, len(in))); got != want {
			t.Errorf("%v: %s is declared as a %v, but the Func of %s is a %v", p.Span, p.Name, want, entry.Name, got)
		}
		if p.Form.Doc() == nil {
			t.Errorf("%v: %s has no comment", p.Span, p.Name)
		}
	}
	for entry := range primitive.Procedures() {
		if !declared[entry] {
			t.Errorf("the prelude declares no procedure for %s", entry.Name)
		}
	}
}

// Each primitive over scalars is tried on all its edge cases inside a loop, which the optimiser runs
// on machine words if it can. The plain Go, the optimised Go and the evaluator must print the same.
func TestScalarPrimitivesEveryWay(t *testing.T) {
	t.Parallel()
	var procs, calls []string
	for i, p := range preludePrimitives(t) {
		if isOverScalars(p) {
			name := fmt.Sprint("repeated", i)
			procs, calls = append(procs, inLoop(name, p)), append(calls, onSamples(name, p))
			expectWordLoop(t, p)
		}
	}
	if len(calls) < 80 {
		t.Fatalf("found only %d primitives over scalars", len(calls))
	}
	var samples []string
	for builtin, s := range scalars {
		samples = append(samples, fmt.Sprintf("(defconst samples%d (vector %s))", builtin, s.samples))
	}
	slices.Sort(samples)
	text := strings.Join(slices.Concat(samples, procs), "\n") + "\n(defproc main () (values)\n" + strings.Join(calls, "\n") + ")\n"
	programs := buildEachWay(t, text)
	compareBuilds(t, programs)
	compareEvaluator(t, programs[0], text)
}

// inLoop returns a procedure that calls p twice in a loop, and gives the last results.
func inLoop(name string, p *sema.Proc) string {
	var formals, args, starts, results []string
	for i, t := range formalTypes(p) {
		formals, args = append(formals, fmt.Sprintf("(x%d %v)", i, t.Decl())), append(args, fmt.Sprint("x", i))
	}
	for i, t := range p.Function.Results {
		starts, results = append(starts, fmt.Sprintf("(r%d (ref samples%d 0))", i, t.Decl().Builtin)), append(results, fmt.Sprint("r", i))
	}
	return fmt.Sprintf(`(defproc %s (%s) <string>
  (bind (%s)
    (repeat (step i 1 1 2) (setq (%s) (%s %s)))
    (concat %s)))`, name, strings.Join(formals, " "), strings.Join(starts, " "), strings.Join(results, " "),
		p.Name, strings.Join(args, " "), strings.Join(results, ` " " `))
}

// onSamples returns the code that calls a procedure with every choice of samples for the formals of p.
func onSamples(name string, p *sema.Proc) string {
	var args []string
	for i := range p.Function.Formals {
		args = append(args, fmt.Sprint("x", i))
	}
	code := fmt.Sprintf(`(writeln %[2]s "gives" (try (%[1]s %[2]s) catch message message))`, name, strings.Join(args, " "))
	for i, t := range formalTypes(p) {
		code = fmt.Sprintf("(repeat (in x%d samples%d) %s)", i, t.Decl().Builtin, code)
	}
	return fmt.Sprintf(`(writeln "trial" %q) %s`, p.Name+" as "+p.Primitive, code)
}

// expectWordLoop checks that the Small of p's entry is used, since otherwise comparing builds says nothing of it.
func expectWordLoop(t *testing.T, p *sema.Proc) {
	small := primitive.Named(p.Primitive).Small
	if small == (primitive.Small{}) {
		return
	}
	text := fmt.Sprintf("(defconst samples%d (vector %s))\n", p.Function.Results[0].Decl().Builtin, scalars[p.Function.Results[0].Decl().Builtin].samples)
	if err := loadText(t, text+inLoop("repeated", p)).optimisedGo().verify("repeated: all with a word loop"); err != nil {
		t.Errorf("%s has a Small, so a loop over it should run on machine words, but %v", p.Primitive, err)
	}
}
