package lower

import (
	"fmt"
	"strings"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
)

// This file is value numbering for a word loop, so that an iteration makes no test twice and
// repeats no checked operation.
//
// An expression keeps its value throughout an iteration, so its text serves as its number. A table
// holds the results and the tests of all the code that is sure to have run, and forgets those of a
// branch at its end. In (if (< (* x p) bound) then (setq x (* x p))), the second product is the first.

type wordFacts struct {
	known  map[string][]ir.Expr
	learnt []string // the keys of known, oldest first
	// What holds of a word wherever it is in scope: whether it is 0 or 1, and its width.
	isBit  map[ir.Expr]bool
	widths map[ir.Expr]int
}

func newWordFacts() wordFacts {
	return wordFacts{known: map[string][]ir.Expr{}, isBit: map[ir.Expr]bool{}, widths: map[ir.Expr]int{}}
}

// leftIf labels the fact that the iteration would have left if a test held.
const leftIf = "left if"

// keyOf is the same for expressions that read the same, under the same label.
func keyOf(label any, exprs ...ir.Expr) string {
	var key strings.Builder
	fmt.Fprint(&key, label)
	for _, x := range exprs {
		ir.Walk(x, func(node any) bool {
			switch n := node.(type) {
			case *ir.Call:
				fmt.Fprintf(&key, " call%d", len(n.Args))
			case *ir.Binary:
				key.WriteString(" " + n.Op)
			case *ir.Unary:
				key.WriteString(" unary" + n.Op)
			case *ir.Select:
				key.WriteString(" ." + n.Name)
			case ir.Name, ir.Number:
				fmt.Fprint(&key, " ", n)
			default:
				fmt.Fprintf(&key, " %p", n)
			}
			return true
		})
	}
	return key.String()
}

// once returns the results that are known under key, or else those that compute gives.
func (f *wordFacts) once(key string, compute func() []ir.Expr) []ir.Expr {
	if !f.knows(key) {
		f.known[key] = compute()
		f.learnt = append(f.learnt, key)
	}
	return f.known[key]
}

func (f *wordFacts) knows(key string) bool {
	_, found := f.known[key]
	return found
}

// learn notes a fact, and reports whether it is new.
func (f *wordFacts) learn(key string) bool {
	isNew := !f.knows(key)
	f.once(key, func() []ir.Expr { return nil })
	return isNew
}

// forgetAfter keeps only so many of the oldest facts.
func (f *wordFacts) forgetAfter(count int) {
	for _, key := range f.learnt[count:] {
		delete(f.known, key)
	}
	f.learnt = f.learnt[:count]
}
