package render

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
)

// This file joins statements back into expressions.
//
// A nameless value that is used once, later in its own block, waits to be written where it is used. If that
// would change the order of two things whose effects conflict, or make too long an expression, it gets a variable
// after all. A field or a length of something that has a variable is simply written again at each use.
//
//	t1 = field p x
//	t2 = scalar mul t1 t1     →    xx := p.x.mul(p.x).add(y)
//	xx = scalar add t2 y

// maxNodes is the size of the largest expression that waits.
const maxNodes = 22

// A waiting is an expression whose place is not settled.
type waiting struct {
	value  *mir.Value
	expr   ir.Expr
	origin ir.Origin
	effect mir.Effect
}

// A usage says how a function uses a value.
type usage struct {
	count int
	// isPinned is set if it is used in another block, or by something that is itself written at each use.
	isPinned bool
	// isAlone is set if it is all that a statement returns, stores or tests, so that a variable would gain nothing.
	isAlone bool
}

// countUses finds the usages in a block. home has the block that defines each value, by its first statement.
func (b *body) countUses(block mir.Block, home map[*mir.Value]*mir.Stmt) {
	for _, s := range block {
		for _, v := range s.Results {
			b.defs[v], home[v] = s, block[0]
		}
	}
	for _, s := range slices.Backward(block) {
		for _, inner := range s.Blocks {
			b.countUses(inner, home)
		}
		for _, x := range s.Args {
			if v, ok := x.(*mir.Value); ok {
				isPinned := home[v] != block[0] || b.isRepeated(s) || s.Op == mir.View || (s.Op == mir.Push || repeatsArray(s)) && x == s.Args[0]
				isAlone := len(s.Args) == 1 && slices.Contains([]mir.Op{mir.Return, mir.Yield, mir.Store, mir.Declare, mir.If}, s.Op)
				b.usages[v] = usage{b.usages[v].count + 1, b.usages[v].isPinned || isPinned, isAlone}
			}
		}
	}
}

// isRepeated reports whether s is written at each use of its result.
func (b *body) isRepeated(s *mir.Stmt) bool {
	return isCheap(s) && (b.usages[s.Result()].count > 1 || b.usages[s.Result()].isPinned)
}

func isCheap(s *mir.Stmt) bool {
	if s.Op == mir.Element {
		_, isConstant := mir.SmallInt(s.Args[1])
		return isConstant && !s.Result().Written
	}
	return (s.Op == mir.GetField || s.Op == mir.Length) && s.OwnEffect() == 0 && !s.Result().Written
}

func size(x ir.Expr) (nodes int) {
	ir.Walk(x, func(node any) bool {
		if _, isLiteral := node.(*ir.Func); isLiteral {
			return false
		}
		nodes++
		return true
	})
	return nodes
}

// take removes from the waiting those that are operands of s, so that they can be written in it. It returns their effects.
func (b *body) take(s *mir.Stmt) (effect mir.Effect) {
	isOperand := func(w waiting) bool { return slices.Contains(s.Args, mir.Operand(w.value)) }
	if slices.ContainsFunc(s.Args, func(x mir.Operand) bool { return b.aliases[x] }) {
		effect = mir.ReadsCell
	}
	nodes := 0
	for _, w := range b.waiting {
		if isOperand(w) {
			nodes += size(w.expr)
		}
	}
	if !b.canTake(s) || nodes > 2*maxNodes && s.Op != mir.New && len(s.Args) > 1 {
		b.settle(func(w waiting) bool { return w.effect != 0 || isOperand(w) && size(w.expr) > maxNodes/2 })
	}
	b.waiting = slices.DeleteFunc(b.waiting, func(w waiting) bool {
		if isOperand(w) {
			b.exprs[w.value], effect = w.expr, effect|w.effect
		}
		return isOperand(w)
	})
	return effect
}

// canTake reports whether the operands of s that wait can be evaluated within it, from left to right.
// Go orders calls, but not a read of memory against a call beside it.
func (b *body) canTake(s *mir.Stmt) bool {
	for i, early := range b.waiting {
		first := slices.Index(s.Args, mir.Operand(early.value))
		if first < 0 {
			continue
		} else if early.effect.Conflicts(effectAmongOperands(s, first)) {
			return false
		}
		for _, late := range b.waiting[i+1:] {
			second := slices.Index(s.Args, mir.Operand(late.value))
			if early.effect.Conflicts(late.effect) && (second < first || (early.effect|late.effect)&mir.Writes != 0) {
				return false
			}
		}
	}
	return true
}

// effectAmongOperands returns what the Go for s may do before it has evaluated its i'th operand.
func effectAmongOperands(s *mir.Stmt, i int) (effect mir.Effect) {
	opensBox := len(s.Args) > 1 && slices.ContainsFunc(s.Args, func(x mir.Operand) bool { return x.TypeOf().Boxed }) && s.Op != mir.Call && s.Op != mir.Return
	if opensBox || s.Op == mir.Put || s.Op == mir.Push || s.Op == mir.SetField {
		effect = mir.Reads
	}
	if s.Op == mir.Make && i == 1 { // the length is checked before the vector is filled
		effect |= s.OwnEffect() & mir.Fails
	}
	return effect
}

// settle gives variables to those of the waiting that match.
func (b *body) settle(match func(waiting) bool) {
	b.waiting = slices.DeleteFunc(b.waiting, func(w waiting) bool {
		if !match(w) {
			return false
		}
		b.define(w.origin, []*mir.Value{w.value}, w.expr)
		return true
	})
}

// makeWay settles what must happen before the statement being written. All that have effects go together, to keep their order.
func (b *body) makeWay() {
	if slices.ContainsFunc(b.waiting, func(w waiting) bool { return w.effect.Conflicts(b.effect) }) {
		b.settle(func(w waiting) bool { return w.effect != 0 })
	}
}

func (b *body) add(s ir.Stmt) {
	b.makeWay()
	b.stmts = append(b.stmts, s)
}

// give makes x the results of s.
func (b *body) give(s *mir.Stmt, x ir.Expr) {
	origin := ir.Origin{Span: s.Span}
	if len(s.Results) == 1 {
		v, u := s.Result(), b.usages[s.Result()]
		switch {
		case isCheap(s) && (u.count > 1 || u.isPinned), s.Op == mir.Load && b.aliases[v]:
			b.exprs[v] = x
			return
		case u.count == 1 && !u.isPinned && !v.Written && (size(x) <= maxNodes || u.isAlone) && (s.Op != mir.Lambda || v.Name == ""):
			b.waiting = append(b.waiting, waiting{v, x, origin, b.effect})
			return
		}
	}
	b.makeWay()
	b.define(origin, s.Results, x)
}

func (b *body) define(origin ir.Origin, values []*mir.Value, x ir.Expr) {
	if call, ok := x.(*ir.Call); ok && len(values) == 0 {
		b.stmts = append(b.stmts, &ir.Do{Origin: origin, Call: call})
		return
	}
	define := &ir.Define{Origin: origin, Values: []ir.Expr{b.typed(x, values[0].Type, values[0].Width)}}
	for _, v := range values {
		define.Vars = append(define.Vars, b.variable(v))
	}
	b.stmts = append(b.stmts, define)
}

// variable returns a new variable for a value.
func (b *body) variable(v *mir.Value) *ir.Var {
	variable := &ir.Var{Name: v.Name, Type: b.goType(v.Type, v.Width), Made: !v.Written}
	if v.Name == "" {
		variable.Name = b.roleOf(v)
	}
	b.exprs[v] = variable
	return variable
}

// operand returns x, and for an integer converts it to a width.
func (b *body) operand(x mir.Operand, width repr.Width) ir.Expr {
	if c, ok := x.(*mir.Const); ok {
		return b.constant(c, width)
	}
	v := x.(*mir.Value)
	if v.Type.Kind != repr.Integer {
		return b.exprs[v]
	}
	return b.converted(b.exprs[v], v.Width, width)
}

// converted changes the width of an integer, which range analysis has shown to fit.
func (b *body) converted(x ir.Expr, from, to repr.Width) ir.Expr {
	if earlier, ok := b.conversions[x]; ok {
		x, from = earlier.from, earlier.width
	}
	if from == to {
		return x
	}
	result := b.conversion(x, from, to)
	b.conversions[result] = conversion{x, from}
	return result
}

// A conversion is what an expression was converted from.
type conversion struct {
	from  ir.Expr
	width repr.Width
}

func (b *body) conversion(x ir.Expr, from, to repr.Width) ir.Expr {
	switch {
	case from == to:
		return x
	case to == repr.Unbounded:
		return pure(b.rt("NewInt"), b.conversion(x, from, repr.Int64))
	case from == repr.Unbounded:
		return b.conversion(pure(dot(x, "Small")), repr.Int64, to)
	case to == repr.Int64:
		return builtin("int64", x)
	}
	return builtin("int", x)
}

// widthOf returns the narrowest width that holds all the operands that are integers.
func widthOf(operands ...mir.Operand) repr.Width {
	width := repr.Int
	for _, x := range operands {
		c, isConstant := x.(*mir.Const)
		if _, isSmall := mir.SmallInt(x); x.TypeOf().Kind != repr.Integer || isSmall {
			continue
		} else if !isConstant {
			width = min(width, x.(*mir.Value).Width)
		} else if _, fits := c.Atom.Int().Int64(); fits {
			width = min(width, repr.Int64)
		} else {
			width = repr.Unbounded
		}
	}
	return width
}

// asIs returns an operand at its own width.
func (b *body) asIs(x mir.Operand) ir.Expr { return b.operand(x, widthOf(x)) }

// typedOperand is operand for a place where Go cannot tell the type of a constant.
func (b *body) typedOperand(x mir.Operand, width repr.Width) ir.Expr {
	return b.typed(b.operand(x, width), x.TypeOf(), width)
}

func (b *body) operands(list []mir.Operand, width repr.Width) (exprs []ir.Expr) {
	for _, x := range list {
		exprs = append(exprs, b.operand(x, width))
	}
	return exprs
}

// slice returns a vector as a Go slice.
func (b *body) slice(x mir.Operand) ir.Expr {
	return unboxed(x.TypeOf(), b.typedOperand(x, repr.Unbounded))
}
