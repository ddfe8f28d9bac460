package lower

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/sema"
)

// This file is how a word loop holds the variables that it changes.
//
// One from outside has a home, which only the commit stores into. Until then an assignment merely
// notes the new value. A variable that a branch assigns needs a place for its paths to meet, so it
// gets a shadow, which is merged with its home again if nothing can leave after a store into it:
//
//	bestNext := best
//	if item > bestNext { bestNext = item }    →    if item > best { best = item }
//	best = bestNext

type wordVars struct {
	changed, bound map[*sema.Var]bool    // by the loop
	current        map[*sema.Var]ir.Expr // at this point of the iteration
	carried        []*carriedWord
	homes          map[*sema.Var]*carriedWord
	versions       map[ir.Expr]int  // of the variables that have several assignments, from 1
	unnamed        map[ir.Expr]bool // the results that no variable of the source has named yet
	hoists         map[string]*ir.Var
}

// A carriedWord is a variable whose value goes from one iteration to the next.
type carriedWord struct {
	source       *sema.Var
	home, shadow *ir.Var
	fork         ir.Stmt // defines the shadow, if that is as a copy of the home
}

func newWordVars() wordVars {
	return wordVars{
		changed: map[*sema.Var]bool{}, bound: map[*sema.Var]bool{}, current: map[*sema.Var]ir.Expr{}, homes: map[*sema.Var]*carriedWord{},
		versions: map[ir.Expr]int{}, unnamed: map[ir.Expr]bool{}, hoists: map[string]*ir.Var{},
	}
}

// word returns a variable for a value of the given type: a bool, a uint64, or else an int64.
func (w *wordLoop) word(name string, t sema.Type) *ir.Var {
	held := repOf(t)
	if held == boolean || held == machineWord {
		return w.temp(name, held).Var
	}
	if held != integer && held.layout == nil {
		w.giveUp() // it may be given words of different kinds
	}
	return w.temp(name, counter).Var
}

// result is word for a variable that is named for its role, until the source binds it to a name.
func (w *wordLoop) result(role string, t sema.Type) *ir.Var {
	v := w.word(role, t)
	w.unnamed[v] = true
	return v
}

// currentOf returns what holds a variable that the loop changes, bringing it in from outside if need be.
func (w *wordLoop) currentOf(x *sema.VarRef) ir.Expr {
	v := x.Var
	if w.current[v] != nil {
		return w.current[v]
	}
	value, store := w.unpack(x)
	if w.unfit {
		return number(0)
	}
	home := w.word(v.Name+"-word", v.Type)
	if outer, ok := value.(*ir.Var); ok && !outer.Shared {
		home = outer
	} else {
		w.enter, w.exit = append(w.enter, defineAs(home, value)), append(w.exit, store(home))
	}
	w.noteCounter(v, home)
	w.homes[v] = &carriedWord{source: v, home: home}
	w.current[v], w.carried = home, append(w.carried, w.homes[v])
	return home
}

// read returns the value of a variable that the loop changes.
func (w *wordLoop) read(x *sema.VarRef) ir.Expr {
	value := w.currentOf(x)
	if w.versions[value] == 0 {
		return value
	}
	// Tidying removes this copy unless a later assignment needs it.
	return w.once(keyOf(w.versions[value], value), func() []ir.Expr {
		return []ir.Expr{w.kept(w.word(x.Var.Name+"-before", x.Var.Type), value)}
	})[0]
}

func (w *wordLoop) kept(v *ir.Var, value ir.Expr) *ir.Var {
	w.emit(defineAs(v, value))
	return v
}

func (w *wordLoop) bind(vars []*sema.Var, x sema.Expr) {
	if x.Info().Never {
		w.giveUp()
		return
	}
	for i, value := range w.values(x) {
		v := vars[i]
		own := w.word(v.Name, v.Type)
		own.Made = v.Made
		switch {
		case v.Assigned:
			w.current[v], w.versions[own] = w.kept(own, value), 1
		case w.unnamed[value] && w.isOwnName(v):
			*value.(*ir.Var) = *own
			w.current[v], w.unnamed[value] = value, false
		case isVar(value) || !w.isOwnName(v) && w.isSimple(value):
			w.current[v] = value
		case w.isOwnName(v):
			w.current[v] = w.withWidth(w.kept(own, value), w.widthOf(value))
		default:
			w.current[v] = w.once(keyOf("bound", value), func() []ir.Expr { return []ir.Expr{w.kept(own, value)} })[0]
			w.withWidth(w.current[v], w.widthOf(value))
		}
	}
}

// isOwnName reports whether the procedure's own text has the name of v. That of an inlined parameter says little.
func (b *body) isOwnName(v *sema.Var) bool {
	if b.ownNames == nil {
		b.ownNames = map[string]bool{}
		if b.fast.Of != nil {
			sema.Inspect(b.fast.Of.Function.Body, func(x sema.Expr) bool {
				if bind, ok := x.(*sema.Bind); ok {
					for _, own := range bind.Vars {
						b.ownNames[own.Name] = true
					}
				}
				return true
			})
		}
	}
	return !v.Made && b.ownNames[v.Name]
}

// isSimple reports whether a value can be written again wherever it is used.
func (w *wordLoop) isSimple(x ir.Expr) bool {
	return isVar(x) || isNumeral(x) || w.offsetFrom(x) != nil
}

func isVar(x ir.Expr) bool {
	_, ok := x.(*ir.Var)
	return ok
}

// assign makes stores whose values are all computed first.
func (w *wordLoop) assign(stores ...*sema.Assign) {
	var places []*sema.VarRef
	var values []ir.Expr
	for _, store := range stores {
		if len(assignedBy(store)) < len(store.Places) || store.Value.Info().Never {
			w.giveUp()
			return
		}
		for _, place := range store.Places {
			places = append(places, place.(*sema.VarRef))
		}
		values = append(values, w.values(store.Value)...)
	}
	if w.unfit {
		return
	}
	all := new(ir.Assign)
	for i, place := range places {
		v, target := place.Var, w.currentOf(place)
		switch {
		case w.versions[target] > 0:
			w.versions[target]++
			all.Places, all.Values = append(all.Places, target), append(all.Values, values[i])
		case w.isSimple(values[i]):
			w.current[v] = values[i]
		default:
			w.current[v] = w.kept(w.word(v.Name+"-next", v.Type), values[i])
		}
	}
	if all.Places != nil {
		w.emit(all)
	}
}

// shadowPlaces gives a shadow to each variable from outside that x assigns.
func (w *wordLoop) shadowPlaces(x *sema.Assign) {
	for _, place := range x.Places {
		read, ok := place.(*sema.VarRef)
		if !ok || w.bound[read.Var] {
			continue
		}
		value := w.currentOf(read)
		c := w.homes[read.Var]
		if w.unfit || c.shadow != nil {
			continue
		}
		c.shadow = w.word(c.source.Name+"-next", c.source.Type)
		w.current[c.source], w.versions[c.shadow] = w.kept(c.shadow, value), 1
		if value == ir.Expr(c.home) {
			c.fork = w.out[len(w.out)-1]
		}
	}
}

// commit ends the iteration by storing each variable in its home. A counter's step goes in the header.
func (w *wordLoop) commit(exposed map[ir.Stmt]bool) {
	all := new(ir.Assign)
	for _, c := range w.carried {
		value := w.current[c.source]
		if w.stmt.Post == nil && w.offsetFrom(value) == c.home {
			w.stmt.Post = &ir.Assign{Places: []ir.Expr{c.home}, Values: []ir.Expr{value}, Compound: true}
		} else if value != ir.Expr(c.home) {
			all.Places, all.Values = append(all.Places, c.home), append(all.Values, value)
		}
	}
	if all.Places != nil {
		w.stmt.Body = append(w.stmt.Body, all)
	}
	// The commit of a merged shadow assigns its home to itself, which tidying removes.
	merged, forks := w.mergeableShadows(exposed), map[ir.Stmt]bool{}
	for _, c := range w.carried {
		forks[c.fork] = merged[c.shadow] != nil
	}
	w.stmt.Body = slices.DeleteFunc(w.stmt.Body, func(s ir.Stmt) bool { return forks[s] })
	ir.Substitute(w.stmt, merged)
}

// mergeableShadows returns the home of each shadow that can take its place: after a store into the
// shadow, nothing leaves, and nothing reads the home.
func (w *wordLoop) mergeableShadows(exposed map[ir.Stmt]bool) map[*ir.Var]ir.Expr {
	merged, outdated := map[*ir.Var]ir.Expr{}, map[ir.Expr]*ir.Var{}
	for _, c := range w.carried {
		if c.fork != nil {
			merged[c.shadow] = c.home
		}
	}
	var visit func(node any) bool
	visit = func(node any) bool {
		switch n := node.(type) {
		case *ir.Var:
			delete(merged, outdated[n])
		case *ir.Assign:
			for _, x := range slices.Concat(slices.DeleteFunc(slices.Clone(n.Places), isVar), n.Values) {
				ir.Walk(x, visit)
			}
			for _, v := range ir.Stores(n) {
				if exposed[n] {
					delete(merged, v)
				} else if home := merged[v]; home != nil {
					outdated[home] = v
				}
			}
			return false
		}
		return true
	}
	ir.WalkAll(w.stmt.Body, visit)
	return merged
}
