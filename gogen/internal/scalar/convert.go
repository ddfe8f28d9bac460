package scalar

import "fmt"

// Conversions between elements and their numbers. They rest on two that each representation declares:
// toUint64 and $pFromUint64 for one word, and number and $pFromNumber, on arrays, for more.

func declareConversions(s *source) {
	length := (bitsBelow(s.size) + 7) / 8
	s.declare("$pSize", `// $pSize is the number of elements. Nothing changes it.
		var $pSize, _ = new(big.Int).SetString("%v", 10)`, s.size)
	switch {
	case s.isByte:
		declareByteConversions(s, length)
	case s.Words() == 1:
		declareWordConversions(s, length)
	default:
		declareLimbConversions(s, length)
	}
}

const (
	fromUint64Head = `// $pFromUint64 returns the element numbered n, modulo the number of elements.
		func $pFromUint64(n uint64) $T {`
	fromBigHead = `// $pFromBig returns the element numbered n, modulo the number of elements.
		func $pFromBig(n *big.Int) $T {`
	fromBytesHead = `// $pFromBytes reads a big-endian number. It refuses a wrong length and a number out of range.
		func $pFromBytes(data []byte) ($T, bool) {`
	smallFromBig = fromBigHead + `
		if !n.IsUint64() {
			n = new(big.Int).Mod(n, $pSize)
		}
		return $pFromUint64(n.Uint64())
	}`
)

// wrapped writes the uint64 n modulo the size of a ring of one word.
func (s *source) wrapped() string {
	switch {
	case s.size.BitLen() > 64:
		return "n"
	case isPowerOfTwo(s.size):
		return fmt.Sprintf("n & (1<<%d - 1)", bitsBelow(s.size))
	}
	return "n % " + literal(s.size.Uint64())
}

// outOfRange writes the test, to follow another, that a number read from length bytes is no element's.
func (s *source) outOfRange(number string, length int) string {
	if s.size.BitLen() > 8*length {
		return ""
	}
	if s.size.Cmp(ones(8*length)) == 0 {
		return fmt.Sprintf(" || %s == %s", number, literal(s.size.Uint64()))
	}
	return fmt.Sprintf(" || %s >= %s", number, literal(s.size.Uint64()))
}

func declareByteConversions(s *source, length int) {
	s.declare("$pFromUint64", fromUint64Head+" return $T(%s) }", s.wrapped())
	s.declare("$pToUint64", `// $pToUint64 returns the number of x.
		func $pToUint64(x $T) uint64 { return uint64(x) }`)
	s.declare("$pFromBig", smallFromBig)
	s.declare("$pToBig", `// $pToBig returns the number of x.
		func $pToBig(x $T) *big.Int { return big.NewInt(int64(x)) }`)
	if length == 0 {
		s.declare("$pAppendBytes", `// $pAppendBytes appends nothing, since there is only one element.
			func $pAppendBytes(_ $T, dst []byte) []byte { return dst }`)
		s.declare("$pFromBytes", fromBytesHead+" return 0, len(data) == 0 }")
		return
	}
	s.declare("$pAppendBytes", `// $pAppendBytes appends the number of x.
		func $pAppendBytes(x $T, dst []byte) []byte { return append(dst, x) }`)
	s.declare("$pFromBytes", fromBytesHead+`
			if len(data) != 1%s {
				return 0, false
			}
			return data[0], true
		}`, s.outOfRange("data[0]", 1))
}

func declareWordConversions(s *source, length int) {
	s.declare("$pFromBig", smallFromBig)
	s.declare(".toBig", `// toBig returns the number of x.
		func (x $T) toBig() *big.Int { return new(big.Int).SetUint64(x.toUint64()) }`)
	s.declare(".appendBytes", `// appendBytes appends the number of x, big-endian, with length %d.
		func (x $T) appendBytes(dst []byte) []byte {
			var buf [8]byte
			binary.BigEndian.PutUint64(buf[:], x.toUint64())
			return append(dst, buf[%s:]...)
		}`, length, padding(8, length))
	s.declare("$pFromBytes", fromBytesHead+`
			var n uint64
			for _, b := range data {
				n = n<<8 | uint64(b)
			}
			if len(data) != %d%s {
				return $T{}, false
			}
			return $pFromUint64(n), true
		}`, length, s.outOfRange("n", length))
}

// padding writes where the last length bytes of a buffer start, as the low bound of a slice.
func padding(buffer, length int) string {
	if buffer == length {
		return ""
	}
	return fmt.Sprint(buffer - length)
}

func declareLimbConversions(s *source, length int) {
	buffer := 8 * s.Words()
	s.declare("$pFromUint64", `// $pFromUint64 returns the element numbered n.
		func $pFromUint64(n uint64) $T { return $pFromNumber([$N]uint64{n}) }`)
	s.declare("$pFromBig", fromBigHead+`
			if n.Sign() < 0 || n.Cmp($pSize) >= 0 {
				n = new(big.Int).Mod(n, $pSize)
			}
			var buf [%d]byte
			x, _ := $pFromBytes(n.FillBytes(buf[:]))
			return x
		}`, length)
	s.declare(".toBig", `// toBig returns the number of x.
		func (x $T) toBig() *big.Int {
			var buf [%d]byte
			return new(big.Int).SetBytes(x.appendBytes(buf[:0]))
		}`, length)
	s.declare(".appendBytes", `// appendBytes appends the number of x, big-endian, with length %d.
		func (x $T) appendBytes(dst []byte) []byte {
			var buf [%d]byte
			for i, limb := range x.number() {
				binary.BigEndian.PutUint64(buf[%d-8*i:], limb)
			}
			return append(dst, buf[%s:]...)
		}`, length, buffer, buffer-8, padding(buffer, length))

	d := s.declare("$pFromBytes", fromBytesHead+`
		if len(data) != %d {
			return $T{}, false
		}
		var buf [%d]byte
		copy(buf[%s:], data)
		var n [$N]uint64
		for i := range n {
			n[i] = binary.BigEndian.Uint64(buf[%d-8*i:])
		}`, length, buffer, padding(buffer, length), buffer-8)
	switch {
	case !isPowerOfTwo(s.size):
		d.line(`var borrow uint64
			for i := range n {
				_, borrow = bits.Sub64(n[i], $pModulus[i], borrow)
			}
			if borrow == 0 {
				return $T{}, false
			}`)
	case bitsBelow(s.size) < 8*length:
		d.line(`if data[0]>>%d != 0 {
				return $T{}, false
			}`, bitsBelow(s.size)%8)
	}
	d.line("return $pFromNumber(n), true\n}")
}

// declarePlainWord declares the conversions of a word that is held as its number.
func declarePlainWord(s *source, wordType string) {
	s.declare("$pFromUint64", fromUint64Head+" return $T{%s} }", converted(s.wrapped(), "uint64", wordType))
	s.declare(".toUint64", `// toUint64 returns the number of x.
		func (x $T) toUint64() uint64 { return %s }`, converted("x.v", wordType, "uint64"))
}

func converted(expr, from, to string) string {
	if from == to {
		return expr
	}
	return to + "(" + expr + ")"
}

// fieldNames lists the fields of a struct of words.
func (s *source) fieldNames() []string {
	if s.Words() == 1 {
		return []string{"v"}
	}
	return numbered("l%d", s.Words())
}

// limbsOf lists the fields of a variable.
func (s *source) limbsOf(variable string) []string {
	names := s.fieldNames()
	for i := range names {
		names[i] = variable + "." + names[i]
	}
	return names
}

// declarePlainLimbs declares the conversions of limbs that are held as their number.
func declarePlainLimbs(s *source) {
	s.declare(".number", `// number returns the number of x, least significant word first.
		func (x $T) number() [$N]uint64 {
			return [$N]uint64%s
		}`, braced(s.limbsOf("x")))
	s.declare("$pFromNumber", `// $pFromNumber returns the element numbered n, which must be in range.
		func $pFromNumber(n [$N]uint64) $T {
			return $T%s
		}`, braced(numbered("n[%d]", s.Words())))
}
