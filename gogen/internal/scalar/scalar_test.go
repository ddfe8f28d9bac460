package scalar

import (
	"flag"
	"fmt"
	"math/big"
	"math/rand"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

var (
	keep = flag.String("keep", "", "write the generated module to this folder, to read it or to test it on another architecture")
	seed = flag.Int64("seed", 1, "the seed of the random moduli")
)

// A specimen is a ring, and the Go expression for its model in testdata/check_test.go.
type specimen struct {
	ring  *Ring
	model string
}

// sumOfPowers adds 2^k for each k >= 0, subtracts 2^-k for each k < 0, and adds the constant.
func sumOfPowers(constant int64, exponents ...int) *big.Int {
	n := big.NewInt(constant)
	for _, k := range exponents {
		if k < 0 {
			n.Sub(n, pow2(-k))
		} else {
			n.Add(n, pow2(k))
		}
	}
	return n
}

func randomOfLength(random *rand.Rand, bits int, lowBit uint) *big.Int {
	n := new(big.Int).Rand(random, pow2(bits))
	return n.SetBit(n, bits-1, 1).SetBit(n, 0, lowBit)
}

func moduli(random *rand.Rand) []*big.Int {
	p := sumOfPowers
	all := []*big.Int{
		p(1), p(2), p(3), p(6), p(-1, 31), p(1, 31, -27), p(0, 31), p(-5, 32), p(-2, 32), p(0, 32), p(1, 32),
		p(-1, 61), p(-1, 63), p(1, 63), p(2, 63), p(1, 64, -32), p(1, 64, -40), p(-1, 64), p(-2, 64), p(0, 40), p(0, 64),
		// Just past a word.
		p(1, 64), p(2, 64), p(-1, 65), p(1, 128), p(1, 192, 64),
		// Powers of two.
		p(0, 65), p(0, 128), p(0, 200), p(0, 650),
		// Just below a power of two, on both sides of what can be folded.
		p(-1, 89), p(-1, 127), p(-1, 128), p(-159, 128), p(1, 128, -63), p(1, 128, -64), p(-5, 130), p(-2, 192),
		p(-19, 255), p(-977, 256, -32), p(-1, 521),
		// Words that are 0, 1 or all ones.
		p(-1, 192, -64), p(1, 224, -96), p(-1, 256, -224, 192, 96), p(1, 251, 196, 192), p(-1, 384, -128, -96, 32), p(-1, 250, 248),
		p(-1, 383, 381, 330, 260, 257, 140, 130), p(-1, 256, -200, -150, -70),
	}
	for _, bits := range []int{20, 50, 64, 100, 127, 128, 190, 192, 254, 255, 256, 257, 319, 320, 381, 384, 446, 512, 575, 639, 640} {
		all = append(all, randomOfLength(random, bits, 1))
	}
	for _, bits := range []int{30, 33, 62, 64, 128, 130, 256, 640} {
		all = append(all, randomOfLength(random, bits, 0))
	}
	return all
}

func binaryModuli(random *rand.Rand) []*big.Int {
	p := sumOfPowers
	all := []*big.Int{
		p(2), p(3), p(7), p(0x13), p(0x11d), p(0x101), p(0x211), p(0x1100b), p(0x8d, 32), p(1, 33, 10), p(3, 63), p(0x1b, 64),
		p(0, 70), p(1, 65, 64), p(3, 127), p(0x87, 128), p(0xc9, 163), p(1, 233, 74), p(1, 130, 100), p(1, 192, 128, 64),
	}
	for _, degree := range []int{5, 12, 31, 60, 61, 64, 100, 128, 200} {
		all = append(all, randomOfLength(random, degree+1, uint(degree%2)))
	}
	return all
}

func residues(n *big.Int) specimen { return specimen{Residues(n), fmt.Sprintf(`residues("%#x")`, n)} }
func binary(f *big.Int) specimen   { return specimen{Binary(f), fmt.Sprintf(`polynomials("%#x")`, f)} }

// tabulated returns GF(p)[t]/(t^degree - tail), in which t must generate the units.
func tabulated(p, size, tail int) specimen {
	powers := []byte{1}
	for len(powers) < size-1 {
		x, next := int(powers[len(powers)-1])*p, 0
		for place := 1; place < size; place *= p {
			next += (x/place + x/size*(tail/place)) % p * place
		}
		powers = append(powers, byte(next))
	}
	return specimen{Tabulated(p, powers), fmt.Sprintf("extension(%d, %d, %d)", p, size, tail)}
}

func specimens() []specimen {
	random := rand.New(rand.NewSource(*seed))
	all := []specimen{tabulated(2, 2, 1), tabulated(2, 256, 0x1d), tabulated(3, 9, 4), tabulated(3, 243, 5), tabulated(251, 251, 6)}
	for _, n := range []int{1, 2, 3, 100, 251, 255, 256} {
		all = append(all, specimen{ByteResidues(n), fmt.Sprintf(`residues("%d")`, n)})
	}
	for _, n := range moduli(random) {
		all = append(all, residues(n))
	}
	for _, f := range binaryModuli(random) {
		all = append(all, binary(f))
	}
	return all
}

func allOps(r *Ring) []Op {
	var ops []Op
	for op := range Op(len(opNames)) {
		if r.Has(op) {
			ops = append(ops, op)
		}
	}
	return ops
}

// checkCall writes the test of one ring, reaching each operation by its spelling.
func checkCall(s specimen, name string) string {
	text := fmt.Sprintf("\nfunc Test%s(t *testing.T) {\n\tcheck(t, %s, ring[%[1]s]{\n", name, s.model)
	for _, op := range allOps(s.ring) {
		spelling := s.ring.Spelling(name, op)
		value := spelling.Function
		if spelling.Method != "" {
			value = name + "." + spelling.Method
		} else if spelling.Operator != "" {
			result := map[string]string{"^": "byte", "==": "bool"}[spelling.Operator]
			value = fmt.Sprintf("func(x, y byte) %s { return x %s y }", result, spelling.Operator)
		}
		text += fmt.Sprintf("\t\t%v: %s,\n", op, value)
	}
	var literals []string
	for _, n := range []int64{-1, 1, 12345} {
		value := list(s.ring.Literal(big.NewInt(n)))
		if !s.ring.IsByte() {
			value = "{" + value + "}"
		}
		literals = append(literals, fmt.Sprintf(`"%d": %s`, n, value))
	}
	radix := one
	if s.ring.radix != nil {
		radix = s.ring.radix
	}
	return text + fmt.Sprintf("\t\tliterals: map[string]%s{%s},\n\t\tradix: \"%v\",\n\t})\n}\n", name, list(literals), radix)
}

var extensionFlag = regexp.MustCompile(`var (\w+Has[A-Z]+) =`)

// oldProcessor is a test file whose flag -old makes the assembly take its fallback.
const oldProcessor = `//go:build !purego

package rings

import "flag"

func init() {
	flag.BoolFunc("old", "act as a processor with no extensions", func(string) error {
%s		return nil
	})
}
`

func TestArithmeticAgreesWithMathBig(t *testing.T) {
	dir := *keep
	if dir == "" {
		dir = t.TempDir()
	}
	writeModule(t, dir, specimens())
	runGo(t, dir, "test", "-trimpath", "-vet=off")
	if runtime.GOARCH == "amd64" {
		runGo(t, dir, "test", "-trimpath", "-vet=off", "-short", "-old")
	}
}

// Compiling takes most of the time, so this has one ring for each way of calling assembly. The Go
// that the assembly falls back on has been tested for them all.
func TestAssemblyPassesVetAndCanBeLeftOut(t *testing.T) {
	random := rand.New(rand.NewSource(*seed))
	some := []specimen{binary(sumOfPowers(0x1b, 64)), binary(sumOfPowers(0x87, 128))}
	for _, bits := range []int{254, 320, 381, 446} {
		some = append(some, residues(randomOfLength(random, bits, 1)))
	}
	dir := t.TempDir()
	writeModule(t, dir, some)
	runGo(t, dir, "vet", "-trimpath")
	runGo(t, dir, "test", "-trimpath", "-vet=off", "-tags=purego")
}

func writeModule(t *testing.T, dir string, specimens []specimen) {
	checks, err := os.ReadFile("testdata/check_test.go")
	if err != nil {
		t.Fatal(err)
	}
	module := map[string][]byte{"go.mod": []byte("module rings\n\ngo 1.24\n"), "check_test.go": checks}
	calls := "package rings\n\nimport \"testing\"\n"
	var flags string
	for i, s := range specimens {
		name := fmt.Sprintf("R%dx", i)
		files, err := s.ring.Files(Config{Package: "rings", TypeName: name, Header: s.model, Ops: allOps(s.ring)})
		if err != nil {
			t.Fatalf("%s: %v", s.model, err)
		}
		for suffix, text := range files {
			module[strings.ToLower(name)+suffix] = text
		}
		calls += checkCall(s, name)
		for _, flag := range extensionFlag.FindAllSubmatch(files[amd64File], -1) {
			flags += fmt.Sprintf("\t\t%s = false\n", flag[1])
		}
	}
	module["rings_test.go"] = []byte(calls)
	module["old_amd64_test.go"] = fmt.Appendf(nil, oldProcessor, flags)
	for name, text := range module {
		err := os.WriteFile(filepath.Join(dir, name), text, 0o666)
		if err != nil {
			t.Fatal(err)
		}
	}
}

func runGo(t *testing.T, dir string, args ...string) {
	t.Helper()
	command := exec.Command("go", args...)
	command.Dir = dir
	output, err := command.CombinedOutput()
	if err != nil {
		t.Errorf("go %s: %v\n%s", strings.Join(args, " "), err, output)
	}
}
