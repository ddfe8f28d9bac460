package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file checks the expressions whose values are types or their parameters. Unlike the types in a
// signature, these may take computed values: each such value gets a new unknown, so the art is a type that
// equals no other.

// typeOfForm checks ~e.
func (b *bodyChecker) typeOfForm(n *frontend.Node) Expr {
	x := b.value(n.Items[0])
	if unusable := shortCircuited(n.Span, x); unusable != nil {
		return unusable
	}
	t := typeOfExpr(x)
	if !isInert(x) {
		return &TypeOf{valued(n.Span, b.solver.TypeValue(t)), x}
	}
	defer b.elab.withOperands(&x)()
	if found := b.elab.findTypeObject(n.Span, t.Exact); found != nil && isCheap(found) {
		if _, saved := x.(*Save); !saved {
			return retype(found, b.solver.TypeValue(t))
		}
	}
	return &TypeOf{valued(n.Span, b.solver.TypeValue(t)), x}
}

// paramForm checks e::p.
func (b *bodyChecker) paramForm(n *frontend.Node) Expr {
	x := b.value(n.Items[0])
	if unusable := shortCircuited(n.Span, x); unusable != nil {
		return unusable
	}
	objects, p := b.types().findParam(n, typeOfExpr(x))
	if p == nil {
		return badExpr(n.Span)
	}
	if !b.solver.IsDomain(objects.Exact) {
		if _, isNamed := b.solver.Resolve(objects.Exact).(solver.Named); isNamed {
			b.errorf(n.Span, "%v has no value for its parameter %s: only its arts have", p.Owner, p.Name)
			return badExpr(n.Span)
		}
	}
	t := b.solver.Refined(b.solver.ParamType(objects.Exact, p.solved))
	switch {
	case isInert(x) && b.elab.findTypeObject(n.Span, objects.Exact) != nil:
		return b.elab.readParam(n.Span, objects.Exact, p)
	case p.Owner.HasTable():
		return b.elab.paramValue(b.elab.paramIn(b.elab.tableOfOperand(x, objects, solver.View{Root: p.Owner.nominal}), objects.Exact, p), t)
	case typeOfExpr(x).Denotes == nil:
		x = &TypeOf{valued(n.Span, b.solver.TypeValue(objects)), x}
	}
	return retype(&ParamRef{valued(n.Span, p.Type.known), x, p}, t)
}

// artForm checks (art <T> value ...) and (fresh-art <T> value ...) as expressions.
func (b *bodyChecker) artForm(n *frontend.Node) Expr {
	d := declOf(b.types().artTemplate(n, false))
	if d == nil || !b.checkArtKind(n, d) {
		return badExpr(n.Span)
	}
	whole := &solver.Art{Head: d.nominal}
	var args []Expr
	for i, item := range n.Items[2:] {
		if item.Is("_") && b.lookup(item) == nil {
			b.errorf(item.Span, "a hole can stand only in a signature, is? or narrow-view: here the type is made, so it needs every value")
			return badExpr(n.Span)
		}
		x := b.valueFor(item, b.declarations().paramSpec(d.Params[i]))
		if t := typeOfExpr(x); t.Valid() && t.Value == nil {
			x = retype(x, b.solver.Identified(t, explain.Source(item.Span)))
		}
		args, whole.Args = append(args, x), append(whole.Args, typeOfExpr(x).Value)
	}
	if x := shortCircuited(n.Span, args...); x != nil {
		return x
	}
	proved := true
	for i, p := range d.Params {
		want := b.solver.SubstSpec(b.declarations().paramSpec(p), solver.SelfIs(d.nominal, solver.Type{Exact: whole}))
		fitted := b.elab.paramArgument(args[i], p, want)
		proved, args[i] = proved && fitted == args[i], fitted
		if _, isFunction := solver.Bare(want.Is).(*solver.Function); isFunction && !p.solved.IsType && !isInvalid(fitted) && typeOfExpr(fitted).Value == nil {
			whole.Args[i] = b.solver.Identified(typeOfExpr(fitted), "").Value
		}
	}
	if x := shortCircuited(n.Span, args...); x != nil {
		return x
	}
	if n.Head() == "fresh-art" {
		return b.elab.freshArt(n.Span, whole, args)
	}
	if proved && !slices.ContainsFunc(args, func(x Expr) bool { return !isCheap(x) }) {
		if found := b.elab.findTypeObject(n.Span, whole); found != nil {
			return retype(found, b.solver.TypeValue(b.solver.ObjectsOf(whole)))
		}
	}
	return b.elab.makeArt(n.Span, whole, d, args)
}

// checkArtKind reports whether d has the kind of art that n makes.
func (b *bodyChecker) checkArtKind(n *frontend.Node, d *Decl) bool {
	switch fresh := n.Head() == "fresh-art"; {
	case d.declared.mutableParams && !fresh:
		b.errorf(n.Span, "%v has a mutable parameter, so it has no arts", d).
			Help = "make a new type with (fresh-art " + d.String() + " ...), or name one with deftype"
	case fresh && !d.HasTable():
		b.errorf(n.Span, "%v is built in, so it has no fresh arts", d)
	default:
		b.artUses[n] = d
		return true
	}
	return false
}

func (b *bodyChecker) fcnForm(n *frontend.Node) Expr {
	s := b.types().spec(n)
	if !s.Valid() {
		return badExpr(n.Span)
	}
	return b.elab.typeObject(n.Span, s.Is)
}

// domainOperand checks the type that new, variant or dist is given, and returns the type of its objects.
func (b *bodyChecker) domainOperand(n *frontend.Node, purpose string) (Expr, solver.Type) {
	x := b.value(n)
	t := typeOfExpr(x)
	if !t.Valid() {
		return x, solver.Type{}
	}
	if !t.Is(TypeType) {
		b.errorf(n.Span, "%s is not a type: it is a value %s", explain.Source(n.Span), explain.OfType(explain.Type(b.solver, t))).
			Help = "its type is ~" + n.String()
		return badExpr(n.Span), solver.Type{}
	}
	if t.Denotes == nil {
		t = b.solver.Identified(t, "")
		x = retype(x, t)
	}
	objects := *t.Denotes
	if b.solver.IsDomain(objects.Exact) {
		return x, objects
	}
	d, closed := solver.HeadOf(b.solver.Resolve(objects.Exact))
	if !closed {
		return b.elab.bounded(n.Span, x, b.builtin(ObjectType)), objects
	}
	if !declOf(d).broken {
		diagnostic := b.errorf(n.Span, "%s has no %s: %s", solver.Describe(objects.Exact), purpose, whyNoDomain(declOf(d)))
		diagnostic.Help = "use the type of an object that you have, as in ~x"
		if d.Represented {
			diagnostic.Help += ", or (art " + d.String() + " ...)"
		}
	}
	return badExpr(n.Span), solver.Type{}
}
