package eval

import (
	"cmp"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file lets the generator look inside the types, tables and objects that a Static has computed.

// A Filler is the code in a slot.
type Filler struct {
	Function *sema.Function
	// Self is the variable for the table of the type that fills the slot, and Table is its value.
	Self  *sema.Var
	Table rt.Value
	// Name is what that type calls the slot.
	Name string
}

// A Closure is a function value.
type Closure struct {
	Function *sema.Function
	Captures map[*sema.Var]rt.Value
}

func (t *table) filler(m *sema.Member, source *sema.Function) Filler {
	return Filler{source, t.builder.source.Self, rt.Box(t), m.Name}
}

// A namedFunc identifies a procedure that is used as a value, which is one object however often that is written.
type namedFunc struct {
	typ  *rt.Type
	name string
}

// closure records what a new function value is made of, unless it shares a variable that is assigned.
// It returns the value to use.
func (s *Static) closure(value *rt.Func, name string, fn *function, outer *frame) *rt.Func {
	if key := (namedFunc{value.Type(), name}); s.named[key] != nil {
		return s.named[key]
	} else if name != "" {
		s.named[key] = value
	}
	closure := Closure{fn.source, map[*sema.Var]rt.Value{}}
	for _, each := range fn.captures {
		if inCell(each.variable) {
			return value
		}
		closure.Captures[each.variable] = outer.slots[each.from]
	}
	s.closures[value] = closure
	return value
}

// ClosureOf returns the parts of a function value. ok is false for a null, and for one with state.
func (s *Static) ClosureOf(f *rt.Func) (closure Closure, ok bool) {
	closure, ok = s.closures[f]
	return closure, ok
}

// DeclOf returns the declaration that a type is, or is an art of. It is nil for the type of a function.
func (s *Static) DeclOf(t *rt.Type) *sema.Decl { return s.decls[rt.Dynamic{Declared: t}.Get()] }

// Named returns the type-object of a declaration.
func (s *Static) Named(d *sema.Decl) *rt.Type { return s.world.decl(d).Get() }

// Table returns the table of t in its default view as d.
func (s *Static) Table(d *sema.Decl, t *rt.Type) (table rt.Value, err error) {
	err = s.attempt(Ample, func() { table = rt.Wrap(s.world.decl(d).In(nil, t)) })
	return table, err
}

// Restricts reports whether t is sure to restrict d.
func (s *Static) Restricts(t *rt.Type, d *sema.Decl) (restricts bool) {
	return s.attempt(Ample, func() { restricts = t.Restricts(s.Named(d)) }) == nil && restricts
}

// Param returns a parameter that t has as a restriction of its owner. A type comes as a type-object.
func (s *Static) Param(t *rt.Type, p *sema.Param) rt.Value {
	owner, _ := s.Table(p.Owner, t) // the caller has an object of t, so its tables exist
	value := rt.Unbox[table](owner).params[p.Index]
	if p.Type.Table() != nil {
		return TypeOfTable(value).Value()
	}
	return value
}

// TypeOfTable returns the type that a table belongs to.
func TypeOfTable(table rt.Value) *rt.Type { return tableOf(table).Type }

// Slot returns what fills a slot of a table. ok is false if nothing does.
func (s *Static) Slot(table rt.Value, m *sema.Member) (filler Filler, ok bool) {
	filler = s.world.member(m)(rt.Unwrap(table)).(*slot).filler
	return filler, filler.Function != nil
}

// Show returns what prints the objects of t. ok is false if the default does.
func (s *Static) Show(t *rt.Type) (filler Filler, ok bool) {
	if d := s.DeclOf(t); d != nil && d.HasTable() {
		if _, err := s.Table(d, t); err != nil {
			return filler, false
		}
	}
	filler, ok = s.shows[t]
	return filler, ok
}

// Dist returns a distinguished object from a table.
func (s *Static) Dist(table rt.Value, m *sema.Member) (value rt.Value, err error) {
	dist := *s.world.member(m)(rt.Unwrap(table)).(**rt.Dist)
	if dist == nil {
		return value, NeedsRunTime{"has no " + m.Name}
	}
	err = s.attempt(Ample, func() { value = dist.Get() })
	return value, err
}

// Null returns the null of t.
func (s *Static) Null(t *rt.Type) (value rt.Value, err error) {
	err = s.attempt(Ample, func() { value = t.Null() })
	return value, err
}

// Text returns a value as show gives it.
func (s *Static) Text(v rt.Value) (text string, err error) {
	err = s.attempt(Ample, func() { text = v.String() })
	return text, err
}

// A Renaming says that a view of a type calls one of its slots by another name.
type Renaming struct{ Inherited, Own string }

// Renamings returns how a table's slots are named in the type that it belongs to, where that differs.
func (s *Static) Renamings(of rt.Value) (renamings []Renaming) {
	for _, m := range rt.Unbox[table](of).builder.source.Members {
		if m.Shape == nil || m.Show {
			continue
		}
		if filler, ok := s.Slot(of, m); ok && filler.Name != m.Name {
			renamings = append(renamings, Renaming{m.Name, filler.Name})
		}
	}
	return renamings
}

// AllRenamings is Renamings with the distinguished objects too, in the order of their inherited names.
func (s *Static) AllRenamings(of rt.Value) []Renaming {
	renamings := s.Renamings(of)
	for _, m := range rt.Unbox[table](of).builder.source.Members {
		if m.Shape != nil || m.Show {
			continue
		}
		if own := s.distNames[*s.world.member(m)(rt.Unwrap(of)).(**rt.Dist)]; own != "" && own != m.Name {
			renamings = append(renamings, Renaming{m.Name, own})
		}
	}
	slices.SortFunc(renamings, func(a, b Renaming) int { return cmp.Compare(a.Inherited, b.Inherited) })
	return renamings
}

// Views returns a table for each way in which t restricts d.
func (s *Static) Views(t *rt.Type, d *sema.Decl) (views []rt.Value) {
	standard, err := s.Table(d, t)
	if err != nil {
		return nil
	}
	views = []rt.Value{standard}
	for _, other := range s.tables[t] {
		isAlike := func(view rt.Value) bool { return slices.Equal(s.Renamings(view), s.Renamings(rt.Box(other))) }
		if other.builder.source == d && s.isFilled(other) && !slices.ContainsFunc(views, isAlike) {
			views = append(views, rt.Box(other))
		}
	}
	return views
}

// isFilled is false for a table whose building ran out of fuel, and was begun again.
func (s *Static) isFilled(t *table) bool {
	return !slices.ContainsFunc(t.builder.source.Members, func(m *sema.Member) bool {
		if m.Shape == nil || m.Show {
			return false
		}
		_, ok := s.Slot(rt.Box(t), m)
		return !ok
	})
}

// FieldTypes returns the exact type of each field of t's objects, or nil for a field whose values may be of several.
func (s *Static) FieldTypes(t *rt.Type) (types []*rt.Type, err error) {
	d := s.DeclOf(t)
	own, err := s.Table(d, t)
	if err != nil {
		return nil, err
	}
	if s.fieldTypes[d] == nil {
		s.fieldTypes[d] = d.FieldTypeObjects()
	}
	err = s.attempt(Ample, func() { types = rt.Unbox[table](own).types(s.fieldTypes[d]) })
	return types, err
}

// Field returns a field of an object, which may be unset.
func Field(object rt.Value, f *sema.Field) rt.Value {
	if added := addedIndex(f.Stored); added >= 0 {
		return rt.HeaderOf(object).Added(added)
	}
	return rt.FieldOf(object, f.Stored.Index)
}

// FieldsOf returns the fields that an object of d has: all of them, or those of its variant.
func FieldsOf(object rt.Value, d *sema.Decl) []*sema.Field {
	if d.Tags == nil {
		return d.Fields
	}
	if tag := rt.HeaderOf(object).Tag(); tag != rt.NoTag {
		return d.Tags[tag-1].Fields
	}
	return nil
}

// Immutable reports whether nothing that v leads to can change.
func (s *Static) Immutable(v rt.Value) bool { return s.immutable(v, false, map[any]bool{}) }

// KeepsVectorsUnchanged reports whether the objects of d never change the vectors in their fields.
func (s *Static) KeepsVectorsUnchanged(d *sema.Decl) bool {
	return d.Module == s.library && !d.Internal
}

func (s *Static) immutable(v rt.Value, vectorsAreFixed bool, seen map[any]bool) bool {
	if v.IsUnset() || IsTable(v) {
		return true
	}
	d := s.DeclOf(v.Type())
	if d != nil && (d.IsNumber() || !d.HasTable() && len(d.Params) == 0) || seen[rt.Unwrap(v)] {
		return true
	}
	seen[rt.Unwrap(v)] = true
	var parts []rt.Value
	switch {
	case d == nil:
		closure, ok := s.closures[v.Func()]
		if !ok {
			return false
		}
		for _, captured := range closure.Captures {
			parts = append(parts, captured)
		}
		vectorsAreFixed = false
	case d.Builtin == sema.VectorType && vectorsAreFixed:
		for i := range v.Vector().Len() {
			parts = append(parts, v.Vector().At(i))
		}
	case !d.HasTable():
		return false
	default:
		isNull := rt.HeaderOf(v).IsNull()
		vectorsAreFixed = isNull || s.KeepsVectorsUnchanged(d)
		for _, f := range FieldsOf(v, d) {
			if f.Mutable && !isNull {
				return false
			}
			parts = append(parts, Field(v, f))
		}
	}
	return !slices.ContainsFunc(parts, func(part rt.Value) bool { return !s.immutable(part, vectorsAreFixed, seen) })
}

// IsTable reports whether v is a table, and so no object.
func IsTable(v rt.Value) bool {
	_, ok := rt.Unwrap(v).(*table)
	return ok
}

// RefusalOfStores returns the message with which a read-only vector refuses a store, and "" for any other.
func RefusalOfStores(v *rt.Vector) string {
	// No vector has this index, so nothing is stored. Being read-only is the first thing that is checked.
	refusal, _ := rt.Try(func() { v.Set(rt.NewInt(-1), rt.BoolValue(false)) }).(*rt.Error)
	if !strings.HasSuffix(refusal.Message, "cannot be changed") {
		return ""
	}
	return refusal.Message
}
