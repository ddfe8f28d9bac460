package sema

import (
	"maps"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
)

func (e *env) callForm(n *frontend.Node) Expr {
	head := n.Items[0]
	e.noteCallee(head)
	if !e.mayName(head) {
		// What follows may not be expressions at all, unless this is only a misspelt procedure.
		meant, _ := frontend.Suggest(head.Text, slices.Concat(slices.Collect(maps.Keys(controlForms)), slices.Collect(maps.Keys(valueForms))))
		if e.reportUnknownProc(n); e.lookup(head) == nil && !isDefinition(head) && lispNames[head.Text] == "" && !e.unusable[head.Text] && meant == "" {
			e.values(n.Items[1:])
		}
		return bad(n.Span)
	}
	args := e.values(n.Items[1:])
	if (head.Is("+") || head.Is("*")) && len(args) > 2 {
		return e.fold(n, args)
	}
	return e.call(n.Span, head, args)
}

// maxChain is the longest run of one operator that is left as one expression. Go's formatter takes
// time out of all proportion on longer ones.
const maxChain = 100

// fold applies the operator of the call n to its arguments, from the left.
func (e *env) fold(n *frontend.Node, args []Expr) Expr {
	var steps []Expr
	x := args[0]
	for i, next := range args[1:] {
		span := n.Span
		if last := next.Info().Span; next != args[len(args)-1] && last.Expansion == span.Expansion {
			span.End = last.End
		}
		if t := typeOfExpr(x); i%maxChain == maxChain-1 && t.valid() {
			v := &Var{Name: "partial", Type: t, Made: true}
			steps, x = append(steps, bind(v, x)), ref(span, v)
		}
		x = e.call(span, n.Items[0], []Expr{x, next})
	}
	return block(n.Span, append(steps, x)...)
}

// call resolves a call of the procedure that head names.
func (e *env) call(span frontend.Span, head *frontend.Node, args []Expr) Expr {
	home := e.home(head)
	if x := unusableOperands(span, args...); x != nil {
		return x
	}
	types := typesOf(args)
	name := head.Text[strings.LastIndex(head.Text, ".")+1:]
	candidates := append(e.slotCandidates(name, types), e.procCandidates(e.procsAccepting(home, head.Text, types))...)
	accepted := e.applicable(name, candidates, types, true)
	if len(accepted) == 0 && home != e.module {
		// A macro of another module may be used on types that only this one knows.
		accepted = e.applicable(name, e.procCandidates(e.procsAccepting(e.module, head.Text, types)), types, true)
	}
	if slices.ContainsFunc(candidates, func(c *candidate) bool { return !c.sig.valid() && (c.sub != nil || len(accepted) == 0) }) {
		return bad(span)
	}
	switch chosen := e.best(accepted, types, home); len(chosen) {
	case 0:
		candidates = append(e.slotCandidates(name, types), e.procCandidates(visibleProcs(home, head.Text))...)
		e.applicable(name, candidates, types, true)
		e.reportNoCandidate(span, head, args, candidates)
	case 1:
		e.noteCall(head, chosen[0], types)
		return e.invoke(span, chosen[0], args)
	default:
		e.reportAmbiguity(span, head, args, chosen)
	}
	return bad(span)
}

// mayName reports whether anything that can be called has the name.
func (e *env) mayName(head *frontend.Node) bool {
	return hasProc(e.home(head), head.Text) || hasProc(e.module, head.Text) || e.isSlotName(head)
}

// isSlotName reports whether some type in sight may have a functional parameter of that name.
func (e *env) isSlotName(head *frontend.Node) bool {
	var has func(m *Module) bool
	seen := map[*Module]bool{}
	has = func(m *Module) bool {
		if seen[m] {
			return false
		}
		seen[m] = true
		return m.slotNames[head.Text[strings.LastIndex(head.Text, ".")+1:]] || slices.ContainsFunc(m.imports, func(imp moduleImport) bool { return has(imp.module) })
	}
	return has(e.module) || has(e.module.prelude)
}

// invoke returns the code for a call of a candidate that accepts the arguments.
func (e *env) invoke(span frontend.Span, c *candidate, args []Expr) Expr {
	args, types := slices.Clone(args), typesOf(args)
	info := valued(span, e.results(c.sig, c.sub)...)
	for i, t := range info.Types {
		info.Types[i] = e.refined(t)
	}
	if x := e.preludeForm(info, c.proc, args); x != nil {
		return x
	}
	e.passArguments(c.sig, c.sub, args)
	defer e.withOperands(pointers(args)...)()
	if c.member != nil {
		x := &SlotCall{ExprInfo: info, Member: c.member, Args: args}
		if !c.member.Show {
			x.Table = e.table(span, types[c.member.selector].exact, c.view)
		}
		return x
	}
	e.uses.procs = append(e.uses.procs, c.proc)
	x := &Call{ExprInfo: info, Proc: c.proc, Args: args}
	for i, f := range c.sig.formals {
		if f.root != nil && !f.isType && f.spec.bound.HasTable() {
			v, _ := e.viewAs(types[i], f.spec.bound)
			x.Tables = append(x.Tables, e.table(span, types[i].exact, v))
		}
	}
	return x
}

// passArguments puts each argument in the form that its formal takes.
func (e *env) passArguments(sig *signature, sub substitution, args []Expr) {
	for i, f := range sig.formals {
		if !f.isType {
			if f.spec.subdomains != nil || f.spec.decl() == e.builtin(FunctionType) || f.spec.tied {
				args[i] = e.require(args[i], e.substSpec(f.spec, sub), f.name)
			}
			continue
		}
		span, t := args[i].Info().Span, typeOfExpr(args[i])
		objects := e.denoted(t)
		if !e.isDomain(objects.exact) {
			args[i] = e.bounded(span, args[i], e.builtin(ObjectType))
		}
		if bound := f.spec.bound; bound.HasTable() {
			v, _ := e.viewAs(objects, bound)
			args[i] = e.tableOfOperand(args[i], objects, v)
		}
	}
}

// preludeForm returns the code for a call that tells the checker something, or else nil.
func (e *env) preludeForm(info ExprInfo, p *Proc, args []Expr) Expr {
	switch {
	case p == nil:
	case p.Primitive == "!":
		return &Intrinsic{info, OpNot, args}
	case p.Primitive == "Type.Restricts":
		x := &Intrinsic{info, OpRestricts, args}
		if t, bound := typeOfExpr(args[0]).denotes, typeOfExpr(args[1]).denotes; t != nil && bound != nil {
			if d, ok := e.resolve(bound.exact).(named); ok {
				e.learned[x] = []fact{{t.exact, boundSpec(d.decl)}}
			}
		}
		return x
	case isEquality(p):
		x := &Call{ExprInfo: info, Proc: p, Args: args}
		e.learnEquality(x, typeOfExpr(args[0]).value, typeOfExpr(args[1]).value)
		return x
	}
	return nil
}

// learnEquality notes that two parameters of a type are equal when its condition compares them.
func (e *env) learnEquality(test Expr, a, b term) {
	if _, ok := bare(a).(*projection); !ok {
		a, b = b, a
	}
	p, ok := bare(a).(*projection)
	if !ok || b == nil || e.decl == nil || e.inInitial || e.same(a, b) || !e.same(p.of, e.decl.self) {
		return
	}
	s := &spec{bound: p.param.Owner, args: make([]*spec, len(p.param.Owner.Params))}
	s.args[p.param.Index] = &spec{is: b}
	e.learned[test] = []fact{{p.of, s}}
}

// holdsFunction reports whether the head of n is a variable or constant that is to be called.
func (e *env) holdsFunction(n *frontend.Node) bool {
	head := n.Items[0]
	if v := e.lookup(head); v != nil {
		t := e.read(head, v)
		return t.is(FunctionType) || !t.valid() && !hasProc(e.home(head), head.Text)
	}
	if p := e.ownParam(head); p != nil {
		return e.paramSpec(p).decl() == e.builtin(FunctionType)
	}
	g, ok := find(e.silent(), head, globalTable)
	return ok && !hasProc(e.home(head), head.Text) && !e.isSlotName(head) &&
		valueForms[head.Text] == nil && controlForms[head.Text] == nil && (g.state != finished || g.Type.is(FunctionType))
}

// applyForm checks a call of a function value.
func (e *env) applyForm(n *frontend.Node) Expr {
	callee := e.value(n.Items[0])
	if t, advice := typeOfExpr(callee), e.infixAdvice(n); advice != "" && t.valid() && !t.is(FunctionType) {
		e.reportNotCallable(callee).Help = advice
		return bad(n.Span)
	}
	return e.apply(n.Span, callee, e.values(n.Items[1:]))
}

func (e *env) reportNotCallable(callee Expr) *frontend.Diagnostic {
	span := callee.Info().Span
	return e.errorf(span, "%s cannot be called: it is %s", sourceText(span), anObjectOf(e.describeType(typeOfExpr(callee))))
}

func (e *env) apply(span frontend.Span, callee Expr, args []Expr) Expr {
	if x := unusableOperands(span, append([]Expr{callee}, args...)...); x != nil {
		return x
	}
	name := sourceText(callee.Info().Span)
	f, ok := e.resolve(typeOfExpr(callee).exact).(*function)
	if !ok {
		e.reportNotCallable(callee)
		return bad(span)
	}
	if len(args) != len(f.sig.formals) {
		e.errorf(span, "%s takes %s, not %d", name, plural(len(f.sig.formals), "argument"), len(args))
		return bad(span)
	}
	sub, m := e.accepts(f.sig, typesOf(args))
	if sub == nil {
		at := args[m.arg].Info().Span
		e.errorf(at, "wrong type for an argument of %s: %s", name, e.explain(m, sourceText(at))).
			Notes = []string{name + " is a " + describe(f)}
		return bad(span)
	}
	e.passArguments(f.sig, sub, args)
	return &Apply{valued(span, e.results(f.sig, sub)...), callee, args}
}
