package simplify

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/rt"
)

// A vector that is a type's parameter, or a field of a null, refuses stores. A Go slice has no place to say so. But each
// such vector is a constant, so this pass finds where each can flow, and adds a test to the stores that it may reach.
// A program that only reads them is left as it is.
//
//	v = if c row else other         v = if c row else other
//	                           →    if (same v row) raise "... cannot be changed"
//	put v (index i ...) x           put v (index i ...) x

// A flow has the read-only vectors that may be in each place: a value, a cell, a global, a field or a function's result.
// A vector's type stands for all other places, which are the elements of vectors and what function values take and give.
type flow struct {
	holds   map[any][]*mir.Const
	changed bool
}

func (o *optimiser) guardReadOnly() {
	w := &flow{holds: map[any][]*mir.Const{}}
	o.each(func(s *mir.Stmt) {
		for _, x := range s.Args {
			if c, ok := x.(*mir.Const); ok {
				c.Walk(w.noteConstant)
			}
		}
		if s.Global != nil && s.Global.Initial != nil {
			s.Global.Initial.Walk(w.noteConstant)
			w.move(s.Global.Initial, s.Global)
		}
	})
	funcs := o.Funcs()
	for w.changed = len(w.holds) > 0; w.changed; {
		w.changed = false
		for _, g := range o.Globals {
			w.move(resultOf{g.Compute, 0}, g)
		}
		for _, f := range funcs {
			w.block(f.Body, nil, f)
		}
	}
	for _, f := range funcs {
		guards := map[*mir.Stmt]mir.Block{}
		checks := map[mir.Operand]*mir.Stmt{}
		f.Body.Each(func(s *mir.Stmt) {
			switch {
			case s.Op == mir.Index:
				checks[s.Result()] = s
			case s.Op == mir.Put && checks[s.Args[1]] != nil: // the store is refused whatever its index
				guards[checks[s.Args[1]]] = o.refusals(s, w.holds[s.Args[0]])
			case s.Op == mir.Push:
				guards[s] = o.refusals(s, w.holds[s.Args[0]])
			}
		})
		f.Body = f.Body.Rewrite(func(s *mir.Stmt) mir.Block { return append(guards[s], s) })
	}
}

// refusals returns code that raises an error if the target of a store is one of some constants.
func (o *optimiser) refusals(store *mir.Stmt, constants []*mir.Const) mir.Block {
	b, boolean := mir.Builder{Span: store.Span}, o.Types.Builtin(rt.BooleanType)
	for _, c := range constants {
		var isSame mir.Operand
		if len(c.Parts) > 0 {
			isSame = b.Runtime("SameElements", mir.Reads, boolean, store.Args[0], c)
		} else { // only its box tells it from other empty ones
			c.Type.Boxed, o.compared[c.Type] = true, true
			isSame = b.Value(mir.Identical, boolean, store.Args[0], c)
		}
		raise := b.Nested(func() { b.Do(mir.Raise, o.Constants.Text(c.Refusal)) })
		b.Add(&mir.Stmt{Op: mir.If, Args: []mir.Operand{isSame}, Blocks: []mir.Block{raise, nil}})
	}
	return b.Block
}

func (w *flow) noteConstant(c *mir.Const) {
	if c.Refusal != "" {
		w.holds[c] = []*mir.Const{c}
	}
	for i, part := range c.Parts {
		if c.Type.Kind == repr.Record {
			w.move(part, c.Type.FieldsOf(c.Tag)[i])
		} else {
			w.move(part, part.Type)
		}
	}
}

func (w *flow) move(from, to any) {
	for _, c := range w.holds[from] {
		if !slices.Contains(w.holds[to], c) {
			w.holds[to], w.changed = append(w.holds[to], c), true
		}
	}
}

// block follows the statements of parent, within f. That is nil in a lambda.
func (w *flow) block(b mir.Block, parent *mir.Stmt, f *mir.Func) {
	for _, s := range b {
		for i, x := range s.Args {
			w.move(x, destination(s, i, parent, f))
		}
		for i, v := range s.Results {
			w.move(origin(s, i), v)
		}
		for _, param := range s.Params {
			w.move(param.Type, param)
		}
		for _, inner := range s.Blocks {
			if s.Op == mir.Lambda {
				w.block(inner, s, nil)
			} else {
				w.block(inner, s, f)
			}
		}
	}
}

// destination returns the place where s puts its i'th operand. It is s itself if the operand goes no further.
func destination(s *mir.Stmt, i int, parent *mir.Stmt, f *mir.Func) any {
	switch {
	case s.Op == mir.Declare, s.Op == mir.Store:
		return s.Cells[i]
	case s.Op == mir.StoreGlobal:
		return s.Global
	case s.Op == mir.Call:
		return s.Callee.Params[i]
	case s.Op == mir.Yield:
		return parent.Results[i]
	case s.Op == mir.Break:
		return s.Loop.Results[i]
	case s.Op == mir.Return && f != nil:
		return resultOf{f, i}
	case s.Op == mir.New && s.Result().Type.Kind == repr.Record:
		return s.Result().Type.FieldsOf(s.Tag)[i]
	case s.Op == mir.SetField && i == 1:
		return s.Field
	case s.Op == mir.Convert:
		return s.Result()
	case s.Op == mir.CallNative, s.Op == mir.Identical, staysPrivate(s, i):
		return s
	}
	return s.Args[i].TypeOf()
}

// origin returns the place where s finds its i'th result, or nil.
func origin(s *mir.Stmt, i int) any {
	switch s.Op {
	case mir.Load:
		return s.Cells[0]
	case mir.LoadGlobal:
		return s.Global
	case mir.Call:
		return resultOf{s.Callee, i}
	case mir.GetField:
		return s.Field
	case mir.Get, mir.Element, mir.Apply:
		return s.Results[i].Type
	}
	return nil
}
