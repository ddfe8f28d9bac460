package rt

import (
	"slices"
	"sync"
	"sync/atomic"
)

// A Dist is a distinguished object of one type. It is for generated code.
//
// Its value is computed on first use, because that code may use the type. No lock is held
// meanwhile: goroutines that race each compute one, and all keep the first.
type Dist struct {
	value   atomic.Pointer[Value]
	typ     *Type
	name    string
	compute func() Value
	nesting atomic.Int32
}

// maxNesting is how many unfinished computations of one value show that it needs itself. It is
// far above the number of goroutines that can be inside one at a time by racing.
const maxNesting = 20000

// Get returns the object.
func (d *Dist) Get() Value {
	if v := d.value.Load(); v != nil {
		return *v
	}
	return d.first()
}

func (d *Dist) first() Value {
	defer d.nesting.Add(-1)
	if d.nesting.Add(1) > maxNesting {
		panic(errorf("the distinguished object %s of %v is defined in terms of itself", d.name, d.typ))
	}
	v := d.compute()
	d.value.CompareAndSwap(nil, &v)
	return *d.value.Load()
}

// Null returns the null of a domain type.
func (t *Type) Null() Value {
	switch t {
	case IntegerType:
		return NullInt().Value()
	case BooleanType:
		return BoolValue(false)
	case WordType:
		return WordValue(0)
	case RealType:
		return RealValue(0)
	case StringType:
		return StringValue("")
	case SymbolType:
		return Symbol("").Value()
	case BytesType:
		return Bytes("").Value()
	case TypeType:
		return ObjectType.Value()
	}
	if t.decl == VectorType.decl && t.complete() {
		// Each is a vector of its own, so that a field left out of new can be pushed to.
		v := newVector(t, 0)
		v.null = true
		return v.Value()
	}
	return tablesOf(Bounded(t, ObjectType)).null.Get()
}

type nullField struct {
	index int
	value func() Value
}

// A nullDraft is a type's null from the time that another null first points to it.
type nullDraft struct {
	once   sync.Once
	draft  draft
	filled bool // guarded by fillingNulls
}

var fillingNulls sync.Mutex

func (t *Type) makeNull() Value {
	switch t.decl {
	case funcTemplate.decl:
		return Value{ref: &Func{typ: t}}
	case LazyType.decl:
		return Value{ref: &Lazy{typ: t, compute: func() Value { panic(errorf("cannot force the null of %v", t)) }}}
	case VectorType.decl:
		v := t.Null().Vector()
		v.readOnly = true
		return v.Value()
	}
	set := tablesOf(t)
	if set.wholeNull != nil {
		return set.wholeNull()
	}
	if t.decl.newTable == nil {
		return t.Null()
	}
	// Nulls may point to each other in a cycle, so all that this one reaches are made together.
	group := nullGroup{}
	null := group.add(set)
	fillingNulls.Lock()
	defer fillingNulls.Unlock()
	for member, fields := range group {
		if !member.filled {
			member.draft.setFields(fields)
			member.filled = true
		}
	}
	return null
}

// A nullGroup maps nulls to the fields that they are about to get.
type nullGroup map[*nullDraft][]Value

func (g nullGroup) add(set *tableSet) Value {
	n := set.nullDraft
	n.once.Do(func() { n.draft = newDraft(&shape{typ: set.typ, null: true}) })
	if _, begun := g[n]; !begun {
		fields := slices.Repeat([]Value{unset}, len(set.typ.decl.fields))
		g[n] = fields
		for _, f := range set.nullFields {
			fields[f.index] = f.value()
		}
		if set.fieldTypes != nil {
			for i, t := range set.fieldTypes() {
				if t != nil && fields[i].IsUnset() {
					fields[i] = g.nullOf(t)
				}
			}
		}
	}
	if !set.typ.decl.layout.inline {
		return n.draft.value()
	}
	// The number travels in the Value, so it is needed now. The draft holds only the added fields.
	number := newDraft(n.draft.shape)
	number.body.Fields()[0].set(g[n][0])
	return number.value()
}

func (g nullGroup) nullOf(t *Type) Value {
	if t.decl.newTable != nil {
		if set := tablesOf(t); set.wholeNull == nil && set.null.value.Load() == nil {
			return g.add(set)
		}
	}
	if t.decl == VectorType.decl {
		return t.makeNull()
	}
	return t.Null()
}

// wideHeader returns a header that holds the fields which t adds to its Go struct, each at its null.
func (t *Type) wideHeader() Object {
	added := slices.Repeat([]Value{unset}, len(t.decl.fields)-t.decl.layout.size)
	for i, fieldType := range tablesOf(t).fieldTypes()[t.decl.layout.size:] {
		if fieldType != nil {
			added[i] = fieldType.Null()
		}
	}
	return Object{&shape{typ: t, added: added}}
}

// Dist returns the distinguished object that has the given name in t's own declaration, or for
// a built-in type in the prelude.
func (t *Type) Dist(name string) Value {
	if name == "null" {
		return t.Null()
	}
	if v, ok := builtinDist(t, name); ok {
		return v
	}
	for _, v := range tablesOf(Bounded(t, ObjectType)).views {
		if v.unit == nil {
			continue
		}
		for key, e := range v.unit.entries {
			if dist, ok := e.(entryAt[*Dist]); ok && keyName(key) == name {
				return (*dist.p).Get()
			}
		}
	}
	panic(errorf("%v has no distinguished object %s", t, name))
}

func builtinDist(t *Type, name string) (Value, bool) {
	if t == BooleanType {
		return BoolValue(name == "true"), name == "true" || name == "false"
	}
	n := slices.Index([]string{"zero", "one"}, name)
	switch t {
	case IntegerType:
		return Value{word: int64(n)}, n >= 0
	case WordType:
		return WordValue(uint64(n)), n >= 0
	case RealType:
		return RealValue(float64(n)), n >= 0
	}
	return Value{}, false
}

// A Global is a constant or variable that the code of a table uses. Go cannot see that use when it
// orders initialisers, so the Global initialises itself on first use. It is for generated code.
type Global[T any] struct {
	value   T
	ready   atomic.Bool
	started bool
}

// Ptr returns the address of the value. All first uses happen during package initialisation.
func (g *Global[T]) Ptr(name string, initial func() T) *T {
	if !g.ready.Load() {
		if g.started {
			panic(errorf("%s is used by its own initial value", name))
		}
		g.started = true
		g.value = initial()
		g.ready.Store(true)
	}
	return &g.value
}

// A Once remembers a type that is written with constants alone. It is for generated code.
type Once[T any] struct{ value atomic.Pointer[T] }

// Get returns what find gave. Goroutines that race may each call it, and all get the same type.
func (o *Once[T]) Get(find func() *T) *T {
	found := o.value.Load()
	if found == nil {
		found = find()
		o.value.Store(found)
	}
	return found
}
