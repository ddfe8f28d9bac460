package sema

import (
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// A written type becomes a solver.Spec: an exact type, or a pattern that many fit.
//
//	<integer>                       exact, since <integer> is frozen
//	<Ring>                          any restriction of <Ring>
//	~x, p::r, a constant            exact: the type that the expression denotes
//	(art <Poly> <integer> x)        exact
//	(art <Poly> (<= <Field>) _)     any <Poly> whose first parameter restricts <Field>

// A typeReader turns the types that a program writes into the solver's specs and terms.
type typeReader struct{ *context }

func (cx *context) types() typeReader { return typeReader{cx} }

// spec reads a type as a signature or a declaration writes it.
func (tr typeReader) spec(n *frontend.Node) *solver.Spec {
	switch {
	case n.Kind == frontend.TypeName:
		switch def := tr.names().findType(n).(type) {
		case *Decl:
			return solver.BoundSpec(def.nominal)
		case *Subdomain:
			return tr.declarations().subdomainSpec(def)
		}
		return &solver.Spec{}
	case n.Head() == "art":
		return tr.artSpec(n, nil)
	case n.Head() == "fcn":
		if sig := tr.functionSignature(n, -1); sig != nil && sig.Valid() {
			return &solver.Spec{Is: &solver.Function{Sig: sig}, Views: []solver.View{{Root: tr.builtin(FunctionType).nominal}}}
		}
		return &solver.Spec{}
	case n.Head() != "" && tr.names().findMacro(n.Items[0]) != nil:
		if expanded := tr.names().expand(n, tr.names().findMacro(n.Items[0])); expanded != nil {
			return tr.spec(expanded)
		}
		return &solver.Spec{}
	case n.Kind == frontend.Name || n.Kind == frontend.TypeOf || n.Kind == frontend.Param || n.Kind == frontend.Field:
		return tr.specOfValue(n, tr.static(n))
	}
	d := tr.errorf(n.Span, "expected a type, not %s", explain.Source(n.Span))
	if n.Head() == "values" {
		d.Help = "(values ...) can only be the result of a procedure"
	}
	return &solver.Spec{}
}

// specOfValue returns the spec for the type that a variable, constant or parameter holds.
func (tr typeReader) specOfValue(n *frontend.Node, t solver.Type) *solver.Spec {
	switch {
	case !t.Valid():
		return &solver.Spec{}
	case !t.Is(TypeType):
		d := tr.errorf(n.Span, "%s is not a type: it is a value %s", n, explain.OfType(explain.Type(tr.solver, t)))
		d.Help = "its type is ~" + n.String()
		return &solver.Spec{}
	case t.Denotes == nil:
		tr.errorf(n.Span, "%s may change, so it cannot stand as a type here", n).Help = "bind its value to a variable that is not assigned"
		return &solver.Spec{}
	}
	s := solver.Exactly(*t.Denotes)
	if d, closed := solver.HeadOf(s.Is); closed {
		if _, isNamed := solver.Bare(s.Is).(solver.Named); isNamed && !d.IsDomain() {
			return solver.BoundSpec(d)
		}
		// A constant is another spelling of its type, and so is the type of a frozen value.
		s.Tied = !d.Frozen && !(n.Kind == frontend.Name && tr.lookup(n) == nil)
	}
	return s
}

// typeBound reads the <T> of (t <= <T>). It is a bound even if T is frozen.
func (tr typeReader) typeBound(n *frontend.Node) *solver.Spec {
	s := tr.spec(n)
	if s.Subdomains != nil {
		tr.errorf(n.Span, "a subdomain cannot be the bound of a type: its members have the type of its base")
		return &solver.Spec{}
	}
	if d, closed := solver.HeadOf(s.Is); closed {
		return &solver.Spec{Bound: d, Args: tr.solver.OwnBounds(s.Is)[0].Args}
	}
	if s.Is != nil {
		tr.errorf(n.Span, "a bound must be a named type or an art")
		return &solver.Spec{}
	}
	return s
}

// artTemplate reads the <T> of (art <T> value ...) and checks the number of values.
func (tr typeReader) artTemplate(n *frontend.Node, mayOmit bool) *solver.Nominal {
	if !tr.arity(n, 1, -1, "("+n.Head()+" <Type> value ...)") {
		return nil
	}
	d := tr.names().findDecl(n.Items[1])
	switch count := len(n.Items) - 2; {
	case d == nil:
	case d.broken && count != len(d.Params):
	case len(d.Params) == 0:
		tr.errorf(n.Span, "%v has no parameters, so it has no arts", d).Help = "write " + d.String()
	case count > len(d.Params) || count < len(d.Params) && !mayOmit:
		tr.errorf(n.Span, "%v takes %s (%s), not %d", d, explain.Plural(len(d.Params), "value"), strings.Join(d.paramNames(), " "), count)
	default:
		return d.nominal
	}
	return nil
}

// artSpec reads an art that may have holes. If started is set, it is the spec to fill in.
func (tr typeReader) artSpec(n *frontend.Node, started *solver.Spec) *solver.Spec {
	s := started
	if s == nil {
		s = &solver.Spec{Bound: tr.artTemplate(n, true)}
	}
	d := s.Bound
	if d == nil {
		return s
	}
	s.Args = make([]*solver.Spec, len(d.Params))
	whole := &solver.Art{Head: d}
	values := make([]solver.Type, len(d.Params))
	for i, item := range n.Items[2:] {
		p := d.Params[i]
		switch {
		case item.Is("_"):
			continue
		case p.Mutable:
			tr.errorf(item.Span, "no type can depend on %s, which is mutable", p.Name).Help = "write _ for it"
			return &solver.Spec{}
		case p.IsType && item.Head() == "<=" && len(item.Items) == 2:
			s.Args[i] = tr.typeBound(item.Items[1])
		case p.IsType && tr.isPattern(item, ""):
			s.Args[i] = tr.spec(item)
		default:
			values[i] = tr.staticArgument(item, paramOf(p))
			s.Args[i] = &solver.Spec{Is: values[i].Value}
			whole.Args = append(whole.Args, values[i].Value)
		}
		if !s.Args[i].Valid() {
			return &solver.Spec{}
		}
	}
	if solver.IsTooLarge(whole) {
		tr.reportTooLarge(n.Span)
		return &solver.Spec{}
	}
	result := s
	if started == nil && len(whole.Args) == len(d.Params) {
		result = &solver.Spec{Is: whole, Views: []solver.View{{Root: d}}}
		if !d.Represented {
			result = s // every type that restricts it with these values
		}
	}
	if !tr.quiet {
		facts := tr.solver
		tr.afterDeclaring(func(later *context) {
			later.solver = facts
			later.types().checkArtValues(n, s, values)
		})
	}
	return result
}

// checkArtValues reports the values of an art in a signature that can never fit their parameters.
func (tr typeReader) checkArtValues(n *frontend.Node, s *solver.Spec, values []solver.Type) {
	self := solver.SelfIs(s.Bound, solver.Type{Exact: &solver.Unknown{Spec: s}})
	for i, value := range values {
		p := s.Bound.Params[i]
		if !value.Valid() {
			continue
		}
		want, span := tr.solver.SubstSpec(tr.declarations().paramSpec(paramOf(p)), self), n.Items[i+2].Span
		if p.IsType {
			tr.checkTypeArgument(span, value, paramOf(p), want)
			continue
		}
		if slices.Contains(s.Args[:i], nil) && want.Valid() {
			want = &solver.Spec{Bound: want.Declared()} // the rest may depend on a hole
		}
		m := tr.solver.FitsWithSubdomains(value, want)
		if m != nil && m.Kind != solver.NeedsCheck {
			tr.reportArtValue(span, paramOf(p), m)
		}
	}
}

func (tr typeReader) reportArtValue(span frontend.Span, p *Param, m *solver.Mismatch) {
	name := explain.Source(span)
	if name == p.Owner.String() {
		name = p.Name // it is passed on without being written
	}
	d := tr.errorf(span, "wrong type for the parameter %s of %v: %s", p.Name, p.Owner, explain.Mismatch(tr.solver, m, name))
	if m.Want.Declared() == tr.builtin(SymbolType).nominal && !strings.ContainsAny(name, "( \"") && m.Got.Value != nil && solver.IsUnknown(m.Got.Value) {
		d.Help = name + " is a variable here; the symbol is '" + name
	}
}

// checkTypeArgument reports a value that can never be the type parameter p.
func (tr typeReader) checkTypeArgument(span frontend.Span, value solver.Type, p *Param, want *solver.Spec) bool {
	if !value.Is(TypeType) {
		tr.errorf(span, "the parameter %s of %v takes a type, but %s is a value %s",
			p.Name, p.Owner, explain.Source(span), explain.OfType(explain.Type(tr.solver, value)))
		return false
	}
	objects := tr.solver.Denoted(value)
	d, closed := solver.HeadOf(tr.solver.Resolve(objects.Exact))
	switch {
	case closed && !tr.solver.IsDomain(objects.Exact):
		if !declOf(d).broken {
			tr.errorf(span, "%s cannot be the parameter %s of %v: %s", solver.Describe(objects.Exact), p.Name, p.Owner, whyNoDomain(declOf(d))).
				Help = "in a signature, (<= " + d.String() + ") accepts any type that restricts it"
		}
	case want.Valid() && !tr.solver.MayReach(objects.Exact, want.Bound):
		if d == nil || !declOf(d).broken {
			tr.reportBound(span, objects, p, want)
		}
	default:
		return true
	}
	return false
}

func (tr typeReader) reportBound(span frontend.Span, objects solver.Type, p *Param, want *solver.Spec) {
	d := tr.errorf(span, "%s does not restrict %s, as the parameter %s of %v must",
		solver.Describe(objects.Exact), solver.DescribeSpec(want), p.Name, p.Owner)
	if own, ok := solver.Bare(objects.Exact).(*solver.Projection); ok {
		d.Help = "declare it (" + own.Param.Name + " <= " + solver.DescribeSpec(want) + ")"
	}
}

func whyNoDomain(d *Decl) string {
	if !d.nominal.Represented {
		return "it is not a domain type, since it has no representation"
	}
	return "it is not a domain type until it has a value for " + strings.Join(d.paramNames(), " and ")
}

// isPattern reports whether n is an art with a hole, or one that mentions the formal called own.
func (tr typeReader) isPattern(n *frontend.Node, own string) bool {
	if n.Head() != "art" || len(n.Items) < 2 {
		return false
	}
	if def, _ := find(tr.silent().names(), n.Items[1], typeTable); def != nil {
		if d, ok := def.(*Decl); ok && (len(n.Items)-2 < len(d.Params) || !d.nominal.Represented) {
			return true
		}
	}
	return slices.ContainsFunc(n.Items[2:], func(item *frontend.Node) bool {
		return item.Is("_") || item.Head() == "<=" && len(item.Items) == 2 || tr.isPattern(item, "") ||
			own != "" && anyNode(item, func(n *frontend.Node) bool {
				return n.Kind >= frontend.Field && n.Items[0].Text == own && n.Items[0].Kind < frontend.Field
			})
	})
}
