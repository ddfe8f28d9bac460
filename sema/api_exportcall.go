package sema

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file writes the code of an exported call, and finds the definition that it runs and the words for it.

// newBody returns a checker for one function, in which the exported types are witnesses. Its errors are its own.
func (ec *exportChecker) newBody() *bodyChecker {
	b := newBodyChecker(ec.silent())
	b.scope, b.frame = slices.Clip(ec.scope), new(frame)
	return b
}

// typeObjects returns a function that gives the exact types, or nil if one of them depends on an argument's value.
func (ec *exportChecker) typeObjects(span frontend.Span, types []solver.Type) *Function {
	el := ec.newBody().elab
	objects := mapped(types, func(t solver.Type) Expr { return el.findTypeObject(span, t.Exact) })
	if slices.Contains(objects, nil) {
		return nil
	}
	return returningValues(span, objects...)
}

// call checks the item's call on the given arguments. It returns nil if there can be none.
func (s *callSearch) call(args []argument) *ExportCall {
	span := s.item.Span
	passed := slices.DeleteFunc(slices.Clone(args), func(arg argument) bool { return arg.isType })
	formalTypes := s.typeObjects(span, mapped(passed, s.typeOf))
	if formalTypes == nil {
		return nil
	}
	b := s.newBody()
	vars, operands := make([]*Var, len(args)), make([]Expr, len(args))
	for i, arg := range args {
		if arg.isType {
			operands[i] = b.elab.typeObject(span, arg.objects.Exact)
			continue
		}
		vars[i] = b.declare(&frontend.Node{Kind: frontend.Name, Text: positionalName(i)}, arg.objects.OfAnyValue(), false).v
		operands[i] = ref(span, vars[i])
		for _, sub := range arg.objects.Subdomains {
			operands[i] = b.elab.checkMember(operands[i], subdomainOf(sub))
		}
	}
	x := b.call(span, s.item.name, operands)
	if isInvalid(x) || len(*b.sink) > 0 {
		if !slices.ContainsFunc(s.item.Calls, func(better *ExportCall) bool { return better.Arity == len(args) }) {
			s.failures = append(s.failures, *b.sink...)
		}
		return nil
	}
	call := &ExportCall{Kind: s.kindOf(args), Arity: len(args), FormalTypes: formalTypes}
	if namer := s.document(call, x, typesOf(operands)); namer != nil {
		for i, v := range vars {
			if v != nil {
				v.Name = namer.sig.Formals[i].Name
			}
		}
	}
	call.Function = returningAll(slices.DeleteFunc(vars, func(v *Var) bool { return v == nil }), x)
	call.ResultTypes = s.typeObjects(span, knownTypes(x.Info().Types))
	return call
}

// positionalName names a formal of a slot, which has only a position.
func positionalName(i int) string {
	if letters := "xyzuvw"; i < len(letters) {
		return letters[i : i+1]
	}
	return fmt.Sprint("x", i+1)
}

// document sets the Proc and Doc of a call whose code is x. It returns the procedure after which to name
// the formals: the one whose comment may mention them.
func (s *callSearch) document(call *ExportCall, x Expr, args []solver.Type) (namer *Proc) {
	var slot *Member
	switch x := x.(type) {
	case *Call:
		call.Proc = x.Proc
	case *SlotCall:
		slot, call.Proc = x.Member, s.filler(x.Member, args[x.Member.selector])
	}
	if call.Proc != nil && call.Proc.Form != nil {
		call.Doc = call.Proc.Form.Doc()
	}
	if call.Doc != nil {
		return call.Proc
	}
	// A call may mean directly a procedure that is written for a slot.
	if slots := s.overloads().slotCandidates(s.item.Name, args); slot == nil {
		for _, c := range slices.Backward(s.overloads().applicable(s.item.Name, slots, args, true)) {
			slot = c.member
		}
	}
	if slot == nil {
		return call.Proc
	}
	call.Doc = memberSymbol(slot).Doc
	if documented := documentedDefault(namingMember(slot)); documented != nil {
		return documented
	}
	return call.Proc
}

// filler returns the procedure in the slot m of the exact type of t, or nil if only the run time can tell.
func (s *callSearch) filler(m *Member, t solver.Type) *Proc {
	head, closed := solver.HeadOf(s.solver.Resolve(t.Exact))
	if !closed {
		return nil
	}
	fill := fillFor(declOf(head), m.Owner, m)
	if fill == nil {
		return nil
	}
	el := s.newBody().elab
	for _, choice := range fill.Choices {
		if choice.Guard == nil {
			return choice.proc
		}
		f, sub := choice.proc.sig.Formals[m.selector], solver.Substitution{}
		s.solver.BindFormal(sub, f, t)
		switch _, verdict := el.typeTest(s.item.Span, t, s.solver.SubstSpec(f.Spec, sub)); verdict {
		case solver.Holds:
			return choice.proc
		case solver.Undecided:
			return nil
		}
	}
	return nil
}

// object returns the distinguished object or the constant that the item names, or nil.
func (s *callSearch) object() *ExportCall {
	call, b := new(ExportCall), s.newBody()
	var x Expr
	if s.owner != nil {
		m := s.distNamed(s.item.Name)
		if m == nil && s.item.Name != "null" {
			return nil
		}
		if m != nil {
			call.Doc = distDoc(m)
		}
		call.Kind, x = ExportDist, b.distOf(s.item.name, s.owner.objects, s.owner.code(s.item.Span))
	} else {
		g := s.constant()
		if g == nil || g.Variable || g.Type.known.Is(TypeType) {
			return nil
		}
		call.Kind, call.Doc, x = ExportConstant, g.Form.Doc(), b.name(s.item.name)
	}
	if isInvalid(x) || len(*b.sink) > 0 {
		s.failures = append(s.failures, *b.sink...)
		return nil
	}
	call.Function, call.FormalTypes = returningAll(nil, x), returningValues(s.item.Span)
	call.ResultTypes = s.typeObjects(s.item.Span, []solver.Type{typeOfExpr(x)})
	return call
}

// distNamed returns the owner's distinguished object of that name, or nil.
func (s *callSearch) distNamed(name string) *Member {
	for _, v := range s.solver.AllViews(s.owner.objects) {
		if m := declOf(v.Target()).distNamed(name); m != nil {
			return m
		}
	}
	return nil
}

// distDoc returns the comment on the type's own entry for a distinguished object, or else on the first.
func distDoc(m *Member) []string {
	for _, entry := range m.Owner.declared.syntax.dists {
		if doc := partSymbol(DistSymbol, m.Name, m.Owner, entry).Doc; entry.Head() == m.Name && doc != nil {
			return doc
		}
	}
	return memberSymbol(m).Doc
}

// constant returns the constant or variable that the item names, or nil.
func (s *callSearch) constant() *Global {
	if s.isOwnOnly() {
		return s.module.globals[s.item.name.Text]
	}
	g, _ := find(s.silent().names(), s.item.name, globalTable)
	return g
}
