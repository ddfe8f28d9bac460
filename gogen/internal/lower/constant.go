package lower

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// A constantType is a type that is written with constants alone. Each gets a function that makes it
// once, which keeps the code that uses it short and saves a lookup at every use.
type constantType struct {
	text  string   // in NEWSPEAK
	key   string   // tells apart types of different modules that are written alike
	words []string // for its Go name
}

// constantOf reports whether x is a constant, or a type or table that is made of constants.
func constantOf(x sema.Expr) (c constantType, ok bool) {
	switch x := x.(type) {
	case *sema.Retype:
		return constantOf(x.X)
	case *sema.TypeOf:
		if art, ok := x.X.(*sema.MakeArt); ok {
			return constantOf(art)
		}
	case *sema.TypeLit:
		return constantType{x.Decl.String(), x.Decl.Module.Path + x.Decl.String(), []string{x.Decl.Name}}, true
	case *sema.Literal:
		text := x.Text
		if x.Types[0].Decl().Builtin == sema.StringType {
			text = strconv.Quote(text)
		}
		return constantType{text, x.Types[0].Decl().Name + strconv.Quote(x.Text), []string{x.Text}}, len(text) < 40
	case *sema.MakeArt:
		head, _ := constantOf(&sema.TypeLit{Decl: x.Decl})
		parts, ok := constantsOf(x.Args)
		c = constantType{"(art " + head.text, "(" + head.key, append(head.words, "of")}
		for _, part := range parts {
			c.text, c.key, c.words = c.text+" "+part.text, c.key+" "+part.key, append(c.words, part.words...)
		}
		c.text, c.key = c.text+")", c.key+")"
		return c, ok && !x.Fresh
	case *sema.Intrinsic:
		if x.Op == primitive.OpFuncType {
			return constantFuncType(x)
		}
	}
	return c, false
}

func constantsOf(exprs []sema.Expr) (parts []constantType, ok bool) {
	for _, x := range exprs {
		part, ok := constantOf(x)
		if !ok {
			return nil, false
		}
		parts = append(parts, part)
	}
	return parts, true
}

func constantFuncType(x *sema.Intrinsic) (c constantType, ok bool) {
	parts, ok := constantsOf(x.Args[1:])
	if !ok {
		return c, false
	}
	form := x.Args[0].(*sema.Literal).Text
	c.key, c.words = form, []string{"fcn"}
	depth := 0
	for _, r := range form {
		if r == '#' || r == '@' {
			c.text, c.key, c.words = c.text+parts[0].text, c.key+" "+parts[0].key, append(c.words, parts[0].words...)
			parts = parts[1:]
			continue
		}
		c.text += string(r)
		if r == '(' {
			depth++
		} else if r == ')' {
			depth--
			if depth == 1 && !slices.Contains(c.words, "to") {
				c.words = append(c.words, "to")
			}
		}
	}
	for _, unshown := range parts {
		c.key += " " + unshown.key
	}
	return c, true
}

// remembered returns the call that gives x, if that is a constant type. make lowers x itself.
func (b *body) remembered(x sema.Expr, make func(*body) ir.Expr) ir.Expr {
	c, ok := constantOf(x)
	if !ok || b.view != nil {
		return make(b)
	}
	name, ok := b.constants[c.key]
	if !ok {
		var cell string
		name, cell = b.names.Constant(b.Module, strings.Join(c.words, "-"))
		b.constants[c.key] = name
		result := b.goType(repOf(x.Info().Types[0]))
		compute := &ir.Func{Results: []ir.Expr{result}, Body: returning(make(b.newBody(name)))}
		ir.Walk(compute, forgetPosition)
		getter := briefly(nil, name, result, pure(dot(ir.Name{Name: cell}, "Get"), compute))
		getter.Above = []string{fmt.Sprintf("%s returns %s.", name, c.text)}
		b.appendix = append(b.appendix, getter, &ir.VarDecl{Name: cell, Type: &ir.Index{X: b.rt("Once"), Index: result.(*ir.Unary).X}})
	}
	call := &ir.Call{Func: ir.Name{Name: name}, Effect: ir.Pure, Span: x.Info().Span}
	if art, ok := x.(*sema.MakeArt); ok && art.Decl.RunsCode() {
		call.Effect = ir.Observes
	}
	return call
}
