package lower

import (
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/gogen/internal/comment"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/sema"
)

// structDecls returns the struct that holds d's objects, with its methods.
func (m *module) structDecls(d *sema.Decl, notes *comment.Notes) []ir.Decl {
	names := m.names.Type(d)
	what := fmt.Sprintf("is an object of %v.", d)
	if !d.Frozen() {
		what = fmt.Sprintf("is an object of any type that restricts %v.", d)
	}
	decl := &ir.StructDecl{Origin: ir.Origin{Above: notes.Doc(names.Base, what)}, Name: names.Base, Fields: []*ir.Field{{Type: m.rt("Object")}}}
	decls := []ir.Decl{decl}
	for _, f := range d.Fields {
		decl.Fields = append(decl.Fields, &ir.Field{Origin: notes.Take(f.Form), Name: names.Fields[f].Name, Type: m.goType(repOf(f.Type))})
	}
	if d.Tags != nil {
		tags := &ir.EnumDecl{Origin: ir.Origin{Above: []string{fmt.Sprintf("The variants of %v.", d)}}, Type: m.rt("Tag")}
		for _, tag := range d.Tags {
			constant := &ir.Field{Origin: notes.Take(tag.Form), Name: names.Tags[tag]}
			var own []string
			for _, f := range tag.Fields {
				own = append(own, names.Fields[f].Name)
			}
			if own != nil && constant.Beside == "" {
				constant.Beside = "has " + strings.Join(own, ", ")
			}
			tags.Names = append(tags.Names, constant)
		}
		decls = append(decls, tags)
	}
	m.links = slices.Concat(m.links, m.makers(d), m.linkPlaces(d))
	return slices.Concat(decls, m.conversions(d), m.accessors(d, notes))
}

func (m *module) receiver(d *sema.Decl) *ir.Var {
	return &ir.Var{Name: "x", Type: m.goType(repOfDecl(d)), Made: true}
}

// briefly returns a function that only gives a value.
func briefly(receiver *ir.Var, name string, result, value ir.Expr, params ...*ir.Var) *ir.FuncDecl {
	f := &ir.Func{Params: params, Results: []ir.Expr{result}, Body: returning(value)}
	return &ir.FuncDecl{Receiver: receiver, Name: name, Func: f, Brief: true, Derived: true}
}

// conversions returns the functions that take an object in and out of a Value, print it, and show
// the runtime its fields.
func (m *module) conversions(d *sema.Decl) []ir.Decl {
	names, x := m.names.Type(d), m.receiver(d)
	v := &ir.Var{Name: "v", Type: m.rt("Value"), Made: true}
	box := pure(m.rt("Box"), x)
	unbox := briefly(nil, names.Unbox, x.Type, pure(&ir.Index{X: m.rt("Unbox"), Index: ir.Name{Name: names.Base}}, v), v)
	unbox.Above = []string{fmt.Sprintf("%s returns the %s that v holds.", names.Unbox, names.Base)}
	if d.IsNumber() {
		f := d.Fields[0]
		kind := builtinReps[repOf(f.Type).builtin].unbox
		box = pure(dot(x, "Pack"+kind), dot(x, names.Fields[f].Name))
		header, n := &ir.Var{Name: "header", Made: true}, &ir.Var{Name: f.Name, Made: true}
		unbox.Brief, unbox.Func.Body = false, append(
			[]ir.Stmt{&ir.Define{Vars: []*ir.Var{header, n}, Values: []ir.Expr{pure(dot(v, "Unpack"+kind))}}},
			returning(m.structLiteral(d, nil, header, d.Fields, map[*sema.Field]ir.Expr{f: n}))...)
	}
	pointer := &ir.Var{Name: "x", Type: pointerTo(ir.Name{Name: names.Base}), Made: true}
	fields := &ir.Composite{Type: sliceOf(m.rt("Field"))}
	if d.Tags != nil {
		fields.Values = append(fields.Values, pure(m.rt("At"), addressOf(dot(pointer, "Object"))))
	}
	for _, f := range d.Fields {
		fields.Values = append(fields.Values, pure(m.rt("At"), addressOf(dot(pointer, names.Fields[f].Name))))
	}
	forRuntime := briefly(pointer, "Fields", fields.Type, fields)
	forRuntime.Above = []string{"Fields is for the runtime."}
	return []ir.Decl{
		unbox, forRuntime,
		briefly(x, "Value", m.rt("Value"), box),
		briefly(x, "String", m.goType(text), pure(dot(pure(dot(x, "Value")), "String"))),
	}
}

// accessors returns the functions that read and write the fields that d stores.
func (m *module) accessors(d *sema.Decl, notes *comment.Notes) (decls []ir.Decl) {
	for _, f := range d.Fields {
		if f.Stored != f {
			continue
		}
		if m.isLibrary() || f.Missing != nil || isAdded(f) {
			decls = append(decls, m.getter(f, notes)...)
		}
		if f.Mutable {
			decls = append(decls, m.setter(f))
		}
	}
	return decls
}

func (m *module) getter(f *sema.Field, notes *comment.Notes) []ir.Decl {
	names, held := m.fieldNames(f), repOf(f.Type)
	b := m.newBody(names.Get)
	x, stored := m.receiver(f.Owner), held
	var missing []ir.Stmt
	if f.Missing != nil {
		fallback := b.function(f.Missing, nil, []rep{held})
		x, missing = fallback.Params[0], fallback.Body
	}
	value := dot(x, names.Name)
	if isAdded(f) {
		value, stored = pure(dot(x, "Added"), number(f.Index-len(f.Owner.Layout.Fields))), anyValue
	}
	decl := briefly(x, names.Get, m.goType(held), m.convert(value, stored, held))
	if missing != nil {
		var isUnset ir.Expr = pure(dot(value, "IsUnset"))
		if stored.isPointer() {
			isUnset = &ir.Binary{X: value, Op: "==", Y: ir.Nil}
		}
		// The statements have no position, so that an error is blamed on the code that reads the field.
		ir.WalkAll(missing, forgetPosition)
		decl.Brief, decl.Func.Body = false, append([]ir.Stmt{&ir.If{Cond: isUnset, Then: missing}}, decl.Func.Body...)
	}
	if isAdded(f) {
		decl.Origin = notes.Take(f.Form)
		decl.Above = append([]string{fmt.Sprintf("%s returns the field %s of x, which must be a %v.", names.Get, f.Name, f.Owner)}, decl.Above...)
		decl.Receiver, decl.Func.Params = nil, []*ir.Var{x}
	}
	return b.finish(decl, decl.Func)
}

func forgetPosition(node any) bool {
	switch n := node.(type) {
	case ir.Stmt:
		*n.Source() = ir.Origin{}
	case *ir.Call:
		*n = ir.Call{Func: n.Func, Args: n.Args, Effect: n.Effect}
	}
	return true
}

func (m *module) setter(f *sema.Field) ir.Decl {
	names, held, x := m.fieldNames(f), repOf(f.Type), m.receiver(f.Owner)
	value := &ir.Var{Name: f.Name, Type: m.goType(held)}
	decl := &ir.FuncDecl{Receiver: x, Name: names.Set, Derived: true, Func: &ir.Func{Params: []*ir.Var{value}, Body: []ir.Stmt{
		&ir.Do{Call: &ir.Call{Func: dot(x, "CheckWritable")}},
		&ir.Assign{Places: []ir.Expr{dot(x, names.Name)}, Values: []ir.Expr{value}},
	}}}
	decl.Above = []string{fmt.Sprintf("%s stores the field %s, whose NEWSPEAK type the value must have.", names.Set, f.Name)}
	if isAdded(f) {
		store := &ir.Call{Func: dot(x, "With"), Args: []ir.Expr{number(f.Index - len(f.Owner.Layout.Fields)), m.convert(value, held, anyValue)}}
		decl.Receiver, decl.Func = nil, &ir.Func{Params: []*ir.Var{x, value}, Body: []ir.Stmt{&ir.Do{Call: store}}}
	}
	return decl
}

// makers returns the methods through which other generated packages make d's objects.
func (m *module) makers(d *sema.Decl) (decls []ir.Decl) {
	for _, tag := range append([]*sema.Tag{nil}, d.Tags...) {
		name, ok := m.names.Type(d).Makers[tag]
		if !ok {
			continue
		}
		params := []*ir.Var{{Name: "header", Type: m.rt("Object"), Made: true}}
		fields := slices.DeleteFunc(slices.Clone(d.Fields), func(f *sema.Field) bool { return f.Tag != tag })
		values := map[*sema.Field]ir.Expr{}
		for _, f := range fields {
			v := &ir.Var{Name: f.Name, Type: m.goType(repOf(f.Type))}
			params, values[f] = append(params, v), v
		}
		decls = append(decls, briefly(m.linkageReceiver(), name, m.goType(repOfDecl(d)), m.structLiteral(d, tag, params[0], fields, values), params...))
	}
	return decls
}
