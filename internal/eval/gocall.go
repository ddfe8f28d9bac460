package eval

import (
	"reflect"

	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file calls the function of a defgo. It lends vectors through the runtime, as generated code does.

// goFunction returns the function of a defgo, which must be one that this program has.
func (w *World) goFunction(x *sema.GoCall) procedure {
	function := w.GoFunctions[x.Func.Path+"."+x.Func.Name]
	if function == nil {
		return func([]rt.Value) (rt.Value, []rt.Value) {
			panic(rt.NewError("the Go function", x.Func.Name, "needs compiling, so only `newspeak run` can call it"))
		}
	}
	f := reflect.ValueOf(function)
	return func(args []rt.Value) (rt.Value, []rt.Value) {
		out := callLending(f, x.Func.Params, args)
		if x.Func.Fails {
			err, _ := out[len(out)-1].Interface().(error)
			rt.Check(err)
		}
		var results []rt.Value
		for i, t := range x.Func.Results {
			results = append(results, crossBack(out[i], t, x.Types[i].Decl().Builtin))
		}
		if results == nil {
			return rt.Value{}, nil
		}
		return results[0], results[1:]
	}
}

// callLending calls f, and then gives each vector what f has stored in its slice.
func callLending(f reflect.Value, params []sema.GoType, args []rt.Value) []reflect.Value {
	in := make([]reflect.Value, len(args))
	var loans []*rt.Loan[reflect.Value]
	for i, arg := range args {
		t, goType := params[i], f.Type().In(i)
		if t.Crossing != sema.Slice {
			in[i] = toGo(arg, goType)
			continue
		}
		loan := rt.Lend(arg.Vector(), func(x rt.Value) reflect.Value { return toGo(x, goType.Elem()) }, elementBack(t))
		in[i] = reflect.Append(reflect.MakeSlice(goType, 0, len(loan.Slice)), loan.Slice...)
		loan.Slice, loans = elementsOf(in[i]), append(loans, loan)
	}
	out := f.Call(in)
	for _, loan := range loans {
		loan.Return()
	}
	return out
}

// elementsOf returns the places in a slice, which show any later stores.
func elementsOf(slice reflect.Value) (places []reflect.Value) {
	for i := range slice.Len() {
		places = append(places, slice.Index(i))
	}
	return places
}

func elementBack(slice sema.GoType) func(reflect.Value) rt.Value {
	return func(x reflect.Value) rt.Value { return crossBack(x, *slice.Element, slice.ElementType) }
}

// crossBack is fromGo where the defgo says which built-in type is meant.
func crossBack(x reflect.Value, t sema.GoType, want sema.Builtin) rt.Value {
	switch {
	case t.Crossing == sema.Slice:
		return rt.FromGoSlice(builtinTypes[t.ElementType], elementsOf(x), elementBack(t)).Value()
	case t.Crossing == sema.ByteSlice:
		return rt.Bytes(x.Bytes()).Value()
	case t.Crossing == sema.Convert && want == sema.SymbolType:
		return rt.Symbol(x.String()).Value()
	case t.Crossing == sema.GoInteger && x.CanUint():
		return rt.IntFromUint64(x.Uint()).Value()
	}
	return fromGo(x.Interface())
}
