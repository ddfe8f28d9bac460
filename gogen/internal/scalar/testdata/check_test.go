package rings

// This file is copied beside the generated rings, and compares them with math/big.

import (
	"bytes"
	"math/big"
	"math/rand"
	"testing"
)

// A model is a ring's arithmetic on the numbers of its elements.
type model struct {
	size     *big.Int
	add, mul func(a, b *big.Int) *big.Int
	isUnit   func(a *big.Int) bool
}

func integer(text string) *big.Int {
	n, _ := new(big.Int).SetString(text, 0)
	return n
}

func residues(modulus string) model {
	n := integer(modulus)
	return model{
		size:   n,
		add:    func(a, b *big.Int) *big.Int { return new(big.Int).Mod(new(big.Int).Add(a, b), n) },
		mul:    func(a, b *big.Int) *big.Int { return new(big.Int).Mod(new(big.Int).Mul(a, b), n) },
		isUnit: func(a *big.Int) bool { return new(big.Int).GCD(nil, nil, a, n).BitLen() == 1 },
	}
}

func polynomials(modulus string) model {
	f := integer(modulus)
	remainder := func(a, b *big.Int) *big.Int {
		r, term := new(big.Int).Set(a), new(big.Int)
		for r.BitLen() >= b.BitLen() {
			r.Xor(r, term.Lsh(b, uint(r.BitLen()-b.BitLen())))
		}
		return r
	}
	return model{
		size: new(big.Int).Lsh(big.NewInt(1), uint(f.BitLen()-1)),
		add:  func(a, b *big.Int) *big.Int { return new(big.Int).Xor(a, b) },
		mul: func(a, b *big.Int) *big.Int {
			product, term := new(big.Int), new(big.Int)
			for i := range b.BitLen() {
				if b.Bit(i) == 1 {
					product.Xor(product, term.Lsh(a, uint(i)))
				}
			}
			return remainder(product, f)
		},
		isUnit: func(a *big.Int) bool {
			for b := f; ; {
				if a.Sign() == 0 {
					return b.BitLen() == 1
				}
				a, b = remainder(b, a), a
			}
		},
	}
}

// extension is GF(p)[t]/(t^degree - tail), where the digits of a number in base p are coefficients.
func extension(p, size, tail int64) model {
	combine := func(a, scale, b int64) (sum int64) {
		for place := int64(1); place < size; place *= p {
			sum += (a/place + b/place*scale) % p * place
		}
		return sum
	}
	return model{
		size: big.NewInt(size),
		add:  func(a, b *big.Int) *big.Int { return big.NewInt(combine(a.Int64(), 1, b.Int64())) },
		mul: func(a, b *big.Int) *big.Int {
			var product int64
			for x, y := a.Int64(), b.Int64(); y > 0; y /= p {
				product = combine(product, y%p, x)
				x = combine(x*p%size, x*p/size, tail)
			}
			return big.NewInt(product)
		},
		isUnit: func(a *big.Int) bool { return a.Sign() != 0 },
	}
}

// A ring is the generated operations. Those that it lacks are nil.
type ring[T comparable] struct {
	Add, Sub, Mul       func(T, T) T
	Neg, Double, Square func(T) T
	Inverse             func(T) (T, bool)
	FromBig             func(*big.Int) T
	FromUint64          func(uint64) T
	ToBig               func(T) *big.Int
	ToUint64            func(T) uint64
	AppendBytes         func(T, []byte) []byte
	FromBytes           func([]byte) (T, bool)
	Row                 func(T) *[256]byte
	Equal               func(T, T) bool
	IsZero              func(T) bool
	AddMultiple         func(T, []T, int, []T, int, int) int

	literals map[string]T
	radix    string // what a number is multiplied by to be held
}

// samples lists numbers that sit at the edges, either as they are or as they are held, and random ones.
func samples(size, radix *big.Int) []*big.Int {
	var numbers []*big.Int
	if size.BitLen() <= 9 && size.Int64() <= 256 {
		for i := range size.Int64() {
			numbers = append(numbers, big.NewInt(i))
		}
		return numbers
	}
	random := rand.New(rand.NewSource(1))
	unscale := new(big.Int).ModInverse(radix, size)
	edge := func(n *big.Int) {
		numbers = append(numbers, new(big.Int).Mod(n, size))
		if unscale.BitLen() > 1 {
			numbers = append(numbers, new(big.Int).Mod(new(big.Int).Mul(n, unscale), size))
		}
	}
	for i := int64(-2); i <= 2; i++ {
		edge(big.NewInt(i))
		edge(new(big.Int).Add(new(big.Int).Rsh(size, 1), big.NewInt(i)))
	}
	for _, k := range []int{32, 63, 64, size.BitLen() - 1, (size.BitLen() - 1) / 64 * 64} {
		power := new(big.Int).Lsh(big.NewInt(1), uint(k))
		edge(power)
		edge(new(big.Int).Neg(power))
		edge(new(big.Int).Sub(power, big.NewInt(1)))
	}
	for range 12 {
		n := new(big.Int)
		for n.BitLen() < size.BitLen()-63 || n.Sign() == 0 {
			words := []uint64{0, 1, 1 << 63, 1<<64 - 1, 1<<64 - 1, 1<<64 - 2, random.Uint64()}
			n.Lsh(n, 64).Or(n, new(big.Int).SetUint64(words[random.Intn(len(words))]))
		}
		edge(n)
		numbers = append(numbers, new(big.Int).Rand(random, size))
	}
	return numbers
}

func check[T comparable](t *testing.T, m model, r ring[T]) {
	numbers := samples(m.size, integer(r.radix))
	elements := make([]T, len(numbers))
	for i, a := range numbers {
		elements[i] = r.FromBig(a)
		checkConversions(t, m, r, a)
		checkUnary(t, m, r, a)
	}
	for i, a := range numbers {
		for j, b := range numbers {
			if testing.Short() && (i+j)%5 != 0 {
				continue
			}
			x, y := elements[i], elements[j]
			sum, product := r.FromBig(m.add(a, b)), r.FromBig(m.mul(a, b))
			if r.Add(x, y) != sum || r.Sub(sum, y) != x {
				t.Fatalf("%#x + %#x, or the difference back, is wrong", a, b)
			}
			if r.Equal(x, y) != (a.Cmp(b) == 0) || r.IsZero(x) != (a.Sign() == 0) {
				t.Fatalf("%#x is compared wrongly with %#x or with 0", a, b)
			}
			if r.Mul(x, y) != product || r.Row != nil && any(r.Row(x)[b.Int64()]) != any(product) {
				t.Fatalf("%#x * %#x is %#x, want %#x", a, b, r.ToBig(r.Mul(x, y)), m.mul(a, b))
			}
		}
	}
	for number, x := range r.literals {
		if r.FromBig(integer(number)) != x {
			t.Errorf("the literal for %s is wrong", number)
		}
	}
	checkRange(t, m, r)
	if r.AddMultiple != nil {
		checkAddMultiple(t, r, elements)
	}

	x, buffer := elements[len(elements)-1], make([]byte, 0, 1024)
	allocations := testing.AllocsPerRun(1, func() {
		x, _ = r.FromBytes(r.AppendBytes(r.Sub(r.Square(r.Add(x, r.FromUint64(5))), r.Mul(r.Neg(x), r.Double(x))), buffer))
		if m.size.Bit(0) == 1 || m.size.TrailingZeroBits() == uint(m.size.BitLen()-1) {
			r.Inverse(x)
		}
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func checkUnary[T comparable](t *testing.T, m model, r ring[T], a *big.Int) {
	var zero T
	x := r.FromBig(a)
	if r.Neg(x) != r.Sub(zero, x) || r.Double(x) != r.FromBig(m.add(a, a)) {
		t.Fatalf("the negative or the double of %#x is wrong", a)
	}
	if r.Square(x) != r.FromBig(m.mul(a, a)) {
		t.Fatalf("the square of %#x is wrong", a)
	}
	y, ok := r.Inverse(x)
	if ok != m.isUnit(a) || ok && r.Mul(x, y) != r.FromUint64(1) || !ok && y != zero || r.FromBig(r.ToBig(y)) != y {
		t.Fatalf("the inverse of %#x is %#x, %v", a, r.ToBig(y), ok)
	}
}

func encodedLength(m model) int { return len(new(big.Int).Sub(m.size, big.NewInt(1)).Bytes()) }

func checkConversions[T comparable](t *testing.T, m model, r ring[T], a *big.Int) {
	x := r.FromBig(a)
	if r.ToBig(x).Cmp(a) != 0 || r.ToUint64 != nil && r.ToUint64(x) != a.Uint64() {
		t.Fatalf("%#x comes back as %#x", a, r.ToBig(x))
	}
	for _, multiple := range []int64{-1 << 62, -1, 1, 1 << 62} {
		n := new(big.Int).Mul(m.size, big.NewInt(multiple))
		before := n.Add(n, a).String()
		if r.FromBig(n) != x || n.String() != before {
			t.Fatalf("%s is not reduced, or is changed", before)
		}
	}
	want := a.FillBytes(make([]byte, encodedLength(m)))
	if got := r.AppendBytes(x, []byte{7}); got[0] != 7 || !bytes.Equal(got[1:], want) {
		t.Fatalf("%#x is encoded as %x", a, got)
	}
	if back, ok := r.FromBytes(want); !ok || back != x {
		t.Fatalf("%x is not decoded", want)
	}
}

func checkRange[T comparable](t *testing.T, m model, r ring[T]) {
	for _, n := range []uint64{0, 1, 255, 256, 1 << 32, 1 << 63, 1<<64 - 1, m.size.Uint64()} {
		want := new(big.Int).SetUint64(n)
		if r.ToBig(r.FromUint64(n)).Cmp(want.Mod(want, m.size)) != 0 {
			t.Errorf("the word %#x is not reduced", n)
		}
	}
	length := encodedLength(m)
	refused := [][]byte{make([]byte, length+1), m.size.Bytes()}
	if length > 0 {
		refused = append(refused, make([]byte, length-1))
	}
	if m.size.BitLen() <= 8*length {
		refused = append(refused, bytes.Repeat([]byte{255}, length))
	}
	var zero T
	for _, data := range refused {
		if x, ok := r.FromBytes(data); ok || x != zero {
			t.Errorf("%x is decoded", data)
		}
	}
	if r.FromUint64(0) != zero {
		t.Error("the zero value is not 0")
	}
}

// checkAddMultiple tries every length up to a few blocks, with the target at each distance from the source in one vector.
func checkAddMultiple[T comparable](t *testing.T, r ring[T], elements []T) {
	random := rand.New(rand.NewSource(1))
	for n := range 100 {
		for _, distance := range []int{-100, -32, -31, -1, 0, 1, 31, 32, 100} {
			const start = 100
			c, got := elements[random.Intn(len(elements))], make([]T, 300)
			for k := range got {
				got[k] = elements[random.Intn(len(elements))]
			}
			want := append([]T(nil), got...)
			done := r.AddMultiple(c, got, start+distance, got, start, n)
			for k := range done {
				want[start+distance+k] = r.Add(want[start+distance+k], r.Mul(c, want[start+k]))
			}
			for k := range got {
				if done > n || got[k] != want[k] {
					t.Fatalf("with %d of %d elements done at a distance of %d, element %d is wrong", done, n, distance, k)
				}
			}
		}
	}
}
