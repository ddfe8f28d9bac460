package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file declares types and their parts, as a back end sees them.

// Builtin tells the built-in types apart.
type Builtin = solver.Builtin

// The built-in types.
const (
	NotBuiltin   = solver.NotBuiltin
	ObjectType   = solver.ObjectType
	TypeType     = solver.TypeType
	BooleanType  = solver.BooleanType
	IntegerType  = solver.IntegerType
	WordType     = solver.WordType
	RealType     = solver.RealType
	StringType   = solver.StringType
	SymbolType   = solver.SymbolType
	VectorType   = solver.VectorType
	LazyType     = solver.LazyType
	FunctionType = solver.FunctionType
	BytesType    = solver.BytesType
)

// A Decl is a declared type, or an extension: parents that a type has only under a condition, or
// that another module gives it. An extension has a table like a type's.
type Decl struct {
	Header
	Builtin Builtin
	Params  []*Param  // the ordinary ones
	Parents []*Edge   // never empty, except for <object>
	Members []*Member // inherited ones too
	Fields  []*Field  // inherited ones too, and those of every variant
	Tags    []*Tag
	// Layout is the type whose Go struct holds this one's objects. It is nil without a representation.
	Layout *Decl

	// Bases is set in an extension: the type extended, then other extensions that this one builds on.
	Bases     []*Edge
	Condition Expr // nil if it always holds
	// Conditional lists the extensions that are tried whenever a type that restricts this one is made.
	Conditional []*Decl
	// GainedBy lists the extensions through which types of other modules come to restrict this one.
	GainedBy []*Decl

	// Self is the table in Condition, in the arguments of Parents, and in Fills.
	Self *Var
	// Embedded is the parent whose table is part of this one's, and whose fills it starts from.
	Embedded *Edge
	Fills    Fills

	nominal *solver.Nominal
	broken  bool // an error was reported, so more about it would be noise

	declared  declNotes
	condition conditionNotes
	filled    tableNotes
}

// HasTable reports whether code over the type takes a table. A built-in type needs none.
func (d *Decl) HasTable() bool { return d.Builtin == NotBuiltin }

// Frozen reports whether a value declared with the type has exactly that type.
func (d *Decl) Frozen() bool { return d.nominal.Frozen }

// IsNumber reports whether the type's struct holds just one immutable number. It is then passed by
// value, and its objects allocate nothing.
func (d *Decl) IsNumber() bool {
	if d.Layout == nil || len(d.Layout.Fields) != 1 || d.Layout.Tags != nil {
		return false
	}
	f := d.Layout.Fields[0]
	return !f.Mutable && (f.Type.known.Is(IntegerType) || f.Type.known.Is(WordType) || f.Type.known.Is(RealType))
}

// RunsCode reports whether making an art of the type may run the program's own code, or fail.
func (d *Decl) RunsCode() bool {
	return slices.ContainsFunc(d.ancestry(), func(a *Decl) bool {
		return a.Conditional != nil || slices.ContainsFunc(a.Parents, func(edge *Edge) bool {
			return slices.ContainsFunc(edge.Args, func(x Expr) bool { return !isCheap(x) })
		})
	})
}

// subject returns the type whose objects and parameters d's clauses speak of.
func (d *Decl) subject() *Decl {
	if d.Bases != nil {
		return d.Bases[0].Parent
	}
	return d
}

// ancestry returns d and its ancestors, depth first and left to right.
func (d *Decl) ancestry() []*Decl { return declsOf(solver.Linearise(d.nominal)) }

// A Param is an ordinary parameter of a type.
type Param struct {
	Name    string
	Owner   *Decl
	Index   int
	Mutable bool
	// Type is how a table holds it. For a type parameter that is the table of its bound, or a <type>.
	Type Type
	Form *frontend.Node

	solved *solver.Param
	spec   *solver.Spec // of the value, or of the objects of the type
}

// An Edge is one entry of a restricts clause.
type Edge struct {
	Child, Parent *Decl
	Args          []Expr    // a value for each of the parent's Params
	Members       []*Member // the child's member for each of the parent's

	clause    *frontend.Node // nil for the edge to <object> that goes without saying
	form      *frontend.Node // the deftype or extend that it stands in
	solved    *solver.Edge
	values    []*frontend.Node
	terms     []solver.Term // nil where only the run time knows the value
	termState progress
}

// A Member is a functional parameter or a distinguished object, under its name in one type.
type Member struct {
	Name  string
	Owner *Decl
	// Key is unique among the owner's members: the name, and more after a space if that is not.
	Key string
	// Shape holds the types in the slot's function, as every table stores it. It is nil for a
	// distinguished object.
	Shape *Function
	// Show is set for the slot that prints, which the type-object holds instead of the tables.
	Show bool
	// Form is where the owner declares or restates it, if it does.
	Form *frontend.Node

	index    int
	sig      *solver.Signature   // as first declared
	domains  []*solver.Signature // as last restated, along each path
	selector int                 // the argument whose table is used
	identity string              // members with the same name and identity are one
	sources  []memberSource
}

// A memberSource is a parent's member that a member comes from.
type memberSource struct {
	edge   *Edge
	member *Member
}

// A Field is a field of a type's objects.
type Field struct {
	Name    string
	Index   int
	Mutable bool
	Tag     *Tag // the variant that has it, or nil
	// Stored is the field that first declares this one, in Owner. Its Type is how objects hold it.
	Stored *Field
	Owner  *Decl
	Type   Type
	Form   *frontend.Node
	// Missing is set in a stored field that may hold nothing. It takes the object, and gives the
	// field's value or stops.
	Missing *Function

	spec *solver.Spec
}

// A Tag is one variant of a type.
type Tag struct {
	Name   string
	Owner  *Decl
	Fields []*Field
	Form   *frontend.Node
}

// Fills is what a type stores in its table beyond what its embedded parent does.
type Fills struct {
	Members []*Fill
	// FieldTypes has the type whose null each field starts with, or nil where there is none.
	FieldTypes []Expr
	// Null is set if the type's null is made otherwise than its embedded parent's.
	Null *NullFill
}

// A Fill gives a slot its procedure, or a distinguished object its value.
type Fill struct {
	Member  *Member
	Choices []*Choice // the first whose Guard holds is taken
}

// A Choice is one way to fill a member.
type Choice struct {
	Guard    Expr // nil if it always applies
	Function *Function

	proc *Proc
	// renamed gives the type's own names for the members of the table that the procedure is passed.
	// Two choices of one procedure do the same if these agree.
	renamed map[string]string
}

// A NullFill says how to make a type's null: as a whole, or by giving some of its fields.
type NullFill struct {
	Whole  *Function
	Fields []NullField
}

// A NullField is a field of a null that does not start as the null of its own type.
type NullField struct {
	Index int
	Value *Function
}

// A Subdomain is the values of a type that satisfy a predicate.
type Subdomain struct {
	Header
	Test *Proc

	_ [0]func() // callers may not compare two with ==, so that fields of any type can be added

	base      *solver.Spec // with the subdomains that this one lies in
	predicate Expr
	solved    *solver.Subdomain
	state     progress
}

// Restricts reports whether a is d or one of its ancestors, leaving extensions aside.
func (d *Decl) Restricts(a *Decl) bool { return d.nominal.Restricts(a.nominal) }

func (d *Decl) String() string { return "<" + d.subject().Name + ">" }

func (s *Subdomain) String() string { return "<" + s.Name + ">" }

func (d *Decl) paramNamed(name string) *Param {
	if i := slices.IndexFunc(d.Params, func(p *Param) bool { return p.Name == name }); i >= 0 {
		return d.Params[i]
	}
	return nil
}

func (d *Decl) paramNames() (names []string) {
	for _, p := range d.Params {
		names = append(names, p.Name)
	}
	return names
}

func (d *Decl) distNamed(name string) *Member {
	if i := slices.IndexFunc(d.declared.membersNamed[name], func(m *Member) bool { return m.Shape == nil }); i >= 0 {
		return d.declared.membersNamed[name][i]
	}
	return nil
}

func (d *Decl) memberNames() (names []string) {
	for _, m := range d.Members {
		names = append(names, m.Name)
	}
	return names
}

func (d *Decl) tagNamed(name string) *Tag {
	if i := slices.IndexFunc(d.Tags, func(tag *Tag) bool { return tag.Name == name }); i >= 0 {
		return d.Tags[i]
	}
	return nil
}

func fieldNamed(fields []*Field, name string) *Field {
	if i := slices.IndexFunc(fields, func(f *Field) bool { return f.Name == name }); i >= 0 {
		return fields[i]
	}
	return nil
}

// nullType returns the type whose null a field with spec s starts with, or nil if it has none.
func nullType(s *solver.Spec) solver.Term {
	switch {
	case s.Subdomains != nil:
		return nil
	case s.Is == nil && s.Bound != nil && s.Bound.IsDomain():
		return solver.Named{Head: s.Bound}
	}
	return s.Is
}

// settingOf returns the (name value) or (name new-name) of the edge's clause, or nil.
func (edge *Edge) settingOf(name string) *frontend.Node {
	if edge.clause == nil {
		return nil
	}
	for _, pair := range edge.clause.Items[1:] {
		if pair.Kind == frontend.Keyword {
			break
		}
		if pair.Head() == name && len(pair.Items) == 2 {
			return pair
		}
	}
	return nil
}
