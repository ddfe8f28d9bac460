package prune

import (
	"regexp"
	"strings"
	"testing"
)

// Each case is a package, and a root's statements. A line of the package that ends in "// gone" must go, and any other must stay.
var cases = []struct{ name, root, text string }{
	{"methods by type", "p.A{}.M()", `
type A struct{}
func (A) M() {}
func (A) N() {} // gone
type B struct{} // gone
func (B) M() {} // gone`},
	{"interfaces", "_ = p.F()", `
type I interface{ m() }
type A struct{}
func F() I { return A{} }
func (A) m() {}
func (A) Error() string { return "" }
func (A) String() string { return "" }
func (A) Less(int, int) bool { return false } // gone`},
	{"standard interfaces", "p.F()", `
import "sort"
type list []int
func F() { sort.Sort(list{}) }
func (list) Len() int { return 0 }
func (list) Less(int, int) bool { return false }
func (list) Swap(int, int) {}
func (list) Other() {} // gone`},
	{"unknown packages", "p.F()", `
import "example.com/other"
type A struct{}
func F() { other.Use(A{}) }
func (A) Anything() {}
func (A) hidden() {} // gone`},
	{"foreign methods", "p.F(nil)", `
import "math/big"
import "os" // gone
type A struct{}
func F(n *big.Int) A { n.Cmp(n); return A{} }
func (A) Cmp() { os.Exit(1) } // gone`},
	{"types that pass through foreign code", "p.F()", `
import "sync/atomic"
type A struct {
	n int
	unused int // gone
}
var last atomic.Pointer[A]
func F() int { return last.Load().m() + last.Load().n }
func (*A) m() int { return 0 }`},
	{"generics and embedding", "p.Outer{}.Get()", `
type box[T any] struct {
	value T
	spare T // gone
}
type Outer struct{ box[item] }
type item int
func (b box[T]) Get() T { return b.value }
func (b *box[T]) Set(v T) { b.spare = v } // gone`},
	{"literals without keys, and conversions", "p.F()", `
type pair struct{ a, b int }
type from struct{ c, d int }
type to struct{ c, d int }
func F() (any, int) { return []*pair{{1, 2}}, to(from{}).c }`},
	{"a literal that the checker passes over", "p.F()", `
import "sync/atomic"
type pair struct{ a, b int }
type pairs []pair
func F() any { return atomic.Pointer[int]{v: pairs{{1, 2}}} }`},
	{"assertions", "_ = p.A{}", `
type A struct{}
var _ interface{ m() } = A{}
func (A) m() {}
type B struct{} // gone
var _ error = (*B)(nil) // gone`},
	{"a struct keeps a size", "p.F()", `
type token struct{ only int }
func F() bool { return new(token) == new(token) }`},
	{"constants", "_, _ = p.Second, p.Two", `
const (
	First = iota
	Second
)
const (
	One = 1 // gone
	Two = 2
)`},
	{"initialisers", "p.F()", `
func F() {}
func init() { a() }
var _ = b()
var unread = c() // gone
func a() {}
func b() int { return 0 }
func c() int { return 0 } // gone`},
	{"a local hides an import", "p.F()", `
import "os" // gone
type A struct{}
func (A) Exit(int) {}
func F() { var os A; os.Exit(1) }
func G() { os.Exit(1) } // gone`},
}

func pruned(t *testing.T, root, text string) string {
	t.Helper()
	live, err := Program([]Package{
		{Path: "x", Whole: true, Files: map[string][]byte{"x.go": []byte("package x\nimport \"x/p\"\nfunc f() { " + root + " }")}},
		{Path: "x/p", Files: map[string][]byte{"p.go": []byte("package p\n" + text + "\n")}},
	})
	if err != nil {
		t.Fatal(err)
	}
	return string(live["x/p"]["p.go"])
}

func TestWhatStays(t *testing.T) {
	gone := regexp.MustCompile(`(?m)^.*// gone$`)
	squeezed := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	for _, c := range cases {
		if got, want := pruned(t, c.root, c.text), "package p\n"+gone.ReplaceAllString(c.text, ""); squeezed(got) != squeezed(want) {
			t.Errorf("%s: got\n%s", c.name, got)
		}
	}
}

func TestCommentsGoWithWhatFollows(t *testing.T) {
	got := pruned(t, "_ = p.Kept", `
// On what is dropped.

// Dropped is dropped.
func Dropped() {}

// Kept is kept.
var Kept = record{b: 1} // beside

type record struct {
	// On a and b.
	a, b int
	// On c.
	c int
}`)
	want := `package p

// Kept is kept.
var Kept = record{b: 1} // beside

type record struct {
	// On a and b.
	b int
}
`
	if got != want {
		t.Errorf("got\n%s", got)
	}
}
