package lower

import (
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/gogen/internal/comment"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/sema"
)

// typeDecls returns everything that a type or an extension becomes.
func (m *module) typeDecls(d *sema.Decl, notes *comment.Notes) []ir.Decl {
	names := m.names.Type(d)
	var decls []ir.Decl
	if d.Layout == d {
		decls = m.structDecls(d, notes)
	}
	what := fmt.Sprintf("is the type %v.", d)
	if d.Bases != nil {
		what = fmt.Sprintf("makes %v a restriction of %s.", d, parentNames(d))
		if d.Condition != nil {
			what = fmt.Sprintf("makes %v a restriction of %s, under a condition.", d, parentNames(d))
		}
	}
	decls = append(decls,
		&ir.VarDecl{Origin: ir.Origin{Above: notes.Doc(names.Var, what)}, Name: names.Var, Type: &ir.Index{X: m.rt("Decl"), Index: ir.Name{Name: names.Table}}},
		m.tableStruct(d, notes), m.declaration(d))
	if m.part.binds(d) {
		decls = slices.Concat(decls, m.bindMethod(d), m.fillMethod(d))
	}
	if d.Layout != d {
		decls = append(decls, m.accessors(d, notes)...)
	}
	return decls
}

func parentNames(d *sema.Decl) string {
	var names []string
	for _, edge := range d.Parents {
		if edge.Parent.Bases != nil {
			return parentNames(edge.Parent)
		}
		names = append(names, edge.Parent.String())
	}
	return strings.Join(names, " and ")
}

func (m *module) tableStruct(d *sema.Decl, notes *comment.Notes) ir.Decl {
	names := m.names.Type(d)
	decl := &ir.StructDecl{Name: names.Table, Fields: []*ir.Field{{Type: m.rt("Table")}}}
	decl.Above = []string{fmt.Sprintf("%s holds the parameters and operations of a type, viewed as %v.", names.Table, d)}
	if d.Bases != nil {
		decl.Above = []string{fmt.Sprintf("%s holds the operations that %v gains as %s.", names.Table, d, parentNames(d))}
	}
	if d.Embedded != nil {
		decl.Fields[0].Type = m.in(d.Embedded.Parent.Module, names.Edges[d.Embedded])
	}
	add := func(origin ir.Origin, name string, t ir.Expr) {
		decl.Fields = append(decl.Fields, &ir.Field{Origin: origin, Name: name, Type: t})
	}
	for _, edge := range slices.Concat(d.Bases, d.Parents) {
		if edge != d.Embedded && edge.Parent.HasTable() {
			add(ir.Origin{}, names.Edges[edge], m.goType(rep{table: edge.Parent}))
		}
	}
	for i, p := range d.Params {
		t := m.goType(repOf(p.Type))
		if p.Mutable {
			t = pointerTo(m.rt("Cell"))
		}
		add(notes.Take(p.Form), names.Params[i], t)
	}
	for _, member := range d.Members {
		name, ok := names.Slots[member]
		switch shape := member.Shape; {
		case !ok:
		case shape == nil:
			add(notes.Take(member.Form), name, pointerTo(m.rt("Dist")))
		default:
			add(notes.Take(member.Form), name, &ir.FuncType{Params: m.goTypes(repsOfVars(shape.Formals)), Results: m.goTypes(repsOf(shape.Results))})
		}
	}
	return decl
}

// declaration returns the method that tells the runtime about d.
func (m *module) declaration(d *sema.Decl) ir.Decl {
	literal := &ir.Composite{Type: m.rt("Declaration")}
	add := func(key string, value ir.Expr) {
		literal.Keys, literal.Values = append(literal.Keys, key), append(literal.Values, value)
	}
	addList := func(key string, decls []*sema.Decl) {
		list := &ir.Composite{Type: sliceOf(m.rt("Declared"))}
		for _, other := range decls {
			if other.Builtin != sema.ObjectType || key == "Extends" {
				list.Values = append(list.Values, m.declared(other))
			}
		}
		if list.Values != nil {
			add(key, list)
		}
	}
	parentsOf := func(edges []*sema.Edge) (parents []*sema.Decl) {
		for _, edge := range edges {
			parents = append(parents, edge.Parent)
		}
		return parents
	}
	add("Name", ir.String(d.Name))
	if len(d.Params) > 0 {
		add("Params", number(len(d.Params)))
	}
	addList("Extends", parentsOf(d.Bases))
	addList("Parents", parentsOf(d.Parents))
	addList("Conditional", m.part.bound(d.Conditional))
	addList("GainedBy", m.part.bound(d.GainedBy))
	if d.Layout != nil {
		kind := "Struct"
		if d.IsNumber() {
			kind = "Number"
		}
		add("Layout", pure(&ir.Index{X: m.rt(kind), Index: m.in(d.Layout.Module, m.names.Type(d.Layout).Base)}))
		add("Fields", ir.String(fieldList(d)))
	}
	receiver := &ir.Var{Type: m.goType(rep{table: d}), Made: true}
	literal.Compact = true
	return briefly(receiver, "Declaration", literal.Type, literal)
}

func fieldList(d *sema.Decl) string {
	var words []string
	for _, tag := range append([]*sema.Tag{nil}, d.Tags...) {
		if tag != nil {
			words = append(words, tag.Name+":")
		}
		for _, f := range d.Fields {
			if f.Tag == tag && f.Mutable {
				words = append(words, f.Name+":mutable")
			} else if f.Tag == tag {
				words = append(words, f.Name)
			}
		}
	}
	return strings.Join(words, " ")
}

// viewMethod returns a method of d's table that runs while the type is being built.
func (m *module) viewMethod(d *sema.Decl, name string, write func(b *body, self sema.Expr)) []ir.Decl {
	b := m.newBody(m.names.Type(d).Base + name)
	view := &ir.Var{Name: "v", Type: pointerTo(m.rt("View")), Made: true}
	self := &sema.VarRef{ExprInfo: sema.ExprInfo{Span: d.Span, Types: []sema.Type{d.Self.Type}}, Var: d.Self}
	f := &ir.Func{Params: []*ir.Var{view}}
	f.Body = b.inFrame(frame{view: view}, func() { write(b, self) })
	return b.finish(&ir.FuncDecl{Receiver: b.local(d.Self).Var, Name: name, Func: f, Derived: true}, f)
}

func (b *body) do(f ir.Expr, args ...ir.Expr) {
	b.emit(&ir.Do{Call: &ir.Call{Func: f, Args: args}})
}

func (b *body) set(place, value ir.Expr) { b.emit(setTo(place, value)) }

func (m *module) bindMethod(d *sema.Decl) []ir.Decl {
	names := m.names.Type(d)
	decls := m.viewMethod(d, "Bind", func(b *body, self sema.Expr) {
		table := b.local(d.Self).Var
		for i, p := range d.Params {
			b.set(dot(table, names.Params[i]), b.boundParam(p))
		}
		for _, edge := range d.Bases {
			if edge.Parent.HasTable() {
				b.set(dot(table, names.Edges[edge]), pure(dot(m.declVar(edge.Parent), "Base"), b.renaming(edge)))
			}
		}
		if d.Condition != nil {
			decline := b.block(func() { b.do(dot(b.view, "Decline")) })
			b.emit(&ir.If{Origin: at(d.Condition.Info().Span), Cond: ir.Not(b.operand(d.Condition, boolean)), Then: append(decline, &ir.Return{})})
		}
		for _, edge := range d.Parents {
			if edge.Parent.HasTable() {
				b.bindParent(edge, dot(table, names.Edges[edge]))
			}
		}
		for _, member := range d.Members {
			if name, ok := names.Slots[member]; ok {
				b.do(m.rt("Slot"), b.view, ir.String(member.Key), addressOf(dot(table, name)))
			}
		}
	})
	if method := decls[0].(*ir.FuncDecl); len(method.Func.Body) == 0 {
		return nil
	}
	return decls
}

func (b *body) boundParam(p *sema.Param) ir.Expr {
	value := pure(dot(b.view, "Param"), number(p.Index))
	switch held := repOf(p.Type); {
	case p.Mutable:
		return pure(dot(value, "Cell"))
	case held.table != nil:
		return pure(dot(b.declVar(held.table), "In"), b.view, b.convert(value, anyValue, typeObject))
	default:
		return b.convert(value, anyValue, held)
	}
}

func (b *body) bindParent(edge *sema.Edge, field ir.Expr) {
	args := b.operands(edge.Args, make([]rep, len(edge.Args)))
	if edge == edge.Child.Embedded {
		b.do(dot(b.declVar(edge.Parent), "Embed"), append([]ir.Expr{b.renaming(edge), addressOf(field)}, args...)...)
	} else {
		b.set(field, &ir.Call{Func: dot(b.declVar(edge.Parent), "Parent"), Args: append([]ir.Expr{b.renaming(edge)}, args...)})
	}
}

// renaming returns the view to bind a parent with.
func (b *body) renaming(edge *sema.Edge) ir.Expr {
	var pairs []ir.Expr
	for i, own := range edge.Members {
		if parents := edge.Parent.Members[i]; !own.Show && own.Key != parents.Key {
			pairs = append(pairs, ir.String(parents.Key), ir.String(own.Key))
		}
	}
	if pairs == nil {
		return b.view
	}
	return pure(dot(b.view, "Renaming"), pairs...)
}

func hasFills(d *sema.Decl) bool {
	return len(d.Fills.Members) > 0 || d.Fills.FieldTypes != nil || d.Fills.Null != nil
}

func (m *module) fillMethod(d *sema.Decl) []ir.Decl {
	if !hasFills(d) {
		return nil
	}
	return m.viewMethod(d, "Fill", func(b *body, self sema.Expr) {
		for edge := d.Embedded; edge != nil; edge = edge.Parent.Embedded {
			if hasFills(edge.Parent) {
				b.do(dot(withoutAddress(b.parentTable(sema.Parent(self, d.Embedded).(*sema.ParentTable))), "Fill"), b.view)
				break
			}
		}
		for _, fill := range d.Fills.Members {
			if m.part.fills(fill) {
				b.choose(self, fill.Member, fill.Choices)
			}
		}
		b.fillNull(d)
	})
}

// choose stores the first of the choices whose guard holds.
func (b *body) choose(self sema.Expr, m *sema.Member, choices []*sema.Choice) {
	if len(choices) == 0 {
		return
	}
	choice := choices[0]
	store := func() {
		if m.Shape == nil {
			compute := b.function(choice.Function, nil, []rep{anyValue})
			b.set(b.member(self, m), pure(dot(b.view, "Dist"), ir.String(m.Name), compute))
			return
		}
		adapter := b.function(choice.Function, repsOfVars(m.Shape.Formals), repsOf(m.Shape.Results))
		ir.Walk(adapter, forgetPosition)
		if m.Show {
			b.do(dot(b.view, "Show"), adapter)
		} else {
			b.set(b.member(self, m), adapter)
		}
	}
	if choice.Guard == nil {
		store()
		return
	}
	b.emit(&ir.If{Cond: b.operand(choice.Guard, boolean), Then: b.block(store), Else: b.block(func() { b.choose(self, m, choices[1:]) })})
}

func (b *body) fillNull(d *sema.Decl) {
	if types := d.Fills.FieldTypes; types != nil {
		list := &ir.Composite{Type: sliceOf(b.goType(typeObject))}
		compute := &ir.Func{Results: []ir.Expr{list.Type}}
		compute.Body = b.inFrame(frame{}, func() {
			for _, t := range types {
				list.Values = append(list.Values, ir.Nil)
				if t != nil {
					list.Values[len(list.Values)-1] = b.operand(t, typeObject)
				}
			}
			b.emit(returning(list)...)
		})
		b.do(dot(b.view, "FieldTypes"), compute)
	}
	null := d.Fills.Null
	if null == nil {
		return
	}
	if null.Whole != nil {
		b.do(dot(b.view, "Null"), b.function(null.Whole, nil, []rep{anyValue}))
	} else if d.Embedded != nil && d.Embedded.Parent.Layout != nil {
		b.do(dot(b.view, "Null"), ir.Nil)
	}
	for _, f := range null.Fields {
		b.do(dot(b.view, "NullField"), number(f.Index), b.function(f.Value, nil, []rep{anyValue}))
	}
}
