package sema

import "github.com/newspeak-go/newspeak/frontend"

// maxTypeParts bounds a type as it would be written out. Each of a few dozen expressions can double
// that, and most of what is done with a type visits all of it.
const maxTypeParts = 10_000

// limitTypes returns x, unless one of its types is too large.
func (e *env) limitTypes(x Expr) Expr {
	for _, t := range x.Info().Types {
		if isTooLarge(t.exact) || t.denotes != nil && isTooLarge(t.denotes.exact) {
			e.reportTooLarge(x.Info().Span)
			return bad(x.Info().Span)
		}
	}
	return x
}

func isTooLarge(t term) bool {
	parts := 0
	return mentions(t, func(term) bool {
		parts++
		return parts > maxTypeParts
	})
}

func (e *env) reportTooLarge(span frontend.Span) {
	e.errorf(span, "this type is too large: written out, it has more than %d parts", maxTypeParts)
}
