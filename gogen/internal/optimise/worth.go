package optimise

import (
	"cmp"
	"maps"
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

// assemble keeps the copies that are worth entering, and those that they call.
func (o *optimiser) assemble(slots []slotBody) {
	o.dropNoBetter()
	o.weigh()
	kept := map[*Copy]bool{}
	var keep func(*Copy)
	keep = func(c *Copy) {
		if kept[c] {
			return
		}
		kept[c] = true
		maps.DeleteFunc(c.Calls, func(_ *sema.Call, callee *Copy) bool { return o.plainWillDo(callee) })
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
		} else if o.isPublic(b.proc) && !b.hasOwnFormals() && c.better && c.hot && !slices.ContainsFunc(c.Tables, func(t Table) bool { return !t.Afresh }) {
			o.plan.Entries[b.proc] = append(o.plan.Entries[b.proc], c)
			keep(c)
		}
	}
	for _, copies := range o.plan.Entries {
		slices.SortStableFunc(copies, func(a, b *Copy) int { return cmp.Compare(weightOf(b.Types...), weightOf(a.Types...)) })
	}
	// A slot is given a copy only if the program has one anyway, or other packages can make its type.
	for _, slot := range slots {
		c := slot.body.variants[0]
		if c.better && c.hot && (o.module.Main == nil || !slices.ContainsFunc(c.body.calls, func(call *sema.Call) bool { return !kept[c.Calls[call]] })) {
			o.install(slot)
			keep(c)
		}
	}
	for _, c := range o.variants {
		if kept[c] && c.Of != nil {
			o.plan.Copies = append(o.plan.Copies, c)
		}
	}
	o.findSpares()
	o.findReliance(kept)
}

// plainWillDo reports whether a call of c can go to its procedure at no loss. Another module's
// procedure hands over to a copy of its own, and an internal one cannot be called from here.
func (o *optimiser) plainWillDo(c *Copy) bool {
	if c.Of.Module == o.module {
		return !c.gains
	}
	return !c.Of.Internal && (!c.gains || o.standsIn(c))
}

// standsIn reports whether the plain procedure hands over to c, so that its callers need no copies.
func (o *optimiser) standsIn(c *Copy) bool {
	return c.hot && c == o.generalCopy(c) && o.canName(&c.Of.Header)
}

// generalCopy returns the copy of c's procedure that knows and owns nothing, or nil.
func (o *optimiser) generalCopy(c *Copy) *Copy {
	if b := o.general[c.Of]; b != nil {
		return b.variants[0]
	}
	return nil
}

// dropNoBetter sends calls to the general copy, where knowing the types has brought nothing more.
func (o *optimiser) dropNoBetter() {
	var better []*Copy
	for _, c := range o.variants {
		general := o.generalCopy(c)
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
	o.spread(better, func(caller, callee *Copy, _ bool) bool {
		general := o.generalCopy(caller)
		if caller.better || general != nil && slices.Contains(slices.Collect(maps.Values(general.Calls)), callee) {
			return false
		}
		caller.better = true
		return true
	})
	for _, c := range o.variants {
		for call, callee := range c.Calls {
			if general := o.generalCopy(callee); general != nil && !callee.better {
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

// spread marks the callers of each marked copy, and theirs, for as long as mark reports a change.
func (o *optimiser) spread(from []*Copy, mark func(caller, callee *Copy, looped bool) bool) {
	type edge struct {
		caller *Copy
		looped bool
	}
	callers := map[*Copy][]edge{}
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

// weigh finds the copies that gain on the plain code, and those that do so over and over.
func (o *optimiser) weigh() {
	var gaining []*Copy
	for _, c := range o.variants {
		c.gains = c.body.gains || len(c.Reuses) > 0 || len(c.Frees) > 0 || c.Of != nil && c.Links()
		c.hot = c.body.gainsInLoop || c.gains && c.body.recursive
		if c.gains {
			gaining = append(gaining, c)
		}
	}
	o.spread(gaining, func(caller, callee *Copy, looped bool) bool {
		if o.standsIn(callee) {
			return false
		}
		hot := callee.hot || looped || caller.body.recursive
		changed := !caller.gains || hot && !caller.hot
		caller.gains, caller.hot = true, caller.hot || hot
		return changed
	})
}

// findSpares decides which copies take the lists of dead objects: those that add to one, those that
// make such objects, and their callers.
func (o *optimiser) findSpares() {
	for _, c := range o.plan.Copies {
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
	var takers []*Copy
	for _, c := range o.plan.Copies {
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
	o.spread(takers, func(caller, _ *Copy, _ bool) bool {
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
