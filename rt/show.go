package rt

import (
	"fmt"
	"math/big"
	"os"
	"strconv"
	"strings"
)

// String returns v as NEWSPEAK's show does: by its type's own procedure, if there is one.
func (v Value) String() string {
	if s := shapeOf(v); s != nil {
		if show := tablesOf(s.typ).show; show != nil {
			return show(v)
		}
	}
	return ShowFields(v)
}

// ShowFields is the default for show: it prints an object's fields, as new would take them.
func ShowFields(v Value) string {
	switch x := v.ref.(type) {
	case nil, *big.Int:
		return v.Int().String()
	case booleanTag:
		return strconv.FormatBool(v.word != 0)
	case wordTag:
		return strconv.FormatUint(uint64(v.word), 10)
	case realTag:
		return showReal(v.float())
	case string:
		return x
	case Symbol:
		return string(x)
	case Bytes:
		return x.String()
	case *Type:
		return x.String()
	case *Func, *Lazy:
		return "#" + v.Type().String()
	case unsetTag:
		return "unset"
	}
	p := printer{open: map[identity]bool{}}
	p.compound(v)
	return p.String()
}

// A printer writes nested objects into one buffer, and cuts cycles short.
type printer struct {
	strings.Builder
	open map[identity]bool
}

func (p *printer) part(v Value) {
	_, isVector := v.ref.(*Vector)
	if s := shapeOf(v); isVector || s != nil && tablesOf(s.typ).show == nil {
		p.compound(v)
	} else {
		p.WriteString(v.String())
	}
}

func (p *printer) compound(v Value) {
	if p.open[v.identity()] {
		p.WriteString("...")
		return
	}
	p.open[v.identity()] = true
	defer delete(p.open, v.identity())
	parts, ok := partsOf(v)
	if !ok {
		p.WriteString("null")
		return
	}
	if s := shapeOf(v); s != nil {
		p.object(s.typ, parts)
		return
	}
	p.WriteByte('[')
	for i, item := range parts {
		if i > 0 {
			p.WriteString(", ")
		}
		p.part(item)
	}
	p.WriteByte(']')
}

func (p *printer) object(t *Type, values []Value) {
	fields, tag := t.decl.fields, Tag(0)
	if t.decl.tags == nil {
		p.WriteString("(new " + t.String())
	} else {
		tag = Tag(values[0].word)
		p.WriteString("(" + t.decl.tags[tag-1])
	}
	for i, f := range fields {
		if f.tag == tag {
			p.WriteString(" " + f.name + " ")
			p.part(values[i])
		}
	}
	p.WriteByte(')')
}

// join shows each part, which is anything that generated code can hold an object in.
func join(parts []any, between string) string {
	var b strings.Builder
	for i, part := range parts {
		if i > 0 {
			b.WriteString(between)
		}
		switch x := part.(type) {
		case string:
			b.WriteString(x)
		case float64:
			b.WriteString(showReal(x))
		case fmt.Stringer:
			// Through fmt, an error inside a type's show would be printed instead of raised.
			b.WriteString(x.String())
		default:
			fmt.Fprint(&b, x)
		}
	}
	return b.String()
}

// Concat returns the parts shown, with nothing between them.
func Concat(parts ...any) string { return join(parts, "") }

// Write prints the parts shown, with nothing between them.
func Write(parts ...any) { output(join(parts, "")) }

// Writeln prints the parts shown, one space apart, and a newline.
func Writeln(parts ...any) { output(join(parts, " ") + "\n") }

func output(text string) {
	_, err := os.Stdout.WriteString(text)
	Check(err)
}
