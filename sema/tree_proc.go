package sema

import (
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file declares the definitions that hold code.

// A Proc is a procedure.
type Proc struct {
	Header
	Function *Function
	// Primitive names the Go that a prelude procedure is: an operator, a function of the runtime,
	// or Type.Method. Its Function has no Body.
	Primitive string
	Total     bool // of a primitive: it never fails, and depends on nothing but its arguments
	Effects   bool // of a primitive: it reads or changes something outside its arguments' values
	// Entry is what Go callers call, if that is not Function itself: it finds the tables, and checks
	// what Go's types cannot.
	Entry *Function
	// Role says what the procedure is for, if the checker made it.
	Role Role
	// Owner is the type that a procedure made by the checker belongs to, if any.
	Owner *Decl
	// Qualifiers names the types in the signature that set the procedure apart from others of its name.
	Qualifiers Qualifiers

	sig                 *solver.Signature
	formals, result     *frontend.Node
	body                []*frontend.Node
	goTarget            *frontend.Node
	order               int // in the module's source
	sigState, bodyState progress
	uses                uses
}

// Role tells apart the procedures that the checker makes.
type Role uint8

// The roles.
const (
	Written    Role = iota // by a defproc or defgo
	Initial                // computes a distinguished object, or a field of a null
	Membership             // tests for a subdomain
	SlotEntry              // lets Go call a functional parameter; it has only an Entry
	ArtEntry               // lets Go make an art; it has only an Entry
	NewEntry               // lets Go make an object; it has only an Entry
)

// Qualifiers is what a name can be made from, in the order of the formals.
type Qualifiers struct {
	Principal string   // the first type in the signature that is not built in, if there is one
	Others    []string // the other types, if the signature is mixed
	All       []string // the type of every formal
}

// A Function is code with its inputs.
type Function struct {
	Tables  []*Var
	Formals []*Var
	Results []Type
	Body    Expr // ends every path with a Return, unless there are no results
}

// A Global is a defconst or a defvar.
type Global struct {
	Header
	Variable bool
	Type     Type
	Value    *Function
	// OnDemand is set if a table's code uses it, so it may be needed before its turn.
	OnDemand bool

	state progress
	uses  uses
}

// A Law is a property that every restriction of a type must have.
type Law struct {
	Header
	Bound *Decl
	// Check stops with an error if the law fails. It has one table, unless Bound is built in.
	Check *Function
	// Counts marks the formals that take small integers instead of objects of the type.
	Counts []bool
}

// A Test is a deftest.
type Test struct {
	Header
	Body *Function
}

// A GoFunc is the Go function of a defgo.
type GoFunc struct {
	Path, Name      string // Path is empty for the module's own package
	Params, Results []GoType
	Fails           bool // it has a last result of type error, which is not among Results
}

// A GoType says how one value crosses to or from Go.
type GoType struct {
	Crossing Crossing
	// Path and Name spell the Go type for a Convert or GoInteger. Path is empty for a predeclared
	// type, or for one of the module's own package. For a ByteSlice or Slice, both are empty unless
	// the slice type has a name.
	Path, Name string
	// For a Slice, ElementType is the type of the vector's elements, and Element says how each crosses.
	ElementType Builtin
	Element     *GoType
}

// Crossing is a way for a value to cross to or from Go.
type Crossing uint8

// The crossings.
const (
	AsIs       Crossing = iota // the Go type is the one that generated code uses
	AsValue                    // the Go type is the runtime's Value
	Convert                    // the Go type is another name for a string, boolean, word or real
	GoInteger                  // an <integer> as a Go integer, range checked
	BigInteger                 // an <integer> as a *big.Int
	ByteSlice                  // a <bytes> as a []byte, which is a copy either way
	// Slice is a vector of scalars as a slice. A result is a new vector. Once the function returns, even
	// with an error, a vector that was an argument has the elements that the function changed.
	Slice
)

// tableEntry returns what the table of primitives has for p, or nil if p is not one.
func (p *Proc) tableEntry() *primitive.Primitive { return primitive.Named(p.Primitive) }

// isLate reports whether p is a primitive that the first release lacked, and so gives way to any other
// definition of its name.
func (p *Proc) isLate() bool { return p.tableEntry() != nil && p.tableEntry().Since > 0 }
