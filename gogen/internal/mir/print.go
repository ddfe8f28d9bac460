package mir

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/newspeak-go/newspeak/gogen/internal/repr"
)

// String writes the function for people to read.
func (f *Func) String() string {
	p := printer{names: map[any]string{}}
	fmt.Fprintf(&p, "func %s(%s)\n", f.Title(), p.list(Operands(f.Params)))
	p.block(f.Body, 1)
	return p.String()
}

// Title returns the words that f is called by.
func (f *Func) Title() string { return strings.Join(f.Words, " ") }

// Key returns a text that is the same for two functions exactly when their code is.
func (f *Func) Key() string {
	p := printer{names: map[any]string{}, exact: true}
	p.names[f] = "self"
	fmt.Fprintf(&p, "(%s)\n", p.list(Operands(f.Params)))
	for _, t := range f.Results {
		fmt.Fprintf(&p, "%p\n", t)
	}
	p.block(f.Body, 1)
	return p.String()
}

type printer struct {
	strings.Builder
	names map[any]string
	exact bool // it tells things apart by their addresses, and leaves names out
}

// name numbers things in the order of their first mention.
func (p *printer) name(of any, hint string, t *repr.Type) string {
	if p.names[of] == "" {
		p.names[of] = fmt.Sprint(hint, "%", len(p.names))
		if p.exact {
			p.names[of] = fmt.Sprintf("%d:%p", len(p.names), t)
		}
	}
	return p.names[of]
}

func (p *printer) list(operands []Operand) string {
	var texts []string
	for _, x := range operands {
		switch x := x.(type) {
		case *Value:
			texts = append(texts, p.name(x, x.Name, x.Type))
		case *Const:
			texts = append(texts, p.constant(x))
		}
	}
	return strings.Join(texts, " ")
}

func (p *printer) constant(c *Const) string {
	switch {
	case p.exact:
		return fmt.Sprintf("%p", c)
	case c.HasIdentity():
		return p.name(c, "&"+c.Name, c.Type)
	case c.Type.Kind == repr.String:
		return strconv.Quote(c.Atom.Text())
	case c.Type.Kind < repr.Array:
		return c.Atom.String()
	}
	var parts []Operand
	for _, part := range c.Parts {
		parts = append(parts, part)
	}
	return "{" + p.list(parts) + "}"
}

func (p *printer) block(b Block, depth int) {
	indent := strings.Repeat("  ", depth)
	for _, s := range b {
		words := []string{s.Op.String()}
		if s.Results != nil {
			words = []string{p.list(Operands(s.Results)), "=", s.Op.String()}
		}
		words = append(append(words, p.attributes(s)...), p.list(append(Operands(s.Params), s.Args...)))
		p.WriteString(indent + strings.TrimSpace(strings.Join(words, " ")) + "\n")
		for i, inner := range s.Blocks {
			if i > 0 && len(inner) > 0 {
				p.WriteString(indent + "else\n")
			}
			p.block(inner, depth+1)
		}
	}
}

func (p *printer) attributes(s *Stmt) (words []string) {
	for _, cell := range s.Cells {
		words = append(words, p.name(cell, cell.Name, cell.Type))
	}
	switch {
	case s.Op == Loop:
		return []string{p.name(s, "", nil)}
	case s.Loop != nil:
		return []string{p.name(s.Loop, "", nil)}
	case p.exact && p.names[s.Callee] != "":
		return []string{p.names[s.Callee]}
	case p.exact && s.Global == nil && s.Attributes == Attributes{}:
		return append(words, fmt.Sprintf("%p", s.Callee))
	case p.exact:
		return append(words, fmt.Sprintf("%p %p %p %p %v %v %v %v", s.Callee, s.Global, s.Entry, s.Field, s.Scalar, s.Tag, s.Native, s.Operator))
	case s.Callee != nil:
		return []string{"<" + s.Callee.Title() + ">"}
	case s.Global != nil:
		return []string{s.Global.Source.Name}
	case s.Entry != nil:
		return []string{s.Entry.Name}
	case s.Field != nil:
		return []string{s.Field.Source.Name}
	case s.Op == Arithmetic:
		return []string{fmt.Sprint(s.Scalar)}
	case s.Op == CallNative:
		return []string{s.Native.Name}
	case s.Op == Operator:
		return []string{s.Operator}
	case s.Tag != 0:
		return []string{fmt.Sprint("#", s.Tag)}
	}
	return words
}
