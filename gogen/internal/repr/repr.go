// Package repr chooses how Go holds each type of a standalone package.
//
// Every type there is exact and known, down to the values of its parameters, so its representation can
// follow it. [Types.Of] takes the type-object that the evaluator has computed, and picks the first that fits:
//
//	(art <Zmodp> p)                       Scalar  a word, or limbs in Montgomery form
//	an extension of Z/2, or a small field Scalar  packed bits, or a byte with tables
//	any other extension, a small matrix   Array   struct{ entries [9]Fp }
//	a type with fields or variants        Record  a struct; a pointer to one if it is mutable, recursive,
//	                                              or compared with eq
//	(art <Vector> t)                      Vector  []T; *[]T if it grows where others can see it
//
// Two choices are left to passes that see the whole program: [Type.Boxed], and the [Width] of integers.
package repr

import (
	"math/big"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/scalar"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// A Kind is a family of representations.
type Kind uint8

// The kinds.
const (
	Boolean Kind = iota + 1
	Integer
	Word
	Real
	String
	Symbol
	Bytes
	Scalar // an element of a finite ring whose arithmetic is primitive
	Array  // a fixed number of elements, by value
	Record
	Vector
	Func    // a function, or a lazy value, which takes nothing
	Foreign // a Go type that NEWSPEAK does not have, such as *big.Int
)

// A Type is a type together with its representation. Equal types are the same pointer.
type Type struct {
	Kind   Kind
	Object *rt.Type   // nil if the type exists only in Go
	Decl   *sema.Decl // nil for a function, and where Object is
	// Within has the types among its parameters, which its name is made from.
	Within []*Type

	Ring *scalar.Ring // of a Scalar
	// Characteristic is that of a Scalar. It is also the size of a ring of residues.
	Characteristic  *big.Int
	Elem            *Type    // of an Array or a Vector
	Len             int      // of an Array
	Fields          []*Field // of a Record, those of every variant
	Params, Results []*Type  // of a Func
	// Go is the spelling of a Foreign. One without it is a pointer to Elem.
	Go ir.Expr

	// Name is what an export calls it. Such a type is a struct in Go, unless the name is byte.
	Name string
	// ByReference is set for a Record that is held as a pointer.
	ByReference bool
	// Boxed is set for a Vector that is held as a pointer to its slice.
	Boxed bool

	text string // of Object, kept since it takes the evaluator to show a parameter
}

// A Field is a field of a Record.
type Field struct {
	Source *sema.Field
	Type   *Type
	Width  Width // of an Integer
}

// A Width says how an integer is held.
type Width uint8

// The widths. The zero Width holds any integer.
const (
	Unbounded Width = iota // rt.Int
	Int64
	Int // Go's int, which may have only 32 bits
)

// IsResidue reports whether t is a Scalar whose numbers are residues, so that its arithmetic is theirs.
func (t *Type) IsResidue() bool { return t.Kind == Scalar && t.Characteristic.Cmp(t.Ring.Size()) == 0 }

// HasVariants reports whether the objects of t have tags.
func (t *Type) HasVariants() bool { return t.Kind == Record && t.Decl.Tags != nil }

// FieldsOf returns the fields of the objects with a tag, which is 0 for a type without variants.
func (t *Type) FieldsOf(tag int) []*Field {
	if !t.HasVariants() {
		return t.Fields
	}
	return slices.DeleteFunc(slices.Clone(t.Fields), func(f *Field) bool { return tag == 0 || f.Source.Tag != t.Decl.Tags[tag-1] })
}

// Parts returns the types of the values that a value of t holds directly.
func (t *Type) Parts() (parts []*Type) {
	if t.Elem != nil {
		return []*Type{t.Elem}
	}
	for _, f := range t.Fields {
		parts = append(parts, f.Type)
	}
	return parts
}

// Holds reports whether match is true of t, or of the type of anything that a value of t leads to.
func (t *Type) Holds(match func(*Type) bool) bool {
	seen := map[*Type]bool{}
	var visit func(*Type) bool
	visit = func(t *Type) bool {
		if seen[t] {
			return false
		}
		seen[t] = true
		return match(t) || slices.ContainsFunc(t.Parts(), visit)
	}
	return visit(t)
}

// HasMutableField reports whether t is a record that can be stored into.
func (t *Type) HasMutableField() bool {
	return slices.ContainsFunc(t.Fields, func(f *Field) bool { return f.Source.Mutable })
}

// IsPlain reports whether a value of t is only data: it has no identity, and leads to nothing that can change.
func (t *Type) IsPlain() bool {
	return !t.Holds(func(t *Type) bool { return t.ByReference || t.Kind == Vector || t.Kind == Func || t.Kind == Foreign })
}

// EqualsByOperator reports whether Go's == on t is the library's =, as it is for residues and arrays of them.
func (t *Type) EqualsByOperator() bool {
	return t.Kind == Scalar || t.Kind == Array && t.Elem.EqualsByOperator()
}

// words estimates the size of a value.
func (t *Type) words() (size int) {
	switch {
	case t.Kind == Scalar:
		return t.Ring.Words()
	case t.Kind == Array:
		return t.Len * t.Elem.words()
	case t.Kind != Record || t.ByReference:
		return 2
	}
	for _, f := range t.Fields {
		size += f.Type.words()
	}
	return size
}

// String returns the type as NEWSPEAK writes it.
func (t *Type) String() string {
	switch {
	case t.text != "":
		return t.text
	case t.Object != nil:
		t.text = t.Object.String()
		return t.text
	case t.Kind == Vector:
		return "[]" + t.Elem.String()
	}
	return "a Go type"
}
