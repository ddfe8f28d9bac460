package goapi

import (
	"fmt"
	"go/types"
	"iter"
	"slices"
	"strings"
)

// A speller writes types much as Go does. Unlike types.TypeString it sees through aliases and leaves
// out the names of parameters, so that identical types are spelt alike.
type speller struct {
	// name returns "" for an instance that is to be spelt as its generic type with arguments.
	name func(*types.Named) string
}

func (s speller) of(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		return types.Typ[t.Kind()].String() // byte is uint8
	case *types.Named:
		if name := s.name(t); name != "" {
			return name
		}
		return s.name(t.Origin()) + "[" + join(t.TypeArgs().Types(), ", ", s.of) + "]"
	case *types.TypeParam:
		return fmt.Sprint("$", t.Index())
	case *types.Pointer:
		return "*" + s.of(t.Elem())
	case *types.Slice:
		return "[]" + s.of(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), s.of(t.Elem()))
	case *types.Map:
		return "map[" + s.of(t.Key()) + "]" + s.of(t.Elem())
	case *types.Chan:
		return channelWords[t.Dir()] + "(" + s.of(t.Elem()) + ")"
	case *types.Signature:
		return "func" + s.signature(t)
	case *types.Struct:
		return "struct{" + join(t.Fields(), "; ", s.field) + "}"
	case *types.Interface:
		return s.interfaceType(t)
	case *types.Union:
		return join(t.Terms(), " | ", s.term)
	}
	panic(fmt.Sprintf("goapi: cannot spell a %T", t))
}

var channelWords = map[types.ChanDir]string{types.SendRecv: "chan", types.SendOnly: "chan<-", types.RecvOnly: "<-chan"}

func (s speller) signature(t *types.Signature) string {
	text := s.typeParameters(t.TypeParams())
	var parameters []string
	for p := range t.Params().Variables() {
		parameters = append(parameters, s.of(p.Type()))
	}
	if last := len(parameters) - 1; t.Variadic() {
		parameters[last] = "..." + strings.TrimPrefix(parameters[last], "[]")
	}
	text += "(" + strings.Join(parameters, ", ") + ")"
	results := join(t.Results().Variables(), ", ", func(v *types.Var) string { return s.of(v.Type()) })
	switch t.Results().Len() {
	case 0:
		return text
	case 1:
		return text + " " + results
	}
	return text + " (" + results + ")"
}

// typeParameters writes each constraint out, since only what it admits matters, and not its name.
func (s speller) typeParameters(list *types.TypeParamList) string {
	if list.Len() == 0 {
		return ""
	}
	return "[" + join(list.TypeParams(), ", ", func(p *types.TypeParam) string {
		return s.of(p) + " " + s.of(p.Constraint().Underlying())
	}) + "]"
}

func (s speller) field(v *types.Var) string { return v.Name() + " " + s.of(v.Type()) }

func (s speller) term(t *types.Term) string {
	if t.Tilde() {
		return "~" + s.of(t.Type())
	}
	return s.of(t.Type())
}

func (s speller) interfaceType(t *types.Interface) string {
	if t.Empty() {
		return "any"
	}
	elements := s.typeElements(t)
	if len(elements) == 0 && t.IsComparable() {
		elements = []string{"comparable"}
	}
	for m := range t.Methods() {
		elements = append(elements, m.Name()+s.signature(m.Signature()))
	}
	return "interface{" + strings.Join(elements, "; ") + "}"
}

// typeElements returns what an interface embeds, at any depth, apart from other interfaces.
func (s speller) typeElements(t *types.Interface) (elements []string) {
	for embedded := range t.EmbeddedTypes() {
		if inner, ok := embedded.Underlying().(*types.Interface); ok {
			elements = slices.Concat(elements, s.typeElements(inner))
		} else {
			elements = append(elements, s.of(embedded))
		}
	}
	return elements
}

func join[T any](items iter.Seq[T], separator string, spell func(T) string) string {
	var texts []string
	for item := range items {
		texts = append(texts, spell(item))
	}
	return strings.Join(texts, separator)
}
