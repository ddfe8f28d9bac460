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
