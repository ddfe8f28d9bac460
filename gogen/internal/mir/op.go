package mir

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/gogen/internal/scalar"
	"github.com/newspeak-go/newspeak/internal/primitive"
)

// This file is the table of operations, and the effects analysis that every pass asks.

// An Effect is the set of things that code may do besides giving its results.
type Effect uint8

// The effects.
const (
	// Fails is set if it may raise an error, or never end.
	Fails Effect = 1 << iota
	// Reads and Writes are of vectors, mutable fields, globals, shared cells and the world outside.
	Reads
	Writes
	// Allocates is set if two runs of it give different objects.
	Allocates
	// ReadsCell and WritesCell are of the cells that are not shared.
	ReadsCell
	WritesCell
	// Jumps is set if control may not go on to the next statement.
	Jumps

	// Anything is what an unknown function may do.
	Anything = Fails | Reads | Writes | Allocates
)

// Droppable reports whether nothing is lost if the code does not run.
func (e Effect) Droppable() bool { return e&(Fails|Writes|WritesCell|Jumps) == 0 }

// Repeatable reports whether the code gives the same results whenever its operands are the same.
func (e Effect) Repeatable() bool { return e&^Fails == 0 }

// Conflicts reports whether it matters which of the two runs first.
func (e Effect) Conflicts(other Effect) bool {
	affects := func(a, b Effect) bool {
		return a&Writes != 0 && b&(Reads|Writes) != 0 || a&WritesCell != 0 && b&(ReadsCell|WritesCell) != 0 ||
			a&(Fails|Jumps) != 0 && b&(Fails|Jumps|Writes) != 0
	}
	return affects(e, other) || affects(other, e)
}

type opInfo struct {
	name   string
	args   int // or variadic
	blocks int
	effect Effect // at least
}

const variadic = -1

var ops = [opCount]opInfo{
	Declare:     {"declare", variadic, 0, WritesCell},
	Load:        {"load", 0, 0, ReadsCell},
	Store:       {"store", variadic, 0, WritesCell},
	LoadGlobal:  {"load", 0, 0, Reads},
	StoreGlobal: {"store", 1, 0, Writes},

	Primitive:  {"primitive", variadic, 0, 0},
	Arithmetic: {"scalar", variadic, 0, 0},
	Call:       {"call", variadic, 0, 0},
	Apply:      {"apply", variadic, 0, Anything},
	Defer:      {"defer", 1, 0, Anything},
	CallNative: {"native", variadic, 0, 0},
	Lambda:     {"lambda", 0, 1, Allocates},
	Assign:     {"assign", 2, 0, Writes},
	Convert:    {"convert", 1, 0, 0},
	Identical:  {"identical", 2, 0, 0},
	Operator:   {"operator", variadic, 0, 0},
	Concat:     {"concat", variadic, 0, 0},

	New:      {"new", variadic, 0, 0},
	GetField: {"field", 1, 0, 0},
	SetField: {"set-field", 2, 0, Writes},
	HasTag:   {"has-tag", 1, 0, 0},

	Element: {"element", 2, 0, 0},
	View:    {"view", 1, 0, 0},
	Pack:    {"pack", 1, 0, Reads},
	Make:    {"make", 2, 0, Allocates},
	Length:  {"length", 1, 0, 0},
	Index:   {"index", 2, 0, Fails},
	Get:     {"get", 2, 0, Reads},
	Put:     {"put", 3, 0, Writes},
	Push:    {"push", 2, 0, Reads | Writes},
	Append:  {"append", 2, 0, Reads | Allocates},
	Slice:   {"slice", 3, 0, Fails | Reads | Allocates},

	If:       {"if", 1, 2, 0},
	Loop:     {"loop", 0, 1, Fails},
	Yield:    {"yield", variadic, 0, 0},
	Break:    {"break", variadic, 0, Jumps},
	Continue: {"continue", 0, 0, Jumps},
	Return:   {"return", variadic, 0, Jumps},
	Raise:    {"raise", variadic, 0, Fails},
	Stuck:    {"stuck", 0, 0, Fails},
}

func (op Op) String() string { return ops[op].name }

// Leaves reports whether control never goes on from a statement of this kind to the next.
func (op Op) Leaves() bool { return op > Yield }

// Effect returns what s does, with the statements within it. The body of a Lambda does not run.
func (s *Stmt) Effect() Effect {
	effect := s.OwnEffect()
	if s.Op != Lambda {
		for _, block := range s.Blocks {
			for _, inner := range block {
				effect |= inner.Effect()
			}
		}
	}
	return effect
}

// OwnEffect returns what s does, without the statements within it.
func (s *Stmt) OwnEffect() Effect {
	effect := ops[s.Op].effect
	when := func(condition bool, more Effect) Effect {
		if condition {
			return effect | more
		}
		return effect
	}
	switch s.Op {
	case Load:
		return when(s.Cells[0].Shared, Reads)
	case Store:
		return when(slices.ContainsFunc(s.Cells, func(c *Cell) bool { return c.Shared }), Writes)
	case Primitive:
		return primitiveEffect(s)
	case Call:
		return s.Callee.Effect
	case CallNative:
		if s.CannotFail {
			return s.Native.Effect &^ Fails
		}
		return s.Native.Effect
	case New:
		return when(s.Result().Type.ByReference || s.Result().Type.Kind == repr.Vector, Allocates)
	case Arithmetic:
		if s.Scalar == scalar.AddMultiple {
			return Reads | Writes
		}
		// A *big.Int and a slice of bytes can change.
		isShared := func(t *repr.Type) bool {
			return t.Kind == repr.Foreign && s.Scalar != scalar.Row || t.Kind == repr.Vector
		}
		return when(slices.ContainsFunc(slices.Concat(TypesOf(s.Args), TypesOf(s.Results)), isShared), Reads|Allocates)
	case GetField:
		return when(s.Field.Source.Mutable, Reads)
	case Make:
		length, ok := SmallInt(s.Args[0])
		return when(!s.CannotFail && (!ok || length < 0 || length > maxSafeLength), Fails)
	case Convert:
		// A slice of bytes is copied, to or from a string.
		return when((s.Args[0].TypeOf().Kind == repr.Vector) != (s.Result().Type.Kind == repr.Vector), Reads|Allocates)
	case Length:
		return when(s.Args[0].TypeOf().Boxed, Reads)
	}
	return effect
}

// maxSafeLength is the longest vector that every machine can make.
const maxSafeLength = 1 << 26

// primitiveEffect is the entry's, but a primitive here has no vectors to read, and a constant can show a divisor to be safe.
func primitiveEffect(s *Stmt) Effect {
	if s.CannotFail {
		return 0
	}
	switch s.Entry.Effect {
	case primitive.Total:
		return 0
	case primitive.Impure:
		return Anything
	}
	switch s.Entry {
	case primitive.MulWide, primitive.SymbolString:
		return 0
	case primitive.IntQuo, primitive.IntRem, primitive.IntQuoRem, primitive.IntMod:
		if divisor, ok := s.Args[1].(*Const); ok && divisor.Atom.Int().Sign() != 0 {
			return 0
		}
	}
	return Fails
}

// Leaves reports whether control never comes out of the end of b.
func (b Block) Leaves() bool {
	switch last := b.Last(); {
	case last == nil:
		return false
	case last.Op == If:
		return last.Blocks[0].Leaves() && last.Blocks[1].Leaves()
	case last.Op == Loop:
		return !last.Blocks[0].Contains(func(s *Stmt) bool { return s.Op == Break && s.Loop == last })
	default:
		return last.Op.Leaves()
	}
}

// FindEffects sets the Effect of each function, as the least solution over the call graph.
//
// What a function does to its own cells and to the vectors that it makes is hidden from its callers.
// Recursion counts as failing, since it may not end.
func (p *Program) FindEffects() {
	funcs := p.Funcs()
	for _, f := range funcs {
		f.Effect, f.reachesOutside = 0, false
	}
	done := map[*Func]bool{}
	for _, f := range funcs { // callees first, so one that is not done is part of a cycle
		if f.Body.Contains(func(s *Stmt) bool { return s.Op == Call && !done[s.Callee] }) {
			f.Effect = Fails
		}
		done[f] = true
	}
	for changed := true; changed; {
		changed = false
		for _, f := range funcs {
			changed = f.UpdateEffect() || changed
		}
	}
}

// UpdateEffect adds to the Effect of f what its body shows, and reports whether that was anything.
func (f *Func) UpdateEffect() (changed bool) {
	effect, outside := f.Effect|f.visibleEffect(), f.reachesOutside || f.Body.Contains(reachesOutside)
	changed = effect != f.Effect || outside != f.reachesOutside
	f.Effect, f.reachesOutside = effect, outside
	return changed
}

// visibleEffect returns what the body of f does that a caller can see.
func (f *Func) visibleEffect() (effect Effect) {
	local := LocalVectors(f.Body)
	isHidden := func(x Operand) bool {
		v, _ := x.(*Value)
		return x.TypeOf().IsPlain() || local[v] && v.Type.Elem.IsPlain()
	}
	f.Body.Walk(func(s *Stmt) bool {
		own := s.OwnEffect()
		switch s.Op {
		case Get, Put, Push, Append, Length, Slice, Pack:
			if v, _ := s.Args[0].(*Value); local[v] {
				own &^= Reads | Writes
			}
		case Call:
			if !s.Callee.reachesOutside && !slices.ContainsFunc(s.Args, func(x Operand) bool { return !isHidden(x) }) {
				own &^= Reads | Writes
			}
		}
		effect |= own
		return s.Op != Lambda
	})
	if !slices.ContainsFunc(f.Results, func(t *repr.Type) bool { return !t.IsPlain() }) {
		effect &^= Allocates
	}
	return effect & Anything
}

// reachesOutside reports whether s may reach anything mutable other than through its function's arguments.
func reachesOutside(s *Stmt) bool {
	switch {
	case s.Op == Call && s.Callee.reachesOutside, s.Global != nil:
		return true
	case (s.Op == CallNative || s.Op == Primitive || s.Op == Apply) && s.OwnEffect()&(Reads|Writes) != 0:
		return true
	}
	return slices.ContainsFunc(s.Args, func(x Operand) bool { c, ok := x.(*Const); return ok && c.IsMutable() })
}

// LocalVectors returns the vectors that a body makes itself.
func LocalVectors(body Block) map[*Value]bool {
	local, foreign := map[*Value]bool{}, map[*Cell]bool{}
	body.Walk(func(s *Stmt) bool {
		switch s.Op {
		case Make, Slice, View, Append:
			local[s.Result()] = true
		case New:
			local[s.Result()] = s.Result().Type.Kind == repr.Vector
		}
		return true
	})
	body.Walk(func(s *Stmt) bool {
		for i, x := range s.Args {
			if v, _ := x.(*Value); (s.Op == Declare || s.Op == Store) && !local[v] {
				foreign[s.Cells[i]] = true
			}
		}
		return true
	})
	body.Walk(func(s *Stmt) bool {
		if s.Op == Load && !foreign[s.Cells[0]] {
			local[s.Result()] = true
		}
		return true
	})
	return local
}
