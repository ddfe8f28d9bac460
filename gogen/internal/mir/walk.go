package mir

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
)

// Walk calls visit for each statement in order and, if that returns true, for those within it.
func (b Block) Walk(visit func(*Stmt) bool) {
	for _, s := range b {
		if visit(s) {
			for _, inner := range s.Blocks {
				inner.Walk(visit)
			}
		}
	}
}

// Each calls visit for every statement, at any depth.
func (b Block) Each(visit func(*Stmt)) {
	b.Walk(func(s *Stmt) bool {
		visit(s)
		return true
	})
}

// Contains reports whether match holds of any statement, at any depth.
func (b Block) Contains(match func(*Stmt) bool) bool {
	return slices.ContainsFunc(b, func(s *Stmt) bool {
		return match(s) || slices.ContainsFunc(s.Blocks, func(inner Block) bool { return inner.Contains(match) })
	})
}

// Returns reports whether b has a Return of its own function.
func (b Block) Returns() (found bool) {
	b.Walk(func(s *Stmt) bool {
		found = found || s.Op == Return
		return !found && s.Op != Lambda
	})
	return found
}

// Size counts the statements, at any depth.
func (b Block) Size() (size int) {
	b.Each(func(*Stmt) { size++ })
	return size
}

// MarkShared finds the cells that a function value uses and does not declare.
func (b Block) MarkShared() {
	owners := map[*Cell]*Stmt{}
	var visit func(b Block, lambda *Stmt)
	visit = func(b Block, lambda *Stmt) {
		b.Walk(func(s *Stmt) bool {
			for _, cell := range s.Cells {
				if s.Op == Declare {
					owners[cell], cell.Shared = lambda, false
				}
				cell.Shared = cell.Shared || owners[cell] != lambda
			}
			if s.Op == Lambda {
				visit(s.Blocks[0], s)
			}
			return s.Op != Lambda
		})
	}
	visit(b, nil)
}

// Uses counts how often each value is an operand.
func (b Block) Uses() map[*Value]int {
	uses := map[*Value]int{}
	b.Each(func(s *Stmt) {
		for _, x := range s.Args {
			if v, ok := x.(*Value); ok {
				uses[v]++
			}
		}
	})
	return uses
}

// Rewrite replaces each statement, innermost first, by what replace gives.
func (b Block) Rewrite(replace func(*Stmt) Block) (result Block) {
	for _, s := range b {
		for i, inner := range s.Blocks {
			s.Blocks[i] = inner.Rewrite(replace)
		}
		result = append(result, replace(s)...)
	}
	return result
}

// Substitute replaces values wherever they are operands.
func (b Block) Substitute(with map[*Value]Operand) {
	b.Each(func(s *Stmt) {
		for i, x := range s.Args {
			for v, ok := x.(*Value); ok && with[v] != nil; v, ok = with[v].(*Value) {
				s.Args[i] = with[v]
			}
		}
	})
}

// Clone returns a copy of b that defines new values and cells, and has the given operands in place of others.
func (b Block) Clone(with map[*Value]Operand) Block {
	c := cloner{with, map[*Cell]*Cell{}, map[*Stmt]*Stmt{}}
	if with == nil {
		c.values = map[*Value]Operand{}
	}
	return c.block(b)
}

type cloner struct {
	values map[*Value]Operand
	cells  map[*Cell]*Cell
	loops  map[*Stmt]*Stmt
}

func (c cloner) block(b Block) (clone Block) {
	for _, s := range b {
		clone = append(clone, c.stmt(s))
	}
	return clone
}

func (c cloner) define(values []*Value) (fresh []*Value) {
	for _, v := range values {
		fresh = append(fresh, new(*v))
		c.values[v] = fresh[len(fresh)-1]
	}
	return fresh
}

func (c cloner) stmt(s *Stmt) *Stmt {
	clone := new(*s)
	clone.Args, clone.Cells, clone.Blocks = slices.Clone(s.Args), slices.Clone(s.Cells), nil
	for i, x := range s.Args {
		if v, ok := x.(*Value); ok && c.values[v] != nil {
			clone.Args[i] = c.values[v]
		}
	}
	for i, cell := range s.Cells {
		if s.Op == Declare {
			c.cells[cell] = new(*cell)
		}
		if c.cells[cell] != nil {
			clone.Cells[i] = c.cells[cell]
		}
	}
	if s.Op == Loop {
		c.loops[s] = clone
	} else if c.loops[s.Loop] != nil {
		clone.Loop = c.loops[s.Loop]
	}
	clone.Params, clone.Results = c.define(s.Params), c.define(s.Results)
	for _, inner := range s.Blocks {
		clone.Blocks = append(clone.Blocks, c.block(inner))
	}
	return clone
}

// Funcs returns the functions of the program, each after those that it calls unless they form a cycle.
func (p *Program) Funcs() []*Func { return Reachable(p.Entries()...) }

// Entries returns the functions that are called from outside the program, or when it starts.
func (p *Program) Entries() []*Func {
	entries := slices.Clone(p.Roots)
	for _, g := range p.Globals {
		entries = append(entries, g.Compute)
	}
	return entries
}

// Reachable returns the roots and all that they call, in the order of [Program.Funcs].
func Reachable(roots ...*Func) (order []*Func) {
	seen := map[*Func]bool{}
	var visit func(*Func)
	visit = func(f *Func) {
		if seen[f] {
			return
		}
		seen[f] = true
		f.Body.Each(func(s *Stmt) {
			if s.Op == Call {
				visit(s.Callee)
			}
		})
		order = append(order, f)
	}
	for _, f := range roots {
		visit(f)
	}
	return order
}

// A Builder adds statements to a block.
type Builder struct {
	Block Block
	Span  frontend.Span // of the statements that have none
}

// Add adds s with new results of the given types, and returns those.
func (b *Builder) Add(s *Stmt, types ...*repr.Type) (results []Operand) {
	for _, t := range types {
		v := &Value{Type: t}
		s.Results, results = append(s.Results, v), append(results, v)
	}
	if s.Span.Source == nil {
		s.Span = b.Span
	}
	b.Block = append(b.Block, s)
	return results
}

// Value adds a statement that has one result and no attributes.
func (b *Builder) Value(op Op, t *repr.Type, args ...Operand) Operand {
	return b.Add(&Stmt{Op: op, Args: args}, t)[0]
}

// Do adds a statement that has no results and no attributes.
func (b *Builder) Do(op Op, args ...Operand) { b.Add(&Stmt{Op: op, Args: args}) }

// Native adds a call of a Go function.
func (b *Builder) Native(native Native, args []Operand, types ...*repr.Type) []Operand {
	return b.Add(&Stmt{Op: CallNative, Args: args, Attributes: Attributes{Native: native}}, types...)
}

// Runtime adds a call of a function of the private runtime that has one result.
func (b *Builder) Runtime(name string, effect Effect, t *repr.Type, args ...Operand) Operand {
	return b.Native(Native{Name: name, Effect: effect}, args, t)[0]
}

// Nested returns the statements that build adds.
func (b *Builder) Nested(build func()) Block {
	outer := b.Block
	b.Block = nil
	build()
	inner := b.Block
	b.Block = outer
	return inner
}

// Lambda adds a function value of type t. body returns its results, given its parameters.
func (b *Builder) Lambda(t *repr.Type, body func(params []Operand) []Operand) Operand {
	s := &Stmt{Op: Lambda}
	for _, param := range t.Params {
		s.Params = append(s.Params, &Value{Type: param})
	}
	s.Blocks = []Block{b.Nested(func() {
		results := body(Operands(s.Params))
		if !b.Block.Leaves() {
			b.Do(Return, results...)
		}
	})}
	return b.Add(s, t)[0]
}

// MapVector adds the making of a new vector of type t, from what convert gives for each element of another.
func (b *Builder) MapVector(vector Operand, t *repr.Type, convert func(Operand) Operand) Operand {
	return b.Runtime("Map", Anything, t, vector, b.Converter(vector.TypeOf().Elem, t.Elem, convert))
}

// Converter adds a function value from one type to another.
func (b *Builder) Converter(from, to *repr.Type, convert func(Operand) Operand) Operand {
	t := &repr.Type{Kind: repr.Func, Params: []*repr.Type{from}, Results: []*repr.Type{to}}
	return b.Lambda(t, func(params []Operand) []Operand { return []Operand{convert(params[0])} })
}

// Operands returns values as operands.
func Operands(values []*Value) (operands []Operand) {
	for _, v := range values {
		operands = append(operands, v)
	}
	return operands
}

// TypesOf returns the type of each operand.
func TypesOf[T Operand](operands []T) (types []*repr.Type) {
	for _, x := range operands {
		types = append(types, x.TypeOf())
	}
	return types
}
