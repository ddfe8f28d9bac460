package optimise

// This file checks what every pass must leave true of a tree. A variable is bound once, and before it
// is read on every path. One that is stored into says so. A break is inside its loop. Only an atom stands
// in two places, since passes change nodes where they are. The body's list of calls is that of its tree.

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

// A verifier walks one tree in the order of evaluation, and keeps the first fault.
type verifier struct {
	*optimiser
	visible []*sema.Var
	loops   []*sema.Loop
	bound   map[*sema.Var]bool
	met     map[sema.Expr]bool
	fault   error
}

func (o *optimiser) verify(b *body) error {
	v := &verifier{optimiser: o, bound: map[*sema.Var]bool{}, met: map[sema.Expr]bool{}}
	v.function(b.function)
	listed := map[*sema.Call]bool{}
	for _, call := range b.calls {
		listed[call] = true
		v.require(o.targets[call] != nil, call, "a listed call has no target")
	}
	for x := range v.met {
		if call, ok := x.(*sema.Call); ok && o.targets[call] != nil {
			v.require(listed[call], call, "a call of a copy is not listed")
		}
	}
	return v.fault
}

func (v *verifier) require(holds bool, x sema.Expr, format string, args ...any) {
	if !holds && v.fault == nil {
		v.fault = fmt.Errorf("%v: %s", x.Info().Span, fmt.Sprintf(format, args...))
	}
}

func (v *verifier) function(f *sema.Function) {
	v.scoped(f.Body, slices.Concat(f.Tables, f.Formals)...)
}

// scoped checks code whose bindings, and the given ones, end with it.
func (v *verifier) scoped(x sema.Expr, vars ...*sema.Var) {
	if x == nil {
		return
	}
	outer := len(v.visible)
	v.bind(x, vars...)
	v.expr(x)
	v.visible = v.visible[:outer]
}

func (v *verifier) bind(at sema.Expr, vars ...*sema.Var) {
	for _, variable := range vars {
		v.require(!v.bound[variable], at, "%s is bound twice", variable.Name)
		v.bound[variable], v.visible = true, append(v.visible, variable)
	}
	for _, variable := range vars {
		for _, lookup := range variable.Companions {
			v.expr(lookup)
		}
	}
}

func (v *verifier) parts(x sema.Expr) {
	for _, part := range sema.Parts(x) {
		v.expr(part)
	}
}

func (v *verifier) expr(x sema.Expr) {
	v.require(!v.met[x] || isAtom(x), x, "a %T stands in two places", x)
	v.met[x] = true
	switch x := x.(type) {
	case *sema.VarRef:
		v.require(slices.Contains(v.visible, x.Var), x, "%s is read where it is not bound", x.Var.Name)
	case *sema.Bind:
		v.parts(x)
		v.bind(x, x.Vars...)
	case *sema.Save:
		v.parts(x)
		v.bind(x, x.Var)
	case *sema.Assign:
		v.parts(x)
		for _, place := range x.Places {
			if read, ok := place.(*sema.VarRef); ok {
				v.require(read.Var.Assigned || read.Var.Stepped, x, "%s is stored into, but not marked so", read.Var.Name)
			}
		}
	case *sema.If:
		v.expr(x.Cond)
		v.scoped(x.Then)
		v.scoped(x.Else)
	case *sema.Case:
		for _, part := range sema.Parts(x) {
			v.scoped(part)
		}
	case *sema.Loop:
		v.loop(x)
	case *sema.Break:
		v.require(slices.Contains(v.loops, x.Loop), x, "a break is outside its loop")
		v.parts(x)
	case *sema.Try:
		v.scoped(x.Body)
		v.scoped(x.Handler, x.Message)
	case *sema.Lambda, *sema.Delay:
		v.parts(x)
		v.function(functionOf(x))
	default:
		v.parts(x)
	}
}

func (v *verifier) loop(x *sema.Loop) {
	outer := len(v.visible)
	v.loops = append(v.loops, x)
	for _, part := range sema.Parts(x) {
		v.expr(part)
		if part == x.Over {
			v.bind(x, x.Each)
		}
	}
	v.visible, v.loops = v.visible[:outer], v.loops[:len(v.loops)-1]
}
