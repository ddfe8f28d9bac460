package sema

import "github.com/newspeak-go/newspeak/sema/internal/solver"

// This file is where the solver's questions come back to the checker. It sits above every family, since
// the answer to one may take the checking of a declaration or of code.

// A program is a module as the solver sees it. Each answer is worked out when it is first asked for.
type program struct{ *unit }

func (p program) Builtin(b Builtin) *solver.Nominal { return p.builtin(b).nominal }

func (p program) Extensions() []*solver.Nominal { return p.module.extensionNodes }

func (p program) Complete() bool { return !p.declaring }

func (p program) ParamSpec(param *solver.Param) *solver.Spec {
	return p.topLevel().declarations().paramSpec(paramOf(param))
}

func (p program) EdgeTerms(edge *solver.Edge) []solver.Term {
	return p.topLevel().declarations().edgeTerms(edgeOf(edge))
}

func (p program) Fields(n *solver.Nominal) []solver.Field {
	return mapped(p.topLevel().declarations().fields(declOf(n)), func(f *Field) solver.Field { return solver.Field{Spec: f.spec, Mutable: f.Mutable} })
}

func (p program) HasMember(n *solver.Nominal, name string) bool {
	p.topLevel().declarations().members(declOf(n))
	return len(declOf(n).declared.membersNamed[name]) > 0
}

func (p program) Condition(extension *solver.Nominal) solver.Formula {
	x := declOf(extension)
	p.topLevel().code().checkCondition(x)
	return x.condition.formula
}

func (p program) Satisfies(s *solver.Solver, value solver.Constant, subdomain *solver.Subdomain) solver.Verdict {
	d := subdomainOf(subdomain)
	p.topLevel().code().checkSubdomain(d)
	if d.predicate == nil || d.Test.bodyState != finished {
		return solver.Undecided
	}
	folder := newFolder(s, nil)
	folder.variables[d.Test.Function.Formals[0]] = decodeConstant(value)
	return folder.verdict(d.predicate)
}
