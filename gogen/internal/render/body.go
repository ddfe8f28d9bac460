package render

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/comment"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/gogen/internal/tidy"
)

// This file writes functions, and the statements that store, choose, repeat or jump.

// A body is the state of writing one function.
type body struct {
	*renderer
	defs   map[*mir.Value]*mir.Stmt
	usages map[*mir.Value]usage
	exprs  map[*mir.Value]ir.Expr
	cells  map[*mir.Cell]*ir.Var
	// aliases marks the values that are written as the cell that they were loaded from, or as a part of it.
	aliases        map[mir.Operand]bool
	assignedParams map[*mir.Cell]*mir.Value
	conversions    map[ir.Expr]conversion
	loops          map[*mir.Stmt]*ir.For

	// These belong to the function or lambda being written.
	widths     []repr.Width // of its results; nil if all are unbounded
	catches    bool
	givesError bool

	// These belong to the block being written.
	stmts   []ir.Stmt
	waiting []waiting
	yields  []*mir.Value
	effect  mir.Effect // of the statement being written, with its operands
}

func (r *renderer) function(f *mir.Func) {
	b := &body{
		renderer: r, defs: map[*mir.Value]*mir.Stmt{}, usages: map[*mir.Value]usage{}, exprs: map[*mir.Value]ir.Expr{},
		conversions: map[ir.Expr]conversion{}, aliases: map[mir.Operand]bool{}, assignedParams: map[*mir.Cell]*mir.Value{},
		cells: map[*mir.Cell]*ir.Var{}, loops: map[*mir.Stmt]*ir.For{}, widths: f.Widths, catches: f.Public != nil && f.Public.Catches,
	}
	b.givesError = givesError(f)
	b.countUses(f.Body, map[*mir.Value]*mir.Stmt{})
	b.findAliases(f.Body)
	decl := &ir.FuncDecl{Name: r.of[f], Func: b.signature(f.Params, f.Results, f.Body), Brief: true}
	if b.givesError {
		decl.Func.Results = []ir.Expr{&ir.Unary{Op: "*", X: r.rt("Error")}}
	}
	if b.catches {
		failure := &ir.Var{Name: "err", Made: true, Changes: true, Shared: true}
		decl.Func.Failure, decl.Func.Results = failure, append(decl.Func.Results, ir.Name{Name: "error"})
		if f.Effect&mir.Fails != 0 {
			catch := &ir.Do{Call: &ir.Call{Func: r.rt("Catch"), Args: []ir.Expr{&ir.Unary{Op: "&", X: failure}}}, Deferred: true}
			decl.Func.Body = slices.Insert(decl.Func.Body, 0, ir.Stmt(catch))
		} else {
			decl.Func.Failure = nil
		}
	}
	tidy.Monomorphic(decl.Func)
	if isMethod(f) {
		decl.Receiver, decl.Func.Params = decl.Func.Params[0], decl.Func.Params[1:]
	}
	var e entry
	switch {
	case f.Public != nil:
		decl.Above, decl.Derived = f.Public.Doc, true
		e = r.at(f.Public.Form, r.inTests, functionRank, fmt.Sprintf("%06d", slices.Index(r.program.Roots, f)))
	case f.Of != nil && f.Of.Form != nil:
		decl.Above = comment.Sentence(decl.Name, f.Of.Form.Doc(), len(f.Results) > 0, "")
		if f.Note != "" {
			decl.Above = []string{decl.Name + " " + f.Note}
		} else if b.givesError {
			decl.Above = []string{decl.Name + " returns an error, for its caller to raise."}
		}
		e = r.at(f.Of.Form, r.inTests, functionRank, r.sortKey(f))
		e.form = f.Of.Form
		if e.place.Source == nil || f.IsVariant {
			e.form = nil
		}
	default:
		e = r.at(nil, r.inTests, functionRank, r.sortKey(f))
	}
	e.decls = []ir.Decl{decl}
	r.entries = append(r.entries, e)
}

// sortKey keeps the methods of a type together.
func (r *renderer) sortKey(f *mir.Func) string {
	if isMethod(f) {
		return r.typeName(f.Params[0].Type) + " " + r.of[f]
	}
	return "~" + r.of[f]
}

func (b *body) signature(params []*mir.Value, results []*repr.Type, block mir.Block) *ir.Func {
	f := new(ir.Func)
	for _, param := range params {
		f.Params = append(f.Params, b.variable(param))
		f.Params[len(f.Params)-1].Made = param.Name == ""
	}
	for i, t := range results {
		f.Results = append(f.Results, b.goType(t, b.resultWidth(i)))
	}
	b.findAssignedParams(params, block)
	f.Body = b.block(block, nil)
	return f
}

func (b *body) resultWidth(i int) repr.Width {
	if b.widths == nil {
		return repr.Unbounded
	}
	return b.widths[i]
}

// block returns the Go of some statements, which may end by yielding values.
func (b *body) block(block mir.Block, yields []*mir.Value) []ir.Stmt {
	outer := *b
	b.stmts, b.waiting, b.yields = nil, nil, yields
	for i := 0; i < len(block); i++ {
		if i+1 < len(block) && b.returnsResultsOf(block[i], block[i+1]) {
			b.effect = b.take(block[i]) | mir.Jumps | block[i].Effect()
			b.add(&ir.Return{Origin: ir.Origin{Span: block[i].Span}, Values: []ir.Expr{b.expr(block[i])}})
			break
		}
		b.stmt(block[i])
	}
	stmts := b.stmts
	b.stmts, b.waiting, b.yields, b.effect = outer.stmts, outer.waiting, outer.yields, outer.effect
	return stmts
}

// returnsResultsOf reports whether a call with several results can be returned as it is.
func (b *body) returnsResultsOf(call, next *mir.Stmt) bool {
	if call.Op != mir.Call || next.Op != mir.Return || len(call.Results) < 2 || b.catches || !slices.Equal(next.Args, mir.Operands(call.Results)) {
		return false
	}
	for i, t := range call.Callee.Results {
		if t.Kind == repr.Integer && call.Callee.Widths[i] != b.resultWidth(i) {
			return false
		}
	}
	return true
}

func (b *body) stmt(s *mir.Stmt) {
	b.effect = b.take(s) | s.Effect()
	origin := ir.Origin{Span: s.Span}
	assign := func(place, value ir.Expr) {
		if ir.Alike(place, value) && b.effect&mir.Fails == 0 {
			return // vet refuses it
		}
		step, isBinary := value.(*ir.Binary)
		if isCompound := isBinary && !step.HasOpposite && ir.Alike(step.X, place) && len(step.Op) == 1 && step.Op != "<" && step.Op != ">"; isCompound {
			step.X = place
		}
		b.add(&ir.Assign{Origin: origin, Places: []ir.Expr{place}, Values: []ir.Expr{value}, Compound: isBinary && step.X == place && len(step.Op) == 1})
	}
	switch s.Op {
	case mir.Declare:
		b.declare(s)
	case mir.Store:
		store := &ir.Assign{Origin: origin}
		for i, cell := range s.Cells {
			store.Places, store.Values = append(store.Places, b.cells[cell]), append(store.Values, b.operand(s.Args[i], cell.Width))
		}
		b.add(store)
	case mir.StoreGlobal:
		assign(b.global(s.Global), b.operand(s.Args[0], repr.Unbounded))
	case mir.SetField:
		assign(b.fieldOf(s), b.operand(s.Args[1], s.Field.Width))
	case mir.Assign:
		assign(&ir.Unary{Op: "*", X: b.asIs(s.Args[0])}, b.operand(s.Args[1], repr.Unbounded))
	case mir.Put:
		assign(&ir.Index{X: b.slice(s.Args[0]), Index: b.index(s.Args[1])}, b.operand(s.Args[2], repr.Unbounded))
	case mir.Push:
		assign(b.slice(s.Args[0]), builtin("append", b.slice(s.Args[0]), b.operand(s.Args[1], repr.Unbounded)))
	case mir.Defer:
		b.add(&ir.Do{Origin: origin, Call: &ir.Call{Func: b.asIs(s.Args[0])}, Deferred: true})
	case mir.If:
		b.choice(s)
	case mir.Loop:
		b.declareResults(s)
		loop := &ir.For{Origin: origin}
		b.loops[s] = loop
		b.add(loop)
		loop.Body = b.block(s.Blocks[0], nil)
	case mir.Yield:
		b.supply(b.yields, s)
	case mir.Break, mir.Continue:
		if s.Op == mir.Break {
			b.supply(s.Loop.Results, s)
		}
		b.add(&ir.Branch{Origin: origin, Continue: s.Op == mir.Continue, Loop: b.loops[s.Loop]})
	case mir.Return:
		b.leave(s)
	case mir.Raise:
		b.raise(origin, pure(b.rt("NewError"), b.shown(s.Args)...))
	case mir.Stuck:
		b.add(&ir.Do{Origin: origin, Call: &ir.Call{Func: ir.Panic, Args: []ir.Expr{ir.String("unreachable")}}})
	default:
		if s.Op == mir.Call && givesError(s.Callee) {
			b.raise(origin, b.expr(s))
		} else {
			b.compute(s)
		}
	}
}

// givesError reports whether f only raises errors. It then returns one in Go, so that its callers can be seen to stop.
func givesError(f *mir.Func) bool { return f.Diverges && f.Public == nil }

func (b *body) raise(origin ir.Origin, err ir.Expr) {
	if b.givesError {
		b.add(&ir.Return{Origin: origin, Values: []ir.Expr{err}})
	} else {
		b.add(&ir.Do{Origin: origin, Call: &ir.Call{Func: ir.Panic, Args: []ir.Expr{err}}})
	}
}

func (b *body) leave(s *mir.Stmt) {
	leave := &ir.Return{Origin: ir.Origin{Span: s.Span}}
	for i, x := range s.Args {
		leave.Values = append(leave.Values, b.operand(x, b.resultWidth(i)))
	}
	if b.catches {
		leave.Values = append(leave.Values, ir.Nil)
	}
	b.add(leave)
}

func (b *body) declareResults(s *mir.Stmt) {
	for _, v := range s.Results {
		variable := b.variable(v)
		variable.Changes = true
		b.add(&ir.Define{Origin: ir.Origin{Span: s.Span}, Vars: []*ir.Var{variable}})
	}
}

// supply assigns the operands of s to the results of an If or a Loop.
func (b *body) supply(results []*mir.Value, s *mir.Stmt) {
	store := &ir.Assign{Origin: ir.Origin{Span: s.Span}}
	for i, v := range results {
		store.Places, store.Values = append(store.Places, b.exprs[v]), append(store.Values, b.operand(s.Args[i], v.Width))
	}
	if len(results) > 0 {
		b.add(store)
	}
}

// choice writes an If, as && or || if it is logical and its second operand needs no statement.
func (b *body) choice(s *mir.Stmt) {
	test := b.asIs(s.Args[0])
	var results []*ir.Var
	for _, v := range s.Results {
		results = append(results, b.variable(v))
	}
	choice := &ir.If{Origin: ir.Origin{Span: s.Span}, Cond: test, Then: b.block(s.Blocks[0], s.Results), Else: b.block(s.Blocks[1], s.Results)}
	if s.IsLogical() && len(choice.Then) == 1 && len(choice.Else) == 1 {
		op, rest := "||", choice.Else[0]
		if _, isAnd := s.LogicalRest(); isAnd {
			op, rest = "&&", choice.Then[0]
		}
		b.effect |= mir.ReadsCell // its second operand may be written as a cell
		b.give(s, b.logical(test, op, rest.(*ir.Assign).Values[0]))
		return
	}
	for _, v := range results {
		v.Changes = true
		b.add(&ir.Define{Origin: choice.Origin, Vars: []*ir.Var{v}})
	}
	b.add(choice)
}

// logical joins two tests. Both operators are associative, so a chain needs no parentheses.
func (b *body) logical(x ir.Expr, op string, y ir.Expr) ir.Expr {
	if chain, ok := y.(*ir.Binary); ok && chain.Op == op {
		return b.logical(b.logical(x, op, chain.X), op, chain.Y)
	} else if isInChain(y, op, x) {
		y = pure(b.rt("Same"), y) // as in binary
	}
	return &ir.Binary{X: x, Op: op, Y: y, HasOpposite: true}
}

func isInChain(test ir.Expr, op string, chain ir.Expr) bool {
	link, ok := chain.(*ir.Binary)
	return ir.Alike(test, chain) || ok && link.Op == op && (isInChain(test, op, link.X) || isInChain(test, op, link.Y))
}

func (b *body) lambda(s *mir.Stmt) ir.Expr {
	widths, catches, givesError := b.widths, b.catches, b.givesError
	b.widths, b.catches, b.givesError = nil, false, false
	f := b.signature(s.Params, s.Result().Type.Results, s.Blocks[0])
	b.widths, b.catches, b.givesError = widths, catches, givesError
	return f
}
