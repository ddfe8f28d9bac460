package frontend

// This file bounds the total size of macro expansions. The limit on one use is not enough, since a
// small file can hold hundreds of uses that each come close to it.
//
// Sizes are counted in forms. An Expander starts with an allowance of baseExpansionTotal, and each
// form of source adds expansionPerForm to it, so the memory that a check takes stays linear in the
// size of its input. For example, after (defmacro twice (x) (+ x x)), the use (twice (f 1)) is 5
// forms of source and is charged 8: the list, the +, and two copies of the 3 forms of (f 1).

import "fmt"

// An Expander expands macro uses, and bounds their total size. The total covers all the modules
// that are checked with one Expander, so use one for as long as those modules stay in memory
// together, and a new one for each check that replaces an earlier one. The zero value is ready to use.
type Expander struct {
	sourceSize int
	spent      int
	largest    *outermostUse
	overrun    *Diagnostic
}

// Begin starts the check of a module whose sources are files. It adds their size to the allowance,
// and clears the error that [Expander.Err] returns.
func (x *Expander) Begin(files ...*File) {
	for _, file := range files {
		for _, form := range file.Forms {
			x.sourceSize += treeSize(form)
		}
	}
	x.largest, x.overrun = nil, nil
}

// Expand is [Macro.Expand], with the result charged to the total. The use that passes the limit
// returns the error, and later ones return nil, nil until the next [Expander.Begin].
func (x *Expander) Expand(m *Macro, use *Node) (*Node, Diagnostics) {
	if x.overrun != nil {
		return nil, nil
	}
	expansion := m.newExpansion(use)
	root := expansion.root
	before := root.size
	result, errors := expansion.expand(use, before+x.limit()-x.spent)
	if x.largest == nil || root.size > x.largest.size {
		x.largest = root
	}
	x.spent += root.size - before
	if x.spent > x.limit() {
		x.spent = x.limit() // so that the next module has all that its own source earns
		x.overrun = x.explainOverrun(root)
		return nil, x.Err()
	}
	return result, errors
}

// Err returns the error if the current module has passed the limit, and otherwise nil. Code is then
// missing from the module, so its other errors cannot be trusted and should be dropped.
func (x *Expander) Err() Diagnostics {
	if x.overrun == nil {
		return nil
	}
	return Diagnostics{x.overrun}
}

func (x *Expander) limit() int {
	const ceiling = 1 << 30 // keeps the sums within a 32-bit int
	return baseExpansionTotal + min(x.sourceSize, ceiling/expansionPerForm)*expansionPerForm
}

func (x *Expander) explainOverrun(at *outermostUse) *Diagnostic {
	return &Diagnostic{
		Span:    at.span,
		Message: fmt.Sprintf("with this use of macro %s, the program's macros expand to more than %d forms in all", at.macro.Name, x.limit()),
		Notes: []string{
			fmt.Sprintf("the limit is %d forms, and %d more for each form of source", baseExpansionTotal, expansionPerForm),
			fmt.Sprintf("the largest use in this module is of macro %s, at %s", x.largest.macro.Name, x.largest.span),
		},
		Help: copiedArgumentHelp,
	}
}

// nodeSize is what one node, without its items, counts towards the total. Copies share their text,
// but the generated Go spells out each, so a long string, number or name counts as several forms.
func nodeSize(n *Node) int { return 1 + len(n.Text)/textBytesPerForm }

func treeSize(n *Node) int {
	size := nodeSize(n)
	for _, item := range n.Items {
		size += treeSize(item)
	}
	return size
}
