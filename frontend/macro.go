package frontend

// This file reads the definition of a macro. expand.go has the expansion of a use.

import "fmt"

// A Macro is a template with parameters.
type Macro struct {
	Name string
	Span Span // of the name in the definition
	Form *Node
	// Private is set if the module's importers cannot use it.
	Private bool
	Home    any // the scope of the definition; the checker sets and reads it

	formals  *Node
	params   map[identifier]int // the position of each, the &rest parameter last
	required int
	variadic bool
	template *Node
}

// An identifier is a name as hygiene sees it: the same text from two expansions is two names.
type identifier struct {
	text      string
	expansion *Expansion
}

func identifierOf(n *Node) identifier { return identifier{n.Text, n.Span.Expansion} }

const macroUsage = "write (defmacro name (a b &rest more) template)"

// ParseMacro reads (defmacro name (a b &rest more) template), with an optional private: true before
// the template. The Macro is nil if there are errors.
func ParseMacro(form *Node) (*Macro, Diagnostics) {
	switch {
	case form.Kind != List || len(form.Items) < 4:
		return nil, errorAt(form, "a macro needs a name, a list of parameters and a template", macroUsage)
	case form.Items[1].Kind != Name:
		return nil, errorAt(form.Items[1], "expected the macro's name", macroUsage)
	case form.Items[2].Kind != List:
		return nil, errorAt(form.Items[2], "expected the macro's list of parameters", macroUsage)
	}
	m := &Macro{
		Name:    form.Items[1].Text,
		Span:    form.Items[1].Span,
		Form:    form,
		formals: form.Items[2],
		params:  make(map[identifier]int),
	}
	rest := form.Items[3:]
	if len(rest) > 2 && rest[0].Kind == Keyword && rest[0].Text == "private" {
		if rest[1].Kind != Boolean {
			return nil, errorAt(rest[1], "private: takes true or false", macroUsage)
		}
		m.Private, rest = rest[1].Text == "true", rest[2:]
	}
	m.template = rest[0]
	errors := m.declareParams()
	if len(errors) == 0 {
		errors = m.misplacedSplices(m.template, false)
	}
	if len(rest) > 1 {
		errors = append(errors, errorAt(rest[1],
			fmt.Sprintf("macro %s has more than one template", m.Name), "wrap the forms in (progn ...)")...)
	}
	if len(errors) > 0 {
		return nil, errors
	}
	return m, nil
}

func (m *Macro) declareParams() (errors Diagnostics) {
	for i, formal := range m.formals.Items {
		_, repeated := m.params[identifierOf(formal)]
		switch {
		case formal.Kind != Name:
			errors = append(errors, errorAt(formal, "a macro's parameter is a plain name, without a type", macroUsage)...)
		case formal.Is("&rest") && i != len(m.formals.Items)-2:
			return append(errors, errorAt(formal, "&rest must be followed by exactly one name", macroUsage)...)
		case formal.Is("&rest"):
			m.variadic = true
		case repeated:
			errors = append(errors, errorAt(formal,
				fmt.Sprintf("macro %s has two parameters named %s", m.Name, formal.Text), "rename one of them")...)
		default:
			m.params[identifierOf(formal)] = len(m.params)
			if !m.variadic {
				m.required++
			}
		}
	}
	return errors
}

// misplacedSplices finds the &rest parameter where there is room for only one form.
func (m *Macro) misplacedSplices(n *Node, inList bool) (errors Diagnostics) {
	if position, ok := m.params[identifierOf(n)]; ok && n.Kind == Name && position == m.required && !inList {
		return errorAt(n, fmt.Sprintf("%s stands for any number of forms, so it must be an item of a list", n.Text),
			fmt.Sprintf("write (progn %s) to evaluate them in turn", n.Text))
	}
	for _, item := range n.Items {
		errors = append(errors, m.misplacedSplices(item, n.Kind == List)...)
	}
	return errors
}

func errorAt(n *Node, message, help string) Diagnostics {
	return Diagnostics{{Span: n.Span, Message: message, Help: help}}
}
