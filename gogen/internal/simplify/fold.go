package simplify

import (
	"maps"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
)

// This file is the forward walk. Each statement has its operands replaced, and is then either answered
// from what is known, or added to the new body. branches.go has the statements that hold blocks.
//
//	t1 = add x 0             →    (t1 is x)
//	t2 = mul t1 x                 t2 = square x
//	t3 = mul x x                  (t3 is t2)

// A folder rebuilds one function.
type folder struct {
	*optimiser
	mir.Builder
	knowledge
	fn *mir.Func

	replaced map[*mir.Value]mir.Operand
	defs     map[*mir.Value]*mir.Stmt
	uses     map[*mir.Value]int // in the body as it was, so only a guide to what is worth doing
	// settled marks the cells that are stored only in the block that declares them, and so need no variable.
	settled   map[*mir.Cell]bool
	inlining  int // how deep
	budget    int // of statements, for the loops being unrolled
	unrolling int // how deep
}

// knowledge is what holds at one place.
type knowledge struct {
	available map[expression][]*mir.Value
	truths    map[*mir.Value]bool
	cells     map[*mir.Cell]mir.Operand
	// contents has the elements of the vectors whose lengths are known and that nothing else can reach. An unknown one is nil.
	contents map[*mir.Value][]mir.Operand
}

// An expression identifies a statement that can be repeated.
type expression struct {
	op         mir.Op
	attributes mir.Attributes
	callee     *mir.Func
	result     *repr.Type
	args       [maxOperands]mir.Operand
}

const maxOperands = 6

func newFolder(o *optimiser, fn *mir.Func) *folder {
	f := &folder{optimiser: o, fn: fn, uses: fn.Body.Uses(), replaced: map[*mir.Value]mir.Operand{}, defs: map[*mir.Value]*mir.Stmt{}, settled: map[*mir.Cell]bool{}}
	f.knowledge = knowledge{map[expression][]*mir.Value{}, map[*mir.Value]bool{}, map[*mir.Cell]mir.Operand{}, map[*mir.Value][]mir.Operand{}}
	return f
}

func (k knowledge) clone() knowledge {
	return knowledge{maps.Clone(k.available), maps.Clone(k.truths), maps.Clone(k.cells), maps.Clone(k.contents)}
}

// def returns the statement that defines x, if it has the given Op. Otherwise it returns nil.
func (f *folder) def(x mir.Operand, op mir.Op) *mir.Stmt {
	v, _ := x.(*mir.Value)
	if s := f.defs[v]; s != nil && s.Op == op {
		return s
	}
	return nil
}

func (f *folder) resolve(x mir.Operand) mir.Operand {
	v, ok := x.(*mir.Value)
	if !ok {
		return x
	} else if other := f.replaced[v]; other != nil {
		return f.resolve(other)
	} else if truth, isKnown := f.truths[v]; isKnown {
		return f.Constants.Bool(truth)
	}
	return v
}

// replace has later code use other operands for some values. A name that the user wrote passes to a nameless value.
func (f *folder) replace(values []*mir.Value, with ...mir.Operand) {
	for i, v := range values {
		f.replaced[v] = with[i]
		if other, ok := with[i].(*mir.Value); ok && !other.Written && v.Name != "" && (v.Written || other.Name == "") {
			other.Name, other.Written = v.Name, v.Written
		}
	}
}

// block folds statements into the block being built, and stops where control does.
func (f *folder) block(b mir.Block) {
	for i, s := range b {
		if s.Op == mir.Declare {
			f.noteSettled(s.Cells[0], b[i+1:])
		}
		f.stmt(s)
		if f.Block.Leaves() {
			return
		}
	}
}

func (f *folder) noteSettled(cell *mir.Cell, scope mir.Block) {
	stores := func(s *mir.Stmt) bool { return s.Op == mir.Store && slices.Contains(s.Cells, cell) }
	isNested := func(s *mir.Stmt) bool { return s.Blocks != nil && (mir.Block{s}).Contains(stores) }
	f.settled[cell] = !slices.ContainsFunc(scope, isNested) && (!cell.Written || !f.fn.KeepsShape || !slices.ContainsFunc(scope, stores))
}

// splice folds a block that may end in a Yield, whose operands then stand for the results.
func (f *folder) splice(b mir.Block, results []*mir.Value) {
	f.block(b)
	f.takeYield(results)
}

func (f *folder) takeYield(results []*mir.Value) {
	if last := f.Block.Last(); last != nil && last.Op == mir.Yield {
		f.Block = f.Block[:len(f.Block)-1]
		f.replace(results, last.Args...)
	}
}

func (f *folder) stmt(s *mir.Stmt) {
	for i, x := range s.Args {
		s.Args[i] = f.resolve(x)
	}
	outer := f.Span
	f.Span = s.Span
	defer func() { f.Span = outer }()
	switch s.Op {
	case mir.If:
		f.choice(s)
	case mir.Loop:
		f.loop(s)
	case mir.Lambda:
		f.lambda(s)
	case mir.Declare, mir.Store, mir.Load:
		f.onCell(s)
	case mir.Call, mir.Apply:
		if f.inline(s) {
			return
		}
		f.keep(s)
		if callee := f.folded[s.Callee]; callee != nil && !callee.Body.Returns() {
			f.add(&mir.Stmt{Op: mir.Stuck, Span: s.Span})
		}
	default:
		if with, ok := f.rewrite(s); ok {
			f.replace(s.Results, with...)
		} else {
			f.keep(s)
		}
	}
}

// make folds a new statement that has one result, and returns what stands for that.
func (f *folder) make(op mir.Op, attributes mir.Attributes, t *repr.Type, args ...mir.Operand) mir.Operand {
	s := &mir.Stmt{Op: op, Attributes: attributes, Args: args, Results: []*mir.Value{{Type: t}}, Span: f.Span}
	f.stmt(s)
	return f.resolve(s.Result())
}

// keep adds s to the new body, unless the same has been computed before.
func (f *folder) keep(s *mir.Stmt) {
	if key, ok := expressionOf(s); ok {
		swapped := key
		swapped.args[0], swapped.args[1] = key.args[1], key.args[0]
		if earlier := f.available[key]; earlier != nil {
			f.replace(s.Results, mir.Operands(earlier)...)
			return
		} else if earlier := f.available[swapped]; earlier != nil && commutes(s) {
			f.replace(s.Results, mir.Operands(earlier)...)
			return
		}
		f.available[key] = s.Results
	}
	f.trackVectors(s)
	f.add(s)
}

func (f *folder) add(s *mir.Stmt) {
	for _, v := range s.Results {
		f.defs[v] = s
	}
	f.Block = append(f.Block, s)
	f.budget--
}

func expressionOf(s *mir.Stmt) (key expression, ok bool) {
	if len(s.Results) == 0 || len(s.Args) > maxOperands || !s.OwnEffect().Repeatable() {
		return key, false
	}
	key = expression{op: s.Op, attributes: s.Attributes, callee: s.Callee, result: s.Result().Type}
	copy(key.args[:], s.Args)
	return key, true
}

// onCell answers a load from the last store, if that makes the code simpler. Otherwise the cell stays the
// name of its value, as it is in the source, and only a second load is saved.
func (f *folder) onCell(s *mir.Stmt) {
	if s.Op == mir.Load {
		cell := s.Cells[0]
		if current := f.cells[cell]; current != nil {
			f.replace(s.Results, current)
			return
		} else if !cell.Shared {
			f.cells[cell] = s.Result()
		}
		f.add(s)
		return
	}
	for i, x := range s.Args {
		cell := s.Cells[i]
		delete(f.cells, cell)
		_, isConstant := x.(*mir.Const)
		if !cell.Shared && (f.settled[cell] || f.unrolling > 0 || isConstant && (!cell.Written || !f.fn.KeepsShape)) {
			f.cells[cell] = x
		}
		if v, ok := x.(*mir.Value); ok && f.settled[cell] && v.Name == "" {
			v.Name = cell.Name
		}
		if !f.settled[cell] || cell.Shared {
			f.escape(x)
		}
	}
	f.add(s)
}

// forgetLoads keeps the copy of a large value from living across a branch. An integer's does, for the tests on it.
func (f *folder) forgetLoads() {
	maps.DeleteFunc(f.cells, func(cell *mir.Cell, x mir.Operand) bool {
		load := f.def(x, mir.Load)
		return load != nil && load.Cells[0] == cell && cell.Type.Kind != repr.Integer && cell.Type.Kind != repr.Vector
	})
}
