package optimise

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

// A body is a procedure specialised for the types of one use. Its variants, which differ in the
// objects that they own, share its tree.
type body struct {
	proc       *sema.Proc // nil for the function in a slot
	source     *sema.Function
	types      []*Known
	resultType *Known // if it has one result
	tables     []Table
	given      []*closure // for each formal, if it has taken in any lambda
	function   *sema.Function
	start      *specialiser // until the tree is built
	calls      []*sema.Call // of other bodies
	callsLeft  int          // of procedures and slots, after inlining
	looped     map[*sema.Call]bool
	reliesOn   []*sema.Module // whose code or tables it has looked into

	takesColumns       bool // in place of a vector of records
	gains, gainsInLoop bool
	score              int // how many places gain, to compare with the general body
	recursive          bool
	component          int
	total              bool // it cannot fail or have effects, unless a parameter of its types is 0
	variants           []*Specialisation
	// vars are the variables whose objects ownership follows.
	vars []*sema.Var
	live *liveness
}

type bodyKey struct {
	proc  *sema.Proc
	types string
}

// Bounds on the specialisations for known types. Past them, a call goes to the general code.
const (
	maxSpecialisations = 24
	baseBudget         = 20_000 // nodes, on top of twice the module's own
)

// bodyFor returns the specialisation of p for arguments of the given types, whose tables have the given views.
// lambdas may be nil.
func (o *optimiser) bodyFor(p *sema.Proc, types []*Known, views []view, lambdas *handover) *body {
	f := p.Function
	types = slices.Clone(types)
	for i, k := range types {
		if k != nil && k.isHollow() && k.Decl == f.Formals[i].Type.Decl() {
			types[i] = nil // it says next to nothing that the declaration does not
		}
	}
	known := bindRoots(f, types)
	key := bodyKey{proc: p}
	for i, formal := range f.Formals {
		// Only what follows from the signature's unknowns can be used inside.
		types[i] = o.evaluate(formal.Type.Exact(), known)
		key.types += fmt.Sprintf("%p ", types[i])
	}
	for i, table := range tableVars(f) {
		if o.kindUnder(table.Type, known) == nil {
			views[i] = view{}
		}
		key.types += views[i].key(table.Type.Table())
	}
	if lambdas != nil {
		key.types += lambdas.key
	}
	if b := o.bodies[key]; b != nil {
		return b
	}
	if len(known) > 0 || lambdas != nil {
		o.budget -= o.shapeOf(f).size
		if o.budget < 0 || o.perProc[p] >= maxSpecialisations {
			return o.generalBody(p)
		}
		o.perProc[p]++
	}
	b := o.newBody(f, known, views)
	b.proc, b.types, o.bodies[key] = p, types, b
	b.start.relyOn(p.Module)
	if lambdas != nil {
		b.takeIn(lambdas)
	}
	if p.Module != o.module {
		o.general[p] = o.generalBody(p)
	}
	return b
}

// hasOwnFormals reports whether b takes other arguments than its procedure, so that neither can stand for the other.
func (b *body) hasOwnFormals() bool { return b.given != nil || b.takesColumns }

// generalBody returns the specialisation of p for any types.
func (o *optimiser) generalBody(p *sema.Proc) *body {
	return o.bodyFor(p, make([]*Known, len(p.Function.Formals)), make([]view, len(tableVars(p.Function))), nil)
}

// tableVars returns all the tables that f takes: its own, and then the formals that are types.
func tableVars(f *sema.Function) []*sema.Var {
	return slices.DeleteFunc(slices.Concat(f.Tables, f.Formals), func(v *sema.Var) bool { return v.Type.Table() == nil })
}

// bindRoots finds the unknowns of f's signature among the types of its arguments.
func bindRoots(f *sema.Function, types []*Known) roots {
	known := roots{}
	for i, formal := range f.Formals {
		if root := formal.Type.Exact().Root; root != nil && types[i] != nil && known[root] == nil {
			known[root] = types[i]
		}
	}
	return known
}

// newBody declares the inputs of a specialisation of f. Its tree is built later, so that it can call itself.
func (o *optimiser) newBody(f *sema.Function, known roots, views []view) *body {
	b := &body{source: f, function: new(sema.Function), looped: map[*sema.Call]bool{}}
	s := o.newHost(b).nested(known)
	for i, table := range tableVars(f) {
		k := s.kindOf(table.Type)
		isDefault := views[i].root == nil || views[i].key(table.Type.Table()) == o.defaultView(k, table.Type.Table()).key(table.Type.Table())
		// The table of a type without parameters can be had from nothing, in the rare place that needs it.
		kept := i >= len(f.Tables) || views[i].root == nil || len(k.Params) > 0
		b.tables = append(b.tables, Table{Kept: kept, IsDefault: isDefault})
		if !kept {
			s.replace(table, s.constantTable(k, views[i]))
			continue
		}
		v := s.declare(table)
		s.views[v], s.formals[v] = views[i], true
		if i < len(f.Tables) {
			b.function.Tables = append(b.function.Tables, v)
		}
	}
	for _, formal := range f.Formals {
		b.function.Formals = append(b.function.Formals, s.declare(formal))
	}
	b.function.Results = s.types(f.Results)
	if len(f.Results) == 1 {
		b.resultType = s.kindOf(f.Results[0])
	}
	b.start, o.bodyList = s, append(o.bodyList, b)
	return b
}

// buildBodies builds the trees of the bodies from the given one on, which may ask for more.
func (o *optimiser) buildBodies(from int) {
	for i := from; i < len(o.bodyList); i++ {
		b := o.bodyList[i]
		s := b.start
		s.besideLoop = o.shapeOf(b.source).hasLoop
		b.function.Body, b.start = s.withCompanions(slices.Concat(b.source.Tables, b.source.Formals), s.asLoop()), nil
		s.settleLambdas()
		s.splitRecords()
	}
}

// A slotBody is the function for one slot of a known type.
type slotBody struct {
	known  *Known
	member *sema.Member
	body   *body
}

// slotBodies specialises the slots of the module's own types whose procedures have specialisations.
func (o *optimiser) slotBodies() (slots []slotBody) {
	tables := o.ownTables()
	copied := map[*sema.Proc][]*Known{}
	for _, b := range o.bodyList {
		copied[b.proc] = append(copied[b.proc], b.types...)
	}
	for _, k := range slices.Clone(o.knownList) {
		for _, root := range tables[k.Decl] {
			for _, m := range root.Members {
				filled, adapter := o.filler(k, view{root: root}, m)
				if m.Shape == nil || m.Show || adapter == nil || filled != m {
					continue
				}
				if call := tailCallOf(adapter.Body); call != nil && slices.Contains(copied[call.Proc], k) {
					f := &sema.Function{Tables: []*sema.Var{root.Self}, Formals: adapter.Formals, Results: adapter.Results, Body: adapter.Body}
					slots = append(slots, slotBody{k, m, o.newBody(f, selfIs(k.Decl, k), []view{{root: root}})})
				}
			}
		}
	}
	return slots
}

// ownTables returns for each type the declarations of this module whose tables it is sure to fill.
func (o *optimiser) ownTables() map[*sema.Decl][]*sema.Decl {
	tables := map[*sema.Decl][]*sema.Decl{}
	for _, d := range o.ownTypes() {
		if d.Bases == nil {
			tables[d] = append(tables[d], d)
		} else if base := d.Bases[0].Parent; base.Frozen() && d.Condition == nil {
			tables[base] = append(tables[base], d)
		}
	}
	return tables
}

func tailCallOf(x sema.Expr) *sema.Call {
	if ret, ok := x.(*sema.Return); ok {
		call, _ := ret.Value.(*sema.Call)
		return call
	}
	return nil
}

// findRecursion groups the bodies that call each other, by Tarjan's algorithm.
func (o *optimiser) findRecursion() {
	index, low := map[*body]int{}, map[*body]int{}
	var stack []*body
	var visit func(*body)
	visit = func(b *body) {
		index[b] = len(index) + 1
		low[b], stack = index[b], append(stack, b)
		for _, call := range b.calls {
			callee := o.targets[call]
			if index[callee] == 0 {
				visit(callee)
			}
			if callee.component == 0 {
				low[b], b.recursive = min(low[b], low[callee]), true
			}
		}
		if low[b] < index[b] {
			return
		}
		for top := (*body)(nil); top != b; stack = stack[:len(stack)-1] {
			top = stack[len(stack)-1]
			top.component = index[b]
		}
	}
	for _, b := range o.bodyList {
		if index[b] == 0 {
			visit(b)
		}
	}
}
