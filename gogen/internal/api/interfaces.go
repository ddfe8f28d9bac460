package api

import (
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/gogen/internal/scalar"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file gives exported types the methods of fmt and encoding. An export of the same name takes the place of any.

// interfaces is the code behind those methods. What a type does not have is nil.
type interfaces struct {
	show, read, encode, decode *mir.Func
}

func (p *Plan) planInterfaces(t *Type) {
	span := t.Export.Span
	show, err := p.specialiser.Show(t.Type)
	t.show = p.keep(show, err, span, "this type cannot cross into Go, since showing it")
	if t.Name == "byte" || !p.isAllLibrary(t.Type) || !p.restricts(t.Type, "AbelianGroup") && !(p.library.Is(t.Type, "List") && p.restricts(t.Type, "Set")) {
		return
	}
	if read, err := p.specialiser.Helper("read-text", t.Type, p.builtin(rt.BytesType)); !needsTables(err) {
		t.read = p.keep(read, err, span, "reading this type")
	}
	if p.isFinite(t.Type) {
		encode, err := p.specialiser.Helper("encode", t.Type, t.Type)
		t.encode = p.keep(encode, err, span, "encoding this type")
		decode, err := p.specialiser.Helper("decode", t.Type, p.builtin(rt.BytesType))
		t.decode = p.keep(decode, err, span, "decoding this type")
	}
}

// isAllLibrary reports whether no type of the user's, which may have invariants, is within t.
func (p *Plan) isAllLibrary(t *repr.Type) bool {
	return !t.Holds(func(part *repr.Type) bool { return part.Decl != nil && p.specialiser.IsUsers(part.Decl.Module) })
}

// isFinite reports whether t is a ring of residues, or an extension of one.
func (p *Plan) isFinite(t *repr.Type) bool {
	return p.library.Is(t, "Zmodn") || p.library.Is(t, "PolyMod") && len(t.Within) > 0 && p.isFinite(t.Within[0])
}

func isData(t *repr.Type) bool { return t.Kind == repr.String || t.Kind == repr.Bytes }

// isDecoder reports whether an item with that Go name is the user's own UnmarshalText or UnmarshalBinary.
func (each *item) isDecoder(name string) bool {
	return (name == "UnmarshalText" || name == "UnmarshalBinary" || name == "UnmarshalJSON") && each.call.Kind == sema.ExportOfType && each.owner.Name != "byte" &&
		len(each.params) == 1 && isData(each.params[0]) && slices.Equal(each.results, []*repr.Type{each.owner.Type})
}

// isEncoder reports whether an item is the user's own MarshalText or MarshalBinary, or appends what one of those gives.
func (each *item) isEncoder() bool {
	return each.isMethod && slices.Contains([]string{"MarshalText", "MarshalBinary", "MarshalJSON", "AppendText", "AppendBinary"}, each.goName) &&
		len(each.params) == 1 && len(each.results) == 1 && isData(each.results[0])
}

// checkInterface refuses a method that has the name of a standard one, and cannot have its signature.
func (p *Plan) checkInterface(each *item) {
	switch name := each.goName; {
	case !each.isMethod || each.isEncoder() || each.isDecoder(name):
	case name == "MarshalText", name == "MarshalBinary", name == "MarshalJSON":
		p.errorf(each.Span, "have it take the object alone, and give a <string> or <bytes>", "%s cannot be the method %s of package encoding", each.Name, name)
	case strings.HasPrefix(name, "Unmarshal") && slices.Contains([]string{"Text", "Binary", "JSON"}, strings.TrimPrefix(name, "Unmarshal")):
		p.errorf(each.Span, "have it take the type and a <string> or <bytes>, and give the object", "%s cannot be the method %s of package encoding", each.Name, name)
	case name == "Format":
		p.errorf(each.Span, fmt.Sprintf("give it another name, as in (%s go: Name)", each.Name), "%s would be Format in Go, which package fmt calls", each.Name)
	}
}

// buildCodec adds a method of package encoding. code takes a value of types[0], and gives one of types[1].
func (p *Plan) buildCodec(public mir.Public, t *Type, code *mir.Func, types []*repr.Type) {
	public.IsMethod, public.Catches = true, true
	p.wrap(public, func(w *wrapper) []mir.Operand {
		if strings.HasPrefix(public.Name, "Unmarshal") {
			target, data := w.param("x", w.program.Types.Pointer(t.Type)), w.param("data", w.byteSlice())
			w.Do(mir.Assign, target, w.call(code, types[1:], w.Value(mir.Convert, types[0], data))[0])
			return nil
		}
		x := w.inward(w.param("x", t.Type), t.Type, gift)
		if !strings.HasPrefix(public.Name, "Append") {
			return []mir.Operand{w.Value(mir.Convert, w.byteSlice(), w.call(code, types[1:], x)[0])}
		}
		data := w.param("data", w.byteSlice())
		if code == t.encode && w.library.Is(t.Type, "Zmodn") {
			return w.Add(&mir.Stmt{Op: mir.Arithmetic, Args: []mir.Operand{x, data}, Attributes: mir.Attributes{Scalar: scalar.AppendBytes}}, w.byteSlice())
		}
		return []mir.Operand{w.Runtime("AppendText", mir.Anything, w.byteSlice(), data, w.call(code, types[1:], x)[0])}
	})
}

func (p *Plan) buildInterfaces(t *Type) {
	if t.Name == "byte" {
		return
	}
	has := func(name string) bool { _, ok := p.goNames[t.Name+"."+name]; return ok }
	method := func(name string, doc ...string) mir.Public {
		doc[0] = name + " " + doc[0]
		return mir.Public{Name: name, IsMethod: true, Doc: doc, Form: t.Export.Form}
	}
	codec := func(code *mir.Func, from, to *repr.Type, name string, doc ...string) {
		if code != nil && !has(name) {
			p.buildCodec(method(name, doc...), t, code, []*repr.Type{from, to})
		}
	}
	text, data := p.builtin(rt.StringType), p.builtin(rt.BytesType)
	if !has("String") {
		p.wrap(method("String", "returns the text of x."), func(w *wrapper) []mir.Operand { return w.shown(t, w.param("x", t.Type)) })
	}
	p.buildFormat(method("Format", "implements [fmt.Formatter], so that no verb shows how x is held."), t)
	if t.read != nil {
		codec(t.show, t.Type, text, "MarshalText", "returns the text of x.")
	}
	codec(t.read, data, t.Type, "UnmarshalText", "sets x to the value of a text such as String gives. After an error, x is unchanged.")
	layout := "big-endian, in the fewest bytes that hold every residue."
	if !p.library.Is(t.Type, "Zmodn") {
		layout = "its coefficients from degree 0 upward."
	}
	codec(t.encode, t.Type, data, "AppendBinary", "appends to data what MarshalBinary returns.")
	codec(t.encode, t.Type, data, "MarshalBinary", "returns the encoding of x: "+layout)
	codec(t.decode, data, t.Type, "UnmarshalBinary", "undoes MarshalBinary. It refuses a wrong length and a number out of range, and x is then unchanged.")
	for _, direction := range []string{"Marshal", "Unmarshal"} {
		if t.read == nil && !has(direction+"Text") && !has(direction+"JSON") {
			p.buildRefusal(method(direction+"JSON", "returns an error, since "+t.Name+" has no "+direction+"Text. Without this, package json would take it for {}."), t)
		}
	}
}

func (w *wrapper) shown(t *Type, x mir.Operand) []mir.Operand {
	return w.call(t.show, []*repr.Type{w.builtin(rt.StringType)}, w.inward(x, t.Type, gift))
}

func (p *Plan) buildFormat(public mir.Public, t *Type) {
	p.wrap(public, func(w *wrapper) []mir.Operand {
		types := w.program.Types
		x := w.param("x", t.Type)
		args := []mir.Operand{w.param("state", types.Imported(ir.Package{Path: "fmt", Name: "fmt"}, "State")), w.param("verb", types.Predeclared("rune"))}
		if !w.library.Is(t.Type, "Zmodn") {
			w.Native(mir.Native{Name: "FormatText", Effect: mir.Anything}, append(args, w.shown(t, x)...))
			return nil
		}
		number := w.Add(&mir.Stmt{Op: mir.Arithmetic, Args: []mir.Operand{x}, Attributes: mir.Attributes{Scalar: scalar.ToBig}}, types.BigInt())
		w.Native(mir.Native{Name: "FormatNumber", Effect: mir.Anything}, append(args, number...))
		return nil
	})
}

func (p *Plan) buildRefusal(public mir.Public, t *Type) {
	p.wrap(public, func(w *wrapper) (results []mir.Operand) {
		if public.Name == "MarshalJSON" {
			w.param("x", t.Type)
			results = append(results, w.program.Constants.Blank(w.byteSlice()))
		} else {
			w.param("x", w.program.Types.Pointer(t.Type))
			w.param("data", w.byteSlice())
		}
		message := w.program.Constants.Text(fmt.Sprintf("the type %s.%s has no encoding", p.module.Name, t.Name))
		failure := w.Native(mir.Native{Package: ir.Package{Path: "errors", Name: "errors"}, Name: "New", Effect: mir.Allocates}, []mir.Operand{message}, w.program.Types.Predeclared("error"))
		return append(results, failure...)
	})
}
