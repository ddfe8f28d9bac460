package doc

import (
	"regexp"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// A library is what can be seen from one module: its definitions, its imports' and the prelude's.
type library struct {
	home *sema.Module
	// inside is set for a reader who works in the module, and so may see what is private to it.
	inside  bool
	scopes  map[*sema.Module]*scope
	parents map[*sema.Decl][]sema.Restriction
	below   map[*sema.Decl][]restriction
}

// A scope holds the definitions of one module that the reader may see.
type scope struct {
	sema.Contents
	types map[string]sema.Definition
	named map[string]*nameGroup
}

// A nameGroup is the definitions of one name, other than a type.
type nameGroup struct {
	members []*sema.Member // where a type declares one, or gives it this name
	procs   []*sema.Proc
	global  *sema.Global
	macro   *frontend.Macro
	laws    []*sema.Law
}

type restriction struct {
	child *sema.Decl
	when  sema.Proviso
}

func newLibrary(home *sema.Module, inside bool) *library {
	l := &library{home: home, inside: inside, scopes: map[*sema.Module]*scope{},
		parents: map[*sema.Decl][]sema.Restriction{}, below: map[*sema.Decl][]restriction{}}
	for _, d := range l.decls(home.Neighbours()...) {
		for _, parent := range l.parentsOf(d) {
			l.below[parent.Decl] = append(l.below[parent.Decl], restriction{d, parent.When})
		}
	}
	return l
}

func (l *library) seesPrivate(m *sema.Module) bool { return l.inside && m == l.home }

func (l *library) shows(def sema.Definition) bool {
	return !def.Head().Hidden() || l.seesPrivate(def.Head().Module)
}

func (l *library) scope(m *sema.Module) *scope {
	if s := l.scopes[m]; s != nil {
		return s
	}
	s := &scope{m.Contents(), map[string]sema.Definition{}, map[string]*nameGroup{}}
	l.scopes[m] = s
	s.Types = slices.DeleteFunc(s.Types, func(def sema.Definition) bool { return !l.shows(def) })
	s.Procs = slices.DeleteFunc(s.Procs, func(p *sema.Proc) bool { return !l.shows(p) })
	s.Globals = slices.DeleteFunc(s.Globals, func(g *sema.Global) bool { return !l.shows(g) })
	s.Macros = slices.DeleteFunc(s.Macros, func(macro *frontend.Macro) bool { return macro.Private && !l.seesPrivate(m) })
	s.Laws = slices.DeleteFunc(s.Laws, func(law *sema.Law) bool { return !l.shows(law.Bound) })
	for _, def := range s.Types {
		s.types[def.Head().Name] = def
		if d, ok := def.(*sema.Decl); ok {
			for _, owner := range append([]*sema.Decl{d}, d.Conditional...) {
				s.addMembers(owner)
			}
		}
	}
	for _, p := range s.Procs {
		s.of(p.Name).procs = append(s.of(p.Name).procs, p)
	}
	for _, g := range s.Globals {
		s.of(g.Name).global = g
	}
	for _, macro := range s.Macros {
		s.of(macro.Name).macro = macro
	}
	for _, law := range s.Laws {
		s.of(law.Name).laws = append(s.of(law.Name).laws, law)
	}
	return s
}

// addMembers records the members of d that no parent has under the same name.
func (s *scope) addMembers(d *sema.Decl) {
	inherited := map[*sema.Member]bool{}
	for _, edge := range slices.Concat(d.Bases, d.Parents) {
		for i, m := range edge.Members {
			inherited[m] = inherited[m] || edge.Parent.Members[i].Name == m.Name
		}
	}
	for _, m := range d.Members {
		if !inherited[m] {
			s.of(m.Name).members = append(s.of(m.Name).members, m)
		}
	}
}

func (s *scope) of(name string) *nameGroup {
	if s.named[name] == nil {
		s.named[name] = new(nameGroup)
	}
	return s.named[name]
}

// decls returns the types of the given modules, without their subdomains.
func (l *library) decls(modules ...*sema.Module) (decls []*sema.Decl) {
	for _, m := range modules {
		for _, def := range l.scope(m).Types {
			if d, ok := def.(*sema.Decl); ok {
				decls = append(decls, d)
			}
		}
	}
	return decls
}

// typeNamed returns the type that a name stands for in a module, or nil.
func (l *library) typeNamed(in *sema.Module, name string) sema.Definition {
	modules, bare := in.Scope(name)
	for _, m := range modules {
		if def := l.scope(m).types[bare]; def != nil {
			return def
		}
	}
	return nil
}

// parentsOf returns the parents of d other than <object>. A private one is replaced by its own parents.
func (l *library) parentsOf(d *sema.Decl) []sema.Restriction {
	parents, ok := l.parents[d]
	if ok {
		return parents
	}
	var indirect []sema.Restriction
	l.parents[d] = nil // conditional parents may form a cycle
	for _, parent := range l.home.Parents(d) {
		if parent.Decl.Builtin == sema.ObjectType {
			continue
		}
		if l.shows(parent.Decl) {
			parents = append(parents, parent)
			continue
		}
		for _, above := range l.parentsOf(parent.Decl) {
			above.When, above.Settings = both(parent.When, above.When), nil
			indirect = append(indirect, above)
		}
	}
	for _, above := range indirect {
		if !slices.ContainsFunc(parents, func(other sema.Restriction) bool { return other.Decl == above.Decl }) {
			parents = append(parents, above)
		}
	}
	l.parents[d] = parents
	return parents
}

// both joins the conditions of two restricts entries, each of which has at most one alternative.
func both(a, b sema.Proviso) sema.Proviso {
	if all := slices.Concat(slices.Concat(a, b)...); len(all) > 0 {
		return sema.Proviso{all}
	}
	return nil
}

var typeName = regexp.MustCompile(`<\pL[^\s<>()]*>`)

// code returns source text, with a link for each type that one of the modules knows by its name.
func (l *library) code(text string, in ...*sema.Module) (p phrase) {
	done := 0
	for _, at := range typeName.FindAllStringIndex(text, -1) {
		link := piece{Text: text[at[0]:at[1]], Code: true}
		for i := 0; link.Type == nil && i < len(in); i++ {
			link.Type = l.typeNamed(in[i], text[at[0]+1:at[1]-1])
		}
		p, done = append(p, piece{Text: text[done:at[0]], Code: true}, link), at[1]
	}
	return append(p, literal(text[done:])...)
}

func bracketed(def sema.Definition) string {
	return "<" + subjectOf(def).Head().Name + ">"
}

// subjectOf returns the type that def extends, or else def.
func subjectOf(def sema.Definition) sema.Definition {
	if d, ok := def.(*sema.Decl); ok && d.Bases != nil {
		return d.Bases[0].Parent
	}
	return def
}

// ref names a type, unless it is private.
func (l *library) ref(def sema.Definition) phrase {
	def = subjectOf(def)
	if !l.shows(def) {
		return phrasef("a private type")
	}
	return phrase{{Text: bracketed(def), Code: true, Type: def}}
}

// condition describes a proviso for the page of the type d.
func (l *library) condition(p sema.Proviso, d *sema.Decl) phrase {
	var alternatives []phrase
	for _, all := range p {
		var tests []phrase
		for _, r := range all {
			test := l.code(r.Test, r.Of.Module, l.home)
			if r.Of != d {
				test = phrasef("% in %", test, l.ref(r.Of))
			}
			tests = append(tests, test)
		}
		alternatives = append(alternatives, join(tests, " and "))
	}
	return phrasef("when %", join(alternatives, ", or "))
}
