package sema

import (
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file explains an exported item that stands for no call.

func (ec *exportChecker) describe(t solver.Type) string { return explain.Type(ec.solver, t) }

func (s *callSearch) reportOverflow() {
	d := s.errorf(s.item.Span, "%s stands for too many calls: several of its formals fit many of the exported types", s.item.name)
	d.Notes = []string{describeCandidate(s.item.Name, s.overflowing)}
	d.Help = fmt.Sprintf("choose one: (%s args: (type ...))", s.item.name)
}

// reportNoCall reports an item that has no calls, unless another error may be the cause.
func (s *callSearch) reportNoCall() {
	name, g := s.item.name, s.constant()
	switch {
	case s.unusable[name.Text] || g != nil && !g.Type.known.Valid():
	case s.names().findMacro(name) != nil || forms[name.Text] != nil && s.callees == nil && g == nil:
		s.errorf(name.Span, "%s is a macro or a form, and only a procedure can be exported", name).Help = "use it in a defproc, and export that"
	case s.callees != nil && s.item.args != nil:
		s.reportNoOverload()
	case s.callees != nil:
		s.reportNoArguments()
	case g != nil:
		s.reportGlobal(g)
	case s.owner != nil && s.distNamed(s.item.Name) != nil:
		s.errorf(s.item.args.Span, "%s is a distinguished object, which takes no arguments", name).Help = "leave out args:"
	default:
		s.reportUnknownItem()
	}
}

func (s *callSearch) reportGlobal(g *Global) {
	switch name := s.item.name; {
	case g.Variable:
		s.errorf(name.Span, "%s is a variable, which cannot be exported", name).Help = "export a procedure that reads it"
	case g.Type.known.Is(TypeType):
		s.errorf(name.Span, "%s is a type, which cannot be an item", name).Help = "write (export-type GoName " + name.Text + " item ...)"
	case s.owner != nil:
		s.errorf(name.Span, "%s is a constant, which belongs to no type", name).Help = "list it in (export " + name.Text + ")"
	default:
		s.errorf(s.item.args.Span, "%s is a constant, which takes no arguments", name).Help = "leave out args:"
	}
}

// reportUnknownItem reports a name that nothing in reach has.
func (s *callSearch) reportUnknownItem() {
	name := s.item.name
	d := s.errorf(name.Span, "there is no procedure or constant %s to export", name)
	known := visibleNames(s.names(), name, procTable)
	if s.owner == nil {
		known = append(known, visibleNames(s.names(), name, globalTable)...)
	} else {
		d.Message = fmt.Sprintf("%s has no procedure or distinguished object %s", s.describe(s.owner.objects), name)
	}
	for _, t := range s.exported {
		for _, v := range s.solver.AllViews(t.objects) {
			switch of := declOf(v.Target()); {
			case t == s.owner && fieldNamed(of.Fields, name.Text) != nil:
				d.Help = name.Text + " is a field: export a procedure that reads it"
			case t == s.owner && of.paramNamed(name.Text) != nil:
				d.Help = name.Text + " is a parameter: export a procedure that reads it"
			case s.owner == nil && of.distNamed(name.Text) != nil:
				d.Help = name.Text + " is a distinguished object: list it in the export-type of its type"
			case t == s.owner || s.owner == nil:
				known = append(known, of.memberNames()...)
			}
		}
	}
	allPrivate := func(procs []*Proc) bool { return !slices.ContainsFunc(procs, func(p *Proc) bool { return !p.private }) }
	if d.Help != "" || explainHidden(s.names(), d, name, procTable, allPrivate) || explainHidden(s.names(), d, name, globalTable, isPrivate) ||
		s.names().suggestImport(d, name.Text) || s.suggestForGoName(d, known) || suggest(d, name.Text, known, "%s") {
		return
	}
	d.Help = "define it, or take it off the list"
}

// suggestForGoName tells of an item that is written as Go would call it, such as FromInteger.
func (s *callSearch) suggestForGoName(d *frontend.Diagnostic, known []string) bool {
	for _, name := range slices.Sorted(slices.Values(known)) {
		if strings.EqualFold(strings.ReplaceAll(strings.TrimRight(name, "?!"), "-", ""), s.item.Name) {
			d.Help = "did you mean " + name + "?"
			return true
		}
	}
	return false
}

// reportNoOverload reports args: that no callee accepts.
func (s *callSearch) reportNoOverload() {
	types := mapped(s.written, s.typeOf)
	d := s.errorf(s.item.args.Span, "no procedure %s accepts (%s)", s.item.name, strings.Join(mapped(types, s.describe), " "))
	for _, c := range s.callees {
		c.failure = nil
		if len(c.sig.Formals) != len(s.written) {
			continue
		}
		args := slices.Clone(s.written)
		for i, f := range c.sig.Formals {
			args[i].isType = takesType(f)
		}
		s.overloads().applicable(s.item.Name, []*candidate{c}, mapped(args, s.typeOf), true)
	}
	d.Notes = s.overloads().nearMisses(s.item.Name, s.callees, types, func(i int) string { return fmt.Sprint("argument ", i+1) })
	d.Help = "args: has the type of every argument, the first too"
}

// reportNoArguments reports callees that accept no list of the types that could be passed.
func (s *callSearch) reportNoArguments() {
	// Those that take the type first came nearer than the rest.
	near := slices.DeleteFunc(slices.Clone(s.callees), func(c *candidate) bool { return s.owner != nil && !s.startsWithOwner(s.item.Name, c) })
	if s.incomplete && len(near) > 0 {
		return
	}
	name := s.item.name
	d := s.errorf(name.Span, "no call of %s has an exact type for each argument", name)
	d.Help = fmt.Sprintf("export a type that fits, or give the types: (%s args: (type ...))", name)
	listed := near
	if len(near) == 0 {
		d.Message = fmt.Sprintf("no procedure %s takes %s first", name, s.describe(s.owner.objects))
		d.Help = fmt.Sprintf("define one; a procedure that starts with another type is listed in (export %s)", name)
		listed = s.callees
	}
	for i, c := range listed {
		if i == maxNearMisses {
			d.Notes = append(d.Notes, fmt.Sprintf("and %d more", len(listed)-i))
			break
		}
		note := "there is " + describeCandidate(s.item.Name, c)
		if len(near) > 0 {
			note += "\n" + s.whyNoArguments(c)
		}
		d.Notes = append(d.Notes, note)
	}
}

// startsWithOwner reports whether the first formal of c takes the exported type, whatever the others need.
func (s *callSearch) startsWithOwner(name string, c *candidate) bool {
	if len(c.sig.Formals) == 0 {
		return false
	}
	first := c.sig.Formals[0]
	alone := &candidate{sig: &solver.Signature{Formals: c.sig.Formals[:1]}, proc: c.proc}
	arg := s.typeOf(argument{objects: s.owner.objects, isType: takesType(first)})
	return s.isInReach(c, []solver.Type{arg}) && s.overloads().applicable(name, []*candidate{alone}, []solver.Type{arg}, true) != nil
}

// whyNoArguments names the formals of c whose types could not be found.
func (s *callSearch) whyNoArguments(c *candidate) string {
	var open []string
	for i, f := range c.sig.Formals {
		formal := f.Name
		if c.proc == nil {
			formal = solver.FormalName(i)
		}
		choices, isOpen := s.choicesFor(i, f)
		switch {
		case i == 0 && s.owner != nil:
		case isOpen && len(choices) == 0:
			return "no exported type fits the formal " + formal
		case isOpen:
			open = append(open, formal)
		case slices.ContainsFunc(c.sig.Formals, func(other *solver.Formal) bool {
			return other.Value != nil && !takesType(other) && f.Spec.Mentions(func(t solver.Term) bool { return t == other.Value })
		}):
			return "the type of " + formal + " depends on the value of an argument"
		}
	}
	if open == nil {
		return "the type of an argument is known only at run time"
	}
	return "no choice of exported types for " + strings.Join(open, " and ") + " fits"
}
