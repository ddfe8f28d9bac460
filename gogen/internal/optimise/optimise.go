// Package optimise makes specialisations of a module's procedures. The plain translation stays as it
// is; the specialisations are entered from the plain functions, from exported ones, and from the tables of the
// types that they fit. No pass changes a type's identity, or anything else that a program can observe.
//
// The passes work on the typed tree, in this order:
//
//   - specialise.go rewrites each procedure for the types that its callers are known to have, so that
//     table calls become direct, and inline.go opens up the small ones. imported.go says which
//     procedures of other modules they may treat so.
//   - tailloop.go turns tail recursion on numbers into a loop as a body is specialised.
//   - closures.go inlines lambdas where they are applied, as part of that, and handover.go specialises for them.
//   - indexed.go gives a loop over the elements of a vector an index, as part of that too.
//   - records.go holds a record that does not escape as one variable for each field.
//   - fold.go and offsets.go fold constants.
//   - columns.go holds a vector of records as one vector for each field, if confined.go finds that it may.
//   - postpone.go makes lists after a recursive call instead of before it, and sink.go moves a named
//     recursive call to its use. total.go says what can be reordered.
//   - common.go eliminates common subexpressions.
//   - ownership.go finds the objects that nothing else can reach, and variant.go makes the versions
//     of a specialisation that update them in place or keep them for reuse.
//   - worth.go drops the specialisations that would gain nothing.
//
// Machine counters and recursion under new are found in loops.go. The lowering writes them, and
// runs innermost loops on machine words.
package optimise

import (
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

// A Plan is the specialisations of one module.
type Plan struct {
	Specialisations []*Specialisation
	// General holds the specialisation for any types that a plain procedure hands over to.
	General map[*sema.Proc]*Specialisation
	// Entries holds the specialisations for known types that callers of a public procedure may get, the most specific first.
	Entries map[*sema.Proc][]*Specialisation
	// Installs holds the slots in which a type of the module gets specialisations, the most specific type first.
	Installs map[*sema.Decl][]*Install
	// Recycled lists the structs that specialisations keep for reuse once they are dead.
	Recycled []*sema.Decl
	// Storage says how to hold the variables that are no ordinary objects.
	Storage map[*sema.Var]Storage
	// ReliesOn lists the other modules that the specialisations are right for only as they are now.
	ReliesOn []*sema.Module

	kinds   map[any]*Known
	callees map[sema.Expr]string
}

// CalleeOf returns the name of the procedure or function value that x is the inlined code of, or "".
func (p *Plan) CalleeOf(x sema.Expr) string { return p.callees[x] }

// KindOf returns what is known of the type of a variable or an expression in a specialisation, or nil.
func (p *Plan) KindOf(x any) *Known { return p.kinds[x] }

// Storage is how Go holds a variable, where that is not as its type would have it.
type Storage uint8

// The kinds of storage.
const (
	Counter Storage = iota + 1 // a machine integer
	Modulus                    // a divisor with its reciprocal
)

// A Specialisation is one version of a procedure.
type Specialisation struct {
	Of       *sema.Proc
	Function *sema.Function
	// Types has the type that each formal is known to have, or nil. For a formal that is a type, it is that type.
	Types []*Known
	// Tables says, for each of the procedure's tables, whether the specialisation takes it and how it must view its type.
	Tables []Table
	// Owns marks the formals whose objects the caller gives up.
	Owns []bool
	// Overwrites is set if it, or a specialisation that it calls, changes the objects that it owns.
	Overwrites bool
	// Spares is set if the specialisation takes the lists of dead objects.
	Spares bool

	// Calls gives the specialisation to call instead of a procedure.
	Calls map[*sema.Call]*Specialisation
	// Reuses gives the dead object that a new one can overwrite.
	Reuses map[*sema.New]*sema.Var
	// Frees gives the objects that are dead once the operands of a result have been evaluated.
	Frees map[*sema.Return][]*sema.Var

	planner *optimiser
	body    *body
	levels  []level // of the arguments
	result  level
	callers []*Specialisation
	isStale bool
	better  bool // than the general specialisation
	gains   bool
	hot     bool
}

// A Table describes one of the tables that a procedure takes.
type Table struct {
	Kept bool
	// IsDefault is set if the specialisation relies on no view but the default, which is the one that a lookup finds.
	IsDefault bool
}

// An Install is the slots that the tables of one known type get from specialisations.
type Install struct {
	Type  *Known
	Slots []InstalledSlot
}

// An InstalledSlot is the function for one slot, as a Specialisation of no procedure whose one table is the type's own.
type InstalledSlot struct {
	Member *sema.Member
	Code   *Specialisation
}

// The expressions that only specialisations have.
type (
	// OwnTable is the table of X's type as that type itself, which is a Decl or an art of it.
	OwnTable struct {
		sema.ExprInfo
		X    sema.Expr
		Decl *sema.Decl
	}

	// IsNull tells whether X is the null of its type.
	IsNull struct {
		sema.ExprInfo
		X    sema.Expr
		Decl *sema.Decl
	}

	// Reciprocal is the Modulus for N, which is a parameter of the type whose table is given.
	Reciprocal struct {
		sema.ExprInfo
		Table, N sema.Expr
	}

	// Reduce is X modulo a variable that is held as a Modulus.
	Reduce struct {
		sema.ExprInfo
		X, Modulus sema.Expr
		fromFormal bool // the modulus is a parameter of a type that the caller passed
	}

	// HasZero tells whether 0 is among the parameters of a table's type, at any depth.
	HasZero struct {
		sema.ExprInfo
		Table sema.Expr
	}
)

// Parts lets [sema.Inspect] look inside.
func (x *OwnTable) Parts() []sema.Expr { return []sema.Expr{x.X} }

// Parts lets [sema.Inspect] look inside.
func (x *IsNull) Parts() []sema.Expr { return []sema.Expr{x.X} }

// Parts lets [sema.Inspect] look inside.
func (x *Reciprocal) Parts() []sema.Expr { return []sema.Expr{x.Table, x.N} }

// Parts lets [sema.Inspect] look inside.
func (x *Reduce) Parts() []sema.Expr { return []sema.Expr{x.X, x.Modulus} }

// Parts lets [sema.Inspect] look inside.
func (x *HasZero) Parts() []sema.Expr { return []sema.Expr{x.Table} }

// An optimiser holds the state of planning one module.
type optimiser struct {
	module *sema.Module
	plan   *Plan

	access                  func(*sema.Module) Access
	accesses                map[*sema.Module]Access
	portabilities           map[*sema.Proc]*portability
	portable, specialisable map[*sema.Proc]bool

	known     map[string]*Known
	knownList []*Known
	inherited map[knownParam]*Known
	bodies    map[bodyKey]*body
	bodyList  []*body
	slots     []slotBody
	general   map[*sema.Proc]*body // each procedure as it stands, for any types
	perProc   map[*sema.Proc]int
	budget    int // of nodes, for specialisations over known types
	shapes    map[*sema.Function]*shape
	applied   map[*sema.Var]bool // whether a procedure applies this formal

	guardless map[*sema.Function]*sema.Function // what unguarded gives

	targets map[*sema.Call]*body
	kinds   map[any]*Known // of a *sema.Var or a sema.Expr
	lists   map[*Known]bool

	variants []*Specialisation
	stale    []*Specialisation // to be followed again
}

// Module plans the specialisations of a module.
func Module(m *sema.Module, config Config) *Plan {
	o := &optimiser{
		module: m, budget: baseBudget,
		access: config.Access, accesses: map[*sema.Module]Access{}, portabilities: map[*sema.Proc]*portability{},
		portable: map[*sema.Proc]bool{}, specialisable: map[*sema.Proc]bool{},
		plan: &Plan{
			General: map[*sema.Proc]*Specialisation{}, Entries: map[*sema.Proc][]*Specialisation{},
			Installs: map[*sema.Decl][]*Install{}, Storage: map[*sema.Var]Storage{}, callees: map[sema.Expr]string{},
		},
		known: map[string]*Known{}, bodies: map[bodyKey]*body{}, perProc: map[*sema.Proc]int{}, general: map[*sema.Proc]*body{},
		shapes: map[*sema.Function]*shape{}, targets: map[*sema.Call]*body{}, kinds: map[any]*Known{}, lists: map[*Known]bool{},
		inherited: map[knownParam]*Known{}, applied: map[*sema.Var]bool{}, guardless: map[*sema.Function]*sema.Function{},
	}
	o.plan.kinds = o.kinds
	o.runPasses(config)
	o.inferOwnership()
	o.assemble(o.slots)
	return o.plan
}

func (o *optimiser) definitions() (defs []sema.Definition) {
	for _, file := range o.module.Files {
		defs = append(defs, file.Definitions...)
	}
	return defs
}

// procedures returns those that the module has written in NEWSPEAK.
func (o *optimiser) procedures() (procs []*sema.Proc) {
	for _, def := range o.definitions() {
		if p, ok := def.(*sema.Proc); ok && p.Role == sema.Written && p.Function.Body != nil && !o.shapeOf(p.Function).callsGo {
			procs, o.budget = append(procs, p), o.budget+2*o.shapeOf(p.Function).size
		}
	}
	return procs
}

// isPublic reports whether other packages can call p.
func (o *optimiser) isPublic(p *sema.Proc) bool {
	return p != nil && p.Module == o.module && o.module.Main == nil && !p.Internal
}

// seed asks for a specialisation of each procedure as it stands. A library cannot see its callers, so it also
// gets specialisations for each type that it names in a constant.
func (o *optimiser) seed(procs []*sema.Proc) {
	var named []*Known
	for _, def := range o.definitions() {
		if g, ok := def.(*sema.Global); ok && !g.Variable {
			if k := o.evaluate(g.Type.Denotes().Exact(), nil); k != nil && !slices.Contains(named, k) {
				named = append(named, k)
			}
		}
	}
	for _, p := range procs {
		f := p.Function
		o.general[p] = o.generalBody(p)
		for _, k := range named {
			if !o.isPublic(p) || len(f.Tables) != 1 || len(tableVars(f)) != 1 {
				continue
			}
			if v := o.defaultView(k, f.Tables[0].Type.Table()); v.root != nil {
				roots := roots{f.Tables[0].Type.Exact().Root: k}
				types := make([]*Known, len(f.Formals))
				for i, formal := range f.Formals {
					types[i] = o.evaluate(formal.Type.Exact(), roots)
				}
				o.bodyFor(p, types, []view{v}, nil)
			}
		}
	}
}
