package simplify

import (
	"maps"
	"math"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/rt"
)

// Range analysis finds an interval for every integer, by abstract interpretation of the whole program.
//
// A test narrows its operands within each branch. The ranges of parameters, results and fields are
// joined over the program, and it is walked again until they are stable. loopranges.go does the same for a loop.
//
//	declare i 0                       i is in [0, maxLength]
//	loop
//	  if (>= i (length v)) break      from here it is less than the length,
//	  get v (index i (length v))      so this check is not needed
//	  store i (+ i 1)                 and this cannot overflow

// A machine is what the ranges assume of where the program runs.
type machine struct {
	goInt     interval
	maxLength rt.Int // of a slice that fits in memory
}

var (
	int64Range = fromTo(math.MinInt64, math.MaxInt64)
	machines   = [...]machine{
		{int64Range, rt.NewInt(1 << 48)},
		{fromTo(math.MinInt32, math.MaxInt32), rt.NewInt(math.MaxInt32 - 1<<16)},
	}
)

// maxSteps is more iterations than a loop can make in a lifetime, so a counter that moves by one stays within it.
var maxSteps = one.Shift(rt.NewInt(60))

// An analysis has the ranges on one machine.
type analysis struct {
	machine
	defs    map[*mir.Value]*mir.Stmt
	values  map[*mir.Value]interval
	summary map[any]interval // of a parameter, a result, a *repr.Field, or all that a *mir.Cell is given
	changes map[any]int
	// operands has the ranges of each statement's operands where it stands, and inBounds the checks that cannot fail.
	operands map[*mir.Stmt][]interval
	inBounds map[*mir.Stmt]bool

	// keepsNull is set if a null integer can be told from 0. No test then shows that an integer needs no rt.Int.
	keepsNull bool

	fn      *mir.Func // nil within a lambda
	changed bool
	trial   int // how many loops are not yet in their last run
	exits   map[*mir.Stmt]*exits
}

type resultOf struct {
	fn    *mir.Func
	index int
}

// A state is what is known at one place, beyond the ranges that values have where they are defined. It is nil where control cannot be.
type state struct {
	cells    map[*mir.Cell]interval
	loaded   map[*mir.Cell]*mir.Value // a value that the cell is known to hold
	narrowed map[*mir.Value]interval
	less     map[[2]any]bool
}

// exits collects the states at the jumps to one statement.
type exits struct {
	after, again *state
	results      []interval
}

func (s *state) clone() *state {
	return &state{maps.Clone(s.cells), maps.Clone(s.loaded), maps.Clone(s.narrowed), maps.Clone(s.less)}
}

func (s *state) join(other *state) *state {
	if s == nil || other == nil {
		if s == nil {
			s = other
		}
		return s
	}
	joined := s.clone()
	for cell, r := range other.cells {
		joined.cells[cell] = r.join(s.cells[cell])
	}
	maps.DeleteFunc(joined.loaded, func(cell *mir.Cell, v *mir.Value) bool { return other.loaded[cell] != v })
	maps.DeleteFunc(joined.less, func(pair [2]any, _ bool) bool { return !other.less[pair] })
	for v, r := range s.narrowed {
		joined.narrowed[v] = r.join(other.narrowed[v])
		if !other.narrowed[v].isSet {
			delete(joined.narrowed, v)
		}
	}
	return joined
}

func (o *optimiser) analyse(m machine) *analysis {
	a := &analysis{
		machine: m, keepsNull: o.comparesIntegers, defs: map[*mir.Value]*mir.Stmt{}, values: map[*mir.Value]interval{}, summary: map[any]interval{}, changes: map[any]int{},
		operands: map[*mir.Stmt][]interval{}, inBounds: map[*mir.Stmt]bool{}, exits: map[*mir.Stmt]*exits{},
	}
	o.each(func(s *mir.Stmt) {
		for _, v := range s.Results {
			a.defs[v] = s
		}
		for _, x := range s.Args {
			if c, ok := x.(*mir.Const); ok {
				c.Walk(a.noteFields)
			}
		}
		if s.Global != nil && s.Global.Initial != nil {
			s.Global.Initial.Walk(a.noteFields)
		}
	})
	for _, f := range o.Entries() {
		for _, param := range f.Params {
			a.summary[param] = anything
		}
		for i := range f.Results {
			a.summary[resultOf{f, i}] = anything
		}
	}
	funcs := o.Funcs()
	for a.changed = true; a.changed; {
		a.changed = false
		for _, f := range slices.Backward(funcs) {
			a.function(f)
		}
	}
	return a
}

func (a *analysis) noteFields(c *mir.Const) {
	if c.Type.Kind != repr.Record || c.IsBlank {
		return
	}
	for i, f := range c.Type.FieldsOf(c.Tag) {
		a.summary[f] = a.summary[f].join(a.rangeOf(c.Parts[i], nil))
	}
}

// maxChanges is how often a summary may grow before it is widened.
const maxChanges = 4

func (a *analysis) contribute(to any, r interval) {
	old := a.summary[to]
	if a.trial > 0 || r.within(old) {
		return
	}
	a.summary[to] = old.join(r)
	if _, isCell := to.(*mir.Cell); isCell {
		return // nothing is computed from it
	}
	a.changed = true
	a.changes[to]++
	if a.changes[to] > maxChanges {
		a.summary[to] = old.widen(r, a.maxLength)
	}
}

func (a *analysis) rangeOf(x mir.Operand, st *state) interval {
	if x.TypeOf().Kind != repr.Integer {
		return anything
	}
	if c, ok := x.(*mir.Const); ok && a.keepsNull && c.Atom.Int().Eq(rt.NullInt()) {
		return anything // only an rt.Int can hold it
	} else if ok {
		return between(c.Atom.Int(), c.Atom.Int())
	}
	if r, ok := st.narrowed[x.(*mir.Value)]; ok {
		return r
	}
	return a.values[x.(*mir.Value)]
}

func emptyState() *state {
	return &state{map[*mir.Cell]interval{}, map[*mir.Cell]*mir.Value{}, map[*mir.Value]interval{}, map[[2]any]bool{}}
}

func (a *analysis) function(f *mir.Func) {
	a.fn = f
	for _, param := range f.Params {
		a.values[param] = a.summary[param]
	}
	a.block(f.Body, emptyState(), nil)
}

// block returns the state at the end of b, which belongs to parent.
func (a *analysis) block(b mir.Block, st *state, parent *mir.Stmt) *state {
	for _, s := range b {
		args := make([]interval, len(s.Args))
		for i, x := range s.Args {
			args[i] = a.rangeOf(x, st)
		}
		a.operands[s] = args
		if s.Op == mir.Yield {
			a.exits[parent].supply(args)
			continue
		}
		st = a.stmt(s, args, st)
		if st == nil {
			return nil
		}
	}
	return st
}

func (e *exits) supply(args []interval) {
	for i, r := range args {
		e.results[i] = e.results[i].join(r)
	}
}

func (a *analysis) stmt(s *mir.Stmt, args []interval, st *state) *state {
	switch s.Op {
	case mir.If, mir.Loop:
		return a.compound(s, st)
	case mir.Lambda:
		for _, param := range s.Params {
			a.values[param] = anything
		}
		fn := a.fn
		a.fn = nil
		a.block(s.Blocks[0], st.clone(), s)
		a.fn = fn
	case mir.Declare, mir.Store:
		for i, cell := range s.Cells {
			st.cells[cell] = fromTo(0, 0)
			if i < len(args) {
				st.cells[cell] = args[i]
			}
			delete(st.loaded, cell)
			a.contribute(cell, st.cells[cell])
		}
	case mir.Break:
		a.exits[s.Loop].supply(args)
		a.exits[s.Loop].after = a.exits[s.Loop].after.join(st)
	case mir.Continue:
		a.exits[s.Loop].again = a.exits[s.Loop].again.join(st)
	default:
		a.flowOut(s, args)
		for i, v := range s.Results {
			if v.Type.Kind == repr.Integer {
				a.values[v] = a.result(s, i, args, st)
				delete(st.narrowed, v)
			}
		}
	}
	if s.Op.Leaves() {
		return nil
	}
	return st
}

// flowOut joins operands into the summaries that other code reads.
func (a *analysis) flowOut(s *mir.Stmt, args []interval) {
	for i, r := range args {
		switch {
		case s.Op == mir.Call:
			a.contribute(s.Callee.Params[i], r)
		case s.Op == mir.Return && a.fn != nil:
			a.contribute(resultOf{a.fn, i}, r)
		case s.Op == mir.New && s.Result().Type.Kind == repr.Record:
			a.contribute(s.Result().Type.FieldsOf(s.Tag)[i], r)
		case s.Op == mir.SetField && i == 1:
			a.contribute(s.Field, r)
		}
	}
}

func (a *analysis) compound(s *mir.Stmt, st *state) (after *state) {
	e := &exits{results: make([]interval, len(s.Results))}
	a.exits[s] = e
	if s.Op == mir.Loop {
		after = a.loop(s, st, e)
	} else {
		yes, no := st.clone(), st
		a.assume(s.Args[0], true, yes)
		a.assume(s.Args[0], false, no)
		after = a.block(s.Blocks[0], yes, s).join(a.block(s.Blocks[1], no, s))
	}
	for i, v := range s.Results {
		a.values[v] = e.results[i]
	}
	return after
}
