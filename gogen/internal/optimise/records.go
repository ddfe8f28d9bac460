package optimise

// This file replaces a variable that holds immutable records by one variable for each field:
//
//	(bind ((z (new <Complex> re x im y))) z:re)  →  (bind (((z-re z-im) (values x y))) z-re)
//
// escape.go says which variables to split. There are three ways, by how the record escapes:
//
//   - Never. An object that comes from elsewhere has its fields read when it is stored.
//   - At most once, and it is always new. It is made where it escapes.
//   - Only outside a loop that makes it. The variable stays beside its fields, with a flag that says
//     whether it is out of date, and an escape brings it up to date. So eq finds what it would have.
//
// Each splitting is right by itself, and may allow another: a copy of a variable becomes reads of its
// fields, and the fields of a nested record become variables. So the pass goes round until none is left.

import (
	"cmp"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// Bounds on the replacement of records.
const (
	maxSplitRounds    = 24
	maxRecordProcSize = 120 // nodes in a procedure that is inlined in a loop for its records
)

// A split is the variables that stand for one holder.
type split struct {
	*holder
	fields []*sema.Var
	stale  *sema.Var // set if the holder is kept: whether the fields are those of a newer record
}

// A splitter makes one round of splits.
type splitter struct {
	*host
	splits map[*sema.Var]*split
}

func (o *optimiser) isLightRecord(k *Known) bool { return o.isRecord(k) && o.isLight(k, 0) }

// splitRecords runs the pass on the host's finished tree.
func (h *host) splitRecords() {
	f := h.body.function
	before := h.recordsMade(f.Body, 0, nil)
	if before == nil {
		return
	}
	h.nameReadRecords(&f.Body)
	for range maxSplitRounds {
		holders := h.analyseEscapes(f).splittable()
		if holders == nil {
			break
		}
		p := &splitter{h, map[*sema.Var]*split{}}
		for _, r := range holders {
			p.splits[r.v] = h.newSplit(r)
		}
		span := f.Body.Info().Span
		f.Body = sequence(span, append(asExprs(p.unpack(span, f.Formals)), p.rewrite(f.Body))...)
	}
	after := h.recordsMade(f.Body, 0, make([]int, len(before)))
	for depth, count := range slices.Backward(before) {
		if after[depth] < count {
			h.loopDepth = depth
			h.gain()
			h.loopDepth = 0
			return
		}
	}
}

// recordsMade adds to counts the records that x makes, at each depth of loops.
func (h *host) recordsMade(x sema.Expr, depth int, counts []int) []int {
	if _, isNew := x.(*sema.New); isNew && h.isRecord(h.kinds[x]) {
		for len(counts) <= depth {
			counts = append(counts, 0)
		}
		counts[depth]++
	}
	loop, isLoop := x.(*sema.Loop)
	for i, part := range sema.Parts(x) {
		if isLoop && i >= len(loop.Inits) && part != loop.Over && part != loop.Result {
			counts = h.recordsMade(part, depth+1, counts)
		} else {
			counts = h.recordsMade(part, depth, counts)
		}
	}
	return counts
}

// nameReadRecords gives a variable to each record that is made, or chosen, only to have a field read.
func (h *host) nameReadRecords(slot *sema.Expr) {
	for _, part := range slotsOf(*slot) {
		h.nameReadRecords(part)
	}
	read, ok := (*slot).(*sema.FieldRef)
	if !ok || !h.isRecord(h.kinds[read.X]) {
		return
	}
	if _, isNew := read.X.(*sema.New); isNew || len(outcomesOf(read.X)) > 0 {
		k := h.kinds[read.X]
		use, bound := h.once(k.Decl.Name, k.Decl.ObjectType(), read.X)
		read.X = use()
		*slot = sequence(read.Span, bound, read)
		h.kinds[*slot] = h.kinds[read]
	}
}

func (h *host) newSplit(r *holder) *split {
	h.relyOn(r.kind.Decl.Module)
	h.relyOn(r.kind.Decl.Layout.Module)
	s, v := &split{holder: r}, r.v
	part := func(name string, t sema.Type) *sema.Var {
		return &sema.Var{Name: cmp.Or(v.Name, r.kind.Decl.Name) + "-" + name, Type: t, Made: true, Assigned: v.Assigned, Stepped: v.Stepped}
	}
	for _, f := range r.kind.Decl.Fields {
		field := part(f.Name, f.Stored.Type)
		if k := h.kindUnder(f.Type, selfIs(f.Owner, r.kind)); k != nil {
			field.Type, h.kinds[field] = k.Decl.ObjectType(), k
		}
		s.fields = append(s.fields, field)
	}
	if r.escapes != nil && !r.escapesOnce() {
		s.stale = part("stale", h.module.Builtin(sema.BooleanType).ObjectType())
		s.stale.Assigned, v.Assigned, r.startsWhole = true, true, true
	}
	v.Stepped = false
	return s
}

// parts returns the variables that a store to the holder sets.
func (s *split) parts() []*sema.Var {
	if s.stale == nil {
		return s.fields
	}
	return append(slices.Clip(s.fields), s.stale)
}

func asExprs(binds []*sema.Bind) (exprs []sema.Expr) {
	for _, x := range binds {
		exprs = append(exprs, x)
	}
	return exprs
}

func (p *splitter) splitOf(x sema.Expr) *split {
	if read, ok := x.(*sema.VarRef); ok {
		return p.splits[read.Var]
	}
	return nil
}

func (p *splitter) rewrite(x sema.Expr) sema.Expr {
	switch x := x.(type) {
	case *sema.VarRef:
		if s := p.splits[x.Var]; s != nil {
			return p.whole(x.Span, s)
		}
	case *sema.FieldRef:
		if s := p.splitOf(x.X); s != nil {
			return p.read(x.Span, s.fields[fieldIndex(s.kind, x.Field)])
		}
	case *sema.Bind:
		return sequence(x.Span, asExprs(p.bind(x))...)
	case *sema.Assign:
		if placedVars(x) != nil {
			p.assign(x)
			return x
		}
	case *sema.Loop:
		p.loop(x)
		return x
	}
	p.rewriteAll(slotsOf(x)...)
	return x
}

func (p *splitter) rewriteAll(slots ...*sema.Expr) {
	for _, slot := range slots {
		if *slot != nil {
			*slot = p.rewrite(*slot)
		}
	}
}

func (p *splitter) loop(x *sema.Loop) {
	var inits []*sema.Bind
	for _, init := range x.Inits {
		inits = append(inits, p.bind(init)...)
	}
	x.Inits = inits
	for _, step := range x.Steps {
		p.assign(step)
	}
	p.rewriteAll(&x.Over, &x.Test, &x.Body, &x.Result)
}

func (p *splitter) bind(x *sema.Bind) []*sema.Bind {
	targets := make([]*split, len(x.Vars))
	for i, v := range x.Vars {
		if s := p.splits[v]; s != nil && !s.startsWhole {
			targets[i] = s
		}
	}
	x.Vars, x.Value = p.store(x.Vars, targets, x.Value)
	return append([]*sema.Bind{x}, p.unpack(x.Span, x.Vars)...)
}

// unpack binds the fields of those variables that have just been given a record whole.
func (p *splitter) unpack(span frontend.Span, vars []*sema.Var) (binds []*sema.Bind) {
	for _, v := range vars {
		if s := p.splits[v]; s != nil {
			binds = append(binds, &sema.Bind{ExprInfo: valued(span), Vars: s.parts(), Value: p.fieldsOf(s, p.read(span, v))})
		}
	}
	return binds
}

func (p *splitter) assign(x *sema.Assign) {
	vars := placedVars(x)
	targets := make([]*split, len(vars))
	for i, v := range vars {
		targets[i] = p.splits[v]
	}
	vars, x.Value = p.store(vars, targets, x.Value)
	x.Places = p.reads(x.Span, vars)
}

func (h *host) reads(span frontend.Span, vars []*sema.Var) (exprs []sema.Expr) {
	for _, v := range vars {
		exprs = append(exprs, h.read(span, v))
	}
	return exprs
}

// whole returns the record of s, for an escape.
func (p *splitter) whole(span frontend.Span, s *split) sema.Expr {
	table := p.repeating(s.made[0].Table)
	if len(s.kind.Params) == 0 {
		table = p.constantTable(s.kind, view{root: s.kind.Decl})
	}
	d := s.kind.Decl
	object := &sema.New{ExprInfo: valued(span, d.ObjectType()), Table: table(), Decl: d, Fields: d.Fields, Values: p.reads(span, s.fields)}
	p.kinds[object] = s.kind
	if s.stale == nil {
		return object
	}
	updated := []*sema.Var{s.v, s.stale}
	update := &sema.Assign{ExprInfo: valued(span), Places: p.reads(span, updated), Value: valuesOf(span, updated, append([]sema.Expr{object}, s.staleness(span, false)...))}
	result := sequence(span, &sema.If{ExprInfo: valued(span), Cond: p.read(span, s.stale), Then: update}, p.read(span, s.v))
	p.kinds[result] = s.kind
	return result
}
