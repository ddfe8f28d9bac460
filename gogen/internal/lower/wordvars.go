package lower

import (
	"fmt"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/sema"
)

// This file is how a word loop holds variables, and what it brings in from outside.

// word returns a variable for a value of the given type: a bool, a uint64, or else an int64.
func (w *wordLoop) word(name string, t sema.Type) *ir.Var {
	held := repOf(t)
	if held == boolean || held == machineWord {
		return w.temp(name, held).Var
	}
	if held != integer && held.layout == nil {
		w.giveUp() // it may be given words of different kinds
	}
	return w.temp(name, counter).Var
}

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

// invariantKey is the same for two reads of one place that no round changes, and empty for anything else.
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
		// No round stores into a field, so even a mutable one stays as it is.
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

// hoisted returns the variable that holds something from before the loop. Having one for each
// key, rather than for each use, leaves Go more registers.
func (w *wordLoop) hoisted(key string, v *ir.Var, value func() ir.Expr) *ir.Var {
	if w.fixed[key] == nil {
		w.fixed[key] = v
		w.enter = append(w.enter, defineAs(v, value()))
	}
	return w.fixed[key]
}

// unpack returns the word of a value from outside the loop, and a way to store another there.
func (w *wordLoop) unpack(x sema.Expr) (word ir.Expr, store func(ir.Expr) ir.Stmt) {
	outer, held := w.single(x)
	want := repOf(x.Info().Types[0])
	switch {
	case held == counter || held == boolean || held == machineWord:
		return outer, func(word ir.Expr) ir.Stmt { return setTo(outer, word) }
	case held != want && isVar(outer) && !w.isInvariant(x):
		return w.giveUp(), func(word ir.Expr) ir.Stmt { return setTo(outer, word) }
	case want == boolean || want == machineWord:
		return w.convert(outer, held, want), nil
	case want == integer:
		outer = w.convert(outer, held, want)
	case w.isPlainNumber(x) || w.isNumber(x) && w.isInvariant(x):
		// Every object of the type but its null has the one header, so only the number needs storing.
		object := w.convert(outer, held, want)
		w.guards = append(w.guards, ir.Not(pure(dot(object, "IsNull"))))
		outer = w.readField(object, want.layout.Fields[0], x.Info().Span)
		w.guards = append(w.guards, pure(dot(outer, "IsSmall")))
		return pure(dot(outer, "Small")), func(word ir.Expr) ir.Stmt { return w.setNumber(object, want.layout, pure(w.rt("NewInt"), word)) }
	default:
		w.giveUp()
	}
	w.guards = append(w.guards, pure(dot(outer, "IsSmall")))
	return pure(dot(outer, "Small")), func(word ir.Expr) ir.Stmt { return setTo(outer, pure(w.rt("NewInt"), word)) }
}

func isVar(x ir.Expr) bool {
	_, ok := x.(*ir.Var)
	return ok
}

// variable returns the word of a variable, which it brings in from outside if need be.
func (w *wordLoop) variable(x *sema.VarRef) *ir.Var {
	v := x.Var
	if w.words[v] != nil {
		return w.words[v]
	}
	value, store := w.unpack(x)
	w.words[v] = w.word(v.Name+"-word", v.Type)
	w.enter = append(w.enter, defineAs(w.words[v], value))
	if settled := w.words[v]; w.changed[v] && store != nil {
		w.words[v] = w.word(v.Name+"-next", v.Type)
		w.begin, w.commit = append(w.begin, defineAs(w.words[v], settled)), append(w.commit, setTo(settled, w.words[v]))
		w.exit = append(w.exit, store(settled))
	}
	return w.words[v]
}
