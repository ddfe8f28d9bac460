package rt

import (
	"encoding/hex"
	"math/big"
	"strings"
	"unicode/utf8"
)

// Bytes is an immutable row of bytes, which compares with Go's operators. Go's own conversions lead
// in and out, and copy: Bytes(slice) and []byte(b). It prints in hexadecimal.
type Bytes string

// Value returns b as an object.
func (b Bytes) Value() Value { return Value{ref: b} }

// Bytes returns the bytes that v holds.
func (v Value) Bytes() Bytes { return refAs[Bytes](v, BytesType) }

// Length returns the number of bytes.
func (b Bytes) Length() Int { return NewInt(int64(len(b))) }

// Ref returns the byte at index i, counting from 0. It panics with an [*Error] if there is none.
func (b Bytes) Ref(i Int) Int {
	n, fits := i.Int64()
	if !fits || uint64(n) >= uint64(len(b)) {
		panic(errorf("index %s is out of range for bytes of length %d", i.brief(), len(b)))
	}
	return NewInt(int64(b[n]))
}

// Slice returns the bytes from start up to, but not including, end. It panics with an [*Error]
// unless 0 ≤ start ≤ end ≤ len(b).
func (b Bytes) Slice(start, end Int) Bytes {
	from, fromFits := start.Int64()
	to, toFits := end.Int64()
	if !fromFits || !toFits || from < 0 || from > to || to > int64(len(b)) {
		panic(errorf("the range from %s to %s is not within bytes of length %d", start.brief(), end.brief(), len(b)))
	}
	return b[from:to]
}

// Append returns b followed by more.
func (b Bytes) Append(more Bytes) Bytes { return b + more }

// IntToBytes returns x in exactly length bytes, the most significant first. It panics with an
// [*Error] if x is negative or does not fit.
func IntToBytes(x, length Int) Bytes {
	size, fits := length.Int64()
	if !fits || size < 0 || size > maxVectorLength {
		panic(errorf("cannot make bytes of length %s", length.brief()))
	}
	n := x.sharedBig()
	if n.Sign() < 0 {
		panic(errorf("%s is negative, so it cannot be written as bytes", x.brief()))
	}
	if int64(n.BitLen()) > 8*size {
		panic(errorf("%s does not fit bytes of length %d", x.brief(), size))
	}
	return Bytes(n.FillBytes(make([]byte, size)))
}

// Int returns the number that b spells, the most significant byte first. It is never negative.
func (b Bytes) Int() Int {
	digits := strings.TrimLeft(string(b), "\x00")
	if len(digits) > maxIntBits/8 {
		panic(tooLarge())
	}
	return adoptBig(new(big.Int).SetBytes([]byte(digits)))
}

// StringToBytes returns the bytes that s is held in, which for text are its UTF-8.
func StringToBytes(s string) Bytes { return Bytes(s) }

// Text returns the string that is held in the bytes of b, whether or not they are valid UTF-8.
func (b Bytes) Text() string { return string(b) }

// String returns b in hexadecimal, with two lower-case digits to a byte.
func (b Bytes) String() string { return hex.EncodeToString([]byte(b)) }

// HexToBytes undoes [Bytes.String], and takes digits in either case. It panics with an [*Error] on
// any other text.
func HexToBytes(text string) Bytes {
	if at := strings.IndexFunc(text, func(r rune) bool { return !strings.ContainsRune("0123456789abcdefABCDEF", r) }); at >= 0 {
		_, size := utf8.DecodeRuneInString(text[at:])
		panic(errorf("%q at position %d is not a hexadecimal digit", text[at:at+size], at))
	}
	decoded, err := hex.DecodeString(text)
	if err != nil {
		panic(errorf("hexadecimal text needs two digits for each byte, but has %d", len(text)))
	}
	return Bytes(decoded)
}

// MarshalText returns b in hexadecimal. It never fails.
func (b Bytes) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, []byte(b)), nil }

// UnmarshalText sets b to what [HexToBytes] reads. After an error, b is unchanged.
func (b *Bytes) UnmarshalText(text []byte) error {
	return Try(func() { *b = HexToBytes(string(text)) })
}

// Vector returns a new vector of integers, one for each byte.
func (b Bytes) Vector() *Vector {
	v := newVector(VectorOf(IntegerType), len(b))
	for i := range len(b) {
		v.words[i] = int64(b[i])
	}
	return v
}

// VectorToBytes undoes [Bytes.Vector]. It panics with an [*Error] unless each element is from 0 to 255.
func VectorToBytes(v *Vector) Bytes {
	bytes := make([]byte, v.Len())
	for i := range bytes {
		element := v.get(i).Int()
		n, fits := element.Int64()
		if !fits || uint64(n) > 0xff {
			panic(errorf("%s at index %d is not a byte, which is from 0 to 255", element.brief(), i))
		}
		bytes[i] = byte(n)
	}
	return Bytes(bytes)
}
