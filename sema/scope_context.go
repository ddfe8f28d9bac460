package sema

import (
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// A piece of code is checked in a new context, made by one of the functions here. Nothing is inherited
// from the context that asked for it, so a definition means the same whenever it is first needed.

// A context is where a form stands: in which module, type and function, with which variables and facts.
// Each part of the checker embeds one, and has methods of its own for its job.
type context struct {
	*unit
	reporter
	solver *solver.Solver // knows what the tests around the form have shown
	scope  []*variable
	// notYetBound names the variables of the loops whose first values are being checked.
	notYetBound []string
	frame       *frame
	uses        *uses
	quiet       bool // errors here will be found again

	decl       *Decl  // whose parameters are in scope
	paramLimit *Param // the first that is not yet
	inInitial  bool   // its distinguished objects are in scope too
}

// A frame is the function that the code being checked belongs to.
type frame struct {
	outer *frame
	// result is the mode of the function's result. It is zero where return cannot be used.
	result mode
	loops  []*loopTarget
	name   string // of the form that made the frame, for messages
	shared bool   // it runs in parallel with others, or is only part of a Go function
}

// topLevel returns the context of a definition.
func (u *unit) topLevel() *context {
	return &context{
		unit: u, reporter: reporter{&u.diagnostics, &u.foreign},
		solver: u.rootSolver.WithoutFacts(), frame: new(frame), uses: new(uses),
	}
}

// inCode returns the context of a new piece of code, which records what it uses.
func (cx *context) inCode(record *uses) *context {
	in := cx.topLevel()
	if record != nil {
		in.uses = record
	}
	return in
}

// inClausesOf returns the context of the types in d's clauses.
func (cx *context) inClausesOf(d *Decl) *context {
	in := cx.inCode(&cx.tableUses)
	in.decl = d
	return in
}

// inTableOf returns the context of code that has d's table in scope.
func (cx *context) inTableOf(d *Decl) *context {
	in := cx.inClausesOf(d)
	if d.Self == nil {
		d.Self = &Var{Name: d.Name, Made: true, Type: Type{solver.TableType(d.nominal.Self, solver.View{Root: d.nominal, Passed: d.Bases == nil})}}
	}
	in.addTables(d, d.Self, d.nominal.Self)
	return in
}

// addTables makes a variable that holds d's own table a witness for the given exact type.
func (cx *context) addTables(d *Decl, table *Var, exact solver.Term) {
	self := func(span frontend.Span) Expr { return ref(span, table) }
	if d.Bases != nil && d.subject().HasTable() {
		base := solver.TableType(exact, solver.View{Root: d.subject().nominal})
		cx.push(&variable{typ: base, via: func(span frontend.Span) Expr {
			return &ParentTable{valued(span, base), self(span), d.Bases[0]}
		}})
	}
	cx.push(&variable{typ: solver.TableType(exact, table.Type.known.Views[0]), via: self})
}

// silent returns the context with its errors thrown away.
func (cx *context) silent() *context {
	quiet := *cx
	quiet.sink = new(frontend.Diagnostics)
	return &quiet
}

// assumeCondition adds what is known in the tables of an extension because its condition holds.
func (cx *context) assumeCondition(x *Decl) {
	facts := x.condition.assumed
	if x.filled.refines != nil {
		facts = cx.solver.SubstFacts(x.filled.refines.condition.assumed, solver.SelfIs(x.filled.refines.subject().nominal, x.nominal.SelfType()))
	}
	cx.solver = cx.solver.Assuming(facts...)
}
