package main

// squarings is how often the listmul kernels repeat their product.
const squarings = 20

// A poly is an immutable list of terms in order of falling degree. Nil is zero.
type poly struct {
	coef   int64
	degree int
	lower  *poly
}

func (p *poly) plus(q *poly) *poly {
	if p == nil {
		return q
	}
	if q == nil {
		return p
	}
	if p.degree == q.degree {
		sum := p.coef + q.coef
		if sum == 0 {
			return p.lower.plus(q.lower)
		}
		return &poly{sum, p.degree, p.lower.plus(q.lower)}
	}
	if p.degree < q.degree {
		p, q = q, p
	}
	return &poly{p.coef, p.degree, p.lower.plus(q)}
}

func (p *poly) timesTerm(coef int64, degree int) *poly {
	if p == nil {
		return nil
	}
	return &poly{p.coef * coef, p.degree + degree, p.lower.timesTerm(coef, degree)}
}

func (p *poly) times(q *poly) *poly {
	if p == nil || q == nil {
		return nil
	}
	return q.timesTerm(p.coef, p.degree).plus(p.lower.times(q))
}

func (p *poly) coefficientSum() int64 {
	var total int64
	for ; p != nil; p = p.lower {
		total += p.coef
	}
	return total
}

func integerSquaring(size int) int64 {
	var p, square *poly
	for i := range size {
		p = &poly{int64(i%7 + 1), i, p}
	}
	for range squarings {
		square = p.times(p)
	}
	return square.coefficientSum()
}
