package simplify

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
)

// A Go slice cannot show that a vector has grown to anything else that holds it. But most vectors, such as
// those of collect, grow only in the function that makes them and before anything else has them. Those
// become a variable and append. A type is boxed only if some other Push on it remains.
//
//	v = new                       declare v (new)
//	loop                     →    loop
//	  push v x                      store v (append (load v) x)
//	return v                      return (load v)

func (o *optimiser) localiseGrowth() {
	funcs, fresh, private := o.Funcs(), map[*mir.Func]bool{}, map[mir.Operand]bool{}
	for _, f := range funcs {
		fresh[f] = returnsNewVector(f, fresh)
	}
	for _, f := range funcs {
		findPrivate(f.Body, fresh, private)
	}
	for _, t := range o.pushed {
		t.Boxed = o.compared[t]
	}
	o.each(func(s *mir.Stmt) {
		if s.Op == mir.Push && !private[s.Args[0]] {
			s.Args[0].TypeOf().Boxed = true
		}
	})
	for _, f := range funcs {
		f.Body = localise(f.Body, private)
	}
	o.FindEffects()
	o.fold()
}

func makesNewVector(s *mir.Stmt, fresh map[*mir.Func]bool) bool {
	return len(s.Results) == 1 && s.Result().Type.Kind == repr.Vector &&
		(s.Op == mir.New || s.Op == mir.Make || s.Op == mir.Slice || s.Op == mir.Call && fresh[s.Callee])
}

// staysPrivate reports whether using a vector as an operand of s leaves no other way to it.
func staysPrivate(s *mir.Stmt, operand int) bool {
	return operand == 0 && (readsVector(s.Op) || s.Op == mir.Put || s.Op == mir.Push)
}

// returnsNewVector reports whether nothing else can reach the vector that f returns.
func returnsNewVector(f *mir.Func, fresh map[*mir.Func]bool) bool {
	private := map[mir.Operand]bool{}
	f.Body.Each(func(s *mir.Stmt) {
		for i, x := range s.Args {
			private[x] = private[x] && (staysPrivate(s, i) || s.Op == mir.Return)
		}
		if makesNewVector(s, fresh) {
			private[s.Result()] = true
		}
	})
	return len(f.Results) == 1 && !f.Body.Contains(func(s *mir.Stmt) bool { return s.Op == mir.Lambda || s.Op == mir.Return && !private[s.Args[0]] })
}

func findPrivate(b mir.Block, fresh map[*mir.Func]bool, private map[mir.Operand]bool) {
	for i, s := range b {
		for _, inner := range s.Blocks {
			findPrivate(inner, fresh, private)
		}
		if makesNewVector(s, fresh) {
			private[s.Result()] = growsInPrivate(s.Result(), b[i+1:])
		}
	}
}

func localise(b mir.Block, private map[mir.Operand]bool) mir.Block {
	for i := 0; i < len(b); i++ {
		s := b[i]
		for j, inner := range s.Blocks {
			s.Blocks[j] = localise(inner, private)
		}
		if len(s.Results) == 1 && private[s.Result()] && !s.Result().Type.Boxed {
			b = append(b[:i+1:i+1], throughCell(s, b[i+1:])...)
		}
	}
	return b
}

// growsInPrivate reports whether the scope of a vector pushes to it, and only before anything else can have it.
func growsInPrivate(v *mir.Value, scope mir.Block) bool {
	pushes := func(s *mir.Stmt) bool { return s.Op == mir.Push && s.Args[0] == mir.Operand(v) }
	shares := func(s *mir.Stmt) bool {
		if s.Op == mir.Lambda {
			return s.Blocks[0].Uses()[v] > 0
		}
		for i, x := range s.Args {
			if x == mir.Operand(v) && !staysPrivate(s, i) && s.Op != mir.Return {
				return true
			}
		}
		return false
	}
	for i, s := range slices.Backward(scope) {
		if (mir.Block{s}).Contains(pushes) {
			return !scope[:i+1].Contains(shares)
		}
	}
	return false
}

// throughCell returns the scope of the vector that made defines, with the vector kept in a cell.
func throughCell(made *mir.Stmt, scope mir.Block) mir.Block {
	v := made.Result()
	cell := []*mir.Cell{{Value: *v}}
	if v.Name == "" {
		cell[0].Name = "items"
	}
	v.Name, v.Written = "", false
	scope = scope.Rewrite(func(s *mir.Stmt) mir.Block {
		if !slices.Contains(s.Args, mir.Operand(v)) {
			return mir.Block{s}
		}
		b := mir.Builder{Span: s.Span}
		current := b.Add(&mir.Stmt{Op: mir.Load, Cells: slices.Clone(cell)}, v.Type)[0]
		mir.Block{{Args: s.Args}}.Substitute(map[*mir.Value]mir.Operand{v: current})
		if s.Op != mir.Push || s.Args[0] != current {
			return append(b.Block, s)
		}
		b.Add(&mir.Stmt{Op: mir.Store, Cells: slices.Clone(cell), Args: []mir.Operand{b.Value(mir.Append, v.Type, s.Args...)}})
		return b.Block
	})
	return append(mir.Block{{Op: mir.Declare, Cells: cell, Args: []mir.Operand{v}, Span: made.Span}}, scope...)
}
