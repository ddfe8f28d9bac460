package sema

import (
	"cmp"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file describes a definition in the words of its source, for an editor or the reference.

// A Symbol describes something that has a name. Two are the same thing if their spans start at the
// same place in sources of the same name, even if they come from different checks.
type Symbol struct {
	Kind SymbolKind
	Name string
	// Span is the name in the definition. It has no Source for what is built in.
	Span      frontend.Span
	Signature string // the definition without its code
	Owner     string // the type that it is part of, or else its module; empty for a variable
	Doc       []string
}

// A SymbolKind is the word for a kind of [Symbol].
type SymbolKind string

// The kinds of Symbol.
const (
	VariableSymbol SymbolKind = "variable"
	ConstantSymbol SymbolKind = "constant"
	ProcSymbol     SymbolKind = "procedure"
	SlotSymbol     SymbolKind = "functional parameter"
	MacroSymbol    SymbolKind = "macro"
	TypeSymbol     SymbolKind = "type"
	ParamSymbol    SymbolKind = "parameter"
	FieldSymbol    SymbolKind = "field"
	TagSymbol      SymbolKind = "variant"
	DistSymbol     SymbolKind = "distinguished object"
	LawSymbol      SymbolKind = "law"
	TestSymbol     SymbolKind = "test"
	ModuleSymbol   SymbolKind = "module"
)

func symbolOf(meant any) Symbol {
	switch x := meant.(type) {
	case *variable:
		return Symbol{Kind: VariableSymbol, Name: x.name.Text, Span: x.name.Span}
	case *Param:
		return partSymbol(ParamSymbol, x.Name, x.Owner, x.Form)
	case *Field:
		return partSymbol(FieldSymbol, x.Name, x.Owner, cmp.Or(x.Stored, x).Form)
	case *Tag:
		return partSymbol(TagSymbol, x.Name, x.Owner, x.Form)
	case *Member:
		return memberSymbol(x)
	case *frontend.Macro:
		return Symbol{MacroSymbol, x.Name, x.Span, startOf(x.Form, 3), x.Home.(*Module).Name, x.Form.Doc()}
	case *Module:
		top := frontend.Span{Source: x.Files[0].Syntax.Source}
		return Symbol{Kind: ModuleSymbol, Name: x.Name, Span: top, Signature: x.Path}
	}
	return definitionSymbol(meant.(Definition))
}

func definitionSymbol(def Definition) Symbol {
	h := def.Head()
	s := Symbol{Kind: TypeSymbol, Name: h.Name, Span: h.Span, Signature: "<" + h.Name + ">", Owner: h.Module.Name}
	if h.Form == nil {
		return s
	}
	s.Doc = h.Form.Doc()
	switch def := def.(type) {
	case *Decl:
		s.Signature = deftypeOutline(def)
	case *Subdomain:
		s.Signature = h.Form.String()
	case *Proc:
		s.Kind, s.Signature = ProcSymbol, strings.Replace(startOf(h.Form, 4), "(defprimitive", "(defproc", 1)
	case *Global:
		s.Kind, s.Signature = ConstantSymbol, startOf(h.Form, 2)
		if def.Variable {
			s.Kind = VariableSymbol
		}
		if value := h.Form.Items[len(h.Form.Items)-1].String(); len(value) <= 2*explain.MaxQuoted {
			s.Signature = strings.TrimSuffix(s.Signature, ")") + " " + value + ")"
		}
	case *Law:
		s.Kind, s.Signature = LawSymbol, h.Form.String()
	case *Test:
		s.Kind, s.Signature = TestSymbol, startOf(h.Form, 2)
	}
	return s
}

// startOf writes a list with only its first items.
func startOf(form *frontend.Node, count int) string {
	return (&frontend.Node{Items: form.Items[:count]}).String()
}

// deftypeOutline writes the clauses of a type that say what it is, with an entry on each line.
func deftypeOutline(d *Decl) string {
	text := "(deftype " + d.Name
	for i, key := range d.Form.Items[:len(d.Form.Items)-1] {
		if key.Kind != frontend.Keyword || !slices.Contains([]string{"params", "lex", "variants", "restricts"}, key.Text) {
			continue
		}
		var entries []string
		for _, entry := range d.Form.Items[i+1].Items {
			entries = append(entries, entry.String())
		}
		start := "\n  " + key.Text + ": ("
		text += start + strings.Join(entries, "\n"+strings.Repeat(" ", len(start)-1)) + ")"
	}
	return text + ")"
}

// partSymbol describes an entry of one of a type's clauses. A built-in type has no entries.
func partSymbol(kind SymbolKind, name string, owner *Decl, entry *frontend.Node) Symbol {
	s := Symbol{Kind: kind, Name: name, Signature: name, Owner: owner.String()}
	if entry != nil {
		s.Span, s.Signature, s.Doc = entry.Items[0].Span, entry.String(), entry.Doc()
		if s.Doc == nil && entry.Beside != "" {
			s.Doc = []string{entry.Beside}
		}
	}
	return s
}

// namingMember returns the ancestor's member at which m gets its name: by a declaration, or a renaming.
func namingMember(m *Member) *Member {
	for {
		i := slices.IndexFunc(m.sources, func(s memberSource) bool { return s.member.Name == m.Name })
		if i < 0 {
			return m
		}
		m = m.sources[i].member
	}
}

// memberSymbol describes a member as of the place where it gets its name.
func memberSymbol(m *Member) Symbol {
	m = namingMember(m)
	s := partSymbol(DistSymbol, m.Name, m.Owner, m.Form)
	if len(m.sources) > 0 {
		if pair := m.sources[0].edge.settingOf(m.sources[0].member.Name); pair != nil {
			s.Span = pair.Items[1].Span
		}
	}
	if m.Shape == nil {
		return s
	}
	s.Kind, s.Signature = SlotSymbol, "("+m.Name+" "+solver.DescribeSignature(m.domains[0])+")"
	if p := documentedDefault(m); p != nil {
		s.Doc = p.Form.Doc()
	}
	return s
}

// documentedDefault returns the default of a slot if that has a comment, which is often the slot's only one.
func documentedDefault(m *Member) *Proc {
	for _, p := range m.Owner.Module.procs[m.Name] {
		if p.sig != nil && len(p.sig.Formals) == len(m.sig.Formals) && !p.sig.Formals[m.selector].IsType &&
			p.sig.Formals[m.selector].Spec.Declared() == m.Owner.nominal && p.Form.Doc() != nil {
			return p
		}
	}
	return nil
}
