package rt

import (
	"maps"
	"slices"
	"sync"
)

// A tableSet is all the tables of one type. Once published it never changes: a type that gains an
// extension later gets a new set.
type tableSet struct {
	typ   *Type
	views []view
	// everyView also holds the views that are not the default, for the laws to be tried in.
	everyView []view
	params    map[*declaration][]Value

	show func(Value) string
	*typeState
	nullDraft        *nullDraft
	wholeNull        func() Value
	nullFields       []nullField
	fieldTypes       func() []*Type
	conditionalDists map[string]*Dist

	replaces *tableSet // what was published when work on this set began
}

// A view is the table through which a type is seen afresh as one ancestor. One without a table
// records that the type does not restrict the declaration.
type view struct {
	decl    *declaration
	table   any
	unit    *unit
	renames map[string]string // from the ancestor's keys to the unit's
	renamed bool
}

// A unit is a type's own declaration, or one extension of it, with the tables that it brings.
type unit struct {
	set     *tableSet
	root    *View
	table   generatedTable
	entries map[string]entry // the fields of the unit's own table
	copies  []entryCopy
	bases   []baseView
	shared  map[viewID]generatedTable

	conditional, declined bool
}

type entryCopy struct {
	to   entry
	from *unit
	key  string
}

type baseView struct {
	view
	extension *View
}

func (s *tableSet) find(d *declaration) *view {
	if s == nil {
		return nil
	}
	for i := range s.views {
		if s.views[i].decl == d {
			return &s.views[i]
		}
	}
	return nil
}

// offer keeps the leftmost view that renames nothing, or else the leftmost.
func (s *tableSet) offer(v view) {
	if v.table != nil && !slices.ContainsFunc(s.everyView, func(old view) bool { return old.decl == v.decl && maps.Equal(old.renames, v.renames) }) {
		s.everyView = append(s.everyView, v)
	}
	switch old := s.find(v.decl); {
	case old == nil:
		s.views = append(s.views, v)
	case old.table == nil || (old.unit == v.unit || v.unit != nil && v.unit.conditional) && old.renamed && !v.renamed:
		*old = v
	}
}

// A builder makes tables. Doing so runs user code, which may make more types, so it holds no lock:
// it works in private, and publishes unless another goroutine has got there first.
type builder struct {
	unpublished map[*Type]*tableSet
	inProgress  map[*Type]bool
	fixups      []func() // complete the tables that were asked of a type in progress
}

// maxTypeDepth bounds how many types may be waiting for each other's tables.
const maxTypeDepth = 10000

var publishing sync.Mutex

func (b *builder) current(t *Type) *tableSet {
	if set, ok := b.unpublished[t]; ok {
		return set
	}
	return t.tables.Load()
}

func (b *builder) restricts(t, bound *Type) bool {
	if answer, ok := t.knownToRestrict(bound); ok {
		return answer
	}
	if slices.Contains(t.decl.ancestors(), bound.decl) {
		return true
	}
	if t.complete() {
		return b.view(t, bound.decl) != nil
	}
	return slices.ContainsFunc(extensionsTo(bound.decl), func(x *declaration) bool {
		return b.restricts(t, x.extends[0].named)
	})
}

// view returns t's view as d, or nil if t does not restrict d.
func (b *builder) view(t *Type, d *declaration) *view {
	for {
		if v := b.current(t).find(d); v != nil && v.table != nil {
			return v
		} else if v != nil {
			return nil
		}
		if b.inProgress[t] {
			b.extend(b.current(t), d)
			if v := b.current(t).find(d); v != nil && v.table != nil {
				return v
			}
			return nil
		}
		b.update(t, func(set *tableSet) {
			b.extend(set, d)
			if set.find(d) == nil {
				set.offer(view{decl: d})
			}
		})
	}
}

// tablesOf returns the tables of t, which it builds if need be.
func tablesOf(t *Type) *tableSet {
	for t.tables.Load() == nil {
		new(builder).update(t, func(*tableSet) {})
	}
	return t.tables.Load()
}

// update applies change to a private copy of t's tables, and publishes what it can.
func (b *builder) update(t *Type, change func(*tableSet)) {
	if b.unpublished == nil {
		b.unpublished, b.inProgress = map[*Type]*tableSet{}, map[*Type]bool{}
	}
	if len(b.inProgress) > maxTypeDepth {
		panic(errorf("making an art of <%s> needs ever more types", t.decl.name))
	}
	b.inProgress[t] = true
	set, ok := b.unpublished[t]
	if !ok {
		set = b.open(t)
	}
	change(set)
	delete(b.inProgress, t)
	if len(b.inProgress) == 0 {
		b.runFixups()
	}
	if len(b.fixups) == 0 {
		b.publish()
	}
}

func (b *builder) runFixups() {
	// The list stays non-empty meanwhile, so that nothing is published half done.
	b.inProgress[nil] = true
	for i := 0; i < len(b.fixups); i++ {
		b.fixups[i]()
	}
	delete(b.inProgress, nil)
	b.fixups = nil
}

func (b *builder) open(t *Type) *tableSet {
	if published := t.tables.Load(); published != nil {
		set := *published
		set.views, set.params, set.replaces = slices.Clone(set.views), maps.Clone(set.params), published
		set.everyView = slices.Clip(set.everyView)
		b.unpublished[t] = &set
		return &set
	}
	set := &tableSet{typ: t, params: map[*declaration][]Value{t.decl: t.params}}
	set.typeState = &typeState{null: &Dist{typ: t, name: "null", compute: t.makeNull}}
	set.nullDraft = new(nullDraft)
	b.unpublished[t] = set
	if t.decl.newTable == nil {
		return set
	}
	units := []*unit{b.bind(set, t.decl, false)}
	set.own = units[0].table
	for _, ancestor := range t.decl.ancestors() {
		for _, x := range declarations(ancestor.conditional) {
			if set.find(x) != nil {
				continue
			}
			if u := b.bind(set, x, true); u != nil {
				set.conditionalDists = map[string]*Dist{}
				units = append(units, u)
			}
		}
	}
	for _, u := range units {
		u.fill()
	}
	return set
}

// publish makes the finished sets visible, all or none, since they may point to each other.
func (b *builder) publish() {
	publishing.Lock()
	defer publishing.Unlock()
	lost := false
	for t, set := range b.unpublished {
		lost = lost || !b.inProgress[t] && t.tables.Load() != set.replaces
	}
	for t, set := range b.unpublished {
		if b.inProgress[t] {
			continue
		}
		if !lost {
			set.replaces = nil
			t.tables.Store(set)
		}
		delete(b.unpublished, t)
	}
}

// extend gives the type an extension from another package that makes it restrict d, if there is one.
func (b *builder) extend(set *tableSet, d *declaration) {
	candidates := []*declaration{d}
	if d.extends == nil {
		candidates = extensionsTo(d)
	}
	for _, x := range candidates {
		if set.find(d) == nil && set.find(x) == nil && b.restricts(set.typ, x.extends[0].named) {
			if u := b.bind(set, x, false); u != nil {
				u.fill()
			}
		}
	}
}

func extensionsTo(d *declaration) []*declaration {
	var found []*declaration
	for _, ancestor := range d.ancestors() {
		for _, x := range declarations(ancestor.gainedBy) {
			if slices.Contains(x.ancestors(), d) && !slices.Contains(found, x) {
				found = append(found, x)
			}
		}
	}
	return found
}

// bind makes the tables that d brings, with their slots empty. It returns nil if d declines.
func (b *builder) bind(set *tableSet, d *declaration, conditional bool) *unit {
	u := &unit{set: set, conditional: conditional, table: d.newTable(), entries: map[string]entry{}, shared: map[viewID]generatedTable{}}
	u.root = &View{builder: b, unit: u, params: set.params[d], own: true}
	u.root.bind(d, u.table)
	if u.declined {
		set.offer(view{decl: d})
		return nil
	}
	return u
}

// fill fills the unit's own table, and from it the others.
func (u *unit) fill() {
	for _, base := range u.bases {
		for _, key := range *base.decl.keys.Load() {
			if to, ok := u.entries[base.extension.unitKey(rename(base.extension.pending, key))]; ok {
				to.copyFrom(base.unit.entries[rename(base.renames, key)])
			}
		}
	}
	u.table.Fill(u.root)
	if table, ok := u.table.(interface{ Specialise() }); ok {
		table.Specialise()
	}
	for _, c := range u.copies {
		c.to.copyFrom(c.from.entries[c.key])
	}
	u.set, u.root, u.copies, u.bases, u.shared = nil, nil, nil, nil, nil
}

func rename(renames map[string]string, key string) string {
	if renamed, ok := renames[key]; ok {
		return renamed
	}
	return key
}
