package solver

import "slices"

// Equality of terms is structural, after the facts have been applied as rewrite rules. Within
//
//	(if (is? x <integer>) then ...)
//
// the fact ~x = <integer> makes Resolve(~x) give <integer>, so Same(~x, <integer>) holds.

// Resolve returns the most definite term that t is known to be.
func (s *Solver) Resolve(t Term) Term {
	t = Bare(t)
	if !IsOpen(t) {
		return t
	}
	// Only a fact's predecessors are used to apply it, so this ends.
	for i, f := range slices.Backward(s.facts) {
		earlier := Solver{shared: s.shared, facts: s.facts[:i]}
		if f.Spec.Is != nil && earlier.Same(f.Of, t) {
			return earlier.Resolve(f.Spec.Is)
		}
		if p, ok := t.(*Projection); ok {
			if value := f.Spec.valueOf(p.Param); value != nil && earlier.Same(f.Of, p.Of) {
				return earlier.Resolve(value)
			}
		}
	}
	return t
}

// Same reports whether a and b are known to stand for the same type or value.
func (s *Solver) Same(a, b Term) bool {
	a, b = s.Resolve(a), s.Resolve(b)
	if a == b {
		return a != nil
	}
	if s.isContainerOf(a, b) || s.isContainerOf(b, a) {
		return true
	}
	switch a := a.(type) {
	case *Art:
		b, ok := b.(*Art)
		return ok && a.Head == b.Head && slices.EqualFunc(a.Args, b.Args, s.Same)
	case *Projection:
		b, ok := b.(*Projection)
		return ok && a.Param == b.Param && s.Same(a.Of, b.Of)
	case TypeOfParam:
		b, ok := b.(TypeOfParam)
		return ok && s.Same(a.Projection, b.Projection)
	case *Function:
		b, ok := b.(*Function)
		return ok && s.sameFunctionType(a, b)
	}
	return false
}

// isContainerOf reports whether container is a vector or lazy type, and open is one with the same
// elements. Nothing but their arts restricts those, so the two are the same type.
func (s *Solver) isContainerOf(container, open Term) bool {
	a, ok := container.(*Art)
	if !ok || a.Head.HasTable() || !IsOpen(open) {
		return false
	}
	// Looking through the facts would ask this again, if one is about the container.
	unaided := s.WithoutFacts()
	return unaided.OwnBounds(open)[0].Bound == a.Head && s.Same(a.Args[0], unaided.Param(open, a.Head.Params[0]))
}

// sameFunctionType compares function types as the run time does: by their text and its parts.
func (s *Solver) sameFunctionType(a, b *Function) bool {
	textA, partsA := s.FunctionText(a)
	textB, partsB := s.FunctionText(b)
	return textA == textB && slices.EqualFunc(partsA, partsB, s.Same)
}

// Distinct reports whether a and b are known to stand for different things. Two terms may be
// neither the same nor distinct.
func (s *Solver) Distinct(a, b Term) bool {
	a, b = s.Resolve(a), s.Resolve(b)
	if x, ok := a.(Constant); ok {
		y, ok := b.(Constant)
		return ok && x != y && x.Type.Builtin != RealType
	}
	headA, closedA := HeadOf(a)
	headB, closedB := HeadOf(b)
	if !closedA || !closedB {
		return false
	}
	x, isArtA := a.(*Art)
	y, isArtB := b.(*Art)
	if headA != headB || isArtA != isArtB {
		return true
	}
	for i := 0; isArtA && i < len(x.Args); i++ {
		if s.Distinct(x.Args[i], y.Args[i]) {
			return true
		}
	}
	return false
}

// SameSpec reports whether the same values fit a and b. A spec that is in error is like any other.
func (s *Solver) SameSpec(a, b *Spec) bool {
	switch {
	case a == nil || b == nil:
		return a == b
	case !a.Valid() || !b.Valid():
		return true
	case !slices.Equal(a.Subdomains, b.Subdomains):
		return false
	case a.Is != nil || b.Is != nil:
		return s.Same(a.Is, b.Is)
	}
	return a.Bound == b.Bound && (!a.HasConstraints() && !b.HasConstraints() || slices.EqualFunc(a.Args, b.Args, s.SameSpec))
}

// IsCircular is the occurs check. It reports whether the fact that t fits want would define t, or one
// of its parameters, by itself. Such a fact must not be assumed, since applying it would never end.
func (s *Solver) IsCircular(t Term, want *Spec) bool {
	if want == nil {
		return false
	}
	if want.Is == nil {
		for i, arg := range want.Args {
			if arg != nil && s.IsCircular(s.Param(&Narrowed{t, BoundSpec(want.Bound)}, want.Bound.Params[i]), arg) {
				return true
			}
		}
		return false
	}
	for p, ok := s.Resolve(want.Is).(*Projection); ok; p, ok = Bare(p.Of).(*Projection) {
		if s.Same(p.Of, t) {
			return true
		}
	}
	whole, ok := s.Resolve(want.Is).(*Art)
	if !ok {
		return false
	}
	// The art may mention t's parameters, but not inside the value that it gives that very one.
	recurs := func(part Term) bool {
		p, ok := Bare(part).(*Projection)
		return ok && s.Same(p.Of, t) && p.Param.Owner == whole.Head && s.hasPart(whole.Args[p.Param.Index], p)
	}
	return s.hasPart(whole, t) || Mentions(whole, recurs)
}

// hasPart reports whether part is among the arguments of the art t, at any depth.
func (s *Solver) hasPart(t, part Term) bool {
	whole, ok := s.Resolve(t).(*Art)
	return ok && slices.ContainsFunc(whole.Args, func(arg Term) bool { return s.Same(arg, part) || s.hasPart(arg, part) })
}
