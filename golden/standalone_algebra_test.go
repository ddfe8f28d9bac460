package golden

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// These tests are of the library's residues, extensions and matrices, which standalone packages hold in ways of their own.

// A tower writes the definitions of random rings. Each ring R has a procedure sample-R, from an integer to an element.
type tower struct {
	*rand.Rand
	text  strings.Builder
	rings []string
	// inverts marks the residues and the fields. An inverse in any other ring may need tables.
	inverts map[string]bool
}

func newTower(seed uint64) *tower {
	w := &tower{Rand: rand.New(rand.NewPCG(seed, 1985)), inverts: map[string]bool{}}
	w.text.WriteString("(import algebra)\n")
	return w
}

// define adds a ring. In the texts, @ stands for its name.
func (w *tower) define(art, definitions, sample string) string {
	name := fmt.Sprint("R", len(w.rings))
	text := fmt.Sprintf("(defconst @ %s)\n%s(defproc sample-@ ((k <integer>)) @ %s)\n", art, definitions, sample)
	w.text.WriteString(strings.ReplaceAll(text, "@", name))
	w.rings, w.inverts[name] = append(w.rings, name), !strings.Contains(art, "<PolyMod>") && !strings.Contains(art, "<Matrix>")
	return name
}

func power(bits int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(bits)) }

// number returns one of exactly so many bits. Limbs of all zeros or all ones are what make carries run far.
func (w *tower) number(bits int) *big.Int {
	n := new(big.Int)
	for range bits/64 + 1 {
		n.Lsh(n, 64).Or(n, new(big.Int).SetUint64(pick(w.Rand, []uint64{0, 1<<64 - 1, w.Uint64(), w.Uint64()})))
	}
	return n.Mod(n, power(bits)).SetBit(n, bits-1, 1)
}

// modulus returns one of so many bits, which are at least 3. A composite one may be even.
func (w *tower) modulus(bits int, isPrime bool) *big.Int {
	for {
		if n := w.number(bits); n.ProbablyPrime(0) == isPrime {
			return n
		}
	}
}

// edgeCount is how many samples a ring of residues has. The first few are 0, 1, -1 and other small numbers.
const edgeCount = 16

func (w *tower) residues(n *big.Int) string {
	radix, half := power((n.BitLen()+63)/64*64), new(big.Int).Rsh(n, 1)
	// The Montgomery forms of this and its negation are 1 and n-1.
	inverse := new(big.Int).ModInverse(radix, n)
	if inverse == nil {
		inverse = big.NewInt(3)
	}
	edges := fmt.Sprintf("0 1 -1 2 -3 9 %v (+ %[1]v 1) %v (- %[2]v) %v (- %[3]v 1) (- (^ 2 64) 1) %v %v (- %v)",
		half, inverse, radix, power(n.BitLen()-1), w.number(n.BitLen()), w.number(2*n.BitLen()+1))
	template := "<Zmodn>"
	if n.ProbablyPrime(0) {
		template = "<Zmodp>"
	}
	return w.define(fmt.Sprintf("(art %s %v)", template, n), "(defconst edges-@ (art <Edges> (vector "+edges+")))\n",
		fmt.Sprintf("(from-integer @ (ref edges-@::values (mod k %d)))", edgeCount))
}

// The parameter of a type cannot change, so a sample of a constant is a constant.
const edgesType = "(deftype Edges params: ((values (art <Vector> <integer>))) lex: ())\n"

// part is the i'th coefficient or entry of a sample. For a small k, most are small.
func part(base string, i int) string {
	return fmt.Sprintf("(sample-%s (+ (quo k %d) (* (quo k 8) %d)))", base, 1+2*i, 5*i)
}

// quotient adds the polynomials over a ring, modulo one of the given degree.
func (w *tower) quotient(template, base, modulus string, degree int) string {
	variable := fmt.Sprint("t", len(w.rings))
	sample := "(dist zero @)"
	for i := range min(degree, 9) {
		sample = fmt.Sprintf("(+ (* %s (^ root-@ %d)) (constant @ %s))", sample, 1+degree/9, part(base, i))
	}
	return w.define(fmt.Sprintf("(art %s %s (parse (art <Poly> %[2]s %s) %q))", template, base, variable, strings.ReplaceAll(modulus, "x", variable)),
		fmt.Sprintf("(defconst root-@ (parse @ %q))\n", variable), sample)
}

func (w *tower) anyQuotient(base string, degree int) string {
	modulus := fmt.Sprint("x^", degree)
	for i := range degree {
		modulus += fmt.Sprintf(" %s*x^%d", pick(w.Rand, []string{"+ 0", "+ 0", "+ 1", "- 1", "+ 2", "- 5", "+ 1000003"}), i)
	}
	return w.quotient("<PolyMod>", base, modulus, degree)
}

// quadratic adds the field of p^2 elements, for an odd p.
func (w *tower) quadratic(base string, p *big.Int) string {
	for r := int64(1); ; r++ {
		if big.Jacobi(big.NewInt(-r), p) == -1 {
			return w.quotient("<Extension>", base, fmt.Sprint("x^2 + ", r), 2)
		}
	}
}

func (w *tower) matrices(base string, size int) string {
	var entries string
	for i := range size * size {
		entries += " " + part(base, i)
	}
	return w.define(fmt.Sprintf("(art <Matrix> %s %d %[2]d)", base, size), "", "(matrix @ (vector"+entries+"))")
}

// above adds a few rings over the residues of the given sizes.
func (w *tower) above(bits ...int) {
	p := w.modulus(pick(w.Rand, bits), true)
	field, ring := w.residues(p), w.residues(w.modulus(pick(w.Rand, bits), false))
	extension := w.quadratic(field, p)
	w.anyQuotient(pick(w.Rand, []string{field, ring, extension}), 2+w.IntN(3))
	w.matrices(pick(w.Rand, []string{field, ring, extension}), 2+w.IntN(2))
	binary := pick(w.Rand, []struct {
		modulus string
		degree  int
	}{{"x^4 + x + 1", 4}, {"x^8 + x^4 + x^3 + x + 1", 8}, {"x^16 + x^5 + x^3 + x + 1", 16}, {"x^64 + x^4 + x^3 + x + 1", 64}})
	w.quotient("<Extension>", w.residues(big.NewInt(2)), binary.modulus, binary.degree)
}

// Each ring is exported, and Go calls its methods on every pair of samples.
func TestStandaloneModuli(t *testing.T) {
	b := newStandaloneBatch(t)
	for seed := *firstSeed; seed < *firstSeed+(*seedCount+1)/2; seed++ {
		w := newTower(seed)
		w.text.WriteString(edgesType)
		for limbs := 1; limbs <= 9; limbs++ {
			isPrime := (seed+uint64(limbs))%2 == 0 // so two seeds have every kind, and one is affordable
			w.residues(w.modulus(64*limbs, isPrime))
			w.residues(w.modulus(64*limbs-pick(w.Rand, []int{1, 1, 2, 1 + w.IntN(61)}), !isPrime))
		}
		w.above(64, 127, 256)
		p, exports, main := standalonePackage{name: fmt.Sprint("moduli", seed)}, "", ""
		for _, r := range w.rings {
			exports += strings.ReplaceAll("(export (sample-@ go: Sample@ integers: int))\n(export-type @ @ + - * (= go: Equal) zero?", "@", r)
			exports += map[bool]string{true: " (^ go: Pow) (inverse errors: true))\n", false: ")\n"}[w.inverts[r]]
			main += fmt.Sprintf("\n  (print-table %q %v (collect (step k 0 1 %d) (sample-%[1]s k)))", r, w.inverts[r], edgeCount-1)
			p.driver += fmt.Sprintf("printTable(%q, %d, %s.Sample%[1]s)\n", r, edgeCount, p.name)
		}
		p.want = b.evaluated(p.name, w.text.String()+printTable+"(defproc main () (values)"+main+")\n")
		b.add(p, b.generateMonomorphic(p.name, w.text.String()+exports))
	}
	b.write("table.go", printTableInGo)
	b.compare(checks{cross: true})
}

const printTable = `
(defproc print-table ((name <string>) (inverts? <boolean>) (samples (art <Vector> (<= <Ring>)))) (values)
  (repeat (in x samples)
    (writeln "trial" name x)
    (writeln (- x) (zero? x))
    (when inverts? (writeln (^ x 67)) (try (writeln (inverse x)) catch m (writeln "error:" m)))
    (repeat (in y samples) (writeln (+ x y) (- x y) (* x y) (= x y)))))
`

const printTableInGo = `package main

import (
	"fmt"
	"math/big"
)

type ring[T any] interface {
	Add(T) T
	Sub(T) T
	Mul(T) T
	Neg() T
	Equal(T) bool
	IsZero() bool
}

type inverter[T any] interface {
	Pow(*big.Int) T
	Inverse() (T, error)
}

func printTable[T ring[T]](name string, count int, sample func(int) T) {
	for i := range count {
		x := sample(i)
		fmt.Println("trial", name, x)
		fmt.Println(x.Neg(), x.IsZero())
		if x, ok := any(x).(inverter[T]); ok {
			fmt.Println(x.Pow(big.NewInt(67)))
			inverse, err := x.Inverse()
			report(err)
			if err == nil {
				fmt.Println(inverse)
			}
		}
		for j := range count {
			y := sample(j)
			fmt.Println(x.Add(y), x.Sub(y), x.Mul(y), x.Equal(y))
		}
	}
}
`

func TestStandaloneRandomAlgebra(t *testing.T) {
	b := newStandaloneBatch(t)
	for seed := *firstSeed; seed < *firstSeed+(*seedCount+1)/2; seed++ {
		w, trials := newTower(seed), 0
		w.text.WriteString(edgesType)
		w.above(3, 8, 31, 32, 61, 64, 65, 128, 254)
		for _, r := range w.rings {
			kinds := []string{"item", "item", "item-vector"}
			rules := parseRules(strings.ReplaceAll(algebraRules, "RING", r))
			rules = slices.DeleteFunc(rules, func(each rule) bool { return each.has('I') && !w.inverts[r] })
			f := familyOf(w.Rand, theme{kinds: kinds, results: kinds[:1], formals: 2, assigned: 2}, ring{declared: r}, rules)
			for j := range familySize {
				name := fmt.Sprintf("in-%s-%d", r, j)
				w.text.WriteString(f.procedure(name))
				var args string
				for _, kind := range f.self.formals {
					sample := fmt.Sprintf("(sample-%s (+ (* k %d) i))", r, w.IntN(20))
					args += " " + map[string]string{"item": sample, "item-vector": "(collect (step i 0 1 3) " + sample + ")"}[kind]
				}
				fmt.Fprintf(&w.text, "(defproc trial-%d ((k <integer>)) (values)\n  (bind ((i (quo k 4))) (writeln (%s (sample-%s k) (- (mod k 7) 2)%s))))\n", trials, name, r, args)
				trials++
			}
		}
		export, p := b.withTrials(fmt.Sprint("algebra", seed), w.text.String(), trials, 20)
		b.add(p, b.generateMonomorphic(p.name, w.text.String()+export))
	}
	b.compare(checks{lint: true})
}

// The flag I marks the rules that take inverses.
const algebraRules = `
body 1 !  (progn (writeln {item} {item} {bool}) {stmt} {T})
body 1 !  (progn (repeat (step {1} 0 1 2) {^loop}{stmt} {stmt}) (writeln {assignables}) {T})
any 12 L  {@T}
any  2 !  (if {bool} then {T} else {T})
any  2 !  (bind (({1} {A})) {1:A}{T})
any  2 !  {call}

item 2 L  c
item 4 L  {constant}
item 6 !  (+ {item} {item})
item 6 !  (- {item} {item})
item 4 !  (- {item})
item 6 !  (* {item} {item})
item 6 !  (* {item} {constant})
item 4 !  (* {constant} {item})
item 3 !  (bind (({1} {item})) (* {1} {1}))
item 2 !  (bind (({1} {item})) (- (+ {1} {1}) (- {1} {1})))
item 2 I  (^ {item} {small})
item 2 -  (multiple {item} {int})
item 2 -  (from-integer RING {int})
item 2 I  (try (inverse {item}) catch {1} (writeln {1}) {item})
item 1 I  (exact-quotient {item} {constant})
item 3 -  (ref {item-vector} (mod {int} 4))
item 2 -  (dot-product {item} {item-vector} 0 {item-vector} 1 3)
item 2 -  (reduce + {constant} {item-vector})

constant 2 L (dist zero RING)
constant 2 L (dist one RING)
constant 6 L (from-integer RING {small})
constant 6 L (sample-RING (mod {salt} 8))
constant 2 L (sample-RING {salt})
small 1 L 0
small 1 L 1
small 2 L -1
small 1 L 2
small 1 L 3
small 1 L -4
small 1 L 7
small 1 L 255
int 2 L n
int 1 L {small}
int 1 L (* n 4611686018427387905)

bool 1 Z  (odd? n)
bool 3 L  (zero? {@item})
bool 3 !  (zero? {item})
bool 3 !  (= {item} {item})
bool 3 !  (= {item} {constant})

item-vector 1 Z (make-vector 4 c)
item-vector 3 ! (vector {item} {constant} {item} {constant})
item-vector 2 - (collect (in {1} {item-vector}) {^loop}{1=item}{item})

stmt 1 Z  (values)
stmt 9 L  (setq {!item} (+ {it} (* c {@item})))
stmt 4 !  (setq {!item} {item})
stmt 3 !  (set! {@item-vector} (mod {int} 4) {item})
stmt 3 !  (add-multiple! {item} {@item-vector} 0 {item-vector} 0 4)
stmt 3 !  (repeat (in {1} {item-vector}) {^loop}{^short}(writeln (* {item} {1})))
stmt 2 !  (when {bool} {stmt})
`
