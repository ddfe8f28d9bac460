package rtextra

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/rt"
)

// maxLawTuples is how many tuples one law is tried on. If there are more, it is tried on that many, the same in every run.
const maxLawTuples = 100_000

// lawCounts is how many small integers a law's formals of that type take.
const lawCounts = 4

// TryLaw checks a law on every tuple of the samples. Of the names in formals, one that starts with # takes
// small integers instead. check finds the value for each formal at its place in x or in n.
func TryLaw[T any](title, formals string, samples []T, show func(T) string, check func(x []T, n []rt.Int)) {
	names := strings.Fields(formals)
	choices, tuples := make([]int, len(names)), 1
	for i, name := range names {
		choices[i] = len(samples)
		if strings.HasPrefix(name, "#") {
			choices[i] = lawCounts
		}
		tuples = int(min(int64(tuples)*int64(choices[i]), maxLawTuples+1))
	}
	x, n, random := make([]T, len(names)), make([]rt.Int, len(names)), rand.New(rand.NewPCG(1, 1))
	for tuple := range min(tuples, maxLawTuples) {
		for i, name := range slices.Backward(names) {
			choice := tuple % choices[i]
			tuple /= choices[i]
			if tuples > maxLawTuples {
				choice = random.IntN(choices[i])
			}
			n[i] = rt.FromGoInt(choice)
			if !strings.HasPrefix(name, "#") {
				x[i] = samples[choice]
			}
		}
		if message, failed := Attempt(func() { check(x, n) }); failed {
			panic(lawFailure(title, names, message, func(i int) string { return show(x[i]) }, n))
		}
	}
}

func lawFailure(title string, names []string, message string, show func(int) string, n []rt.Int) *rt.Error {
	for i, name := range names {
		if name, isCount := strings.CutPrefix(name, "#"); isCount {
			title += "\n  " + name + " is " + n[i].String()
		} else {
			title += "\n  " + name + " is " + show(i)
		}
	}
	if !strings.HasPrefix(message, "assertion failed: ") {
		message = "it stopped with the error: " + message
	}
	return rt.NewError(title + "\n  " + strings.ReplaceAll(message, "\n", "\n  "))
}

// A Sampler makes the choices that lead to a sample. They come from its data while that lasts, so a fuzzer can steer them.
type Sampler struct {
	data   []byte
	random *rand.Rand
	depth  int
	fuel   int
}

// These bound the calls that make one sample.
const (
	maxSampleDepth = 4
	sampleFuel     = 400
)

func (s *Sampler) nextByte() byte {
	if len(s.data) == 0 {
		return byte(s.random.Uint32())
	}
	b := s.data[0]
	s.data = s.data[1:]
	return b
}

// Below returns a natural number below the limit. Half of them are near either end.
func (s *Sampler) Below(limit rt.Int) rt.Int {
	if choice := s.nextByte(); choice%2 == 0 {
		return rt.NewInt(int64(choice/2%8) - 3).Mod(limit)
	}
	digits := make([]byte, limit.Big().BitLen()/8+2)
	for i := range digits {
		digits[i] = s.nextByte()
	}
	return rt.IntFromBig(new(big.Int).SetBytes(digits)).Mod(limit)
}

// Small returns an integer that is safe as a count or an exponent.
func (s *Sampler) Small() rt.Int { return rt.NewInt(int64(s.nextByte()%12) - 2) }

// Word returns any word.
func (s *Sampler) Word() uint64 { return rt.IntToWord(s.Below(rt.NewInt(1).Shift(rt.NewInt(64)))) }

// Bool returns either boolean.
func (s *Sampler) Bool() bool { return s.nextByte()%2 == 0 }

// Sample returns what one of the makers does. If that raises an error, as a constructor may, it tries again.
func Sample[T any](s *Sampler, makers ...func() T) (sample T) {
	s.depth++
	defer func() { s.depth-- }()
	for tries := 0; s.depth <= maxSampleDepth && s.fuel > 0 && len(makers) > 0 && (s.depth == 1 || tries < len(makers)); tries++ {
		s.fuel--
		if _, failed := Attempt(func() { sample = makers[int(s.nextByte())%len(makers)]() }); !failed {
			return sample
		}
	}
	panic(rt.NewError("no sample was found"))
}

// Samples returns a few of what sample gives.
func Samples[T any](s *Sampler, sample func() T) []T {
	samples := make([]T, s.nextByte()%4)
	for i := range samples {
		samples[i] = sample()
	}
	return samples
}

// A lawTest is the part of testing.T that the laws need.
type lawTest interface {
	Skip(...any)
	Fatal(...any)
}

// TestLaws checks the laws of a type on samples that data leads to.
func TestLaws[T any](t lawTest, data []byte, sample func(*Sampler) T, show func(T) string, laws func([]T)) {
	const wanted, attempts = 5, 60
	const longText = 20_000 // samples that are larger than this together take long over each law, so two will do
	s := &Sampler{data: data, random: rand.New(rand.NewPCG(1, uint64(len(data))))}
	var samples []T
	var texts []string
	for i := 0; i < attempts && len(samples) < wanted && (len(samples) < 2 || len(strings.Join(texts, "")) < longText); i++ {
		s.fuel = sampleFuel
		Attempt(func() {
			if x := sample(s); !slices.Contains(texts, show(x)) {
				samples, texts = append(samples, x), append(texts, show(x))
			}
		})
	}
	if message, failed := Attempt(func() { laws(samples) }); failed {
		t.Fatal(message)
	} else if len(samples) < 2 {
		t.Skip("too few samples were found to try the laws on; give the module a defconst of this type")
	}
}
