package optimise

// This file removes the reads of columns that nothing uses. Lowering could not, since a read may fail:
//
//	(bind (((p-x p-y) (values (ref v-x i) (ref v-y i)))) p-y)    →    (bind ((p-y (ref v-y i))) p-y)

import (
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

// dropUnreadColumns removes the reads of fields that nothing uses. One of each record's stays, to check the index.
func (s *columnSplitter) dropUnreadColumns() {
	for dropped := true; dropped; {
		used := map[*sema.Var]bool{}
		s.inspectBody(func(x sema.Expr) {
			if read, ok := x.(*sema.VarRef); ok {
				used[read.Var] = true
			}
		})
		dropped = false
		s.inspectBody(func(x sema.Expr) {
			bind, ok := x.(*sema.Bind)
			for i := 0; ok && i < len(bind.Vars); i++ {
				if v := bind.Vars[i]; !used[v] && v.Companions == nil && s.dropValue(&bind.Value, i) {
					bind.Vars, dropped = slices.Delete(slices.Clone(bind.Vars), i, i+1), true
				}
			}
		})
	}
}

// dropValue removes the i'th of several values, if nothing is lost by that, and reports whether it has.
func (s *columnSplitter) dropValue(slot *sema.Expr, i int) bool {
	switch x := (*slot).(type) {
	case *sema.Block:
		last := &x.Exprs[len(x.Exprs)-1]
		if !s.dropValue(last, i) {
			return false
		}
		x.Types, s.kinds[x] = (*last).Info().Types, s.kinds[*last]
		return true
	case *sema.Values:
		value, others := x.Exprs[i], slices.Delete(slices.Clone(x.Exprs), i, i+1)
		isSibling := func(other sema.Expr) bool { return s.siblings[value] != nil && s.siblings[other] == s.siblings[value] }
		if len(others) == 0 || !isAtom(value) && !slices.ContainsFunc(others, isSibling) {
			return false
		}
		x.Exprs, x.Types = others, slices.Delete(slices.Clone(x.Types), i, i+1)
		if len(others) == 1 {
			*slot = others[0]
		}
		return true
	}
	return false
}
