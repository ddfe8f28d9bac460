package rt

import (
	"strings"
	"sync"
	"sync/atomic"
)

// A Decl is a type declared in NEWSPEAK, whose function table is a T. Hand-written Go needs only
// [Decl.Get].
//
// A Decl is ready at its zero value, because it learns everything from the methods of *T. So it
// takes no part in the order of package initialisation, and can be used from any initialiser.
type Decl[T any] struct{ loaded atomic.Pointer[declaration] }

// Declared is any [*Decl] or [*Type]. It is for generated code.
type Declared interface{ declaration() *declaration }

// A Declaration is what a table says about its type. It is for generated code.
type Declaration struct {
	Name    string
	Params  int        // how many values an art of the type takes
	Parents []Declared // the types it restricts directly, other than <object>
	Layout  Layout
	// Fields lists the names of the fields, each followed by ":mutable" if it is. A word that
	// ends in a colon is a tag, and the fields after it belong to that variant.
	Fields string

	// Extends is set if this is no type but an extension: more parents for the first type listed,
	// on top of those that the other extensions listed give it.
	Extends []Declared
	// Conditional lists the extensions that each art of this type takes or declines when it is made.
	Conditional []Declared
	// GainedBy lists the extensions through which types of other packages restrict this one.
	GainedBy []Declared
}

// generatedTable is the methods of a table. Bind stores the parameters, binds the parents and
// names the table's slots; Fill, called on a type's own table only, stores its procedures.
type generatedTable interface {
	Declaration() Declaration
	Bind(*View)
	Fill(*View)
	base() *Table
}

type declaration struct {
	name        string
	named       *Type
	params      int
	represented bool
	parents     []*declaration
	layout      Layout
	fields      []fieldInfo
	tags        []string
	newTable    func() generatedTable
	copyTable   func(to, from any)

	extends []*declaration
	// These two refer back to the declaration through their own parents, so they load on use.
	conditional, gainedBy []Declared

	keys         atomic.Pointer[[]string] // of the slots and distinguished objects, once bound
	ancestorOnce sync.Once
	ancestorList []*declaration
	arts         artTable
}

type fieldInfo struct {
	name    string
	mutable bool
	tag     Tag // the variant that has the field, or 0
}

func (t *Type) declaration() *declaration { return t.decl }

func (d *Decl[T]) declaration() *declaration {
	if loaded := d.loaded.Load(); loaded != nil {
		return loaded
	}
	d.loaded.CompareAndSwap(nil, load(func() *T { return new(T) }))
	return d.loaded.Load()
}

func load[T any](newTable func() *T) *declaration {
	d := declare(func() generatedTable { return any(newTable()).(generatedTable) })
	d.copyTable = func(to, from any) { *to.(*T) = *from.(*T) }
	return d
}

func declare(newTable func() generatedTable) *declaration {
	spec := newTable().Declaration()
	d := &declaration{
		name: spec.Name, params: spec.Params, layout: spec.Layout, represented: spec.Layout.alloc != nil,
		newTable: newTable, conditional: spec.Conditional, gainedBy: spec.GainedBy,
		parents: declarations(spec.Parents), extends: declarations(spec.Extends),
	}
	for _, word := range strings.Fields(spec.Fields) {
		if name, mutable := strings.CutSuffix(word, ":mutable"); !strings.HasSuffix(word, ":") {
			d.fields = append(d.fields, fieldInfo{name, mutable, Tag(len(d.tags))})
			continue
		}
		if d.tags == nil {
			d.fields = append(d.fields, fieldInfo{name: "tag"})
		}
		d.tags = append(d.tags, strings.TrimSuffix(word, ":"))
	}
	d.named = newType(d, nil)
	return d
}

func declarations(list []Declared) []*declaration {
	var out []*declaration
	for _, d := range list {
		out = append(out, d.declaration())
	}
	return out
}

// ancestors returns d and all that it restricts without an extension, depth first.
func (d *declaration) ancestors() []*declaration {
	d.ancestorOnce.Do(func() {
		seen := map[*declaration]bool{}
		var visit func(*declaration)
		visit = func(a *declaration) {
			if seen[a] {
				return
			}
			seen[a] = true
			d.ancestorList = append(d.ancestorList, a)
			for _, p := range a.parents {
				visit(p)
			}
		}
		visit(d)
	})
	return d.ancestorList
}

// Get returns the type-object.
func (d *Decl[T]) Get() *Type { return d.declaration().named }

// Of returns the table of t, viewed as this type. It is for generated code.
func (d *Decl[T]) Of(t *Type) *T { return d.declaration().of(t).(*T) }

func (d *declaration) of(t *Type) any {
	if v := t.tables.Load().find(d); v != nil && v.table != nil {
		return v.table
	}
	return d.in(&View{builder: new(builder)}, t)
}

// Table returns the table of the type itself, which has no parameters. It is for generated code.
func (d *Decl[T]) Table() *T { return d.Of(d.Get()) }

// Art returns the table of the art with the given values. It is for generated code.
func (d *Decl[T]) Art(values ...Value) *T { return d.Of(d.declaration().art(values)) }

// FreshArt is like [Decl.Art], but makes a type that is equal to no other. It is for generated code.
func (d *Decl[T]) FreshArt(values ...Value) *T { return d.Of(d.declaration().freshArt(values)) }

func (d *declaration) freshArt(values []Value) *Type {
	t := newType(d, readOnlyCopies(values))
	t.fresh = true
	return t
}

// A Table is the start of every generated table. It is for generated code.
type Table struct {
	Type  *Type
	set   *typeState
	shape *shape // for new objects; nil if each needs its own
}

// A typeState is what all the tables of a type share.
type typeState struct {
	null    *Dist
	own     any // the table of the type as itself
	modulus atomic.Pointer[Modulus]
}

var _ interface{ base() *Table } = (*Table)(nil) // so every generated table has it

func (t *Table) base() *Table { return t }

// Bind does nothing. A table that has anything to bind has its own.
func (*Table) Bind(*View) {}

// Fill does nothing. A table that has anything to fill has its own.
func (*Table) Fill(*View) {}

// Null returns the null of the type.
func (t *Table) Null() Value { return t.set.null.Get() }

// Header returns the header for a new object of the type.
func (t *Table) Header() Object { return headerOr(t, (*Type).wideHeader) }

// headerOr takes the slow way as a parameter, so that Go inlines it.
func headerOr(t *Table, wide func(*Type) Object) Object {
	if t.shape != nil {
		return Object{t.shape}
	}
	return wide(t.Type)
}
