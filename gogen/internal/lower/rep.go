package lower

import (
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/optimise"
	"github.com/newspeak-go/newspeak/sema"
)

// A rep is how Go holds a value. The zero rep is the runtime's Value, which can hold anything.
type rep struct {
	builtin sema.Builtin
	layout  *sema.Decl // for a generated struct
	table   *sema.Decl
	storage optimise.Storage
}

var (
	anyValue    = rep{}
	integer     = rep{builtin: sema.IntegerType}
	machineWord = rep{builtin: sema.WordType}
	boolean     = rep{builtin: sema.BooleanType}
	text        = rep{builtin: sema.StringType}
	typeObject  = rep{builtin: sema.TypeType}
	vector      = rep{builtin: sema.VectorType}
	function    = rep{builtin: sema.FunctionType}
)

func repOf(t sema.Type) rep {
	if t.Table() != nil {
		return rep{table: t.Table()}
	}
	return repOfDecl(t.Decl())
}

func repOfDecl(d *sema.Decl) rep {
	if d.Builtin > sema.ObjectType {
		return rep{builtin: d.Builtin}
	}
	return rep{layout: d.Layout}
}

func repsOf(types []sema.Type) []rep {
	reps := make([]rep, len(types))
	for i, t := range types {
		reps[i] = repOf(t)
	}
	return reps
}

func repsOfVars(vars []*sema.Var) []rep {
	reps := make([]rep, len(vars))
	for i, v := range vars {
		reps[i] = repOf(v.Type)
	}
	return reps
}

// A builtinRep says how a built-in type is written in Go, and how it goes in and out of a Value.
type builtinRep struct {
	goType   string
	runtime  bool // the Go type is the runtime's, and has a Value method
	pointer  bool
	box      string // otherwise, the runtime's function that makes a Value
	unbox    string
	typeName string // of its type-object, in the runtime
}

var builtinReps = map[sema.Builtin]builtinRep{
	sema.ObjectType:   {typeName: "ObjectType"},
	sema.TypeType:     {goType: "Type", runtime: true, pointer: true, unbox: "AsType", typeName: "TypeType"},
	sema.BooleanType:  {goType: "bool", box: "BoolValue", unbox: "Bool", typeName: "BooleanType"},
	sema.IntegerType:  {goType: "Int", runtime: true, unbox: "Int", typeName: "IntegerType"},
	sema.WordType:     {goType: "uint64", box: "WordValue", unbox: "Word", typeName: "WordType"},
	sema.RealType:     {goType: "float64", box: "RealValue", unbox: "Real", typeName: "RealType"},
	sema.StringType:   {goType: "string", box: "StringValue", unbox: "Text", typeName: "StringType"},
	sema.SymbolType:   {goType: "Symbol", runtime: true, unbox: "Symbol", typeName: "SymbolType"},
	sema.BytesType:    {goType: "Bytes", runtime: true, unbox: "Bytes", typeName: "BytesType"},
	sema.VectorType:   {goType: "Vector", runtime: true, pointer: true, unbox: "Vector", typeName: "VectorType"},
	sema.LazyType:     {goType: "Lazy", runtime: true, pointer: true, unbox: "Lazy", typeName: "LazyType"},
	sema.FunctionType: {goType: "Func", runtime: true, pointer: true, unbox: "Func"},
}

// runtimeSince gives the format version that added a name of the runtime, where that is not the first
// and the table of primitives does not say.
var runtimeSince = map[string]int{"Bytes": 2, "BytesType": 2, "Lend": 2, "FromGoSlice": 2}

// needRuntimeWith makes the file being lowered ask for a runtime that has the name.
func (m *module) needRuntimeWith(name string) {
	m.runtimeVersion = max(m.runtimeVersion, runtimeSince[name])
}

func (r rep) isPointer() bool {
	return r.table != nil || r.layout != nil && !r.layout.IsNumber() || builtinReps[r.builtin].pointer
}

// isBasic reports whether the Go type is, or is defined as, a number, a string or a boolean.
func (r rep) isBasic() bool {
	return builtinReps[r.builtin].box != "" || r.builtin == sema.SymbolType || r.builtin == sema.BytesType
}

func (m *module) goType(r rep) ir.Expr {
	var t ir.Expr
	switch b := builtinReps[r.builtin]; {
	case r.table != nil:
		t = m.in(r.table.Module, m.names.Type(r.table).Table)
	case r.layout != nil:
		t = m.in(r.layout.Module, m.names.Type(r.layout).Base)
	case r == counter:
		return ir.Name{Name: "int64"}
	case r == modulus:
		return pointerTo(m.rt("Modulus"))
	case r == anyValue:
		t = m.rt("Value")
	case b.runtime:
		t = m.rt(b.goType)
	default:
		t = ir.Name{Name: b.goType}
	}
	if r.isPointer() {
		return pointerTo(t)
	}
	return t
}

func (m *module) goTypes(reps []rep) (types []ir.Expr) {
	for _, r := range reps {
		types = append(types, m.goType(r))
	}
	return types
}

// convert changes how a value is held. The checker has shown that it fits both ways.
func (m *module) convert(x ir.Expr, from, to rep) ir.Expr {
	if from == to {
		return x
	}
	if from == counter {
		return m.convert(pure(m.rt("NewInt"), x), integer, to)
	}
	if box := builtinReps[from.builtin].box; box != "" {
		x = pure(m.rt(box), x)
	} else if from != anyValue {
		x = pure(dot(x, "Value"))
	}
	switch {
	case to.layout != nil:
		return pure(m.in(to.layout.Module, m.names.Type(to.layout).Unbox), x)
	case to != anyValue:
		unbox := builtinReps[to.builtin].unbox
		m.needRuntimeWith(unbox)
		return pure(dot(x, unbox))
	}
	return x
}

func pointerTo(t ir.Expr) ir.Expr { return &ir.Unary{Op: "*", X: t} }

func sliceOf(t ir.Expr) ir.Expr { return &ir.Unary{Op: "[]", X: t} }

func addressOf(x ir.Expr) ir.Expr { return &ir.Unary{Op: "&", X: x} }

func dot(x ir.Expr, name string) ir.Expr { return &ir.Select{X: x, Name: name} }

func pure(f ir.Expr, args ...ir.Expr) *ir.Call { return &ir.Call{Func: f, Args: args, Effect: ir.Pure} }
