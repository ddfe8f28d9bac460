package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// typeOfForm checks ~e.
func (e *env) typeOfForm(n *frontend.Node) Expr {
	x := e.value(n.Items[0])
	if unusable := unusableOperands(n.Span, x); unusable != nil {
		return unusable
	}
	t := typeOfExpr(x)
	if !isInert(x) {
		return &TypeOf{valued(n.Span, e.typeValue(t)), x}
	}
	defer e.withOperands(&x)()
	if found := e.findTypeObject(n.Span, t.exact); found != nil && isCheap(found) {
		if _, saved := x.(*Save); !saved {
			return retype(found, e.typeValue(t))
		}
	}
	return &TypeOf{valued(n.Span, e.typeValue(t)), x}
}

// paramForm checks e::p.
func (e *env) paramForm(n *frontend.Node) Expr {
	x := e.value(n.Items[0])
	if unusable := unusableOperands(n.Span, x); unusable != nil {
		return unusable
	}
	objects, p := e.findParam(n, typeOfExpr(x))
	if p == nil {
		return bad(n.Span)
	}
	if !e.isDomain(objects.exact) {
		if _, isNamed := e.resolve(objects.exact).(named); isNamed {
			e.errorf(n.Span, "%v has no value for its parameter %s: only its arts have", p.Owner, p.Name)
			return bad(n.Span)
		}
	}
	t := e.refined(e.paramType(objects.exact, p))
	switch {
	case isInert(x) && e.findTypeObject(n.Span, objects.exact) != nil:
		return e.readParam(n.Span, objects.exact, p)
	case p.Owner.HasTable():
		return e.paramValue(e.paramIn(e.tableOfOperand(x, objects, view{root: p.Owner}), objects.exact, p), t)
	case typeOfExpr(x).denotes == nil:
		x = &TypeOf{valued(n.Span, e.typeValue(objects)), x}
	}
	return retype(&ParamRef{valued(n.Span, p.Type), x, p}, t)
}

// artForm checks (art <T> value ...) and (fresh-art <T> value ...) as expressions.
func (e *env) artForm(n *frontend.Node) Expr {
	d := e.artTemplate(n, false)
	if d == nil || !e.checkArtKind(n, d) {
		return bad(n.Span)
	}
	whole := &art{decl: d}
	var args []Expr
	for i, item := range n.Items[2:] {
		if item.Is("_") && e.lookup(item) == nil {
			e.errorf(item.Span, "a hole can stand only in a signature, is? or narrow-view: here the type is made, so it needs every value")
			return bad(n.Span)
		}
		x := e.expecting(item, e.paramSpec(d.Params[i]))
		if t := typeOfExpr(x); t.valid() && t.value == nil {
			x = retype(x, e.identified(t, sourceText(item.Span)))
		}
		args, whole.args = append(args, x), append(whole.args, typeOfExpr(x).value)
	}
	if x := unusableOperands(n.Span, args...); x != nil {
		return x
	}
	proved := true
	for i, p := range d.Params {
		want := e.substSpec(e.paramSpec(p), selfIs(d, Type{exact: whole}))
		fitted := e.paramArgument(args[i], p, want)
		proved, args[i] = proved && fitted == args[i], fitted
		if _, isFunction := bare(want.is).(*function); isFunction && !p.isType && !isBad(fitted) && typeOfExpr(fitted).value == nil {
			whole.args[i] = e.identified(typeOfExpr(fitted), "").value
		}
	}
	if x := unusableOperands(n.Span, args...); x != nil {
		return x
	}
	if n.Head() == "fresh-art" {
		return e.freshArt(n.Span, whole, args)
	}
	if proved && !slices.ContainsFunc(args, func(x Expr) bool { return !isCheap(x) }) {
		if found := e.findTypeObject(n.Span, whole); found != nil {
			return retype(found, e.typeValue(e.objectsOf(whole)))
		}
	}
	return e.makeArt(n.Span, whole, d, args)
}

func (e *env) checkArtKind(n *frontend.Node, d *Decl) bool {
	switch fresh := n.Head() == "fresh-art"; {
	case d.mutableParams && !fresh:
		e.errorf(n.Span, "%v has a mutable parameter, so it has no arts", d).
			Help = "make a new type with (fresh-art " + d.String() + " ...), or name one with deftype"
	case fresh && !d.HasTable():
		e.errorf(n.Span, "%v is built in, so it has no fresh arts", d)
	default:
		e.artUses[n] = d
		return true
	}
	return false
}

// freshArt makes a type that is known by its parameters, and is the same as no other.
func (e *env) freshArt(span frontend.Span, like *art, args []Expr) Expr {
	s := &spec{bound: like.decl, args: make([]*spec, len(args))}
	for i, p := range like.decl.Params {
		if p.Mutable {
			args[i] = &Intrinsic{valued(span, e.objectsOf(&unknown{})), OpNewCell, []Expr{args[i]}}
		} else {
			s.args[i] = &spec{is: like.args[i]}
		}
	}
	x := e.makeArt(span, &unknown{spec: s, unchecked: !like.decl.represented}, like.decl, args)
	x.(*TypeOf).X.(*MakeArt).Fresh = true
	return x
}

// bounded returns the type x, after a run-time test that it is a domain type within the bound.
func (e *env) bounded(span frontend.Span, x Expr, bound *Decl) Expr {
	return &Intrinsic{valued(span, typeOfExpr(x)), OpBounded, []Expr{x, e.typeLit(span, bound)}}
}

// paramArgument returns x as the value of the parameter p, with any test that is left to run time.
func (e *env) paramArgument(x Expr, p *Param, want *spec) Expr {
	t, span := typeOfExpr(x), x.Info().Span
	if !t.valid() || !want.valid() {
		return x
	}
	if !p.isType {
		fitted, m := e.coerce(x, want)
		if m != nil {
			e.reportArtValue(span, p, m)
			return bad(span)
		}
		return fitted
	}
	if !e.checkTypeArgument(span, t, p, want) {
		return bad(span)
	}
	objects := e.denoted(t)
	if e.isDomain(objects.exact) && e.fits(objects, want) == nil {
		return x
	}
	checked := e.bounded(span, x, want.bound)
	if !want.hasDemands() {
		return checked
	}
	objects.exact = &narrowed{objects.exact, &spec{bound: want.bound}}
	checked = retype(checked, e.typeValue(objects))
	defer e.withOperands(&checked)()
	test, known := e.typeTest(span, objects.alsoViewedAs(want.bound), want)
	if known == fails {
		e.reportBound(span, objects, p, want)
		return bad(span)
	}
	if known == holds {
		return checked
	}
	return &Intrinsic{valued(span, t), OpNarrowIf, []Expr{checked, test, e.literal(span, StringType, describeSpec(want))}}
}

func (e *env) fcnForm(n *frontend.Node) Expr {
	s := e.spec(n)
	if !s.valid() {
		return bad(n.Span)
	}
	return e.typeObject(n.Span, s.is)
}

// domainOperand checks the type that new, variant or dist is given, and returns the type of its objects.
func (e *env) domainOperand(n *frontend.Node, purpose string) (Expr, Type) {
	x := e.value(n)
	t := typeOfExpr(x)
	if !t.valid() {
		return x, Type{}
	}
	if !t.is(TypeType) {
		e.errorf(n.Span, "%s is not a type: it is a value %s", sourceText(n.Span), anObjectOf(e.describeType(t))).
			Help = "its type is ~" + n.String()
		return bad(n.Span), Type{}
	}
	if t.denotes == nil {
		t = e.identified(t, "")
		x = retype(x, t)
	}
	objects := *t.denotes
	if e.isDomain(objects.exact) {
		return x, objects
	}
	d, closed := closedDecl(e.resolve(objects.exact))
	if !closed {
		return e.bounded(n.Span, x, e.builtin(ObjectType)), objects
	}
	if !d.broken {
		diagnostic := e.errorf(n.Span, "%s has no %s: %s", describe(objects.exact), purpose, whyNoDomain(d))
		diagnostic.Help = "use the type of an object that you have, as in ~x"
		if d.represented {
			diagnostic.Help += ", or (art " + d.String() + " ...)"
		}
	}
	return bad(n.Span), Type{}
}
