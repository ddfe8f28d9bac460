package instance

import (
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file is the way to code that runs on tables. Its arguments are rebuilt as the runtime's values, field by
// field as the library and the user declared them, and its results are rebuilt back.

// OnTables returns a function that calls the function name of a Go package on values of the runtime.
// That package's nameTypes gives the type-objects of the parameters.
func (s *Specialiser) OnTables(pkg ir.Package, name string, params, results []*repr.Type) (*mir.Func, error) {
	return s.build(name, params, func(b *body, args []value) (values []value) {
		list := b.Program.Types.Slice(b.valueType())
		var operands, watches []mir.Operand
		for i, arg := range args {
			types := b.Native(mir.Native{Package: pkg, Name: name + "Types"}, nil, list)[0]
			types.(*mir.Value).Name = "types"
			operands = append(operands, b.toValue(arg.operand, b.method("AsType", b.typeObjectType(), b.item(types, i))))
			if t := params[i]; t.Kind == repr.Vector {
				watches = append(watches, b.Runtime("WatchVector", mir.Anything, b.Program.Types.Func(nil, nil), arg.operand, operands[i], b.elementReader(t)))
			}
		}
		for _, watch := range watches {
			b.Do(mir.Defer, watch)
		}
		given := b.Native(mir.Native{Package: pkg, Name: name, Effect: mir.Anything}, operands, list)[0]
		given.(*mir.Value).Name = "results"
		for i, t := range results {
			values = append(values, b.fromValue(b.item(given, i), t))
		}
		return values
	})
}

// keepsIdentity reports whether code on tables may ask eq about an object of t. It cannot be seen from here which
// types reach an eq there, so it goes by the declared types of the operands.
func (s *Specialiser) keepsIdentity(t *repr.Type) (found bool) {
	if t.Kind != repr.Record || !s.IsUsers(t.Decl.Module) || t.Decl.IsNumber() {
		return false
	}
	var visit func(sema.Expr) bool
	visit = func(x sema.Expr) bool {
		switch x := x.(type) {
		case *sema.Lambda:
			sema.Inspect(x.Function.Body, visit)
		case *sema.Delay:
			sema.Inspect(x.Function.Body, visit)
		case *sema.Call:
			if primitive.Named(x.Proc.Primitive) == primitive.Eq {
				d := x.Args[0].Info().Types[0].Decl()
				found = found || d != nil && t.Decl.Restricts(d)
			}
		}
		return !found
	}
	for _, p := range Definitions[*sema.Proc](s.usersModules()...) {
		if p.Function != nil {
			sema.Inspect(p.Function.Body, visit)
		}
	}
	return found
}

func (b *body) valueType() *repr.Type { return b.Program.Types.Imported(mir.RuntimePackage, "Value") }

func (b *body) typeObjectType() *repr.Type {
	return b.Program.Types.Pointer(b.Program.Types.Imported(mir.RuntimePackage, "Type"))
}

func (b *body) item(list mir.Operand, i int) mir.Operand {
	return b.Value(mir.Get, list.TypeOf().Elem, list, b.Program.Constants.Int(i))
}

func (b *body) method(name string, result *repr.Type, receiver mir.Operand) mir.Operand {
	return b.Native(mir.Native{Name: name, Method: true}, []mir.Operand{receiver}, result)[0]
}

// index returns a constant that Go takes for an int.
func (b *body) index(i int) mir.Operand {
	return b.Value(mir.Convert, b.Program.Types.Predeclared("int"), b.Program.Constants.Int(i))
}

// builtinValues names, for each built-in type, the function that makes a value of the runtime and the method that undoes it.
var builtinValues = map[repr.Kind]struct{ maker, reader string }{
	repr.Boolean: {"BoolValue", "Bool"}, repr.Word: {"WordValue", "Word"}, repr.Real: {"RealValue", "Real"}, repr.String: {"StringValue", "Text"},
	repr.Integer: {"", "Int"}, repr.Symbol: {"", "Symbol"}, repr.Bytes: {"", "Bytes"},
}

func (b *body) toValue(x, typeObject mir.Operand) mir.Operand {
	t := x.TypeOf()
	if names, ok := builtinValues[t.Kind]; ok && names.maker == "" {
		return b.method("Value", b.valueType(), x)
	} else if ok {
		return b.Runtime(names.maker, 0, b.valueType(), x)
	}
	return b.callMade(madeKey{"to-value", t}, dynamics([]mir.Operand{x, typeObject}), []*repr.Type{b.valueType()}, func(b *body, args []value) []value {
		x, typeObject := args[0].operand, args[1].operand
		x.(*mir.Value).Name, typeObject.(*mir.Value).Name = "x", "t"
		partType := func(i int) mir.Operand { return b.Runtime("PartType", 0, b.typeObjectType(), typeObject, b.index(i)) }
		switch t.Kind {
		case repr.Vector:
			convert := b.Converter(t.Elem, b.valueType(), func(element mir.Operand) mir.Operand { return b.toValue(element, partType(0)) })
			return []value{dynamic(b.Runtime("VectorValue", mir.Anything, b.valueType(), typeObject, x, convert))}
		case repr.Func:
			return []value{dynamic(b.functionToValue(x, typeObject, partType))}
		}
		return b.objectToValue(args[0], typeObject)
	})[0].operand
}

func (b *body) functionToValue(f, typeObject mir.Operand, partType func(int) mir.Operand) mir.Operand {
	t, list := f.TypeOf(), b.Program.Types.Slice(b.valueType())
	if t.Decl != nil {
		b.needsTables("passes a lazy value to code that makes types at run time")
	}
	code := b.Lambda(b.Program.Types.Func([]*repr.Type{list}, []*repr.Type{list}), func(args []mir.Operand) []mir.Operand {
		var operands, results []mir.Operand
		for i, param := range t.Params {
			operands = append(operands, b.operand(b.fromValue(b.item(args[0], i), param)))
		}
		for i, result := range b.Add(&mir.Stmt{Op: mir.Apply, Args: append([]mir.Operand{f}, operands...)}, t.Results...) {
			results = append(results, b.toValue(result, partType(len(t.Params)+i)))
		}
		return []mir.Operand{b.Value(mir.New, list, results...)}
	})
	return b.Runtime("FuncValue", mir.Allocates, b.valueType(), typeObject, code)
}

// namedObjects calls visit for the objects of t that eq may be asked about, with the runtime's own for each.
func (b *body) namedObjects(t *repr.Type, typeObject mir.Operand, visit func(own, theirs mir.Operand)) {
	if b.keepsIdentity(t) {
		b.facts.NoteIdentity(t)
	}
	if !t.ByReference {
		return
	}
	visit(b.operand(b.null(t)), b.method("Null", b.valueType(), typeObject))
	for _, m := range t.Decl.Members {
		if dists := b.dists(t, m.Name); m.Shape == nil && dists != nil && b.IsUsers(t.Decl.Module) {
			visit(dists[0], b.Native(mir.Native{Name: "Dist", Method: true}, []mir.Operand{typeObject, b.Program.Constants.Text(m.Name)}, b.valueType())[0])
		}
	}
}

func (b *body) objectToValue(object value, typeObject mir.Operand) []value {
	t := b.typeOf(object)
	b.namedObjects(t, typeObject, func(own, theirs mir.Operand) {
		b.unless(b.identical(object.operand, own), false, func() { b.finish([]value{dynamic(theirs)}) })
	})
	variant := func(tag int) []value {
		args := []mir.Operand{typeObject, b.index(tag)}
		for _, f := range declaredFields(t, tag) {
			fieldType := b.Runtime("FieldType", 0, b.typeObjectType(), typeObject, b.index(f.Index))
			args = append(args, b.toValue(b.operand(b.field(object, f.Index)[0]), fieldType))
		}
		return []value{dynamic(b.Runtime("NewObject", mir.Allocates, b.valueType(), args...))}
	}
	if !t.HasVariants() {
		return variant(0)
	}
	for i := range t.Decl.Tags {
		b.unless(b.hasTag(object, i+1), false, func() { b.finish(variant(i + 1)) })
	}
	return []value{dynamic(b.method("Null", b.valueType(), typeObject))}
}

func (b *body) elementReader(vector *repr.Type) mir.Operand {
	return b.Converter(b.valueType(), vector.Elem, func(element mir.Operand) mir.Operand { return b.operand(b.fromValue(element, vector.Elem)) })
}

func (b *body) fromValue(v mir.Operand, t *repr.Type) value {
	if names, ok := builtinValues[t.Kind]; ok {
		return dynamic(b.method(names.reader, t, v))
	}
	return b.callMade(madeKey{"from-value", t}, []value{dynamic(v)}, []*repr.Type{t}, func(b *body, args []value) []value {
		v := args[0].operand
		v.(*mir.Value).Name = "v"
		switch t.Kind {
		case repr.Vector:
			return []value{dynamic(b.Runtime("VectorElements", mir.Anything, t, v, b.elementReader(t)))}
		case repr.Func:
			return []value{dynamic(b.functionFromValue(v, t))}
		}
		return b.objectFromValue(v, t)
	})[0]
}

func (b *body) functionFromValue(f mir.Operand, t *repr.Type) mir.Operand {
	if t.Decl != nil {
		b.needsTables("takes a lazy value from code that makes types at run time")
	}
	return b.Lambda(t, func(params []mir.Operand) (results []mir.Operand) {
		args := []mir.Operand{f}
		for i, param := range params {
			args = append(args, b.toValue(param, b.Runtime("PartType", 0, b.typeObjectType(), b.method("Type", b.typeObjectType(), f), b.index(i))))
		}
		given := b.Runtime("ApplyValue", mir.Anything, b.Program.Types.Slice(b.valueType()), args...)
		for i, result := range t.Results {
			results = append(results, b.operand(b.fromValue(b.item(given, i), result)))
		}
		return results
	})
}

func (b *body) objectFromValue(v mir.Operand, t *repr.Type) []value {
	boolean := b.builtin(rt.BooleanType)
	b.namedObjects(t, b.method("Type", b.typeObjectType(), v), func(own, theirs mir.Operand) {
		b.unless(dynamic(b.Runtime("Eq", 0, boolean, v, theirs)), false, func() { b.finish([]value{dynamic(own)}) })
	})
	read := func(index int, t *repr.Type) value {
		return b.fromValue(b.Runtime("ObjectField", mir.Reads, b.valueType(), v, b.index(index)), t)
	}
	if t.Kind != repr.Record {
		types, err := b.static.FieldTypes(t.Object)
		if err != nil {
			b.needsTables(err.Error())
		}
		return b.fromField(t, read(0, b.representation(types[0])))
	}
	variant := func(tag int) []value {
		return []value{b.newRecord(t, tag, mapped(t.FieldsOf(tag), func(f *repr.Field) value { return read(f.Source.Index, f.Type) }))}
	}
	if !t.HasVariants() {
		return variant(0)
	}
	tag := b.Runtime("ObjectTag", 0, b.Program.Types.Predeclared("int"), v)
	for i := range t.Decl.Tags {
		b.unless(b.identical(tag, b.index(i+1)), false, func() { b.finish(variant(i + 1)) })
	}
	return []value{b.null(t)}
}
