package repr

import (
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/internal/eval"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// Types holds the representations of one program.
type Types struct {
	static  *eval.Static
	library Library
	// identity marks the types whose objects the program can tell apart from equal ones.
	identity map[*rt.Type]bool

	known    map[*rt.Type]*Type
	underWay []*Type
	made     map[string]*Type // those that exist only in Go
}

// An Unrepresentable is the error for a type whose values need the runtime's tables.
type Unrepresentable struct{ Reason string }

func (e Unrepresentable) Error() string { return e.Reason }

// NewTypes returns the representations of the types that static computes. Those in identity are held by reference.
func NewTypes(static *eval.Static, library Library, identity map[*rt.Type]bool) *Types {
	return &Types{static: static, library: library, identity: identity, known: map[*rt.Type]*Type{}, made: map[string]*Type{}}
}

var builtinKinds = map[sema.Builtin]Kind{
	sema.BooleanType: Boolean, sema.IntegerType: Integer, sema.WordType: Word, sema.RealType: Real,
	sema.StringType: String, sema.SymbolType: Symbol, sema.BytesType: Bytes,
}

// maxNesting ends a type whose fields have ever larger types.
const maxNesting = 100

// Of returns the representation of a domain type.
func (ts *Types) Of(object *rt.Type) (*Type, error) {
	if t := ts.known[object]; t != nil {
		ts.breakCycle(t)
		return t, nil
	}
	if len(ts.underWay) > maxNesting {
		return nil, Unrepresentable{"has types that are nested without end"}
	}
	t := &Type{Object: object, Decl: ts.static.DeclOf(object)}
	ts.known[object], ts.underWay = t, append(ts.underWay, t)
	err := ts.choose(t)
	ts.underWay = ts.underWay[:len(ts.underWay)-1]
	if err != nil {
		// Those that were finished meanwhile may lead back to t.
		for key, other := range ts.known {
			if other.Holds(func(part *Type) bool {
				return part == t || slices.Contains(part.Params, t) || slices.Contains(part.Results, t)
			}) {
				delete(ts.known, key)
			}
		}
		return nil, err
	}
	return t, nil
}

// Builtin returns the representation of a built-in type that has no parameters.
func (ts *Types) Builtin(object *rt.Type) *Type {
	t, _ := ts.Of(object) // these cannot fail
	return t
}

// breakCycle is called when a type is met again. If it holds itself, no struct could, so it becomes a pointer.
func (ts *Types) breakCycle(t *Type) {
	if i := slices.Index(ts.underWay, t); i >= 0 {
		for _, member := range ts.underWay[i:] {
			member.ByReference = member.Kind == Record
		}
	}
}

func (ts *Types) choose(t *Type) (err error) {
	switch {
	case t.Decl == nil:
		return ts.chooseFunc(t)
	case builtinKinds[t.Decl.Builtin] != 0:
		t.Kind = builtinKinds[t.Decl.Builtin]
		return nil
	case !t.Object.IsDomain():
		return Unrepresentable{fmt.Sprintf("holds values of %v whose exact types vary", t.Object)}
	case t.Decl.Builtin == sema.VectorType:
		t.Kind = Vector
		t.Elem, err = ts.Of(t.Object.Param(0).AsType())
		return err
	case t.Decl.Builtin == sema.LazyType:
		t.Kind, t.Results = Func, make([]*Type, 1)
		t.Results[0], err = ts.Of(t.Object.Param(0).AsType())
		return err
	case !t.Decl.HasTable():
		return Unrepresentable{"keeps a type as a value"}
	}
	if chosen, err := ts.chooseForLibrary(t); chosen || err != nil {
		return err
	}
	return ts.chooseRecord(t)
}

func (ts *Types) chooseRecord(t *Type) error {
	t.Kind = Record
	objects, err := ts.static.FieldTypes(t.Object)
	if err != nil {
		return Unrepresentable{err.Error()}
	}
	for i, source := range t.Decl.Fields {
		object := objects[i]
		if object == nil {
			return Unrepresentable{fmt.Sprintf("uses %v, whose field %s has no one exact type", t.Decl, source.Name)}
		}
		held, err := ts.Of(object)
		if err != nil {
			return err
		}
		t.Fields = append(t.Fields, &Field{Source: source, Type: held})
	}
	t.ByReference = t.ByReference || t.HasMutableField() || ts.identity[t.Object]
	ts.noteParams(t)
	return nil
}

func (ts *Types) noteParams(t *Type) {
	_, values := rt.Parts(t.Object)
	for _, v := range values {
		if v.Type() == rt.TypeType && ts.known[v.AsType()] != nil {
			t.Within = append(t.Within, ts.known[v.AsType()])
		}
	}
}

// chooseFunc reads the canonical text of a function type, as in (fcn (# #) (values # #)), whose marks
// stand for the types that follow it. Any other word there is a bound, or a type that depends on an argument.
func (ts *Types) chooseFunc(t *Type) error {
	t.Kind = Func
	_, parts := rt.Parts(t.Object)
	formals, results, _ := strings.Cut(strings.TrimPrefix(parts[0].Text(), "(fcn ("), ")")
	results = strings.NewReplacer("(values", "", ")", "").Replace(results)
	marks := strings.Fields(formals + " " + results)
	if len(marks) != len(parts)-1 || slices.ContainsFunc(marks, func(mark string) bool { return mark != "#" && mark != "@" }) {
		return Unrepresentable{fmt.Sprintf("uses a function of the type %v, whose arguments have no one exact type", t.Object)}
	}
	var types []*Type
	for i, part := range parts[1:] {
		held, err := ts.Of(part.AsType())
		if err != nil {
			return err
		} else if marks[i] == "@" && held.Decl != nil && held.Decl.HasTable() && !held.Decl.Frozen() {
			return Unrepresentable{fmt.Sprintf("uses a function on any restriction of %v", held)}
		}
		types = append(types, held)
	}
	count := len(strings.Fields(formals))
	t.Params, t.Results = types[:count:count], types[count:]
	return nil
}

func (ts *Types) onlyInGo(key string, t Type) *Type {
	if ts.made[key] == nil {
		ts.made[key] = &t
	}
	return ts.made[key]
}

// Foreign returns a Go type, which name tells from all others.
func (ts *Types) Foreign(name string, spelling ir.Expr) *Type {
	return ts.onlyInGo("type "+name, Type{Kind: Foreign, Go: spelling})
}

// Pointer returns the type of a Go pointer.
func (ts *Types) Pointer(elem *Type) *Type {
	return ts.onlyInGo(fmt.Sprintf("pointer %p", elem), Type{Kind: Foreign, Elem: elem})
}

// Predeclared returns one of Go's own types.
func (ts *Types) Predeclared(name string) *Type { return ts.Foreign(name, ir.Name{Name: name}) }

// Imported returns a type of another Go package.
func (ts *Types) Imported(pkg ir.Package, name string) *Type {
	return ts.Foreign(pkg.Path+"."+name, ir.Name{Package: pkg, Name: name})
}

// BigInt returns *big.Int.
func (ts *Types) BigInt() *Type {
	return ts.Pointer(ts.Imported(ir.Package{Path: "math/big", Name: "big"}, "Int"))
}

// Slice returns the type of a Go slice, which unlike a vector is never boxed.
func (ts *Types) Slice(elem *Type) *Type {
	return ts.onlyInGo(fmt.Sprintf("slice %p", elem), Type{Kind: Vector, Elem: elem})
}

// Func returns the type of a Go function.
func (ts *Types) Func(params, results []*Type) *Type {
	key := "func"
	for _, t := range slices.Concat(params, []*Type{nil}, results) {
		key += fmt.Sprintf(" %p", t)
	}
	return ts.onlyInGo(key, Type{Kind: Func, Params: params, Results: results})
}
