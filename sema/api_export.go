package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// The export forms are checked once the tables are filled. First each exported type is found. Then each
// item yields the lists of argument types that it could be called on (api_exportargs.go), and each list
// is checked as a call in a procedure would be (api_exportcall.go). So (export-type Fp Base -) has the
// code of
//
//	(lambda ((a Base)) Base (- a))
//	(lambda ((a b Base)) Base (- a b))

// An exportChecker works out what the items of the export forms stand for.
type exportChecker struct {
	*context
	exported []*exportedType
	// incomplete is set if some exported type has an error, which may be why an item matches nothing.
	incomplete bool
}

// An exportedType is the type of one export-type.
type exportedType struct {
	objects solver.Type
	code    func(frontend.Span) Expr // for its type-object

	operations []any // that could be its items, once an editor has needed them
}

func checkExports(cx *context) {
	ec := &exportChecker{context: cx.topLevel()}
	owners := map[*Export]*exportedType{}
	for _, e := range cx.module.Exports {
		if e.Form.Head() != "export-type" {
			continue
		}
		owners[e] = ec.checkType(e)
		if owners[e] == nil {
			ec.incomplete = true
		} else {
			ec.exported = append(ec.exported, owners[e])
		}
	}
	// Each is a witness for itself and its parameters, in all the code that follows.
	for _, t := range ec.exported {
		ec.push(&variable{typ: ec.solver.TypeValue(t.objects), via: t.code})
	}
	for _, e := range cx.module.Exports {
		if owner, ofType := owners[e]; owner != nil || !ofType {
			for _, item := range e.Items {
				ec.checkItem(item, owner)
			}
		}
	}
}

// checkType checks the type of an export-type, and returns nil if it has an error.
func (ec *exportChecker) checkType(e *Export) *exportedType {
	if e.GoName == "" {
		return nil
	}
	n, g := e.Form.Items[2], e.holder
	var x Expr
	if g != nil {
		x = ec.globalRef(n.Span, g, g.Type.known)
	} else {
		x = newBodyChecker(ec.context).value(n)
	}
	if read, ok := x.(*GlobalRef); ok {
		g = read.Global
	}
	t := typeOfExpr(x)
	if !t.Valid() || !ec.checkExportable(n, g, t) {
		return nil
	}
	e.Type = returningValues(n.Span, x)
	if e.Doc == nil && g != nil {
		e.Doc = g.Form.Doc()
	}
	if d := declOf(t.Denotes.Declared()); e.Doc == nil && d.Form != nil {
		e.Doc = d.Form.Doc()
	}
	return &exportedType{objects: *t.Denotes, code: func(span frontend.Span) Expr {
		if g != nil {
			return ec.globalRef(span, g, t)
		}
		return &TypeLit{valued(span, t), x.(*TypeLit).Decl}
	}}
}

// checkExportable reports whether the value of n, which has the type t, can be exported as a type.
// g is the constant or variable that holds it, if any.
func (ec *exportChecker) checkExportable(n *frontend.Node, g *Global, t solver.Type) bool {
	written := explain.Source(n.Span)
	if !t.Is(TypeType) {
		ec.errorf(n.Span, "%s is not a type: it is a value %s", written, explain.OfType(explain.Type(ec.solver, t))).
			Help = "the form is written (export-type GoName type item ...); a constant is listed in (export ...)"
		return false
	}
	if g != nil && g.Variable {
		ec.errorf(n.Span, "%s may change, so it cannot be exported as a type", written).Help = "define it with defconst"
		return false
	}
	exact := ec.solver.Resolve(t.Denotes.Exact)
	head, closed := solver.HeadOf(exact)
	_, isFunction := exact.(*solver.Function)
	switch {
	case closed && declOf(head).broken:
	case isFunction || closed && !head.HasTable():
		ec.errorf(n.Span, "%s is built in, so it cannot have a Go type of its own", solver.Describe(exact)).
			Help = "list its procedures in (export ...), or export a deftype that has it as a field"
	case closed && !ec.solver.IsDomain(exact):
		d := ec.errorf(n.Span, "%s cannot be exported: %s", solver.Describe(exact), whyNoDomain(declOf(head)))
		d.Help = "export a type that restricts it and has objects"
		if head.Represented {
			d.Help = "export one of its arts: (art " + head.String() + " ...)"
		}
	default:
		return true
	}
	return false
}

// checkItem finds the calls that an item stands for. owner is nil in (export ...).
func (ec *exportChecker) checkItem(item *ExportItem, owner *exportedType) {
	search := &callSearch{exportChecker: ec, item: item, owner: owner}
	if !search.readArgs() {
		return
	}
	noteCallee(ec.context, item.name)
	search.findCallees()
	var object *ExportCall
	if len(search.written) == 0 {
		object = search.object()
	}
	for _, args := range search.argumentLists() {
		if call := search.call(args); call != nil {
			item.Calls = append(item.Calls, call)
		}
	}
	if object != nil {
		item.Calls = append(item.Calls, object)
	}
	if m := ec.mention(item.name); m != nil && owner != nil {
		m.among = search.operationsOfOwner()
	}
	switch {
	case search.overflowing != nil:
		search.reportOverflow()
	case search.failures != nil:
		*ec.sink = append(*ec.sink, search.failures[0])
	case item.Calls == nil && !slices.ContainsFunc(search.callees, func(c *candidate) bool { return !c.sig.Valid() }):
		search.reportNoCall()
	}
}

// operationsOfOwner returns, for an editor, the members and procedures that an item of the type could name.
func (s *callSearch) operationsOfOwner() []any {
	t := s.owner
	if t.operations != nil {
		return t.operations
	}
	for _, v := range s.solver.AllViews(t.objects) {
		for _, m := range s.declarations().members(declOf(v.Target())) {
			if m.Shape == nil || m.selector == 0 {
				t.operations = append(t.operations, m)
			}
		}
	}
	tiers, _ := s.module.searchPath("")
	for _, m := range slices.Concat(tiers...) {
		for _, c := range s.overloads().procCandidates(m.unit.procs) {
			if (m == s.module || !c.proc.private) && c.sig.Valid() && s.startsWithOwner(c.proc.Name, c) {
				t.operations = append(t.operations, c.proc)
			}
		}
	}
	return t.operations
}

// returningValues returns a function of no inputs that has the given values.
func returningValues(span frontend.Span, values ...Expr) *Function {
	if len(values) == 1 {
		return returningAll(nil, values[0])
	}
	return returningAll(nil, &Values{valued(span, typesOf(values)...), values})
}

// returningAll returns a function that has the values of x.
func returningAll(formals []*Var, x Expr) *Function {
	f := &Function{Formals: formals, Results: x.Info().Types, Body: x}
	if len(f.Results) > 0 {
		f.Body = &Return{never(x.Info().Span), x}
	}
	return f
}
