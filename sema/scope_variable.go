package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// The scope is a stack of variables, searched from the top. Facts are scoped along with it: leave drops
// both the variables and the facts that were added since enter.
//
// A variable that is never assigned and holds nothing mutable gets a term for its value. That is what
// lets a type depend on it, so that in
//
//	(bind ((n (read-modulus))) (+ (new (art <Zmodn> n) 1) (new (art <Zmodn> n) 2)))
//
// the two arts are one type.

// A variable is an entry of the scope.
type variable struct {
	name *frontend.Node // nil if the program cannot name it
	v    *Var           // nil in a signature
	typ  solver.Type    // as it is read
	// declared is set if the variable may hold any value that fits, so that no two reads agree.
	declared *solver.Spec
	fixed    string // why it cannot be assigned, if it cannot
	frame    *frame
	via      func(frontend.Span) Expr // makes the code for an entry that is no Var

	anchor     *variable // where companions of this one go, or nil if it can have none
	companions []*variable
	solver     *solver.Solver // with the facts that held where it was declared

	resolve   func() // works out typ, for a formal whose signature is being read
	resolving bool
}

// A mark is a depth of the scope to go back to.
type mark struct {
	variables int
	solver    *solver.Solver
}

func (cx *context) enter() mark { return mark{len(cx.scope), cx.solver} }

func (cx *context) leave(m mark) { cx.scope, cx.solver = cx.scope[:m.variables], m.solver }

func (cx *context) push(v *variable) *variable {
	v.frame, v.solver = cx.frame, cx.solver
	cx.scope = append(cx.scope, v)
	return v
}

// sameName is macro hygiene: a name from a template matches only names from the same expansion.
func sameName(a, b *frontend.Node) bool {
	return a.Text == b.Text && (a.Span.Expansion == b.Span.Expansion || a.Kind == frontend.Integer)
}

func (cx *context) lookup(n *frontend.Node) *variable {
	for _, v := range slices.Backward(cx.scope) {
		if v.name != nil && sameName(v.name, n) {
			return v
		}
	}
	return nil
}

// read returns the type of one read of a variable.
func (cx *context) read(n *frontend.Node, v *variable) solver.Type {
	if v.resolve != nil {
		v.resolve()
	}
	if v.resolving {
		d := cx.errorf(n.Span, "the type of %s depends on itself", n.Text)
		d.Help = "give one of the formals a type of its own; the symbol is '" + n.Text
		return solver.Type{}
	}
	if v.declared != nil {
		return cx.solver.Instance(v.declared, "")
	}
	return cx.solver.Refined(v.typ)
}

// declare brings a variable into scope, whose first value has the given type.
func (cx *context) declare(name *frontend.Node, t solver.Type, stepped bool) *variable {
	assigned := cx.assigned[name]
	switch {
	case !t.Valid():
	case assigned:
		t = t.OfAnyValue()
	case stepped:
		// Within one iteration it is as constant as any other variable.
		t = cx.solver.Stable(t.OfAnyValue(), name.Text)
	default:
		t = cx.solver.Stable(t, name.Text)
	}
	if u, ok := t.Exact.(*solver.Unknown); ok && u.Name == "" {
		u.Name, u.OfValue = name.Text, true
	}
	v := cx.push(&variable{name: name, typ: t, v: &Var{Name: name.Text, Type: Type{t}, Assigned: assigned, Stepped: stepped}})
	v.anchor = v
	cx.noteVariable(name, v)
	return v
}

// declareTemporary brings a variable of the checker's own into scope.
func (cx *context) declareTemporary(name string, t solver.Type) *Var {
	v := cx.push(&variable{typ: t, v: &Var{Name: name, Type: Type{t}, Made: true}})
	v.anchor = v
	return v.v
}

// use returns the code that reads v.
func (cx *context) use(span frontend.Span, v *variable) Expr {
	if v.via != nil {
		return v.via(span)
	}
	for f := cx.frame; f != v.frame && f != nil; f = f.outer {
		v.v.Captured = true
	}
	return ref(span, v.v)
}

// ownParam returns the parameter of the type being declared that n names, if any.
func (cx *context) ownParam(n *frontend.Node) *Param {
	if cx.decl == nil {
		return nil
	}
	return cx.decl.subject().paramNamed(n.Text)
}

func (cx *context) globalRef(span frontend.Span, g *Global, t solver.Type) Expr {
	cx.uses.globals = append(cx.uses.globals, g)
	return &GlobalRef{valued(span, t), g}
}
