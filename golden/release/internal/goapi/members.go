package goapi

import (
	"go/types"
	"iter"
	"maps"
	"slices"
)

// exports yields what a package exports, by qualified name.
func exports(p *types.Package) iter.Seq2[string, types.Object] {
	return func(yield func(string, types.Object) bool) {
		for _, name := range p.Scope().Names() {
			if object := p.Scope().Lookup(name); object.Exported() && !yield(p.Name()+"."+name, object) {
				return
			}
		}
	}
}

// A member is an exported field or method that a selector can reach.
type member struct {
	types.Object
	kind memberKind
}

type memberKind string

const (
	embeddedField memberKind = "embedded field"
	directField   memberKind = "field"
	promotedField memberKind = "promoted field" // which a composite literal cannot set
	valueMethod   memberKind = "method"
	pointerMethod memberKind = "pointer method"
)

// weaker lists the kinds whose every use is also open to a member of the kind k.
func (k memberKind) weaker() []memberKind {
	switch k {
	case embeddedField:
		return []memberKind{directField, promotedField}
	case directField:
		return []memberKind{promotedField}
	case valueMethod:
		return []memberKind{pointerMethod}
	}
	return nil
}

// members returns the fields and then the methods of a type, promoted ones included.
func members(t *types.Named) []member { return slices.Concat(fields(t), methods(t)) }

func fields(t *types.Named) (found []member) {
	for _, name := range fieldNames(t) {
		// The lookup leaves out a field that is shadowed or ambiguous.
		object, path, _ := types.LookupFieldOrMethod(t, true, nil, name)
		switch field, ok := object.(*types.Var); {
		case !ok:
		case len(path) > 1:
			found = append(found, member{field, promotedField})
		case field.Embedded():
			found = append(found, member{field, embeddedField})
		default:
			found = append(found, member{field, directField})
		}
	}
	return found
}

// fieldNames returns the exported names of the fields of t and of all that it embeds, sorted.
func fieldNames(t types.Type) []string {
	names, seen := map[string]bool{}, map[*types.Var]bool{}
	var visit func(types.Type)
	visit = func(t types.Type) {
		structure, ok := t.Underlying().(*types.Struct)
		if !ok {
			return
		}
		for field := range structure.Fields() {
			if field.Exported() {
				names[field.Name()] = true
			}
			if !field.Embedded() || seen[field] {
				continue
			}
			seen[field] = true
			if pointer, ok := types.Unalias(field.Type()).(*types.Pointer); ok {
				visit(pointer.Elem())
			} else {
				visit(field.Type())
			}
		}
	}
	visit(t)
	return slices.Sorted(maps.Keys(names))
}

func methods(t *types.Named) (found []member) {
	ofValue := types.NewMethodSet(t)
	for selection := range ofValue.Methods() {
		if method := selection.Obj(); method.Exported() {
			found = append(found, member{method, valueMethod})
		}
	}
	for selection := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if method := selection.Obj(); method.Exported() && ofValue.Lookup(nil, method.Name()) == nil {
			found = append(found, member{method, pointerMethod})
		}
	}
	return found
}
