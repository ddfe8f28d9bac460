package lower

import (
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/comment"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/naming"
	"github.com/newspeak-go/newspeak/sema"
)

// procDecls returns what Go callers call, the procedure itself, and the way in for other generated
// packages, as far as each is needed.
func (m *module) procDecls(p *sema.Proc, form *frontend.Node, notes *comment.Notes) (decls []ir.Decl) {
	names := m.names.Proc(p)
	doc := func(name string) []string {
		if form == nil {
			return []string{name + " " + describeMade(p)}
		}
		return notes.Doc(name, describeWritten(p, form))
	}
	if p.Entry != nil {
		b := m.newBody(names.Entry)
		b.entryOf = p
		f := b.function(p.Entry, nil, nil)
		decls = b.finish(&ir.FuncDecl{Origin: ir.Origin{Span: p.Span, Above: doc(names.Entry)}, Name: names.Entry, Func: f, Brief: true, Derived: true}, f)
	}
	if p.Function == nil {
		return decls
	}
	b := m.newBody(names.Func)
	decl := &ir.FuncDecl{Origin: at(p.Span), Name: names.Func}
	if p.Entry == nil {
		decl.Above = doc(names.Func)
	}
	decl.Func = b.procedure(p, p.Function)
	b.trace(p, decl.Func)
	b.handOver(p, decl.Func)
	decls = append(decls, b.finish(decl, decl.Func)...)
	if names.Link != "" {
		m.links = append(m.links, m.link(p, names))
	}
	if p == m.Main {
		start := &ir.Do{Call: &ir.Call{Func: m.rt("Main"), Args: []ir.Expr{ir.Name{Name: names.Func}}}}
		decls = append(decls, &ir.FuncDecl{Name: "main", Func: &ir.Func{Body: []ir.Stmt{start}}, Brief: true, Derived: true})
	}
	return decls
}

// describeWritten gives a procedure's signature, which says more than Go's types can.
func describeWritten(p *sema.Proc, form *frontend.Node) string {
	if p.Role == sema.Membership {
		return "reports whether its argument is in the subdomain <" + p.Name + ">."
	}
	if p == p.Module.Main {
		return "is the program."
	}
	return fmt.Sprintf("is the procedure %s %v %v.", p.Name, form.Items[2], form.Items[3])
}

func describeMade(p *sema.Proc) string {
	switch p.Role {
	case sema.SlotEntry:
		return fmt.Sprintf("calls the functional parameter %s of %v.", p.Name, p.Owner)
	case sema.ArtEntry:
		return fmt.Sprintf("returns the restriction of %v that has these parameters.", p.Owner)
	case sema.NewEntry:
		if tag := strings.TrimPrefix(p.Name[len(p.Owner.Name):], "-"); tag != "" {
			return fmt.Sprintf("returns the variant %s of %v with these fields.", tag, p.Owner)
		}
		return fmt.Sprintf("returns an object of %v with these fields.", p.Owner)
	}
	if field, ok := strings.CutPrefix(p.Name, "null-"); ok {
		return fmt.Sprintf("computes the field %s of the null of %v.", field, p.Owner)
	}
	return fmt.Sprintf("computes the distinguished object %s of %v.", p.Name, p.Owner)
}

// link returns the method through which other generated packages call p with their own tables.
func (m *module) link(p *sema.Proc, names *naming.Proc) ir.Decl {
	b := m.newBody(names.Link)
	decl := &ir.FuncDecl{Origin: at(p.Span), Name: names.Link, Func: &ir.Func{Results: m.goTypes(repsOf(p.Function.Results))}, Brief: true, Derived: true}
	call := &ir.Call{Func: m.entered(p)}
	for _, v := range slices.Concat(p.Function.Tables, p.Function.Formals) {
		param := b.local(v).Var
		call.Args = append(call.Args, param)
		if v == naming.ReceiverOf(p) && v.Type.Table().Module == m.Module {
			decl.Receiver = param
		} else {
			decl.Func.Params = append(decl.Func.Params, param)
		}
	}
	if decl.Receiver == nil {
		decl.Receiver = m.linkageReceiver()
	}
	decl.Func.Body = returning(call)
	if len(p.Function.Results) == 0 {
		decl.Func.Body = []ir.Stmt{&ir.Do{Call: call}}
	}
	return decl
}

func returning(values ...ir.Expr) []ir.Stmt { return []ir.Stmt{&ir.Return{Values: values}} }

func (m *module) globalDecls(g *sema.Global, notes *comment.Notes) []ir.Decl {
	names := m.names.Global(g)
	b := m.newBody(names.Var)
	f := b.function(g.Value, nil, nil)
	what := "is the constant " + g.Name + "."
	if g.Variable {
		what = "is the variable " + g.Name + "."
	}
	decl := &ir.VarDecl{Origin: ir.Origin{Span: g.Span, Above: notes.Doc(names.Var, what)}, Name: names.Var}
	decls := b.finish(decl, f)
	// Init reports an error in the value as the program's own, though main has not begun.
	decl.Value = &ir.Call{Func: m.rt("Init"), Args: []ir.Expr{f}}
	if ret, ok := f.Body[0].(*ir.Return); ok && !g.OnDemand && ir.EffectsOf(ret.Values[0]).Droppable() && !ir.Contains(f.Body, isTableLookup) {
		decl.Value = ret.Values[0]
	}
	if !g.OnDemand {
		return decls
	}
	cell, getter := ir.Name{Name: names.Cell}, ir.Name{Name: names.Getter}
	decl.Value = &ir.Unary{Op: "*", X: &ir.Call{Func: m.rt("Init"), Args: []ir.Expr{getter}}}
	if g.Variable {
		decl.Name, decl.Above[0] = "_", "The variable "+g.Name+" is reached through "+names.Getter+"."
	}
	get := &ir.Func{Results: []ir.Expr{pointerTo(f.Results[0])}, Body: returning(&ir.Call{Func: dot(cell, "Ptr"), Args: []ir.Expr{ir.String(g.Name), f}})}
	return append(decls,
		&ir.VarDecl{Name: names.Cell, Type: &ir.Index{X: m.rt("Global"), Index: f.Results[0]}},
		&ir.FuncDecl{Name: names.Getter, Func: get, Origin: ir.Origin{Span: g.Span, Above: []string{
			names.Getter + " initialises " + g.Name + " on first use, since a table may need it before its turn.",
		}}})
}

// isTableLookup finds code that may have a type's tables built, which runs the program's own code.
func isTableLookup(node any) bool {
	method, ok := node.(*ir.Select)
	return ok && slices.Contains([]string{"Of", "Table", "Null", "Restricts"}, method.Name)
}

func (m *module) lawDecls(law *sema.Law, notes *comment.Notes) []ir.Decl {
	name := m.names.Func(law)
	b := m.newBody(name)
	f := b.function(law.Check, nil, nil)
	what := fmt.Sprintf("checks the law %s of %v.", law.Name, law.Bound)
	decls := b.finish(&ir.FuncDecl{Origin: ir.Origin{Span: law.Span, Above: notes.Doc(name, what)}, Name: name, Func: f}, f)

	samples := &ir.Var{Name: "samples", Type: sliceOf(m.rt("Value")), Made: true}
	call := &ir.Call{Func: ir.Name{Name: name}}
	try := &ir.Func{Params: []*ir.Var{samples}, Body: []ir.Stmt{&ir.Do{Call: call}}}
	register := "BuiltinLaw"
	if law.Bound.HasTable() {
		table := b.temp(law.Bound.Name, rep{table: law.Bound}).Var
		register, try.Params, call.Args = "Law", []*ir.Var{table, samples}, []ir.Expr{table}
	}
	var formals []string
	for i, v := range law.Check.Formals {
		call.Args = append(call.Args, m.convert(&ir.Index{X: samples, Index: number(i)}, anyValue, repOf(v.Type)))
		formals = append(formals, v.Name)
		if law.Counts[i] {
			formals[i] = "#" + v.Name
		}
	}
	args := []ir.Expr{m.declared(law.Bound), ir.String(law.Name), ir.String(strings.Join(formals, " ")), try}
	init := &ir.Func{Body: []ir.Stmt{&ir.Do{Call: &ir.Call{Func: m.rt(register), Args: args}}}}
	return append(decls, &ir.FuncDecl{Name: "init", Func: init, Derived: true})
}

func (m *module) testDecls(test *sema.Test, notes *comment.Notes) []ir.Decl {
	name := m.names.Func(test)
	b := m.newBody(name)
	t := &ir.Var{Name: "t", Made: true, Type: pointerTo(ir.Name{Package: ir.Package{Path: "testing", Name: "testing"}, Name: "T"})}
	run := &ir.Call{Func: m.rt("Test"), Args: []ir.Expr{t, b.function(test.Body, nil, nil)}}
	f := &ir.Func{Params: []*ir.Var{t}, Body: []ir.Stmt{&ir.Do{Call: run}}}
	return b.finish(&ir.FuncDecl{Origin: ir.Origin{Span: test.Span, Above: notes.Doc(name, "is the test "+test.Name+".")}, Name: name, Func: f}, f)
}
