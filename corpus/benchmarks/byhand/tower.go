package main

import "math/big"

// A ring is a polynomial type whose zero value is zero.
type ring[R any] interface {
	comparable
	plus(R) R
	times(R) R
	addCoefficients(total *big.Int)
}

// An over is like a poly, with polynomials for coefficients. Each coefficient at the bottom fits a
// word at the measured size; their sum does not.
type over[R ring[R]] struct {
	coef   R
	degree int
	lower  *over[R]
}

func (p *over[R]) plus(q *over[R]) *over[R] {
	if p == nil {
		return q
	}
	if q == nil {
		return p
	}
	if p.degree == q.degree {
		var zero R
		sum := p.coef.plus(q.coef)
		if sum == zero {
			return p.lower.plus(q.lower)
		}
		return &over[R]{sum, p.degree, p.lower.plus(q.lower)}
	}
	if p.degree < q.degree {
		p, q = q, p
	}
	return &over[R]{p.coef, p.degree, p.lower.plus(q)}
}

func (p *over[R]) timesTerm(coef R, degree int) *over[R] {
	if p == nil {
		return nil
	}
	return &over[R]{p.coef.times(coef), p.degree + degree, p.lower.timesTerm(coef, degree)}
}

func (p *over[R]) times(q *over[R]) *over[R] {
	if p == nil || q == nil {
		return nil
	}
	return q.timesTerm(p.coef, p.degree).plus(p.lower.times(q))
}

func (p *over[R]) addCoefficients(total *big.Int) {
	for ; p != nil; p = p.lower {
		p.coef.addCoefficients(total)
	}
}

func (p *poly) addCoefficients(total *big.Int) {
	var coef big.Int
	for ; p != nil; p = p.lower {
		total.Add(total, coef.SetInt64(p.coef))
	}
}

// adjoin returns x + c and 1 as polynomials in a new variable x, given c and 1 in the ring below.
func adjoin[R ring[R]](c, one R) (*over[R], *over[R]) {
	return &over[R]{one, 1, &over[R]{coef: c}}, &over[R]{coef: one}
}

func towerProduct(size int) *big.Int {
	unit := &poly{coef: 1}
	linear, one := adjoin(adjoin(adjoin(&poly{1, 1, unit}, unit)))
	f := one
	for range size {
		f = f.times(linear)
	}
	total := new(big.Int)
	f.times(f.plus(one)).addCoefficients(total)
	return total
}
