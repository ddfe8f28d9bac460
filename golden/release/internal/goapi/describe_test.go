package goapi

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"testing"
)

// A version is the source of the public package p, and of the internal package in, which p may use.
type version struct{ public, internal string }

type importer struct{ internal *types.Package }

func (i importer) Import(string) (*types.Package, error) { return i.internal, nil }

func typeCheck(t *testing.T, path, source string, internal *types.Package) *types.Package {
	t.Helper()
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, path, source, 0)
	if err != nil {
		t.Fatal(err)
	}
	p, err := (&types.Config{Importer: importer{internal}}).Check(path, fset, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func isOurs(path string) bool { return strings.HasPrefix(path, "m/") }

func (v version) describe(t *testing.T, earlier []string) API {
	t.Helper()
	heading := "package p;"
	if v.internal != "" {
		heading += `import "m/internal/in";`
	}
	internal := typeCheck(t, "m/internal/in", "package in;"+v.internal, nil)
	api, err := Describe([]*types.Package{typeCheck(t, "m/p", heading+v.public, internal)}, isOurs, earlier)
	if err != nil {
		t.Fatal(err)
	}
	return api
}

func TestLines(t *testing.T) {
	got := version{public: `
		const Sides = 4
		var Table map[string][]byte
		type Base struct{ ID int; hidden func() }
		func (*Base) Reset() {}
		type Box[T comparable] struct{ *Base; Item T }
		func (Box[U]) Each(visit func(U) bool, rest ...chan<- U) (n int, err error) { return }
		type Shape interface{ Area() float64 }
		type Figure = Shape
		type handle [2]rune
		func (handle) Close() {}
		func Open[N ~int | int8](n N) *handle { return nil }`}.describe(t, nil).Lines()
	want := []string{
		"p package m/p",
		"p.Base type struct",
		"p.Base.ID field int",
		"p.Base.Reset pointer method ()",
		"p.Box comparable",
		"p.Box type[$0 interface{comparable}] struct",
		"p.Box.Base embedded field *p.Base",
		"p.Box.Each method (func($0) bool, ...chan<-($0)) (int, error)",
		"p.Box.ID promoted field int",
		"p.Box.Item field $0",
		"p.Box.Reset method ()",
		"p.Figure alias of p.Shape",
		"p.Open func[$0 interface{~int | int8}]($0) *{p.Open#1}",
		"p.Shape implemented by {Area}",
		"p.Shape type interface",
		"p.Shape.Area method () float64",
		"p.Sides const untyped int = 4",
		"p.Table var map[string][]uint8",
		"{p.Open#1} comparable",
		"{p.Open#1} type [2]int32",
		"{p.Open#1}.Close method ()",
	}
	if !slices.Equal(got, want) {
		t.Errorf("the lines are\n%s", strings.Join(got, "\n"))
	}
}

func TestChanges(t *testing.T) {
	for _, c := range []struct {
		name, before string
		after        version
		broken       string // the subjects of the lines that are no longer true
	}{
		{"function removed", `func F() {}; func G() {}`, version{public: `func G() {}`}, "p.F"},
		{"parameter changed", `func F(int) {}`, version{public: `func F(int64) {}`}, "p.F"},
		{"result added", `func F() {}`, version{public: `func F() (err error) { return }`}, "p.F"},
		{"slice made variadic", `func F([]int) {}`, version{public: `func F(...int) {}`}, "p.F"},
		{"constraint narrowed", `func F[T any]() {}`, version{public: `func F[T comparable]() {}`}, "p.F"},
		{"variable made a function", `var F func()`, version{public: `func F() {}`}, "p.F"},
		{"constants renumbered", `const (A = iota; B)`, version{public: `const (A = iota; New; B)`}, "p.B"},
		{"constant given a type", `const A = 1`, version{public: `const A int = 1`}, "p.A"},
		{"underlying type changed", `type T uint8`, version{public: `type T int`}, "p.T"},
		{"field unexported", `type T struct{ A int }`, version{public: `type T struct{ a int }`}, "p.T.A"},
		{"comparability lost", `type T struct{}`, version{public: `type T struct{ cache []int }`}, "p.T"},
		{"receiver made a pointer", `type T int; func (T) M() {}`, version{public: `type T int; func (*T) M() {}`}, "p.T.M"},
		{"method added to an interface", `type I interface{ A() }`, version{public: `type I interface{ A(); B() }`}, "p.I"},
		{"interface sealed", `type I interface{ A() }`, version{public: `type I interface{ A(); b() }`}, "p.I"},
		{"type set narrowed", `type I interface{ int | uint }`, version{public: `type I interface{ int }`}, "p.I"},
		{"field pushed into an embedded struct", `type T struct{ A int }`,
			version{public: `type T struct{ part }; type part struct{ A int }`}, "p.T.A"},
		{"embedding undone", `type E struct{ A int }; func (E) M() {}; type T struct{ E }`,
			version{public: `type E struct{ A int }; func (E) M() {}; type T struct{ E E }`}, "p.T.A p.T.E p.T.M"},
		{"promoted field made ambiguous", `type a struct{ X int }; type T struct{ a }`,
			version{public: `type a struct{ X int }; type b a; type T struct{ a; b }`}, "p.T.X"},
		{"two types merged", `type A int; type B int`, version{public: `type A int; type B = A`}, "p.B p.B"},
		{"alias made a type", `type A int; type B = A`, version{public: `type A int; type B A`}, "p.B"},
		{"method of an unexported result removed", `type t int; func (t) M() {}; func F() (_ t) { return }`,
			version{public: `type t int; func F() (_ t) { return }`}, "{p.F#1}.M"},
		{"method lost behind an alias", `type T struct{}; func (T) M() {}`,
			version{`type T = in.T`, `type T struct{}`}, "p.T.M"},
		{"embedded field renamed behind an alias", `type E struct{}; type T struct{ E }`,
			version{`type E = in.Base; type T = in.T`, `type Base struct{}; type T struct{ Base }`}, "p.T.E"},
		{"moved, but wrapped in a new type", `type A int; type T struct{ X A }`,
			version{`type A in.A; type T = in.T`, `type A int; type T struct{ X A }`}, "p.T.X"},
		{"constraint narrowed by an alias", `type G[T any] struct{}`,
			version{`type G[T comparable] = in.G[T]`, `type G[T any] struct{}`}, "p.G"},

		{"parameters renamed", `func F[T any](a T, b byte) (n any) { return }`,
			version{public: `func F[U interface{}](x U, _ uint8) interface{} { return nil }`}, ""},
		{"members added", `type T struct{ A int; b int }`, version{public: `type T struct{ C, A int }; func (T) M() {}`}, ""},
		{"receiver made a value", `type T int; func (*T) M() {}`, version{public: `type T int; func (T) M() {}`}, ""},
		{"function made a variable", `func F(int) {}`, version{`var F = in.F`, `func F(int) {}`}, ""},
		{"method added to a sealed interface", `type I interface{ A(); b() }`, version{public: `type I interface{ A(); B(); c() }`}, ""},
		{"promoted field made direct", `type e struct{ A int }; type T struct{ e }`, version{public: `type T struct{ A int }`}, ""},
		{"method promoted", `type T struct{}; func (*T) M() {}`, version{public: `type T struct{ e }; type e int; func (*e) M() {}`}, ""},
		{"renamed, with an alias left", `type Old struct{ Next *Old }`, version{public: `type New struct{ Next *New }; type Old = New`}, ""},
		{"unexported result renamed and met sooner", `type t int; func (t) M() {}; func G() (_ t) { return }`,
			version{public: `type u int; func (u) M() {}; func F(u) {}; func G() (_ u) { return }`}, ""},
		{"unexported result exported", `type t int; func F() (_ t) { return }`, version{public: `type T int; func F() (_ T) { return }`}, ""},
		{"made an instance of a generic type", `type T struct{ A int }; func F(T) {}`,
			version{`type T = in.G[int]; func F(in.G[int]) {}`, `type G[X any] struct{ A X }`}, ""},
		{"moved behind aliases", `
			type Op uint8; const Add Op = 1
			type Info struct{ Op Op }; func (i *Info) Self() *Info { return i }
			type Node interface{ Self() *Info }
			type Call struct{ Info; Args []Node }
			type List[T Node] struct{ Items []T }
			func Parse(string) (_ List[*Call]) { return }`,
			version{`
			type (Op = in.Operator; Info = in.Info; Node = in.Expr; Call = in.Application; List[T Node] = in.Seq[T])
			const Add = in.Plus
			func Parse(text string) (_ in.Seq[*Call]) { return }`, `
			type Operator uint8; const Plus Operator = 1
			type Info struct{ Op Operator }; func (i *Info) Self() *Info { return i }
			type Expr interface{ Self() *Info }
			type Application struct{ Info; Args []Expr }
			type Seq[E Expr] struct{ Items []E }`}, ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			earlier := version{public: c.before}.describe(t, nil).Lines()
			after := c.after.describe(t, earlier)
			lost := slices.DeleteFunc(slices.Clone(earlier), after.Keeps)
			var subjects []string
			for _, line := range lost {
				subjects = append(subjects, strings.Fields(line)[0])
			}
			if strings.Join(subjects, " ") != c.broken {
				t.Errorf("want lines lost for %q, but lost %q\nnow: %q", c.broken, lost, after.Lines())
			}
		})
	}
}

func TestPackagesOfOneNameAreRefused(t *testing.T) {
	_, err := Describe([]*types.Package{types.NewPackage("m/a/p", "p"), types.NewPackage("m/b/p", "p")}, isOurs, nil)
	if !strings.Contains(fmt.Sprint(err), "m/a/p and m/b/p") {
		t.Errorf("the error is %v", err)
	}
}
