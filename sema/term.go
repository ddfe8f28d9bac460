package sema

import "slices"

// A term stands for an exact type, or for a value that a type may depend on. If two terms are the
// same, so are the things that they stand for at run time.
type term interface{ isTerm() }

type (
	// named is a named type.
	named struct{ decl *Decl }

	art struct {
		decl   *Decl
		args   []term
		global *Global // a constant that holds it, if one is known
	}

	// An unknown is a type or value known only to be itself: that of a formal, or one that a call
	// returned. An unknown in a signature is also the variable that a call substitutes for.
	unknown struct {
		name      string // of the formal or variable, for messages
		ofValue   bool   // it is the type of the value called name, rather than the value itself
		spec      *spec  // for a type: what it fits
		typ       *Type  // for a value: its type
		isFormal  bool
		unchecked bool // a type that may not be a domain type
		global    *Global
	}

	// A projection is a parameter of a type, viewed as one of its ancestors.
	projection struct {
		of    term
		param *Param
	}

	// typeOfParam is the exact type of the value of a parameter.
	typeOfParam struct{ *projection }

	constant struct {
		decl *Decl
		text string
	}

	function struct{ sig *signature }

	// narrowed is a term with more known about it. It is the same as the term itself.
	narrowed struct {
		term
		spec *spec
	}
)

func (named) isTerm()       {}
func (*art) isTerm()        {}
func (*unknown) isTerm()    {}
func (*projection) isTerm() {}
func (constant) isTerm()    {}
func (*function) isTerm()   {}

// A Type is what the checker knows about a value.
type Type struct {
	exact term   // nil after an error
	views []view // the declared type first; then any that a test has shown it to have too
	// value is a term for the value itself, if it is known to stay the same.
	value term
	// denotes is set for a <type>: the type of that type's objects.
	denotes    *Type
	subdomains []*Subdomain
	table      *Decl // set if this is no object but a table
}

// Decl returns the declared type, or nil for a table.
func (t Type) Decl() *Decl {
	if len(t.views) == 0 || t.table != nil {
		return nil
	}
	return t.views[0].decl()
}

// Table returns the type whose table the value is, or nil for an object.
func (t Type) Table() *Decl { return t.table }

func (t Type) valid() bool { return t.exact != nil }

func (t Type) is(b Builtin) bool { return t.Decl() != nil && t.Decl().Builtin == b }

// ofAnyValue forgets what holds of this value only, and keeps what holds of its whole type.
func (t Type) ofAnyValue() Type { return Type{exact: t.exact, views: t.views} }

// tableType is the type of the table of an exact type in one view.
func tableType(exact term, v view) Type { return Type{exact: exact, views: []view{v}, table: v.decl()} }

// A spec is a type as a signature writes it: an exact type, or a bound with demands on its parameters.
type spec struct {
	is    term   // the exact type; or, among args, the value
	views []view // how an exact type is declared
	tied  bool   // exact by way of a formal or parameter, rather than spelled out

	bound *Decl
	args  []*spec // for each of bound's parameters, nil if anything will do; or nil altogether

	subdomains []*Subdomain
}

// valid is false after an error. Such a spec accepts everything.
func (s *spec) valid() bool { return s.is != nil || s.bound != nil }

// decl returns the declared type of a value that has the spec.
func (s *spec) decl() *Decl {
	if len(s.views) > 0 {
		return s.views[0].decl()
	}
	return s.bound
}

func (s *spec) arg(i int) *spec {
	if i < len(s.args) {
		return s.args[i]
	}
	return nil
}

// valueOf returns what a parameter must be in the types that fit s, or nil.
func (s *spec) valueOf(p *Param) term {
	if a, ok := bare(s.is).(*art); ok && a.decl == p.Owner && !p.Mutable {
		return a.args[p.Index]
	}
	if arg := s.arg(p.Index); s.bound == p.Owner && arg != nil && !p.Mutable {
		return arg.is
	}
	return nil
}

func (s *spec) hasDemands() bool {
	return slices.ContainsFunc(s.args, func(arg *spec) bool { return arg != nil })
}

func exactly(t Type) *spec { return &spec{is: t.exact, views: t.views, tied: true} }

// boundSpec is the spec written <T>.
func boundSpec(d *Decl) *spec {
	if d.frozen {
		return &spec{is: named{d}, views: []view{{root: d}}}
	}
	return &spec{bound: d}
}

// A signature is the formals and results of a procedure, slot or function type.
type signature struct {
	formals []*formal
	results []*spec
}

type formal struct {
	name   string
	spec   *spec
	isType bool // (t <= <T>): the spec is that of t's objects
	// root is the exact type of the argument, or the argument itself if isType, unless the spec fixes it.
	root  *unknown
	value *unknown
	typ   Type
}

func (s *signature) valid() bool {
	return !slices.ContainsFunc(s.formals, func(f *formal) bool { return !f.spec.valid() })
}

func (s *signature) formalTypes() []Type {
	types := make([]Type, len(s.formals))
	for i, f := range s.formals {
		types[i] = f.typ
	}
	return types
}

// bare strips what is merely known about a term.
func bare(t term) term {
	for {
		n, ok := t.(*narrowed)
		if !ok {
			return t
		}
		t = n.term
	}
}

// mentions reports whether match holds of t or of any term within it.
func mentions(t term, match func(term) bool) bool {
	t = bare(t)
	if t == nil {
		return false
	}
	if match(t) {
		return true
	}
	switch t := t.(type) {
	case *art:
		return slices.ContainsFunc(t.args, func(arg term) bool { return mentions(arg, match) })
	case *projection:
		return mentions(t.of, match)
	case typeOfParam:
		return mentions(t.of, match)
	case *function:
		return slices.ContainsFunc(t.sig.formals, func(f *formal) bool { return f.spec.mentions(match) }) ||
			slices.ContainsFunc(t.sig.results, func(s *spec) bool { return s.mentions(match) })
	}
	return false
}

func (s *spec) mentions(match func(term) bool) bool {
	return s != nil && (mentions(s.is, match) ||
		slices.ContainsFunc(s.args, func(arg *spec) bool { return arg.mentions(match) }))
}

func isUnknown(t term) bool {
	_, ok := t.(*unknown)
	return ok
}
