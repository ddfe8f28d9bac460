package sema

import "slices"

// isCircular reports whether knowing that t fits want would define t, or one of its parameters, by
// itself. Such a fact is not learned, since following it would never end.
func (e *env) isCircular(t term, want *spec) bool {
	if want == nil {
		return false
	}
	if want.is == nil {
		for i, arg := range want.args {
			if arg != nil && e.isCircular(e.param(&narrowed{t, boundSpec(want.bound)}, want.bound.Params[i]), arg) {
				return true
			}
		}
		return false
	}
	for p, ok := e.resolve(want.is).(*projection); ok; p, ok = bare(p.of).(*projection) {
		if e.same(p.of, t) {
			return true
		}
	}
	whole, ok := e.resolve(want.is).(*art)
	if !ok {
		return false
	}
	// The art may mention t's parameters, but not inside the value that it gives that very one.
	recurs := func(part term) bool {
		p, ok := bare(part).(*projection)
		return ok && e.same(p.of, t) && p.param.Owner == whole.decl && e.hasPart(whole.args[p.param.Index], p)
	}
	return e.hasPart(whole, t) || mentions(whole, recurs)
}

// hasPart reports whether part is among the values of the art t, at any depth.
func (e *env) hasPart(t, part term) bool {
	whole, ok := e.resolve(t).(*art)
	return ok && slices.ContainsFunc(whole.args, func(arg term) bool { return e.same(arg, part) || e.hasPart(arg, part) })
}
