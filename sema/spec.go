package sema

import (
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
)

// spec reads a type as a signature or a declaration writes it.
func (e *env) spec(n *frontend.Node) *spec {
	switch {
	case n.Kind == frontend.TypeName:
		switch def := e.findType(n).(type) {
		case *Decl:
			return boundSpec(def)
		case *Subdomain:
			return e.subdomainSpec(def)
		}
		return &spec{}
	case n.Head() == "art":
		return e.artSpec(n, nil)
	case n.Head() == "fcn":
		if sig := e.functionSignature(n, -1); sig != nil && sig.valid() {
			return &spec{is: &function{sig}, views: []view{{root: e.builtin(FunctionType)}}}
		}
		return &spec{}
	case n.Head() != "" && e.findMacro(n.Items[0]) != nil:
		if expanded := e.expand(n, e.findMacro(n.Items[0])); expanded != nil {
			return e.spec(expanded)
		}
		return &spec{}
	case n.Kind == frontend.Name || n.Kind == frontend.TypeOf || n.Kind == frontend.Param || n.Kind == frontend.Field:
		return e.specOfValue(n, e.static(n))
	}
	d := e.errorf(n.Span, "expected a type, not %s", sourceText(n.Span))
	if n.Head() == "values" {
		d.Help = "(values ...) can only be the result of a procedure"
	}
	return &spec{}
}

// specOfValue returns the spec for the type that a variable, constant or parameter holds.
func (e *env) specOfValue(n *frontend.Node, t Type) *spec {
	switch {
	case !t.valid():
		return &spec{}
	case !t.is(TypeType):
		d := e.errorf(n.Span, "%s is not a type: it is a value %s", n, anObjectOf(e.describeType(t)))
		d.Help = "its type is ~" + n.String()
		return &spec{}
	case t.denotes == nil:
		e.errorf(n.Span, "%s may change, so it cannot stand as a type here", n).Help = "bind its value to a variable that is not assigned"
		return &spec{}
	}
	s := exactly(*t.denotes)
	if d, closed := closedDecl(s.is); closed {
		if _, isNamed := bare(s.is).(named); isNamed && !d.isDomain() {
			return boundSpec(d)
		}
		// A constant is another spelling of its type, and so is the type of a frozen value.
		s.tied = !d.frozen && !(n.Kind == frontend.Name && e.lookup(n) == nil)
	}
	return s
}

// typeBound reads the <T> of (t <= <T>). It is a bound even if T is frozen.
func (e *env) typeBound(n *frontend.Node) *spec {
	s := e.spec(n)
	if s.subdomains != nil {
		e.errorf(n.Span, "a subdomain cannot be the bound of a type: its members have the type of its base")
		return &spec{}
	}
	if d, closed := closedDecl(s.is); closed {
		return e.bornSpecs(s.is)[0].over(d)
	}
	if s.is != nil {
		e.errorf(n.Span, "a bound must be a named type or an art")
		return &spec{}
	}
	return s
}

func (s *spec) over(d *Decl) *spec { return &spec{bound: d, args: s.args} }

// artTemplate reads the <T> of (art <T> value ...) and checks the number of values.
func (e *env) artTemplate(n *frontend.Node, mayOmit bool) *Decl {
	if !e.arity(n, 1, -1, "("+n.Head()+" <Type> value ...)") {
		return nil
	}
	d := e.findDecl(n.Items[1])
	switch count := len(n.Items) - 2; {
	case d == nil:
	case d.broken && count != len(d.Params):
	case len(d.Params) == 0:
		e.errorf(n.Span, "%v has no parameters, so it has no arts", d).Help = "write " + d.String()
	case count > len(d.Params) || count < len(d.Params) && !mayOmit:
		e.errorf(n.Span, "%v takes %s (%s), not %d", d, plural(len(d.Params), "value"), strings.Join(d.paramNames(), " "), count)
	default:
		return d
	}
	return nil
}

// artSpec reads an art that may have holes. If started is set, it is the spec to fill in.
func (e *env) artSpec(n *frontend.Node, started *spec) *spec {
	s := started
	if s == nil {
		s = &spec{bound: e.artTemplate(n, true)}
	}
	d := s.bound
	if d == nil {
		return s
	}
	s.args = make([]*spec, len(d.Params))
	whole := &art{decl: d}
	values := make([]Type, len(d.Params))
	for i, item := range n.Items[2:] {
		p := d.Params[i]
		switch {
		case item.Is("_"):
			continue
		case p.Mutable:
			e.errorf(item.Span, "no type can depend on %s, which is mutable", p.Name).Help = "write _ for it"
			return &spec{}
		case p.isType && item.Head() == "<=" && len(item.Items) == 2:
			s.args[i] = e.typeBound(item.Items[1])
		case p.isType && e.isPattern(item, ""):
			s.args[i] = e.spec(item)
		default:
			values[i] = e.staticArgument(item, p)
			s.args[i] = &spec{is: values[i].value}
			whole.args = append(whole.args, values[i].value)
		}
		if !s.args[i].valid() {
			return &spec{}
		}
	}
	if isTooLarge(whole) {
		e.reportTooLarge(n.Span)
		return &spec{}
	}
	result := s
	if started == nil && len(whole.args) == len(d.Params) {
		result = &spec{is: whole, views: []view{{root: d}}}
		if !d.represented {
			result = s // every type that restricts it with these values
		}
	}
	if !e.quiet {
		facts := e.facts
		e.afterDeclaring(func(e *env) { e.withFacts(facts).checkArtValues(n, s, values) })
	}
	return result
}

// checkArtValues reports the values of an art in a signature that can never fit their parameters.
func (e *env) checkArtValues(n *frontend.Node, s *spec, values []Type) {
	self := selfIs(s.bound, Type{exact: &unknown{spec: s}})
	for i, value := range values {
		p := s.bound.Params[i]
		if !value.valid() {
			continue
		}
		want, span := e.substSpec(e.paramSpec(p), self), n.Items[i+2].Span
		if p.isType {
			e.checkTypeArgument(span, value, p, want)
			continue
		}
		if slices.Contains(s.args[:i], nil) && want.valid() {
			want = &spec{bound: want.decl()} // the rest may depend on a hole
		}
		m := e.fits(value, want)
		if m == nil {
			m = e.fitsSubdomains(value, want)
		}
		if m != nil && m.kind != needsCheck {
			e.reportArtValue(span, p, m)
		}
	}
}

func (e *env) reportArtValue(span frontend.Span, p *Param, m *mismatch) {
	name := sourceText(span)
	if name == p.Owner.String() {
		name = p.Name // it is passed on without being written
	}
	d := e.errorf(span, "wrong type for the parameter %s of %v: %s", p.Name, p.Owner, e.explain(m, name))
	if m.want.decl() == e.builtin(SymbolType) && !strings.ContainsAny(name, "( \"") && m.got.value != nil && isUnknown(m.got.value) {
		d.Help = name + " is a variable here; the symbol is '" + name
	}
}

// checkTypeArgument reports a value that can never be the type parameter p.
func (e *env) checkTypeArgument(span frontend.Span, value Type, p *Param, want *spec) bool {
	if !value.is(TypeType) {
		e.errorf(span, "the parameter %s of %v takes a type, but %s is a value %s",
			p.Name, p.Owner, sourceText(span), anObjectOf(e.describeType(value)))
		return false
	}
	objects := e.denoted(value)
	d, closed := closedDecl(e.resolve(objects.exact))
	switch {
	case closed && !e.isDomain(objects.exact):
		if !d.broken {
			e.errorf(span, "%s cannot be the parameter %s of %v: %s", describe(objects.exact), p.Name, p.Owner, whyNoDomain(d)).
				Help = "in a signature, (<= " + d.String() + ") accepts any type that restricts it"
		}
	case want.valid() && !e.mayReach(objects.exact, want.bound):
		if d == nil || !d.broken {
			e.reportBound(span, objects, p, want)
		}
	default:
		return true
	}
	return false
}

func (e *env) reportBound(span frontend.Span, objects Type, p *Param, want *spec) {
	d := e.errorf(span, "%s does not restrict %s, as the parameter %s of %v must",
		describe(objects.exact), describeSpec(want), p.Name, p.Owner)
	if own, ok := bare(objects.exact).(*projection); ok {
		d.Help = "declare it (" + own.param.Name + " <= " + describeSpec(want) + ")"
	}
}

func whyNoDomain(d *Decl) string {
	if !d.represented {
		return "it is not a domain type, since it has no representation"
	}
	return "it is not a domain type until it has a value for " + strings.Join(d.paramNames(), " and ")
}

// isPattern reports whether n is an art with a hole, or one that mentions the formal called own.
func (e *env) isPattern(n *frontend.Node, own string) bool {
	if n.Head() != "art" || len(n.Items) < 2 {
		return false
	}
	if def, _ := find(e.silent(), n.Items[1], typeTable); def != nil {
		if d, ok := def.(*Decl); ok && (len(n.Items)-2 < len(d.Params) || !d.represented) {
			return true
		}
	}
	return slices.ContainsFunc(n.Items[2:], func(item *frontend.Node) bool {
		return item.Is("_") || item.Head() == "<=" && len(item.Items) == 2 || e.isPattern(item, "") ||
			own != "" && anyNode(item, func(n *frontend.Node) bool {
				return n.Kind >= frontend.Field && n.Items[0].Text == own && n.Items[0].Kind < frontend.Field
			})
	})
}
