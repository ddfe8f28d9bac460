package rt

import "math/big"

// Eq is NEWSPEAK's eq: identity, except that numbers, booleans, strings, symbols, bytes and objects whose
// only field is an immutable number compare by type and value. A null is eq only to itself.
func Eq(a, b Value) bool {
	if a.ref == b.ref && a.word == b.word {
		return true
	}
	switch x := a.ref.(type) {
	case *big.Int:
		y, ok := b.ref.(*big.Int)
		return ok && Int{big: x}.Eq(Int{big: y})
	case realTag:
		return b.ref == a.ref && sameReal(a.float(), b.float())
	case *Vector:
		y, ok := b.ref.(*Vector)
		return ok && x.null && y.null && x.typ == y.typ
	case *Func:
		y, ok := b.ref.(*Func)
		return ok && x.identity() == y.identity()
	case *shape, *bigNumber, instance:
		return sameNumberObject(a, b)
	}
	return false
}

// sameReal keeps eq reflexive, which == is not for a NaN.
func sameReal(x, y float64) bool { return x == y || x != x && y != y }

func sameNumberObject(a, b Value) bool {
	s, other := shapeOf(a), shapeOf(b)
	if other == nil || s.typ != other.typ {
		return false
	}
	d := s.typ.decl
	if len(d.fields) != 1 || d.fields[0].mutable || s.null || other.null {
		// Such an inline number has a shape of its own, which is its identity.
		return d.layout.inline && s == other
	}
	if _, isSmall := a.ref.(*shape); isSmall && !d.layout.real {
		return b.ref == a.ref && a.word == b.word
	}
	x, y := fieldsOf(a)[0], fieldsOf(b)[0]
	return isNumber(x) && Eq(x, y)
}

func isNumber(v Value) bool {
	switch v.ref.(type) {
	case nil, *big.Int, wordTag, realTag:
		return true
	}
	return false
}
