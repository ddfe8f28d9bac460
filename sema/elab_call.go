package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file builds a call once its candidate is chosen: it coerces the arguments, and adds a table for
// each formal that may have any restriction of a declared type.

// invoke returns the code for a call of a candidate that accepts the arguments.
func (el *elaborator) invoke(span frontend.Span, c *candidate, args []Expr) Expr {
	args, types := slices.Clone(args), typesOf(args)
	info := valued(span, el.solver.Results(c.sig, c.sub)...)
	for i, t := range info.Types {
		info.Types[i] = Type{el.solver.Refined(t.known)}
	}
	if c.proc != nil {
		if op, ok := primitive.AsIntrinsic(c.proc.tableEntry()); ok {
			return &Intrinsic{info, op, args}
		}
	}
	el.passArguments(c.sig, c.sub, args)
	defer el.withOperands(pointers(args)...)()
	if c.member != nil {
		x := &SlotCall{ExprInfo: info, Member: c.member, Args: args}
		if !c.member.Show {
			x.Table = el.table(span, types[c.member.selector].Exact, c.view)
		}
		return x
	}
	el.uses.procs = append(el.uses.procs, c.proc)
	x := &Call{ExprInfo: info, Proc: c.proc, Args: args}
	for i, f := range c.sig.Formals {
		if f.Root != nil && !f.IsType && f.Spec.Bound.HasTable() {
			v, _ := el.solver.ViewAs(types[i], f.Spec.Bound)
			x.Tables = append(x.Tables, el.table(span, types[i].Exact, v))
		}
	}
	return x
}

// passArguments puts each argument in the form that its formal takes.
func (el *elaborator) passArguments(sig *solver.Signature, sub solver.Substitution, args []Expr) {
	for i, f := range sig.Formals {
		if !f.IsType {
			if f.Spec.Subdomains != nil || f.Spec.Declared() == el.builtin(FunctionType).nominal || f.Spec.Tied {
				args[i] = el.require(args[i], el.solver.SubstSpec(f.Spec, sub), f.Name)
			}
			continue
		}
		span, t := args[i].Info().Span, typeOfExpr(args[i])
		objects := el.solver.Denoted(t)
		if !el.solver.IsDomain(objects.Exact) {
			args[i] = el.bounded(span, args[i], el.builtin(ObjectType))
		}
		if bound := f.Spec.Bound; bound.HasTable() {
			v, _ := el.solver.ViewAs(objects, bound)
			args[i] = el.tableOfOperand(args[i], objects, v)
		}
	}
}

// preludeCall calls a procedure of the prelude, or a slot, whatever the program has defined.
func (el *elaborator) preludeCall(span frontend.Span, name string, args ...Expr) Expr {
	if x := shortCircuited(span, args...); x != nil {
		return x
	}
	types := typesOf(args)
	candidates := append(el.overloads().procCandidates(el.module.prelude.procs[name]), el.overloads().slotCandidates(name, types)...)
	x := el.invoke(span, el.overloads().applicable(name, candidates, types, false)[0], args)
	if call, ok := withoutRetype(x).(*Call); ok {
		call.Implied = true
	}
	return x
}
