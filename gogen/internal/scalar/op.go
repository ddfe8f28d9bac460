package scalar

import "unicode"

// An Op is an operation that a ring can declare. Below, T is the ring's type, and a first argument
// of type T is the receiver unless the ring is a byte.
type Op int

const (
	Add         Op = iota // (x, y T) T
	Sub                   // (x, y T) T
	Neg                   // (x T) T
	Double                // (x T) T
	Mul                   // (x, y T) T
	Square                // (x T) T
	Inverse               // (x T) (T, bool): 0 and false unless x is a unit
	FromBig               // (n *big.Int) T: the element numbered n modulo the size; n is not kept or changed
	FromUint64            // (n uint64) T: the same, with no allocation
	ToBig                 // (x T) *big.Int: the number, freshly allocated
	ToUint64              // (x T) uint64: the number, in rings of at most 2^64 elements
	AppendBytes           // (x T, dst []byte) []byte: the number, big-endian, in the fewest bytes that hold them all
	FromBytes             // (data []byte) (T, bool): 0 and false for a wrong length or a number out of range
	Row                   // (c T) *[256]byte: the products by c, in byte rings with a table of products
	Equal                 // (x, y T) bool: ==, but in constant time
	IsZero                // (x T) bool: in constant time
	// AddMultiple is (c T, target []T, i int, source []T, j, n int) int, in byte rings of characteristic 2 with a table of
	// products. It adds c*source[j+k] to target[i+k] for as many of the first n as vector instructions can, and returns how many.
	AddMultiple
)

var opNames = [...]string{
	Add: "Add", Sub: "Sub", Neg: "Neg", Double: "Double", Mul: "Mul", Square: "Square", Inverse: "Inverse",
	FromBig: "FromBig", FromUint64: "FromUint64", ToBig: "ToBig", ToUint64: "ToUint64",
	AppendBytes: "AppendBytes", FromBytes: "FromBytes", Row: "Row", Equal: "Equal", IsZero: "IsZero",
	AddMultiple: "AddMultiple",
}

func (op Op) String() string { return opNames[op] }

// Has reports whether the ring can declare op.
func (r *Ring) Has(op Op) bool {
	switch op {
	case ToUint64:
		return r.Words() == 1
	case Row:
		return r.hasRows
	case AddMultiple:
		return r.hasRows && r.xorAdds
	}
	return op >= 0 && int(op) < len(opNames)
}

// A Spelling says how Go writes an operation. Exactly one field is set.
type Spelling struct {
	Operator string // x Operator y
	Method   string // x.Method(y)
	Function string // Function(x, y)
}

// Spelling returns how Go writes op when the ring's type has this name.
func (r *Ring) Spelling(typeName string, op Op) Spelling {
	switch {
	case r.xorAdds && (op == Add || op == Sub):
		return Spelling{Operator: "^"}
	case r.isByte && op == Equal:
		return Spelling{Operator: "=="}
	case r.isByte || op == FromBig || op == FromUint64 || op == FromBytes:
		return Spelling{Function: lowerFirstWord(typeName) + op.String()}
	}
	return Spelling{Method: lowerFirstWord(op.String())}
}

// lowerFirstWord turns Fp into fp, GF256 into gf256 and BLSScalar into blsScalar.
func lowerFirstWord(name string) string {
	letters := []rune(name)
	for i, letter := range letters {
		startsNextWord := i > 0 && i+1 < len(letters) && unicode.IsLower(letters[i+1])
		if !unicode.IsUpper(letter) || startsNextWord {
			break
		}
		letters[i] = unicode.ToLower(letter)
	}
	return string(letters)
}
