package golden

import (
	"testing"

	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// The cases are compiled both ways and evaluated. So if they use every operation between them, a pass
// that gets one wrong fails a case. The primitives over scalars have a test of their own.
func TestEveryOperationIsInACase(t *testing.T) {
	t.Parallel()
	used := map[*primitive.Primitive]bool{}
	var note func(x sema.Expr) bool
	note = func(x sema.Expr) bool {
		switch x := x.(type) {
		case *sema.Call:
			used[primitive.Named(x.Proc.Primitive)] = true
		case *sema.Intrinsic:
			used[primitive.OfOp(x.Op)] = true
		case *sema.Lambda:
			sema.Inspect(x.Function.Body, note)
		case *sema.Delay:
			sema.Inspect(x.Function.Body, note)
		}
		return true
	}
	eachCase(t, func(t *testing.T, c testCase) {
		l := &loader{t: t, root: c.dir()}
		l.load(l.root)
		for _, m := range l.modules {
			if m.checked != nil && !m.isBundled() {
				for _, x := range codeOf(m.checked) {
					sema.Inspect(x, note)
				}
			}
		}
	})
	for op := range primitive.OpCount {
		if entry := primitive.OfOp(op); !used[entry] {
			t.Errorf("no case uses the intrinsic %s", entry.Name)
		}
	}
	for _, p := range preludePrimitives(t) {
		if !isOverScalars(p) && !used[primitive.Named(p.Primitive)] {
			t.Errorf("no case calls the %s that is %s", p.Name, p.Primitive)
		}
	}
}

// codeOf returns the expressions at the roots of a module's definitions.
func codeOf(m *sema.Module) (roots []sema.Expr) {
	add := func(functions ...*sema.Function) {
		for _, f := range functions {
			if f != nil {
				roots = append(roots, f.Body)
			}
		}
	}
	for _, file := range m.Files {
		for _, def := range file.Definitions {
			switch def := def.(type) {
			case *sema.Proc:
				add(def.Function, def.Entry)
			case *sema.Global:
				add(def.Value)
			case *sema.Test:
				add(def.Body)
			case *sema.Decl:
				for _, edge := range def.Parents {
					roots = append(roots, edge.Args...)
				}
				for _, f := range def.Fields {
					add(f.Missing)
				}
				for _, fill := range def.Fills.Members {
					for _, choice := range fill.Choices {
						add(choice.Function)
					}
				}
			}
		}
	}
	return roots
}
