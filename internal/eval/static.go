package eval

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file is evaluation at generation time. Every module is interpreted, the bundled ones too, so that
// the generator can ask which code fills a slot. The evaluation is hermetic: whatever would read input,
// write output or call Go stops it, and so does running out of fuel. It runs on one goroutine.

// A Static evaluates the parts of a program that are known when its Go is generated.
type Static struct {
	world *World
	// library is the bundled algebra, or nil. It never changes its constants, or the vectors in its public types.
	library *sema.Module

	decls      map[*rt.Type]*sema.Decl // by the named type
	tables     map[*rt.Type][]*table
	shows      map[*rt.Type]Filler
	closures   map[*rt.Func]Closure
	fieldTypes map[*sema.Decl][]sema.Expr
	distNames  map[*rt.Dist]string
	named      map[namedFunc]*rt.Func
	failures   map[*sema.Global]error

	// KeepGoing, if it is set, is asked every so often. Once it says no, all evaluation runs out of fuel.
	KeepGoing func() bool
	isStopped bool

	fuel         int64
	attempts     int // how many are under way
	initialising int // how many constants are being computed, which may use and change one another
}

// A NeedsRunTime is the error of code that cannot run at generation time.
type NeedsRunTime struct{ Reason string }

func (e NeedsRunTime) Error() string { return e.Reason }

// Fuel is a number of calls and iterations.
type Fuel int64

const (
	// Speculative is for code that can be left to the run time.
	Speculative Fuel = 100_000
	// Ample is for types and constants. Proving the modulus of GF(2^128) irreducible takes a hundredth of it.
	Ample Fuel = 100_000_000
)

// NewStatic returns an evaluator for the modules and all that they import. goFunctions stands in for
// the defgos of the library, by the names of their Go functions.
func NewStatic(library *sema.Module, goFunctions Symbols, modules ...*sema.Module) *Static {
	s := &Static{
		world: New(func(*sema.Module) Symbols { return nil }, nil), library: library,
		decls: map[*rt.Type]*sema.Decl{}, tables: map[*rt.Type][]*table{}, shows: map[*rt.Type]Filler{},
		closures: map[*rt.Func]Closure{}, fieldTypes: map[*sema.Decl][]sema.Expr{}, distNames: map[*rt.Dist]string{}, named: map[namedFunc]*rt.Func{}, failures: map[*sema.Global]error{},
	}
	s.world.static, s.world.GoFunctions = s, goFunctions
	for b, t := range builtinTypes {
		s.decls[t] = modules[0].Builtin(b)
	}
	var decls []*sema.Decl
	for _, m := range Modules(modules...) {
		for _, file := range m.Files {
			for _, def := range file.Definitions {
				switch def := def.(type) {
				case *sema.Decl:
					s.world.versions[def], decls = new(version), append(decls, def)
				case *sema.Global:
					s.world.globals[def] = &global{name: def.Name, initial: func() rt.Value { return s.initial(def) }}
				}
			}
		}
	}
	for _, d := range decls {
		s.world.declare(d)
	}
	for _, d := range decls {
		s.decls[s.world.decl(d).Get()] = d
	}
	return s
}

// Modules returns the prelude, the modules and all that they import, each after its imports.
func Modules(roots ...*sema.Module) []*sema.Module {
	order := []*sema.Module{roots[0].Builtin(sema.ObjectType).Module}
	for _, root := range roots {
		for _, m := range withImports(root) {
			if !slices.Contains(order, m) {
				order = append(order, m)
			}
		}
	}
	return order
}

// attempt runs compute. The error is an [*rt.Error] of the program's own, or a [NeedsRunTime].
func (s *Static) attempt(fuel Fuel, compute func()) (err error) {
	defer func() {
		switch raised := recover().(type) {
		case nil:
		case *rt.Error:
			err = raised
		case NeedsRunTime:
			err = raised
		case Overflow:
			err = NeedsRunTime{"recurses too deeply in " + raised.Procedure}
		default:
			panic(raised)
		}
	}()
	s.fuel = int64(fuel)
	s.attempts++
	defer func() { s.attempts-- }()
	compute()
	return nil
}

// Run calls a function that takes nothing.
func (s *Static) Run(f *sema.Function) (results []rt.Value, err error) {
	err = s.attempt(Ample, func() {
		s.initialising++
		defer func() { s.initialising-- }()
		results = s.world.Run(f)
	})
	return results, err
}

// Node evaluates one node, whose parts have the given values.
func (s *Static) Node(x sema.Expr, operands []rt.Value, fuel Fuel) (results []rt.Value, err error) {
	fn := &function{world: s.world, name: "a constant", source: &sema.Function{Body: x}, given: map[sema.Expr]rt.Value{}}
	for i, part := range sema.Parts(x) {
		fn.given[part] = operands[i]
	}
	err = s.attempt(fuel, func() {
		first, more := fn.call(nil)
		results = all(len(x.Info().Types), first, more)
	})
	return results, err
}

// Call calls a procedure that is written in NEWSPEAK, with its tables and then its arguments.
func (s *Static) Call(p *sema.Proc, inputs []rt.Value, fuel Fuel) (results []rt.Value, err error) {
	p.CheckBody()
	err = s.attempt(fuel, func() {
		first, more := s.world.function(p.Name, p.Function).call(inputs)
		results = all(len(p.Function.Results), first, more)
	})
	return results, err
}

// Global returns the first value of a constant or variable. Computing it may change others.
func (s *Static) Global(g *sema.Global) (value rt.Value, err error) {
	if err := s.failures[g]; err != nil {
		return value, err
	}
	err = s.attempt(Ample, func() { value = *s.world.global(g).address() })
	return value, err
}

// initial computes a constant on fuel of its own, since a constant cannot be begun twice.
func (s *Static) initial(g *sema.Global) (value rt.Value) {
	fuel := s.fuel
	s.initialising++
	err := s.attempt(Ample, func() { value = first(s.world.function(g.Name, g.Value).call(nil)) })
	s.initialising--
	s.fuel = fuel
	if err != nil {
		s.failures[g] = err
		panic(err)
	}
	return value
}

// address is how code reaches a constant or variable. s is nil at run time.
func (s *Static) address(source *sema.Global, g *global) *rt.Value {
	if s == nil {
		return g.address()
	}
	if err := s.failures[source]; err != nil {
		panic(err)
	}
	address := g.address()
	if source.Module != s.library && s.initialising == 0 && (source.Variable || !s.Immutable(*address)) {
		panic(NeedsRunTime{"uses " + source.Name + ", which can change"})
	}
	return address
}

// pollInterval is the fuel that is burnt between two calls of KeepGoing.
const pollInterval = 1 << 12

// IsStopped reports whether KeepGoing has said no, so that the errors since then mean nothing.
func (s *Static) IsStopped() bool { return s.isStopped }

// burn takes the fuel for one call or iteration. s is nil at run time.
func (s *Static) burn() {
	if s == nil || s.attempts == 0 { // the text of a type may be asked for at any time
		return
	}
	s.fuel--
	if s.fuel%pollInterval == 0 && s.KeepGoing != nil && !s.KeepGoing() {
		s.isStopped = true
	}
	if s.fuel < 0 || s.isStopped {
		panic(NeedsRunTime{"takes too long"})
	}
}

var inputAndOutput = []*primitive.Primitive{
	primitive.ReadLine, primitive.EndOfInput, primitive.Arguments,
	primitive.OfOp(primitive.OpWrite), primitive.OfOp(primitive.OpWriteln),
}

// replacement returns other code for the nodes that must not run as usual at generation time, or nil.
func (c *compiler) replacement(x sema.Expr) code {
	if value, ok := c.fn.given[x]; ok {
		return constant(value)
	}
	stop := func(reason string) code { return func(*frame) rt.Value { panic(NeedsRunTime{reason}) } }
	switch x := x.(type) {
	case *sema.Call:
		if slices.Contains(inputAndOutput, primitive.Named(x.Proc.Primitive)) {
			return stop("needs input or output")
		}
		if name := c.static.GoFunctionOf(x.Proc); name != "" {
			return c.invoke(adapt(c.GoFunctions[name]), x.Args, &x.Span)
		}
		x.Proc.CheckBody()
	case *sema.GoCall:
		return stop("calls the Go function " + x.Func.Name)
	case *sema.Intrinsic:
		return c.intrinsicReplacement(x, stop)
	case *sema.Parallel:
		return withOperands(c.exprs(x.Branches), nil, (*frame).give)
	case *sema.Dist:
		return c.unchangingDist(x)
	}
	return nil
}

func (c *compiler) intrinsicReplacement(x *sema.Intrinsic, stop func(string) code) code {
	switch {
	case slices.Contains(inputAndOutput, primitive.OfOp(x.Op)):
		return stop("needs input or output")
	case x.Op == primitive.OpCheckLaws:
		return stop("checks laws")
	case x.Op == primitive.OpNewCell:
		return stop("makes a type with a mutable parameter")
	case x.Op == primitive.OpForceAll:
		return c.then(x.Args[0], func(_ *frame, pending rt.Value) rt.Value {
			var items []rt.Value
			for i := range pending.Vector().Len() {
				items = append(items, pending.Vector().At(i).Lazy().Force())
			}
			return rt.NewVector(pending.Type().Param(0).AsType().Param(0).AsType(), items...).Value()
		})
	case x.Op == primitive.OpFuncAs:
		return withOperands(c.exprs(x.Args), nil, func(_ *frame, operands []rt.Value) rt.Value {
			wider := operands[0].Func().As(operands[1].AsType())
			if closure, ok := c.static.closures[operands[0].Func()]; ok {
				c.static.closures[wider] = closure
			}
			return wider.Value()
		})
	}
	return nil
}

// unchangingDist reads a distinguished object, unless the program may have changed it by the time that the code runs.
func (c *compiler) unchangingDist(x *sema.Dist) code {
	read := c.dist(x)
	_, isAskedFor := c.fn.given[x.Table]
	if x.Member == nil || isAskedFor {
		return read
	}
	return func(f *frame) rt.Value {
		value := read(f)
		if f.jump == noJump && c.static.initialising == 0 && c.static.DeclOf(value.Type()).Module != c.static.library && !c.static.Immutable(value) {
			panic(NeedsRunTime{fmt.Sprintf("uses the distinguished object %s, which can change", x.Member.Name)})
		}
		return value
	}
}

// GoFunctionOf returns the name of the Go function that p is, if p is a defgo of the library.
func (s *Static) GoFunctionOf(p *sema.Proc) string {
	if p.Module != s.library || p.Form == nil || p.Form.Head() != "defgo" {
		return ""
	}
	return p.Form.Items[len(p.Form.Items)-1].Text
}

// Primitive returns so many results of a primitive, or the error that it raises.
func Primitive(p *primitive.Primitive, args []rt.Value, count int) (results []rt.Value, err error) {
	var first reflect.Type
	for builtin, t := range operandTypes {
		if len(args) > 0 && args[0].Type() == builtinTypes[builtin] {
			first = t
		}
	}
	err = rt.Try(func() {
		first, more := adapt(p.FuncFor(first, len(args)))(args)
		results = all(count, first, more)
	})
	return results, err
}
