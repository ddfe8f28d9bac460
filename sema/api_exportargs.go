package sema

import (
	"cmp"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file finds the exact argument types on which an exported item can be called. In each signature of
// its name, a formal is either open, if many types fit it, or follows from the open ones. The open formals
// range over the exported types and their vectors. For an exported 2 by 3 matrix,
//
//	(defproc * ((a <Matrix>) (b (art <Matrix> a::ring a::columns _))) ...)
//
// has a fixed, and gives one list for each exported matrix b that has 3 rows.

// maxArgumentLists bounds the lists that are tried on one signature, which grow exponentially with its open formals.
const maxArgumentLists = 1024

// A callSearch finds the calls that one item stands for.
type callSearch struct {
	*exportChecker
	item    *ExportItem
	owner   *exportedType // nil in (export ...)
	written []argument    // by args:
	callees []*candidate

	overflowing *candidate // one that has too many lists
	// failures holds the errors of calls that a signature accepts, such as an ambiguity. To pass over the best
	// call of an arity would make the item mean another, so only the errors of lesser ones are dropped.
	failures frontend.Diagnostics
}

// An argument is the exact type of one argument of an exported call.
type argument struct {
	objects solver.Type
	isType  bool // the argument is that type itself, and Go does not pass it
	// rank orders the arguments that could stand in one place: the type whose item this is, then one
	// that the signature names, then the other exported types, and then vectors.
	rank int
}

const (
	ownerRank = iota
	namedRank
	firstOpenRank
)

func (s *callSearch) typeOf(arg argument) solver.Type {
	if arg.isType {
		return s.solver.TypeValue(arg.objects)
	}
	return arg.objects
}

func takesType(f *solver.Formal) bool { return f.IsType || f.Type.Is(TypeType) }

// readArgs reads the types of args:, and reports whether they are without error.
func (s *callSearch) readArgs() (ok bool) {
	if s.item.args == nil {
		return true
	}
	for _, n := range s.item.args.Items {
		spec := s.types().spec(n)
		exact := spec.Is
		if exact == nil && spec.Valid() && spec.Bound.IsDomain() {
			exact = solver.Named{Head: spec.Bound}
		}
		if exact == nil {
			if spec.Valid() {
				s.errorf(n.Span, "args: takes exact types, and many types fit %s", solver.DescribeSpec(spec)).
					Help = "write the type that Go is to pass, such as one that export-type names"
			}
			continue
		}
		objects := s.solver.ObjectsOf(exact)
		objects.Subdomains = spec.Subdomains
		s.written = append(s.written, argument{objects: objects})
	}
	if len(s.written) < len(s.item.args.Items) {
		return false
	}
	if s.owner != nil && len(s.written) > 0 && !s.solver.Same(s.written[0].objects.Exact, s.owner.objects.Exact) {
		s.errorf(s.item.args.Items[0].Span, "in export-type, args: starts with the exported type, %s", s.describe(s.owner.objects)).
			Help = "give the type of every argument, the first too; a call that starts otherwise is listed in (export ...)"
		return false
	}
	return true
}

// isOwnOnly reports whether the item means only the module's own definitions. In (export ...) those hide
// the rest, or a library's procedure of the same name would become part of the API.
func (s *callSearch) isOwnOnly() bool {
	name := s.item.name.Text
	return s.owner == nil && s.item.args == nil && (s.module.procs[name] != nil || s.module.globals[name] != nil)
}

// findCallees collects the slots and procedures that have the item's name.
func (s *callSearch) findCallees() {
	name := s.item.name
	if s.names().findMacro(name) != nil {
		return
	}
	if s.isOwnOnly() {
		s.callees = s.overloads().procCandidates(s.module.procs[name.Text])
		return
	}
	for _, arg := range slices.Concat(s.written, s.openChoices()) {
		for _, v := range s.solver.AllViews(arg.objects) {
			for _, m := range s.declarations().members(declOf(v.Target())) {
				if m.Name != s.item.Name || m.Shape == nil {
					continue
				}
				for _, domain := range m.domains {
					if !slices.ContainsFunc(s.callees, func(c *candidate) bool { return c.sig == domain }) {
						s.callees = append(s.callees, &candidate{sig: domain, member: m, view: v})
					}
				}
			}
		}
	}
	procs := visibleProcs(s.home(name), name.Text)
	if s.home(name) != s.module {
		procs = append(procs, visibleProcs(s.module, name.Text)...)
	}
	s.callees = append(s.callees, s.overloads().procCandidates(procs)...)
}

// openChoices returns the types that an open formal ranges over, by rank.
func (s *callSearch) openChoices() (choices []argument) {
	if s.owner != nil {
		choices = append(choices, argument{objects: s.owner.objects, rank: ownerRank})
	}
	for _, t := range s.exported {
		if t != s.owner {
			choices = append(choices, argument{objects: t.objects, rank: firstOpenRank + len(choices)})
		}
	}
	for _, element := range slices.Clone(choices) {
		choices = append(choices, argument{objects: s.solver.ContainerOf(VectorType, element.objects), rank: firstOpenRank + len(choices)})
	}
	return choices
}

// choicesFor returns what the i'th formal of a signature ranges over. open is false if it follows from the others.
func (s *callSearch) choicesFor(i int, f *solver.Formal) (choices []argument, open bool) {
	switch {
	case s.item.args != nil:
		choices = []argument{s.written[i]}
	case i == 0 && s.owner != nil:
		choices = []argument{{objects: s.owner.objects}}
	case f.Spec.Is == nil || takesType(f):
		choices = s.openChoices()
	default:
		return nil, false
	}
	for i := range choices {
		choices[i].isType = takesType(f)
	}
	return slices.DeleteFunc(choices, func(arg argument) bool { return s.solver.FitsDeclared(s.typeOf(arg), f) != nil }), true
}

// argumentLists returns each list that some callee accepts, once: methods first, and then by rank.
func (s *callSearch) argumentLists() (lists [][]argument) {
	var late [][]argument
	for _, c := range s.callees {
		switch count := len(c.sig.Formals); {
		case !c.sig.Valid() || s.item.args != nil && count != len(s.written) || count == 0 && s.owner != nil:
		case c.proc != nil && c.proc.isLate():
			late = append(late, s.listsFor(c)...)
		default:
			lists = append(lists, s.listsFor(c)...)
		}
	}
	// As in a call, a late primitive gives way, so that a new one changes no API.
	if lists == nil {
		lists = late
	}
	slices.SortStableFunc(lists, func(a, b []argument) int {
		return cmp.Or(cmp.Compare(s.kindOf(a), s.kindOf(b)), cmp.Compare(len(a), len(b)),
			slices.CompareFunc(a, b, func(x, y argument) int { return cmp.Compare(x.rank, y.rank) }))
	})
	same := func(x, y argument) bool {
		return x.isType == y.isType && s.solver.Same(x.objects.Exact, y.objects.Exact)
	}
	var distinct [][]argument
	for _, list := range lists {
		if !slices.ContainsFunc(distinct, func(other []argument) bool { return slices.EqualFunc(list, other, same) }) {
			distinct = append(distinct, list)
		}
	}
	return distinct
}

func (s *callSearch) kindOf(args []argument) ExportKind {
	switch {
	case s.owner == nil:
		return ExportFunction
	case args[0].isType:
		return ExportOfType
	}
	return ExportMethod
}

// listsFor returns the lists that one callee accepts.
func (s *callSearch) listsFor(c *candidate) (accepted [][]argument) {
	ranges, count := make([][]argument, len(c.sig.Formals)), 1
	for i, f := range c.sig.Formals {
		choices, open := s.choicesFor(i, f)
		if !open {
			choices = []argument{{}}
		}
		ranges[i], count = choices, min(count*len(choices), maxArgumentLists+1)
	}
	if count > maxArgumentLists {
		s.overflowing = c
		return nil
	}
	for serial := range count {
		list := make([]argument, len(ranges))
		for i, choices := range slices.Backward(ranges) {
			list[i], serial = choices[serial%len(choices)], serial/len(choices)
		}
		s.complete(c.sig, list)
		args := mapped(list, s.typeOf)
		if s.isInReach(c, args) && s.overloads().applicable(s.item.Name, []*candidate{c}, args, true) != nil {
			accepted = append(accepted, list)
		}
	}
	return accepted
}

// isInReach reports whether a call on args would consider c. Another type may have the slot under this name,
// while the argument has it under another: a list's append is a ring's *.
func (s *callSearch) isInReach(c *candidate, args []solver.Type) bool {
	return c.member == nil || slices.ContainsFunc(s.overloads().slotCandidates(c.member.Name, args), func(own *candidate) bool { return own.sig == c.sig })
}

// complete fills in the arguments that follow from those that list has.
func (s *callSearch) complete(sig *solver.Signature, list []argument) {
	sub := solver.Substitution{}
	for i, arg := range list {
		if arg.objects.Valid() {
			s.solver.BindFormal(sub, sig.Formals[i], s.solver.Identified(s.typeOf(arg), ""))
		}
	}
	for i, arg := range list {
		if arg.objects.Valid() {
			continue
		}
		list[i] = argument{objects: s.solver.ObjectsOf(s.solver.SubstSpec(sig.Formals[i].Spec, sub).Is), rank: namedRank}
		if s.owner != nil && s.solver.Same(list[i].objects.Exact, s.owner.objects.Exact) {
			list[i] = argument{objects: s.owner.objects, rank: ownerRank}
		}
	}
}
