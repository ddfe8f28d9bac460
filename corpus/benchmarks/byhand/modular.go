package main

// A field is a prime. Its methods work on polynomials whose coefficients are reduced modulo it.
type field int64

func (f field) plus(p, q *poly) *poly {
	if p == nil {
		return q
	}
	if q == nil {
		return p
	}
	if p.degree == q.degree {
		sum := (p.coef + q.coef) % int64(f)
		if sum == 0 {
			return f.plus(p.lower, q.lower)
		}
		return &poly{sum, p.degree, f.plus(p.lower, q.lower)}
	}
	if p.degree < q.degree {
		p, q = q, p
	}
	return &poly{p.coef, p.degree, f.plus(p.lower, q)}
}

func (f field) timesTerm(p *poly, coef int64, degree int) *poly {
	if p == nil {
		return nil
	}
	return &poly{p.coef * coef % int64(f), p.degree + degree, f.timesTerm(p.lower, coef, degree)}
}

func (f field) times(p, q *poly) *poly {
	if p == nil || q == nil {
		return nil
	}
	return f.plus(f.timesTerm(q, p.coef, p.degree), f.times(p.lower, q))
}

func modularSquaring(size int, f field) int64 {
	var p, square *poly
	for i := range size {
		p = &poly{(int64(i)*int64(i) + 1) % int64(f), i, p}
	}
	for range squarings {
		square = f.times(p, p)
	}
	return square.coefficientSum() % int64(f)
}
