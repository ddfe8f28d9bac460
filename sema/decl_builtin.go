package sema

import "github.com/newspeak-go/newspeak/sema/internal/solver"

// This file declares the built-in types, which the prelude cannot write in NEWSPEAK.

var builtinNames = [solver.BuiltinCount]string{
	ObjectType: "object", TypeType: "type", BooleanType: "boolean", IntegerType: "integer", WordType: "word",
	RealType: "real", StringType: "string", SymbolType: "symbol", VectorType: "Vector", LazyType: "Lazy",
	FunctionType: "Function", BytesType: "bytes",
}

// declareBuiltins gives the prelude the types that cannot be written in NEWSPEAK.
func (dc declarer) declareBuiltins() {
	prelude := dc.module
	for b := ObjectType; b < solver.BuiltinCount; b++ {
		d := newDecl(Header{Name: builtinNames[b], Module: prelude})
		d.Builtin, d.declared.final = b, b != ObjectType
		d.nominal.Builtin, d.nominal.Represented = b, b != ObjectType
		d.declared.paramsState, d.declared.fieldsState = finished, finished
		prelude.builtins[b] = d
		object := prelude.builtins[ObjectType]
		if b != ObjectType {
			d.Parents = []*Edge{newEdge(d, object)}
			d.nominal.AddParent(d.Parents[0].solved)
		}
		if b == VectorType || b == LazyType {
			d.addParam(&Param{Name: "t", spec: &solver.Spec{Bound: object.nominal}}, true)
		}
		d.nominal.SetFrozen(d.nominal.IsDomain() && b != FunctionType)
		if b != FunctionType {
			prelude.types[d.Name] = d
		}
	}

	object := prelude.builtins[ObjectType]
	sig := &solver.Signature{
		Formals: []*solver.Formal{{Spec: &solver.Spec{Bound: object.nominal}, Root: object.nominal.Self.(*solver.Unknown)}},
		Results: []*solver.Spec{solver.BoundSpec(prelude.builtins[StringType].nominal)},
	}
	dc.solver.SetFormalType(sig.Formals[0])
	object.declared.membersState = finished
	object.addMember(&Member{Name: "show", Key: "show", Show: true, sig: sig, domains: []*solver.Signature{sig}, Shape: dc.shapeOf(sig)})
	for _, d := range prelude.builtins[ObjectType:] {
		dc.members(d)
		for _, p := range d.Params {
			p.Type = Type{dc.solver.Scalar(TypeType)}
		}
	}
}

// builtinDists holds the distinguished objects of the built-in types, as the text of a constant.
// The null of <integer> is no constant: it is not eq to 0.
var builtinDists = map[Builtin]map[string]string{
	IntegerType: {"zero": "0", "one": "1"},
	WordType:    {"zero": "0", "one": "1", "null": "0"},
	RealType:    {"zero": "0", "one": "1", "null": "0"},
	BooleanType: {"true": "true", "false": "false", "null": "false"},
	StringType:  {"null": ""},
	SymbolType:  {"null": ""},
	BytesType:   {"null": ""},
}
