package lower

import (
	"cmp"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/optimise"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// This file is range analysis for a word loop, which moves tests out of its iterations.
//
// The induction variable has one assignment, which adds a constant, and the loop's first test
// compares it with a fixed limit. So its first and last values are known on entry. An expression
// that is affine in it, and within an interval at both ends, is so in every iteration:
//
//	for ; k <= last; k++ {                        if rt.InRange(v, i+k) && rt.InRange(v, i+last) {
//		if !rt.InRange(v, i+k) { break }    →         for ; k <= last; k++ {
//
// A precondition that fails costs only speed, since the ordinary code then runs an iteration.

type wordRanges struct {
	strides   map[*sema.Var]int64 // what its only assignment adds to it, or else 0
	exits     int                 // how many tests and jumps can end the loop
	fixed     map[ir.Expr]bool    // the variables that no iteration changes
	counters  map[ir.Expr]bool    // those that never come near overflow: see optimise.Counter
	induction *induction
	required  []ir.Expr
	spans     []*span
}

// An induction is an induction variable, with its range.
type induction struct {
	home   *ir.Var
	stride int64
	last   ir.Expr // its value in the last iteration
	limit  ir.Expr
	strict bool  // no iteration starts at the limit
	reach  int64 // the furthest beyond the limit that unchecked additions go
}

// A span requires that base plus each offset from low to high be within an interval, throughout the loop.
type span struct {
	key       string
	within    func(ir.Expr) ir.Expr
	base      ir.Expr
	low, high int64
}

func newWordRanges() wordRanges {
	return wordRanges{strides: map[*sema.Var]int64{}, fixed: map[ir.Expr]bool{}, counters: map[ir.Expr]bool{}}
}

// maxPreconditions bounds the cost of entering the loop. Further tests stay where they are.
const maxPreconditions = 24

func (w *wordLoop) canRequire() bool { return len(w.required)+len(w.spans) < maxPreconditions }

// noteStride takes account of one assignment to v.
func (w *wordLoop) noteStride(v *sema.Var, value sema.Expr) {
	_, assignedBefore := w.strides[v]
	w.strides[v] = 0
	from, n := splitConstant(value)
	if read, ok := from.(*sema.VarRef); ok && read.Var == v && !assignedBefore {
		w.strides[v] = n
	}
}

// splitConstant returns x as the sum of an expression and a modest constant, which may be 0.
func splitConstant(x sema.Expr) (sema.Expr, int64) {
	op := optimise.PrimitiveOf(x)
	if op != primitive.IntAdd && op != primitive.IntSub {
		return x, 0
	}
	args := x.(*sema.Call).Args
	from, by := args[0], args[1]
	if _, isLiteral := from.(*sema.Literal); isLiteral && op == primitive.IntAdd {
		from, by = by, from
	}
	literal, isLiteral := by.(*sema.Literal)
	if !isLiteral || !isModest(ir.Number(literal.Text)) {
		return x, 0
	}
	n, _ := modest(ir.Number(literal.Text))
	if op == primitive.IntSub {
		n = -n
	}
	return from, n
}

func (w *wordLoop) noteCounter(v *sema.Var, word *ir.Var) {
	w.counters[word] = w.plan.Storage[v] == optimise.Counter
}

var mirroredOrders = map[string]string{"<": ">", ">": "<", "<=": ">=", ">=": "<="}

// findInduction looks for an induction variable in the condition of the loop.
func (w *wordLoop) findInduction(cond ir.Expr) {
	order, ok := cond.(*ir.Binary)
	if !ok || mirroredOrders[order.Op] == "" {
		return
	}
	v, op, limit := order.X, order.Op, order.Y
	if w.degree(v) == 0 {
		v, op, limit = limit, mirroredOrders[op], v
	}
	i := slices.IndexFunc(w.carried, func(c *carriedWord) bool { return v == ir.Expr(c.home) })
	if i < 0 || w.degree(limit) != 0 {
		return
	}
	c := w.carried[i]
	stride, ascends := w.strides[c.source], op == "<" || op == "<="
	if stride == 0 || stride > 0 != ascends {
		return
	}
	if !isModest(limit) {
		limit = w.named(limit, counter)
	}
	w.induction = &induction{home: c.home, stride: stride, last: limit, limit: limit, strict: op == "<" || op == ">"}
	last := limit
	if w.induction.strict {
		last = offset(limit, -sign(stride))
	}
	if stride != sign(stride) {
		// If the distance overflows, the variable is so far from any index that a test of one end fails.
		excess := &ir.Binary{X: w.exact(last, "-", c.home), Op: "%", Y: constantWord(stride * sign(stride))}
		exact := &ir.Binary{X: last, Op: "-", Y: excess}
		last = w.hoisted("last", w.temp(c.source.Name+"-last", counter).Var, func() ir.Expr { return exact })
	}
	w.induction.last = last
}

func sign(n int64) int64 { return int64(cmp.Compare(n, 0)) }

// nonlinear is the degree of all that is neither fixed nor affine.
const nonlinear = 2

// degree returns 0 if no iteration changes x, and 1 if it is affine in the induction variable.
func (w *wordLoop) degree(x ir.Expr) int {
	switch x := x.(type) {
	case ir.Number:
		return 0
	case *ir.Var:
		if w.fixed[x] {
			return 0
		} else if w.induction != nil && x == w.induction.home {
			return 1
		}
	case *ir.Unary:
		return min(nonlinear*w.degree(x.X), nonlinear)
	case *ir.Binary:
		left, right := w.degree(x.X), w.degree(x.Y)
		switch {
		case x.Op == "+" || x.Op == "-":
			return max(left, right)
		case x.Op == "*" || left+right == 0:
			return min(left+right, nonlinear)
		}
	}
	return nonlinear
}

// atLast returns an affine expression as it is in the last iteration.
func (w *wordLoop) atLast(x ir.Expr) ir.Expr {
	if binary, ok := x.(*ir.Binary); ok && w.degree(x) > 0 {
		return w.exact(w.atLast(binary.X), binary.Op, w.atLast(binary.Y))
	} else if x == ir.Expr(w.induction.home) {
		return w.induction.last
	}
	return x
}

// requireThroughout tries to show before the loop that x always passes within, a test for an
// interval, and reports whether it has. It does not try if the loop may end short of its limit,
// which may then be far beyond any index.
func (w *wordLoop) requireThroughout(x ir.Expr, within func(ir.Expr) ir.Expr) bool {
	base, n := splitOffset(x)
	key := keyOf("", within(base))
	if i := slices.IndexFunc(w.spans, func(s *span) bool { return s.key == key }); i >= 0 {
		s := w.spans[i]
		s.low, s.high = min(s.low, n), max(s.high, n)
		return true
	}
	if degree := w.degree(x); degree == nonlinear || degree == 1 && w.exits > 1 || !w.canRequire() {
		return false
	}
	w.spans = append(w.spans, &span{key: key, within: within, base: base, low: n, high: n})
	return true
}

// requireNarrow leaves unless x is a natural number of at most narrowBits.
func (w *wordLoop) requireNarrow(x ir.Expr) {
	isNarrow := func(x ir.Expr) ir.Expr {
		if n, ok := modest(x); ok && n >= 0 {
			return ir.True
		}
		return pure(w.rt("IsNarrow"), x)
	}
	if !w.requireThroughout(x, isNarrow) {
		w.leaveIf(ir.Not(isNarrow(x)))
	}
}

// uncheckedOffset returns x + n if that cannot overflow, or else nil.
func (w *wordLoop) uncheckedOffset(x ir.Expr, n int64) ir.Expr {
	if w.counters[x] {
		return offset(x, n)
	}
	v := w.induction
	if v == nil || x != ir.Expr(v.home) || sign(n) != sign(v.stride) {
		return nil
	}
	reach := max(n, -n)
	if v.strict {
		reach--
	}
	v.reach = max(v.reach, reach)
	return offset(x, n)
}

// offsetFrom returns the variable of an expression that uncheckedOffset has given, or else nil.
func (w *wordLoop) offsetFrom(x ir.Expr) *ir.Var {
	sum, ok := x.(*ir.Binary)
	if ok && (sum.Op == "+" || sum.Op == "-") && isNumeral(sum.Y) && (w.counters[sum.X] || w.induction != nil && sum.X == ir.Expr(w.induction.home)) {
		return sum.X.(*ir.Var)
	}
	return nil
}

// extremes returns values among which are the least and the greatest of a span.
func (w *wordLoop) extremes(s *span) []ir.Expr {
	if w.degree(s.base) == 0 {
		return []ir.Expr{offset(s.base, s.low), offset(s.base, s.high)}
	}
	first, last := s.base, w.atLast(s.base)
	switch v := w.induction; {
	case s.base != ir.Expr(v.home): // it may rise or fall
		return []ir.Expr{offset(first, s.low), offset(first, s.high), offset(last, s.low), offset(last, s.high)}
	case v.stride < 0:
		first, last = last, first
	}
	return []ir.Expr{offset(first, s.low), offset(last, s.high)}
}

// preconditions returns all that must hold when the loop starts.
func (w *wordLoop) preconditions() []ir.Expr {
	tests := slices.Clone(w.required)
	for _, s := range w.spans {
		for _, x := range w.extremes(s) {
			tests = append(tests, s.within(x))
		}
	}
	tests = append(tests, w.roomToStep())
	seen := map[string]bool{keyOf("", ir.True): true}
	return slices.DeleteFunc(tests, func(test ir.Expr) bool {
		key := keyOf("", test)
		isRepeat := seen[key]
		seen[key] = true
		return isRepeat
	})
}

// roomToStep returns the test that the unchecked additions to the induction variable do not overflow.
func (w *wordLoop) roomToStep() ir.Expr {
	v := w.induction
	if v == nil || v.reach == 0 || isNumeral(v.limit) || w.counters[v.limit] ||
		slices.ContainsFunc(w.spans, func(s *span) bool { return s.base == ir.Expr(v.home) }) {
		return ir.True
	}
	op, extreme := "<", ir.Name{Package: ir.Package{Path: "math", Name: "math"}, Name: "MaxInt64"}
	if v.stride < 0 {
		op, extreme.Name = ">", "MinInt64"
	}
	return &ir.Binary{X: v.limit, Op: op, Y: offset(extreme, (1-v.reach)*sign(v.stride))}
}
