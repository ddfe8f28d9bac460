package optimise

import (
	"slices"

	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// Bounds on inlining.
const (
	maxInlineSize     = 32  // nodes
	maxArithmeticSize = 250 // with all that it calls, for a procedure that a word loop could take in
	maxMutualSize     = 80  // for a procedure whose tail call leads back to the host
	maxInlineDepth    = 8
)

// returning rewrites a return. A call that is inlined there keeps its own returns, so that its
// tail calls are the host's.
func (s *specialiser) returning(x *sema.Return) sema.Expr {
	var value sema.Expr
	switch call := x.Value.(type) {
	case *sema.Call:
		value = s.call(call, s.results == nil)
	case *sema.SlotCall:
		value = s.slotCall(call, s.results == nil)
	case *sema.Apply:
		value = s.apply(call, s.results == nil)
	default:
		value = s.expr(call)
	}
	if types := x.Value.Info().Types; len(types) == 1 && s.kinds[value] == nil {
		s.kinds[value] = s.kindOf(types[0])
	}
	if s.results != nil || value.Info().Never {
		return value
	}
	return &sema.Return{ExprInfo: x.ExprInfo, Value: value}
}

func (s *specialiser) call(x *sema.Call, inTail bool) sema.Expr {
	call := &sema.Call{ExprInfo: s.info(x), Proc: x.Proc, Args: s.exprs(x.Args), Tables: s.exprs(x.Tables)}
	p := x.Proc
	if p.Primitive != "" {
		return s.primitive(x, call)
	}
	if !s.canRead(p) {
		s.body.callsLeft++
		return call
	}
	f, types := p.Function, make([]*Known, len(call.Args))
	for i, arg := range call.Args {
		types[i] = s.kinds[arg]
	}
	if inTail && s.closesTailCycle(p) || s.mayInline(f, types, inTail) || s.revealsLambda(p, call.Args, inTail) || !inTail && s.revealsVector(x) {
		inner := s.nested(bindRoots(f, types))
		return s.inline(call, p.Module, f, inner, slices.Concat(call.Args, call.Tables), slices.Concat(f.Formals, f.Tables), inTail)
	}
	s.body.callsLeft++
	if !s.canSpecialise(p) {
		return call
	}
	var views []view
	for _, table := range slices.Concat(call.Tables, call.Args) {
		if table.Info().Types[0].Table() != nil {
			views = append(views, s.viewOf(table))
		}
	}
	lambdas := s.handOver(p, call.Args)
	s.targets[call], s.body.calls = s.bodyFor(p, types, views, lambdas), append(s.body.calls, call)
	if s.targets[call].given != nil {
		call.Args = append(call.Args, lambdas.captured...)
	}
	s.body.looped[call] = s.loopDepth > 0
	return call
}

func (s *specialiser) isOpen(f *sema.Function) bool {
	return f == s.body.source || slices.Contains(s.inlining, f) || len(s.inlining) >= maxInlineDepth
}

func (s *specialiser) mayInline(f *sema.Function, types []*Known, inTail bool) bool {
	sh := s.shapeOf(f)
	small := sh.size <= maxInlineSize || s.loopDepth > 0 && s.arithmeticSize(f, 0) <= maxArithmeticSize
	small = small || s.loopDepth > 0 && s.isRecordArithmetic(f, types)
	// Beside a loop, one call costs nothing, and reads better than the statements that would replace it.
	if sh.branches && s.besideLoop {
		return false
	}
	return small && !sh.complex && !sh.callsItself && (inTail || !sh.leavesEarly) && !s.isOpen(f) && s.budget > 0
}

// revealsVector reports whether x gives a vector of records, which inlining may show to be new and confined.
func (s *specialiser) revealsVector(x *sema.Call) bool {
	f, sh := x.Proc.Function, s.shapeOf(x.Proc.Function)
	if len(x.Types) != 1 || s.splittableRecord(s.kindOf(x.Types[0])) == nil || !contains(f.Body, MakesVector) {
		return false
	}
	return sh.size <= maxRecordProcSize && !sh.opaque && !sh.hasLambda && !sh.callsItself && !sh.leavesEarly && !s.isOpen(f) && s.budget > 0
}

// closesTailCycle reports whether inlining p would help make the host's mutual tail calls a loop.
func (s *specialiser) closesTailCycle(p *sema.Proc) bool {
	var leadsBack func(p *sema.Proc, steps int) bool
	leadsBack = func(p *sema.Proc, steps int) bool {
		if p.Primitive != "" || !s.canRead(p) || s.isOpen(p.Function) {
			return false
		}
		sh := s.shapeOf(p.Function)
		return sh.size <= maxMutualSize && !sh.complex && slices.ContainsFunc(sh.tailCalls, func(next *sema.Proc) bool {
			return next == s.body.proc || steps > 0 && next != p && leadsBack(next, steps-1)
		})
	}
	if s.inLambda || s.budget <= 0 || !leadsBack(p, 2) {
		return false
	}
	s.gain()
	return true
}

// inline returns the code of f, from the module home, for a call with the given operands. inner rewrites it.
func (s *specialiser) inline(call sema.Expr, home *sema.Module, f *sema.Function, inner *specialiser, operands []sema.Expr, inputs []*sema.Var, inTail bool) sema.Expr {
	info := call.Info()
	var steps []sema.Expr
	for i, input := range inputs {
		if input.Assigned {
			steps = append(steps, binding(inner.declare(input), operands[i]))
			continue
		}
		use, bound := s.once(input.Name, inner.typeOf(input.Type), operands[i])
		inner.replace(input, use)
		steps = append(steps, bound)
	}
	if !inTail {
		inner.results = append([]sema.Type{}, info.Types...)
		if len(f.Results) == 1 {
			inner.resultKind = inner.kindOf(f.Results[0])
		}
	}
	s.inlining = append(s.inlining, f)
	s.budget -= s.shapeOf(f).size / 4
	code := inner.withCompanions(inputs, f.Body)
	s.inlining = s.inlining[:len(s.inlining)-1]
	s.relyOn(home)
	s.blame(info.Span, home, code)
	if len(info.Types) == 0 && !code.Info().Never {
		// Its last form may have a value, which the procedure drops.
		code = sequence(info.Span, code, &sema.Values{ExprInfo: valued(info.Span)})
	}
	result := sequence(info.Span, append(steps, code)...)
	s.kinds[result], s.plan.callees[result] = s.kinds[code], calleeName(call)
	if result.Info().Never && !inTail {
		// The call was an operand like any other, and only now turns out never to return.
		return &sema.Block{ExprInfo: *info, Exprs: []sema.Expr{result}}
	}
	return result
}

func calleeName(call sema.Expr) string {
	switch call := call.(type) {
	case *sema.Call:
		return call.Proc.Name
	case *sema.SlotCall:
		return call.Member.Name
	case *sema.Apply:
		if read, ok := call.Func.(*sema.VarRef); ok {
			return read.Var.Name
		}
	}
	return ""
}

func (s *specialiser) slotCall(x *sema.SlotCall, inTail bool) sema.Expr {
	call := &sema.SlotCall{ExprInfo: s.info(x), Member: x.Member, Args: s.exprs(x.Args), Table: s.expr(x.Table)}
	if x.Member.Show {
		return call
	}
	k := s.kinds[call.Table]
	member, adapter := s.filler(k, s.viewOf(call.Table), x.Member)
	if adapter == nil || !s.canCall(adapter) || len(s.inlining) >= maxInlineDepth {
		s.body.callsLeft++
		return call
	}
	root, inner := member.Owner, s.nested(selfIs(member.Owner, k))
	for i, formal := range adapter.Formals {
		if r := formal.Type.Exact().Root; r != nil && inner.known[r] == nil {
			inner.known[r] = s.kinds[call.Args[i]]
		}
	}
	// The table stands in as one more input, so that it is evaluated after the arguments.
	table := &sema.Var{Name: root.Name, Type: call.Table.Info().Types[0]}
	inner.replace(root.Self, s.rootTable(x.Span, k, root, func() sema.Expr { return inner.replaced[table]() }))
	before := s.body.callsLeft
	code := s.inline(call, root.Module, adapter, inner, append(call.Args, call.Table), append(slices.Clip(adapter.Formals), table), inTail)
	// A direct call costs about what one through a table does. The gain is in making none, where
	// the operation is so quick that a call would matter.
	if s.body.callsLeft == before && s.isLight(k, 0) {
		s.gain()
	}
	return code
}

// canCall reports whether this module's Go can name or specialise everything that f calls.
func (s *specialiser) canCall(f *sema.Function) (ok bool) {
	ok = true
	sema.Inspect(f.Body, func(x sema.Expr) bool {
		if call, isCall := x.(*sema.Call); isCall && !s.canName(&call.Proc.Header) && !s.canRead(call.Proc) {
			ok = false
		}
		return ok
	})
	return ok
}

// dist replaces a distinguished object that is a constant, or another name for null.
func (s *specialiser) dist(x *sema.Dist) sema.Expr {
	result := &sema.Dist{ExprInfo: s.info(x), Table: s.expr(x.Table), Member: x.Member}
	if x.Member == nil {
		return result
	}
	filled, f := s.filler(s.kinds[result.Table], s.viewOf(result.Table), x.Member)
	if f == nil {
		return result
	}
	s.relyOn(filled.Owner.Module)
	if call := tailCallOf(f.Body); call != nil && s.accessTo(call.Proc.Module) >= Open {
		s.relyOn(call.Proc.Module)
		f = call.Proc.Function
	}
	if ret, ok := f.Body.(*sema.Return); ok {
		if value, ok := ret.Value.(*sema.Literal); ok && isAtom(result.Table) {
			return &sema.Literal{ExprInfo: valued(x.Span, value.Types...), Text: value.Text}
		}
		if value, ok := ret.Value.(*sema.Dist); ok && value.Member == nil && isOwnTable(value.Table, f) {
			result.Member = nil
		}
	}
	return result
}

// isOwnTable reports whether x is a view of the one table that f takes.
func isOwnTable(x sema.Expr, f *sema.Function) bool {
	for step, ok := x.(*sema.ParentTable); ok; step, ok = x.(*sema.ParentTable) {
		x = step.Table
	}
	read, ok := x.(*sema.VarRef)
	return ok && len(f.Tables) == 1 && read.Var == f.Tables[0]
}

// primitive improves a call of the prelude, given as written and as rewritten.
func (s *specialiser) primitive(x, call *sema.Call) sema.Expr {
	switch PrimitiveOf(call) {
	case primitive.VectorRef:
		// A word loop may be possible only where the elements are known to be numbers.
		if k := s.kindOf(x.Types[0]); k != nil && s.loopDepth > 0 && (k.Decl.IsNumber() || k.Decl.Builtin == sema.IntegerType || k.Decl.Builtin == sema.WordType) {
			s.body.score++
		}
	case primitive.IntMod:
		if reduced := s.reduce(call); reduced != nil {
			return reduced
		}
	case primitive.Eq:
		if !s.module.SameExactType(x.Args[0].Info().Types[0], x.Args[1].Info().Types[0]) {
			break
		}
		for i, arg := range call.Args {
			k := s.kinds[arg]
			if null, ok := arg.(*sema.Dist); ok && null.Member == nil && isAtom(null.Table) && k != nil && s.isOpenType(k.Decl) && !k.Decl.GivesNull(-1) {
				other := call.Args[1-i]
				s.kinds[other] = k
				return &IsNull{call.ExprInfo, other, k.Decl}
			}
		}
	}
	return call
}
