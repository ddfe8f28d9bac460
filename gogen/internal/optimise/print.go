package optimise

// This file writes a tree for those who work on the optimiser, one node to a line:
//
//	If
//	  IsNull : <boolean>
//	    VarRef p : (art <Poly> <integer>)

import (
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// title names a body by its procedure and the types that it is for.
func (b *body) title() string {
	words := []string{"a slot"}
	if b.proc != nil {
		words[0] = b.proc.Module.Name + "." + b.proc.Name
	}
	for _, k := range b.types {
		words = append(words, k.String())
	}
	return strings.Join(words, " ")
}

// A printer gives each variable a name of its own within one body.
type printer struct {
	*optimiser
	out       io.Writer
	namesakes map[string][]*sema.Var
}

func (o *optimiser) print(out io.Writer, b *body) {
	p := &printer{o, out, map[string][]*sema.Var{}}
	p.function(b.title(), b.function, "")
	fmt.Fprintln(out)
}

func (p *printer) function(title string, f *sema.Function, indent string) {
	inputs := slices.Concat(f.Tables, f.Formals)
	fmt.Fprintf(p.out, "%s%s, with %s\n", indent, title, p.names(inputs...))
	p.companions(inputs, indent+"  ")
	p.expr(f.Body, indent+"  ")
}

func (p *printer) companions(vars []*sema.Var, indent string) {
	for _, v := range vars {
		for _, lookup := range v.Companions {
			p.expr(lookup, indent)
		}
	}
}

func (p *printer) expr(x sema.Expr, indent string) {
	line := strings.TrimSpace(reflect.TypeOf(x).Elem().Name() + " " + p.detail(x))
	if k := p.kinds[x]; k != nil && !x.Info().Never {
		line += " : " + k.String()
	}
	fmt.Fprintln(p.out, indent+line)
	for _, part := range sema.Parts(x) {
		p.expr(part, indent+"  ")
	}
	switch x := x.(type) {
	case *sema.Bind:
		p.companions(x.Vars, indent)
	case *sema.Lambda, *sema.Delay:
		p.function("code", functionOf(x), indent+"  ")
	}
}

// detail returns what a node holds besides its parts.
func (p *printer) detail(x sema.Expr) string {
	switch x := x.(type) {
	case *sema.Literal:
		return fmt.Sprintf("%q", x.Text)
	case *sema.VarRef:
		return p.names(x.Var)
	case *sema.Save:
		return p.names(x.Var)
	case *sema.Bind:
		return p.names(x.Vars...)
	case *sema.Try:
		return p.names(x.Message)
	case *sema.Loop:
		if x.Each != nil {
			return p.names(x.Each)
		}
	case *sema.GlobalRef:
		return x.Global.Name
	case *sema.TypeLit:
		return x.Decl.String()
	case *sema.FieldRef:
		return x.Field.Name
	case *sema.ParamRef:
		return x.Param.Name
	case *sema.SlotCall:
		return x.Member.Name
	case *sema.Intrinsic:
		return primitive.OfOp(x.Op).Name
	case *sema.Call:
		if callee := p.targets[x]; callee != nil {
			return callee.title()
		}
		return x.Proc.Name
	}
	return ""
}

func (p *printer) names(vars ...*sema.Var) string {
	var names []string
	for _, v := range vars {
		if !slices.Contains(p.namesakes[v.Name], v) {
			p.namesakes[v.Name] = append(p.namesakes[v.Name], v)
		}
		name := v.Name
		if i := slices.Index(p.namesakes[v.Name], v); i > 0 {
			name += fmt.Sprintf("#%d", i+1)
		}
		names = append(names, name)
	}
	return strings.Join(names, " ")
}
