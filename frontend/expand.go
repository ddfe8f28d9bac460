package frontend

// This file expands one use of a macro, by substitution into a copy of its template.
//
// Hygiene is by marking, as in Kohlbecker's algorithm. Each use gets a fresh Expansion, which is
// put in the span of every node that comes from the template. Copies of arguments keep the spans
// that they had. The checker takes two names for the same variable only if their marks agree. So,
// with a prime for the mark,
//
//	(defmacro swap! (a b) (bind ((held a)) (setq a b) (setq b held)))
//	(swap! held y)
//
// gives (bind' ((held' held)) (setq' held y) (setq' y held')), in which held' cannot capture held.

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// An Expansion is one use of a macro. Two names are the same variable only if their spans have the
// same Expansion, which is what makes macros hygienic.
type Expansion struct {
	Macro *Macro
	Use   Span

	depth int // the length of the chain of uses, this one included
	root  *outermostUse
}

// An outermostUse is a macro use that is written in the source, outside any other. It is charged
// for all the expansions that follow from it.
type outermostUse struct {
	macro   *Macro
	span    Span
	nodes   int  // made so far, for the limit on one use
	size    int  // the same by nodeSize, with comments, for the limit on the total
	stopped bool // a limit has been reported
}

const copiedArgumentHelp = "an argument is copied wherever its parameter appears; bind it to a variable, or use a procedure"

// Expand replaces one use of m, a list, by a copy of the template with the arguments in place of
// the parameters. Uses of macros in the result are left for the caller to expand.
//
// Nodes from the template get a fresh Span.Expansion and lose their comments. Copies of arguments
// keep their spans, and the first copy their comments. The result takes over the comments of use.
//
// Expansion that goes too deep or grows too large is reported once, at the outermost use. Further
// calls under that use return nil, nil. An [Expander] bounds the total of many uses as well.
func (m *Macro) Expand(use *Node) (*Node, Diagnostics) {
	return m.newExpansion(use).expand(use, math.MaxInt)
}

func (m *Macro) newExpansion(use *Node) *Expansion {
	x := &Expansion{Macro: m, Use: use.Span, depth: 1, root: use.root}
	if outer := use.Span.Expansion; outer != nil {
		x.depth += outer.depth
		x.root = cmp.Or(x.root, outer.root)
	}
	if x.root == nil {
		x.root = &outermostUse{macro: m, span: use.Span}
	}
	return x
}

// expand does the work of [Macro.Expand]. It gives up, and returns nil, nil, once the size of the
// outermost use passes maxSize.
func (x *Expansion) expand(use *Node, maxSize int) (*Node, Diagnostics) {
	m := x.Macro
	if x.root.stopped {
		return nil, nil
	}
	if use.Kind != List || len(use.Items) == 0 {
		return nil, errorAt(use, fmt.Sprintf("macro %s is not a value", m.Name), "write "+m.usage())
	}
	args := use.Items[1:]
	if len(args) < m.required || len(args) > m.required && !m.variadic {
		return nil, m.wrongCount(use, len(args))
	}
	if x.depth > maxExpansionDepth {
		return nil, x.stop(fmt.Sprintf("nests more than %d expansions deep", maxExpansionDepth),
			"a macro that uses itself never stops expanding; write the recursion as a procedure")
	}

	s := substitution{Expansion: x, args: args, copied: make([]bool, len(args)), maxSize: maxSize}
	forms := s.instantiate(nil, m.template)
	switch {
	case x.root.nodes > maxExpansionNodes:
		return nil, x.stop(fmt.Sprintf("expands to more than %d forms", maxExpansionNodes), copiedArgumentHelp)
	case s.overLimit():
		return nil, nil
	}
	result := forms[0]
	result.Above = s.joinComments(use.Above, result.Above)
	result.Beside = cmp.Or(use.Beside, result.Beside)
	result.Below = s.joinComments(result.Below, use.Below)
	return result, nil
}

func (m *Macro) usage() string {
	return (&Node{Kind: List, Items: append([]*Node{{Kind: Name, Text: m.Name}}, m.formals.Items...)}).String()
}

func (m *Macro) wrongCount(use *Node, given int) Diagnostics {
	wanted := fmt.Sprintf("%d argument", m.required)
	if m.required != 1 {
		wanted += "s"
	}
	if m.variadic {
		wanted = "at least " + wanted
	}
	return Diagnostics{{
		Span:    use.Span,
		Message: fmt.Sprintf("macro %s takes %s, but is given %d", m.Name, wanted, given),
		Notes:   []string{fmt.Sprintf("it is defined as %s at %s", m.usage(), m.Span)},
	}}
}

// stop ends all expansion under the outermost use, and says why.
func (x *Expansion) stop(reason, help string) Diagnostics {
	x.root.stopped = true
	return Diagnostics{{
		Span:    x.root.span,
		Message: fmt.Sprintf("this use of macro %s %s", x.root.macro.Name, reason),
		Notes:   []string{fmt.Sprintf("the limit was reached in macro %s, defined at %s", x.Macro.Name, x.Macro.Span)},
		Help:    help,
	}}
}

// A substitution builds the result of one Expansion. It stops short at either limit.
type substitution struct {
	*Expansion
	args    []*Node
	copied  []bool // which arguments have already given their comments to a copy
	maxSize int
}

func (s *substitution) overLimit() bool {
	return s.root.nodes > maxExpansionNodes || s.root.size > s.maxSize
}

// instantiate appends to forms what a node of the template stands for.
func (s *substitution) instantiate(forms []*Node, template *Node) []*Node {
	if s.overLimit() {
		return forms
	}
	position, isParam := s.Macro.params[identifierOf(template)]
	isRequired := isParam && position < s.Macro.required
	if isParam && template.Kind == Name {
		end := len(s.args)
		if isRequired {
			end = position + 1
		}
		for i := position; i < end && !s.overLimit(); i++ {
			forms = append(forms, s.copyArgument(s.args[i], !s.copied[i]))
			s.copied[i] = true
		}
		return forms
	}

	n := s.newNode(template)
	n.Span.Expansion = s.Expansion
	if isRequired && (n.Kind == Field || n.Kind == Param) && s.args[position].Kind == Name {
		n.Text = s.args[position].Text
		s.root.size += len(n.Text) / textBytesPerForm
	}
	for _, item := range template.Items {
		n.Items = s.instantiate(n.Items, item)
	}
	return append(forms, n)
}

func (s *substitution) copyArgument(arg *Node, withComments bool) *Node {
	n := s.newNode(arg)
	if withComments {
		n.Above, n.Beside, n.Below = slices.Clip(arg.Above), arg.Beside, slices.Clip(arg.Below)
	}
	for _, item := range arg.Items {
		if !s.overLimit() {
			n.Items = append(n.Items, s.copyArgument(item, withComments))
		}
	}
	return n
}

// newNode returns a node like model, with room for its items and no comments, and charges for it.
func (s *substitution) newNode(model *Node) *Node {
	s.root.nodes++
	s.root.size += nodeSize(model)
	n := &Node{Kind: model.Kind, Span: model.Span, Text: model.Text, root: s.root}
	if len(model.Items) > 0 {
		n.Items = make([]*Node, 0, len(model.Items))
	}
	return n
}

// joinComments returns the lines of a and then those of b. It copies, and charges, only if both have some.
func (s *substitution) joinComments(a, b []string) []string {
	switch {
	case len(a) == 0:
		return slices.Clip(b)
	case len(b) == 0:
		return slices.Clip(a)
	}
	s.root.size += (len(a) + len(b)) / commentLinesPerForm
	return slices.Concat(a, b)
}
