package scalar

import "math/big"

// Inverses of residues. All take variable time.

const inverseSignature = `
	func (x $T) inverse() ($T, bool) {`

func declareResidueInverse(s *source) {
	switch odd := s.size.Bit(0) == 1; {
	case s.size.Cmp(one) == 0:
		s.declare(".inverse", "// inverse returns 1/x. The only element is its own inverse."+inverseSignature+" return x, true }")
	case isPowerOfTwo(s.size):
		declareNewtonInverse(s)
	case s.size.BitLen() <= 32:
		declareEuclidInverse(s, "uint32")
	case odd:
		declareDivstepInverse(s)
	case s.Words() == 1:
		declareEuclidInverse(s, "uint64")
	default:
		s.declare(".inverse", "// inverse returns 1/x, and whether there is one. Its time depends on x."+inverseSignature+`
				n := x.toBig()
				if n.ModInverse(n, $pSize) == nil {
					return $T{}, false
				}
				return $pFromBig(n), true
			}`)
	}
}

func declareNewtonInverse(s *source) {
	s.declare(".inverse", `// inverse returns 1/x, and whether there is one. An odd number is its own inverse modulo 8, and
		// each step of Newton's method doubles the number of bits that are right.`+inverseSignature+`
			if %s&1 == 0 {
				return $T{}, false
			}
			y := x
			for right := 3; right < %d; right *= 2 {
				y = y.double().sub(x.mul(y.square()))
			}
			return y, true
		}`, s.limbsOf("x")[0], bitsBelow(s.size))
}

func declareEuclidInverse(s *source, wordType string) {
	s.declare(".inverse", `// inverse returns 1/x, and whether there is one, by Euclid's algorithm. Its time depends on x.`+inverseSignature+`
			// Throughout, a = -u*x and b = v*x, or both with the other sign.
			var a, b, u, v %s = $pModulus, %s, 0, 1
			flipped := false
			for b > 1 {
				a, b, u, v = b, a%%b, v, u+a/b*v
				flipped = !flipped
			}
			if b == 0 {
				return $T{}, false
			}
			if flipped {
				v = $pModulus - v
			}
			return $pFromUint64(%s), true
		}`, wordType, converted("x.toUint64()", "uint64", wordType), converted("v", wordType, "uint64"))
}

// declareDivstepInverse serves any odd modulus. Its numbers are signed, with one more word than an
// element: a round adds at most the modulus to the size of a cofactor, so that word never fills.
func declareDivstepInverse(s *source) {
	scale := big.NewInt(1)
	if s.radix != nil {
		scale = s.radix
	}
	s.declare(".inverse", `// inverse returns 1/x, and whether there is one. It takes the gcd with the modulus by the division
		// steps of Bernstein and Yang, 62 at a time, and stops when it is done: its time depends on x.`+inverseSignature+`
			// Throughout, d*x = f*c and e*x = g*c, where c, the first e, makes d come out in the form of an element.
			f, g := $pSignedModulus, $pSigned%s
			d, e := $pSigned{}, $pSigned%s
			for delta := 1; g != ($pSigned{}); {
				var u, v, q, r int64
				delta, u, v, q, r = $pDivsteps(delta, f[0], g[0])
				f, g = $pCombine(u, &f, v, &g), $pCombine(q, &f, r, &g)
				d, e = $pCombine(u, &d, v, &e), $pCombine(q, &d, r, &e)
			}
			const unit = 1 << 62
			if int64(f[$N]) < 0 {
				f, d = $pCombine(-unit, &f, 0, &f), $pCombine(-unit, &d, 0, &d)
			}
			if f != ($pSigned{1}) {
				return $T{}, false
			}
			for int64(d[$N]) >= 0 {
				d = $pCombine(unit, &d, -unit, &$pSignedModulus)
			}
			for int64(d[$N]) < 0 {
				d = $pCombine(unit, &d, unit, &$pSignedModulus)
			}
			return $T%s, true
		}`, braced(s.limbsOf("x")), braced(s.Literal(scale)), braced(numbered("d[%d]", s.Words())))
	s.declare("$pSigned", `// An integer in two's complement, least significant word first.
		type $pSigned [%d]uint64`, s.Words()+1)
	s.declare("$pSignedModulus", "var $pSignedModulus = $pSigned%s", braced(literals(s.size, s.Words())))
	s.declare("$pDivsteps", `// $pDivsteps takes 62 division steps, which depend on the low words of f and g alone. It returns
		// the new delta, and the matrix that takes f and g to 2^62 times their new values.
		func $pDivsteps(delta int, f, g uint64) (_ int, u, v, q, r int64) {
			u, r = 1, 1
			for left := 62; ; {
				zeros := bits.TrailingZeros64(g|1<<(left&63)) & 63
				g, u, v = g>>zeros, u<<zeros, v<<zeros
				delta, left = delta+zeros, left-zeros
				if left == 0 {
					return delta, u, v, q, r
				}
				if delta > 0 {
					delta, f, g, u, v, q, r = -delta, g, -f, q, r, -u, -v
				}
				// Modulo 64, 1/f is f*(2 - f*f), so adding w*f clears up to six bits of g.
				w := g * f * (f*f - 2) & (1<<(min(1-delta, left, 6)&63) - 1)
				g, q, r = g+w*f, q+int64(w)*u, r+int64(w)*v
			}
		}`)
	// In the last step of inverse, u+v is 2^63 but m is 0, so each column still fits 128 signed bits.
	s.declare("$pCombine", `// $pCombine returns (u*a + v*b) / 2^62, having added the multiple of the modulus that makes it exact.
		func $pCombine(u int64, a *$pSigned, v int64, b *$pSigned) (z $pSigned) {
			m := (uint64(u)*a[0] + uint64(v)*b[0]) * %s & (1<<62 - 1) // times -1/modulus
			var below, carry uint64
			for i := range z {
				ah, al := bits.Mul64(uint64(u), a[i])
				bh, bl := bits.Mul64(uint64(v), b[i])
				mh, ml := bits.Mul64(m, $pSignedModulus[i])
				// The products took a negative u, v or carry as 2^64 more than it is.
				excess := a[i]&uint64(u>>63) + b[i]&uint64(v>>63) + carry>>63
				lo, c := bits.Add64(al, bl, 0)
				hi, _ := bits.Add64(ah, bh, c)
				lo, c = bits.Add64(lo, ml, 0)
				hi, _ = bits.Add64(hi, mh, c)
				lo, c = bits.Add64(lo, carry, 0)
				hi, _ = bits.Add64(hi, -excess, c)
				if i > 0 {
					z[i-1] = below>>62 | lo<<2
				}
				below, carry = lo, hi
			}
			carry -= uint64(u&(int64(a[$N])>>63) + v&(int64(b[$N])>>63)) // and likewise a negative a or b
			z[$N] = below>>62 | carry<<2
			return z
		}`, literal(-wordInverse(s.size)))
}
