package optimise

import (
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

// This file is where following ownership pays: at each new, call and return.

// isDead reports whether v's own object is owned, can be overwritten, and is needed by nothing in after.
func (w *owner) isDead(v *sema.Var, after uses) bool {
	p := place{root: v}
	empty, known := w.now.empty[p]
	return w.now.levels[v] > borrowed && known && !empty && !w.now.given[use{p, true}] && !after.needs(p)
}

func (w *owner) object(x *sema.New) level {
	k := w.kinds[x]
	w.value(x.Table)
	result := deep
	for _, i := range w.handingOrder(x.Values) {
		value, f := x.Values[i], x.Fields[i]
		l := w.value(value)
		if !w.isList(k) {
			continue
		}
		if IsSelfField(f) {
			result = min(result, w.passed(l, w.kinds[value], k))
		} else if w.holdsList(k, f) && w.passed(l, w.kinds[value], w.fieldType(k, f)) < deep {
			result = min(result, spine)
		}
	}
	delete(w.copy.Reuses, x)
	if w.now == nil || !w.isList(k) {
		return borrowed
	}
	// Of the dead objects, the one that already holds most of the new one's fields is best.
	var best *sema.Var
	most := -1
	for _, v := range w.vars {
		if w.isDead(v, w.live.after[x]) && w.kinds[v].Decl.Layout == k.Decl.Layout {
			if kept := len(KeptFields(x, v)); kept > most {
				best, most = v, kept
			}
		}
	}
	if best != nil {
		w.copy.Reuses[x], w.now.given = best, w.now.given.with(use{place{root: best}, true})
	}
	return result
}

// KeptFields returns the fields of x whose values are the same fields of v.
func KeptFields(x *sema.New, v *sema.Var) (kept []*sema.Field) {
	for i, value := range x.Values {
		if field, ok := value.(*sema.FieldRef); ok && field.Field.Index == x.Fields[i].Index {
			if read, ok := field.X.(*sema.VarRef); ok && read.Var == v {
				kept = append(kept, x.Fields[i])
			}
		}
	}
	return kept
}

func (w *owner) call(x *sema.Call) level {
	callee := w.targets[x]
	levels := make([]level, len(x.Args))
	operands := slices.Concat(x.Args, x.Tables)
	for _, i := range w.handingOrder(operands) {
		if l := w.value(operands[i]); callee != nil && i < len(levels) {
			levels[i] = w.passed(l, w.kinds[operands[i]], w.kinds[callee.function.Formals[i]])
		}
	}
	if callee == nil || w.now == nil {
		return borrowed
	}
	variant := w.variant(callee, levels)
	w.copy.Calls[x] = variant
	w.noteCaller(variant, w.copy)
	return w.passed(variant.result, callee.resultType, w.kinds[x])
}

func (w *owner) leave(x *sema.Return) {
	l := w.value(x.Value)
	delete(w.copy.Frees, x)
	if w.now == nil {
		return
	}
	w.result = min(w.result, w.passed(l, w.kinds[x.Value], w.copy.body.resultType))
	switch x.Value.(type) {
	case *sema.Call, *sema.New, *sema.VarRef, *sema.FieldRef:
		for _, v := range w.vars {
			if w.isDead(v, nil) {
				w.copy.Frees[x] = append(w.copy.Frees[x], v)
			}
		}
	}
}
