package primitive

import (
	"slices"

	"github.com/newspeak-go/newspeak/rt"
)

// Op says which operation an intrinsic is.
type Op uint8

// The operations, with their operands. Their numbers are released, so a new one goes last.
const (
	OpError     Op = iota // values to show
	OpWrite               // values to show
	OpWriteln             // values to show
	OpConcat              // values to show
	OpQuote               // a value to show in a message
	OpNot                 // a boolean
	OpVector              // the elements, then their type
	OpSameType            // two types
	OpSameParam           // two values
	OpRestricts           // a type and a bound
	OpBounded             // a type and a bound: gives the type, which must be a domain type within the bound
	OpNarrow              // a value and a bound: gives the value, which must be within the bound
	OpNarrowIf            // a value, a boolean and the text of a type: gives the value if the boolean holds
	OpMember              // the same, for a subdomain
	OpExpect              // a name and two types, which must be the same
	OpFuncType            // the text of a function type, then the values that it leaves open
	OpFuncAs              // a function and a type that it fits
	OpNewCell             // the first value of a mutable parameter
	OpCell                // a reference to a mutable parameter: gives the parameter itself, to share it
	OpUnset               // an object and the name of its field that has no value; never returns
	OpForceAll            // a vector of lazy values: gives a vector of theirs, computed in parallel
	OpCheckLaws           // a vector

	OpCount // how many there are
)

// Lowering takes the Go types of an intrinsic's operands and results from its Func. An operand of
// type any is one to show.
var intrinsics = [OpCount]*Primitive{
	OpError:     {Name: "NewError", Func: func(parts ...any) { panic(rt.NewError(parts...)) }, Effect: Impure},
	OpWrite:     {Name: "Write", Func: rt.Write, Effect: Impure},
	OpWriteln:   {Name: "Writeln", Func: rt.Writeln, Effect: Impure},
	OpConcat:    {Name: "Concat", Func: rt.Concat, Effect: Impure},
	OpQuote:     {Name: "Quote", Func: rt.Quote, Effect: Impure},
	OpNot:       Not,
	OpVector:    {Name: "NewVector", Func: newVector, Effect: Total},
	OpSameType:  {Name: "==", Func: equal[*rt.Type], Effect: Total},
	OpSameParam: {Name: "SameParam", Func: rt.SameParam, Effect: Partial},
	OpRestricts: Restricts,
	OpBounded:   {Name: "Bounded", Func: rt.Bounded, Effect: Partial},
	OpNarrow:    {Name: "Narrow", Func: rt.Narrow, Effect: Partial},
	OpNarrowIf:  {Name: "NarrowIf", Func: rt.NarrowIf, Effect: Partial},
	OpMember:    {Name: "Member", Func: rt.Member[rt.Value], Effect: Partial},
	OpExpect:    {Name: "Expect", Func: rt.Expect, Effect: Partial},
	OpFuncType:  {Name: "FuncType", Func: rt.FuncType, Effect: Total},
	OpFuncAs:    {Name: "Func.As", Func: (*rt.Func).As, Effect: Total},
	OpNewCell:   {Name: "NewCell", Func: rt.NewCell, Effect: Total},
	OpCell:      {Name: "Cell.Value", Func: (*rt.Cell).Value, Effect: Total},
	OpUnset:     {Name: "UnsetField", Func: failUnset, Effect: Partial},
	OpForceAll:  {Name: "ForceAll", Func: rt.ForceAll, Effect: Impure},
	OpCheckLaws: {Name: "CheckLaws", Func: rt.CheckLaws, Effect: Impure},
}

// OfOp returns the entry of an intrinsic.
func OfOp(op Op) *Primitive { return intrinsics[op] }

// AsIntrinsic returns the intrinsic that the checker puts in place of a call of p, if it does. Those
// are the procedures whose results it reasons about.
func AsIntrinsic(p *Primitive) (op Op, ok bool) {
	i := slices.Index(intrinsics[:], p)
	return Op(max(i, 0)), i >= 0
}

func newVector(operands ...rt.Value) *rt.Vector {
	last := len(operands) - 1
	return rt.NewVector(operands[last].AsType(), operands[:last]...)
}

func failUnset(object rt.Value, field string) { panic(rt.UnsetField(rt.HeaderOf(object), field)) }
