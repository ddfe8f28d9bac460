package solver

import (
	"slices"
	"strconv"
)

// A world is a hierarchy made by hand, with a small algebra in it:
//
//	Monoid has the members op and id
//	Ring restricts Monoid twice: with op as +, and with op as *
//	UFD restricts Ring, and Field restricts UFD
//	Module has the parameter scalars
//	Poly has the parameters r and x, and restricts Ring and (Module (scalars r)); it is a UFD when r is one
//	Zmod has the parameter n, and restricts Ring
//	Q restricts Field, and Z restricts UFD
type world struct {
	builtins   [BuiltinCount]*Nominal
	extensions []*Nominal
	paramSpecs map[*Param]*Spec
	edgeTerms  map[*Edge][]Term
	fields     map[*Nominal][]Field
	members    map[*Nominal][]string
	conditions map[*Nominal]Formula
	predicates map[*Subdomain]func(int) bool

	monoid, ring, ufd, field, module, poly, polyUFD, zmod, q, z *Nominal

	*Solver
}

func newWorld() *world {
	w := &world{
		paramSpecs: map[*Param]*Spec{}, edgeTerms: map[*Edge][]Term{}, fields: map[*Nominal][]Field{},
		members: map[*Nominal][]string{}, conditions: map[*Nominal]Formula{}, predicates: map[*Subdomain]func(int) bool{},
	}
	w.Solver = New(declarations{w})
	for b := ObjectType; b < BuiltinCount; b++ {
		w.builtins[b] = &Nominal{Name: "builtin" + strconv.Itoa(int(b)), Builtin: b, Represented: b != ObjectType}
		w.builtins[b].SetFrozen(b != ObjectType && b < VectorType)
	}
	w.builtins[IntegerType].Name = "integer"
	w.param(w.builtins[VectorType], "t", w.builtins[ObjectType])

	w.monoid = w.declare("Monoid")
	w.members[w.monoid] = []string{"op", "id"}
	w.ring = w.declare("Ring")
	w.ring.AddParent(&Edge{Parent: w.monoid, Renames: map[string]string{"op": "+"}})
	w.ring.AddParent(&Edge{Parent: w.monoid, Renames: map[string]string{"op": "*"}})
	w.ufd = w.declare("UFD", w.ring)
	w.field = w.declare("Field", w.ufd)
	w.q, w.z = w.domain("Q", w.field), w.domain("Z", w.ufd)
	w.module = w.declare("Module")
	w.param(w.module, "scalars", w.ring)

	w.poly = w.declare("Poly", w.ring, w.module)
	w.poly.Represented = true
	r := &Projection{w.poly.Self, w.param(w.poly, "r", w.ring)}
	w.param(w.poly, "x", w.builtins[SymbolType])
	w.edgeTerms[w.poly.Parents[1]] = []Term{r}
	w.polyUFD = w.extend(w.poly, w.ufd, Restricts{r, Named{w.ufd}})

	w.zmod = w.declare("Zmod", w.ring)
	w.zmod.Represented = true
	w.param(w.zmod, "n", w.builtins[IntegerType])
	return w
}

func (w *world) declare(name string, parents ...*Nominal) *Nominal {
	n := &Nominal{Name: name}
	for _, parent := range parents {
		n.AddParent(&Edge{Parent: parent})
	}
	n.SetFrozen(false)
	return n
}

func (w *world) domain(name string, parents ...*Nominal) *Nominal {
	n := w.declare(name, parents...)
	n.Represented = true
	n.SetFrozen(true)
	return n
}

// param adds a parameter: a value if its type is frozen, and otherwise a type within that bound.
func (w *world) param(owner *Nominal, name string, of *Nominal) *Param {
	p := &Param{Name: name, IsType: !of.Frozen}
	owner.AddParam(p)
	w.paramSpecs[p] = BoundSpec(of)
	return p
}

func (w *world) extend(subject, parent *Nominal, condition Formula) *Nominal {
	x := &Nominal{Name: subject.Name + "-" + parent.Name, Extends: subject, Self: subject.Self, Condition: "a condition"}
	x.AddParent(&Edge{Parent: parent})
	w.extensions, w.conditions[x] = append(w.extensions, x), condition
	return x
}

func (w *world) integer(n int) Term { return Constant{w.builtins[IntegerType], strconv.Itoa(n)} }

func (w *world) zmodOf(n int) Term { return &Art{Head: w.zmod, Args: []Term{w.integer(n)}} }

func (w *world) polyOver(r Term, x string) Term {
	return &Art{Head: w.poly, Args: []Term{r, Constant{w.builtins[SymbolType], x}}}
}

// some returns the exact type of a formal that is declared as bound.
func some(name string, bound *Nominal) *Unknown {
	return &Unknown{Name: name, OfValue: true, Spec: &Spec{Bound: bound}}
}

// formal returns a formal that fits spec, which is exact or else gets a root.
func (w *world) formal(name string, spec *Spec) *Formal {
	f := &Formal{Name: name, Spec: spec}
	if spec.Is == nil {
		f.Root = &Unknown{Name: name, OfValue: true, Spec: spec}
	}
	w.SetFormalType(f)
	return f
}

// binary returns the signature ((a b bound)) ~a.
func (w *world) binary(bound *Nominal) *Signature {
	a := w.formal("a", &Spec{Bound: bound})
	return &Signature{[]*Formal{a, w.formal("b", Exactly(a.Type))}, []*Spec{Exactly(a.Type)}}
}

// declarations is a type of its own, since a world has the solver's methods.
type declarations struct{ w *world }

func (d declarations) Builtin(b Builtin) *Nominal   { return d.w.builtins[b] }
func (d declarations) Extensions() []*Nominal       { return d.w.extensions }
func (d declarations) ParamSpec(p *Param) *Spec     { return d.w.paramSpecs[p] }
func (d declarations) EdgeTerms(e *Edge) []Term     { return d.w.edgeTerms[e] }
func (d declarations) Fields(n *Nominal) []Field    { return d.w.fields[n] }
func (d declarations) Condition(x *Nominal) Formula { return d.w.conditions[x] }
func (d declarations) Complete() bool               { return true }

func (d declarations) HasMember(n *Nominal, name string) bool {
	return slices.Contains(d.w.members[n], name)
}

func (d declarations) Satisfies(_ *Solver, c Constant, sub *Subdomain) Verdict {
	n, _ := strconv.Atoi(c.Text)
	return VerdictOf(d.w.predicates[sub](n))
}
