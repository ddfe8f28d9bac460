package lower

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/sema"
)

// A loop is a NEWSPEAK loop that is being lowered.
type loop struct {
	stmt *ir.For
	dest destination
}

// hasBreak reports whether anything but its test ends the loop.
func hasBreak(x *sema.Loop) (found bool) {
	sema.Inspect(x, func(inner sema.Expr) bool {
		b, ok := inner.(*sema.Break)
		found = found || ok && b.Loop == x
		return !found
	})
	return found
}

func (b *body) loop(x *sema.Loop, d destination) {
	// The result can follow the loop, unless a break has to skip it.
	result, hasResult := x.Result, x.Result != nil
	if list, ok := result.(*sema.Values); ok && len(list.Exprs) == 0 {
		hasResult = false
	}
	breaks := hasBreak(x) && (d.kind != returned || len(d.reps) == 0)
	if breaks {
		d = b.forBranches(d, x.Span)
	}
	d.span = frontend.Span{}
	s := &ir.For{Origin: at(x.Span)}
	b.loops[x] = &loop{s, d}
	inits := b.loopInits(x)
	carried := b.carryCaptured(x)
	if x.Each != nil {
		s.Each, s.Range = b.hold(x.Each, anyValue).Var, pure(dot(b.operand(x.Over, vector), "All"))
	}
	resultInside := hasResult && (breaks || len(carried) > 0)
	if resultInside {
		d = b.forBranches(d, x.Span)
		b.loops[x].dest = d
	}
	s.Body = b.block(func() {
		for _, c := range carried {
			b.define(x.Span, c.own.Var, c.carrier)
		}
		for _, init := range x.Inits {
			if len(carried) > 0 {
				b.companions(init.Vars...)
			}
		}
		if x.Each != nil {
			b.companions(x.Each)
		}
		b.emit(b.wordIterations(x)...)
		if x.Test != nil {
			exit := &ir.If{Origin: at(x.Test.Info().Span), Cond: b.operand(x.Test, boolean)}
			exit.Then = b.block(func() {
				if resultInside {
					b.into(result, d)
				}
				b.emit(&ir.Branch{Origin: exit.Origin, Loop: s})
			})
			b.emit(exit)
		}
		b.into(x.Body, discard)
		b.steps(x, s, carried)
	})
	var after []ir.Stmt
	if hasResult && !resultInside {
		after = b.block(func() { b.into(result, d) })
	}
	b.emit(moveIntoHeader(inits, s, after)...)
	b.copyCaptured(x, s)
	b.emit(s)
	b.emit(after...)
}

func (b *body) loopInits(x *sema.Loop) []ir.Stmt {
	return b.block(func() {
		for _, init := range x.Inits {
			if slices.ContainsFunc(x.Inits, hasCarried) {
				// The companions may mention a variable that only the iterations have.
				b.into(init.Value, defining(b.locals(init.Vars)...))
			} else {
				b.bind(init)
			}
		}
	})
}

func hasCarried(init *sema.Bind) bool { return slices.ContainsFunc(init.Vars, isCarried) }

// isCarried reports whether function values share a variable with the iteration that made them.
func isCarried(v *sema.Var) bool { return v.Captured && v.Assigned }

// copyCaptured gives function values a copy of each variable that only steps change, unless the
// loop's header declares it: Go then does that itself.
func (b *body) copyCaptured(x *sema.Loop, s *ir.For) {
	for _, init := range x.Inits {
		for _, v := range init.Vars {
			outer := b.local(v)
			if !v.Captured || !v.Stepped || v.Assigned || s.Init != nil && slices.Contains(s.Init.Vars, outer.Var) {
				continue
			}
			own := b.temp("this-"+v.Name, outer.rep).Var
			ir.ReplaceInLiterals(s.Body, outer.Var, own)
			// It goes after a first test that has no use for it, which can then be the loop's condition.
			at := 0
			if free, _ := ir.FreeVars(s.Body[:min(1, len(s.Body))]); x.Test != nil && b.fast == nil && !slices.Contains(free, own) {
				at = 1
			}
			s.Body = slices.Insert(s.Body, at, ir.Stmt(&ir.Define{Origin: s.Origin, Vars: []*ir.Var{own}, Values: []ir.Expr{outer.Var}}))
		}
	}
}

// A carriedVar is a variable that each iteration has its own of, and what takes its value to the next.
type carriedVar struct {
	own     local
	carrier *ir.Var
}

// carryCaptured makes the variables that the inits have just defined into carriers.
func (b *body) carryCaptured(x *sema.Loop) (carried []carriedVar) {
	for _, init := range x.Inits {
		for _, v := range init.Vars {
			if isCarried(v) {
				carried = append(carried, b.carry(v))
			}
		}
	}
	return carried
}

func (b *body) carry(v *sema.Var) carriedVar {
	carrier := b.local(v)
	own := b.hold(v, carrier.rep)
	*carrier.Var = ir.Var{Name: "next-" + v.Name, Type: carrier.Type, Made: true, Changes: true}
	return carriedVar{own, carrier.Var}
}

// steps emits the stores that end an iteration, as the loop's post statement if they fit there.
func (b *body) steps(x *sema.Loop, s *ir.For, carried []carriedVar) {
	store := &ir.Assign{Origin: at(x.Span)}
	var parts []part
	for _, step := range x.Steps {
		if step.Never {
			for _, value := range b.inOrder(parts, nil) {
				b.emit(&ir.Assign{Origin: store.Origin, Places: []ir.Expr{ir.Blank}, Values: []ir.Expr{value}})
			}
			b.into(step.Value, discard)
			return
		}
		var temps []local
		for _, place := range step.Places {
			v := b.local(place.(*sema.VarRef).Var)
			store.Places, temps = append(store.Places, v.Var), append(temps, b.temp("next-"+v.Name, v.rep))
		}
		if len(temps) > 1 && len(x.Steps) == 1 && carried == nil {
			b.into(step, discard)
			return
		}
		if len(temps) == 1 {
			parts = append(parts, b.part(step.Value, temps[0].rep))
			continue
		}
		before := b.block(func() { b.into(step.Value, defining(temps...)) })
		for _, temp := range temps {
			parts, before = append(parts, part{step.Span, before, temp.Var, temp.rep}), nil
		}
	}
	before := b.block(func() { store.Values = b.inOrder(parts, nil) })
	var unstepped []ir.Stmt
	for _, c := range carried {
		if i := slices.Index(store.Places, ir.Expr(c.own.Var)); i >= 0 {
			store.Places[i] = c.carrier
		} else {
			unstepped = append(unstepped, &ir.Assign{Origin: store.Origin, Places: []ir.Expr{c.carrier}, Values: []ir.Expr{c.own.Var}})
		}
	}
	b.emit(before...)
	if len(store.Places) > 0 {
		store.Span = x.Steps[0].Span
		if carried == nil && s.Range == nil {
			s.Post = takePost(store, before)
		}
	}
	if len(store.Places) > 0 {
		b.emit(store)
	}
	b.emit(unstepped...)
}

// takePost takes out of store the steps that read well as a post statement. They run after the
// others, so they must be ones that depend on none of those.
func takePost(store *ir.Assign, before []ir.Stmt) *ir.Assign {
	others := effectsOfAll(before)
	for _, value := range store.Values {
		others.Add(value)
	}
	for i, value := range store.Values {
		post := &ir.Assign{Origin: store.Origin, Places: []ir.Expr{store.Places[i]}, Values: []ir.Expr{value}}
		own := ir.EffectsOf(value)
		free, _ := ir.FreeVars([]ir.Stmt{post})
		dependent := slices.ContainsFunc(free, func(v *ir.Var) bool {
			return ir.Expr(v) != store.Places[i] && slices.Contains(store.Places, ir.Expr(v))
		})
		alone := len(store.Places) == 1 && before == nil
		if isShort(post) && !ir.Contains([]ir.Stmt{post}, isFuncLiteral) && (alone || own.Droppable() && !dependent && !others.Changes(own) && !definesAny(before, free)) {
			store.Places, store.Values = slices.Delete(store.Places, i, i+1), slices.Delete(store.Values, i, i+1)
			return post
		}
	}
	return nil
}

func definesAny(stmts []ir.Stmt, vars []*ir.Var) bool {
	return ir.Contains(stmts, func(node any) bool {
		return slices.ContainsFunc(ir.Declared(node), func(v *ir.Var) bool { return slices.Contains(vars, v) })
	})
}

// maxHeaderNodes is the most that reads well in the header of a for statement.
const maxHeaderNodes = 18

func isShort(s ir.Stmt) bool {
	nodes := 0
	ir.Walk(s, func(any) bool {
		nodes++
		return true
	})
	return nodes <= maxHeaderNodes
}

// moveIntoHeader gives the loop an init clause of the variables that its post statement steps and
// nothing after it needs, and returns the definitions that are left.
func moveIntoHeader(inits []ir.Stmt, s *ir.For, after []ir.Stmt) (left []ir.Stmt) {
	if s.Post == nil {
		return inits
	}
	header := &ir.Define{Origin: s.Origin}
	for i, init := range inits {
		define, ok := init.(*ir.Define)
		needed := func(node any) bool { return node == any(define.Vars[0]) }
		if ok && len(define.Vars) == 1 && len(define.Values) == 1 && slices.Contains(s.Post.Places, ir.Expr(define.Vars[0])) &&
			!ir.Contains(inits[i+1:], needed) && !ir.Contains(after, needed) && isShort(define) &&
			(i == len(inits)-1 && header.Vars == nil || ir.EffectsOf(define.Values[0]).None()) {
			header.Vars, header.Values = append(header.Vars, define.Vars[0]), append(header.Values, define.Values[0])
		} else {
			left = append(left, init)
		}
	}
	if header.Vars != nil {
		s.Init = header
	}
	return left
}

func (b *body) leaveLoop(x *sema.Break) {
	target := b.loops[x.Loop]
	b.into(x.Value, target.dest)
	// Returning the value has left the loop already, and its result may be lowered outside it.
	if target.dest.kind != returned || len(target.dest.reps) == 0 {
		b.emit(&ir.Branch{Origin: at(x.Span), Loop: target.stmt})
	}
}
