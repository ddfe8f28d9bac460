package sema_test

import (
	"fmt"
	"io/fs"
	"runtime"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/corpus"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

func parse(t *testing.T, name string, text []byte) *frontend.File {
	t.Helper()
	file, errors := frontend.Parse(name, text)
	if len(errors) > 0 {
		t.Fatal(errors)
	}
	return file
}

// check checks a module of one file, which imports nothing.
func check(t *testing.T, text string) (*sema.Module, frontend.Diagnostics) {
	t.Helper()
	var files []*frontend.File
	names, _ := fs.Glob(corpus.Bundle, "prelude/*.nsp")
	for _, name := range names {
		source, _ := fs.ReadFile(corpus.Bundle, name)
		files = append(files, parse(t, name, source))
	}
	prelude, errors := sema.Check(files, sema.Config{Path: "prelude", Name: "prelude"})
	if len(errors) > 0 {
		t.Fatal(errors)
	}
	return sema.Check([]*frontend.File{parse(t, "main.nsp", []byte(text))}, sema.Config{Path: "main", Name: "main", Prelude: prelude})
}

// retained returns how many bytes a checked module keeps alive.
func retained(t *testing.T, text string) float64 {
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	m, errors := check(t, text)
	if len(errors) > 0 {
		t.Fatal(errors)
	}
	runtime.GC()
	runtime.ReadMemStats(&after)
	runtime.KeepAlive(m)
	return float64(after.HeapAlloc) - float64(before.HeapAlloc)
}

// chain returns types that each restrict the one before, add a slot, and have a procedure for the one
// before. clauses makes them differ in kind.
func chain(length int, clauses func(i int) string) string {
	var text strings.Builder
	text.WriteString("(deftype T0 params: ((f0 (fcn (<T0>) <integer>))))\n")
	for i := 1; i < length; i++ {
		fmt.Fprintf(&text, "(deftype T%d params: ((f%[1]d (fcn (<T%[1]d>) <integer>))) %s)\n", i, clauses(i))
		fmt.Fprintf(&text, "(defproc f%d ((x <T%d>)) <integer> (f%[2]d x)) (defproc f%[2]d ((x <T%[2]d>)) <integer> 1)\n", i-1, i)
	}
	fmt.Fprintf(&text, "(deftype Last lex: () restricts: ((<T%d>))) (defproc main () (values) (writeln (f0 (new <Last>))))", length-1)
	return text.String()
}

// A chain of n types has n tables of up to n slots. So three times the length should take nine times
// the memory, and not twenty-seven.
func TestMemoryGrowsAsTheTablesDo(t *testing.T) {
	for name, c := range map[string]struct {
		length  int
		clauses func(i int) string
	}{
		"abstract":     {80, func(i int) string { return fmt.Sprintf("restricts: ((<T%d>))", i-1) }},
		"with objects": {40, func(i int) string { return fmt.Sprintf("lex: () frozen: false restricts: ((<T%d>))", i-1) }},
		"two parents":  {80, func(i int) string { return fmt.Sprintf("restricts: ((<T%d>) (<T%d>))", i-1, max(i-2, 0)) }},
	} {
		short, long := retained(t, chain(c.length, c.clauses)), retained(t, chain(3*c.length, c.clauses))
		if long > 10*short {
			t.Errorf("%s: %d types keep %.0f bytes, and three times as many keep %.1f times that", name, c.length, short, long/short)
		}
	}
}

const polynomials = `(deftype Ring) (deftype UFD restricts: ((<Ring>))) (deftype Z lex: () restricts: ((<UFD>))) (deftype R lex: () restricts: ((<Ring>)))
(deftype Poly params: ((r <= <Ring>)) lex: () restricts: ((<Ring>) (<UFD> when: (<= r <UFD>))))
(defproc factor ((x <UFD>)) ~x x)
`

func factorInTower(base string, height int) string {
	return polynomials + fmt.Sprintf("(defproc f ((p %s%s%s)) ~p (factor p))", strings.Repeat("(art <Poly> ", height), base, strings.Repeat(")", height))
}

func TestTallTowers(t *testing.T) {
	for _, height := range []int{66, 600} {
		if _, errors := check(t, factorInTower("<Z>", height)); len(errors) > 0 {
			t.Errorf("a tower of %d is refused: %.300v", height, errors)
		}
		_, errors := check(t, factorInTower("<R>", height))
		if len(errors) != 1 {
			t.Fatalf("a tower of %d over a ring gets %d errors", height, len(errors))
		}
		if text := errors[0].Message + strings.Join(errors[0].Notes, ""); len(text) > 600 || !strings.Contains(text, "that is false here") {
			t.Errorf("a tower of %d over a ring gets\n%s", height, text)
		}
	}
}
