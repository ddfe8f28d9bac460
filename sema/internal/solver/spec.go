package solver

import "slices"

// A Spec is a type as a signature writes it. It is either one exact type, or a pattern: a bound,
// with constraints on the bound's parameters. (art <Poly> (<= <Field>) _) is a pattern.
// The zero Spec is what an error leaves, and accepts everything.
type Spec struct {
	Is    Term   // the exact type; or, among Args, the value
	Views []View // how an exact type is declared
	Tied  bool   // exact by way of a formal or parameter, as in ~x, rather than spelled out

	Bound *Nominal
	Args  []*Spec // for each of Bound's parameters, nil if anything will do; or nil altogether

	Subdomains []*Subdomain
}

// Exactly returns the spec that only the exact type of t fits.
func Exactly(t Type) *Spec { return &Spec{Is: t.Exact, Views: t.Views, Tied: true} }

// BoundSpec returns the spec that is written <T>.
func BoundSpec(n *Nominal) *Spec {
	if n.Frozen {
		return &Spec{Is: Named{n}, Views: []View{{Root: n}}}
	}
	return &Spec{Bound: n}
}

// Valid is false after an error.
func (s *Spec) Valid() bool { return s.Is != nil || s.Bound != nil }

// Declared returns the declared type of a value that has the spec.
func (s *Spec) Declared() *Nominal {
	if len(s.Views) > 0 {
		return s.Views[0].Target()
	}
	return s.Bound
}

// HasConstraints reports whether s asks anything of the parameters of its bound.
func (s *Spec) HasConstraints() bool {
	return slices.ContainsFunc(s.Args, func(arg *Spec) bool { return arg != nil })
}

// Mentions reports whether match holds of any term within s, which may be nil.
func (s *Spec) Mentions(match func(Term) bool) bool {
	return s != nil && (Mentions(s.Is, match) ||
		slices.ContainsFunc(s.Args, func(arg *Spec) bool { return arg.Mentions(match) }))
}

func (s *Spec) arg(i int) *Spec {
	if i < len(s.Args) {
		return s.Args[i]
	}
	return nil
}

// valueOf returns what a parameter must be in the types that fit s, or nil.
func (s *Spec) valueOf(p *Param) Term {
	if p.Mutable {
		return nil
	}
	if a, ok := Bare(s.Is).(*Art); ok && a.Head == p.Owner {
		return a.Args[p.Index]
	}
	if arg := s.arg(p.Index); s.Bound == p.Owner && arg != nil {
		return arg.Is
	}
	return nil
}

// A Signature is the formals and results of a procedure, slot or function type.
type Signature struct {
	Formals []*Formal
	Results []*Spec
}

// A Formal binds up to two unknowns, which the specs of the other formals and the results may mention.
type Formal struct {
	Name   string
	Spec   *Spec
	IsType bool // (t <= <T>): the spec is that of t's objects
	// Root is the exact type of the argument, or the argument itself if IsType. It is nil if the spec
	// fixes the type.
	Root *Unknown
	// Value is the argument.
	Value *Unknown
	// Type is what is known of the formal inside its procedure. [Solver.SetFormalType] sets it.
	Type Type
}

// Valid is false after an error in a formal.
func (s *Signature) Valid() bool {
	return !slices.ContainsFunc(s.Formals, func(f *Formal) bool { return !f.Spec.Valid() })
}

// FormalTypes returns the type of each formal: the most general arguments that s accepts.
func (s *Signature) FormalTypes() []Type {
	types := make([]Type, len(s.Formals))
	for i, f := range s.Formals {
		types[i] = f.Type
	}
	return types
}

// SetFormalType works out the Type and Value of a formal from its Spec and Root.
func (s *Solver) SetFormalType(f *Formal) {
	f.Type = Type{Exact: f.Spec.Is, Views: f.Spec.Views}
	if f.Root != nil {
		f.Type = Type{Exact: f.Root, Views: []View{{Root: f.Spec.Bound, Passed: true}}}
	}
	switch {
	case !f.Type.Valid():
	case f.IsType:
		f.Type = s.TypeValue(f.Type)
	case f.Type.Is(TypeType):
		if f.Value == nil {
			f.Value = &Unknown{Name: f.Name, Unchecked: true, IsFormal: true}
		}
		f.Type = s.TypeValue(s.ObjectsOf(f.Value))
	default:
		if f.Value == nil {
			f.Value = &Unknown{Name: f.Name}
		}
		f.Type.Value, f.Type.Subdomains = f.Value, f.Spec.Subdomains
		f.Value.Type = new(f.Type)
	}
}
