// Package ir is the small part of Go that the generator writes. Variables are symbols, which get
// their names last, so no pass can make one capture another.
package ir

import "github.com/newspeak-go/newspeak/frontend"

// A Package is a Go package that generated code refers to.
type Package struct {
	Path, Name string
	Guessed    bool // the name is only what the path suggests
}

// An Expr is a Go expression or type.
type Expr interface{ isExpr() }

type (
	// A Var is a local variable or parameter.
	Var struct {
		Name string // what it would like to be called
		Type Expr
		Made bool // by the compiler, so it gives way to the user's names
		// Changes is set if it is assigned after its first value, and Shared if a function value
		// can do that, so that any call might.
		Changes, Shared bool
		// Transient is set if only the statement after its definition reads it, so that the next
		// such variable can have the same name.
		Transient bool
	}

	// A Name is something declared at the top level of a package, or predeclared.
	Name struct {
		Package Package // zero for the package being generated, and for Go's own names
		Name    string
		Mutable bool
	}

	// A Number is a numeric literal.
	Number string

	// A String is a string literal.
	String string

	// A Select is X.Name.
	Select struct {
		X       Expr
		Name    string
		Mutable bool
	}

	// An Index is X[Index], for a slice or a generic.
	Index struct{ X, Index Expr }

	// A Call is a call or a conversion.
	Call struct {
		Func   Expr
		Args   []Expr
		Effect Effect
		Span   frontend.Span
		// LooksPure means that staticcheck may find no effect in it, and object if its results are ignored.
		LooksPure bool
	}

	// A Unary is an operator before its operand. That includes * and [] in types.
	Unary struct {
		Op string
		X  Expr
	}

	// A Binary is an operator between its operands.
	Binary struct {
		X  Expr
		Op string
		Y  Expr
		// Wraps asks for Y to start a line.
		Wraps bool
		// HasOpposite is set for a test that can be negated without a !, as an order of reals cannot.
		HasOpposite bool
	}

	// A Composite is Type{Key: Value, ...}, in which the order of the values is kept.
	Composite struct {
		Type    Expr
		Keys    []string // nil for a slice
		Values  []Expr
		Compact bool // it is routine, so it stays on one line for longer
	}

	// A FuncType is the type of a function.
	FuncType struct{ Params, Results []Expr }

	// A Func is a function literal, or the signature and body of a declaration.
	Func struct {
		Params  []*Var
		Results []Expr
		Body    []Stmt
		// Failure, if set, names the last result, so that a deferred call can set it.
		Failure *Var
		// ByRef holds the parameters that are pointers to the caller's variable.
		ByRef map[*Var]bool
	}
)

func (*Var) isExpr()       {}
func (Name) isExpr()       {}
func (Number) isExpr()     {}
func (String) isExpr()     {}
func (*Select) isExpr()    {}
func (*Index) isExpr()     {}
func (*Call) isExpr()      {}
func (*Unary) isExpr()     {}
func (*Binary) isExpr()    {}
func (*Composite) isExpr() {}
func (*FuncType) isExpr()  {}
func (*Func) isExpr()      {}

// An Effect says what a call can do besides giving its result.
type Effect uint8

// The effects, from most to least.
const (
	Anything Effect = iota
	Observes        // it may fail, or read what other calls write
	Settles         // as Observes, but only the first time: it has no arguments, and keeps its result
	Pure
)

// Go's own names.
var (
	Nil   = Name{Name: "nil"}
	True  = Name{Name: "true"}
	False = Name{Name: "false"}
	Blank = Name{Name: "_"}
	Panic = Name{Name: "panic"}
	// Whole is the index that makes a slice of all of an array.
	Whole = Name{Name: ":"}
)

// A Stmt is a Go statement.
type Stmt interface{ Source() *Origin }

// An Origin is the source of a statement or declaration, with the comments that belong to it.
type Origin struct {
	Span   frontend.Span
	Above  []string
	Beside string
	// Unplaced is set for a statement that must not be taken for part of the source line before it.
	Unplaced bool
}

// Source returns o.
func (o *Origin) Source() *Origin { return o }

type (
	// A Define is a, b := values, or var a T if there are no values. A nil variable is _.
	Define struct {
		Origin
		Vars   []*Var
		Values []Expr
	}

	// An Assign is places = values.
	Assign struct {
		Origin
		Places, Values []Expr
		// Compound asks for x += y, if it has the form x = x + y.
		Compound bool
	}

	// A Do is a call as a statement.
	Do struct {
		Origin
		Call     *Call
		Deferred bool
	}

	// An If has an optional Init and Else.
	If struct {
		Origin
		Init       *Define
		Cond       Expr
		Then, Else []Stmt
	}

	// A For is any for statement. With Range set, it is for Each := range Range.
	For struct {
		Origin
		Init  *Define
		Cond  Expr
		Post  *Assign
		Each  *Var
		Item  *Var // the element, if that is named; Each may then be nil
		Range Expr
		Body  []Stmt
	}

	// A Switch compares Tag with the value of each case. A case without one is the default.
	Switch struct {
		Origin
		Tag   Expr
		Cases []*Case
	}

	// A Return leaves the function.
	Return struct {
		Origin
		Values []Expr
	}

	// A Branch is a break or a continue. It gets a label if it needs one.
	Branch struct {
		Origin
		Continue bool
		Loop     *For
	}
)

// A Case is one clause of a Switch.
type Case struct {
	Value Expr
	Body  []Stmt
}

// A Decl is a declaration at the top level of a file. Its comments above are its documentation.
type Decl interface{ Source() *Origin }

type (
	// A FuncDecl declares a function, or a method if it has a Receiver.
	FuncDecl struct {
		Origin
		Receiver *Var
		Name     string
		Func     *Func
		// Brief asks for one line, with no blank line before it if it follows another such.
		Brief bool
		// Derived is set if the body is the compiler's own, so no comment from the source belongs in it.
		Derived bool
	}

	// A StructDecl declares a struct type.
	StructDecl struct {
		Origin
		Name   string
		Fields []*Field
	}

	// A VarDecl declares a variable, with a type or a value.
	VarDecl struct {
		Origin
		Name        string
		Type, Value Expr
		Constant    bool
	}

	// An EnumDecl declares constants that count from 1.
	EnumDecl struct {
		Origin
		Type  Expr
		Names []*Field
	}

	// A Remark is a comment that stands alone.
	Remark struct{ Origin }
)

// A Field is a field of a struct, which is embedded if it has no name.
type Field struct {
	Origin
	Name string
	Type Expr
}

// A File is one Go file.
type File struct {
	// RuntimeVersion is the format version of the oldest runtime that will do, or 0 for the first.
	RuntimeVersion int

	Doc   []string // of the package
	Decls []Decl
	// Needs lists the packages to import even if nothing in the file mentions them.
	Needs []Package
}

// Not returns the opposite of a test.
func Not(x Expr) Expr {
	switch x := x.(type) {
	case *Unary:
		if x.Op == "!" {
			return x.X
		}
	case *Binary:
		if op, ok := map[string]string{"==": "!=", "!=": "=="}[x.Op]; ok {
			return &Binary{X: x.X, Op: op, Y: x.Y}
		} else if op, ok := map[string]string{"&&": "||", "||": "&&"}[x.Op]; ok && x.HasOpposite {
			return &Binary{X: Not(x.X), Op: op, Y: Not(x.Y), HasOpposite: true}
		} else if x.HasOpposite {
			return &Binary{X: x.X, Op: map[string]string{"<": ">=", ">=": "<", ">": "<=", "<=": ">"}[x.Op], Y: x.Y, HasOpposite: true}
		}
	case *Call:
		// Only the comparisons of integers are pure methods with these names.
		if method, ok := x.Func.(*Select); ok && x.Effect == Pure && opposites[method.Name] != "" {
			return &Call{Func: &Select{X: method.X, Name: opposites[method.Name]}, Args: x.Args, Effect: Pure, Span: x.Span}
		}
	case Name:
		if x == True {
			return False
		} else if x == False {
			return True
		}
	}
	return &Unary{"!", x}
}

var opposites = map[string]string{
	"Less": "GreaterEqual", "GreaterEqual": "Less", "Greater": "LessEqual", "LessEqual": "Greater", "NotEqual": "Equal",
}
