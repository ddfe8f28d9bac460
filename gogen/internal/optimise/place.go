package optimise

import (
	"maps"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/sema"
)

// A level says how much of a linked object nothing else can reach. A null, or a variant without
// fields, is never overwritten, so it counts as wholly owned wherever it is.
type level uint8

const (
	borrowed level = iota
	spine          // the object, and those reached through its _self fields
	deep           // and the linked objects in the other fields of all those
)

// isList reports whether objects of type k can be owned: they are pointers to structs that this module may write,
// link to others of their type, and never change.
func (o *optimiser) isList(k *Known) bool {
	if k == nil || k.Decl.Layout == nil {
		return false
	}
	if answer, ok := o.lists[k]; ok {
		return answer
	}
	d, links := k.Decl, false
	ok := o.isOpenType(d) && len(d.Fields) == len(d.Layout.Fields) && !d.GivesNull(-1)
	for i, f := range d.Fields {
		isLink := IsSelfField(f)
		ok, links = ok && !f.Mutable && f.Stored.Missing == nil && !(isLink && d.GivesNull(i)), links || isLink
	}
	o.lists[k] = ok && links
	return ok && links
}

// IsSelfField reports whether f holds an object of the very type that has it.
func IsSelfField(f *sema.Field) bool {
	own, self := f.Stored.Type.Exact(), f.Stored.Owner.SelfExact()
	return own.Root != nil && own.Root == self.Root || own.Decl != nil && own.Decl == self.Decl
}

// holdsList reports whether the field f of k's objects holds a list that deep ownership covers.
func (o *optimiser) holdsList(k *Known, f *sema.Field) bool {
	return !IsSelfField(f) && !k.Decl.GivesNull(f.Index) && o.isList(o.fieldType(k, f))
}

// settle returns the level that l comes to for type k, where spine is all there is to own.
func (o *optimiser) settle(k *Known, l level) level {
	switch {
	case !o.isList(k):
		return borrowed
	case l == spine && !slices.ContainsFunc(k.Decl.Fields, func(f *sema.Field) bool { return o.holdsList(k, f) }):
		return deep
	}
	return l
}

// passed returns what is left of a level when code that knows the type as to gets the object from
// code that knows it as from. The two may differ on which fields hold lists.
func (o *optimiser) passed(l level, from, to *Known) level {
	if from != to {
		l = min(l, spine)
	}
	return o.settle(to, l)
}

// A place is a variable, or a field reached from one: one byte of path for each field.
type place struct {
	root *sema.Var
	path string
}

// useOf returns the use that x makes of a place, if x only reads variables and fields. Reading a
// field that holds no list is a look at the object that has it.
func (o *optimiser) useOf(x sema.Expr) (use, bool) {
	switch x := x.(type) {
	case *sema.VarRef:
		return use{place{root: x.Var}, true}, true
	case *sema.FieldRef:
		u, ok := o.useOf(x.X)
		if k := o.kinds[x.X]; u.whole && o.isList(k) && (IsSelfField(x.Field) || o.holdsList(k, x.Field)) {
			u.path += string(rune(x.Field.Index))
		} else {
			u.whole = false
		}
		return u, ok
	}
	return use{}, false
}

// handingOrder returns the indexes of the operands of a call or a new. Those that are places come
// last, because their objects are not handed over until all have been evaluated.
func (o *optimiser) handingOrder(operands []sema.Expr) (order []int) {
	var places []int
	for i, x := range operands {
		if u, ok := o.useOf(x); ok && u.whole && isPlace(x) {
			places = append(places, i)
		} else {
			order = append(order, i)
		}
	}
	return append(order, places...)
}

// covers reports whether q is p or is reached through it.
func (p place) covers(q place) bool { return p.root == q.root && strings.HasPrefix(q.path, p.path) }

// A use is a look at the object in a place, or else a use of it whole, which may keep or change it.
type use struct {
	place
	whole bool
}

// uses is a set that is never changed once it is shared.
type uses map[use]bool

func (u uses) with(added use) uses {
	if u[added] {
		return u
	}
	result := uses{added: true}
	maps.Copy(result, u)
	return result
}

func (u uses) union(other uses) uses {
	for added := range other {
		u = u.with(added)
	}
	return u
}

func (u uses) without(vars ...*sema.Var) uses {
	result := maps.Clone(u)
	maps.DeleteFunc(result, func(old use, _ bool) bool { return slices.Contains(vars, old.root) })
	return result
}

// needs reports whether any of the uses depends on the object in p.
func (u uses) needs(p place) bool {
	for other := range u {
		if p.covers(other.place) || other.whole && other.covers(p) {
			return true
		}
	}
	return false
}
