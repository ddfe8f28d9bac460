package rt

import "math/bits"

// This file is for the optimiser's copies of generated code.

// Own returns the table of a type as that type itself, given any of its tables.
// It is for generated code.
func Own[T any](t *Table) *T { return t.set.own.(*T) }

// Fits reports whether t matches a pattern: a declaration, followed by a pattern for each of its
// parameters, in which nil matches anything. It is for generated code.
func (t *Type) Fits(pattern ...Declared) bool {
	_, ok := t.fits(pattern)
	return ok
}

func (t *Type) fits(pattern []Declared) (rest []Declared, ok bool) {
	if t.decl != pattern[0].declaration() || !t.complete() {
		return nil, false
	}
	rest, ok = pattern[1:], true
	for i := 0; ok && i < len(t.params); i++ {
		if rest[0] == nil {
			rest = rest[1:]
		} else {
			rest, ok = t.params[i].AsType().fits(rest)
		}
	}
	return rest, ok
}

// HasZero reports whether the integer 0 may be a parameter of t, of an ancestor, or of a type among
// their parameters. It is for generated code.
func (t *Type) HasZero() bool {
	known := t.hasZero.Load()
	if known == 0 {
		known = 1
		if t.findZero(map[*Type]bool{}) {
			known = 2
		}
		t.hasZero.Store(known)
	}
	return known == 2
}

func (t *Type) findZero(seen map[*Type]bool) bool {
	if seen[t] || !t.complete() {
		return false
	}
	seen[t] = true
	for _, params := range tablesOf(t).params {
		for _, v := range params {
			if inner, ok := v.ref.(*Type); ok && inner.findZero(seen) || isInteger(v) && v.Int().Sign() == 0 {
				return true
			}
		}
	}
	return false
}

func isInteger(v Value) bool { return isNumber(v) && v.Type() == IntegerType }

// maxLinks is more links than Go's stack has room for, were each a call.
const maxLinks = 1 << 25

// Deeper counts one more link of a list that the source makes by recursion and a copy by a loop.
// Recursion without end must stop there too, rather than use up all memory. It is for generated code.
func Deeper(depth int) int {
	if depth == maxLinks {
		panic(stackOverflow{})
	}
	return depth + 1
}

// A stackOverflow is no [Error], because try cannot catch a real one.
type stackOverflow struct{}

func (stackOverflow) Error() string { return "stack overflow: the recursion is too deep" }

// A Modulus is a divisor with its reciprocal, so that a remainder takes two products instead of a
// division. It is for generated code.
type Modulus struct {
	// n is the divisor if that is from 2 to 2^63 - 1, and otherwise 0, which sends every operation
	// the slow way. narrow is the same for one that is at most 2^32.
	n, narrow  uint64
	reciprocal uint64 // floor(2^64 / n)
	exact      Int
}

func newModulus(n Int) *Modulus {
	m := &Modulus{exact: n}
	if n.small >= 2 {
		m.n = uint64(n.small)
		m.reciprocal, _ = bits.Div64(1, 0, m.n)
		if m.n <= 1<<32 {
			m.narrow = m.n
		}
	}
	return m
}

// ModulusOf returns the Modulus for n, which is a parameter of the type or of one of its ancestors.
func (t *Table) ModulusOf(n Int) *Modulus {
	if m := t.set.modulus.Load(); m != nil && m.exact.small == n.small && m.exact.big == n.big {
		return m
	}
	return t.set.findModulus(n)
}

// findModulus keeps the first that was asked for. Few types divide by more than one of their parameters.
func (s *typeState) findModulus(n Int) *Modulus {
	m := newModulus(n)
	s.modulus.CompareAndSwap(nil, m)
	return m
}

// Add returns (x + y) mod m.
func (m *Modulus) Add(x, y Int) Int { return modAddOr(m, x, y, (*Modulus).lower, modAddSlow) }

func modAddOr(m *Modulus, x, y Int, lower func(*Modulus, uint64) int64, slow func(m *Modulus, x, y Int) Int) Int {
	if x.big == nil && y.big == nil && max(uint64(x.small), uint64(y.small)) < m.n {
		return Int{small: lower(m, uint64(x.small+y.small))}
	}
	return slow(m, x, y)
}

func modAddSlow(m *Modulus, x, y Int) Int { return m.Reduce(x.Add(y)) }

// Mul returns (x * y) mod m.
func (m *Modulus) Mul(x, y Int) Int { return modMulOr(m, x, y, (*Modulus).reduceWord, modMulSlow) }

func modMulOr(m *Modulus, x, y Int, reduce func(*Modulus, uint64) Int, slow func(m *Modulus, x, y Int) Int) Int {
	if x.big == nil && y.big == nil && max(uint64(x.small), uint64(y.small)) < m.narrow {
		return reduce(m, uint64(x.small*y.small))
	}
	return slow(m, x, y)
}

func modMulSlow(m *Modulus, x, y Int) Int {
	if x.big == nil && y.big == nil && max(uint64(x.small), uint64(y.small)) < m.n {
		high, low := bits.Mul64(uint64(x.small), uint64(y.small))
		_, r := bits.Div64(high, low, m.n)
		return Int{small: int64(r)}
	}
	return m.Reduce(x.Mul(y))
}

// reduceWord is Barrett's reduction: the estimate of the quotient is at most 1 too small.
func (m *Modulus) reduceWord(x uint64) Int {
	quotient, _ := bits.Mul64(x, m.reciprocal)
	return Int{small: m.lower(x - quotient*m.n)}
}

// lower reduces a number below twice the modulus. It has no branch, which would be a coin toss.
func (m *Modulus) lower(x uint64) int64 {
	over := int64(x - m.n)
	return over + over>>63&int64(m.n)
}

// Reduce returns x mod m.
func (m *Modulus) Reduce(x Int) Int {
	if x.big == nil && x.small >= 0 && m.n != 0 {
		return m.reduceWord(uint64(x.small))
	}
	return x.Mod(m.exact)
}
