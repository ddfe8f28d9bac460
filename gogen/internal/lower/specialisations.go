package lower

import (
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/gogen/internal/comment"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/naming"
	"github.com/newspeak-go/newspeak/gogen/internal/optimise"
	"github.com/newspeak-go/newspeak/sema"
)

// specialisationName returns the name of a specialisation in the module being generated.
func (m *module) specialisationName(c *optimise.Specialisation) string {
	if m.specialisationNames[c] == "" {
		var types [][]string
		for _, i := range knownFormals(c) {
			types = append(types, c.Types[i].Words())
		}
		for _, writer := range c.Lambdas() {
			if writer != nil {
				types = append(types, []string{naming.Local(writer.Name, false)})
			}
		}
		if c.TakesColumns() {
			types = append(types, []string{"columns"})
		}
		m.specialisationNames[c] = m.names.Specialisation(m.Module, c.Of, types, ownedFormals(c))
	}
	return m.specialisationNames[c]
}

// ownedFormals returns the names of the arguments that c may overwrite.
func ownedFormals(c *optimise.Specialisation) (names []string) {
	for i, v := range c.Function.Formals {
		if c.Owns[i] {
			names = append(names, naming.Local(v.Name, false))
		}
	}
	return names
}

// knownFormals returns the formals whose types the specialisation knows and the procedure does not, one for each type.
func knownFormals(c *optimise.Specialisation) (indexes []int) {
	var seen []any
	for i, v := range c.Of.Function.Formals {
		if root := v.Type.Exact().Root; root != nil && c.Types[i] != nil && !slices.Contains(seen, root) {
			seen, indexes = append(seen, root), append(indexes, i)
		}
	}
	return indexes
}

// maxDocLine is the length past which a doc comment takes a second line.
const maxDocLine = 110

// describeSpecialisation returns the doc comment of a specialisation.
func (m *module) describeSpecialisation(c *optimise.Specialisation) []string {
	general := m.names.Proc(c.Of).Func
	if c.Of.Module != m.Module {
		general = c.Of.Module.Name + "." + general
	}
	var types []string
	for _, i := range knownFormals(c) {
		types = append(types, naming.Local(c.Of.Function.Formals[i].Name, false)+" of type "+describeType(c.Types[i]))
	}
	for i, writer := range c.Lambdas() {
		if writer != nil {
			types = append(types, "the "+naming.Local(c.Of.Function.Formals[i].Name, false)+" that "+m.names.Proc(writer).Func+" passes")
		}
	}
	doc := []string{fmt.Sprintf("%s is %s, optimised.", m.specialisationName(c), general)}
	if types != nil {
		subject, purpose := fmt.Sprintf("%s specialises %s", m.specialisationName(c), general), "for "+strings.Join(types, " and ")+"."
		doc = []string{subject + " " + purpose}
		if len(doc[0]) > maxDocLine {
			doc = []string{subject, purpose}
		}
	}
	if c.TakesColumns() {
		doc = append(doc, "It takes a vector of records as one vector for each field.")
	}
	if owned := ownedFormals(c); owned != nil {
		doc = append(doc, "It may overwrite "+strings.Join(owned, " and ")+", which nothing else can reach.")
	}
	return doc
}

// describeType writes what is known of a type as Go would a generic one: Vector[Poly[Zmodp]].
func describeType(k *optimise.Known) string {
	var params []string
	for _, p := range k.Params {
		if p != nil {
			params = append(params, describeType(p))
		}
	}
	if params == nil {
		return naming.Title(k.Decl.Name)
	}
	return naming.Title(k.Decl.Name) + "[" + strings.Join(params, ", ") + "]"
}

// fastFile lowers the specialisations of the definitions in one source. It returns nil if there are none.
func (m *module) fastFile(file *sema.File, specialisations map[*sema.Proc][]*optimise.Specialisation) *ir.File {
	out := new(ir.File)
	for _, def := range file.Definitions {
		switch def := def.(type) {
		case *sema.Decl:
			out.Decls = append(out.Decls, m.specialiseMethod(def)...)
			if slices.Contains(m.plan.Recycled, def) {
				out.Decls = append(out.Decls, m.spareMethods(def)...)
			}
		case *sema.Subdomain:
			out.Decls = append(out.Decls, m.specialisationDecls(def.Test, specialisations)...)
		case *sema.Proc:
			out.Decls = append(out.Decls, m.specialisationDecls(def, specialisations)...)
		}
	}
	if out.Decls == nil {
		return nil
	}
	intro := comment.Remarks([]string{
		"This file holds specialisations of the functions in the file without _fast in its name.",
		"They run in place of those functions, and give the same results and errors.",
	})
	shared := m.sharedDecls() // before the appendix is read, since it may add to that
	out.Decls = slices.Concat(intro, shared, out.Decls, m.appendix)
	out.RuntimeVersion = m.runtimeVersion
	m.appendix, m.runtimeVersion = nil, 0
	return out
}

// sharedDecls returns what the package declares once for all its specialisations, the first time only.
func (m *module) sharedDecls() (decls []ir.Decl) {
	if m.sharedDeclared {
		return nil
	}
	m.sharedDeclared = true
	if m.handsOver {
		decls = append(decls, &ir.VarDecl{
			Origin: ir.Origin{Above: []string{naming.UseCopies + " makes the plain functions hand over to their specialisations."}},
			Name:   naming.UseCopies, Value: ir.True, Constant: true,
		})
	}
	if len(m.plan.Recycled) > 0 {
		decls = append(decls, m.sparesDecl())
	}
	return slices.Concat(m.guards(), decls, m.importedDecls())
}

func (m *module) sparesDecl() ir.Decl {
	lists := &ir.StructDecl{Name: naming.Spares}
	lists.Above = []string{naming.Spares + " holds objects that are dead, for one call and what it calls to use again."}
	for _, d := range m.plan.Recycled {
		lists.Fields = append(lists.Fields, &ir.Field{Name: m.spareList(d), Type: m.goType(repOfDecl(d))})
	}
	lists.Fields = append(lists.Fields, &ir.Field{Name: spareCount, Type: ir.Name{Name: "int"}})
	return lists
}

func (m *module) specialisationDecls(p *sema.Proc, specialisations map[*sema.Proc][]*optimise.Specialisation) (decls []ir.Decl) {
	if m.dispatches(p) {
		decls = m.dispatcher(p)
	}
	for _, c := range specialisations[p] {
		decls = append(decls, m.specialisationDecl(c)...)
	}
	return decls
}

// specialisationDecl returns the function for c, and the helpers lifted out of it.
func (m *module) specialisationDecl(c *optimise.Specialisation) []ir.Decl {
	b := m.newBody(m.specialisationName(c))
	b.fast = c
	decl := &ir.FuncDecl{Origin: ir.Origin{Span: c.Of.Span, Above: m.describeSpecialisation(c)}, Name: b.name, Func: b.procedure(c.Of, c.Function), Derived: true}
	return b.finish(decl, decl.Func)
}

// dispatches reports whether callers from outside the package reach p by way of a choice among its specialisations.
func (m *module) dispatches(p *sema.Proc) bool {
	return len(m.plan.Entries[p]) > 0 && p.Entry != nil
}

// entered returns the function that the ways into the package call for p.
func (m *module) entered(p *sema.Proc) ir.Expr {
	if !m.dispatches(p) {
		return ir.Name{Name: m.names.Proc(p).Func}
	}
	if m.dispatchers[p] == "" {
		m.dispatchers[p] = m.names.Dispatcher(m.Module, p)
	}
	return ir.Name{Name: m.dispatchers[p]}
}

// handOver makes the plain function f of a procedure call its specialisation instead.
func (b *body) handOver(p *sema.Proc, f *ir.Func) {
	c := b.plan.General[p]
	if c == nil {
		return
	}
	b.handsOver = true
	then := b.inFrame(frame{}, func() { b.callSpecialisation(c, f.Params) })
	f.Body = append([]ir.Stmt{&ir.If{Origin: ir.Origin{Unplaced: true}, Cond: ir.Name{Name: naming.UseCopies}, Then: then}}, f.Body...)
}

// callSpecialisation returns what c gives for the parameters of its plain procedure.
func (b *body) callSpecialisation(c *optimise.Specialisation, params []*ir.Var) {
	plain := c.Of.Function
	call := &ir.Call{Func: ir.Name{Name: b.specialisationName(c)}}
	for i := range plain.Tables {
		if c.Tables[i].Kept {
			call.Args = append(call.Args, params[i])
		}
	}
	for i, v := range plain.Formals {
		call.Args = append(call.Args, b.convert(params[len(plain.Tables)+i], repOf(v.Type), repOf(c.Function.Formals[i].Type)))
	}
	if c.Spares {
		call.Args = append(call.Args, pure(ir.Name{Name: "new"}, ir.Name{Name: naming.Spares}))
	}
	want, held := repsOf(plain.Results), repsOf(c.Function.Results)
	values := []ir.Expr{call}
	switch {
	case len(want) == 0:
		b.emit(&ir.Do{Call: call})
		values = nil
	case len(want) > 1 && !slices.Equal(want, held):
		values = b.separate(&sema.Values{}, call, held)
		fallthrough
	case len(want) == 1:
		for i := range values {
			values[i] = b.convert(values[i], held[i], want[i])
		}
	}
	b.emit(&ir.Return{Values: values})
}

// dispatcher returns the function that calls the first specialisation of p that fits its arguments.
func (m *module) dispatcher(p *sema.Proc) []ir.Decl {
	name := m.entered(p).(ir.Name).Name
	b := m.newBody(name)
	plain := p.Function
	f := &ir.Func{Results: m.goTypes(repsOf(plain.Results))}
	for _, v := range slices.Concat(plain.Tables, plain.Formals) {
		f.Params = append(f.Params, b.local(v).Var)
	}
	f.Body = b.inFrame(frame{}, func() {
		for _, c := range m.plan.Entries[p] {
			b.emit(when(b.fits(c), b.block(func() { b.callSpecialisation(c, f.Params) }))...)
		}
		call := &ir.Call{Func: ir.Name{Name: m.names.Proc(p).Func}, Args: asExprs(f.Params)}
		if len(f.Results) == 0 {
			b.emit(&ir.Do{Call: call})
		} else {
			b.emit(returning(call)...)
		}
	})
	doc := fmt.Sprintf("%s calls the specialisation of %s that fits its arguments, if there is one.", name, m.names.Proc(p).Func)
	return b.finish(&ir.FuncDecl{Origin: ir.Origin{Above: []string{doc}}, Name: name, Func: f, Derived: true}, f)
}

// fits returns the tests that the arguments have the types and views that c is for.
func (b *body) fits(c *optimise.Specialisation) (tests []ir.Expr) {
	plain := c.Of.Function
	for _, i := range knownFormals(c) {
		v := plain.Formals[i]
		typeObject := b.typeOf(&sema.TypeOf{X: &sema.VarRef{ExprInfo: sema.ExprInfo{Types: []sema.Type{v.Type}}, Var: v}})
		tests = append(tests, pure(dot(typeObject, "Fits"), b.pattern(c.Types[i])...))
		for _, table := range slices.Concat(plain.Tables, plain.Formals) {
			if d := table.Type.Table(); d != nil && d != c.Types[i].Decl && table.Type.Exact().Root == v.Type.Exact().Root {
				held := b.local(table).Var
				tests = append(tests, &ir.Binary{X: held, Op: "==", Y: pure(dot(b.declVar(d), "Of"), dot(held, "Type"))})
			}
		}
	}
	return tests
}

// pattern lists the declarations within k, outermost first, with nil for what is not known.
func (m *module) pattern(k *optimise.Known) []ir.Expr {
	if k == nil {
		return []ir.Expr{ir.Nil}
	}
	list := []ir.Expr{m.declared(k.Decl)}
	for _, p := range k.Params {
		list = append(list, m.pattern(p)...)
	}
	return list
}

// specialiseMethod returns the method that puts specialisations in the tables of the types that fit them.
func (m *module) specialiseMethod(d *sema.Decl) []ir.Decl {
	installs := m.plan.Installs[d]
	if installs == nil {
		return nil
	}
	b := m.newBody(m.names.Type(d).Base + "Specialise")
	table := b.local(d.Self)
	self := &sema.VarRef{ExprInfo: sema.ExprInfo{Types: []sema.Type{d.Self.Type}}, Var: d.Self}
	f := new(ir.Func)
	for _, install := range installs {
		s := &ir.If{Cond: pure(dot(dot(table.Var, "Type"), "Fits"), m.pattern(install.Type)...)}
		s.Then = b.block(func() {
			for _, slot := range install.Slots {
				code, shape := slot.Code.Function, slot.Member.Shape
				b.fast = slot.Code
				for _, own := range code.Tables {
					b.vars[own] = table
				}
				lookups := b.block(func() { b.companions(code.Tables...) })
				adapter := b.function(&sema.Function{Formals: code.Formals, Body: code.Body}, repsOfVars(shape.Formals), repsOf(shape.Results))
				adapter.Body = append(lookups, adapter.Body...)
				ir.Walk(adapter, forgetPosition)
				b.set(b.member(self, slot.Member), adapter)
			}
			b.emit(&ir.Return{})
		})
		f.Body = append(f.Body, s)
	}
	doc := []string{"Specialise puts specialisations in the table, if its type fits them. It is for the runtime."}
	return b.finish(&ir.FuncDecl{Origin: ir.Origin{Above: doc}, Receiver: table.Var, Name: "Specialise", Func: f, Derived: true}, f)
}
