package toplevel

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// This file adds definitions to a session. A type does not check until it has its procedures, nor do
// they before it exists. So a definition with an error is kept, and comes into force as soon as later
// ones mend it. Until then, the one that it would replace stays.
//
// Each change checks the whole module with the newest version of every definition. While there are
// errors, each definition that has one is rolled back, first to the version in force and then to
// nothing, and the module is checked again. For example, (defproc f () <integer> (g)) is rolled back
// to nothing and waits. Once g is defined, the next check passes with both.

// An entry is the versions of one definition.
type entry struct {
	key     string
	newest  *frontend.Node
	inForce *frontend.Node // nil if none is
}

// An Outcome is the result of a change to the definitions.
type Outcome struct {
	// Errors says why some definitions, new or old, are not in force.
	Errors frontend.Diagnostics
	// Reinitialised holds the constants and variables that have been initialised again.
	Reinitialised []*sema.Global
}

// Define adds definitions, each in place of an earlier one of the same thing, and checks all again.
// If initialising a constant fails, it returns that error and changes nothing.
func (s *Session) Define(forms ...*frontend.Node) (Outcome, error) {
	var entries []*entry
	byKey := map[string]*entry{}
	for _, old := range s.entries {
		byKey[old.key] = new(*old)
		entries = append(entries, byKey[old.key])
	}
	for i, form := range forms {
		key := keyOf(form)
		if s.module == nil && byKey[key] != nil {
			key += fmt.Sprint(" ", i) // the checker has found that those in files are different things
		}
		if byKey[key] == nil {
			byKey[key] = &entry{key: key}
			entries = append(entries, byKey[key])
		}
		byKey[key].newest = form
	}
	return s.commit(entries)
}

// Forget drops the definitions of a name, and reports whether there were any.
func (s *Session) Forget(name string) (found bool, outcome Outcome, err error) {
	var kept []*entry
	for _, e := range s.entries {
		if nameOf(e.newest) != name {
			kept = append(kept, new(*e))
		}
	}
	if len(kept) == len(s.entries) {
		return false, outcome, nil
	}
	outcome, err = s.commit(kept)
	return true, outcome, err
}

// Waiting says why some definitions are not in force.
func (s *Session) Waiting() frontend.Diagnostics { return s.waiting }

// commit makes entries the session's definitions, with as many in force as will check.
func (s *Session) commit(entries []*entry) (outcome Outcome, err error) {
	tried := make([]*frontend.Node, len(entries))
	for i, e := range entries {
		tried[i] = e.newest
	}
	var module *sema.Module
	for {
		var errors frontend.Diagnostics
		module, errors = s.scratch.Check(filesOf(tried))
		if module != nil {
			break
		}
		if outcome.Errors == nil {
			outcome.Errors = errors // later ones only follow from what is rolled back
		}
		if !rollBack(entries, tried, errors) {
			return outcome, errors
		}
	}
	err = Guard(func() { outcome.Reinitialised = s.world.Load(module) })
	if err != nil {
		if s.module != nil {
			s.world.Load(s.module)
		}
		return Outcome{}, err
	}
	for i, e := range entries {
		e.inForce = tried[i]
	}
	s.module, s.entries, s.waiting = module, entries, outcome.Errors
	return outcome, nil
}

// rollBack replaces in tried each definition that has an error, and reports whether there is any.
func rollBack(entries []*entry, tried []*frontend.Node, errors frontend.Diagnostics) (found bool) {
	for i, form := range tried {
		if form == nil || !slices.ContainsFunc(errors, func(d *frontend.Diagnostic) bool { return contains(form, d.Span.Origin()) }) {
			continue
		}
		tried[i], found = entries[i].inForce, true
		if tried[i] == form {
			tried[i] = nil
		}
	}
	return found
}

func contains(form *frontend.Node, s frontend.Span) bool {
	return s.Source == form.Span.Source && form.Span.Start <= s.Start && s.Start < form.Span.End
}

// filesOf gives each form a file of its own, named so that the checker keeps their order.
func filesOf(forms []*frontend.Node) (files []*frontend.File) {
	for i, form := range forms {
		if form != nil {
			source := &frontend.Source{Name: fmt.Sprintf("%09d.nsp", i)}
			files = append(files, &frontend.File{Source: source, Forms: []*frontend.Node{form}})
		}
	}
	return files
}
