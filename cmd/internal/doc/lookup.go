package doc

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// Overview lists what a module exports.
func Overview(s Subject) string { return newLibrary(s.Module, false).overview(s).text() }

// Describe tells an importer of m about a name: a type, with or without its angle brackets,
// anything else, or one operation of a type, as in Poly.gcd.
func Describe(m *sema.Module, name string) (string, error) {
	l, name := newLibrary(m, false), norm.NFC.String(name)
	var texts []string
	if def := l.typeNamed(m, unbracketed(name)); def != nil {
		texts = append(texts, l.typePage(def).text())
	}
	if p := l.pageOfName(name); p != nil {
		texts = append(texts, p.text())
	}
	if texts != nil {
		return strings.Join(texts, "\n"), nil
	}
	if dot := strings.LastIndex(name, "."); dot > 0 {
		if d, ok := l.typeNamed(m, unbracketed(name[:dot])).(*sema.Decl); ok {
			return l.describeOperation(d, name[dot+1:])
		}
	}
	return "", l.unknown("public definition", name, l.typeNames(), l.otherNames())
}

// Operations describes a type to someone who works in m, and so sees what is private to it.
func Operations(m *sema.Module, typeName string) (string, error) {
	l, name := newLibrary(m, true), norm.NFC.String(typeName)
	def := l.typeNamed(m, unbracketed(name))
	if def == nil {
		return "", l.unknown("type", name, l.typeNames(), nil)
	}
	return l.typePage(def).text(), nil
}

// Procedures describes the procedures of a name, and whatever else has it, to someone who works in m.
func Procedures(m *sema.Module, name string) (string, error) {
	l, name := newLibrary(m, true), norm.NFC.String(name)
	p := l.pageOfName(name)
	if p == nil {
		return "", l.unknown("procedure", name, nil, l.otherNames())
	}
	return p.text(), nil
}

func (l *library) pageOfName(name string) *page {
	modules, bare := l.home.Scope(name)
	return l.namePage(bare, modules)
}

func (l *library) describeOperation(d *sema.Decl, name string) (string, error) {
	p := &page{Title: bracketed(d) + "." + name}
	var known []string
	for _, s := range l.operations(d, l.home.Survey(d)) {
		for _, e := range s.Entries {
			known = append(known, e.Name)
		}
		p.add(s.Title, full, slices.DeleteFunc(s.Entries, func(e entry) bool { return e.Name != name }))
	}
	if p.Sections != nil {
		return p.text(), nil
	}
	message := fmt.Sprintf("%s has no operation named %s", bracketed(d), printable(name))
	if meant, ok := frontend.Suggest(name, known); ok {
		message += "; did you mean " + meant + "?"
	}
	return "", errors.New(message)
}

func unbracketed(name string) string {
	if typeName.FindString(name) == name && name != "" {
		return name[1 : len(name)-1]
	}
	return name
}

func (l *library) typeNames() (names []string) {
	for _, m := range l.home.Neighbours() {
		names = slices.AppendSeq(names, maps.Keys(l.scope(m).types))
	}
	return names
}

func (l *library) otherNames() (names []string) {
	for _, m := range l.home.Neighbours() {
		names = slices.AppendSeq(names, maps.Keys(l.scope(m).named))
	}
	return slices.Compact(slices.Sorted(slices.Values(names)))
}

// unknown is the error for a name that is none of the given ones.
func (l *library) unknown(what, name string, types, others []string) error {
	message, bare := fmt.Sprintf("no %s is named %s", what, printable(name)), unbracketed(name)
	if bare != name {
		others = nil
	}
	known := slices.Concat(types, others)
	if slices.Contains(known, bare) {
		return errors.New(message + "; its module is imported with as:, so put that prefix first")
	}
	meant, ok := frontend.Suggest(bare, known)
	switch {
	case !ok:
		return errors.New(message)
	case !slices.Contains(others, meant):
		meant = "<" + meant + ">"
	}
	return fmt.Errorf("%s; did you mean %s?", message, meant)
}
