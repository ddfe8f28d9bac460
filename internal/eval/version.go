package eval

import (
	"reflect"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// A top level checks its whole module again after every definition. This file finds which definitions
// mean what they did before, so that their types and values live on.

// An identity is the same for each checking of one text.
type identity struct {
	kind         reflect.Type
	name         string
	span, origin frontend.Span
}

func identityOf(def sema.Definition) identity {
	h := def.Head()
	span := h.Span
	span.Expansion = nil
	return identity{reflect.TypeOf(def), h.Name, span, h.Span.Origin()}
}

// A version is one meaning of a definition, with what has been made for it.
type version struct {
	uses       []any // the versions of what it names, and the places of the macros in it
	declared   *declared
	isDeclared bool // to the runtime
	global     *global
}

// assignVersions gives each definition its earlier version, if that names the same versions of the
// same things, and otherwise a new one. It returns what each names.
func (w *World) assignVersions(defs []sema.Definition) map[sema.Definition][]any {
	uses, users := map[sema.Definition][]any{}, map[sema.Definition][]sema.Definition{}
	for _, def := range defs {
		uses[def], w.versions[def] = usesOf(def), w.history[identityOf(def)]
		for _, used := range uses[def] {
			if used, ok := used.(sema.Definition); ok {
				users[used] = append(users[used], def)
			}
		}
	}
	versionsOf := func(def sema.Definition) (versions []any) {
		for _, used := range uses[def] {
			if inner, ok := used.(sema.Definition); ok && w.versions[inner] != nil {
				used = w.versions[inner]
			}
			versions = append(versions, used)
		}
		return versions
	}
	renewed := map[sema.Definition]bool{}
	var renew func(sema.Definition)
	renew = func(def sema.Definition) {
		if !renewed[def] {
			renewed[def], w.versions[def] = true, new(version)
			for _, user := range users[def] {
				renew(user)
			}
		}
	}
	for _, def := range defs {
		if old := w.versions[def]; old == nil || !slices.Equal(old.uses, versionsOf(def)) {
			renew(def)
		}
	}
	for def := range renewed {
		w.versions[def].uses = versionsOf(def)
	}
	return uses
}

// A useList gathers definitions, and the spans of macros, in the order met.
type useList struct {
	list []any
	seen map[any]bool
}

func usesOf(def sema.Definition) []any {
	u := &useList{seen: map[any]bool{}}
	u.span(def.Head().Span)
	u.form(def.Head().Form)
	switch def := def.(type) {
	case *sema.Decl:
		u.decl(def)
	case *sema.Proc:
		u.function(def.Function)
	case *sema.Subdomain:
		u.function(def.Test.Function)
	case *sema.Global:
		u.function(def.Value)
	}
	return u.list
}

func (u *useList) add(used any) {
	if !u.seen[used] {
		u.seen[used], u.list = true, append(u.list, used)
	}
}

func (u *useList) span(s frontend.Span) {
	for ; s.Expansion != nil; s = s.Expansion.Use {
		u.add(s.Expansion.Macro.Span)
	}
}

func (u *useList) form(n *frontend.Node) {
	if n != nil {
		u.span(n.Span)
		for _, item := range n.Items {
			u.form(item)
		}
	}
}

func (u *useList) types(types ...sema.Type) {
	for _, t := range types {
		for _, d := range []*sema.Decl{t.Decl(), t.Table()} {
			if d != nil {
				u.add(d)
			}
		}
	}
}

func (u *useList) decl(d *sema.Decl) {
	for _, edge := range slices.Concat(d.Bases, d.Parents) {
		u.add(edge.Parent)
		u.code(edge.Args...)
	}
	for _, other := range slices.Concat(d.Conditional, d.GainedBy) {
		u.add(other)
	}
	if d.Layout != nil {
		u.add(d.Layout)
	}
	for _, p := range d.Params {
		u.types(p.Type)
	}
	for _, f := range d.Fields {
		u.types(f.Type)
	}
	u.code(d.Condition)
	u.code(d.Fills.FieldTypes...)
	for _, fill := range d.Fills.Members {
		u.add(fill.Member.Key)
		for _, choice := range fill.Choices {
			u.code(choice.Guard)
			u.function(choice.Function)
		}
	}
	if null := d.Fills.Null; null != nil {
		u.function(null.Whole)
		for _, f := range null.Fields {
			u.function(f.Value)
		}
	}
}

func (u *useList) function(f *sema.Function) {
	if f != nil {
		u.variables(f.Formals...)
		u.types(f.Results...)
		u.code(f.Body)
	}
}

func (u *useList) variables(vars ...*sema.Var) {
	for _, v := range vars {
		u.types(v.Type)
		for _, companion := range v.Companions {
			u.code(companion)
		}
	}
}

func (u *useList) code(exprs ...sema.Expr) {
	for _, x := range exprs {
		sema.Inspect(x, u.node)
	}
}

func (u *useList) node(x sema.Expr) bool {
	u.span(x.Info().Span)
	u.types(x.Info().Types...)
	switch x := x.(type) {
	case *sema.Call:
		u.add(definitionOf(x.Proc))
	case *sema.GlobalRef:
		u.add(x.Global)
	case *sema.TypeLit:
		u.add(x.Decl)
	case *sema.Bind:
		u.variables(x.Vars...)
	case *sema.Lambda:
		u.function(x.Function)
	case *sema.Delay:
		u.function(x.Function)
	}
	return true
}

// definitionOf returns the entry that a file has for p. The test of a subdomain has none of its own.
func definitionOf(p *sema.Proc) sema.Definition {
	if p.Role != sema.Membership {
		return p
	}
	for _, file := range p.Module.Files {
		for _, def := range file.Definitions {
			if s, ok := def.(*sema.Subdomain); ok && s.Test == p {
				return s
			}
		}
	}
	return p
}
