package sema_test

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/corpus"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/internal/eval"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

var bundledModules = map[string]*sema.Module{}

func bundledModule(t *testing.T, name string) *sema.Module {
	if bundledModules[name] != nil {
		return bundledModules[name]
	}
	var files []*frontend.File
	names, _ := fs.Glob(corpus.Bundle, name+"/*.nsp")
	for _, name := range names {
		source, _ := fs.ReadFile(corpus.Bundle, name)
		files = append(files, parse(t, name, source))
	}
	config := sema.Config{Path: name, Name: name}
	if name != "prelude" {
		config.Prelude = bundledModule(t, "prelude")
	}
	m, errors := sema.Check(files, config)
	if len(errors) > 0 {
		t.Fatal(errors)
	}
	bundledModules[name] = m
	return m
}

// An exporter is a module that has been checked and loaded into the evaluator.
type exporter struct {
	*sema.Module
	t     *testing.T
	world *eval.World
}

func loadExporter(t *testing.T, text string) exporter {
	t.Helper()
	m, errors := sema.Check([]*frontend.File{parse(t, "m.nsp", []byte(text))}, sema.Config{
		Path: "m", Name: "m", Prelude: bundledModule(t, "prelude"),
		Import: func(i sema.Import) *sema.Module { return bundledModule(t, i.Path) },
	})
	if len(errors) > 0 {
		t.Fatal(errors)
	}
	world := eval.New(func(*sema.Module) eval.Symbols { return nil }, nil)
	world.Load(bundledModule(t, "prelude"))
	world.Load(m)
	return exporter{m, t, world}
}

var kindWords = map[sema.ExportKind]string{
	sema.ExportMethod: "method", sema.ExportOfType: "of-type", sema.ExportDist: "dist",
	sema.ExportFunction: "function", sema.ExportConstant: "constant",
}

// typeNames evaluates types, and writes each exported one by its Go name.
func (x exporter) typeNames(f *sema.Function) (names []string) {
	if f == nil {
		return []string{"?"}
	}
	exports := slices.DeleteFunc(slices.Clone(x.Exports), func(e *sema.Export) bool { return e.Type == nil })
	spelling := func(e *sema.Export) string { return x.world.Run(e.Type)[0].AsType().String() }
	slices.SortFunc(exports, func(a, b *sema.Export) int { return len(spelling(b)) - len(spelling(a)) })
	for _, v := range x.world.Run(f) {
		name := v.AsType().String()
		for _, e := range exports {
			name = strings.ReplaceAll(name, spelling(e), e.GoName)
		}
		names = append(names, name)
	}
	return names
}

// calls writes a line for each candidate of each item.
func (x exporter) calls() string {
	var text strings.Builder
	for _, e := range x.Exports {
		for _, item := range e.Items {
			for _, call := range item.Calls {
				formals := x.typeNames(call.FormalTypes)
				for i, v := range call.Function.Formals {
					formals[i] = v.Name + " " + formals[i]
				}
				fmt.Fprintf(&text, "%s %s.%s/%d (%s) %v\n", kindWords[call.Kind], e.GoName, item.Name, call.Arity,
					strings.Join(formals, ", "), x.typeNames(call.ResultTypes))
			}
		}
	}
	return text.String()
}

// first returns the first candidate of an item, which is named as in calls.
func (x exporter) first(name string) *sema.ExportCall {
	for _, e := range x.Exports {
		for _, item := range e.Items {
			if e.GoName+"."+item.Name == name {
				return item.Calls[0]
			}
		}
	}
	x.t.Fatal("no item is named", name)
	return nil
}

// run shows the values of an item's first candidate on the given expressions, or its error.
func (x exporter) run(name string, args ...string) (shown string) {
	f := x.first(name).Function
	body := new(sema.Block)
	for i, arg := range args {
		value, errors := x.Expression(parse(x.t, "input", []byte(arg)).Forms[0])
		if len(errors) > 0 {
			x.t.Fatal(errors)
		}
		body.Exprs = append(body.Exprs, &sema.Bind{Vars: f.Formals[i : i+1], Value: value.Body.(*sema.Return).Value})
	}
	body.Exprs, body.Never = append(body.Exprs, f.Body), f.Body.Info().Never
	if err := rt.Try(func() { shown = fmt.Sprint(x.world.Run(&sema.Function{Results: f.Results, Body: body})) }); err != nil {
		return err.Error()
	}
	return shown
}

const fieldsAndMatrices = `(import algebra)
; The integers modulo 7.
(defconst F (art <Zmodp> 7))
(defconst Square (art <Matrix> F 2 2))
(export-type Fp F - ^ inverse from-integer characteristic lift one show add-multiple! try-quotient)
; Two by two.
(export-type Square Square * determinant tabulate matrix transpose one)
(export-type Wide (art <Matrix> F 2 3) transpose)
(export-type Tall (art <Matrix> F 3 2) *)
(export-type Poly (art <Poly> F x) gcd quorem coefficients)
(export-type Fq (art <Extension> F (parse (art <Poly> F x) "x^2 + 1")) * lift residue-class characteristic-polynomial)
(export (scale args: (F Square)) (from-integer args: (F <integer>)))
`

const ownDefinitions = `
(deftype Shape params: ((area (fcn (<Shape>) <integer>)) (grow (fcn (<Shape> <integer>) ~0))))
; A box with equal sides.
(deftype Box lex: ((side <integer>)) restricts: ((<Shape>))
  dist: (; The box of side 1.
         (unit side 1)))
(deftype Dot lex: () restricts: ((<Shape>)))
(defsubdomain even <integer> (n) (= (rem n 2) 0))
; How much s covers.
(defproc area ((s <Shape>)) <integer> 0)
(defproc area ((b <Box>)) <integer> (* b:side b:side))
(defproc grow ((s <Shape>) (by <integer>)) ~s s)
(defproc half ((n <even>)) <integer> private: true (quo n 2))
(defproc parity ((n <even>)) <string> "even")
(defproc parity ((n <integer>)) <string> "any")
(defproc total ((shapes (art <Vector> (<= <Shape>)))) <integer> (reduce + 0 (collect (in s shapes) (area s))))
(defproc any-shape () <Shape> (new <Dot>))
(defproc twice ((f (fcn (<integer>) <integer>)) (n <integer>)) <integer> (f (f n)))
(defproc length ((a b <integer>)) (values))
; The most.
(defconst limit 10)
(defmacro export-shape (name type) (export-type name type area grow))
(export-type Box <Box> area unit null)
(export-shape Dot <Dot>)
(export half (parity args: (<even>)) total any-shape twice length limit (gcd args: (<integer> <integer>)))
`

func TestExportedCalls(t *testing.T) {
	for text, want := range map[string]string{
		fieldsAndMatrices: `
method Fp.-/1 (a Fp) [Fp]
method Fp.-/2 (a Fp, b Fp) [Fp]
method Fp.^/2 (x Fp, n <integer>) [Fp]
method Fp.inverse/1 (a Fp) [Fp]
of-type Fp.from-integer/2 (n <integer>) [Fp]
method Fp.characteristic/1 (a Fp) [<integer>]
of-type Fp.characteristic/1 () [<integer>]
method Fp.lift/1 (a Fp) [<integer>]
dist Fp.one/0 () [Fp]
method Fp.show/1 (a Fp) [<string>]
method Fp.add-multiple!/6 (c Fp, target (art <Vector> Fp), i <integer>, source (art <Vector> Fp), j <integer>, n <integer>) []
method Fp.try-quotient/2 (a Fp, b Fp) [(art <Maybe> Fp)]
method Square.*/2 (a Square, b Square) [Square]
method Square.*/2 (a Square, b Wide) [Wide]
method Square.determinant/1 (m Square) [Fp]
of-type Square.tabulate/2 (f (fcn (<integer> <integer>) Fp)) [Square]
of-type Square.matrix/2 (entries (art <Vector> Fp)) [Square]
method Square.transpose/1 (m Square) [Square]
dist Square.one/0 () [Square]
method Wide.transpose/1 (m Wide) [Tall]
method Tall.*/2 (a Tall, b Square) [Tall]
method Tall.*/2 (a Tall, b Wide) [(art <Matrix> Fp 3 3)]
method Poly.gcd/2 (p Poly, q Poly) [Poly]
method Poly.quorem/2 (a Poly, b Poly) [Poly Poly]
method Poly.coefficients/1 (p Poly) [(art <Vector> Fp)]
method Fq.*/2 (a Fq, b Fq) [Fq]
method Fq.lift/1 (a Fq) [Poly]
of-type Fq.residue-class/2 (p Poly) [Fq]
method Fq.characteristic-polynomial/2 (a Fq, variable <symbol>) [?]
function .scale/2 (c Fp, m Square) [Square]
function .from-integer/2 (n <integer>) [Fp]
`,
		ownDefinitions: `
method Box.area/1 (s Box) [<integer>]
dist Box.unit/0 () [Box]
dist Box.null/0 () [Box]
method Dot.area/1 (s Dot) [<integer>]
method Dot.grow/2 (s Dot, by <integer>) [Dot]
function .half/1 (n <integer>) [<integer>]
function .parity/1 (n <integer>) [<string>]
function .total/1 (shapes (art <Vector> Box)) [<integer>]
function .total/1 (shapes (art <Vector> Dot)) [<integer>]
function .any-shape/0 () [?]
function .twice/2 (f (fcn (<integer>) <integer>), n <integer>) [<integer>]
function .length/2 (a <integer>, b <integer>) []
constant .limit/0 () [<integer>]
function .gcd/2 (x <integer>, y <integer>) [<integer>]
`,
	} {
		if got := "\n" + loadExporter(t, text).calls(); got != want {
			t.Errorf("got%s\nwant%s", got, want)
		}
	}
}

func TestExportedCodeRuns(t *testing.T) {
	library, own := loadExporter(t, fieldsAndMatrices), loadExporter(t, ownDefinitions)
	for _, c := range []struct{ got, want string }{
		{library.run("Fp.-", "(from-integer F 2)"), "[5]"},
		{library.run("Fp.^", "(from-integer F 3)", "-1"), "[5]"},
		{library.run("Fp.from-integer", "10"), "[3]"},
		{library.run(".from-integer", "-1"), "[6]"},
		{library.run("Fp.one"), "[1]"},
		{library.run("Square.determinant", "(from-integer Square 3)"), "[2]"},
		{library.run("Poly.quorem", `(parse (art <Poly> F x) "x^2")`, `(parse (art <Poly> F x) "x + 1")`), "[x + 6 1]"},
		{library.run("Fq.residue-class", `(parse (art <Poly> F x) "x^3")`), "[6*x]"},
		{own.run("Box.area", "(new <Box> side 3)"), "[9]"},
		{own.run(".half", "6"), "[3]"},
		{own.run(".half", "7"), "7 is not in the subdomain <even>"},
		{own.run(".parity", "2"), "[even]"},
		{own.run(".parity", "3"), "3 is not in the subdomain <even>"},
		{own.run(".total", "(vector (dist unit <Box>) (new <Box> side 2))"), "[5]"},
		{own.run(".twice", "(lambda ((n <integer>)) <integer> (* n n))", "3"), "[81]"},
		{own.run(".length", "1", "2"), "[]"},
		{own.run(".limit"), "[10]"},
	} {
		if c.got != c.want {
			t.Errorf("got %s, want %s", c.got, c.want)
		}
	}
}

func TestExportsKnowTheirDefinitionsAndComments(t *testing.T) {
	library, own := loadExporter(t, fieldsAndMatrices), loadExporter(t, ownDefinitions)
	formalsOf := func(call *sema.ExportCall) []string { return []string{call.Proc.Form.Items[2].String()} }
	for _, c := range []struct {
		got  []string
		want string
	}{
		{formalsOf(library.first("Fp.inverse")), "((a <Zmodn>))"},
		{formalsOf(library.first("Square.*")), "((a b (art <Matrix> _ _ a::rows)))"},
		{formalsOf(library.first("Poly.gcd")), "((p q (art <Poly> (<= <UFD>))))"},
		{formalsOf(own.first("Box.area")), "((b <Box>))"},
		{formalsOf(own.first("Dot.area")), "((s <Shape>))"},
		{library.Exports[0].Doc, "The integers modulo 7."},
		{library.Exports[1].Doc, "Two by two."},
		{own.Exports[0].Doc, "A box with equal sides."},
		{own.first("Box.area").Doc, "How much s covers."},
		{own.first("Box.unit").Doc, "The box of side 1."},
		{own.first(".limit").Doc, "The most."},
	} {
		if got := strings.Join(c.got, "\n"); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

// The checker may know little of a type that is computed, and may reach one only through another.
func TestExportedTypesThatAreComputed(t *testing.T) {
	x := loadExporter(t, `(import algebra as: alg)
(defproc some-field () <type> (art <alg.Zmodp> 5))
(defconst Ring (art <alg.Poly> (art <alg.Zmodn> (+ 2 4)) x))
(export-type Opaque (some-field) show)
(export-type Fresh (fresh-art <alg.Zmodn> 4) + alg.lift)
(export-type Poly Ring alg.leading-coefficient)
(export-type Coefficient Ring::ring one)`)
	const want = `method Opaque.show/1 (x Opaque) [<string>]
method Fresh.+/2 (x Fresh, y Fresh) [Fresh]
method Fresh.lift/1 (a Fresh) [<integer>]
method Poly.leading-coefficient/1 (p Poly) [Coefficient]
dist Coefficient.one/0 () [Coefficient]
`
	if got := x.calls(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

// The prelude has a late primitive of this name too, which gives way.
func TestARenamedSlotIsExportedOnlyWhereItHasTheName(t *testing.T) {
	x := loadExporter(t, `(import algebra)
(export-type Fp (art <Zmodp> 7))
(export-type List (art <List> <integer>))
(export append)`)
	if got, want := x.calls(), "function .append/2 (a List, b List) [List]\n"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestWhatMakesAModuleStandalone(t *testing.T) {
	for text, want := range map[string]bool{
		"(defconst n 1)": false,
		"(export)":       true,
		"(defmacro export (name) (defconst name 1)) (export n)":                false,
		"(defmacro export-type (name) (deftype name)) (export-type T)":         false,
		"(defmacro shared () (progn (defconst n 1) (export))) (shared)":        true,
		"(defproc export ((n <integer>)) <integer> n) (export export)":         true,
		"(defproc export ((n <integer>)) <integer> n) (defconst n (export 1))": false,
	} {
		if got := loadExporter(t, text).IsStandalone(); got != want {
			t.Errorf("%s: standalone is %v", text, got)
		}
	}
}
