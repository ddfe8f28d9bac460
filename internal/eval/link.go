package eval

import (
	"reflect"
	"slices"

	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// link returns a procedure of a compiled module, by the way in that generated code would use.
func (w *World) link(p *sema.Proc) procedure {
	return remember(w, w.linked, p, func() procedure {
		link, symbols := w.names.Link(p), w.library(p.Module)
		switch {
		case link.Variable != "":
			return adapt(reflect.ValueOf(symbols[link.Variable]).MethodByName(link.Name).Interface())
		case link.Receiver == nil:
			return adapt(symbols[link.Name])
		}
		table := rt.Dynamic{Declared: symbols[w.names.TopLevel(link.Receiver.Type.Table())[0]].(rt.Declared)}.Blank()
		method, _ := reflect.TypeOf(table).MethodByName(link.Name)
		at := slices.Index(slices.Concat(p.Function.Tables, p.Function.Formals), link.Receiver)
		return func(inputs []rt.Value) (rt.Value, []rt.Value) {
			return callGo(method.Func, slices.Concat(inputs[at:at+1], inputs[:at], inputs[at+1:]))
		}
	})
}

// goFunction returns the function of a defgo, which must be one that this program has.
func (w *World) goFunction(x *sema.GoCall) procedure {
	function := w.GoFunctions[x.Func.Path+"."+x.Func.Name]
	if function == nil {
		return func([]rt.Value) (rt.Value, []rt.Value) {
			panic(rt.NewError("the Go function", x.Func.Name, "needs compiling, so only `newspeak run` can call it"))
		}
	}
	call := adapt(function)
	return func(args []rt.Value) (rt.Value, []rt.Value) {
		first, more := call(args)
		results := all(len(x.Types), first, more)
		for i, v := range results {
			switch want := x.Types[i].Decl().Builtin; {
			case want == sema.SymbolType:
				results[i] = rt.Symbol(v.String()).Value()
			case want == sema.IntegerType && v.Type() == rt.WordType:
				results[i] = rt.IntFromUint64(v.Word()).Value()
			}
		}
		if len(results) == 0 {
			return first, nil
		}
		return results[0], results[1:]
	}
}
