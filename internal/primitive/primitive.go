// Package primitive is the one table of the operations that NEWSPEAK does not define in itself.
//
// There are two kinds. A procedure of the prelude is declared with its type and the name of its entry,
//
//	(defprimitive + ((x y <integer>)) <integer> "Int.Add")
//
// and is found with [Named]. An intrinsic is an operation that the checker inserts, or that a form
// stands for, and is found with [OfOp].
//
// Each pass reads what it needs from the entry. The checker folds constants with it, the effects
// analysis takes its [Effect], lowering spells it by its Name, loops on machine words follow its
// [Small] form, and the evaluator calls its Func. A pass that knows more of one operation compares
// entries, such as [IntAdd], and never names.
package primitive

import (
	"go/token"
	"iter"
	"maps"
	"reflect"
	"strings"
)

// A Primitive is one operation.
type Primitive struct {
	// Name is the Go for it: an operator, a function of package rt, or Type.Method for a method there.
	Name string
	// Func is that Go, as a function whose type matches the declaration. For an operator that the
	// prelude declares on several types, it is [Overloads].
	Func   any
	Effect Effect
	// Folds says on which constants the checker may compute it. If it is nil, the checker never does.
	Folds FoldRule
	// Small is the way to compute it on machine words. Without one, a loop that uses it keeps to rt.Int.
	Small Small
	// Since is the format version that added it, or 0 if it was in the first. Generated code that uses
	// it asks for that version of the runtime. It also gives way to any other definition of its name,
	// so that programs which were written without it keep their meaning.
	Since int
}

// Overloads holds an operator's function for each type and number of operands.
type Overloads []any

// An Effect says how freely a call can be moved or dropped. The zero Effect is no effect, but an
// entry that has left it out.
type Effect uint8

// The effects, from the least.
const (
	// Total never fails, and depends on nothing but the values of its arguments.
	Total Effect = iota + 1
	// Partial may fail, or read something that can change.
	Partial
	// Impure changes something, reads input, or runs the program's own code.
	Impure
)

// Small says how to compute a primitive in a loop that holds each <integer> in an int64. At most one
// way is set. Whenever the way does not apply, the loop does that iteration with the general code.
type Small struct {
	Operator string // a Go operator that cannot overflow
	Builtin  string // a function that Go predeclares
	// Checked is a function of rt on machine words, with one more result: whether the others are right.
	Checked string
	// Unchecked is a function of rt on machine words, which is right if Needs holds.
	Unchecked string
	// Itself is set if Func is quick enough, cannot fail if Needs holds, and gives only small integers.
	Itself bool
	Needs  Precondition
	// Wrapping is the Go operator to use instead where the operands are known not to overflow it.
	Wrapping string
	// Results names the variables for the results, with spaces between. The default is "result".
	Results string
}

// A Precondition is a test on the operands.
type Precondition uint8

// The preconditions.
const (
	Nothing        Precondition = iota
	LastIsNonzero               // a divisor
	LastIsBit                   // a carry, which the second result is too
	LastAboveFirst              // a divisor, so that the quotient fits
)

// IsOperator reports whether the Go for p is an operator.
func (p *Primitive) IsOperator() bool {
	return !token.IsIdentifier(strings.ReplaceAll(p.Name, ".", ""))
}

// Method returns the name of the method that p is, whose receiver is the first operand.
func (p *Primitive) Method() (name string, ok bool) {
	_, name, ok = strings.Cut(p.Name, ".")
	return name, ok
}

// FuncFor returns the function of p for a number of operands of which the first has the given Go type,
// or nil if it has none.
func (p *Primitive) FuncFor(first reflect.Type, count int) any {
	overloads, ok := p.Func.(Overloads)
	if !ok {
		return p.Func
	}
	for _, f := range overloads {
		if t := reflect.TypeOf(f); t.NumIn() == count && t.In(0) == first {
			return f
		}
	}
	return nil
}

var procedures = map[string]*Primitive{}

// define enters p in the table of the prelude's procedures.
func define(p Primitive) *Primitive {
	if procedures[p.Name] != nil {
		panic("primitive: two entries are named " + p.Name)
	}
	procedures[p.Name] = &p
	return &p
}

// Named returns the entry that a procedure of the prelude names. It returns nil for any other name,
// such as the empty one of a procedure that is not primitive.
func Named(name string) *Primitive { return procedures[name] }

// Procedures yields the entries that the prelude may name, in no order.
func Procedures() iter.Seq[*Primitive] { return maps.Values(procedures) }
