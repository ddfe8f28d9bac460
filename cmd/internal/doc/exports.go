package doc

import (
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// addExports lists the Go API of a standalone module, as its forms give it. The Go's own names and
// signatures are for go doc to show.
func (l *library) addExports(p *page, m *sema.Module) {
	var types, plain []entry
	for _, e := range m.Exports {
		if e.Type == nil {
			plain = append(plain, l.itemEntries(m, e, e.Form.Items[1:])...)
		} else {
			types = append(types, entry{Name: e.GoName, Code: l.code(e.Form.Items[2].String(), m), Doc: e.Doc})
		}
	}
	p.add(phrasef("Go types"), brief, types)
	for _, e := range m.Exports {
		if e.Type != nil {
			p.add(phrasef("Exported with %", literal(e.GoName)), table, l.itemEntries(m, e, e.Form.Items[3:]))
		}
	}
	p.add(phrasef("Exported as Go functions"), table, plain)
}

// itemEntries shows each item as it is written, once for each number of arguments.
func (l *library) itemEntries(m *sema.Module, e *sema.Export, written []*frontend.Node) (entries []entry) {
	for i, item := range e.Items {
		shown := map[int]bool{}
		for _, call := range item.Calls {
			if !shown[call.Arity] {
				shown[call.Arity] = true
				entries = append(entries, entry{Code: l.code(written[i].String(), m), Doc: call.Doc})
			}
		}
	}
	return entries
}
