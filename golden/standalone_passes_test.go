package golden

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// passTypes has the types that the claims use. A source gets only those that it mentions.
var passTypes = []struct{ name, art, goName string }{
	{"Fp", "(art <Zmodp> 170141183460469231731687303715884105727)", "Fp"},
	{"Fq", `(art <Extension> Fp (parse (art <Poly> Fp u) "u^2 + 1"))`, "Fq"},
	{"Square", "(art <Matrix> Fp 2 2)", "Square"},
	{"Octet", `(art <Extension> (art <Zmodp> 2) (parse (art <Poly> (art <Zmodp> 2) t) "t^8 + t^4 + t^3 + t + 1"))`, "byte"},
}

// passClaims say what each pass of gogen/internal/simplify is for. A source has a procedure subject, which is exported.
// A claim is how often a pattern occurs in the Go of that, and of all the generated functions that it reaches, but for the arithmetic of scalars.
var passClaims = []struct {
	name, source string
	counts       map[string]int
}{
	{"common subexpressions", `(defproc subject ((x y Fp)) Fp (+ (* x y) (* y x) (* x x)))`,
		map[string]int{`(?i)\.mul\(`: 1, `(?i)\.square\(`: 1}},
	{"products with small constants", `(defproc subject ((x y Fp)) Fp (+ (* x (from-integer Fp -1)) (* y (from-integer Fp 3)) (* x (dist zero Fp))))`,
		map[string]int{`(?i)\.mul\(`: 0, `(?i)\.double\(`: 1}},
	{"known tests", `(defproc subject ((x <integer>) (c <boolean>)) <integer> (when c (return 1)) (if c then (* x x) else x))`,
		map[string]int{`\bif `: 1, `Mul`: 0}},
	{"inlined lambdas", `(defproc subject ((x <integer>)) <integer> (bind ((f (lambda ((y <integer>)) <integer> (* x y)))) (f (f x))))`,
		map[string]int{`func\(`: 0, `\.Mul\(`: 2}},
	{"variants", `(defconst root (parse Fq "u")) (defproc subject ((x Fq)) Fq (* x root))`,
		map[string]int{`(?i)\.(mul|square)\(`: 0, `(?i)\.neg\(`: 1}},
	{"terms that cancel", `(defproc subject ((x y Fp)) Fp (* (- (+ x y) x) (+ (- x y) y) (- (+ y y) y) (- (- y x) y)))`,
		map[string]int{`(?i)\.(add|sub|double)\(`: 0, `(?i)\.neg\(`: 1}},
	{"a product by the root of a tower", `(defconst Fr (art <Extension> Fq (parse (art <Poly> Fq v) "v^3 - u - 2")))
		(defconst root (parse Fr "v"))
		(defproc subject ((x Fr)) Fr (* x root)) (export-type Fr Fr)`,
		map[string]int{`(?i)\.(mul|square)\(`: 0, `(?i)\.sub\(`: 1}},
	{"unrolling and vectors", `(defproc subject ((x y Square)) Square (+ x y))`,
		map[string]int{`\bfor `: 0, `make\(|append\(|\[\]`: 0}},
	{"a vector that is only read back", `(defproc subject ((x y <integer>)) <integer> (bind ((v (vector x x))) (set! v 1 y) (- (ref v 0) (ref v 1))))`,
		map[string]int{`\[`: 0, `x\.Sub\(y\)`: 1}},
	{"tail calls", `(defproc subject ((a b <integer>)) <integer> (if (= b 0) then a else (subject b (rem a b))))`,
		map[string]int{`\bfor `: 1, `(?m)^\t\t.*subject\w*\(`: 0}},
	{"growth", `(defproc subject ((n <word>)) <word> (bind ((v (collect (step i 1 1 (word->integer n)) n))) (ref v 0)))`,
		map[string]int{`append\(`: 1, `\*\[\]|Boxed|&\[\]|\*v`: 0}},
	{"counters", `(defproc subject ((u v (art <Vector> Fp))) Fp (bind ((s (dist zero Fp))) (repeat (in x u) (in y v) (setq s (+ s (* x y)))) s))`,
		map[string]int{`\+\+|\+= 1|range `: 1}},
	{"bounds checks", `(defproc subject ((v (art <Vector> Fp))) (values) (repeat (step i 0 1 (- (length v) 1)) (set! v i (- (ref v i)))))`,
		map[string]int{`rt\.`: 0, `range v`: 1}},
	{"bit tests", `(defproc subject ((n <integer>) (w <word>)) <boolean> (odd? (shift n (- (bit-length w)))))`,
		map[string]int{`\.Bit\(`: 1, `Shift`: 0}},
	{"hoisting", `(defproc subject ((a b Fp) (v (art <Vector> Fp))) (values) (repeat (step i 0 1 (- (length v) 1)) (set! v i (+ (ref v i) (* a b)))))`,
		map[string]int{`(?is)\.mul\(.*\bfor `: 1, `(?i)\.mul\(`: 1}},
	{"rows of products", `(defproc subject ((c Octet) (v (art <Vector> Octet))) (values) (repeat (step i 0 1 (- (length v) 1)) (set! v i (* c (ref v i)))))`,
		map[string]int{`products\[v\[i\]\]`: 1}},
	{"the widest int", `(defproc subject ((w <word>)) <string> (concat "n" (+ (word->integer (shift w -34)) 1073741824)))`,
		map[string]int{`\bint64|NewInt`: 0}},
	{"the narrowest int64", `(defproc subject ((w <word>)) <string> (concat "n" (+ (word->integer (shift w -34)) 1073741825)))`,
		map[string]int{`\bint64`: 1, `NewInt`: 0}},
	{"the widest int64", `(defproc subject ((w <word>)) <string> (concat "n" (+ (word->integer (shift w -2)) 4611686018427387904)))`,
		map[string]int{`\.Add\(`: 0}},
	{"beyond int64", `(defproc subject ((w <word>)) <string> (concat "n" (+ (word->integer (shift w -2)) 4611686018427387905)))`,
		map[string]int{`\.Add\(`: 1}},
	{"a product that is reduced", `(defproc subject ((w <word>)) <string> (bind ((n (word->integer (shift w -2)))) (concat "n" (mod (* n n) 1000000007))))`,
		map[string]int{`MulMod`: 1, `NewInt`: 0}},
	{"dead stores", `(defproc subject ((x y <integer>)) <integer> (setq x (* y y)) (writeln y) (setq x (+ y y)) (when (odd? y) (setq x y)) x)`,
		map[string]int{`Mul`: 0}},
	{"a read-only vector that is only read", `(defconst Integers (art <Vector> <integer>))
		(deftype Table params: ((row Integers)) lex: ()) (defconst primes (art <Table> (vector 2 3 5)))
		(defproc copied ((from to Integers)) (values) (set! to 0 (ref from 1)))
		(defproc subject ((n <integer>)) <integer> (bind ((v (make-vector n 0))) (copied primes::row v) (copied v v) (ref v 0)))`,
		map[string]int{`cannot be changed`: 0, `to\[`: 1}},
}

var (
	goFunction = regexp.MustCompile(`(?m)^func (?:\([^)]*\) )?(\w+)\(.*(?:\}$|\{$(?s:.*?)^\}$)`)
	goCall     = regexp.MustCompile(`(\w+)\(`)
)

func TestStandalonePasses(t *testing.T) {
	l := &loader{t: t}
	for i, claim := range passClaims {
		text := claim.source + "\n(export subject)\n"
		for _, each := range slices.Backward(passTypes) {
			if strings.Contains(text, each.name) {
				text = fmt.Sprintf("(defconst %s %s)\n(export-type %s %[1]s)\n", each.name, each.art, each.goName) + text
			}
		}
		if strings.Contains(text, "<Zmodp>") {
			text = "(import algebra)\n" + text
		}
		code := reachedFrom("Subject", l.generateMonomorphic(fmt.Sprint("pass", i), text))
		for pattern, want := range claim.counts {
			if got := len(regexp.MustCompile(pattern).FindAllString(code, -1)); got != want || code == "" {
				t.Errorf("%s: %s occurs %d times, not %d, in\n%s", claim.name, pattern, got, want, code)
			}
		}
	}
}

// reachedFrom returns a function, and those that it may call, going by their names. It leaves out any that a scalar's might be.
func reachedFrom(root string, generated files) (code string) {
	functions := map[string]string{}
	isScalars := map[string]bool{}
	for name, text := range generated {
		for _, match := range goFunction.FindAllStringSubmatch(text, -1) {
			if strings.Contains(name, "_ring") {
				isScalars[match[1]] = true
			} else if !strings.Contains(name, "/") && !strings.HasSuffix(name, "_test.go") {
				functions[match[1]] += match[0] + "\n"
			}
		}
	}
	for queue := []string{root}; len(queue) > 0; queue = queue[1:] {
		text := functions[queue[0]]
		delete(functions, queue[0])
		code += text
		for _, call := range goCall.FindAllStringSubmatch(text, -1) {
			if !isScalars[call[1]] {
				queue = append(queue, call[1])
			}
		}
	}
	return code
}
