package optimise

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// A specialiser rewrites the tree of one procedure for what is known of its types. Each procedure
// that is inlined into it gets a specialiser of its own, which shares its host.
type specialiser struct {
	*host
	known roots
	vars  map[*sema.Var]*sema.Var
	// replaced holds the variables whose uses become code that is cheap and gives the same value.
	replaced map[*sema.Var]func() sema.Expr
	loops    map[*sema.Loop]*sema.Loop
	// results is set where a return has become the value of an inlined call.
	results    []sema.Type
	resultKind *Known
}

// A host is the body being built.
type host struct {
	*optimiser
	body      *body
	views     map[*sema.Var]view
	formals   map[*sema.Var]bool // the tables that the caller passes
	hoisted   map[string]*sema.Var
	inlining  []*sema.Function
	loopDepth int
	inLambda  bool
	// besideLoop is set where each run of the code comes with a run of some loop, whose time is what counts.
	besideLoop bool
	// closures has the lambda that a *sema.Var or a sema.Expr is sure to be.
	closures     map[any]*closure
	movedLambdas bool // by inlining, so that settleLambdas has work
}

func (o *optimiser) newHost(b *body) *host {
	return &host{
		optimiser: o, body: b, views: map[*sema.Var]view{}, formals: map[*sema.Var]bool{},
		hoisted: map[string]*sema.Var{}, closures: map[any]*closure{},
	}
}

func (h *host) nested(known roots) *specialiser {
	return &specialiser{
		host: h, known: known, vars: map[*sema.Var]*sema.Var{},
		replaced: map[*sema.Var]func() sema.Expr{}, loops: map[*sema.Loop]*sema.Loop{},
	}
}

// gain notes that the specialisation is faster here than the plain code.
func (h *host) gain() {
	h.body.gains, h.body.gainsInLoop = true, h.body.gainsInLoop || h.loopDepth > 0
	h.body.score++
}

func (s *specialiser) kindOf(t sema.Type) *Known { return s.kindUnder(t, s.known) }

// kindUnder knows nothing of a value that has been narrowed to a type that it cannot have. The code
// that uses one is never reached, but must still be held as it is declared.
func (o *optimiser) kindUnder(t sema.Type, known roots) *Known {
	k := o.evaluate(t.Exact(), known)
	if d := cmp.Or(t.Table(), t.Decl()); k != nil && d != nil && d != k.Decl {
		if d.Builtin > sema.ObjectType || d.Layout != nil && d.Layout != k.Decl.Layout {
			return nil
		}
	}
	return k
}

// typeOf returns t declared as narrowly as is known, which decides how Go holds the value.
func (s *specialiser) typeOf(t sema.Type) sema.Type {
	if k := s.kindOf(t); k != nil && t.Table() == nil {
		return k.Decl.ObjectType()
	}
	return t
}

func (s *specialiser) types(list []sema.Type) []sema.Type {
	types := make([]sema.Type, len(list))
	for i, t := range list {
		types[i] = s.typeOf(t)
	}
	return types
}

func (s *specialiser) info(x sema.Expr) sema.ExprInfo {
	info := *x.Info()
	info.Types = s.types(info.Types)
	return info
}

// declare returns the copy of a variable.
func (s *specialiser) declare(v *sema.Var) *sema.Var {
	if s.vars[v] == nil {
		copied := *v
		copied.Type, copied.Companions = s.typeOf(v.Type), nil
		s.vars[v], s.kinds[&copied] = &copied, s.kindOf(v.Type)
	}
	return s.vars[v]
}

func (s *specialiser) replace(v *sema.Var, code func() sema.Expr) { s.replaced[v] = code }

func valued(span frontend.Span, types ...sema.Type) sema.ExprInfo {
	return sema.ExprInfo{Span: span, Types: types}
}

func (h *host) read(span frontend.Span, v *sema.Var) sema.Expr {
	x := &sema.VarRef{ExprInfo: valued(span, v.Type), Var: v}
	h.kinds[x], v.Captured = h.kinds[v], v.Captured || h.inLambda && h.formals[v]
	return x
}

func sequence(span frontend.Span, exprs ...sema.Expr) sema.Expr {
	exprs = slices.DeleteFunc(exprs, func(x sema.Expr) bool { return x == nil })
	if len(exprs) == 0 {
		return &sema.Values{ExprInfo: valued(span)}
	}
	last := exprs[len(exprs)-1]
	if len(exprs) == 1 {
		return last
	}
	return &sema.Block{ExprInfo: sema.ExprInfo{Span: span, Types: last.Info().Types, Never: last.Info().Never}, Exprs: exprs}
}

func binding(v *sema.Var, value sema.Expr) *sema.Bind {
	return &sema.Bind{ExprInfo: valued(value.Info().Span), Vars: []*sema.Var{v}, Value: value}
}

// companions rewrites the table lookups that go with variables.
func (s *specialiser) companions(vars []*sema.Var) (lookups []sema.Expr) {
	for _, v := range vars {
		for _, companion := range v.Companions {
			lookups = append(lookups, s.bind(companion))
		}
	}
	return lookups
}

func (s *specialiser) withCompanions(vars []*sema.Var, x sema.Expr) sema.Expr {
	return sequence(x.Info().Span, append(s.companions(vars), s.expr(x))...)
}

func (s *specialiser) exprs(list []sema.Expr) []sema.Expr {
	exprs := make([]sema.Expr, len(list))
	for i, x := range list {
		exprs[i] = s.expr(x)
	}
	return exprs
}

func (s *specialiser) expr(x sema.Expr) sema.Expr {
	if x == nil {
		return nil
	}
	result := s.rewrite(x)
	if types := x.Info().Types; len(types) == 1 && s.kinds[result] == nil {
		s.kinds[result] = s.kindOf(types[0])
	} else if x.Info().Never && s.kinds[result] == nil {
		s.kinds[result] = s.resultKind
	}
	return result
}

// branching returns the info of a form whose branches may be returns that have become values.
func (s *specialiser) branching(x sema.Expr, branches ...sema.Expr) sema.ExprInfo {
	info := s.info(x)
	if info.Never && slices.ContainsFunc(branches, func(b sema.Expr) bool { return b != nil && !b.Info().Never }) {
		info.Never, info.Types = false, s.results
	}
	return info
}

// rewrite returns the specialised form of x.
//
//newspeak:walker specialise
func (s *specialiser) rewrite(x sema.Expr) sema.Expr {
	switch x := x.(type) {
	case *sema.Literal:
		return new(*x)
	case *sema.TypeLit:
		return new(*x)
	case *sema.GlobalRef:
		return &sema.GlobalRef{ExprInfo: s.info(x), Global: x.Global}
	case *sema.VarRef:
		if code := s.replaced[x.Var]; code != nil {
			return code()
		}
		return s.read(x.Span, s.declare(x.Var))
	case *sema.Retype:
		return s.expr(x.X)
	case *sema.FieldRef:
		return &sema.FieldRef{ExprInfo: s.info(x), X: s.expr(x.X), Of: x.Of, Field: x.Field}
	case *sema.ParamRef:
		return &sema.ParamRef{ExprInfo: s.info(x), Table: s.expr(x.Table), Param: x.Param}
	case *sema.TypeOf:
		return &sema.TypeOf{ExprInfo: s.info(x), X: s.expr(x.X)}
	case *sema.TableOf:
		return &sema.TableOf{ExprInfo: s.info(x), Decl: x.Decl, X: s.expr(x.X), Unsure: x.Unsure}
	case *sema.ParentTable:
		return &sema.ParentTable{ExprInfo: s.info(x), Table: s.expr(x.Table), Edge: x.Edge}
	case *sema.MakeArt:
		return &sema.MakeArt{ExprInfo: s.info(x), Decl: x.Decl, Args: s.exprs(x.Args), Fresh: x.Fresh}
	case *sema.Dist:
		return s.dist(x)
	case *sema.Call:
		return s.call(x, false)
	case *sema.SlotCall:
		return s.slotCall(x, false)
	case *sema.Apply:
		return s.apply(x, false)
	case *sema.GoCall:
		panic("optimise: a procedure that calls Go is never specialised")
	case *sema.Intrinsic:
		return &sema.Intrinsic{ExprInfo: s.info(x), Op: x.Op, Args: s.exprs(x.Args)}
	case *sema.New:
		return &sema.New{ExprInfo: s.info(x), Table: s.expr(x.Table), Decl: x.Decl, Tag: x.Tag, Fields: x.Fields, Values: s.exprs(x.Values)}
	case *sema.Save:
		value, v := s.expr(x.X), s.declare(x.Var)
		s.views[v] = s.viewOf(value)
		return &sema.Save{ExprInfo: s.info(x), Var: v, X: value}
	case *sema.Values:
		return &sema.Values{ExprInfo: s.info(x), Exprs: s.exprs(x.Exprs)}
	case *sema.Logical:
		return &sema.Logical{ExprInfo: s.info(x), IsAnd: x.IsAnd, Exprs: s.exprs(x.Exprs)}
	case *sema.Lambda:
		return s.lambda(x)
	case *sema.Delay:
		return &sema.Delay{ExprInfo: s.info(x), TypeObject: s.expr(x.TypeObject), Function: s.closure(x.Function)}
	}
	return s.statement(x)
}

// statement is rewrite for the nodes that bind, store or jump.
//
//newspeak:walker specialise
func (s *specialiser) statement(x sema.Expr) sema.Expr {
	switch x := x.(type) {
	case *sema.If:
		result := &sema.If{Cond: s.expr(x.Cond), Then: s.expr(x.Then), Else: s.expr(x.Else)}
		result.ExprInfo = s.branching(x, result.Then, result.Else)
		return result
	case *sema.Block:
		return sequence(x.Span, s.exprs(x.Exprs)...)
	case *sema.Bind:
		return sequence(x.Span, append([]sema.Expr{s.bind(x)}, s.companions(x.Vars)...)...)
	case *sema.Assign:
		return s.assign(x)
	case *sema.Loop:
		return s.loop(x)
	case *sema.Break:
		return &sema.Break{ExprInfo: x.ExprInfo, Loop: s.loops[x.Loop], Value: s.expr(x.Value)}
	case *sema.Return:
		return s.returning(x)
	case *sema.Case:
		result := &sema.Case{X: s.expr(x.X), Of: x.Of, Else: s.expr(x.Else)}
		branches := []sema.Expr{result.Else}
		for _, arm := range x.Arms {
			body := s.expr(arm.Body)
			result.Arms, branches = append(result.Arms, sema.CaseArm{Tag: arm.Tag, Body: body}), append(branches, body)
		}
		result.ExprInfo = s.branching(x, branches...)
		return result
	case *sema.Try:
		return &sema.Try{ExprInfo: s.info(x), Body: s.expr(x.Body), Message: s.declare(x.Message), Handler: s.expr(x.Handler)}
	case *sema.Parallel:
		return &sema.Parallel{ExprInfo: s.info(x), Branches: s.exprs(x.Branches)}
	}
	panic(fmt.Sprintf("optimise: unknown expression %T", x))
}

// bind returns nil if the variable can be done without.
func (s *specialiser) bind(x *sema.Bind) sema.Expr {
	value := s.expr(x.Value)
	if v := x.Vars[0]; len(x.Vars) == 1 && !v.Assigned && !v.Stepped && !v.Captured && isPart(value) {
		// Reading a field where it is used lets ownership see which paths use it, and a modulus get its reciprocal.
		s.replace(v, s.repeating(value))
		return nil
	}
	result := s.bindTo(x, value)
	s.noteClosure(result.Vars[0], value)
	return result
}

func (s *specialiser) bindTo(x *sema.Bind, value sema.Expr) *sema.Bind {
	result := &sema.Bind{ExprInfo: x.ExprInfo, Value: value}
	for _, v := range x.Vars {
		result.Vars = append(result.Vars, s.declare(v))
	}
	s.views[result.Vars[0]] = s.viewOf(value)
	return result
}

func (s *specialiser) assign(x *sema.Assign) *sema.Assign {
	return &sema.Assign{ExprInfo: x.ExprInfo, Places: s.exprs(x.Places), Value: s.expr(x.Value)}
}

func (s *specialiser) loop(x *sema.Loop) sema.Expr {
	result := &sema.Loop{ExprInfo: s.info(x)}
	s.loops[x] = result
	var born []*sema.Var
	for _, init := range x.Inits {
		result.Inits, born = append(result.Inits, s.bindTo(init, s.expr(init.Value))), append(born, init.Vars...)
	}
	for _, v := range born {
		for _, lookup := range s.companions([]*sema.Var{v}) {
			s.vars[v].Companions = append(s.vars[v].Companions, lookup.(*sema.Bind))
		}
	}
	result.Over = s.expr(x.Over)
	outer := s.besideLoop
	s.loopDepth, s.besideLoop = s.loopDepth+1, s.runsLoop(x.Test, x.Body)
	result.Test = s.expr(x.Test)
	if x.Each != nil {
		result.Each, result.Body = s.declare(x.Each), s.withCompanions([]*sema.Var{x.Each}, x.Body)
	} else {
		result.Body = s.expr(x.Body)
	}
	for _, step := range x.Steps {
		result.Steps = append(result.Steps, s.assign(step))
	}
	s.index(result)
	s.findCounters(result)
	s.loopDepth, s.besideLoop = s.loopDepth-1, outer
	result.Result = s.expr(x.Result)
	result.ExprInfo = s.branching(x, result.Result)
	return result
}

func (s *specialiser) closure(f *sema.Function) *sema.Function {
	outer, besideLoop, results, resultKind := s.inLambda, s.besideLoop, s.results, s.resultKind
	s.inLambda, s.besideLoop, s.results, s.resultKind = true, false, nil, nil
	defer func() { s.inLambda, s.besideLoop, s.results, s.resultKind = outer, besideLoop, results, resultKind }()
	result := &sema.Function{Results: s.types(f.Results)}
	for _, v := range f.Formals {
		result.Formals = append(result.Formals, s.declare(v))
	}
	result.Body = s.withCompanions(f.Formals, f.Body)
	return result
}
