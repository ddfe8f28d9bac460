package sema

import (
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
)

// An env is the surroundings of the form being checked.
type env struct {
	*checker
	sink  *frontend.Diagnostics
	uses  *uses
	quiet bool // errors here will be found again

	decl       *Decl  // whose parameters are in scope
	paramLimit *Param // the first that is not yet
	inInitial  bool   // its distinguished objects are in scope too

	scope       []*variable
	facts       []fact
	operands    []*Expr // of the form being built; they are witnesses of last resort
	frame       *frame
	learned     map[Expr][]fact         // what each test shows when it is true
	notYetBound []string                // the variables of the loops whose first values are being checked
	sources     map[Expr]*frontend.Node // within an assertion, which quotes them
	asked       []question              // on the way to deciding one condition, under these facts
	// reassigned is set when a variable that was taken to be constant turns out to be assigned.
	reassigned bool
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

// A variable is an entry of the scope.
type variable struct {
	name *frontend.Node // nil if the program cannot name it
	v    *Var           // nil in a signature
	typ  Type           // as it is read
	// declared is set if the variable may hold any value that fits, so that no two reads agree.
	declared *spec
	fixed    string // why it cannot be assigned, if it cannot
	frame    *frame
	via      func(frontend.Span) Expr // makes the code for an entry that is no Var

	anchor     *variable // where companions of this one go, or nil if it can have none
	companions []*variable
	factCount  int

	resolve   func() // works out typ, for a formal whose signature is being read
	resolving bool
}

// topLevel returns the surroundings of a definition.
func (c *checker) topLevel() *env {
	return &env{checker: c, sink: &c.diagnostics, uses: new(uses), frame: new(frame), learned: map[Expr][]fact{}}
}

// inFunction returns the surroundings of a new piece of code, which records what it uses.
func (e *env) inFunction(record *uses) *env {
	in := e.topLevel()
	if record != nil {
		in.uses = record
	}
	return in
}

// inClausesOf returns the surroundings of the types in d's clauses.
func (e *env) inClausesOf(d *Decl) *env {
	in := e.inFunction(&e.tableUses)
	in.decl = d
	return in
}

// inTableOf returns the surroundings of code that has d's table at hand.
func (e *env) inTableOf(d *Decl) *env {
	in := e.inClausesOf(d)
	if d.Self == nil {
		d.Self = &Var{Name: d.Name, Made: true, Type: tableType(d.self, view{root: d, given: d.Bases == nil})}
	}
	in.addTables(d, d.Self, d.self)
	return in
}

// addTables makes a variable that holds d's own table a witness for the given exact type.
func (e *env) addTables(d *Decl, table *Var, exact term) {
	self := func(span frontend.Span) Expr { return ref(span, table) }
	if d.Bases != nil && d.subject().HasTable() {
		base := tableType(exact, view{root: d.subject()})
		e.push(&variable{typ: base, via: func(span frontend.Span) Expr {
			return &ParentTable{valued(span, base), self(span), d.Bases[0]}
		}})
	}
	e.push(&variable{typ: tableType(exact, table.Type.views[0]), via: self})
}

// silent returns e with its errors thrown away.
func (e *env) silent() *env {
	quiet := *e
	quiet.sink = new(frontend.Diagnostics)
	return &quiet
}

func (e *env) withFacts(facts []fact) *env {
	other := *e
	other.facts, other.asked = slices.Clip(facts), nil
	return &other
}

// A mark is a depth of the scope to go back to.
type mark struct{ variables, facts int }

func (e *env) enter() mark { return mark{len(e.scope), len(e.facts)} }

func (e *env) leave(m mark) { e.scope, e.facts = e.scope[:m.variables], slices.Clip(e.facts[:m.facts]) }

func (e *env) push(v *variable) *variable {
	v.frame, v.factCount = e.frame, len(e.facts)
	e.scope = append(e.scope, v)
	return v
}

// sameName is macro hygiene: a name from a template matches only names from the same expansion.
func sameName(a, b *frontend.Node) bool {
	return a.Text == b.Text && (a.Span.Expansion == b.Span.Expansion || a.Kind == frontend.Integer)
}

func (e *env) lookup(n *frontend.Node) *variable {
	for _, v := range slices.Backward(e.scope) {
		if v.name != nil && sameName(v.name, n) {
			return v
		}
	}
	return nil
}

// read returns the type of one read of a variable.
func (e *env) read(n *frontend.Node, v *variable) Type {
	if v.resolve != nil {
		v.resolve()
	}
	if v.resolving {
		d := e.errorf(n.Span, "the type of %s depends on itself", n.Text)
		d.Help = "give one of the formals a type of its own; the symbol is '" + n.Text
		return Type{}
	}
	if v.declared != nil {
		return e.instance(v.declared, "")
	}
	return e.refined(v.typ)
}

// declare brings a variable into scope, whose first value has the given type.
func (e *env) declare(name *frontend.Node, t Type, stepped bool) *variable {
	assigned := e.assigned[name]
	switch {
	case !t.valid():
	case assigned:
		t = t.ofAnyValue()
	case stepped:
		// Within one round it is as constant as any other variable.
		t = e.stable(t.ofAnyValue(), name.Text)
	default:
		t = e.stable(t, name.Text)
	}
	if u, ok := t.exact.(*unknown); ok && u.name == "" {
		u.name, u.ofValue = name.Text, true
	}
	v := e.push(&variable{name: name, typ: t, v: &Var{Name: name.Text, Type: t, Assigned: assigned, Stepped: stepped}})
	v.anchor = v
	e.noteVariable(name, v)
	return v
}

// stable gives t a term for its value if nothing can change that value, and otherwise none.
func (e *env) stable(t Type, name string) Type {
	if _, isParam := t.value.(*projection); isParam {
		return t // a type keeps a read-only copy
	}
	if !e.deeplyImmutable(t.exact) {
		t.value = nil
		return t
	}
	t = e.identified(t, name)
	if u, ok := bare(t.value).(*unknown); ok && u.name == "" {
		u.name = name
	}
	return t
}

// declareMade brings a variable of the checker's own into scope.
func (e *env) declareMade(name string, t Type) *Var {
	v := e.push(&variable{typ: t, v: &Var{Name: name, Type: t, Made: true}})
	v.anchor = v
	return v.v
}

// use returns the code that reads v.
func (e *env) use(span frontend.Span, v *variable) Expr {
	if v.via != nil {
		return v.via(span)
	}
	for f := e.frame; f != v.frame && f != nil; f = f.outer {
		v.v.Captured = true
	}
	return ref(span, v.v)
}

// checkTwice checks code on the assumption that no variable is assigned, and checks it again if
// some are. That way each variable's nature is known where it is declared.
func (e *env) checkTwice(check func(*env) Expr) Expr {
	for {
		trial := *e
		trial.sink, trial.reassigned, trial.scope = new(frontend.Diagnostics), false, slices.Clip(e.scope)
		if x := check(&trial); !trial.reassigned {
			*e.sink = append(*e.sink, *trial.sink...)
			return x
		}
	}
}

func (e *env) reportUnknownName(n *frontend.Node) {
	if e.unusable[n.Text] || e.decl != nil && e.decl.broken {
		return
	}
	d := e.errorf(n.Span, "unknown name %s", n.Text)
	known := visibleNames(e, n, globalTable)
	for _, v := range e.scope {
		if v.name != nil && v.name.Span.Expansion == n.Span.Expansion {
			known = append(known, v.name.Text)
		}
	}
	if e.decl != nil {
		known = append(known, e.decl.subject().paramNames()...)
	}
	_, isType := find(e.silent(), n, typeTable)
	before := n.Text[:max(0, strings.Index(n.Text, "."))]
	switch {
	case e.explainGoComment(d, n):
	case n.Text == "then" || n.Text == "else" || n.Text == "elseif":
		d.Message = n.Text + " stands outside an if"
		d.Help = "check the parentheses before it"
	case n.Text == selfName:
		d.Message = selfName + " can stand only inside a deftype"
	case slices.ContainsFunc(e.scope, func(v *variable) bool { return v.name != nil && v.name.Text == n.Text }):
		d.Help = "a macro's template and its arguments do not see each other's variables; pass the name as an argument"
	case slices.Contains(e.notYetBound, n.Text):
		d.Help = "what a loop starts from is evaluated once, before any of its variables exists; nest two loops"
	case before != "" && slices.ContainsFunc(e.scope, func(v *variable) bool { return v.name != nil && v.name.Text == before }):
		d.Help = "a field is read with a colon: " + strings.Replace(n.Text, ".", ":", 1)
	case e.explainGoCall(d, n):
	case explainHidden(e, d, n, globalTable, isPrivate):
	case isType:
		d.Help = "the type is written <" + n.Text + ">"
	case hasProc(e.home(n), n.Text):
		d.Help = "to pass the procedure as a value, write (function " + n.Text + " (type ...))"
	default:
		suggest(d, n.Text, known, "%s")
	}
}
