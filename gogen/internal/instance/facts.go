package instance

import (
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/rt"
)

// Facts is what code in one place must know of the whole program. Each is assumed false until some code
// shows it to be true. If other code has relied on the assumption by then, the program is specialised again.
type Facts struct {
	// identity marks the types whose objects eq or show can tell from equal ones.
	identity map[*rt.Type]bool
	// null marks the types whose null the program can meet.
	null map[*rt.Type]bool

	assumedNoNull map[*rt.Type]bool
	refuted       bool
}

// NewFacts returns the assumptions to start from.
func NewFacts() *Facts {
	return &Facts{identity: map[*rt.Type]bool{}, null: map[*rt.Type]bool{}, assumedNoNull: map[*rt.Type]bool{}}
}

// Hold reports whether the assumptions since it was last called have all held.
func (f *Facts) Hold() bool {
	held := !f.refuted
	f.refuted = false
	clear(f.assumedNoNull)
	return held
}

// NoteIdentity records that the objects of a record must be held by reference.
func (f *Facts) NoteIdentity(t *repr.Type) {
	f.refuted = f.refuted || !t.ByReference
	f.identity[t.Object] = true
}

// NoteNull records that the program can meet the null of t.
func (f *Facts) NoteNull(t *repr.Type) {
	f.refuted = f.refuted || f.assumedNoNull[t.Object]
	f.null[t.Object] = true
}

func (f *Facts) hasNull(t *repr.Type) bool {
	f.assumedNoNull[t.Object] = !f.null[t.Object]
	return f.null[t.Object]
}
