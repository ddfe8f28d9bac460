package rt

import "strings"

// A View is one table of a type while it is being built: the type seen as one of its ancestors,
// along one path. It is for generated code.
//
// Every slot and distinguished object has a key, which is its NEWSPEAK name, followed by a space
// and more if the name is not enough. A type fills only its own table. The others get their
// entries from it, each under the key that the renamings along the path lead to.
type View struct {
	builder *builder
	unit    *unit
	child   *View             // the view whose parent this is; nil for the unit's own
	renames map[string]string // from this view's keys to the child's
	params  []Value
	own     bool      // the unit's own table, or embedded in it
	keys    *[]string // those met so far in this table and the ones it embeds
	pending map[string]string
}

// Param returns the i'th parameter of the type that this is a view as.
func (v *View) Param(i int) Value { return v.params[i] }

// Renaming returns v, for binding one parent whose keys are given new ones: old, new, old, new...
func (v *View) Renaming(pairs ...string) *View {
	renamed := *v
	renamed.pending = map[string]string{}
	for i := 0; i < len(pairs); i += 2 {
		renamed.pending[pairs[i]] = pairs[i+1]
	}
	return &renamed
}

// unitKey returns the key in the unit's own table that key stands for.
func (v *View) unitKey(key string) string {
	for ; v != nil; v = v.child {
		if renamed, ok := v.renames[key]; ok {
			key = renamed
		}
	}
	return key
}

func (v *View) parent(d *declaration, params []Value) *View {
	// All paths to an ancestor agree on its parameters, and share its mutable ones.
	known := v.unit.set.params
	if _, ok := known[d]; !ok {
		known[d] = readOnlyCopies(params)
	}
	return &View{builder: v.builder, unit: v.unit, child: v, renames: v.pending, params: known[d]}
}

// Embed binds the table of a parent that is embedded in v's table. It is for generated code.
func (d *Decl[T]) Embed(v *View, table *T, params ...Value) {
	v.embed(d.declaration(), any(table).(generatedTable), params)
}

func (v *View) embed(d *declaration, table generatedTable, params []Value) {
	parent := v.parent(d, params)
	parent.own = v.own
	for _, key := range parent.bind(d, table) {
		if renamed, ok := v.pending[key]; ok {
			key = renamed
		}
		*v.keys = append(*v.keys, key)
	}
}

// Parent returns the table of any other parent. It is for generated code.
func (d *Decl[T]) Parent(v *View, params ...Value) *T {
	return any(v.parentTable(d.declaration(), params)).(*T)
}

func (v *View) parentTable(d *declaration, params []Value) generatedTable {
	parent := v.parent(d, params)
	// Paths that rename alike share a table, or a ladder of diamonds would need one for each path.
	if keys := d.keys.Load(); keys != nil {
		if table, ok := v.unit.shared[parent.id(d, *keys)]; ok {
			return table
		}
	}
	table := d.newTable()
	parent.bind(d, table)
	return table
}

type viewID struct {
	decl *declaration
	keys string
}

func (v *View) id(d *declaration, keys []string) viewID {
	var b strings.Builder
	for _, key := range keys {
		b.WriteString(v.unitKey(key) + "\n")
	}
	return viewID{d, b.String()}
}

// bind has the table bind itself, records it, and returns its keys.
func (v *View) bind(d *declaration, table generatedTable) []string {
	set := v.unit.set
	base := table.base()
	*base = (Table{Type: set.typ, set: set.typeState})
	if len(set.typ.decl.fields) <= set.typ.decl.layout.size {
		base.shape = &set.typ.shape
	}
	keys := new([]string)
	v.keys = keys
	table.Bind(v)
	if v.unit.declined {
		return nil
	}
	d.keys.CompareAndSwap(nil, keys)
	v.unit.shared[v.id(d, *keys)] = table
	bound := view{decl: d, table: table, unit: v.unit}
	for _, key := range *keys {
		if to := v.unitKey(key); to != key {
			if bound.renames == nil {
				bound.renames = map[string]string{}
			}
			bound.renames[key] = to
			bound.renamed = bound.renamed || keyName(to) != keyName(key)
		}
	}
	set.offer(bound)
	return *keys
}

func keyName(key string) string {
	name, _, _ := strings.Cut(key, " ")
	return name
}

// An entry is a table's field for a slot or a distinguished object.
type entry interface {
	copyFrom(entry)
	field() any
}

type entryAt[F any] struct{ p *F }

func (e entryAt[F]) field() any { return e.p }

func (e entryAt[F]) copyFrom(from entry) {
	if same, ok := from.(entryAt[F]); ok {
		*e.p = *same.p
	} else {
		from.field().(DynamicSlot).Store(e.p)
	}
}

// Slot names a field of the table that v is binding. It is for generated code.
func Slot[F any](v *View, key string, field *F) { v.add(key, entryAt[F]{field}) }

func (v *View) add(key string, e entry) {
	*v.keys = append(*v.keys, key)
	if v.own {
		v.unit.entries[v.unitKey(key)] = e
	} else {
		v.unit.copies = append(v.unit.copies, entryCopy{e, v.unit, v.unitKey(key)})
	}
}

// Base returns the table that the type already has for something that an extension extends, and has
// the extension's own table start out with its entries. It is for generated code.
func (d *Decl[T]) Base(v *View) *T {
	table, _ := v.baseTable(d.declaration()).(*T)
	return table
}

func (v *View) baseTable(d *declaration) any {
	base := v.builder.view(v.unit.set.typ, d)
	if base == nil {
		v.Decline()
		return nil
	}
	if v.own {
		v.unit.bases = append(v.unit.bases, baseView{*base, v})
	}
	return base.table
}

// Decline says that the type does not meet the condition of the extension that v is binding.
func (v *View) Decline() { v.unit.declined = true }

// In is [Decl.Of] while v is being built, when t may itself be unfinished. It is for generated code.
func (d *Decl[T]) In(v *View, t *Type) *T { return d.declaration().in(v, t).(*T) }

func (d *declaration) in(v *View, t *Type) any {
	b := v.builder
	if b.inProgress[t] && b.current(t).find(d) == nil {
		// A type can be its own parameter, as a ring is a module over itself.
		table := d.newTable()
		table.base().Type = t
		b.fixups = append(b.fixups, func() { d.copyTable(table, d.in(v, t)) })
		return table
	}
	if !t.complete() {
		panic(errorf("%v needs values for its parameters", t))
	}
	found := b.view(t, d)
	if found == nil {
		panic(notRestricting(t, d.named))
	}
	return found.table
}

// Art returns an art of d without building its tables, which may need the ones that v is building.
func (v *View) Art(d Declared, values ...Value) *Type { return d.declaration().art(values) }

// Restricts is [Type.Restricts] while v is being built.
func (v *View) Restricts(t, bound *Type) bool { return v.builder.restricts(t, bound) }

// Show stores the procedure that prints the type's objects.
func (v *View) Show(show func(Value) string) { v.unit.set.show = show }

// FieldTypes stores how to find the type of each field, which is nil for one that starts out unset.
func (v *View) FieldTypes(types func() []*Type) { v.unit.set.fieldTypes = types }

// NullField stores how to compute the i'th field of the type's null.
func (v *View) NullField(i int, value func() Value) {
	v.unit.set.nullFields = append(v.unit.set.nullFields, nullField{i, value})
}

// Null stores how to compute the whole of the type's null, or forgets what was stored if value is nil.
func (v *View) Null(value func() Value) {
	v.unit.set.wholeNull, v.unit.set.nullFields = value, nil
}

// Dist returns a distinguished object, which is computed when it is first used.
func (v *View) Dist(name string, value func() Value) *Dist {
	set := v.unit.set
	dist := &Dist{typ: set.typ, name: name, compute: value}
	if v.unit.conditional {
		// Two conditions may bring the same ancestor, whose objects must stay eq.
		if earlier, ok := set.conditionalDists[name]; ok {
			return earlier
		}
		set.conditionalDists[name] = dist
	}
	return dist
}
