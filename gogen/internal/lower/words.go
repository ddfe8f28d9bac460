package lower

import (
	"slices"
	"strconv"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/optimise"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// A wordLoop runs the rounds of an innermost loop on machine words, for as long as they fit.
//
// It stands at the top of the ordinary loop's body. A round changes nothing until it has ended, so
// whatever it cannot do (an overflow, a bad index, an error, the end of the loop) it leaves to the
// ordinary code, which runs that one round from the same state and then comes back here.
type wordLoop struct {
	*body
	stmt    *ir.For
	changed map[*sema.Var]bool    // by the loop
	words   map[*sema.Var]*ir.Var // of variables, as the current round has them
	// Once, around the rounds: what must hold, what is read, and what is written back.
	guards      []ir.Expr
	enter, exit []ir.Stmt
	narrowed    []ir.Expr // the words from outside that indexes are computed from
	// In each round, around its code: copies of what it changes, and the stores of those.
	begin, commit []ir.Stmt
	written       []sema.Expr // the vectors that the loop stores into
	waiting       []waitingStore
	fixed         map[string]*ir.Var
	carries       map[ir.Expr]bool // the words that are known to be 0 or 1
	unfit         bool
}

// wordRounds returns the word loop for x, or nothing if x does too much else.
func (b *body) wordRounds(x *sema.Loop) []ir.Stmt {
	if b.fast == nil || x.Each != nil {
		return nil
	}
	w := &wordLoop{
		body: b, stmt: new(ir.For), changed: map[*sema.Var]bool{}, words: map[*sema.Var]*ir.Var{},
		fixed: map[string]*ir.Var{}, carries: map[ir.Expr]bool{},
	}
	parts := []sema.Expr{x.Test, x.Body}
	for _, step := range x.Steps {
		parts = append(parts, step)
	}
	for _, part := range parts {
		sema.Inspect(part, w.noteChanges)
	}
	round := b.block(func() {
		if x.Test != nil {
			w.leaveIf(w.value(x.Test))
		}
		w.effect(x.Body)
		w.assign(x.Steps...)
	})
	if w.unfit {
		return nil
	}
	w.stmt.Body = slices.Concat(w.begin, round, w.commit)
	var narrow []ir.Expr
	for i, word := range w.narrowed {
		if !slices.Contains(w.narrowed[:i], word) {
			narrow = append(narrow, pure(w.rt("IsNarrow"), word))
		}
	}
	return when(w.guards, append(w.enter, when(narrow, append([]ir.Stmt{w.stmt}, w.exit...))...))
}

// when returns code that runs stmts if all the tests hold.
func when(tests []ir.Expr, stmts []ir.Stmt) []ir.Stmt {
	if len(tests) == 0 {
		return stmts
	}
	all := tests[0]
	for _, next := range tests[1:] {
		all = &ir.Binary{X: all, Op: "&&", Y: next}
	}
	return []ir.Stmt{&ir.If{Cond: all, Then: stmts}}
}

func (w *wordLoop) noteChanges(x sema.Expr) bool {
	switch x := x.(type) {
	case *sema.Assign:
		for _, place := range x.Places {
			if read, ok := place.(*sema.VarRef); ok {
				w.changed[read.Var] = true
			}
		}
	case *sema.Bind:
		for _, v := range x.Vars {
			w.changed[v] = true
		}
	case *sema.Save:
		w.changed[x.Var] = true
	case *sema.Call:
		if optimise.PrimitiveOf(x) == primitive.VectorSet {
			w.written = append(w.written, x.Args[0])
		}
	}
	return true
}

func (w *wordLoop) giveUp() ir.Expr {
	w.unfit = true
	return number(0)
}

func (w *wordLoop) leaveIf(test ir.Expr) {
	w.emit(&ir.If{Cond: test, Then: []ir.Stmt{&ir.Branch{Loop: w.stmt}}})
}

func setTo(place, value ir.Expr) ir.Stmt {
	return &ir.Assign{Places: []ir.Expr{place}, Values: []ir.Expr{value}}
}

func defineAs(v *ir.Var, value ir.Expr) ir.Stmt {
	return &ir.Define{Vars: []*ir.Var{v}, Values: []ir.Expr{value}}
}

// value returns x as a word. The result reads no variable that the rest of the round stores into.
func (w *wordLoop) value(x sema.Expr) ir.Expr {
	if w.unfit {
		return number(0)
	}
	if x.Info().Never || len(x.Info().Types) != 1 {
		return w.giveUp()
	}
	t := x.Info().Types[0]
	keep := func(value ir.Expr) ir.Expr {
		v := w.word("w", t)
		w.emit(defineAs(v, value))
		return v
	}
	switch x := x.(type) {
	case *sema.Literal:
		if held := repOf(t); held == boolean {
			return w.literal(held.builtin, x.Text)
		} else if _, err := strconv.ParseInt(x.Text, 10, 64); held == integer && err == nil {
			return keep(pure(ir.Name{Name: "int64"}, ir.Number(x.Text)))
		} else if held == machineWord {
			return keep(wordLiteral(x.Text))
		}
	case *sema.VarRef:
		if x.Var.Assigned && w.changed[x.Var] {
			return keep(w.variable(x))
		}
		return w.variable(x)
	case *sema.Save:
		w.bind([]*sema.Var{x.Var}, x.X)
		return w.words[x.Var]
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
			return ir.Not(w.value(x.Args[0]))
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
	if !w.isInvariant(x) {
		return w.giveUp()
	}
	return w.hoisted(w.invariantKey(x), w.word("fixed", t), func() ir.Expr {
		value, _ := w.unpack(x)
		return value
	})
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
		for _, t := range types {
			result := w.word("w", t)
			w.emit(&ir.Define{Vars: []*ir.Var{result}})
			words = append(words, result)
		}
		w.choose(x, func(branch sema.Expr) { w.emit(&ir.Assign{Places: slices.Clone(words), Values: w.values(branch)}) })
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

func (w *wordLoop) bind(vars []*sema.Var, x sema.Expr) {
	if x.Info().Never {
		w.giveUp()
		return
	}
	for i, value := range w.values(x) {
		v := vars[i]
		w.words[v] = w.word(v.Name, v.Type)
		w.carries[w.words[v]] = w.carries[value] && !v.Assigned
		w.emit(defineAs(w.words[v], value))
	}
}

// choose lowers an if. A branch that never comes back is left to the ordinary code.
func (w *wordLoop) choose(x *sema.If, deliver func(sema.Expr)) {
	branch := func(x sema.Expr) []ir.Stmt {
		if x != nil && x.Info().Never {
			return []ir.Stmt{&ir.Branch{Loop: w.stmt}}
		}
		return w.block(func() { deliver(x) })
	}
	w.emit(&ir.If{Cond: w.value(x.Cond), Then: branch(x.Then), Else: branch(x.Else)})
}

func (w *wordLoop) shortCircuit(x *sema.Logical) ir.Expr {
	result := w.temp("ok", boolean).Var
	w.emit(defineAs(result, w.value(x.Exprs[0])))
	for _, next := range x.Exprs[1:] {
		var undecided ir.Expr = result
		if !x.IsAnd {
			undecided = ir.Not(result)
		}
		w.emit(&ir.If{Cond: undecided, Then: w.block(func() { w.emit(setTo(result, w.value(next))) })})
	}
	return result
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
		if optimise.PrimitiveOf(x) == primitive.VectorSet {
			w.setElement(x.(*sema.Call))
		} else {
			w.values(x)
		}
	}
}

// assign makes stores whose values are all computed first.
func (w *wordLoop) assign(stores ...*sema.Assign) {
	all := new(ir.Assign)
	for _, store := range stores {
		for _, place := range store.Places {
			read, isVar := place.(*sema.VarRef)
			if !isVar || store.Value.Info().Never {
				w.giveUp()
				return
			}
			all.Places = append(all.Places, w.variable(read))
		}
		if v := store.Places[0].(*sema.VarRef).Var; w.plan.Holdings[v] == optimise.Counter {
			all.Values = append(all.Values, &ir.Binary{X: w.words[v], Op: "+", Y: number(optimise.StepOf(store.Value, v))})
		} else {
			all.Values = append(all.Values, w.values(store.Value)...)
		}
	}
	if all.Places != nil {
		w.emit(all)
	}
}
