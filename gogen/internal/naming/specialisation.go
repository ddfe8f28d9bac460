package naming

import (
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/sema"
)

// The name of a specialisation is its procedure's, and then what it is specialised for. One that
// would be too long leaves out words, those that say least first, until it fits:
//
//	polyZmodnLiftTreeInPlaceVectorIntegerForVectorPolyZmodp
//	polyZmodnLiftTreeInPlaceForVectorPolyZmodp    without the types that tell overloads apart
//	liftTreeInPlaceForVectorPolyZmodp             without the principal type
//	liftTreeInPlaceForZmodp                       with only the innermost known types
//
// So a name depends on nothing but the specialisation itself, unless two collide.

// maxNameLength is the longest that reads well in a call.
const maxNameLength = 40

// Specialisation takes a name in m for a specialisation of p. Each of types lists the names within a known
// type, outermost first, and owned lists the arguments that it may overwrite.
func (n *Names) Specialisation(m *sema.Module, p *sema.Proc, types [][]string, owned []string) string {
	var innermost []string
	for _, names := range types {
		innermost = append(innermost, names[len(names)-1])
	}
	suffix := func(types []string) string {
		if types == nil && owned == nil {
			return "Fast"
		}
		return phrase("For", types) + phrase("Reusing", owned)
	}
	return n.claimShort(m, p, suffix(slices.Concat(types...)), suffix(innermost))
}

// Dispatcher takes a name in m for the function that chooses among the specialisations of p.
func (n *Names) Dispatcher(m *sema.Module, p *sema.Proc) string { return n.claimShort(m, p, "Fastest") }

func phrase(first string, rest []string) string {
	if rest == nil {
		return ""
	}
	return first + camel(strings.Join(rest, "-"))
}

// claimShort takes the fullest name that fits and is free, or else the shortest that is free.
func (n *Names) claimShort(m *sema.Module, p *sema.Proc, suffixes ...string) string {
	full := n.Proc(p).Func
	stems := []string{full}
	if own := marked(p.Name); p.GoName == "" && strings.Contains(strings.ToLower(full), strings.ToLower(own)) {
		stems = append(stems, camel(p.Qualifiers.Principal)+own, own)
	}
	var choices []string
	for _, suffix := range suffixes {
		for _, stem := range stems {
			choices = append(choices, unexported(stem)+suffix)
		}
	}
	slices.SortStableFunc(choices, func(a, b string) int { return max(len(a), maxNameLength) - max(len(b), maxNameLength) })
	return n.module(m).claim(choices...)
}
