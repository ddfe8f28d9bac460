package sema

import (
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/internal/primitive"
)

// This file declares every node of the typed tree. A new one needs a case in each walker: see
// docs/architecture.md.

// An Expr is a checked expression. Operands are evaluated once, in the order of the struct's
// fields, except that the tables of a call are evaluated after its arguments.
type Expr interface{ Info() *ExprInfo }

// ExprInfo is what all expressions have.
type ExprInfo struct {
	Span  frontend.Span
	Types []Type // one for each value
	Never bool   // control does not come out of it
}

// Info returns i.
func (i *ExprInfo) Info() *ExprInfo { return i }

// A Var is a variable. Two with the same name are told apart by identity.
type Var struct {
	Name string
	Type Type
	// Made is set if the checker made the variable, so its name is only a suggestion.
	Made     bool
	Assigned bool // by setq
	Stepped  bool // it takes a new value in each iteration of a loop
	Captured bool // used inside a function value that was made in its scope
	// Companions are table lookups that have been hoisted to where the variable gets its first value.
	Companions []*Bind
}

type (
	// A Literal is a number, string, symbol or boolean; its type says which.
	Literal struct {
		ExprInfo
		Text string
	}

	// A VarRef reads a variable.
	VarRef struct {
		ExprInfo
		Var *Var
	}

	// A GlobalRef reads a constant or a module's variable.
	GlobalRef struct {
		ExprInfo
		Global *Global
	}

	// A FieldRef reads a field of X, which is viewed as Of.
	FieldRef struct {
		ExprInfo
		X     Expr
		Of    *Decl
		Field *Field
	}

	// A ParamRef reads a parameter from a table, or from the type-object of a built-in type.
	ParamRef struct {
		ExprInfo
		Table Expr
		Param *Param
	}

	// A TypeLit is the type-object of a named type.
	TypeLit struct {
		ExprInfo
		Decl *Decl
	}

	// A TypeOf is the type-object of X's value, or of the type whose table X is.
	TypeOf struct {
		ExprInfo
		X Expr
	}

	// A TableOf is the table of a type-object, in its default view as Decl.
	TableOf struct {
		ExprInfo
		Decl *Decl
		X    Expr
		// Unsure is set if it can fail until a narrow-view among the operands beside it has passed.
		Unsure bool
	}

	// A ParentTable follows one edge from a table.
	ParentTable struct {
		ExprInfo
		Table Expr
		Edge  *Edge
	}

	// A MakeArt gives the table of an art, or the type-object if Decl is built in.
	MakeArt struct {
		ExprInfo
		Decl  *Decl
		Args  []Expr
		Fresh bool
	}

	// A Dist is a distinguished object. A nil Member means null, and then Table may be a type-object.
	Dist struct {
		ExprInfo
		Table  Expr
		Member *Member
	}

	// A Call calls a procedure directly.
	Call struct {
		ExprInfo
		Proc    *Proc
		Args    []Expr
		Tables  []Expr
		Implied bool // by a loop's clause, so the program has not written it
	}

	// A SlotCall calls a functional parameter. Table is nil for the slot that prints.
	SlotCall struct {
		ExprInfo
		Member *Member
		Args   []Expr
		Table  Expr
	}

	// An Apply calls a function value.
	Apply struct {
		ExprInfo
		Func Expr
		Args []Expr
	}

	// A GoCall calls the Go function of a defgo.
	GoCall struct {
		ExprInfo
		Func *GoFunc
		Args []Expr
	}

	// An Intrinsic is an operation of the runtime that has no procedure in the prelude.
	Intrinsic struct {
		ExprInfo
		Op   Op
		Args []Expr
	}

	// A New makes an object of the type whose table is given, with a value for each field of Decl
	// or of the variant Tag.
	New struct {
		ExprInfo
		Table  Expr
		Decl   *Decl
		Tag    *Tag
		Fields []*Field
		Values []Expr
	}

	// A Retype is X's value, with the type that the checker now knows for it.
	Retype struct {
		ExprInfo
		X Expr
	}

	// A Save is X's value, which it also keeps in Var for the rest of the enclosing form.
	Save struct {
		ExprInfo
		Var *Var
		X   Expr
	}

	// Values is several values, or none.
	Values struct {
		ExprInfo
		Exprs []Expr
	}

	// A Logical is an and, or an or.
	Logical struct {
		ExprInfo
		IsAnd bool
		Exprs []Expr
	}

	// An If chooses. Else may be nil.
	If struct {
		ExprInfo
		Cond, Then, Else Expr
	}

	// A Block evaluates in order, and has the values of the last.
	Block struct {
		ExprInfo
		Exprs []Expr
		Form  string // the word that the source has for it, if that is not progn or bind
	}

	// A Bind gives variables their first values, for the rest of the enclosing block or loop.
	Bind struct {
		ExprInfo
		Vars  []*Var
		Value Expr
	}

	// An Assign stores into places: each a *VarRef, *GlobalRef, *FieldRef or *ParamRef.
	Assign struct {
		ExprInfo
		Places []Expr
		Value  Expr
	}

	// A Loop runs Body and then Steps until Test holds, and then has the values of Result.
	// All the steps are computed before any is stored.
	Loop struct {
		ExprInfo
		Inits []*Bind
		// Each, if set, takes the elements of the vector Over in turn, and the loop ends with them.
		Each   *Var
		Over   Expr
		Test   Expr // nil if only a Break or the end of Over ends the loop
		Body   Expr
		Steps  []*Assign
		Result Expr
	}

	// A Break leaves a loop, which then has the given values.
	Break struct {
		ExprInfo
		Loop  *Loop
		Value Expr
	}

	// A Return leaves the innermost Function.
	Return struct {
		ExprInfo
		Value Expr
	}

	// A Lambda is a function value whose type-object is given.
	Lambda struct {
		ExprInfo
		TypeObject Expr
		Function   *Function
		// Names is set if it only calls a procedure, and tells that apart from all others.
		Names string
	}

	// A Delay is a lazy value, whose element type is given.
	Delay struct {
		ExprInfo
		TypeObject Expr
		Function   *Function
	}

	// A Case takes a variant apart. Each arm starts by binding the fields that it names.
	Case struct {
		ExprInfo
		X    Expr // a *VarRef
		Of   *Decl
		Arms []CaseArm
		Else Expr // nil if the arms cover every tag
	}

	// A Try has the values of Body or, if that stops with an error, of Handler.
	Try struct {
		ExprInfo
		Body    Expr
		Message *Var
		Handler Expr
	}

	// A Parallel has the value of each of its branches, which run at the same time.
	Parallel struct {
		ExprInfo
		Branches []Expr
	}

	// invalid stands for an expression whose error has been reported.
	invalid struct{ ExprInfo }
)

// A CaseArm is the code for one tag.
type CaseArm struct {
	Tag  *Tag
	Body Expr
}

// Op says which operation an [Intrinsic] is.
type Op = primitive.Op

// The operations, with their arguments.
const (
	OpError     = primitive.OpError     // values to show
	OpWrite     = primitive.OpWrite     // values to show
	OpWriteln   = primitive.OpWriteln   // values to show
	OpConcat    = primitive.OpConcat    // values to show
	OpQuote     = primitive.OpQuote     // a value to show in a message
	OpNot       = primitive.OpNot       // a boolean
	OpVector    = primitive.OpVector    // the elements, then their type
	OpSameType  = primitive.OpSameType  // two types
	OpSameParam = primitive.OpSameParam // two values
	OpRestricts = primitive.OpRestricts // a type and a bound
	OpBounded   = primitive.OpBounded   // a type and a bound: gives the type, which must be a domain type within the bound
	OpNarrow    = primitive.OpNarrow    // a value and a bound: gives the value, which must be within the bound
	OpNarrowIf  = primitive.OpNarrowIf  // a value, a boolean and the text of a type: gives the value if the boolean holds
	OpMember    = primitive.OpMember    // the same, for a subdomain
	OpExpect    = primitive.OpExpect    // a name and two types, which must be the same
	OpFuncType  = primitive.OpFuncType  // the text of a function type, then the values that it leaves open
	OpFuncAs    = primitive.OpFuncAs    // a function and a type that it fits
	OpNewCell   = primitive.OpNewCell   // the first value of a mutable parameter
	OpCell      = primitive.OpCell      // a *ParamRef: gives the mutable parameter itself, to share it
	OpUnset     = primitive.OpUnset     // an object and the name of its field that has no value; never returns
	OpForceAll  = primitive.OpForceAll  // a vector of lazy values: gives a vector of theirs, computed in parallel
	OpCheckLaws = primitive.OpCheckLaws // a vector
)
