package sema

import "github.com/newspeak-go/newspeak/frontend"

// An Export is an (export-type ...) or (export ...) form. The checker says what each item could
// mean. Whether its types can cross into Go is known only once they are evaluated, by the generator.
type Export struct {
	Form   *frontend.Node
	File   *File
	GoName string        // of the type, which may be "byte"; empty for (export ...)
	Span   frontend.Span // of the type expression
	Type   *Function     // has no inputs, and returns the type-object; nil for (export ...)
	Doc    []string      // the comment above the form, else the constant's or the deftype's
	Items  []*ExportItem

	holder *Global // made for a type that is written out
}

// An ExportItem is one name that an [Export] lists.
type ExportItem struct {
	Name   string
	GoName string // from go:, or empty
	Span   frontend.Span
	Errors bool          // errors: true
	GoInts bool          // integers: int
	Calls  []*ExportCall // the candidates, most specific first

	name, args *frontend.Node
}

// An ExportKind says what shape of Go an [ExportCall] asks for.
type ExportKind int

const (
	ExportMethod   ExportKind = iota // the first formal is an object of the type
	ExportOfType                     // the call takes the type first, which is not among the formals
	ExportDist                       // a distinguished object of the type
	ExportFunction                   // a procedure in (export ...)
	ExportConstant                   // a constant in (export ...)
)

// An ExportCall is one call that an [ExportItem] can stand for, on arguments of known exact types.
type ExportCall struct {
	Kind  ExportKind
	Arity int // the number of arguments in the NEWSPEAK call
	// Function takes no tables, and has no formal for an argument that is a type.
	// It tests its arguments for their subdomains, makes the call, and returns its values.
	Function *Function
	// FormalTypes has no inputs, and returns a type-object for each formal of Function.
	FormalTypes *Function
	// ResultTypes has no inputs, and returns a type-object for each result. It is nil if the exact
	// type of a result does not follow from those of the arguments.
	ResultTypes *Function
	// Proc is the definition that will run, which for a slot is what fills it, or nil if that is not known.
	Proc *Proc
	Doc  []string // of Proc, else of the slot, the constant or the distinguished object
}

// IsStandalone reports whether m has an [Export], so that its Go API is just what those list.
func (m *Module) IsStandalone() bool { return len(m.Exports) > 0 }
