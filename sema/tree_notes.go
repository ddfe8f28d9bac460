package sema

import (
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file has what the checker remembers of a definition while it works. Each kind of notes has one
// family of files that writes it.

// progress guards a part of a definition that is worked out on first use.
type progress uint8

const (
	notBegun progress = iota
	underWay
	finished
)

// begin reports whether the caller is to do the work, and marks it under way if so.
func (p *progress) begin() bool {
	if *p != notBegun {
		return false
	}
	*p = underWay
	return true
}

func (p *progress) finish() { *p = finished }

// deftypeSyntax holds the entries of a type's clauses, and of every extend in its own module.
type deftypeSyntax struct {
	slots, lex, variants, dists []*frontend.Node
	restricts                   []restrictsEntry
	hasLex                      bool
	frozen, condition           *frontend.Node
}

type restrictsEntry struct {
	clause *frontend.Node
	placedForm
}

type placedForm struct {
	form *frontend.Node
	file *File
}

// uses records what a piece of code mentions directly.
type uses struct {
	procs   []*Proc
	globals []*Global
	dists   []string // of its own type, in an initial value
	// lawCheck is one of its check-laws forms, if it has any.
	lawCheck *frontend.Node
}

// An initial is the code that a dist: entry gives for a distinguished object. Each piece is a
// procedure that takes the type, so that any restriction can call it.
type initial struct {
	owner  *Decl
	form   *frontend.Node
	whole  *Proc
	fields []initialField // for a null that is given field by field
}

type initialField struct {
	index int
	proc  *Proc
}

// declNotes is what the decl files know of a type beyond its public fields. Only they write it.
type declNotes struct {
	syntax        deftypeSyntax
	final         bool // nothing may restrict it
	sealed        bool
	mutableParams bool
	membersNamed  map[string][]*Member

	paramsState, membersState, fieldsState progress
}

// conditionNotes is what the body files have found in the condition of an extension. Only they write it.
type conditionNotes struct {
	formula solver.Formula // nil until it has been checked
	assumed []solver.Fact  // what it shows when it holds
	state   progress
}

// tableNotes is how the table files have filled a type's table. Only they write it.
type tableNotes struct {
	fills    map[*Member]*Fill // inherited ones too
	initials map[string]*initial
	lacking  *Member // a distinguished object without a value, which bars arts
	refines  *Decl   // the extension that this one fills again for a restriction
}
