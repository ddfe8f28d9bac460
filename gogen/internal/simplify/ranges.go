package simplify

import (
	"maps"
	"math"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/gogen/internal/scalar"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/rt"
)

// Range analysis finds an interval for every integer, by abstract interpretation of the whole program.
//
// A test narrows its operands within each branch. A loop is run until its cells are stable, with widening, and
// then once more to narrow them. The ranges of parameters, results and fields are joined over the program,
// and it is walked again until they too are stable.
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

func (a *analysis) result(s *mir.Stmt, i int, args []interval, st *state) interval {
	lengths := between(rt.Int{}, a.maxLength)
	switch s.Op {
	case mir.Load:
		if s.Cells[0].Shared {
			return anything
		}
		st.loaded[s.Cells[0]] = s.Result()
		return st.cells[s.Cells[0]]
	case mir.Call:
		return a.summary[resultOf{s.Callee, i}]
	case mir.GetField:
		return a.summary[s.Field].join(fromTo(0, 0)) // Go's zero value has no constructor
	case mir.Length:
		return lengths
	case mir.Index:
		a.inBounds[s] = args[0].isNatural() && (args[0].high.Less(args[1].low) || st.less[a.pair(s.Args[0], s.Args[1])])
		checked := between(rt.Int{}, args[1].high.Sub(one).Max(rt.Int{})).meet(lengths)
		a.narrow(s.Args[0], checked, st)
		return checked.meet(args[0])
	case mir.Arithmetic:
		if s.Scalar == scalar.AddMultiple {
			return lengths
		}
		return between(rt.Int{}, rt.IntFromBig(s.Args[0].TypeOf().Ring.Size()).Sub(one))
	case mir.Convert:
		return a.goInt
	case mir.Primitive:
		return a.primitiveResult(s, i, args)
	}
	return anything
}

func (a *analysis) primitiveResult(s *mir.Stmt, i int, args []interval) interval {
	switch {
	case slices.ContainsFunc(args, func(r interval) bool { return !r.isSet }):
		return interval{}
	case s.Entry == primitive.WordBitLen:
		return fromTo(0, 64)
	case s.Entry == primitive.StringLength, s.Entry == primitive.BytesLength:
		return between(rt.Int{}, a.maxLength)
	case s.Entry == primitive.BytesRef:
		return fromTo(0, math.MaxUint8)
	case s.Entry == primitive.WordToInt:
		return between(rt.Int{}, rt.IntFromUint64(a.wordBound(s.Args[0])))
	case len(args) == 0 || s.Args[0].TypeOf().Kind != repr.Integer:
		return anything
	}
	return resultRange(s.Entry, i, args[0], args[len(args)-1])
}

// wordBound returns the most that a word can be, as far as a mask, a remainder or a shift shows.
func (a *analysis) wordBound(x mir.Operand) uint64 {
	if c, ok := x.(*mir.Const); ok {
		return c.Atom.Word()
	}
	s := a.defs[x.(*mir.Value)]
	switch {
	case s == nil:
	case s.Entry == primitive.WordAnd:
		return min(a.wordBound(s.Args[0]), a.wordBound(s.Args[1]))
	case s.Entry == primitive.WordRem:
		return a.wordBound(s.Args[1])
	case s.Entry == primitive.WordShift:
		if count, ok := mir.SmallInt(s.Args[1]); ok && count < 0 {
			return math.MaxUint64 >> -count
		}
	}
	return math.MaxUint64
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

// maxTrials bounds the nesting of loops that are run to a fixed point, whose cost is exponential in it.
const maxTrials = 4

func (a *analysis) loop(s *mir.Stmt, entry *state, e *exits) *state {
	counters := map[*mir.Cell]bool{} // for each cell that the loop changes
	s.Blocks[0].Each(func(inner *mir.Stmt) {
		for i, cell := range inner.Cells {
			if wasCounter, isSeen := counters[cell]; inner.Op == mir.Store && cell.Type.Kind == repr.Integer {
				counters[cell] = (wasCounter || !isSeen) && a.stepsByOne(inner.Args[i], cell, s)
			}
		}
	})
	// run returns the ranges of the cells when the next iteration starts, given those for this one.
	run := func(head map[*mir.Cell]interval) map[*mir.Cell]interval {
		st := entry.clone()
		for cell, r := range head {
			st.cells[cell] = r
			delete(st.loaded, cell)
		}
		*e = exits{results: make([]interval, len(s.Results))}
		next, end := map[*mir.Cell]interval{}, a.block(s.Blocks[0], st, s).join(e.again)
		for cell := range head {
			next[cell] = entry.cells[cell]
			if end != nil && next[cell].isSet {
				next[cell] = next[cell].join(end.cells[cell]).meet(reach(entry.cells[cell], counters[cell]))
			}
		}
		return next
	}
	head := map[*mir.Cell]interval{}
	for cell, isCounter := range counters {
		head[cell] = entry.cells[cell]
		if a.trial >= maxTrials {
			head[cell] = reach(entry.cells[cell], isCounter)
		}
	}
	a.trial++
	for isStable := len(head) == 0 || a.trial > maxTrials; !isStable; {
		next := run(head)
		isStable = maps.EqualFunc(next, head, interval.within)
		for cell, r := range next {
			head[cell] = head[cell].widen(r, a.maxLength).meet(reach(entry.cells[cell], counters[cell]))
			if isStable {
				head[cell] = r
			}
		}
	}
	a.trial--
	run(head)
	return e.after
}

// reach returns how far a cell can get from its range at the start of a loop.
func reach(start interval, isCounter bool) interval {
	if !isCounter || !start.isSet {
		return anything
	}
	return between(start.low.Sub(maxSteps), start.high.Add(maxSteps))
}

// stepsByOne reports whether x is one more or less than a value that the cell has had within the loop.
func (a *analysis) stepsByOne(x mir.Operand, cell *mir.Cell, loop *mir.Stmt) bool {
	v, _ := x.(*mir.Value)
	step := a.defs[v]
	if step == nil || step.Entry != primitive.IntAdd && step.Entry != primitive.IntSub {
		return false
	}
	from, _ := step.Args[0].(*mir.Value)
	by, _ := mir.SmallInt(step.Args[1])
	return (by == 1 || by == -1) && loop.Blocks[0].Contains(func(s *mir.Stmt) bool { return s.Op == mir.Load && s.Cells[0] == cell && s.Result() == from })
}
