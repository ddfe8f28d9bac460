package lower

import (
	"slices"
	"strconv"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/optimise"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// A word loop runs the iterations of an innermost loop on machine words, for as long as they fit.
//
// It stands at the top of the ordinary loop's body. An iteration that meets something it cannot do
// (an overflow, a bad index, an error, the end of the loop) leaves, with everything as it was when
// that iteration began. The ordinary code runs that one iteration, and then comes back here.
// For (repeat (step i 0 1 last) (setq total (+ total (ref v i)))):
//
//	for i := int64(0); ; i++ {
//		if last.IsSmall() && total.IsSmall() {               // the guards
//			lastWord := last.Small()                         // the entry
//			totalWord := total.Small()
//			vWords := v.Words()
//			for ; i <= lastWord; i++ {
//				if !rt.HasSmall(vWords, i) { break }
//				vItem := vWords[i]
//				sum, fits := rt.AddSmall(totalWord, vItem)
//				if !fits { break }
//				totalWord = sum                              // the commit
//			}
//			total = rt.NewInt(totalWord)                     // the exit
//		}
//		... the ordinary iteration
//	}
//
// An iteration is lowered to single assignments: an expression keeps its value until the commit.
// This file has the control flow. The other word*.go files have choices, the entry and exit, variables,
// operations, vectors, stores and pushes, value numbering (facts), and the analyses of ranges and widths.

// A wordLoop is one that is being lowered.
type wordLoop struct {
	*body
	stmt        *ir.For
	guards      []ir.Expr
	enter, exit []ir.Stmt
	version     int // of the runtime that it needs, if that is not the first
	depth       int // of the branches around the code being lowered
	unfit       bool

	wordVars
	wordStores
	wordPushes
	wordFacts
	wordRanges
}

// wordIterations returns the word loop for x, or nothing if x does too much else.
func (b *body) wordIterations(x *sema.Loop) []ir.Stmt {
	if b.fast == nil || x.Each != nil {
		return nil
	}
	w := &wordLoop{body: b, stmt: new(ir.For), wordVars: newWordVars(), wordFacts: newWordFacts(), wordRanges: newWordRanges()}
	tests := alternatives(x.Test)
	w.exits = len(tests)
	parts := []sema.Expr{x.Test, x.Body}
	for _, step := range x.Steps {
		parts = append(parts, step)
	}
	for _, part := range parts {
		sema.Inspect(part, w.scan)
	}
	w.stmt.Body = b.block(func() {
		for _, test := range tests {
			w.leaveIf(w.value(test))
		}
		w.effect(x.Body)
		w.assign(x.Steps...)
		w.flushStores()
	})
	w.requireDistinctVectors(x)
	if w.unfit {
		return nil
	}
	exposed := map[ir.Stmt]bool{}
	markExposed(w.stmt.Body, false, exposed)
	w.commit(exposed)
	w.finishPushes(exposed)
	b.runtimeVersion = max(b.runtimeVersion, w.version)
	loop := append(w.withUndo(exposed), w.exit...)
	return when(w.guards, append(w.enter, when(w.preconditions(), loop)...))
}

// alternatives returns the tests of which any one ends a loop.
func alternatives(test sema.Expr) (tests []sema.Expr) {
	if either, ok := test.(*sema.Logical); ok && !either.IsAnd {
		for _, x := range either.Exprs {
			tests = append(tests, alternatives(x)...)
		}
	} else if test != nil {
		tests = append(tests, test)
	}
	return tests
}

// testsPerLine is the most that read well on a line of a long condition.
const testsPerLine = 4

// when returns code that runs stmts if all the tests hold.
func when(tests []ir.Expr, stmts []ir.Stmt) []ir.Stmt {
	if len(tests) == 0 {
		return stmts
	}
	all := tests[0]
	for i := 1; i < len(tests); i++ {
		all = &ir.Binary{X: all, Op: "&&", Y: tests[i], Wraps: i%testsPerLine == 0}
	}
	return []ir.Stmt{&ir.If{Cond: all, Then: stmts}}
}

// scan notes what must be known of the whole loop before any of it is lowered.
func (w *wordLoop) scan(x sema.Expr) bool {
	switch x := x.(type) {
	case *sema.Assign:
		for _, v := range assignedBy(x) {
			w.noteStride(v, x.Value)
			w.changed[v] = true
		}
	case *sema.Bind:
		for _, v := range x.Vars {
			w.changed[v], w.bound[v] = true, true
		}
	case *sema.Save:
		w.changed[x.Var], w.bound[x.Var] = true, true
	case *sema.Break, *sema.Return:
		w.exits++
	case *sema.Call:
		if optimise.PrimitiveOf(x) == primitive.VectorSet {
			w.written = append(w.written, x.Args[0])
		}
	}
	return true
}

func assignedBy(x *sema.Assign) (vars []*sema.Var) {
	for _, place := range x.Places {
		if read, ok := place.(*sema.VarRef); ok {
			vars = append(vars, read.Var)
		}
	}
	return vars
}

// markExposed finds the statements after which the iteration may still leave. It is told whether
// that may happen after stmts, and reports whether it may from their start.
func markExposed(stmts []ir.Stmt, leaves bool, exposed map[ir.Stmt]bool) bool {
	for _, s := range slices.Backward(stmts) {
		exposed[s] = leaves
		switch s := s.(type) {
		case *ir.Branch:
			leaves = true
		case *ir.If:
			inThen, inElse := markExposed(s.Then, leaves, exposed), markExposed(s.Else, leaves, exposed)
			leaves = inThen || inElse
		}
	}
	return leaves
}

func (w *wordLoop) giveUp() ir.Expr {
	w.unfit = true
	return number(0)
}

// leaveIf makes a test unless it has been made, and as early as it can: before the loop if no
// iteration changes the answer, or in the header if it is the first thing that an iteration does.
func (w *wordLoop) leaveIf(test ir.Expr) {
	switch {
	case w.unfit || !w.learn(keyOf(leftIf, test)):
	case w.depth == 0 && w.degree(test) == 0 && w.canRequire():
		w.required = append(w.required, negate(test))
	case w.depth == 0 && len(w.out) == 0 && w.stmt.Cond == nil && test != ir.Expr(ir.True) && test != ir.Expr(ir.False):
		w.stmt.Cond = negate(test)
		w.findInduction(w.stmt.Cond)
	case !w.joinExit(test):
		w.emit(&ir.If{Cond: test, Then: []ir.Stmt{&ir.Branch{Loop: w.stmt}}})
	}
}

// maxLookBack bounds the statements that are searched for an exit to join.
const maxLookBack = 3

// joinExit adds a test to the latest exit, and reports whether it could. Only definitions that the
// test does not read may stand between them. It takes only negations, which go vet leaves alone.
func (w *wordLoop) joinExit(test ir.Expr) bool {
	free, _ := ir.FreeVars([]ir.Stmt{&ir.If{Cond: test}})
	for _, s := range slices.Backward(w.out[max(0, len(w.out)-maxLookBack):]) {
		if exit, ok := s.(*ir.If); ok && isExit(exit) && isNegation(exit.Cond) && isNegation(test) {
			exit.Cond = &ir.Binary{X: exit.Cond, Op: "||", Y: test}
			return true
		}
		if _, isDefinition := s.(*ir.Define); !isDefinition || definesAny([]ir.Stmt{s}, free) {
			break
		}
	}
	return false
}

func isExit(s *ir.If) bool {
	if len(s.Then) != 1 || s.Else != nil {
		return false
	}
	_, leaves := s.Then[0].(*ir.Branch)
	return leaves
}

func isNegation(test ir.Expr) bool {
	not, ok := test.(*ir.Unary)
	return ok && not.Op == "!"
}

var oppositeOrders = map[string]string{"<": ">=", ">=": "<", ">": "<=", "<=": ">"}

// negate is ir.Not for a word loop, which has no reals, so that every ordering has an opposite.
func negate(test ir.Expr) ir.Expr {
	if order, ok := test.(*ir.Binary); ok && oppositeOrders[order.Op] != "" {
		return &ir.Binary{X: order.X, Op: oppositeOrders[order.Op], Y: order.Y}
	}
	return ir.Not(test)
}

func setTo(place, value ir.Expr) ir.Stmt {
	return &ir.Assign{Places: []ir.Expr{place}, Values: []ir.Expr{value}}
}

// defineAs gives a constant the type of v, which it would not otherwise have.
func defineAs(v *ir.Var, value ir.Expr) ir.Stmt {
	if isNumeral(value) {
		value = pure(v.Type, value)
	}
	return &ir.Define{Vars: []*ir.Var{v}, Values: []ir.Expr{value}}
}

// value returns x as a word. The result reads nothing that the rest of the iteration stores into.
func (w *wordLoop) value(x sema.Expr) ir.Expr {
	if w.unfit {
		return number(0)
	}
	if x.Info().Never || len(x.Info().Types) != 1 {
		return w.giveUp()
	}
	switch x := x.(type) {
	case *sema.Literal:
		if held := repOf(x.Types[0]); held == boolean {
			return w.literal(held.builtin, x.Text)
		} else if n, err := strconv.ParseInt(x.Text, 10, 64); held == integer && err == nil {
			return constantWord(n)
		} else if held == machineWord {
			return wordLiteral(x.Text)
		}
	case *sema.VarRef:
		if w.changed[x.Var] {
			return w.read(x)
		}
	case *sema.Save:
		w.bind([]*sema.Var{x.Var}, x.X)
		return w.read(&sema.VarRef{ExprInfo: x.ExprInfo, Var: x.Var})
	case *sema.New:
		if w.isNumber(x) && len(x.Values) == 1 && x.Fields[0].Index == 0 && w.isInvariant(x.Table) {
			return w.value(x.Values[0])
		}
	case *sema.Block, *sema.If, *sema.Values:
		return w.values(x)[0]
	case *sema.Logical:
		return w.shortCircuit(x)
	case *sema.Intrinsic:
		if x.Op == primitive.OpNot {
			return negate(w.value(x.Args[0]))
		}
	case *optimise.Reduce:
		return w.reduced(x)
	case *sema.Call:
		return w.operation(x)[0]
	case *sema.FieldRef:
		if w.isNumber(x.X) && x.Field.Index == 0 {
			return w.value(x.X)
		}
	}
	return w.invariant(x)
}

// values is value for a form that may have several.
func (w *wordLoop) values(x sema.Expr) (words []ir.Expr) {
	types := x.Info().Types
	switch x := x.(type) {
	case *sema.Block:
		for _, step := range x.Exprs[:len(x.Exprs)-1] {
			w.effect(step)
		}
		words = w.values(x.Exprs[len(x.Exprs)-1])
	case *sema.If:
		words = w.chosen(x)
	case *sema.Values:
		words = w.valuesOf(x.Exprs)
	default:
		if call, ok := x.(*sema.Call); ok && len(types) == 2 {
			words = w.operation(call)
		} else {
			words = []ir.Expr{w.value(x)}
		}
	}
	for len(words) < len(types) {
		words = append(words, w.giveUp())
	}
	return words
}

func (w *wordLoop) valuesOf(list []sema.Expr) (words []ir.Expr) {
	for _, x := range list {
		words = append(words, w.value(x))
	}
	return words
}

func (w *wordLoop) effect(x sema.Expr) {
	switch x := x.(type) {
	case nil:
	case *sema.Block:
		for _, step := range x.Exprs {
			w.effect(step)
		}
	case *sema.Values:
		for _, item := range x.Exprs {
			w.effect(item)
		}
	case *sema.Bind:
		w.bind(x.Vars, x.Value)
	case *sema.Assign:
		w.assign(x)
	case *sema.If:
		w.choose(x, w.effect)
	default:
		switch optimise.PrimitiveOf(x) {
		case primitive.VectorSet:
			w.setElement(x.(*sema.Call))
		case primitive.VectorPush:
			w.push(x.(*sema.Call))
		default:
			w.values(x)
		}
	}
}
