package solver

import (
	"maps"
	"slices"
)

// A Substitution gives the unknowns of a signature or declaration their meaning at one use. An
// unknown type maps to the Type of its objects, and an unknown value to a Type with that Value.
type Substitution map[*Unknown]Type

// SelfIs returns the substitution that makes the clauses of n speak of the type of the given objects.
func SelfIs(n *Nominal, objects Type) Substitution {
	if self, ok := n.Self.(*Unknown); ok {
		return Substitution{self: objects}
	}
	return Substitution{}
}

// Subst applies sub to t, and reduces the projections whose types it has changed.
// A nil substitution, unlike an empty one, also strips narrowing.
func (s *Solver) Subst(t Term, sub Substitution) Term {
	switch t := t.(type) {
	case *Unknown:
		if image, ok := sub[t]; ok {
			if t.Type != nil {
				return image.Value
			}
			return s.withViews(image)
		}
	case *Art:
		result := &Art{Head: t.Head, Holder: t.Holder, Args: make([]Term, len(t.Args))}
		for i, arg := range t.Args {
			result.Args[i] = s.Subst(arg, sub)
		}
		if !slices.Equal(result.Args, t.Args) {
			return result
		}
	case *Projection:
		if of := s.Subst(t.Of, sub); of != t.Of {
			return s.Param(of, t.Param)
		}
	case TypeOfParam:
		return s.TypeOfValue(s.Subst(t.Projection, sub)).Exact
	case *Function:
		return &Function{s.SubstSignature(t.Sig, sub)}
	case *Narrowed:
		if sub == nil {
			return s.Subst(t.Term, nil)
		}
		return &Narrowed{s.Subst(t.Term, sub), s.SubstSpec(t.Spec, sub)}
	}
	return t
}

// ForgetNarrowing returns t with only what was known of its parts from the start.
func (s *Solver) ForgetNarrowing(t Term) Term { return s.Subst(t, nil) }

// SubstSpec applies sub to spec, which may be nil.
func (s *Solver) SubstSpec(spec *Spec, sub Substitution) *Spec {
	if spec == nil || spec.Is == nil && spec.Args == nil {
		return spec
	}
	result := *spec
	if spec.Is != nil {
		t := s.substType(Type{Exact: spec.Is, Views: spec.Views}, sub)
		result.Is, result.Views = t.Exact, t.Views
		return &result
	}
	result.Args = make([]*Spec, len(spec.Args))
	for i, arg := range spec.Args {
		result.Args[i] = s.SubstSpec(arg, sub)
	}
	return &result
}

// SubstFacts applies sub to each fact.
func (s *Solver) SubstFacts(facts []Fact, sub Substitution) (result []Fact) {
	for _, f := range facts {
		result = append(result, Fact{s.Subst(f.Of, sub), s.SubstSpec(f.Spec, sub)})
	}
	return result
}

// substType keeps the caller's views of a type that is tied to an argument: a procedure over
// <Ring> that returns ~x gives a polynomial back as a polynomial.
func (s *Solver) substType(t Type, sub Substitution) Type {
	if root, ok := t.Exact.(*Unknown); ok && root.Type == nil && len(t.Views) > 0 && t.Views[0].Passed {
		if image, ok := sub[root]; ok && len(image.Views) > 0 {
			return image.OfAnyValue()
		}
	}
	exact := s.Subst(t.Exact, sub)
	if exact == t.Exact || t.Views == nil {
		return Type{Exact: exact, Views: t.Views}
	}
	result := s.ObjectsOf(exact)
	for _, v := range t.Views {
		result = s.alsoKnownAs(result, v.Target())
	}
	return result
}

// SubstSignature applies outer to a signature. The formals get new unknowns, so that none is captured.
func (s *Solver) SubstSignature(sig *Signature, outer Substitution) *Signature {
	sub := Substitution{}
	maps.Copy(sub, outer)
	result := new(Signature)
	for _, f := range sig.Formals {
		renamed := &Formal{Name: f.Name, IsType: f.IsType}
		if f.Root != nil {
			renamed.Root = new(*f.Root)
			sub[f.Root] = Type{Exact: renamed.Root, Views: []View{{Root: f.Spec.Bound, Passed: true}}}
		}
		if f.Value != nil {
			renamed.Value = new(*f.Value)
			sub[f.Value] = Type{Exact: renamed.Value, Value: renamed.Value}
		}
		result.Formals = append(result.Formals, renamed)
	}
	for i, f := range sig.Formals {
		renamed := result.Formals[i]
		renamed.Spec = s.SubstSpec(f.Spec, sub)
		if renamed.Root != nil {
			renamed.Root.Spec = renamed.Spec
		}
	}
	for _, f := range result.Formals {
		s.SetFormalType(f)
	}
	for _, spec := range sig.Results {
		result.Results = append(result.Results, s.SubstSpec(spec, sub))
	}
	return result
}

// Restate returns a slot's signature for one type of the argument that selects the table. If that
// type is the Self of a declaration, it becomes the selector's root.
func (s *Solver) Restate(sig *Signature, selector int, objects Type) *Signature {
	old := sig.Formals[selector]
	if old.Root == nil {
		return sig
	}
	// Without its root, the selector is substituted for instead of renamed.
	opened := &Signature{Formals: slices.Clone(sig.Formals), Results: sig.Results}
	opened.Formals[selector] = &Formal{Name: old.Name, Spec: Exactly(old.Type), Value: old.Value}
	result := s.SubstSignature(opened, Substitution{old.Root: objects})
	f := result.Formals[selector]
	if root, ok := objects.Exact.(*Unknown); ok && root.Spec.Bound == objects.Declared() {
		f.Root, f.Spec = root, root.Spec
	} else {
		f.Spec.Tied = false
	}
	return result
}
