package frontend

import (
	"cmp"
	"fmt"
	"slices"
)

// An Expansion is one use of a macro. Two names are the same variable only if their spans have the
// same Expansion, which is what makes macros hygienic.
type Expansion struct {
	Macro *Macro
	Use   Span

	depth  int // the length of the chain of uses, this one included
	budget *budget
}

// A budget bounds all the work that follows from one outermost use.
type budget struct {
	macro   *Macro
	use     Span
	nodes   int
	stopped bool
}

// Expand replaces one use of m, a list, by a copy of the template with the arguments in place of
// the parameters. Uses of macros in the result are left for the caller to expand.
//
// Nodes from the template get a fresh Span.Expansion and lose their comments. Copies of arguments
// keep their spans, and the first copy their comments. The result takes over the comments of use.
//
// Expansion that goes too deep or grows too large is reported once, at the outermost use. Further
// calls under that use return nil, nil.
func (m *Macro) Expand(use *Node) (*Node, Diagnostics) {
	x := &Expansion{Macro: m, Use: use.Span, depth: 1, budget: use.budget}
	if outer := use.Span.Expansion; outer != nil {
		x.depth += outer.depth
		x.budget = cmp.Or(x.budget, outer.budget)
	}
	if x.budget == nil {
		x.budget = &budget{macro: m, use: use.Span}
	}
	if x.budget.stopped {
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

	s := substitution{Expansion: x, args: args, copied: make([]bool, len(args))}
	forms := s.instantiate(nil, m.template)
	if x.budget.exhausted() {
		return nil, x.stop(fmt.Sprintf("expands to more than %d forms", maxExpansionNodes),
			"an argument is copied wherever its parameter appears; bind it to a variable, or use a procedure")
	}
	result := forms[0]
	result.Above = slices.Concat(use.Above, result.Above)
	result.Beside = cmp.Or(use.Beside, result.Beside)
	result.Below = slices.Concat(result.Below, use.Below)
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

func (b *budget) exhausted() bool { return b.nodes > maxExpansionNodes }

// stop ends all expansion under the outermost use, and says why.
func (x *Expansion) stop(reason, help string) Diagnostics {
	x.budget.stopped = true
	return Diagnostics{{
		Span:    x.budget.use,
		Message: fmt.Sprintf("this use of macro %s %s", x.budget.macro.Name, reason),
		Notes:   []string{fmt.Sprintf("the limit was reached in macro %s, defined at %s", x.Macro.Name, x.Macro.Span)},
		Help:    help,
	}}
}

// A substitution builds the result of one Expansion. It stops short when the budget runs out.
type substitution struct {
	*Expansion
	args   []*Node
	copied []bool // which arguments have already given their comments to a copy
}

// instantiate appends to forms what a node of the template stands for.
func (s *substitution) instantiate(forms []*Node, template *Node) []*Node {
	if s.budget.exhausted() {
		return forms
	}
	position, isParam := s.Macro.params[identifierOf(template)]
	isRequired := isParam && position < s.Macro.required
	if isParam && template.Kind == Name {
		end := len(s.args)
		if isRequired {
			end = position + 1
		}
		for i := position; i < end; i++ {
			forms = append(forms, s.copyArgument(s.args[i], !s.copied[i]))
			s.copied[i] = true
		}
		return forms
	}

	n := s.newNode(template)
	n.Span.Expansion = s.Expansion
	if isRequired && (n.Kind == Field || n.Kind == Param) && s.args[position].Kind == Name {
		n.Text = s.args[position].Text
	}
	for _, item := range template.Items {
		n.Items = s.instantiate(n.Items, item)
	}
	return append(forms, n)
}

func (s *substitution) copyArgument(arg *Node, withComments bool) *Node {
	n := s.newNode(arg)
	if withComments {
		n.Above, n.Beside, n.Below = slices.Clone(arg.Above), arg.Beside, slices.Clone(arg.Below)
	}
	for _, item := range arg.Items {
		if !s.budget.exhausted() {
			n.Items = append(n.Items, s.copyArgument(item, withComments))
		}
	}
	return n
}

// newNode returns a node like model, without items or comments, and charges the budget for it.
func (s *substitution) newNode(model *Node) *Node {
	s.budget.nodes++
	return &Node{Kind: model.Kind, Span: model.Span, Text: model.Text, budget: s.budget}
}
