package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// Code notes the names that it uses. This file adds those that definitions introduce.

// An indexer notes in the index the names that definitions introduce.
type indexer struct{ *context }

// noteDefinitions notes the names that definitions introduce, which no code looks up.
func (ix indexer) noteDefinitions() {
	if ix.config.Index == nil {
		return
	}
	ix.config.Index.unit = ix.unit
	for _, file := range ix.module.Files {
		for _, def := range file.Definitions {
			if form := def.Head().Form; form != nil && form.Head() != "extend" && form.Items[1].Span == def.Head().Span {
				ix.note(form.Items[1], def)
			}
		}
		for _, form := range file.Syntax.Forms {
			if imp, ok := readImport(form); ok && ix.config.Import != nil {
				if imported := ix.config.Import(imp); imported != nil {
					ix.config.Index.entry(ix.unit, imp.Span, imported.Name).meant = []any{imported}
				}
			}
		}
	}
	for _, d := range ix.decls {
		ix.noteParts(d)
	}
	for _, macro := range ix.module.macros {
		ix.noteMacro(macro)
	}
}

func (ix indexer) noteParts(d *Decl) {
	for _, p := range d.Params {
		ix.note(p.Form.Items[0], p)
		if p.solved.IsType && p.Form.Items[1].Kind == frontend.TypeName {
			ix.note(p.Form.Items[1], ix.builtin(TypeType))
		}
	}
	for _, f := range d.Fields {
		if f.Owner == d {
			ix.note(f.Form.Items[0], f)
		}
	}
	for _, tag := range d.Tags {
		ix.note(tag.Form.Items[0], tag)
	}
	for _, m := range d.Members {
		if m.Form != nil {
			ix.note(m.Form.Items[0], m)
		}
	}
	for _, entry := range d.declared.syntax.slots {
		ix.noteSlotType(d, entry.Items[1])
	}
	for _, edge := range d.Parents {
		for i, inherited := range edge.Parent.Members {
			if pair := edge.settingOf(inherited.Name); pair != nil && i < len(edge.Members) {
				ix.note(pair.Items[0], inherited)
				ix.note(pair.Items[1], edge.Members[i])
			}
		}
		for _, p := range edge.Parent.Params {
			if pair := edge.settingOf(p.Name); pair != nil {
				ix.note(pair.Items[0], p)
			}
		}
	}
}

// noteSlotType notes the names in a slot's type that are matched by their spelling.
func (ix indexer) noteSlotType(d *Decl, n *frontend.Node) {
	if i := selectorIn(d, n); i >= 0 {
		ix.note(n.Items[1].Items[i], d)
	} else if len(n.Items) == 4 {
		def, _ := find(ix.silent().names(), n.Items[2], typeTable)
		if parent, ok := def.(*Decl); ok {
			noteAmong(ix.context, n.Items[3], slices.DeleteFunc(slices.Clone(parent.Members), func(m *Member) bool { return m.Shape == nil }))
		}
	}
}

// noteMacro notes the name and the parameters. The rest of the template has a meaning only where it is used.
func (ix indexer) noteMacro(macro *frontend.Macro) {
	items := macro.Form.Items
	ix.note(items[1], macro)
	params := items[2].Items
	anyNode(macro.Form, func(n *frontend.Node) bool {
		i := slices.IndexFunc(params, func(p *frontend.Node) bool { return n.Is(p.Text) })
		if i >= 0 && n.Span.Start > items[2].Span.Start && !n.Is("&rest") {
			ix.note(n, &variable{name: params[i]})
		}
		return false
	})
}
