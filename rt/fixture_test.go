package rt

import (
	"runtime"
	"sync"
	"testing"
)

// The types in this file are written as the generator would write them.

// magmaTable is a type with the slot op and the distinguished object unit.
type magmaTable struct {
	Table
	op   func(x, y Value) Value
	unit *Dist
}

func (*magmaTable) Declaration() Declaration { return Declaration{Name: "Magma"} }

func (m *magmaTable) Bind(v *View) {
	Slot(v, "op", &m.op)
	Slot(v, "unit", &m.unit)
}

// A residue is a one-number object of an art of residueType.
type residue struct {
	Object
	n Int
}

func (r *residue) Fields() []Field { return []Field{At(&r.n)} }

// residueTable is a <Magma> twice: under op, which multiplies, and under +.
type residueTable struct {
	magmaTable
	modulus  Int
	additive *magmaTable
	add      func(x, y Value) Value
	zero     *Dist
}

var (
	magmaType   Decl[magmaTable]
	residueType Decl[residueTable]
	linkType    Decl[linkTable]
	taggedType  Decl[taggedTable]
)

func (*residueTable) Declaration() Declaration {
	return Declaration{Name: "Residue", Params: 1, Parents: []Declared{&magmaType}, Layout: Number[residue](), Fields: "n"}
}

func (r *residueTable) Bind(v *View) {
	r.modulus = v.Param(0).Int()
	r.additive = magmaType.Parent(v.Renaming("op", "+", "unit", "zero"))
	magmaType.Embed(v, &r.magmaTable)
	Slot(v, "+", &r.add)
	Slot(v, "zero", &r.zero)
}

func (r *residueTable) Fill(v *View) {
	r.op = func(x, y Value) Value { return r.of(numberIn(x).Mul(numberIn(y))) }
	r.add = func(x, y Value) Value { return r.of(numberIn(x).Add(numberIn(y))) }
	r.unit = v.Dist("unit", func() Value { return r.of(NewInt(1)) })
	r.zero = v.Dist("zero", func() Value { return r.of(NewInt(0)) })
	v.FieldTypes(func() []*Type { return []*Type{IntegerType} })
}

func (r *residueTable) of(n Int) Value { return r.Header().PackInt(n.Mod(r.modulus)) }

func numberIn(v Value) Int {
	_, n := v.UnpackInt()
	return n
}

// A link has a mutable field of its own type, so links can form a cycle.
type link struct {
	Object
	item Int
	next *link
}

func (l *link) Fields() []Field { return []Field{At(&l.item), At(&l.next)} }

type linkTable struct{ Table }

func (*linkTable) Declaration() Declaration {
	return Declaration{Name: "link", Layout: Struct[link](), Fields: "item next:mutable"}
}

func (l *linkTable) Fill(v *View) {
	v.FieldTypes(func() []*Type { return []*Type{IntegerType, l.Type} })
}

// cycleOf returns links that hold the items, the last pointing to the first.
func cycleOf(items ...int64) *link {
	links := make([]link, len(items))
	for i, item := range items {
		links[i] = link{linkType.Table().Header(), NewInt(item), &links[(i+1)%len(links)]}
	}
	return &links[0]
}

// taggedTable is a type whose one parameter may be any object.
type taggedTable struct{ Table }

func (*taggedTable) Declaration() Declaration { return Declaration{Name: "Tagged", Params: 1} }

func taggedWith(v Value) *Type { return taggedType.Art(v).Type }

func integer(n int64) Value { return NewInt(n).Value() }

func integers(items ...int64) *Vector {
	v := NewVector(IntegerType)
	for _, n := range items {
		v.Push(integer(n))
	}
	return v
}

// together calls f on n goroutines that start at one moment, and waits for them.
func together(n int, f func(i int)) {
	var group sync.WaitGroup
	start := make(chan struct{})
	for i := range n {
		group.Add(1)
		go func() {
			defer group.Done()
			<-start
			f(i)
		}()
	}
	close(start)
	group.Wait()
}

// withCores sets GOMAXPROCS for one test, so that it means the same on every machine.
func withCores(t *testing.T, n int) {
	before := runtime.GOMAXPROCS(n)
	t.Cleanup(func() { runtime.GOMAXPROCS(before) })
}
