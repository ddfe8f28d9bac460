package optimise

import (
	"cmp"
	"maps"
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

// assemble keeps the specialisations that are worth entering, and those that they call.
func (o *optimiser) assemble(slots []slotBody) {
	o.dropNoBetter()
	o.weigh()
	kept := map[*Specialisation]bool{}
	var keep func(*Specialisation)
	keep = func(c *Specialisation) {
		if kept[c] {
			return
		}
		kept[c] = true
		maps.DeleteFunc(c.Calls, func(_ *sema.Call, callee *Specialisation) bool { return o.plainWillDo(callee) })
		c.Overwrites = len(c.Reuses) > 0 || len(c.Frees) > 0
		for _, callee := range c.Calls {
			c.Overwrites = c.Overwrites || slices.Contains(callee.Owns, true)
			keep(callee)
		}
	}
	for _, b := range o.bodyList {
		if c := b.variants[0]; o.standsIn(c) && b.proc.Module == o.module {
			o.plan.General[b.proc] = c
			keep(c)
		} else if o.isPublic(b.proc) && !b.hasOwnFormals() && c.better && c.hot && !slices.ContainsFunc(c.Tables, func(t Table) bool { return !t.IsDefault }) {
			o.plan.Entries[b.proc] = append(o.plan.Entries[b.proc], c)
			keep(c)
		}
	}
	for _, specialisations := range o.plan.Entries {
		slices.SortStableFunc(specialisations, func(a, b *Specialisation) int { return cmp.Compare(weightOf(b.Types...), weightOf(a.Types...)) })
	}
	// A slot is given a specialisation only if the program has one anyway, or other packages can make its type.
	for _, slot := range slots {
		c := slot.body.variants[0]
		if c.better && c.hot && (o.module.Main == nil || !slices.ContainsFunc(c.body.calls, func(call *sema.Call) bool { return !kept[c.Calls[call]] })) {
			o.install(slot)
			keep(c)
		}
	}
	for _, c := range o.variants {
		if kept[c] && c.Of != nil {
			o.plan.Specialisations = append(o.plan.Specialisations, c)
		}
	}
	o.findSpares()
	o.findReliance(kept)
}

// plainWillDo reports whether a call of c can go to its procedure at no loss. Another module's
// procedure hands over to a specialisation of its own, and an internal one cannot be called from here.
func (o *optimiser) plainWillDo(c *Specialisation) bool {
	if c.Of.Module == o.module {
		return !c.gains
	}
	return !c.Of.Internal && (!c.gains || o.standsIn(c))
}

// standsIn reports whether the plain procedure hands over to c, so that its callers need no specialisations.
func (o *optimiser) standsIn(c *Specialisation) bool {
	return c.hot && c == o.generalOf(c) && o.canName(&c.Of.Header)
}

// generalOf returns the specialisation of c's procedure that knows and owns nothing, or nil.
func (o *optimiser) generalOf(c *Specialisation) *Specialisation {
	if b := o.general[c.Of]; b != nil {
		return b.variants[0]
	}
	return nil
}

// dropNoBetter sends calls to the general specialisation, where knowing the types has brought nothing more.
func (o *optimiser) dropNoBetter() {
	var better []*Specialisation
	for _, c := range o.variants {
		general := o.generalOf(c)
		if general == nil {
			c.better = c.Of != nil || c.body.gains
		} else {
			c.better = c.body.score > general.body.score || c.body.hasOwnFormals() || slices.Contains(c.Owns, true) ||
				len(c.Reuses)+len(c.Frees) > len(general.Reuses)+len(general.Frees)
		}
		if c.better {
			better = append(better, c)
		}
	}
	o.spread(better, func(caller, callee *Specialisation, _ bool) bool {
		general := o.generalOf(caller)
		if caller.better || general != nil && slices.Contains(slices.Collect(maps.Values(general.Calls)), callee) {
			return false
		}
		caller.better = true
		return true
	})
	for _, c := range o.variants {
		for call, callee := range c.Calls {
			if general := o.generalOf(callee); general != nil && !callee.better {
				c.Calls[call] = general
			}
		}
	}
}

func weightOf(types ...*Known) (weight int) {
	for _, k := range types {
		if k != nil {
			weight += k.weight
		}
	}
	return weight
}

func (o *optimiser) install(slot slotBody) {
	d := slot.member.Owner
	installs := o.plan.Installs[d]
	i := slices.IndexFunc(installs, func(in *Install) bool { return in.Type == slot.known })
	if i < 0 {
		i, installs = len(installs), append(installs, &Install{Type: slot.known})
	}
	installs[i].Slots = append(installs[i].Slots, InstalledSlot{slot.member, slot.body.variants[0]})
	slices.SortStableFunc(installs, func(a, b *Install) int { return cmp.Compare(b.Type.weight, a.Type.weight) })
	o.plan.Installs[d] = installs
}

// spread marks the callers of each marked specialisation, and theirs, for as long as mark reports a change.
func (o *optimiser) spread(from []*Specialisation, mark func(caller, callee *Specialisation, looped bool) bool) {
	type edge struct {
		caller *Specialisation
		looped bool
	}
	callers := map[*Specialisation][]edge{}
	for _, c := range o.variants {
		for call, callee := range c.Calls {
			callers[callee] = append(callers[callee], edge{c, c.body.looped[call]})
		}
	}
	for i := 0; i < len(from); i++ {
		for _, e := range callers[from[i]] {
			if mark(e.caller, from[i], e.looped) {
				from = append(from, e.caller)
			}
		}
	}
}

// weigh finds the specialisations that gain on the plain code, and those that do so over and over.
func (o *optimiser) weigh() {
	var gaining []*Specialisation
	for _, c := range o.variants {
		c.gains = c.body.gains || len(c.Reuses) > 0 || len(c.Frees) > 0 || c.Of != nil && c.Links()
		c.hot = c.body.gainsInLoop || c.gains && c.body.recursive
		if c.gains {
			gaining = append(gaining, c)
		}
	}
	o.spread(gaining, func(caller, callee *Specialisation, looped bool) bool {
		if o.standsIn(callee) {
			return false
		}
		hot := callee.hot || looped || caller.body.recursive
		changed := !caller.gains || hot && !caller.hot
		caller.gains, caller.hot = true, caller.hot || hot
		return changed
	})
}

// findSpares decides which specialisations take the lists of dead objects: those that add to one, those that
// make such objects, and their callers.
func (o *optimiser) findSpares() {
	for _, c := range o.plan.Specialisations {
		for _, vars := range c.Frees {
			for _, v := range vars {
				o.plan.Recycled = append(o.plan.Recycled, v.Type.Decl().Layout)
			}
		}
	}
	slices.SortFunc(o.plan.Recycled, func(a, b *sema.Decl) int {
		return cmp.Or(cmp.Compare(a.Module.Path, b.Module.Path), cmp.Compare(a.Name, b.Name))
	})
	o.plan.Recycled = slices.Compact(o.plan.Recycled)
	var takers []*Specialisation
	for _, c := range o.plan.Specialisations {
		c.Spares = len(c.Frees) > 0
		sema.Inspect(c.Function.Body, func(x sema.Expr) bool {
			object, ok := x.(*sema.New)
			c.Spares = c.Spares || ok && c.Reuses[object] == nil && slices.Contains(o.plan.Recycled, object.Decl.Layout)
			return !c.Spares
		})
		if c.Spares {
			takers = append(takers, c)
		}
	}
	o.spread(takers, func(caller, _ *Specialisation, _ bool) bool {
		changed := !caller.Spares
		caller.Spares = true
		return changed
	})
}

func (o *optimiser) ownTypes() (decls []*sema.Decl) {
	for _, def := range o.definitions() {
		if d, ok := def.(*sema.Decl); ok {
			decls = append(decls, d)
		}
	}
	return decls
}
