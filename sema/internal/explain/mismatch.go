package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// Type writes the declared type, and the exact type where that says more.
func Type(s *solver.Solver, t solver.Type) string {
	exact := s.Resolve(t.Exact)
	switch exact := exact.(type) {
	case *solver.Function:
		return solver.Describe(exact)
	case *solver.Unknown:
		if exact.Spec != nil && exact.Spec.Bound == t.Declared() && t.Subdomains == nil {
			return solver.DescribeSpec(exact.Spec)
		}
	}
	if len(t.Subdomains) > 0 {
		return t.Subdomains[0].String()
	}
	if d, closed := solver.HeadOf(exact); closed && d == t.Declared() {
		return solver.Describe(exact)
	}
	return t.Declared().String()
}

// Mismatch puts a mismatch into words. name is the text of the value.
func Mismatch(s *solver.Solver, m *solver.Mismatch, name string) string {
	got := Type(s, m.Got)
	switch m.Kind {
	case solver.NotAType:
		return fmt.Sprintf("%s is %s, not a type", name, OfType(got))
	case solver.NotADomain:
		return fmt.Sprintf("%s is not a domain type: it has no objects", got)
	case solver.OutsideSubdomain:
		return fmt.Sprintf("%s is not in the subdomain %v", solver.Describe(m.Got.Value), m.Subdomain)
	case solver.NeedsCheck:
		return fmt.Sprintf("%s is not known to be in the subdomain %v", name, m.Subdomain)
	case solver.Renamed:
		return fmt.Sprintf("%s is %s, in which this operation of %v is named %s", name, OfType(got), m.Want.Bound, m.RenamedTo)
	case solver.WrongParam:
		value := solver.Describe(s.Param(m.Got.Exact, m.Param))
		if m.Inner != nil {
			return fmt.Sprintf("the parameter %s of %s is %s, which is not known to fit %s%s",
				m.Param.Name, name, value, solver.DescribeSpec(m.Inner.Want), overBudget(s, m.Inner))
		}
		return fmt.Sprintf("the parameter %s of %s is %s, which is not known to be %s",
			m.Param.Name, name, value, solver.Describe(m.Want.Args[m.Param.Index].Is))
	}
	if m.Want.Is != nil && !s.Same(m.Got.Exact, m.Want.Is) {
		return inexact(s, m.Got, m.Want, name)
	}
	wanted := m.Want.Declared()
	if m.Want.Is != nil || s.Reaches(s.ObjectsOf(m.Got.Exact), wanted) {
		return fmt.Sprintf("%s is viewed as %s here, not as %v", name, got, wanted)
	}
	text := fmt.Sprintf("%s is %s, which does not restrict %v", name, OfType(got), wanted)
	for _, x := range s.Extensions() {
		if x.Condition != "" && x.Restricts(wanted) && s.Reaches(m.Got, x.Subject()) {
			text = fmt.Sprintf("%s is %s, which restricts %v only when %v", name, OfType(got), wanted, x.Condition)
			if s.HasExtension(x, m.Got.Exact) == solver.Fails {
				return text + ", and that is false here"
			}
			return fmt.Sprintf("%s%s; test it with (is? ... %v)", text, overBudget(s, m), wanted)
		}
	}
	if u, ok := solver.Bare(m.Got.Exact).(*solver.Unknown); ok && u.Unchecked && u.IsFormal {
		return fmt.Sprintf("%s may be any type; declare it (%s <= %v)", name, u.Name, wanted)
	}
	return text
}

// overBudget returns a clause that names the limit, if that is why a value is not known to fit.
func overBudget(s *solver.Solver, m *solver.Mismatch) string {
	for m.Inner != nil {
		m = m.Inner
	}
	for _, x := range s.Extensions() {
		if m.Want.Bound != nil && x.Restricts(m.Want.Bound) && s.Reaches(m.Got, x.Subject()) && s.ExceedsBudget(x, m.Got.Exact) {
			return " (the checker reached its limit on conditions that ask about further types)"
		}
	}
	return ""
}

// inexact says why a value does not have the one exact type that is wanted.
func inexact(s *solver.Solver, got solver.Type, want *solver.Spec, name string) string {
	gotText, wantText := Type(s, got), solver.Describe(want.Is)
	have, wantTerm := s.Resolve(got.Exact), s.Resolve(want.Is)
	if f, ok := have.(*solver.Function); ok {
		if g, ok := wantTerm.(*solver.Function); ok {
			return fmt.Sprintf("%s is a %s, which cannot stand for a %s: %s", name, gotText, wantText, functionMisfit(s, f.Sig, g.Sig))
		}
	}
	if u, ok := wantTerm.(*solver.Unknown); ok && u.Unchecked && u.IsFormal {
		return fmt.Sprintf("%s may be any <type>, even one without objects; declare it (%[1]s <= <object>)", u.Name)
	}
	if u, ok := wantTerm.(*solver.Unknown); ok && u.Spec != nil && s.Reaches(got, u.Spec.Bound) {
		other := "the type that it must share"
		if u.Name != "" {
			other = strings.Replace(u.Name, solver.SelfName, "the object's own type", 1)
		}
		text := fmt.Sprintf("%s may be a different restriction of %v than %s", name, u.Spec.Bound, other)
		if own, ok := have.(*solver.Unknown); ok && own.Name == name && own.IsFormal && u.Name != "" {
			text += "; declare it " + wantText
		}
		if own, ok := have.(*solver.Unknown); ok && own.Name == "" && u.Name == "" {
			text += ", since nothing ties the two together"
		}
		return text
	}
	if a, ok := have.(*solver.Art); ok {
		if b, ok := wantTerm.(*solver.Art); ok && a.Head == b.Head && solver.Mentions(a, solver.IsUnknown) {
			return fmt.Sprintf("%s is %s, which is not known to be the same type as %s%s",
				name, OfType(gotText), wantText, opaque(a, b))
		}
	}
	if _, closed := solver.HeadOf(have); !closed && !got.Is(solver.FunctionType) && len(want.Views) > 0 && s.Reaches(got, want.Declared()) {
		return fmt.Sprintf("%s may be any restriction of %s, not only %s", name, gotText, wantText)
	}
	return fmt.Sprintf("%s is %s, not %s", name, OfType(gotText), OfType(wantText))
}

// functionMisfit says why a function of one type cannot stand for one of another.
func functionMisfit(s *solver.Solver, got, want *solver.Signature) string {
	if len(got.Formals) != len(want.Formals) {
		return fmt.Sprintf("it takes %s, not %d", Plural(len(got.Formals), "argument"), len(want.Formals))
	}
	sub, m := s.Accepts(got, want.FormalTypes())
	if m != nil {
		return fmt.Sprintf("its argument %d takes only %s, but may be given any %s",
			m.Arg+1, solver.DescribeSpec(got.Formals[m.Arg].Spec), solver.DescribeSpec(want.Formals[m.Arg].Spec))
	}
	if problem := Results(s, s.Results(got, sub), want); problem != "" {
		return problem
	}
	return "a function among its arguments or results must have exactly the type asked for"
}

// opaque says why two arts that are written alike may differ.
func opaque(a, b *solver.Art) string {
	if solver.Describe(a) != solver.Describe(b) {
		return ""
	}
	i := slices.IndexFunc(a.Args, func(arg solver.Term) bool { return solver.Mentions(arg, solver.IsUnknown) })
	return fmt.Sprintf(": its %s is computed, assigned or mutable, so bind the type to a variable once and use that", a.Head.Params[i].Name)
}

// Results says why values of the given types cannot be the results of sig. It is empty if they can.
func Results(s *solver.Solver, results []solver.Type, sig *solver.Signature) string {
	if len(results) != len(sig.Results) {
		return fmt.Sprintf("it returns %s, not %d", Plural(len(results), "value"), len(sig.Results))
	}
	for i, t := range results {
		if m := s.FitsWithSubdomains(t, sig.Results[i]); m != nil {
			return Mismatch(s, m, "its result")
		}
	}
	return ""
}
