package solver

import (
	"strconv"
	"strings"
)

// A Printer writes terms and specs as a program would. The zero Printer is ready for use.
type Printer struct {
	// Leaf may write a term or a bound itself, and reports whether it did.
	Leaf func(t Term, isBound bool) (string, bool)

	subdomain func(*Subdomain)    // is told of each that is written
	names     map[*Unknown]string // of the formals of the function types being written
}

// Describe writes a term.
func Describe(t Term) string { return Printer{}.Term(t) }

// DescribeSpec writes a spec.
func DescribeSpec(s *Spec) string { return Printer{}.spec(s) }

// Term writes a term.
func (p Printer) Term(t Term) string {
	t = Bare(t)
	if p.Leaf != nil {
		if text, ok := p.Leaf(t, false); ok {
			return text
		}
	}
	switch t := t.(type) {
	case Named:
		return t.Head.String()
	case *Art:
		text := "(art " + p.bound(t.Head)
		for _, arg := range t.Args {
			text += " " + p.Term(arg)
		}
		return text + ")"
	case *Unknown:
		return p.unknown(t)
	case *Projection:
		if of, ok := Bare(t.Of).(*Unknown); ok && p.name(of) != "" {
			return strings.TrimPrefix(p.name(of)+"::", SelfName+"::") + t.Param.Name
		}
		return p.Term(t.Of) + "::" + t.Param.Name
	case TypeOfParam:
		return "~" + p.Term(t.Projection)
	case Constant:
		if t.Type.Builtin == StringType {
			return strconv.Quote(t.Text)
		}
		if t.Type.Builtin == BytesType {
			return "(dist null <bytes>)" // the only constant of its type
		}
		if t.Type.Builtin == RealType && !strings.ContainsAny(t.Text, ".e") {
			return t.Text + ".0"
		}
		return t.Text
	case *Function:
		return p.Function(t.Sig)
	}
	return "?"
}

func (p Printer) unknown(u *Unknown) string {
	name := p.name(u)
	switch {
	case name != "" && (u.OfValue || p.names[u] != "" && u.Name == SelfName):
		return "~" + name
	case name != "":
		return name
	case u.Spec != nil:
		return "some " + p.spec(u.Spec)
	}
	return "a computed value"
}

func (p Printer) name(u *Unknown) string {
	if name, ok := p.names[u]; ok {
		return name
	}
	return u.Name
}

func (p Printer) bound(n *Nominal) string {
	if p.Leaf != nil {
		if text, ok := p.Leaf(Named{n}, true); ok {
			return text
		}
	}
	return n.String()
}

func (p Printer) spec(s *Spec) string {
	switch {
	case len(s.Subdomains) > 0:
		if p.subdomain != nil {
			p.subdomain(s.Subdomains[0])
		}
		return s.Subdomains[0].String()
	case s.Is != nil:
		return p.Term(s.Is)
	case s.Bound == nil:
		return "?"
	case !s.HasConstraints():
		return p.bound(s.Bound)
	}
	text := "(art " + p.bound(s.Bound)
	for _, arg := range s.Args {
		switch {
		case arg == nil:
			text += " _"
		case arg.Is == nil && !arg.HasConstraints():
			text += " (<= " + p.spec(arg) + ")"
		default:
			text += " " + p.spec(arg)
		}
	}
	return text + ")"
}

// Function writes a signature as a function type, whose formals are named by their positions.
func (p Printer) Function(sig *Signature) string {
	// The formals of an enclosing function type get a prime, so that the two are told apart.
	names := map[*Unknown]string{}
	for u, name := range p.names {
		names[u] = name + "'"
	}
	for i, f := range sig.Formals {
		names[f.Root], names[f.Value] = strconv.Itoa(i), "$"+strconv.Itoa(i)
	}
	p.names = names
	var formals []string
	for _, f := range sig.Formals {
		formals = append(formals, p.spec(f.Spec))
	}
	return "(fcn (" + strings.Join(formals, " ") + ") " + p.results(sig) + ")"
}

func (p Printer) results(sig *Signature) string {
	if len(sig.Results) == 1 {
		return p.spec(sig.Results[0])
	}
	text := "(values"
	for _, s := range sig.Results {
		text += " " + p.spec(s)
	}
	return text + ")"
}

// FormalName names a formal that has only a position.
func FormalName(i int) string {
	if i < 3 {
		return "xyz"[i : i+1]
	}
	return "x" + strconv.Itoa(i+1)
}

// DescribeSignature writes the formals and result as the definition of a procedure would.
func DescribeSignature(sig *Signature) string {
	p := Printer{names: map[*Unknown]string{}}
	names := make([]string, len(sig.Formals))
	for i, f := range sig.Formals {
		names[i] = f.Name
		if f.Name == "" || f.Name == strconv.Itoa(i) {
			names[i] = FormalName(i)
		}
		p.names[f.Root], p.names[f.Value] = names[i], names[i]
	}
	var formals []string
	for i, f := range sig.Formals {
		between := " "
		if f.IsType {
			between = " <= "
		}
		formals = append(formals, "("+names[i]+between+p.spec(f.Spec)+")")
	}
	return "(" + strings.Join(formals, " ") + ") " + p.results(sig)
}

// FunctionText returns the canonical form by which the run time interns a function type: its text,
// with a # for each part that does not depend on the function's own arguments and an @ for each
// bound, and the terms that those stand for.
func (s *Solver) FunctionText(f *Function) (text string, parts []Term) {
	own := map[Term]bool{}
	Mentions(f, func(t Term) bool {
		addFormals(own, t)
		return false
	})
	dependent := func(t Term) bool {
		// A function type inside is a part of its own unless it mentions an argument from outside it.
		inside := map[Term]bool{}
		return Mentions(t, func(t Term) bool {
			addFormals(inside, t)
			return own[t] && !inside[t]
		})
	}
	p := Printer{Leaf: func(t Term, isBound bool) (string, bool) {
		if !isBound && dependent(t) {
			return "", false
		}
		parts = append(parts, t)
		if isBound {
			return "@", true
		}
		return "#", true
	}}
	// Two modules may each have a subdomain of one name, so the module follows as a part that is not shown.
	var modules []Term
	p.subdomain = func(d *Subdomain) { modules = append(modules, Constant{s.decls.Builtin(StringType), d.Module}) }
	text = p.Function(f.Sig)
	return text, append(parts, modules...)
}

// addFormals adds the unknowns that t binds, if it is a function type.
func addFormals(set map[Term]bool, t Term) {
	if f, ok := t.(*Function); ok {
		for _, formal := range f.Sig.Formals {
			set[formal.Root], set[formal.Value] = true, true
		}
	}
}
