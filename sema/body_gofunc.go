package sema

import (
	"fmt"
	"go/types"
	"path"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// A defgo gets a body that calls the Go function. Each formal and result is matched with its Go type, to
// find how it crosses: an <integer> may be an rt.Int, a *big.Int or an int, and a vector of
// them a slice of any of those. What Go's types cannot promise of a result is tested at run time.

// A goBinder matches a defgo with the Go function that it names.
type goBinder struct {
	*context
	elab *elaborator
}

// goCall makes the body of a defgo.
func (g goBinder) goCall(p *Proc) Expr {
	target, span := p.goTarget, p.goTarget.Span
	f := &GoFunc{Name: target.Text}
	if dot := strings.LastIndex(target.Text, "."); dot >= 0 {
		f.Path, f.Name = target.Text[:dot], target.Text[dot+1:]
	}
	if g.config.GoFunc == nil || !p.sig.Valid() {
		return badExpr(span)
	}
	goSig, err := g.config.GoFunc(f.Path, f.Name)
	if err != nil {
		g.errorf(span, "cannot use the Go function %s: %v", target.Text, err)
		return badExpr(span)
	}
	if problem := g.matchGo(f, p.Function, goSig); problem != "" {
		g.errorf(span, "%s does not match this defgo: %s", target.Text, problem).
			Notes = []string{"in Go it is " + types.TypeString(goSig, (*types.Package).Name)}
		return badExpr(span)
	}
	call := &GoCall{ExprInfo: valued(span), Func: f}
	for i, v := range p.Function.Formals {
		arg := ref(span, v)
		if v.Type.known.Table != nil {
			arg = &TypeOf{valued(span, p.sig.Formals[i].Type), arg}
		}
		call.Args = append(call.Args, arg)
	}
	return g.checkGoResults(span, call, p.sig)
}

// checkGoResults tests at run time what Go's types do not promise of the results.
func (g goBinder) checkGoResults(span frontend.Span, call *GoCall, sig *solver.Signature) Expr {
	bound := &Bind{ExprInfo: valued(span), Value: call}
	var checked []Expr
	trusted := true
	for i, s := range sig.Results {
		if !s.Valid() {
			return badExpr(span)
		}
		t := g.elab.assumedOfGoArgument(&solver.Formal{Spec: s})
		switch result := call.Func.Results[i]; result.Crossing {
		case AsValue:
			t = g.solver.ObjectsOf(&solver.Unknown{})
		case Slice:
			t = g.solver.ContainerOf(VectorType, g.solver.Scalar(result.ElementType))
		}
		v := &Var{Name: "result", Type: Type{t}, Made: true}
		call.Types, bound.Vars = append(call.Types, Type{t}), append(bound.Vars, v)
		if s.Declared().HasTable() && !solver.IsFinal(t.Exact) {
			t = g.solver.ObjectsOf(&solver.Unknown{}) // a struct may be shared with the type's ancestors
		}
		x := g.elab.narrow(span, narrowing{value: retype(ref(span, v), t), want: s}, solver.DescribeSpec(s))
		_, sure := x.(*Retype)
		checked, trusted = append(checked, x), trusted && sure
	}
	if trusted {
		return &Return{never(span), call}
	}
	return block(span, bound, &Return{never(span), &Values{valued(span, typesOf(checked)...), checked}})
}

// matchGo fills in how each value crosses, or says what does not match.
func (g goBinder) matchGo(f *GoFunc, own *Function, sig *types.Signature) (problem string) {
	results := sig.Results().Len()
	if results > 0 && types.Identical(sig.Results().At(results-1).Type(), types.Universe.Lookup("error").Type()) {
		f.Fails, results = true, results-1
	}
	switch {
	case sig.TypeParams().Len() > 0:
		return "it is generic; call it from a Go function that is not"
	case sig.Variadic():
		return "it is variadic; call it from a Go function that is not"
	case sig.Params().Len() != len(own.Formals):
		return fmt.Sprintf("it takes %s, not %d", explain.Plural(sig.Params().Len(), "argument"), len(own.Formals))
	case results != len(own.Results):
		return fmt.Sprintf("it returns %s, not %d", explain.Plural(results, "value"), len(own.Results))
	}
	match := func(what string, i int, t solver.Type, goType types.Type) GoType {
		if t.Table != nil {
			t = g.solver.Scalar(TypeType)
		}
		crossing, ok := g.crossing(t, goType)
		if !ok && problem == "" {
			problem = fmt.Sprintf("%s %d is %s in Go, but %s crosses as %s", what, i+1,
				types.TypeString(goType, (*types.Package).Name), explain.Type(g.solver, t), g.crossesAs(t))
		}
		return crossing
	}
	for i, v := range own.Formals {
		f.Params = append(f.Params, match("argument", i, v.Type.known, sig.Params().At(i).Type()))
	}
	for i, t := range own.Results {
		if t.known.Valid() {
			f.Results = append(f.Results, match("result", i, t.known, sig.Results().At(i).Type()))
		}
	}
	return problem
}

var (
	runtimeTypes = map[Builtin]string{
		IntegerType: "Int", SymbolType: "Symbol", BytesType: "Bytes", TypeType: "*Type", VectorType: "*Vector", LazyType: "*Lazy", FunctionType: "*Func",
	}
	basicTypes = map[Builtin]types.BasicKind{
		BooleanType: types.Bool, WordType: types.Uint64, RealType: types.Float64, StringType: types.String, SymbolType: types.String,
	}
)

// crossesAs names the Go types that a value of type t may have.
func (g goBinder) crossesAs(t solver.Type) string {
	if element, ok := g.scalarElement(t); ok {
		return "*rt.Vector, or a slice of " + g.crossesAs(element)
	}
	d := declOf(t.Declared())
	switch name := runtimeTypes[d.Builtin]; {
	case d.Builtin == VectorType:
		return "*rt.Vector; only a vector of numbers, booleans, strings, symbols or bytes can be a slice"
	case d.Builtin == BytesType:
		return "[]byte or rt.Bytes"
	case d.Builtin == IntegerType:
		return "rt.Int, *big.Int or a Go integer"
	case basicTypes[d.Builtin] != types.Invalid:
		return types.Typ[basicTypes[d.Builtin]].Name()
	case name != "":
		return "*rt." + name[1:]
	case d.nominal.Represented:
		return "its generated struct, or rt.Value"
	}
	return "rt.Value"
}

// crossing returns how a value of type t crosses as a goType, and whether it can.
func (g goBinder) crossing(t solver.Type, goType types.Type) (GoType, bool) {
	d := t.Declared()
	pkg, name := spell(goType)
	crossing := GoType{Path: pkg, Name: name}
	if pkg == g.module.Path {
		crossing.Path = ""
	}
	if slice, ok := goType.Underlying().(*types.Slice); ok {
		if pkg == "" {
			crossing.Name = ""
		}
		return g.sliceCrossing(t, slice.Elem(), crossing)
	}
	basic, _ := goType.Underlying().(*types.Basic)
	switch inRuntime := path.Base(pkg) == "rt"; {
	case inRuntime && name == "Value":
		crossing.Crossing = AsValue
	case inRuntime && name == runtimeTypes[d.Builtin]:
	case d.Builtin == IntegerType && pkg == "math/big" && name == "*Int":
		crossing.Crossing = BigInteger
	case d.Builtin == IntegerType && basic != nil && basic.Info()&types.IsInteger != 0:
		crossing.Crossing = GoInteger
	case basic != nil && basic.Kind() != types.Invalid && basic.Kind() == basicTypes[d.Builtin]:
		if pkg != "" || d.Builtin == SymbolType {
			crossing.Crossing = Convert
		}
	case declOf(d).Layout != nil:
		return crossing, isStructOf(declOf(d).Layout, goType)
	default:
		return crossing, false
	}
	return crossing, true
}

// sliceCrossing is crossing for a slice of goElement, whose name is in spelled.
func (g goBinder) sliceCrossing(t solver.Type, goElement types.Type, spelled GoType) (GoType, bool) {
	if t.Is(BytesType) {
		spelled.Crossing = ByteSlice
		return spelled, types.Identical(goElement, types.Typ[types.Byte])
	}
	element, ok := g.scalarElement(t)
	if !ok {
		return spelled, false
	}
	each, ok := g.crossing(element, goElement)
	spelled.Crossing, spelled.ElementType, spelled.Element = Slice, element.Declared().Builtin, &each
	return spelled, ok
}

// scalarElement returns the type of the elements of t, if t is a vector that can cross as a slice.
func (g goBinder) scalarElement(t solver.Type) (element solver.Type, ok bool) {
	if !t.Is(VectorType) {
		return element, false
	}
	element = g.solver.Denoted(g.solver.ParamType(t.Exact, g.builtin(VectorType).Params[0].solved))
	return element, slices.ContainsFunc([]Builtin{BooleanType, IntegerType, WordType, RealType, StringType, SymbolType, BytesType}, element.Is)
}

// spell returns the package and name of a named type, or of a pointer to one.
func spell(t types.Type) (pkg, name string) {
	switch t := types.Unalias(t).(type) {
	case *types.Pointer:
		pkg, name = spell(t.Elem())
		return pkg, "*" + name
	case *types.Named:
		if t.Obj().Pkg() != nil {
			return t.Obj().Pkg().Path(), t.Obj().Name()
		}
	case *types.Basic:
		return "", t.Name()
	}
	return "", t.String()
}

// isStructOf reports whether goType is the struct generated for layout. That may not have been
// generated yet, so it is known by its name, of which only the letters and digits are compared.
func isStructOf(layout *Decl, goType types.Type) bool {
	_, name := spell(goType)
	letters := func(s string) string {
		return strings.ToLower(strings.NewReplacer("*", "", "-", "", "_", "").Replace(s))
	}
	if letters(name) != letters(layout.Name) && name != layout.GoName && name != "*"+layout.GoName {
		return false
	}
	return strings.HasPrefix(name, "*") != layout.IsNumber()
}
