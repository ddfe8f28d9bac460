package render

import (
	"cmp"
	"fmt"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/naming"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/rt"
)

// This file names all that is not exported. A name follows from what it names, and spells out more only if it is taken.

type names struct {
	aliases map[*rt.Type]string
	taken   map[string]bool
	members map[*repr.Type]map[string]bool // the fields and methods of each struct
	of      map[any]string
}

// importNames are those of the packages that generated files may import.
var importNames = []string{"rt", "tables", "big", "binary", "bits", "errors", "fmt", "math", "slices", "strconv", "testing"}

// maxName is where a name stops taking more words.
const maxName = 40

func newNames(p *mir.Program, config Config) *names {
	n := &names{aliases: config.Aliases, members: map[*repr.Type]map[string]bool{}, of: map[any]string{}}
	n.taken = map[string]bool{"init": true, "main": true}
	for _, name := range slices.Concat(importNames, config.Declared) {
		n.taken[name] = true
	}
	funcs := p.Funcs()
	for _, f := range funcs {
		if f.Public != nil && !f.Public.IsMethod {
			n.taken[f.Public.Name] = true
		}
	}
	for _, t := range slices.SortedFunc(maps.Keys(config.Exported), func(a, b *repr.Type) int { return cmp.Compare(a.Name, b.Name) }) {
		n.taken[t.Name] = true
		n.typeName(t)
	}
	// The user's procedures choose first, so that a change in the library's part renames none of them.
	slices.SortStableFunc(funcs, func(a, b *mir.Func) int {
		rank := func(f *mir.Func) string {
			return fmt.Sprint(!f.KeepsShape, f.IsVariant, len(f.Words), f.Words, mir.TypesOf(f.Params))
		}
		return cmp.Compare(rank(a), rank(b))
	})
	for _, f := range funcs {
		n.nameFunc(f)
	}
	return n
}

// claim takes the first choice that is free. After the last it counts.
func claim(taken map[string]bool, isFree func(string) bool, choices ...string) string {
	for i := 0; ; i++ {
		name := choices[min(i, len(choices)-1)]
		if i >= len(choices) {
			name = fmt.Sprint(name, "_", i-len(choices)+2)
		}
		if !taken[name] && !token.IsKeyword(name) && isFree(name) {
			taken[name] = true
			return name
		}
	}
}

func (n *names) claimTopLevel(choices ...string) string {
	return claim(n.taken, func(name string) bool { return types.Universe.Lookup(name) == nil }, choices...)
}

func (n *names) claimMember(t *repr.Type, choices ...string) string {
	n.typeName(t)
	return claim(n.members[t], func(string) bool { return true }, choices...)
}

// word returns what stands for a type within a longer name.
func (n *names) word(t *repr.Type) string {
	switch {
	case t.Kind == repr.Vector:
		return n.word(t.Elem) + "-vector"
	case t.Kind == repr.Func:
		return "func"
	case t.Kind == repr.Foreign:
		return "value"
	case t.Kind < repr.Scalar:
		return t.Decl.Name
	case t.Name != "" && t.Name != "byte":
		return t.Name
	}
	return n.typeName(t)
}

// isWrapped reports whether t is a struct around a byte, since Go lets an alias of byte have no methods.
func isWrapped(t *repr.Type) bool {
	return t.Kind == repr.Scalar && t.Ring.IsByte() && t.Name != "" && t.Name != "byte"
}

func isStruct(t *repr.Type) bool {
	return t.Kind == repr.Record || t.Kind == repr.Array || t.Kind == repr.Scalar && (!t.Ring.IsByte() || isWrapped(t))
}

// typeName returns the name of a Scalar, an Array or a Record.
func (n *names) typeName(t *repr.Type) string {
	if n.of[t] != "" {
		return n.of[t]
	}
	name := t.Name
	if name == "" || name == "byte" {
		name = claim(n.taken, func(name string) bool { return n.isFreeFor(t, name) }, n.typeChoices(t)...)
	}
	n.of[t], n.members[t] = name, map[string]bool{"tag": t.HasVariants()}
	if t.Kind == repr.Scalar {
		topLevel, methods := t.Ring.Names(n.ringName(t))
		for _, name := range topLevel {
			n.taken[name] = true
		}
		for _, name := range slices.Concat(methods, []string{"v"}) {
			n.members[t][name] = true
		}
	} else if t.Kind == repr.Array {
		for _, name := range arrayFields(t) {
			n.members[t][name] = true
		}
	}
	for _, f := range t.Fields {
		choices := []string{naming.Private(f.Source.Name), naming.Private(f.Source.Name, "field")}
		if f.Source.Tag != nil {
			choices[1] = naming.Private(f.Source.Tag.Name, f.Source.Name)
		}
		n.of[f] = n.claimMember(t, choices...)
	}
	return name
}

func (n *names) isFreeFor(t *repr.Type, name string) bool {
	if t.Kind == repr.Scalar {
		topLevel, _ := t.Ring.Names(name)
		if !t.Ring.Allows(name) || slices.ContainsFunc(topLevel, func(name string) bool { return n.taken[name] }) {
			return false
		}
	}
	return types.Universe.Lookup(name) == nil
}

func (n *names) typeChoices(t *repr.Type) (choices []string) {
	if alias := n.aliases[t.Object]; alias != "" {
		choices = append(choices, naming.Private(alias))
	}
	words := []string{t.Decl.Name}
	for _, within := range t.Within {
		words = append(words, n.word(within))
	}
	choices = append(choices, shortened(words))
	_, params := rt.Parts(t.Object)
	for _, param := range params {
		if kind := param.Type(); (kind == rt.IntegerType || kind == rt.SymbolType) && len(param.String()) <= 10 {
			words = append(words, param.String())
		}
	}
	return append(choices, shortened(words), shortened(words)+"Type")
}

// shortened joins words, and leaves out the last ones if they make a name too long.
func shortened(words []string) string {
	for len(words) > 1 && len(naming.Private(words...)) > maxName {
		words = words[:len(words)-1]
	}
	return naming.Private(words...)
}

// ringName returns the name of the type that package scalar declares for t.
func (n *names) ringName(t *repr.Type) string {
	if isWrapped(t) {
		return naming.Private(t.Name, "byte")
	}
	return n.typeName(t)
}

func isMethod(f *mir.Func) bool {
	if f.Public != nil {
		return f.Public.IsMethod
	}
	return len(f.Params) > 0 && isStruct(f.Params[0].Type) && (f.Subject == nil || f.Subject == f.Params[0].Type)
}

func (n *names) nameFunc(f *mir.Func) {
	if f.Public != nil {
		n.of[f] = f.Public.Name
		return
	}
	words := slices.Clone(f.Words)
	if arity := len(f.Params); words[0] == "-" && (f.Of == nil && arity == 1 || f.Of != nil && len(f.Of.Function.Formals) == 1) {
		words[0] = "neg"
	}
	var others []string
	for _, t := range slices.Concat(mir.TypesOf(f.Params), f.Results) {
		if word := n.word(t); !slices.Contains(others, word) {
			others = append(others, word)
		}
	}
	if isMethod(f) {
		receiver := f.Params[0].Type
		second := slices.Concat(words, others[1:])
		if receiver.Kind == repr.Scalar && !f.KeepsShape && words[0] == "inverse" {
			second = []string{"must-invert"} // the ring's own gives a second result instead of an error
		}
		n.of[f] = n.claimMember(receiver, shortened(words), shortened(second), shortened(append(words, "proc")))
		return
	}
	subject := n.subjectWords(f)
	choices := []string{shortened(slices.Concat(words, subject)), shortened(slices.Concat(words, others)), shortened(append(words, "proc"))}
	if f.KeepsShape && !isGeneric(f) {
		choices = slices.Insert(choices, 0, shortened(words))
	}
	n.of[f] = n.claimTopLevel(choices...)
}

// isGeneric reports whether a procedure can have other instances.
func isGeneric(f *mir.Func) bool {
	return f.Of != nil && f.Of.Function != nil && (f.Of.Function.Tables != nil || f.Subject != nil)
}

// subjectWords returns the word for the type that a function is about, unless it is about numbers and text alone.
func (n *names) subjectWords(f *mir.Func) []string {
	if f.Subject != nil {
		return []string{n.word(f.Subject)}
	}
	for _, t := range slices.Concat(mir.TypesOf(f.Params), f.Results) {
		for t.Kind == repr.Vector {
			t = t.Elem
		}
		if t.Kind >= repr.Scalar && t.Kind <= repr.Record {
			return []string{n.word(t)}
		}
	}
	return nil
}

func (n *names) tagName(t *repr.Type, tag int) string {
	key := [2]any{t, tag}
	if n.of[key] == "" {
		n.of[key] = n.claimTopLevel(naming.Private(n.word(t), t.Decl.Tags[tag-1].Name), naming.Private(n.word(t), t.Decl.Tags[tag-1].Name, "tag"))
	}
	return n.of[key]
}

// constantName names a constant after its type, and its name in the source or else its value.
func (n *names) constantName(c *mir.Const) string {
	if n.of[c] != "" {
		return n.of[c]
	}
	if c.TextOf != nil {
		n.of[c] = n.claimTopLevel(shortened([]string{n.word(c.TextOf), "type-text"}))
		return n.of[c]
	}
	word := c.Describe()
	if c.Type.Kind == repr.Scalar || c.Type.Kind == repr.Integer {
		word = numberWord(c)
	}
	choices := []string{shortened([]string{n.word(c.Type), word})}
	if c.Type.Kind == repr.Vector && c.Name != "" && !c.IsFixed {
		choices = slices.Insert(choices, 0, naming.Private(word))
	}
	n.of[c] = n.claimTopLevel(choices...)
	return n.of[c]
}

// numberWord spells a small number, or its negation in a ring. A large one goes by its name or its first digits.
func numberWord(c *mir.Const) string {
	const digits = 8
	number := c.Atom.Int()
	if c.Type.IsResidue() && number.Add(number).Greater(rt.IntFromBig(c.Type.Characteristic)) {
		number = number.Sub(rt.IntFromBig(c.Type.Characteristic))
	}
	switch text := number.String(); {
	case text == "1":
		return "one"
	case len(text) <= digits:
		return strings.Replace(text, "-", "minus", 1)
	case c.Name != "":
		return c.Name
	}
	text := strings.TrimPrefix(c.Atom.String(), "-")
	return text[:min(len(text), digits)] + "-etc"
}
