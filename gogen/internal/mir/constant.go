package mir

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/rt"
)

// A Const is a value that is known at generation time. Equal ones are the same pointer.
type Const struct {
	Type *repr.Type
	// Atom is the value of a built-in type, or the number of a Scalar.
	Atom rt.Value
	// Parts has the fields of a Record that has the Tag, or the elements of an Array or a Vector.
	Parts []*Const
	Tag   int
	// IsNull is set for the null of a type that is held by reference.
	IsNull bool
	// IsFixed is set for a vector that nothing changes.
	IsFixed bool
	// Refusal is set for one of those that the program can try to change. It is the message of the error.
	Refusal string
	// IsBlank is set for Go's zero value, which for some types is no value of NEWSPEAK's.
	IsBlank bool
	// TextOf is set for a long string that is the text of that type.
	TextOf *repr.Type
	// Name is what the source calls it, if anything.
	Name string
}

// TypeOf returns the type.
func (c *Const) TypeOf() *repr.Type { return c.Type }

// Describe returns a word for c, to be part of a name.
func (c *Const) Describe() string {
	isNumber := c.Type.Kind == repr.Integer || c.Type.Kind == repr.Scalar
	switch {
	case c.Name != "":
		return c.Name
	case c.Type.Kind == repr.Boolean, isNumber && len(c.Atom.String()) <= 6:
		return strings.Replace(c.Atom.String(), "-", "minus", 1)
	}
	return "constant"
}

// HasIdentity reports whether c is one object, which all its uses share.
func (c *Const) HasIdentity() bool {
	return !c.IsBlank && (c.Type.ByReference || c.Type.Kind == repr.Vector && !c.IsFixed)
}

// IsMutable reports whether c leads to anything that can change.
func (c *Const) IsMutable() (mutable bool) {
	c.Walk(func(part *Const) {
		mutable = mutable || part.HasIdentity() && (part.Type.Kind == repr.Vector || part.Type.HasMutableField() && !part.IsNull)
	})
	return mutable
}

// Walk calls visit once for c and for each constant within it, parts first.
func (c *Const) Walk(visit func(*Const)) {
	if c.Parts == nil {
		visit(c)
		return
	}
	seen := map[*Const]bool{}
	var walk func(*Const)
	walk = func(c *Const) {
		if seen[c] {
			return
		}
		seen[c] = true
		for _, part := range c.Parts {
			walk(part)
		}
		visit(c)
	}
	walk(c)
}

// IsZeroValue reports whether c is Go's zero value of its type.
func (c *Const) IsZeroValue() bool {
	if c.IsBlank {
		return true
	}
	switch c.Type.Kind {
	case repr.Scalar, repr.Integer:
		return c.Atom.Int().Eq(rt.Int{})
	case repr.Real:
		return math.Float64bits(c.Atom.Real()) == 0
	case repr.Vector:
		return c.IsFixed && len(c.Parts) == 0 && !c.Type.Boxed
	case repr.Record, repr.Array:
		return !c.Type.ByReference && c.Tag == 0 && !slices.ContainsFunc(c.Parts, func(part *Const) bool { return !part.IsZeroValue() })
	}
	return rt.Eq(c.Atom, c.Type.Object.Null())
}

// Constants makes constants, so that equal ones are the same pointer.
type Constants struct {
	types *repr.Types
	known map[string]*Const

	hasNullInteger bool
}

// NewConstants returns an empty set.
func NewConstants(types *repr.Types) *Constants {
	return &Constants{types: types, known: map[string]*Const{}}
}

// HasNullInteger reports whether the null of <integer> is among the constants.
func (cs *Constants) HasNullInteger() bool { return cs.hasNullInteger }

// Intern returns the constant that is equal to c, which must have no identity.
func (cs *Constants) Intern(c Const) *Const {
	var key strings.Builder
	fmt.Fprintf(&key, "%p %d %v %q %q", c.Type, c.Tag, c.IsBlank, c.Atom.String(), c.Refusal)
	if c.Type.Kind == repr.Integer && c.Atom.Int().Eq(rt.NullInt()) {
		key.WriteString("null")
		cs.hasNullInteger = true
	}
	for _, part := range c.Parts {
		fmt.Fprintf(&key, " %p", part)
	}
	known := cs.known[key.String()]
	if known == nil {
		known = &c
		cs.known[key.String()] = known
	}
	return known
}

// Atom returns a value of a built-in type as a constant.
func (cs *Constants) Atom(v rt.Value) *Const {
	return cs.Intern(Const{Type: cs.types.Builtin(v.Type()), Atom: v})
}

// Blank returns Go's zero value of t.
func (cs *Constants) Blank(t *repr.Type) *Const {
	switch {
	case t.Kind == repr.Scalar:
		return cs.Scalar(t, new(big.Int))
	case t.Kind == repr.Integer:
		return cs.Int(0)
	case t.Kind < repr.Scalar:
		return cs.Atom(t.Object.Null())
	}
	return cs.Intern(Const{Type: t, IsBlank: true})
}

// Int returns an integer.
func (cs *Constants) Int(n int) *Const { return cs.Atom(rt.FromGoInt(n).Value()) }

// Bool returns a boolean.
func (cs *Constants) Bool(b bool) *Const { return cs.Atom(rt.BoolValue(b)) }

// Text returns a string.
func (cs *Constants) Text(s string) *Const { return cs.Atom(rt.StringValue(s)) }

// Scalar returns the element of t that has the given number.
func (cs *Constants) Scalar(t *repr.Type, number *big.Int) *Const {
	return cs.Intern(Const{Type: t, Atom: rt.IntFromBig(number).Value()})
}

// SmallInt returns the value of x, if it is a constant integer that fits 32 bits.
func SmallInt(x Operand) (n int, ok bool) {
	c, ok := x.(*Const)
	if !ok || c.Type.Kind != repr.Integer {
		return 0, false
	}
	wide, ok := c.Atom.Int().Int64()
	return int(wide), ok && wide == int64(int32(wide))
}
