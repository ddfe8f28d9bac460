package lower

import (
	"path"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/naming"
	"github.com/newspeak-go/newspeak/sema"
)

// The call of a defgo converts each argument and result as its [sema.GoType] says. A vector is lent as a
// slice, and takes the function's stores back before any error is raised:
//
//	loan := rt.Lend(v, rt.Value.Word, rt.WordValue)
//	err := fill(loan.Slice)
//	loan.Return()
//	rt.Check(err)

// goCall calls the function of a defgo, converting on the way in and out.
func (b *body) goCall(x *sema.GoCall) (ir.Expr, []rep) {
	f, held := x.Func, repsOf(x.Types)
	args, afterwards := b.goArguments(x)
	call := &ir.Call{Func: goName(f.Path, f.Name), Args: args, Span: x.Span}
	check := func(err ir.Expr) *ir.Call { return &ir.Call{Func: b.rt("Check"), Args: []ir.Expr{err}, Span: x.Span} }
	switch {
	case afterwards != nil:
	case f.Fails && len(held) == 0:
		return check(call), nil
	case f.Fails:
	case !slices.ContainsFunc(f.Results, func(t sema.GoType) bool { return t.Crossing > sema.AsValue }):
		return call, held
	case len(held) == 1:
		return b.fromGo(call, f.Results[0], held[0]), held
	}

	define := &ir.Define{Origin: at(x.Span), Values: []ir.Expr{call}}
	var results []ir.Expr
	for i, t := range f.Results {
		v := &ir.Var{Name: "result", Made: true}
		define.Vars, results = append(define.Vars, v), append(results, b.fromGo(v, t, held[i]))
	}
	if f.Fails {
		err := &ir.Var{Name: "err", Made: true}
		define.Vars, afterwards = append(define.Vars, err), append(afterwards, check(err))
	}
	if define.Vars == nil {
		b.emit(&ir.Do{Origin: at(x.Span), Call: call})
	} else {
		b.emit(define)
	}
	for i, step := range afterwards {
		if len(held) == 0 && i == len(afterwards)-1 {
			return step, nil // with no values, the expression is the last step
		}
		b.emit(&ir.Do{Origin: at(x.Span), Call: step})
	}
	return tuple(results), held
}

// goArguments returns the arguments of a Go function, and the calls that end the loans among them.
func (b *body) goArguments(x *sema.GoCall) (args []ir.Expr, returns []*ir.Call) {
	saved := func(name string, value ir.Expr) *ir.Var {
		v := &ir.Var{Name: name, Made: true}
		b.emit(&ir.Define{Origin: at(x.Span), Vars: []*ir.Var{v}, Values: []ir.Expr{value}})
		return v
	}
	isLent := func(t sema.GoType) bool { return t.Crossing == sema.Slice }
	for i, t := range x.Func.Params {
		held := repOf(x.Args[i].Info().Types[0])
		if t.Crossing == sema.AsValue {
			held = anyValue
		}
		value := b.operand(x.Args[i], held)
		switch {
		case isLent(t):
			lend := []ir.Expr{value, b.elementToGo(t), b.elementFromGo(t)}
			loan := saved("loan", &ir.Call{Func: b.rt("Lend"), Args: lend, Span: x.Span})
			value, returns = dot(loan, "Slice"), append(returns, &ir.Call{Func: dot(loan, "Return"), Span: x.Span})
		case t.Crossing == sema.GoInteger && slices.ContainsFunc(x.Func.Params[i:], isLent):
			value = saved("argument", b.toGo(value, t)) // ranges are checked from left to right
		default:
			value = b.toGo(value, t)
		}
		args = append(args, value)
	}
	return args, returns
}

// tuple stands for several values that are no longer the results of one call.
func tuple(values []ir.Expr) ir.Expr {
	if len(values) == 1 {
		return values[0]
	}
	return &ir.Composite{Values: values}
}

func goName(importPath, name string) ir.Name {
	if importPath == "" {
		return ir.Name{Name: name}
	}
	return ir.Name{Package: ir.Package{Path: importPath, Name: naming.Local(path.Base(importPath), true), Guessed: true}, Name: name}
}

// crossingType returns the Go type that t describes, for a scalar that generated code holds as held.
func (m *module) crossingType(t sema.GoType, held rep) ir.Expr {
	switch {
	case t.Crossing == sema.AsIs:
		return m.goType(held)
	case t.Crossing == sema.AsValue:
		return m.goType(anyValue)
	case t.Crossing == sema.BigInteger:
		return pointerTo(goName(t.Path, "Int"))
	case t.Crossing == sema.ByteSlice && t.Name == "":
		return sliceOf(ir.Name{Name: "byte"})
	}
	return goName(t.Path, t.Name)
}

// toGo converts any argument but a vector that is lent.
func (m *module) toGo(x ir.Expr, t sema.GoType) ir.Expr {
	switch t.Crossing {
	case sema.Convert:
		return pure(goName(t.Path, t.Name), x)
	case sema.ByteSlice:
		return pure(sliceOf(ir.Name{Name: "byte"}), x)
	case sema.GoInteger:
		return &ir.Call{Func: &ir.Index{X: m.rt("ToGoInt"), Index: goName(t.Path, t.Name)}, Args: []ir.Expr{x}, Effect: ir.Observes}
	case sema.BigInteger:
		return pure(dot(x, "Big"))
	}
	return x
}

func (m *module) fromGo(x ir.Expr, t sema.GoType, held rep) ir.Expr {
	switch t.Crossing {
	case sema.Convert, sema.ByteSlice:
		return pure(m.goType(held), x)
	case sema.GoInteger:
		return pure(m.rt("FromGoInt"), x)
	case sema.BigInteger:
		return pure(m.rt("IntFromBig"), x)
	case sema.Slice:
		elem := m.rt(builtinReps[t.ElementType].typeName)
		return &ir.Call{Func: m.rt("FromGoSlice"), Args: []ir.Expr{elem, x, m.elementFromGo(t)}, Effect: ir.Observes}
	}
	return x
}

// elementRep returns how an element of a slice is held between the vector and its Go type.
func elementRep(slice sema.GoType) rep {
	if slice.Element.Crossing == sema.AsValue {
		return anyValue
	}
	return rep{builtin: slice.ElementType}
}

// elementToGo returns the function from an element of a vector to one of the slice.
func (m *module) elementToGo(slice sema.GoType) ir.Expr {
	t, held := *slice.Element, elementRep(slice)
	if t.Crossing == sema.AsIs {
		return dot(m.rt("Value"), builtinReps[held.builtin].unbox)
	}
	x := &ir.Var{Name: "x", Type: m.goType(anyValue), Made: true}
	return &ir.Func{Params: []*ir.Var{x}, Results: []ir.Expr{m.crossingType(t, held)}, Body: returning(m.toGo(m.convert(x, anyValue, held), t))}
}

// elementFromGo returns the inverse of elementToGo.
func (m *module) elementFromGo(slice sema.GoType) ir.Expr {
	t, held := *slice.Element, elementRep(slice)
	if box := builtinReps[held.builtin].box; t.Crossing == sema.AsIs && box != "" {
		return m.rt(box)
	}
	x := &ir.Var{Name: "x", Type: m.crossingType(t, held), Made: true}
	return &ir.Func{Params: []*ir.Var{x}, Results: []ir.Expr{m.goType(anyValue)}, Body: returning(m.convert(m.fromGo(x, t, held), held, anyValue))}
}
