// Package goapi describes the exported API of Go packages as lines of text, one for each thing
// that a caller may rely on. A change is compatible if it keeps every line true.
//
//	type Point struct{ X int }             geo.Point type struct
//	                                       geo.Point comparable
//	                                       geo.Point.X field int
//	func (p *Point) Move(by int) bool      geo.Point.Move pointer method (int) bool
//	const Sides = 4                        geo.Sides const untyped int = 4
//
// The lines say nothing that a caller cannot see. They leave out unexported members and the names
// of parameters, and write type parameters as $0, $1 and so on. A type goes by the name under which
// it is exported, so it can move behind an alias without changing a line. One that has no such name
// goes by the way to it: {geo.Open#1} is the first named type in the signature of geo.Open.
//
// golang.org/x/exp/apidiff compares two builds instead, and so would need the release's code or its
// export data, which cannot be reviewed and which later versions of Go need not read.
package goapi

import (
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strings"
)

// An API is what a set of packages offers.
type API struct {
	// facts has every line that is true. Those that follow from another line map to false.
	facts map[string]bool
}

// Lines returns the description, sorted.
func (a API) Lines() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(a.facts)), func(line string) bool { return !a.facts[line] })
}

// Keeps reports whether a line of an earlier description is still true.
func (a API) Keeps(line string) bool {
	_, ok := a.facts[line]
	return ok
}

// Describe returns the API of the public packages, whose names must differ. It follows types into
// every package whose path isOurs. A type with several names keeps the one that it has in the
// earlier description.
func Describe(public []*types.Package, isOurs func(path string) bool, earlier []string) (API, error) {
	paths := map[string]string{}
	for _, p := range public {
		if other, taken := paths[p.Name()]; taken {
			return API{}, fmt.Errorf("the packages %s and %s have the same name", other, p.Path())
		}
		paths[p.Name()] = p.Path()
	}
	d := describer{API{map[string]bool{}}, nameTypes(public, isOurs, earlier)}
	for _, p := range public {
		d.state(p.Name(), "package "+p.Path())
		for name, object := range exports(p) {
			d.object(name, object)
		}
	}
	for _, t := range d.names.all {
		d.namedType(t)
	}
	return d.API, nil
}

type describer struct {
	API
	names *typeNames
}

// state adds a fact about a subject, with the weaker facts that follow from it.
func (d describer) state(subject, fact string, weaker ...string) {
	d.facts[subject+" "+fact] = true
	for _, w := range weaker {
		d.facts[subject+" "+w] = false
	}
}

// fingerprint is the one constant whose value is meant to change, with each version of a module.
const fingerprint = "IfChangedRunNewspeakGen"

func (d describer) object(name string, object types.Object) {
	spelling := d.names.speller()
	switch object := object.(type) {
	case *types.Const:
		value := " = " + object.Val().ExactString()
		if object.Name() == fingerprint {
			value = ""
		}
		d.state(name, "const "+spelling.of(object.Type())+value)
	case *types.Func:
		d.state(name, spelling.of(object.Type()))
	case *types.Var:
		if _, isFunc := types.Unalias(object.Type()).(*types.Signature); isFunc {
			d.state(name, "var "+spelling.of(object.Type()), spelling.of(object.Type()))
		} else {
			d.state(name, "var "+spelling.of(object.Type()))
		}
	case *types.TypeName:
		// A type is described once, under the name chosen for it. Its other names point there.
		target, parameters := denoted(object)
		if d.names.chosen(target) != name {
			d.state(name, "alias"+spelling.typeParameters(parameters)+" of "+spelling.of(target))
		}
	}
}

func (d describer) namedType(t namedType) {
	spelling := d.names.speller()
	heading := "type" + spelling.typeParameters(t.parameters) + " "
	switch underlying := t.Underlying().(type) {
	case *types.Struct:
		d.state(t.name, heading+"struct")
	case *types.Interface:
		d.state(t.name, heading+"interface")
		d.demands(t.name, underlying)
	default:
		d.state(t.name, heading+spelling.of(underlying))
	}
	if types.Comparable(t.Named) && !types.IsInterface(t.Named) {
		d.state(t.name, "comparable")
	}
	for _, m := range members(t.Named) {
		text := spelling.of(m.Type())
		if _, isMethod := m.Object.(*types.Func); isMethod {
			text = strings.TrimPrefix(text, "func")
		}
		var weaker []string
		for _, kind := range m.kind.weaker() {
			weaker = append(weaker, string(kind)+" "+text)
		}
		d.state(t.name+"."+m.Name(), string(m.kind)+" "+text, weaker...)
	}
}

// demands states in one line all that an interface asks of a caller's own types, so that a new
// method changes that line. If a method is unexported, a caller's types cannot implement it anyway.
func (d describer) demands(name string, i *types.Interface) {
	if !i.IsMethodSet() {
		d.state(name, "constraint "+d.names.speller().of(i))
		return
	}
	var methods []string
	for m := range i.Methods() {
		if !m.Exported() {
			return
		}
		methods = append(methods, m.Name())
	}
	d.state(name, "implemented by {"+strings.Join(methods, ", ")+"}")
}
