package optimise

// This file finds the variables whose records need not be made. records.go splits them.
//
// One walk notes where each variable gets its values, and where it escapes: where it is used other
// than to read a field. Only an escape can show a record's identity, so in
//
//	(do ((z c (new <Complex> re z:im im z:re)) ...) (done? z))
//
// the one object that must exist is the last, and it is c itself if no iteration has run.

import (
	"cmp"
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

// maxRecordFields bounds the variables that one is split into, since each store copies them all.
const maxRecordFields = 8

// isRecord reports whether the objects of type k are on the heap, and are no more than their fields
// and their identity. Lists are left to ownership.
func (o *optimiser) isRecord(k *Known) bool {
	if k == nil || !o.isOpenType(k.Decl) || k.Decl.IsNumber() {
		return false
	}
	d := k.Decl
	// The header of an object with added fields is made by running the code for their nulls.
	if d.Layout.Tags != nil || len(d.Fields) != len(d.Layout.Fields) || len(d.Fields) == 0 || len(d.Fields) > maxRecordFields {
		return false
	}
	// One that only wraps vectors or the like costs little beside the work on those.
	isQuick := o.isLight(k, 0) || slices.ContainsFunc(d.Fields, func(f *sema.Field) bool {
		inner := o.fieldType(k, f)
		return o.isLight(inner, 0) && !inner.Decl.HasTable()
	})
	return isQuick && !slices.ContainsFunc(d.Fields, func(f *sema.Field) bool {
		held := f.Stored.Type.Decl()
		return f.Mutable || IsSelfField(f) || !o.canName(&cmp.Or(held.Layout, held).Header)
	})
}

// fieldIndex returns the position of f among the fields of k, or -1.
func fieldIndex(k *Known, f *sema.Field) int {
	return slices.IndexFunc(k.Decl.Fields, func(own *sema.Field) bool { return own.Stored == f.Stored })
}

// newOf returns x if it is a new that gives every field of a record of type k, or else nil.
func (o *optimiser) newOf(k *Known, x sema.Expr) *sema.New {
	if object, ok := x.(*sema.New); ok && o.kinds[x] == k && len(object.Fields) == len(k.Decl.Fields) {
		return object
	}
	return nil
}

// A holder is what is known of one variable that holds records.
type holder struct {
	v     *sema.Var
	kind  *Known
	depth int // of the loops around its binding

	made      []*sema.New // that are stored in it
	madeDepth int         // of the loops around the innermost of those
	copied    []*holder   // the variables whose values are stored in it
	// foreign is set if it is given an object that exists already, and foreignAtOnce if that is
	// during a store to it and other variables at once.
	foreign, foreignAtOnce bool
	startsWhole            bool // its first value cannot be had as fields: it is a formal, or one result of several
	keepsValue             bool // a store may give it the value that it has
	escapes                []escape
	pinned                 bool // it must stay as it is
}

// An escape is a use of a variable's record as a whole.
type escape struct {
	depth   int     // of the loops that may run it again
	into    *holder // the variable that it is stored in, if any
	returns bool
	atOnce  bool // it is evaluated for a store to several variables, of which its own is one
	steps   bool // and that store is the steps of the variable's own loop
}

// An escapeAnalysis is one walk over a function, to find its holders.
type escapeAnalysis struct {
	*optimiser
	holders map[*sema.Var]*holder
	order   []*holder
	born    map[*sema.Var]int // counts from 1, in the order in which bindings begin
	depth   int
	outside map[*sema.Loop]int
	storing []*sema.Var // by the stores to several variables that are under way
}

// A storeSite says how a value comes to be stored.
type storeSite struct {
	binds   bool
	stepped []*sema.Var // by the loop, if this is one of its steps
}

func (o *optimiser) analyseEscapes(f *sema.Function) *escapeAnalysis {
	s := &escapeAnalysis{optimiser: o, holders: map[*sema.Var]*holder{}, born: map[*sema.Var]int{}, outside: map[*sema.Loop]int{}}
	s.declare(slices.Concat(f.Tables, f.Formals))
	for _, r := range s.order {
		r.foreign, r.startsWhole = true, true
	}
	s.visit(f.Body)
	return s
}

func (s *escapeAnalysis) declare(vars []*sema.Var) {
	for _, v := range vars {
		s.born[v] = len(s.born) + 1
		if s.isRecord(s.kinds[v]) && v.Type.Table() == nil && !v.Captured && v.Companions == nil {
			s.holders[v] = &holder{v: v, kind: s.kinds[v], depth: s.depth}
			s.order = append(s.order, s.holders[v])
		}
	}
	inspectCompanions(vars, func(x sema.Expr) {
		for _, companion := range declaredBy(x) {
			s.born[companion] = len(s.born) + 1
		}
		s.pin(x)
	})
}

// holderOf returns the holder that x reads, or nil.
func (s *escapeAnalysis) holderOf(x sema.Expr) *holder {
	if read, ok := x.(*sema.VarRef); ok {
		return s.holders[read.Var]
	}
	return nil
}

func (s *escapeAnalysis) pin(x sema.Expr) {
	if r := s.holderOf(x); r != nil {
		r.pinned = true
	}
}

// use notes e if x is a holder, and otherwise looks inside x.
func (s *escapeAnalysis) use(x sema.Expr, e escape) {
	r := s.holderOf(x)
	if r == nil {
		s.visit(x)
		return
	}
	e.atOnce = slices.Contains(s.storing, r.v)
	r.escapes = append(r.escapes, e)
}

func (s *escapeAnalysis) visit(x sema.Expr) {
	switch x := x.(type) {
	case nil:
	case *sema.VarRef:
		if s.holders[x.Var] != nil {
			s.use(x, escape{depth: s.depth})
		}
	case *sema.FieldRef:
		if r := s.holderOf(x.X); r == nil {
			s.visit(x.X)
		} else if fieldIndex(r.kind, x.Field) < 0 {
			r.pinned = true
		}
	case *sema.Return:
		s.use(x.Value, escape{returns: true})
	case *sema.Break:
		s.use(x.Value, escape{depth: s.outside[x.Loop]})
	case *sema.Bind:
		s.declare(x.Vars)
		s.store(x.Vars, x.Value, storeSite{binds: true})
	case *sema.Assign:
		s.assign([]*sema.Assign{x}, false)
	case *sema.Loop:
		s.loop(x)
	case *sema.Lambda, *sema.Delay, *sema.Parallel:
		inspectAll(x, s.pin)
	default:
		for _, part := range sema.Parts(x) {
			s.visit(part)
		}
	}
}

func (s *escapeAnalysis) loop(x *sema.Loop) {
	s.outside[x] = s.depth
	for _, init := range x.Inits {
		s.visit(init)
	}
	s.visit(x.Over)
	s.depth++
	s.visit(x.Test)
	s.visit(x.Body)
	s.assign(x.Steps, true)
	s.depth--
	s.visit(x.Result)
}

// placedVars returns the variables that x stores into, or nil if any of its places is something else.
func placedVars(x *sema.Assign) (vars []*sema.Var) {
	for _, place := range x.Places {
		read, ok := place.(*sema.VarRef)
		if !ok {
			return nil
		}
		vars = append(vars, read.Var)
	}
	return vars
}

func (s *escapeAnalysis) assign(stores []*sema.Assign, areSteps bool) {
	var all []*sema.Var
	for _, x := range stores {
		all = append(all, placedVars(x)...)
	}
	site, outer := storeSite{}, s.storing
	if areSteps || len(all) > 1 {
		s.storing = slices.Concat(outer, all)
	}
	if areSteps {
		site.stepped = all
	}
	for _, x := range stores {
		if vars := placedVars(x); vars != nil {
			s.store(vars, x.Value, site)
			continue
		}
		for _, place := range x.Places {
			s.pin(place)
			s.visit(place)
		}
		s.visit(x.Value)
	}
	s.storing = outer
}

// store follows x to the expressions that give vars their values.
func (s *escapeAnalysis) store(vars []*sema.Var, x sema.Expr, site storeSite) {
	list, isList := x.(*sema.Values)
	switch outcomes := outcomesOf(x); {
	case x.Info().Never:
		s.visit(x)
	case len(outcomes) > 0:
		slots := slotsOf(x)
		for _, slot := range slots[:len(slots)-len(outcomes)] {
			s.visit(*slot)
		}
		for _, slot := range outcomes {
			s.store(vars, *slot, site)
		}
	case isList:
		for i, value := range list.Exprs {
			s.store(vars[i:i+1], value, site)
		}
	case len(vars) == 1 && s.holders[vars[0]] != nil:
		s.source(s.holders[vars[0]], x, site)
	default:
		s.visit(x)
		// The results of a call come whole, and then so do all that are stored with them.
		for _, v := range vars {
			if r := s.holders[v]; r != nil {
				r.foreign, r.startsWhole, r.pinned = true, true, r.pinned || !site.binds
			}
		}
	}
}

func (s *escapeAnalysis) source(r *holder, x sema.Expr, site storeSite) {
	from := s.holderOf(x)
	if from == r {
		r.keepsValue = true
		return
	}
	s.use(x, escape{depth: s.depth, into: r, steps: from != nil && slices.Contains(site.stepped, from.v)})
	if object := s.newOf(r.kind, x); object != nil {
		r.made, r.madeDepth = append(r.made, object), max(r.madeDepth, s.depth)
		return
	}
	r.foreign, r.foreignAtOnce = true, r.foreignAtOnce || slices.Contains(s.storing, r.v)
	if from != nil {
		r.copied = append(r.copied, from)
	}
}

// canSplit reports whether every value of r can be had as fields. Those of an object that exists
// already are read early, so they must be ones that even a null has.
func (r *holder) canSplit() bool { return !r.pinned && (!r.foreign || r.hasAllFields()) }

func (r *holder) hasAllFields() bool {
	return !slices.ContainsFunc(r.kind.Decl.Fields, func(f *sema.Field) bool { return f.Stored.Missing != nil })
}

// holdsNew reports whether a record that the function makes can reach r.
func (r *holder) holdsNew(seen map[*holder]bool) bool {
	if seen[r] {
		return false
	}
	seen[r] = true
	return r.made != nil || slices.ContainsFunc(r.copied, func(from *holder) bool { return from.holdsNew(seen) })
}

// escapesOnce reports whether r holds only new records, none of which can escape twice.
func (r *holder) escapesOnce() bool {
	if r.foreign || r.escapes == nil {
		return false
	}
	if !slices.ContainsFunc(r.escapes, func(e escape) bool { return !e.returns }) {
		return true
	}
	e := r.escapes[0]
	return len(r.escapes) == 1 && (e.depth == r.depth || e.steps && !r.keepsValue)
}

// escapesSeldom reports whether r escapes only outside a loop that makes its records.
func (r *holder) escapesSeldom() bool {
	return r.madeDepth > r.depth && !slices.ContainsFunc(r.escapes, func(e escape) bool { return e.depth >= r.madeDepth })
}

// hasOneTable reports whether all the records that r is given are made from one table, which can be
// had wherever r is in scope.
func (s *escapeAnalysis) hasOneTable(r *holder) bool {
	if r.made == nil || len(r.kind.Params) == 0 {
		return r.made != nil
	}
	root, key := chain(r.made[0].Table)
	return root != nil && s.born[root] > 0 && s.born[root] < s.born[r.v] && !slices.ContainsFunc(r.made, func(x *sema.New) bool {
		_, other := chain(x.Table)
		return other != key
	})
}

// splittable returns holders that can all be split at once. Those that leave others with fewer
// escapes, or with more new records, come in an earlier call.
func (s *escapeAnalysis) splittable() []*holder {
	for _, wanted := range []func(*holder) bool{
		func(r *holder) bool { return r.escapes == nil && r.holdsNew(map[*holder]bool{}) },
		func(r *holder) bool {
			return r.escapesOnce() && r.escapes[0].into != nil && r.escapes[0].into.canSplit() && s.hasOneTable(r)
		},
		func(r *holder) bool {
			// The object that is kept beside the fields changes at once, so no other store may be under way.
			canKeep := r.hasAllFields() && !r.foreignAtOnce && !slices.ContainsFunc(r.escapes, func(e escape) bool { return e.atOnce })
			return r.escapesSeldom() && (r.escapesOnce() || canKeep) && s.hasOneTable(r)
		},
	} {
		if found := slices.DeleteFunc(slices.Clone(s.order), func(r *holder) bool { return !r.canSplit() || !wanted(r) }); len(found) > 0 {
			return found
		}
	}
	return nil
}
