package simplify

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
)

// A function that calls itself in tail position becomes a loop, since the language promises that such a
// call takes no stack.
//
//	func gcd(a b)                     func gcd(a b)
//	  if (zero? b) return a     →       declare a, b; loop
//	  return (gcd b (rem a b))            if (zero? (load b)) return (load a)
//	                                      store a b ...; continue

func (o *optimiser) loopTailCalls() {
	for _, f := range o.Funcs() {
		t := tailCalls{fn: f, loop: &mir.Stmt{Op: mir.Loop, Span: f.Body[0].Span}}
		if !f.Body.Contains(t.isSelfCall) {
			continue
		}
		for _, param := range f.Params {
			t.cells = append(t.cells, &mir.Cell{Value: *param})
		}
		f.Body = t.block(f.Body)
		if t.jumps != nil {
			t.wrap()
		}
	}
}

type tailCalls struct {
	fn    *mir.Func
	loop  *mir.Stmt
	cells []*mir.Cell
	jumps []*mir.Stmt // the stores that stand for calls
}

func (t *tailCalls) isSelfCall(s *mir.Stmt) bool { return s.Op == mir.Call && s.Callee == t.fn }

func (t *tailCalls) block(b mir.Block) mir.Block {
	if n := len(b); n >= 2 && (b[n-1].Op == mir.Stuck || b[n-1].Op == mir.Return && slices.Equal(b[n-1].Args, mir.Operands(b[n-2].Results))) {
		switch s := b[n-2]; {
		case t.isSelfCall(s):
			b[n-2], b[n-1] = &mir.Stmt{Op: mir.Store, Cells: slices.Clone(t.cells), Args: s.Args, Span: s.Span}, &mir.Stmt{Op: mir.Continue, Loop: t.loop, Span: s.Span}
			t.jumps = append(t.jumps, b[n-2])
		case s.Op == mir.If && b[n-1].Op == mir.Return && (mir.Block{s}).Contains(t.isSelfCall):
			returnFromBranches(s)
			b = b[:n-1]
		}
	}
	for _, s := range b {
		for i, inner := range s.Blocks {
			if s.Op != mir.Lambda {
				s.Blocks[i] = t.block(inner)
			}
		}
	}
	return b
}

// wrap puts the body in the loop. A parameter that every call passes on unchanged needs no cell.
func (t *tailCalls) wrap() {
	var outer, inner mir.Builder
	outer.Span, inner.Span = t.loop.Span, t.loop.Span
	with := map[*mir.Value]mir.Operand{}
	for i, param := range slices.Backward(t.fn.Params) {
		if !slices.ContainsFunc(t.jumps, func(s *mir.Stmt) bool { return s.Args[i] != mir.Operand(param) }) {
			for _, s := range t.jumps {
				s.Cells, s.Args = slices.Delete(s.Cells, i, i+1), slices.Delete(s.Args, i, i+1)
			}
			continue
		}
		outer.Add(&mir.Stmt{Op: mir.Declare, Cells: t.cells[i : i+1], Args: []mir.Operand{param}})
		with[param] = inner.Add(&mir.Stmt{Op: mir.Load, Cells: t.cells[i : i+1]}, param.Type)[0]
	}
	t.fn.Body.Substitute(with)
	t.loop.Blocks = []mir.Block{append(inner.Block, t.fn.Body...)}
	t.fn.Body = append(outer.Block, t.loop)
}
