// Package instance specialises a whole program: it makes one monomorphic function for each procedure and
// each set of exact types that reach it, starting from the exports.
//
// # Algorithm
//
// This is online partial evaluation. The checker's tree is walked with an environment in which a
// variable is either known, as a value of the evaluator, or stands for an operand of [mir] whose exact type
// is known. Types and tables must always be known. So a slot call finds its procedure in the table at
// once, a test of a type picks its branch, and only the slots that are called are ever looked at. A
// node whose operands are all known is run by the evaluator, unless that would need the run time.
//
//	(defproc twice ((x <Field>)) ~x (+ x x))       with x of the type (art <Zmodp> 2305843009213693951)
//
// becomes
//
//	func twice(x)
//	  t = scalar add x x
//	  return t
//
// A call of an instance that is still being made gives no results at first. Its callers are made again
// when it has some, until nothing changes.
//
// Where a type depends on a value that is known only at run time, the walk stops with a [NeedsTables].
package instance

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/internal/eval"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// A Specialiser makes the instances of one program.
type Specialiser struct {
	Program *mir.Program

	static  *eval.Static
	library repr.Library
	root    *sema.Module
	modules []*sema.Module // each after its imports
	facts   *Facts

	instances map[string]*instance
	ofFunc    map[*mir.Func]*instance
	perSource map[*sema.Function]int
	stale     []*instance
	depth     int

	objects map[any]*mir.Const // the constants that have an identity
	globals map[*sema.Global]*mir.Global
	made    map[madeKey]*mir.Func
}

// A NeedsTables is the error for code that cannot do without types at run time.
type NeedsTables struct {
	Within string // the name of the procedure, if it is in one
	Reason string // what the code does, as in "makes a type at run time"
}

func (e *NeedsTables) Error() string { return e.Reason }

// An instance is a function of the source with what is known of its inputs.
type instance struct {
	*mir.Func
	source *sema.Function
	inputs map[*sema.Var]value
	// build adds the code of a function that has no source, and returns its values.
	build func(b *body, args []value) []value

	results    []result // nil until some path returns
	returns    bool
	underWay   bool
	dependents []*instance
	err        error
}

// A result is what all the returns so far have in common.
type result struct {
	typ   *repr.Type // nil for a type or a table, which is not returned at run time
	known *value
}

// These bounds end recursion that makes ever more types.
const (
	maxDepth     = 400
	maxInstances = 300
)

// New returns a specialiser for a module and all that it imports.
func New(static *eval.Static, library repr.Library, root *sema.Module, facts *Facts) *Specialiser {
	types := repr.NewTypes(static, library, facts.identity)
	return &Specialiser{
		Program: &mir.Program{Types: types, Constants: mir.NewConstants(types)},
		static:  static, library: library, root: root, modules: eval.Modules(root), facts: facts,
		instances: map[string]*instance{}, ofFunc: map[*mir.Func]*instance{}, perSource: map[*sema.Function]int{},
		objects: map[any]*mir.Const{}, globals: map[*sema.Global]*mir.Global{}, made: map[madeKey]*mir.Func{},
	}
}

// Root returns the instance of a function that takes no tables, for arguments of the given types.
// The error is a [*NeedsTables] or a [frontend.Diagnostics].
func (s *Specialiser) Root(name string, f *sema.Function, params []*repr.Type) (*mir.Func, error) {
	return s.build(name, params, func(b *body, args []value) []value {
		return b.callInPlace(&callee{source: f, words: []string{name}}, args)
	})
}

// Test returns a function that runs a deftest.
func (s *Specialiser) Test(test *sema.Test) (*mir.Func, error) {
	return s.build(test.Name, nil, func(b *body, _ []value) []value {
		return b.callFunction(&callee{source: test.Body, proc: &sema.Proc{Header: test.Header}, words: []string{"check", test.Name}}, nil)
	})
}

// build returns a function whose body is what emit adds. It is an error unless all that it reaches can be made.
func (s *Specialiser) build(name string, params []*repr.Type, emit func(b *body, args []value) []value) (*mir.Func, error) {
	inst := &instance{Func: &mir.Func{Words: []string{name}, AlwaysInline: true}, build: emit}
	s.ofFunc[inst.Func] = inst
	for _, t := range params {
		inst.Params = append(inst.Params, &mir.Value{Type: t})
	}
	s.specialise(inst)
	for len(s.stale) > 0 {
		next := s.stale[0]
		s.stale = s.stale[1:]
		s.specialise(next)
	}
	for _, f := range mir.Reachable(inst.Func) {
		if other := s.ofFunc[f]; other != nil && other.err != nil {
			return nil, other.err
		}
	}
	if slices.ContainsFunc(inst.results, func(r result) bool { return r.typ == nil }) {
		return nil, &NeedsTables{Reason: "returns a type"}
	}
	return inst.Func, nil
}

// A callee is a function of the source, with what it takes besides its arguments.
type callee struct {
	source *sema.Function
	proc   *sema.Proc
	words  []string
	note   string
	tables []value // for source.Tables
	// around has the known values of the variables that it uses and does not declare.
	around map[*sema.Var]value
}

// instanceOf finds or makes the instance for some arguments. Those that isFixed marks are built into it.
func (s *Specialiser) instanceOf(c *callee, args []value, isFixed []bool, types []*repr.Type) *instance {
	var key strings.Builder
	fmt.Fprintf(&key, "%p", c.source)
	for _, table := range c.tables {
		key.WriteString(table.key())
	}
	var around []string
	for v, known := range c.around {
		around = append(around, fmt.Sprintf(" %p%s", v, known.key()))
	}
	key.WriteString(strings.Join(slices.Sorted(slices.Values(around)), ""))
	for i, arg := range args {
		if isFixed[i] {
			key.WriteString(arg.key())
		} else {
			fmt.Fprintf(&key, " %p", types[i])
		}
	}
	inst := s.instances[key.String()]
	if inst == nil {
		inst = s.newInstance(c, args, isFixed, types)
		s.instances[key.String()], s.ofFunc[inst.Func] = inst, inst
		s.specialise(inst)
	}
	return inst
}

func (s *Specialiser) newInstance(c *callee, args []value, isFixed []bool, types []*repr.Type) *instance {
	inst := &instance{Func: &mir.Func{Words: slices.Clone(c.words), Note: c.note, Of: c.proc}, source: c.source, inputs: map[*sema.Var]value{}}
	inst.KeepsShape = c.proc != nil && c.proc.Role == sema.Written && s.IsUsers(c.proc.Module)
	for v, known := range c.around {
		inst.inputs[v] = known
	}
	for i, v := range c.source.Tables {
		inst.inputs[v] = c.tables[i]
	}
	for i, v := range c.source.Formals {
		if isFixed[i] {
			inst.inputs[v] = args[i]
			inst.Subject = cmp.Or(inst.Subject, s.denoted(args[i]))
			continue
		}
		param := &mir.Value{Type: types[i], Name: v.Name, Written: true}
		inst.inputs[v], inst.Params = dynamic(param), append(inst.Params, param)
	}
	s.perSource[c.source]++
	return inst
}

// denoted returns the representation of the type that a value is, or is the table of. It is nil for anything else.
func (s *Specialiser) denoted(v value) *repr.Type {
	var object *rt.Type
	switch {
	case eval.IsTable(v.known):
		object = eval.TypeOfTable(v.known)
	case v.isType():
		object = v.known.AsType()
	default:
		return nil
	}
	t, _ := s.Program.Types.Of(object) // it serves only for a name
	return t
}

// IsUsers reports whether a module is the user's, and so not bundled.
func (s *Specialiser) IsUsers(m *sema.Module) bool {
	return m != s.modules[0] && m != s.library.Algebra && m != s.library.Fixed
}

// walk adds the code of the instance.
func (b *body) walk() {
	inst := b.instance
	if b.depth > maxDepth || b.perSource[inst.source] > maxInstances {
		b.needsTables("makes ever more types")
	}
	if inst.source == nil {
		b.finish(inst.build(b, dynamics(mir.Operands(inst.Params))))
		return
	}
	b.enter(inst.source, inst.inputs)
	if !b.isDead {
		b.finish(b.expr(inst.source.Body, false))
	}
}

// specialise gives an instance its body, or an error. If its results change, its callers become stale.
func (s *Specialiser) specialise(inst *instance) {
	before, returned, failed := slices.Clone(inst.results), inst.returns, inst.err != nil
	b := &body{Specialiser: s, instance: inst, variables: map[*sema.Var]variable{}, loops: map[*sema.Loop]*loop{}}
	b.exit = &exit{leave: b.returnFromInstance}
	inst.underWay = true
	s.depth++
	inst.err = catch(b.walk)
	s.depth--
	inst.underWay = false
	inst.Body, inst.Diverges, inst.Results = b.Block, !inst.returns, nil
	inst.Body.MarkShared()
	for _, r := range inst.results {
		if r.typ != nil {
			inst.Results = append(inst.Results, r.typ)
		}
	}
	if returned != inst.returns || failed != (inst.err != nil) || !slices.Equal(before, inst.results) {
		for _, dependent := range inst.dependents {
			if !slices.Contains(s.stale, dependent) {
				s.stale = append(s.stale, dependent)
			}
		}
		inst.dependents = nil
	}
}

// A stop ends the walk of a body. It is a panic, since any node at any depth may be the cause.
type stop struct{ err error }

func catch(walk func()) (err error) {
	defer func() {
		switch raised := recover().(type) {
		case nil:
		case stop:
			err = raised.err
		default:
			panic(raised)
		}
	}()
	walk()
	return nil
}
