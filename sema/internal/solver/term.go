package solver

import "slices"

// A Term stands for an exact type, or for a value that a type may depend on. If two terms are the
// same, so are the things that they stand for at run time.
type Term interface{ isTerm() }

type (
	// Named is a type that has a name, such as <integer>.
	Named struct{ Head *Nominal }

	// An Art is a template with a value for each parameter, such as (art <Poly> <integer> x).
	Art struct {
		Head *Nominal
		Args []Term
		// Holder is the caller's constant that holds this type at run time, if one is known.
		Holder any
	}

	// An Unknown is a type or value that is known only to be itself: that of a formal, or one that a
	// call returned. It is a skolem constant inside a procedure, and the variable that a call of the
	// procedure substitutes for.
	Unknown struct {
		Name      string // of the formal or variable, for messages
		OfValue   bool   // it is the type of the value called Name, rather than the value itself
		Spec      *Spec  // for a type: what it fits
		Type      *Type  // for a value: its type
		IsFormal  bool
		Unchecked bool // a type that may not be a domain type
		Holder    any  // as in Art
	}

	// A Projection is a parameter of a type, such as p::r. The parameter may be an ancestor's.
	Projection struct {
		Of    Term
		Param *Param
	}

	// TypeOfParam is the exact type of the value of a parameter, such as ~p::n.
	TypeOfParam struct{ *Projection }

	// A Constant is a value of a built-in type, in its canonical spelling.
	Constant struct {
		Type *Nominal
		Text string
	}

	// A Function is a function type.
	Function struct{ Sig *Signature }

	// Narrowed is a term with one more bound, which a test has shown. It is the same as the term itself.
	Narrowed struct {
		Term
		Spec *Spec
	}
)

func (Named) isTerm()       {}
func (*Art) isTerm()        {}
func (*Unknown) isTerm()    {}
func (*Projection) isTerm() {}
func (Constant) isTerm()    {}
func (*Function) isTerm()   {}

// Bare returns t without the bounds that narrowing has wrapped around it.
func Bare(t Term) Term {
	for {
		n, ok := t.(*Narrowed)
		if !ok {
			return t
		}
		t = n.Term
	}
}

// HeadOf returns the nominal type of a term that is named or an art. Such a term is closed: all its
// ancestors are known.
func HeadOf(t Term) (head *Nominal, closed bool) {
	switch t := Bare(t).(type) {
	case Named:
		return t.Head, true
	case *Art:
		return t.Head, true
	}
	return nil, false
}

// IsFinal reports whether t is a type that nothing restricts.
func IsFinal(t Term) bool {
	switch t := Bare(t).(type) {
	case Named:
		return t.Head.Frozen
	case *Art, *Function:
		return true
	}
	return false
}

// IsUnknown reports whether t is an [Unknown].
func IsUnknown(t Term) bool {
	_, ok := t.(*Unknown)
	return ok
}

// IsOpen reports whether t is an unknown or a parameter of a type, which a fact may say more of.
func IsOpen(t Term) bool {
	switch t.(type) {
	case *Unknown, *Projection, TypeOfParam:
		return true
	}
	return false
}

// Mentions reports whether match holds of t or of any term within it.
func Mentions(t Term, match func(Term) bool) bool {
	t = Bare(t)
	if t == nil {
		return false
	}
	if match(t) {
		return true
	}
	switch t := t.(type) {
	case *Art:
		return slices.ContainsFunc(t.Args, func(arg Term) bool { return Mentions(arg, match) })
	case *Projection:
		return Mentions(t.Of, match)
	case TypeOfParam:
		return Mentions(t.Of, match)
	case *Function:
		return slices.ContainsFunc(t.Sig.Formals, func(f *Formal) bool { return f.Spec.Mentions(match) }) ||
			slices.ContainsFunc(t.Sig.Results, func(s *Spec) bool { return s.Mentions(match) })
	}
	return false
}

// MaxParts bounds a type as it would be written out. Terms share their parts, so each of a few dozen
// expressions can double that size, and most of what is done with a type visits all of it.
const MaxParts = 10_000

// IsTooLarge reports whether t has more than [MaxParts] parts.
func IsTooLarge(t Term) bool { return countParts(t) > MaxParts }

// countParts stops counting once it is past MaxParts.
func countParts(t Term) (parts int) {
	Mentions(t, func(Term) bool {
		parts++
		return parts > MaxParts
	})
	return parts
}
