package lower

import (
	"fmt"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/sema"
)

// This file is how a word loop takes values in from outside, and hands them back.

// isNumber reports whether x is an object whose struct holds one integer. A restriction may have
// more fields, but then no vector of it is packed, and the loop reads no other field.
func (w *wordLoop) isNumber(x sema.Expr) bool {
	d := repOf(x.Info().Types[0]).layout
	return d != nil && d.IsNumber() && repOf(d.Fields[0].Type) == integer
}

// isPlainNumber reports whether x has a type whose objects are one integer and no more.
func (w *wordLoop) isPlainNumber(x sema.Expr) bool {
	k := w.plan.KindOf(x)
	return w.isNumber(x) && k != nil && len(k.Decl.Fields) == 1
}

func (w *wordLoop) isInvariant(x sema.Expr) bool { return w.invariantKey(x) != "" }

// invariantKey is the same for two reads of one place that no iteration changes, and empty for anything else.
func (w *wordLoop) invariantKey(x sema.Expr) string {
	within := func(owner sema.Expr, part any) string {
		if key := w.invariantKey(owner); key != "" {
			return fmt.Sprintf("%s %p", key, part)
		}
		return ""
	}
	switch x := x.(type) {
	case *sema.VarRef:
		// One that has not been declared yet goes with a variable that the loop binds.
		if _, declared := w.vars[x.Var]; declared && !w.changed[x.Var] {
			return fmt.Sprintf("%p", x.Var)
		}
	case *sema.GlobalRef:
		if !x.Global.OnDemand {
			return fmt.Sprintf("%p", x.Global)
		}
	case *sema.FieldRef:
		// No iteration stores into a field, so even a mutable one stays as it is.
		if x.Field.Stored.Missing == nil {
			return within(x.X, x.Field.Stored)
		}
	case *sema.ParamRef:
		if !x.Param.Mutable {
			return within(x.Table, x.Param)
		}
	case *sema.ParentTable:
		return within(x.Table, x.Edge)
	}
	return ""
}

// invariant returns the word of something that no iteration changes.
func (w *wordLoop) invariant(x sema.Expr) ir.Expr {
	if !w.isInvariant(x) {
		return w.giveUp()
	}
	word := w.hoisted(w.invariantKey(x), w.word(nameOf(x)+"-word", x.Info().Types[0]), func() ir.Expr {
		value, _ := w.unpack(x)
		return value
	})
	if read, ok := x.(*sema.VarRef); ok {
		w.noteCounter(read.Var, word)
	}
	return word
}

// nameOf returns what the source calls the place that x reads.
func nameOf(x sema.Expr) string {
	switch x := x.(type) {
	case *sema.VarRef:
		return x.Var.Name
	case *sema.GlobalRef:
		return x.Global.Name
	case *sema.FieldRef:
		// Two objects may have the same field, so it goes by both names.
		if owner, ok := x.X.(*sema.VarRef); ok {
			return owner.Var.Name + "-" + x.Field.Name
		}
		return x.Field.Name
	case *sema.ParamRef:
		return x.Param.Name
	}
	return "fixed"
}

// hoisted returns the variable that holds something from before the loop, which is v unless there
// is one already. Having one for each key, rather than for each use, leaves Go more registers.
func (w *wordLoop) hoisted(key string, v *ir.Var, compute func() ir.Expr) *ir.Var {
	if w.hoists[key] != nil {
		return w.hoists[key]
	}
	value := compute()
	if outer, ok := value.(*ir.Var); ok && !outer.Shared {
		v = outer
	} else {
		w.enter = append(w.enter, defineAs(v, value))
	}
	w.hoists[key], w.fixed[v] = v, true
	return v
}

// unpack returns the word of a value from outside the loop. For a variable that the loop changes,
// it also returns a way to store another there.
func (w *wordLoop) unpack(x sema.Expr) (word ir.Expr, store func(ir.Expr) ir.Stmt) {
	outer, held := w.single(x)
	want := repOf(x.Info().Types[0])
	switch {
	case held == counter || held == boolean || held == machineWord:
		return outer, func(word ir.Expr) ir.Stmt { return setTo(outer, word) }
	case held != want && !w.isInvariant(x):
		return w.giveUp(), nil
	case want == boolean || want == machineWord:
		return w.convert(outer, held, want), nil
	case want == integer:
		return w.small(w.convert(outer, held, want)), func(word ir.Expr) ir.Stmt { return setTo(outer, pure(w.rt("NewInt"), word)) }
	case w.isPlainNumber(x) || w.isNumber(x) && w.isInvariant(x):
		object := w.convert(outer, held, want)
		w.guards = append(w.guards, ir.Not(pure(dot(object, "IsNull"))))
		word = w.small(w.readField(object, want.layout.Fields[0], x.Info().Span))
		return word, func(word ir.Expr) ir.Stmt { return w.setNumber(object, want.layout, pure(w.rt("NewInt"), word)) }
	}
	return w.giveUp(), nil
}

// small returns the word of an integer, and guards the loop with the test that it has one.
func (w *wordLoop) small(n ir.Expr) ir.Expr {
	w.guards = append(w.guards, pure(dot(n, "IsSmall")))
	return pure(dot(n, "Small"))
}
