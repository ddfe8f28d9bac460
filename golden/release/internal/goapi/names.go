package goapi

import (
	"fmt"
	"go/types"
	"strings"

	"golang.org/x/tools/go/types/typeutil"
)

// typeNames gives one name to each of our types that a caller can reach.
type typeNames struct {
	isOurs func(path string) bool
	byType typeutil.Map
	all    []namedType
}

// A namedType is a type with one of the names that it could go by.
type namedType struct {
	*types.Named
	name       string
	parameters *types.TypeParamList // those of the name, since an alias has constraints of its own
}

// The ranks of a type's possible names, best first.
const (
	usedEarlier = iota
	declared
	aliased
	wayToIt
	rankCount
)

// nameTypes searches outwards from the exports, best names first. Naming a type opens the ways
// through its members to further types.
func nameTypes(public []*types.Package, isOurs func(string) bool, earlier []string) *typeNames {
	s := nameSearch{typeNames: &typeNames{isOurs: isOurs}, earlier: map[string]bool{}}
	for _, line := range earlier {
		if name, fact, _ := strings.Cut(line, " "); strings.HasPrefix(fact, "type") {
			s.earlier[name] = true
		}
	}
	for _, p := range public {
		for name, object := range exports(p) {
			s.offerExport(name, object)
		}
	}
	for t, ok := s.next(); ok; t, ok = s.next() {
		if s.chosen(t.Named) == "" {
			s.choose(t)
		}
	}
	return s.typeNames
}

// chosen returns the name of a type, or "" if it is not a named type of ours.
func (n *typeNames) chosen(t types.Type) string {
	name, _ := n.byType.At(t).(string)
	return name
}

func (n *typeNames) owns(t *types.Named) bool {
	return t.Obj().Pkg() != nil && n.isOurs(t.Obj().Pkg().Path())
}

// speller returns a speller that writes our types by their chosen names, and others by import path.
func (n *typeNames) speller() speller {
	return speller{func(t *types.Named) string {
		if name := n.chosen(t); name != "" || t != t.Origin() {
			return name
		}
		if t.Obj().Pkg() == nil {
			return t.Obj().Name()
		}
		return t.Obj().Pkg().Path() + "." + t.Obj().Name()
	}}
}

type nameSearch struct {
	*typeNames
	earlier map[string]bool
	offers  [rankCount][]namedType
}

func (s *nameSearch) offer(rank int, t namedType) {
	if s.earlier[t.name] {
		rank = usedEarlier
	}
	s.offers[rank] = append(s.offers[rank], t)
}

func (s *nameSearch) next() (namedType, bool) {
	for rank, queue := range s.offers {
		if len(queue) > 0 {
			s.offers[rank] = queue[1:]
			return queue[0], true
		}
	}
	return namedType{}, false
}

func (s *nameSearch) offerExport(name string, object types.Object) {
	typeName, isType := object.(*types.TypeName)
	if !isType {
		s.offerWays(name, object.Type())
		return
	}
	target, parameters := denoted(typeName)
	switch named, ok := target.(*types.Named); {
	case !ok || !s.owns(named) || parameters.Len() > 0 && named != named.Origin():
		s.offerWays(name, target)
	case typeName.IsAlias():
		s.offer(aliased, namedType{named, name, parameters})
	default:
		s.offer(declared, namedType{named, name, parameters})
	}
}

// offerWays offers a name for each of our types that is mentioned in t, the type of the subject.
func (s *nameSearch) offerWays(subject string, t types.Type) {
	count := 0
	speller{func(mentioned *types.Named) string {
		if mentioned != mentioned.Origin() {
			return ""
		}
		count++
		if s.owns(mentioned) {
			s.offer(wayToIt, namedType{mentioned, fmt.Sprintf("{%s#%d}", subject, count), mentioned.TypeParams()})
		}
		return mentioned.Obj().Name()
	}}.of(t)
}

func (s *nameSearch) choose(t namedType) {
	s.byType.Set(t.Named, t.name)
	s.all = append(s.all, t)
	for parameter := range t.parameters.TypeParams() {
		s.offerWays(fmt.Sprintf("%s.$%d", t.name, parameter.Index()), parameter.Constraint().Underlying())
	}
	if _, isStruct := t.Underlying().(*types.Struct); !isStruct {
		s.offerWays(t.name, t.Underlying())
	}
	for _, m := range members(t.Named) {
		s.offerWays(t.name+"."+m.Name(), m.Type())
	}
}

// denoted returns the type that a name stands for, and the name's type parameters. An alias that
// only passes its parameters on stands for the generic type itself.
func denoted(name *types.TypeName) (types.Type, *types.TypeParamList) {
	switch t := name.Type().(type) {
	case *types.Named:
		return t, t.TypeParams()
	case *types.Alias:
		target := types.Unalias(t)
		if named, ok := target.(*types.Named); ok && passesOn(t.TypeParams(), named.TypeArgs()) {
			target = named.Origin()
		}
		return target, t.TypeParams()
	}
	return name.Type(), nil
}

func passesOn(parameters *types.TypeParamList, arguments *types.TypeList) bool {
	if parameters.Len() != arguments.Len() {
		return false
	}
	for i := range parameters.Len() {
		if !types.Identical(parameters.At(i), arguments.At(i)) {
			return false
		}
	}
	return true
}
