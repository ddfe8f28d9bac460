package scalar

// Arithmetic on limbs by loops over arrays: for moduli too long to unroll, and products for even ones.
// The loops' bounds depend on the modulus alone.

func (l limbs) loopedSums() {
	l.declareArrays()
	l.declare(".add", addHead+`
			a, b := x.words(), y.words()
			var carry uint64
			for i := range a {
				a[i], carry = bits.Add64(a[i], b[i], carry)
			}
			$pReduce(&a, carry)
			return $pFromWords(&a)
		}`)
	l.declare(".sub", subHead+`
			a, b := x.words(), y.words()
			var borrow, carry uint64
			for i := range a {
				a[i], borrow = bits.Sub64(a[i], b[i], borrow)
			}
			for i := range a {
				a[i], carry = bits.Add64(a[i], $pModulus[i]&-borrow, carry)
			}
			return $pFromWords(&a)
		}`)
}

func (l limbs) declareArrays() {
	l.declare(".words", `// words returns the fields of x.
		func (x $T) words() [$N]uint64 {
			return [$N]uint64%s
		}`, braced(l.limbsOf("x")))
	l.declare("$pFromWords", `// $pFromWords returns the element with these fields.
		func $pFromWords(a *[$N]uint64) $T {
			return $T%s
		}`, braced(numbered("a[%d]", l.Words())))
	l.declare("$pReduce", `// $pReduce subtracts the modulus from the number whose words are a and then top, unless that would
		// borrow. It returns the new top.
		func $pReduce(a *[$N]uint64, top uint64) uint64 {
			var d [$N]uint64
			var borrow uint64
			for i := range a {
				d[i], borrow = bits.Sub64(a[i], $pModulus[i], borrow)
			}
			lowered, borrow := bits.Sub64(top, 0, borrow)
			for i := range a {
				a[i] = d[i] ^ (d[i]^a[i])&-borrow
			}
			return lowered + borrow
		}`)
}

func (l limbs) declareAddMultiple() {
	l.declare("$pAddMultiple", `// $pAddMultiple adds m*a to z, which is no longer than a, and returns the word that is carried out.
		func $pAddMultiple(z, a []uint64, m uint64) (carry uint64) {
			for i, word := range a[:len(z)] {
				hi, lo := bits.Mul64(word, m)
				lo, c := bits.Add64(lo, z[i], 0)
				hi, _ = bits.Add64(hi, 0, c)
				z[i], c = bits.Add64(lo, carry, 0)
				carry, _ = bits.Add64(hi, 0, c)
			}
			return carry
		}`)
}

func (l limbs) declareSchoolbook() {
	l.declareAddMultiple()
	l.declare("$pSchoolbook", `// $pSchoolbook sets z, which is 0 and no shorter than b, to as many words of a*b as it holds.
		func $pSchoolbook(z, a, b []uint64) {
			for i, word := range b {
				end := min(i+len(a), len(z))
				carry := $pAddMultiple(z[i:end], a, word)
				if end < len(z) {
					z[end] = carry
				}
			}
		}`)
}

func (l limbs) loopedMontgomeryProducts() {
	l.declareNegInverse()
	l.declareAddMultiple()
	l.declare(".mul", `// mul returns x * y, by Montgomery's method. Each round adds y times a word of x, and then the
		// multiple of the modulus that clears the lowest word, which is dropped.`+mulSignature+`
			b := y.words()
			var t [2 * $N]uint64
			var top uint64
			for i, word := range x.words() {
				window := t[i : i+$N]
				first := $pAddMultiple(window, b[:], word)
				second := $pAddMultiple(window, $pModulus[:], t[i]*$pNegInverse)
				t[i+$N], top = bits.Add64(first, second, top)
			}
			high := (*[$N]uint64)(t[$N:])
			$pReduce(high, top)
			return $pFromWords(high)
		}`)
	declareSquareByMul(l.source)
}

func (l limbs) barrettProducts() {
	words := l.Words()
	if words <= maxUnrolled {
		l.declareArrays()
	}
	l.declareSchoolbook()
	l.declare("$pReciprocal", `// $pReciprocal is 2^%d over the modulus, rounded down.
		var $pReciprocal = [...]uint64%s`, 128*words, braced(literals(over(pow2(128*words), l.size), words+1)))
	l.declare(".mul", `// mul returns x * y, by Barrett's reduction. The quotient that it estimates is at most 2 too small.`+mulSignature+`
			a, b := x.words(), y.words()
			var product [2 * $N]uint64
			var estimate [2*$N + 2]uint64
			var r [$N + 1]uint64
			$pSchoolbook(product[:], a[:], b[:])
			$pSchoolbook(estimate[:], product[$N-1:], $pReciprocal[:])
			$pSchoolbook(r[:], estimate[$N+1:], $pModulus[:])
			var borrow uint64
			for i := range r {
				r[i], borrow = bits.Sub64(product[i], r[i], borrow)
			}
			low := (*[$N]uint64)(r[:])
			top := $pReduce(low, r[$N])
			$pReduce(low, top)
			return $pFromWords(low)
		}`)
	declareSquareByMul(l.source)
}
