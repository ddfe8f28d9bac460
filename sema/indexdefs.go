package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// noteDefinitions notes the names that definitions introduce, which no code looks up.
func (e *env) noteDefinitions() {
	if e.config.Index == nil {
		return
	}
	e.config.Index.checker = e.checker
	for _, file := range e.module.Files {
		for _, def := range file.Definitions {
			if form := def.Head().Form; form != nil && form.Head() != "extend" && form.Items[1].Span == def.Head().Span {
				e.note(form.Items[1], def)
			}
		}
		for _, form := range file.Syntax.Forms {
			if imp, ok := readImport(form); ok && e.config.Import != nil {
				if imported := e.config.Import(imp); imported != nil {
					e.config.Index.entry(e.checker, imp.Span, imported.Name).meant = []any{imported}
				}
			}
		}
	}
	for _, d := range e.decls {
		e.noteParts(d)
	}
	for _, macro := range e.module.macros {
		e.noteMacro(macro)
	}
}

func (e *env) noteParts(d *Decl) {
	for _, p := range d.Params {
		e.note(p.Form.Items[0], p)
		if p.isType && p.Form.Items[1].Kind == frontend.TypeName {
			e.note(p.Form.Items[1], e.builtin(TypeType))
		}
	}
	for _, f := range d.Fields {
		if f.Owner == d {
			e.note(f.Form.Items[0], f)
		}
	}
	for _, tag := range d.Tags {
		e.note(tag.Form.Items[0], tag)
	}
	for _, m := range d.Members {
		if m.Form != nil {
			e.note(m.Form.Items[0], m)
		}
	}
	for _, entry := range d.syntax.slots {
		e.noteSlotType(d, entry.Items[1])
	}
	for _, edge := range d.Parents {
		for i, inherited := range edge.Parent.Members {
			if pair := edge.settingOf(inherited.Name); pair != nil && i < len(edge.Members) {
				e.note(pair.Items[0], inherited)
				e.note(pair.Items[1], edge.Members[i])
			}
		}
		for _, p := range edge.Parent.Params {
			if pair := edge.settingOf(p.Name); pair != nil {
				e.note(pair.Items[0], p)
			}
		}
	}
}

// noteSlotType notes the names in a slot's type that are matched by their spelling.
func (e *env) noteSlotType(d *Decl, n *frontend.Node) {
	if i := selectorIn(d, n); i >= 0 {
		e.note(n.Items[1].Items[i], d)
	} else if len(n.Items) == 4 {
		def, _ := find(e.silent(), n.Items[2], typeTable)
		if parent, ok := def.(*Decl); ok {
			noteAmong(e, n.Items[3], slices.DeleteFunc(slices.Clone(parent.Members), func(m *Member) bool { return m.Shape == nil }))
		}
	}
}

// settingOf returns the (name value) or (name new-name) of the edge's clause, or nil.
func (edge *Edge) settingOf(name string) *frontend.Node {
	if edge.clause == nil {
		return nil
	}
	for _, pair := range edge.clause.Items[1:] {
		if pair.Kind == frontend.Keyword {
			break
		}
		if pair.Head() == name && len(pair.Items) == 2 {
			return pair
		}
	}
	return nil
}

// noteMacro notes the name and the parameters. The rest of the template has a meaning only where it is used.
func (e *env) noteMacro(macro *frontend.Macro) {
	items := macro.Form.Items
	e.note(items[1], macro)
	params := items[2].Items
	anyNode(macro.Form, func(n *frontend.Node) bool {
		i := slices.IndexFunc(params, func(p *frontend.Node) bool { return n.Is(p.Text) })
		if i >= 0 && n.Span.Start > items[2].Span.Start && !n.Is("&rest") {
			e.note(n, &variable{name: params[i]})
		}
		return false
	})
}
