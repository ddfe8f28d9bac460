// Package mir is the monomorphic IR, in which a standalone package is optimised.
//
// It is a structured normal form. Every operand is a constant, or a value that one statement defines
// and nothing changes. A variable of the source that is assigned is a [Cell], which only Declare, Load
// and Store touch. An If or a Loop may have results, which its Yields or Breaks supply. So however a
// program is spelled, with names or without, a pass sees the same thing:
//
//	(defproc twice-or-zero ((x Fp) (wanted <boolean>)) Fp (if wanted then (+ x x) else (dist zero Fp)))
//
//	func twice-or-zero(x, wanted)
//	  t1 = if wanted
//	    t2 = scalar add x x
//	    yield t2
//	  else
//	    yield 0
//	  return t1
//
// There are no tables and no types at run time: each value has one [repr.Type].
package mir

import (
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/gogen/internal/scalar"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// A Program is the functions that some roots reach.
type Program struct {
	Types     *repr.Types
	Constants *Constants
	Roots     []*Func
	// Globals has those that are computed at run time, in order. They are kept for their effects.
	Globals []*Global
}

// A Func is one instance of a procedure, or a function that the compiler has made.
type Func struct {
	// Words is what it is called: a NEWSPEAK name, and then whatever sets this instance apart.
	Words []string
	// Note, if it is set, documents it in place of the procedure's comment. It is a sentence without its subject.
	Note string
	// Of is the procedure that it is an instance of, or nil.
	Of *sema.Proc
	// Subject is the type that it is about, if it does not take one first.
	Subject *repr.Type
	// KeepsShape is set for the user's own code, which is neither inlined nor unrolled without need.
	KeepsShape bool
	// AlwaysInline is set for one that only joins two others, and has no name that a reader would know.
	AlwaysInline bool
	// IsVariant is set if it is another function with some arguments built in.
	IsVariant bool

	Params  []*Value
	Results []*repr.Type
	Widths  []repr.Width // of the results
	Body    Block
	// Diverges is set if no call of it returns.
	Diverges bool
	// Public is set for a function of the Go API, or of the tests.
	Public *Public
	// Effect is what a call does that the caller can see.
	Effect Effect

	reachesOutside bool
}

// A Public says how a function that Go code calls is declared.
type Public struct {
	Name     string
	IsMethod bool // of its first parameter
	// Catches is set if it has one more result in Go, for the error that it would raise.
	Catches bool
	IsTest  bool
	Doc     []string
	// Form is the source that it belongs with.
	Form *frontend.Node
}

// An Operand is a [*Value] or a [*Const].
type Operand interface{ TypeOf() *repr.Type }

// A Value is a parameter, or a result of a statement.
type Value struct {
	Type *repr.Type
	Name string
	// Written is set if the user has given it that name, so that it keeps a variable of its own in Go.
	Written bool
	Width   repr.Width // of an integer
}

// TypeOf returns the type.
func (v *Value) TypeOf() *repr.Type { return v.Type }

// A Cell is a variable that is assigned.
type Cell struct {
	Value
	// Shared is set if a function value uses it, so that any call may read or change it.
	Shared bool
}

// A Global is a variable of the package. It starts as Initial, or as what Compute returns.
type Global struct {
	Source  *sema.Global
	Type    *repr.Type
	Initial *Const
	Compute *Func
}

// A Block is statements in order.
type Block []*Stmt

// A Stmt is one operation. Which fields it uses follows from Op.
type Stmt struct {
	Op      Op
	Results []*Value
	Args    []Operand
	Blocks  []Block
	Span    frontend.Span
	// CannotFail is set once a pass has shown that.
	CannotFail bool

	Cells  []*Cell  // of Declare, Load and Store
	Global *Global  // of LoadGlobal and StoreGlobal
	Callee *Func    // of Call
	Params []*Value // of Lambda
	Loop   *Stmt    // of Break and Continue
	Attributes
}

// Attributes tell apart statements of one Op on the same operands.
type Attributes struct {
	Entry    *primitive.Primitive // in the table of primitives
	Scalar   scalar.Op
	Field    *repr.Field
	Tag      int // counted from 1
	Native   Native
	Operator string // or min or max
}

// These stand for packages whose paths depend on where the Go is written.
var (
	RuntimePackage = ir.Package{Name: "rt"}
	OwnPackage     = ir.Package{Name: "own"}
)

// A Native is a Go function.
type Native struct {
	Package ir.Package // RuntimePackage if it is left out
	Name    string
	// Method is set if the first operand is the receiver.
	Method bool
	// Instantiate is set if it takes the type of its first result as a type argument.
	Instantiate bool
	// Machine is set if its integers are int64, and not rt.Int.
	Machine bool
	Effect  Effect
}

// The ways between an integer and a *big.Int. Both copy, and a nil is an error.
var (
	IntFromBig = Native{Name: "IntFromBig", Effect: Fails | Reads}
	IntToBig   = Native{Name: "Big", Method: true, Effect: Allocates}
)

// An Op is a kind of statement. The table in op.go describes each.
type Op uint8

// The operations, with their operands.
const (
	Declare     Op = iota // the first value of a cell, unless it has none yet
	Load                  // none
	Store                 // a value for each cell
	LoadGlobal            // none
	StoreGlobal           // a value

	Primitive  // those of a procedure of the prelude
	Arithmetic // those of an operation of a Scalar
	Call       // the arguments
	Apply      // a function value, and the arguments
	Defer      // a function value, to be called when the function returns or fails
	CallNative // the arguments
	Lambda     // none; its block is the body
	Assign     // a pointer, and the value to store through it
	Convert    // a value, which it gives at a type that Go can convert it to
	Identical  // two values, which Go's == compares
	Operator   // integers that fit machine words, or words, on which Go's own operator cannot go wrong
	Concat     // values of built-in types, which it shows

	New      // the fields of a Record, or the elements of an Array, or those of a new Vector
	GetField // a record
	SetField // a record and a value
	HasTag   // a record

	Element // an Array or a row of products, and an index that is within it
	View    // an Array, whose elements it gives as a vector that must not be changed
	Pack    // a vector, whose first elements it gives as an Array
	Make    // a length, and the element to fill a new vector with
	Length  // a vector
	Index   // an integer and a length: gives the integer, which must be less than the length and not negative
	Get     // a vector, and an index that has been checked
	Put     // the same, and an element
	Push    // a vector and an element
	Append  // the same; gives the longer vector, and the old one is not used again
	Slice   // a vector, a start and an end: gives a new vector

	If       // a boolean
	Loop     // none; it runs its block until a Break
	Yield    // the results of the If whose block it ends
	Break    // the results of a Loop
	Continue // none
	Return   // the results of the function, or of the Lambda
	Raise    // values of built-in types, which the message shows with spaces between
	Stuck    // none; control cannot get here

	opCount
)

// Result returns the only result of s.
func (s *Stmt) Result() *Value { return s.Results[0] }

// IsLogical reports whether s is an and or an or: an If that yields a boolean, which is a constant in one branch.
func (s *Stmt) IsLogical() bool {
	if s.Op != If || len(s.Results) != 1 || s.Result().Type.Kind != repr.Boolean {
		return false
	}
	rest, _ := s.LogicalRest()
	return rest != nil && rest.Last().Op == Yield
}

// LogicalRest returns the branch of an and or an or that computes its second operand.
func (s *Stmt) LogicalRest() (rest Block, isAnd bool) {
	yields := func(b Block, truth bool) bool {
		if len(b) != 1 || b[0].Op != Yield {
			return false
		}
		c, ok := b[0].Args[0].(*Const)
		return ok && c.Atom.Bool() == truth
	}
	if yields(s.Blocks[1], false) {
		return s.Blocks[0], true
	} else if yields(s.Blocks[0], true) {
		return s.Blocks[1], false
	}
	return nil, false
}

// Last returns the last statement of b, or nil.
func (b Block) Last() *Stmt {
	if len(b) == 0 {
		return nil
	}
	return b[len(b)-1]
}
