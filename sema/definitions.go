package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// A Module is a checked directory of sources, which becomes one Go package.
type Module struct {
	Path, Name string
	Files      []*File // by name
	Main       *Proc   // nil unless the module is a command

	checker  *checker // for the expressions that are checked later
	prelude  *Module  // itself, in the prelude
	builtins [builtinCount]*Decl
	imports  []moduleImport

	types      map[string]typeDef
	procs      map[string][]*Proc
	globals    map[string]*Global
	macros     map[string]*frontend.Macro
	slotNames  map[string]bool
	inspected  map[*Decl]bool
	extensions []*Decl // its own, and those of every module below it
}

// A File holds the definitions of one source, in order.
type File struct {
	Syntax      *frontend.File
	Definitions []Definition
	Imports     []*Module
}

// A Definition is a [*Decl], [*Proc], [*Global], [*Subdomain], [*Law] or [*Test].
type Definition interface{ Head() *Header }

// A Header is what all definitions have.
type Header struct {
	Name   string
	GoName string // from go:, or empty
	Module *Module
	// Form is the source of the definition. It is nil if the checker made this one as part of another.
	Form *frontend.Node
	Span frontend.Span
	// Internal is set if no other package can need it. A private definition that a public
	// signature or macro mentions is not internal.
	Internal bool

	private bool
}

// Head returns h.
func (h *Header) Head() *Header { return h }

// A typeDef is what a type name stands for: a *Decl or a *Subdomain.
type typeDef interface{ Definition }

// Builtin tells the built-in types apart.
type Builtin uint8

// The built-in types.
const (
	NotBuiltin Builtin = iota
	ObjectType
	TypeType
	BooleanType
	IntegerType
	WordType
	RealType
	StringType
	SymbolType
	VectorType
	LazyType
	FunctionType
	builtinCount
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

	syntax        deftypeSyntax
	self          term // the exact type of an object, in the type's own clauses
	ancestors     map[*Decl]bool
	represented   bool
	frozen        bool
	final         bool // nothing may restrict it
	sealed        bool
	mutableParams bool
	broken        bool // an error was reported, so more about it would be noise
	membersNamed  map[string][]*Member
	routes        map[*Decl]routePair
	fills         map[*Member]*Fill // inherited ones too
	initials      map[string]*initial
	lacking       *Member // a distinguished object without a value, which bars arts
	refines       *Decl   // the extension that this one fills afresh for a restriction
	assumed       []fact  // what the condition shows

	paramsState, membersState, fieldsState, conditionState, fillState, initialState progress
}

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

// HasTable reports whether code over the type takes a table. A built-in type needs none.
func (d *Decl) HasTable() bool { return d.Builtin == NotBuiltin }

// Frozen reports whether a value declared with the type has exactly that type.
func (d *Decl) Frozen() bool { return d.frozen }

// IsNumber reports whether the type's struct holds just one immutable number. It is then passed by
// value, and its objects allocate nothing.
func (d *Decl) IsNumber() bool {
	if d.Layout == nil || len(d.Layout.Fields) != 1 || d.Layout.Tags != nil {
		return false
	}
	f := d.Layout.Fields[0]
	return !f.Mutable && (f.Type.is(IntegerType) || f.Type.is(WordType) || f.Type.is(RealType))
}

// RunsCode reports whether making an art of the type may run the program's own code, or fail.
func (d *Decl) RunsCode() bool {
	return slices.ContainsFunc(walkFrom(d, nil, map[*Decl]bool{}), func(a *Decl) bool {
		return a.Conditional != nil || slices.ContainsFunc(a.Parents, func(edge *Edge) bool {
			return slices.ContainsFunc(edge.Args, func(x Expr) bool { return !isCheap(x) })
		})
	})
}

// restricts reports whether a is d or one of its ancestors, leaving extensions aside.
func (d *Decl) restricts(a *Decl) bool { return d == a || a.Builtin == ObjectType || d.ancestors[a] }

// subject returns the type whose objects and parameters d's clauses speak of.
func (d *Decl) subject() *Decl {
	if d.Bases != nil {
		return d.Bases[0].Parent
	}
	return d
}

func (d *Decl) isDomain() bool { return d.represented && len(d.Params) == 0 }

// A Param is an ordinary parameter of a type.
type Param struct {
	Name    string
	Owner   *Decl
	Index   int
	Mutable bool
	// Type is how a table holds it. For a type parameter that is the table of its bound, or a <type>.
	Type Type
	Form *frontend.Node

	isType bool
	spec   *spec // of the value, or of the objects of the type
}

// An Edge is one entry of a restricts clause.
type Edge struct {
	Child, Parent *Decl
	Args          []Expr    // a value for each of the parent's Params
	Members       []*Member // the child's member for each of the parent's

	clause    *frontend.Node // nil for the edge to <object> that goes without saying
	form      *frontend.Node // the deftype or extend that it stands in
	renames   map[string]string
	values    []*frontend.Node
	terms     []term // nil where only the run time knows the value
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
	sig      *signature   // as first declared
	domains  []*signature // as last restated, along each path
	selector int          // the argument whose table is used
	identity string       // members with the same name and identity are one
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

	spec *spec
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
	seen []*Member // what the procedure finds in the table that it is given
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

	sig                 *signature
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

// A Subdomain is the values of a type that satisfy a predicate.
type Subdomain struct {
	Header
	Test *Proc

	base      *spec // with the subdomains that this one lies in
	predicate Expr
	hasOwn    bool // a predicate beyond those of its bases
	// tested lists, once each and bases first, the subdomains whose own predicates its members pass.
	tested []*Subdomain
	state  progress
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
