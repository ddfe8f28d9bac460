package lower

// This file lowers only the part of a module that some roots reach, for a standalone package's private
// tables. Every type is still declared, since Go's types may mention it, but only one that is bound gets
// a Bind method, and only what is called gets filled. Unused declarations are for the caller to remove.

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/comment"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/naming"
	"github.com/newspeak-go/newspeak/gogen/internal/optimise"
	"github.com/newspeak-go/newspeak/gogen/internal/reach"
	"github.com/newspeak-go/newspeak/sema"
)

// A Part is the reachable part of a program. A nil one stands for the whole.
type Part struct {
	*reach.Set
	Packages map[*sema.Module]ir.Package // where each module's Go is
	Names    *naming.Names
	Runtime  ir.Package
}

// A Root is a function of no definition, which Go calls by name on a list of values.
type Root struct {
	Name     string
	Function *sema.Function
}

// The methods that each type which is made has on its table, for rtextra. No slot may take their names.
const (
	MakeObjectMethod = "MakeObject"
	FieldTypeMethod  = "FieldType"
)

func (p *Part) packageOf(m *sema.Module) ir.Package {
	if p == nil {
		return ir.Package{Path: m.Path, Name: m.Name}
	}
	return p.Packages[m]
}

func (p *Part) binds(d *sema.Decl) bool { return p == nil || p.Bound[d] }

func (p *Part) fills(fill *sema.Fill) bool { return p == nil || p.Fills[fill] }

func (p *Part) bound(extensions []*sema.Decl) []*sema.Decl {
	return slices.DeleteFunc(slices.Clone(extensions), func(x *sema.Decl) bool { return !p.binds(x) })
}

// Module lowers the part's share of each file of a module. The roots, if any, get a last file with no Source.
func (p *Part) Module(checked *sema.Module, roots []Root) (outputs []Output) {
	m := &module{Module: checked, part: p, names: p.Names, runtime: p.Runtime, constants: map[string]string{}, plan: new(optimise.Plan)}
	finish := func(source *frontend.Source, lower func() []ir.Decl) {
		linkageBefore := m.hasLinkage
		decls := lower()
		decls = append(decls, m.appendix...)
		if m.hasLinkage && !linkageBefore {
			decls = append(decls, linkageDecls()...)
		}
		decls = append(decls, m.links...)
		if len(decls) > 0 {
			outputs = append(outputs, Output{Source: source, Code: &ir.File{Decls: decls}})
		}
		m.appendix, m.links = nil, nil
	}
	for _, file := range checked.Files {
		finish(file.Syntax.Source, func() []ir.Decl { return m.partOfFile(file) })
	}
	finish(nil, func() (decls []ir.Decl) {
		for _, root := range roots {
			decls = append(decls, m.rootDecls(root)...)
		}
		return decls
	})
	return outputs
}

func (m *module) partOfFile(file *sema.File) (all []ir.Decl) {
	defs := file.Definitions
	for _, form := range file.Syntax.Forms {
		var reached []sema.Definition
		for ; len(defs) > 0 && (defs[0].Head().Form == nil || defs[0].Head().Span.Origin().Start < form.Span.End); defs = defs[1:] {
			if m.part.has(defs[0]) {
				reached = append(reached, defs[0])
			}
		}
		if reached == nil {
			continue
		}
		notes := comment.Of(withBody(form))
		var decls []ir.Decl
		for _, def := range reached {
			decls = append(decls, m.partOfDefinition(def, notes)...)
		}
		notes.Finish(decls) // the comments between forms are about more than has been kept
		all = append(all, decls...)
	}
	return all
}

// withBody returns a form with all its comments, though only its heading may have been read.
func withBody(form *frontend.Node) *frontend.Node {
	if form.Head() != "defproc" {
		return form
	}
	whole := frontend.Unabridged(form)
	if whole == nil {
		return form
	}
	whole.Above, whole.Beside = form.Above, form.Beside
	return whole
}

func (p *Part) has(def sema.Definition) bool {
	switch def := def.(type) {
	case *sema.Decl:
		return true
	case *sema.Proc:
		return p.Procs[def]
	case *sema.Subdomain:
		return p.Procs[def.Test]
	case *sema.Global:
		return p.Globals[def]
	case *sema.Law:
		return p.Laws[def]
	}
	return false
}

func (m *module) partOfDefinition(def sema.Definition, notes *comment.Notes) []ir.Decl {
	switch def := def.(type) {
	case *sema.Decl:
		return append(m.withoutUnreadGetters(def, m.typeDecls(def, notes)), m.objectMethods(def)...)
	case *sema.Proc:
		return m.partOfProc(def, def.Form, notes)
	case *sema.Subdomain:
		return m.partOfProc(def.Test, def.Form, notes)
	}
	return m.definition(def, notes)
}

func (m *module) partOfProc(p *sema.Proc, form *frontend.Node, notes *comment.Notes) []ir.Decl {
	decls := m.procDecls(p, form, notes)
	if p.Entry == nil || m.part.Entries[p] {
		return decls
	}
	// The procedure itself takes over the comment of the entry that nothing calls.
	names := m.names.Proc(p)
	doc := decls[0].Source().Above
	doc[0] = names.Func + doc[0][len(names.Entry):]
	decls = decls[slices.IndexFunc(decls, isFuncNamed(names.Func)):]
	decls[0].Source().Above = doc
	return decls
}

func isFuncNamed(name string) func(ir.Decl) bool {
	return func(decl ir.Decl) bool {
		f, ok := decl.(*ir.FuncDecl)
		return ok && f.Name == name
	}
}

// withoutUnreadGetters drops the getters whose code has not been reached, and may name what is not there.
func (m *module) withoutUnreadGetters(d *sema.Decl, decls []ir.Decl) []ir.Decl {
	for _, f := range d.Fields {
		if f.Stored == f && f.Missing != nil && !m.part.Fields[f] {
			i := slices.IndexFunc(decls, isFuncNamed(m.fieldNames(f).Get))
			decls = slices.Delete(decls, i, i+1)
		}
	}
	return decls
}

// rootDecls returns a function that unpacks the arguments of a root, and the one with its code.
func (m *module) rootDecls(root Root) []ir.Decl {
	name := m.names.Helper(m.Module, root.Name, "Body", 1)
	b := m.newBody(name)
	code := b.function(root.Function, nil, nil)

	values := sliceOf(m.rt("Value"))
	args := &ir.Var{Name: "args", Type: &ir.Unary{Op: "...", X: m.rt("Value")}, Made: true}
	call := &ir.Call{Func: ir.Name{Name: name}}
	for i, held := range repsOfVars(root.Function.Formals) {
		call.Args = append(call.Args, m.convert(&ir.Index{X: args, Index: number(i)}, anyValue, held))
	}
	define, results := &ir.Define{Values: []ir.Expr{call}}, &ir.Composite{Type: values}
	for _, held := range repsOf(root.Function.Results) {
		v := &ir.Var{Name: "result", Made: true}
		define.Vars, results.Values = append(define.Vars, v), append(results.Values, m.convert(v, held, anyValue))
	}
	body := []ir.Stmt{define, &ir.Return{Values: []ir.Expr{results}}}
	if define.Vars == nil {
		body = []ir.Stmt{&ir.Do{Call: call}, &ir.Return{Values: []ir.Expr{ir.Nil}}}
	}
	outer := &ir.FuncDecl{Name: root.Name, Func: &ir.Func{Params: []*ir.Var{args}, Results: []ir.Expr{values}, Body: body}}
	outer.Above = []string{root.Name + " is " + name + ", for values of any type."}
	return append([]ir.Decl{outer}, b.finish(&ir.FuncDecl{Name: name, Func: code}, code)...)
}

// objectMethods returns the methods through which rtextra makes the objects of a type, and finds the types of their fields.
func (m *module) objectMethods(d *sema.Decl) []ir.Decl {
	types, ok := m.part.FieldTypes[d]
	if !ok {
		return nil
	}
	b := m.newBody(m.names.Type(d).Base + FieldTypeMethod)
	index := &ir.Var{Name: "index", Type: ir.Name{Name: "int"}, Made: true}
	f := &ir.Func{Params: []*ir.Var{index}, Results: []ir.Expr{m.goType(typeObject)}}
	f.Body = b.inFrame(frame{}, func() {
		for i, t := range types {
			if t != nil {
				then := b.block(func() { b.emit(returning(b.operand(t, typeObject))...) })
				b.emit(&ir.If{Cond: &ir.Binary{X: index, Op: "==", Y: number(i)}, Then: then})
			}
		}
		b.emit(returning(ir.Nil)...)
	})
	fieldType := &ir.FuncDecl{Receiver: b.local(d.Self).Var, Name: FieldTypeMethod, Func: f, Derived: true}
	fieldType.Above = []string{FieldTypeMethod + " is for rt." + FieldTypeMethod + "."}
	return append(b.finish(fieldType, f), m.makeObject(d))
}

func (m *module) makeObject(d *sema.Decl) ir.Decl {
	table := &ir.Var{Name: "table", Type: m.goType(rep{table: d}), Made: true}
	tag := &ir.Var{Name: "tag", Type: ir.Name{Name: "int"}, Made: true}
	fields := &ir.Var{Name: "fields", Type: sliceOf(m.rt("Value")), Made: true}
	object := func(variant *sema.Tag) []ir.Stmt {
		var header ir.Expr = pure(dot(table, "Header"))
		var order []*sema.Field
		stored := map[*sema.Field]ir.Expr{}
		own := slices.DeleteFunc(slices.Clone(d.Fields), func(f *sema.Field) bool { return f.Tag != nil && f.Tag != variant })
		for i, f := range own {
			value := &ir.Index{X: fields, Index: number(i)}
			if isAdded(f.Stored) {
				header = pure(dot(header, "With"), number(f.Index-len(d.Layout.Fields)), value)
			} else {
				order, stored[f.Stored] = append(order, f.Stored), m.convert(value, anyValue, repOf(f.Stored.Type))
			}
		}
		return returning(m.convert(m.structOf(d.Layout, variant, header, order, stored), repOfDecl(d), anyValue))
	}
	f := &ir.Func{Params: []*ir.Var{tag, fields}, Results: []ir.Expr{m.rt("Value")}}
	var last *sema.Tag
	for i, variant := range d.Tags {
		last = variant
		if i < len(d.Tags)-1 {
			f.Body = append(f.Body, &ir.If{Cond: &ir.Binary{X: tag, Op: "==", Y: number(i + 1)}, Then: object(variant)})
		}
	}
	f.Body = append(f.Body, object(last)...)
	decl := &ir.FuncDecl{Receiver: table, Name: MakeObjectMethod, Func: f, Derived: true}
	decl.Above = []string{MakeObjectMethod + " is for rt.NewObject."}
	return decl
}
