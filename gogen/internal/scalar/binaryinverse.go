package scalar

// inverse declares the inverse of a packed polynomial. Like those of residues, it takes variable time.
func (p packed) inverse() {
	const head = "// inverse returns 1/x, and whether there is one, by Euclid's algorithm. Its time depends on x." + inverseSignature
	words := wordsFor(p.degree + 1)
	if words == 1 {
		p.declare(".inverse", head+`
				// Throughout, a = u*x and b = v*x.
				var a, b, u, v uint64 = x.v, %#x, 1, 0
				for a > 1 {
					if a < b {
						a, b, u, v = b, a, v, u
					}
					shift := bits.Len64(a) - bits.Len64(b)
					a, u = a^b<<shift, u^v<<shift
				}
				return $T{u * a}, a == 1
			}`, p.f)
		return
	}
	p.declare(".inverse", head+`
			// Throughout, a = u*x and b = v*x.
			a, u := &[%[1]d]uint64%[2]s, &[%[1]d]uint64{1}
			b, v := &[%[1]d]uint64%[3]s, &[%[1]d]uint64{}
			aLen, bLen := $pLen(a), %[4]d
			for ; aLen > 1; aLen = $pLen(a) {
				if aLen < bLen {
					a, b, u, v, aLen, bLen = b, a, v, u, bLen, aLen
				}
				$pAddShifted(a, b, uint(aLen-bLen))
				$pAddShifted(u, v, uint(aLen-bLen))
			}
			if aLen == 0 {
				return $T{}, false
			}
			return $T%[5]s, true
		}`, words, braced(p.limbsOf("x")), braced(literals(p.f, words)), p.degree+1, braced(numbered("u[%d]", p.Words())))
	p.declare("$pLen", `// $pLen returns one more than the degree of a, or 0 for 0.
		func $pLen(a *[%d]uint64) int {
			i := len(a) - 1
			for i > 0 && a[i] == 0 {
				i--
			}
			return 64*i + bits.Len64(a[i])
		}`, words)
	p.declare("$pAddShifted", `// $pAddShifted adds b * t^shift to a.
		func $pAddShifted(a, b *[%d]uint64, shift uint) {
			var below uint64
			for i := shift / 64; i < uint(len(a)); i++ {
				word := b[i-shift/64]
				a[i] ^= word<<(shift%%64) | below>>(64-shift%%64)
				below = word
			}
		}`, words)
}
