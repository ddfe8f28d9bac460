package optimise

import (
	"maps"
	"slices"

	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// Ownership is proved along each path through a specialisation. An object is owned if it was made here, or
// given up by the caller, and has been handed to nobody since. Handing over a place whole gives up
// its object only if nothing needs that again; otherwise the two share it, and neither owns it.

// A state is what is known at one point. A nil state is a point that control does not reach.
type state struct {
	levels map[*sema.Var]level
	given  uses // the places that may have been handed over
	// empty says of some places whether they surely hold a null or a variant without fields, or
	// surely an object that can be overwritten.
	empty map[place]bool
}

func (s *state) clone() *state {
	if s == nil {
		return nil
	}
	return &state{maps.Clone(s.levels), s.given, maps.Clone(s.empty)}
}

// join returns what holds whichever of two ways a point is reached.
func (s *state) join(other *state) *state {
	if s == nil {
		return other
	} else if other == nil {
		return s
	}
	joined := &state{map[*sema.Var]level{}, s.given.union(other.given), map[place]bool{}}
	for v, l := range s.levels {
		l = min(l, other.levels[v])
		if l > borrowed {
			joined.levels[v] = l
		}
	}
	for p, empty := range s.empty {
		if same, ok := other.empty[p]; ok && same == empty {
			joined.empty[p] = empty
		}
	}
	return joined
}

func (s *state) equal(other *state) bool {
	return s == other || s != nil && other != nil &&
		maps.Equal(s.levels, other.levels) && len(s.given) == len(other.given) && maps.Equal(s.empty, other.empty)
}

// An owner follows the objects of one variant.
type owner struct {
	*optimiser
	copy   *Specialisation
	vars   []*sema.Var // that are followed, in a fixed order
	born   []*sema.Var // those of them that have been bound, in the order met
	live   *liveness
	now    *state
	result level
	exits  map[*sema.Loop]*exit
}

// An exit gathers the ways out of a loop or a choice.
type exit struct {
	state *state
	level level
}

func (w *owner) leaveBy(e *exit, l level) {
	if w.now != nil {
		e.state, e.level, w.now = e.state.join(w.now), min(e.level, l), nil
	}
}

func (w *owner) resume(e *exit) level {
	w.now = e.state
	return e.level
}

// value follows x, and returns how far its value is owned.
func (w *owner) value(x sema.Expr) level {
	if x == nil || w.now == nil {
		return deep
	}
	outer := len(w.born)
	l := w.evaluate(x)
	if x.Info().Never {
		w.now = nil
	}
	if inner := w.born[outer:]; w.now != nil && len(inner) > 0 {
		// Code after x cannot name its variables, so their objects must not count as dead there.
		w.forget(inner)
	}
	return l
}

func (w *owner) forget(vars []*sema.Var) {
	maps.DeleteFunc(w.now.empty, func(p place, _ bool) bool { return slices.Contains(vars, p.root) })
}

// evaluate is value for a node that control reaches.
//
//newspeak:walker ownership
func (w *owner) evaluate(x sema.Expr) level {
	if u, ok := w.useOf(x); ok && u.whole {
		return w.take(x, u.place)
	} else if ok {
		return borrowed
	}
	switch x := x.(type) {
	case *IsNull:
		w.look(x.X)
	case *sema.TypeOf:
		w.look(x.X)
	case *sema.Dist:
		w.value(x.Table)
		if x.Member == nil {
			return w.settle(w.kinds[x], deep)
		}
	case *sema.New:
		return w.object(x)
	case *sema.Call:
		return w.call(x)
	case *sema.Block:
		for _, step := range x.Exprs[:len(x.Exprs)-1] {
			w.value(step)
		}
		return w.value(x.Exprs[len(x.Exprs)-1])
	case *sema.Bind:
		w.store(x.Vars, x.Value, w.value(x.Value))
		if w.live.tracked[x.Vars[0]] {
			w.born = append(w.born, x.Vars[0])
		}
	case *sema.Assign:
		w.assign([]*sema.Assign{x})
	case *sema.If:
		e := &exit{level: deep}
		yes, no := w.test(x.Cond)
		w.now = yes
		w.leaveBy(e, w.branch(x, x.Then))
		w.now = no
		w.leaveBy(e, w.branch(x, x.Else))
		return w.resume(e)
	case *sema.Logical:
		yes, no := w.test(x)
		w.now = yes.join(no)
	case *sema.Case:
		return w.choose(x)
	case *sema.Loop:
		return w.loop(x)
	case *sema.Break:
		w.leaveBy(w.exits[x.Loop], w.branch(x.Loop, x.Value))
	case *sema.Return:
		w.leave(x)
	default:
		for _, part := range straightLineParts(x) {
			w.value(part)
		}
	}
	return borrowed
}

// branch follows a part that gives the whole form its value.
func (w *owner) branch(whole, part sema.Expr) level {
	l := w.value(part)
	if part == nil || w.now == nil {
		return l
	}
	return w.passed(l, w.kinds[part], w.kinds[whole])
}

func (w *owner) look(x sema.Expr) {
	if _, ok := w.useOf(x); !ok {
		w.value(x)
	}
}

// followed returns the place that holds the value of x, if that is one whose objects are followed.
func (w *owner) followed(x sema.Expr) (place, bool) {
	u, ok := w.useOf(x)
	return u.place, ok && u.whole && w.live.tracked[u.root]
}

// take hands over the object in a place.
func (w *owner) take(x sema.Expr, p place) level {
	if w.now.empty[p] {
		return w.settle(w.kinds[x], deep)
	}
	if !w.live.tracked[p.root] {
		return borrowed
	}
	l := w.levelOf(x)
	if w.live.after[x].needs(p) || w.now.given.needs(p) {
		l = borrowed
	}
	w.now.given = w.now.given.with(use{p, true})
	return l
}

func (w *owner) levelOf(x sema.Expr) level {
	field, ok := x.(*sema.FieldRef)
	if !ok {
		return w.now.levels[x.(*sema.VarRef).Var]
	}
	l, k := w.levelOf(field.X), w.kinds[field.X]
	switch {
	case l == borrowed || !w.isList(k):
	case IsSelfField(field.Field):
		return w.passed(l, k, w.kinds[x])
	case l == deep && w.holdsList(k, field.Field):
		return w.passed(deep, w.fieldType(k, field.Field), w.kinds[x])
	}
	return borrowed
}

func (w *owner) store(vars []*sema.Var, value sema.Expr, l level) {
	if w.now == nil {
		return
	}
	w.now.given = w.now.given.without(vars...)
	w.forget(vars)
	for _, v := range vars {
		delete(w.now.levels, v)
		if len(vars) == 1 && w.live.tracked[v] && l > borrowed {
			w.now.levels[v] = w.passed(l, w.kinds[value], w.kinds[v])
		}
	}
}

func (w *owner) assign(stores []*sema.Assign) {
	type pending struct {
		vars  []*sema.Var
		value sema.Expr
		level level
	}
	var all []pending
	for _, store := range stores {
		var vars []*sema.Var
		for _, target := range store.Places {
			if v, ok := target.(*sema.VarRef); ok {
				vars = append(vars, v.Var)
			} else {
				w.value(target)
			}
		}
		if list, ok := store.Value.(*sema.Values); ok && len(vars) == len(list.Exprs) {
			for i, x := range list.Exprs {
				all = append(all, pending{vars[i : i+1], x, w.value(x)})
			}
		} else if l := w.value(store.Value); len(store.Places) == 1 {
			all = append(all, pending{vars, store.Value, l})
		} else {
			all = append(all, pending{vars, store.Value, borrowed})
		}
	}
	for _, p := range all {
		w.store(p.vars, p.value, p.level)
	}
}

// test follows a condition, and returns the states in which it is true and false.
func (w *owner) test(x sema.Expr) (yes, no *state) {
	switch x := x.(type) {
	case *sema.Intrinsic:
		if x.Op == primitive.OpNot {
			no, yes = w.test(x.Args[0])
			return yes, no
		}
	case *sema.Logical:
		var decided *state
		for _, part := range x.Exprs {
			yes, no = w.test(part)
			if !x.IsAnd {
				yes, no = no, yes
			}
			w.now, decided = yes, decided.join(no)
		}
		if x.IsAnd {
			return w.now, decided
		}
		return decided, w.now
	}
	w.value(x)
	yes, no = w.now, w.now.clone()
	if null, ok := x.(*IsNull); ok && yes != nil {
		if p, ok := w.followed(null.X); ok {
			// A variant that is not null may still be one without fields.
			yes.empty[p] = true
			if null.Decl.Tags == nil {
				no.empty[p] = false
			}
		}
	}
	return yes, no
}

func (w *owner) choose(x *sema.Case) level {
	w.look(x.X)
	p, isFollowed := w.followed(x.X)
	start, e := w.now, &exit{level: deep}
	for _, arm := range x.Arms {
		w.now = start.clone()
		if isFollowed && w.now != nil {
			isEmpty := len(arm.Tag.Fields) == 0
			if empty, known := w.now.empty[p]; known && empty != isEmpty {
				w.now = nil
				continue
			}
			w.now.empty[p] = isEmpty
		}
		w.leaveBy(e, w.branch(x, arm.Body))
	}
	if x.Else != nil {
		w.now = start
		w.leaveBy(e, w.branch(x, x.Else))
	}
	return w.resume(e)
}

func (w *owner) loop(x *sema.Loop) level {
	for _, init := range x.Inits {
		w.value(init)
	}
	w.value(x.Over)
	// Each pass overwrites the findings of the one before, and the last holds for every iteration.
	for start := w.now; ; {
		e := &exit{level: deep}
		w.exits[x], w.now = e, start.clone()
		going, ending := w.now, (*state)(nil)
		if x.Test != nil {
			ending, going = w.test(x.Test)
		}
		if x.Each != nil {
			ending = ending.join(start.clone())
		}
		w.now = ending
		w.leaveBy(e, w.branch(x, x.Result))
		w.now = going
		w.value(x.Body)
		w.assign(x.Steps)
		next := start.join(w.now)
		if next.equal(start) {
			return w.resume(e)
		}
		start = next
	}
}
