package optimise

// This file rewrites the value of a store to a record variable that records.go has split. It becomes one
// value for each field, on every path:
//
//	(if odd? then (new <Pair> x a y b) else p)    →    (if odd? then (values a b) else (values p:x p:y))

import (
	"slices"
	"strconv"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// store returns the variables and the value of a store, in which each target stands for its parts.
func (p *splitter) store(vars []*sema.Var, targets []*split, x sema.Expr) ([]*sema.Var, sema.Expr) {
	if !slices.ContainsFunc(targets, func(s *split) bool { return s != nil }) {
		return vars, p.rewrite(x)
	}
	var parts []*sema.Var
	groups := make([][]*sema.Var, len(vars))
	for i, s := range targets {
		groups[i] = vars[i : i+1]
		if s != nil {
			groups[i] = s.parts()
		}
		parts = append(parts, groups[i]...)
	}
	return parts, p.spread(groups, targets, x)
}

// spread rewrites x to have a value for each variable in the groups, where it had one for each group.
func (p *splitter) spread(groups [][]*sema.Var, targets []*split, x sema.Expr) sema.Expr {
	outcomes := outcomesOf(x)
	list, isList := x.(*sema.Values)
	switch {
	case x.Info().Never || len(targets) == 1 && targets[0] == nil:
		return p.rewrite(x)
	case len(outcomes) > 0:
		slots := slotsOf(x)
		p.rewriteAll(slots[:len(slots)-len(outcomes)]...)
		for _, slot := range outcomes {
			*slot = p.spread(groups, targets, *slot)
		}
		x.Info().Types, p.kinds[x] = typesOfVars(slices.Concat(groups...)), nil
		return x
	case isList:
		for i, value := range list.Exprs {
			list.Exprs[i] = p.spread(groups[i:i+1], targets[i:i+1], value)
		}
		return p.joined(list.Span, groups, list.Exprs)
	}
	return p.partsOf(targets[0], x)
}

func typesOfVars(vars []*sema.Var) (types []sema.Type) {
	for _, v := range vars {
		types = append(types, v.Type)
	}
	return types
}

// valuesOf returns an expression with the value of each of exprs.
func valuesOf(span frontend.Span, vars []*sema.Var, exprs []sema.Expr) sema.Expr {
	if len(exprs) == 1 {
		return exprs[0]
	}
	return &sema.Values{ExprInfo: valued(span, typesOfVars(vars)...), Exprs: exprs}
}

// joined returns the values of all of exprs in order, each of which has those for one group.
func (p *splitter) joined(span frontend.Span, groups [][]*sema.Var, exprs []sema.Expr) sema.Expr {
	named := 0
	for i, x := range exprs {
		if _, isList := x.(*sema.Values); !isList && len(groups[i]) > 1 {
			named = i + 1
		}
	}
	var steps, values []sema.Expr
	for i, x := range exprs {
		if list, isList := x.(*sema.Values); i >= named && isList {
			values = append(values, list.Exprs...)
		} else if i >= named {
			values = append(values, x)
		} else {
			next := p.temporaries(groups[i])
			steps, values = append(steps, &sema.Bind{ExprInfo: valued(span), Vars: next, Value: x}), append(values, p.reads(span, next)...)
		}
	}
	return sequence(span, append(steps, valuesOf(span, slices.Concat(groups...), values))...)
}

// temporaries returns a variable for the next value of each of vars.
func (p *splitter) temporaries(vars []*sema.Var) (next []*sema.Var) {
	for _, v := range vars {
		temp := &sema.Var{Name: "next-" + v.Name, Type: v.Type, Made: true}
		next, p.kinds[temp] = append(next, temp), p.kinds[v]
	}
	return next
}

// partsOf returns the values for the parts of s, when it is given the record x.
func (p *splitter) partsOf(s *split, x sema.Expr) sema.Expr {
	span := x.Info().Span
	if p.splitOf(x) == s {
		return valuesOf(span, s.parts(), p.reads(span, s.parts()))
	}
	if object := p.newOf(s.kind, x); object != nil {
		p.rewriteAll(slotsOf(object)...)
		return p.operandsOf(s, object)
	}
	x = p.rewrite(x)
	switch {
	case s.stale != nil:
		keep := &sema.Assign{ExprInfo: valued(span), Places: []sema.Expr{p.read(span, s.v)}, Value: x}
		return sequence(span, keep, p.fieldsOf(s, p.read(span, s.v)))
	case isVarRef(x):
		return p.fieldsOf(s, x)
	}
	use, bound := p.once(s.v.Name, s.kind.Decl.ObjectType(), x)
	return sequence(span, bound, p.fieldsOf(s, use()))
}

// fieldsOf is partsOf for an object that exists, in a variable or a field of one.
func (p *splitter) fieldsOf(s *split, object sema.Expr) sema.Expr {
	span := object.Info().Span
	var values []sema.Expr
	for i, f := range s.kind.Decl.Fields {
		read := &sema.FieldRef{ExprInfo: valued(span, s.fields[i].Type), X: p.repeating(object)(), Of: s.kind.Decl, Field: f}
		values, p.kinds[read] = append(values, read), p.kinds[s.fields[i]]
	}
	return valuesOf(span, s.parts(), append(values, s.staleness(span, false)...))
}

// operandsOf is partsOf for an object that is not to be made.
func (p *splitter) operandsOf(s *split, x *sema.New) sema.Expr {
	var steps []sema.Expr
	if !isDroppableLookup(x.Table) {
		steps = append(steps, x.Table)
	}
	inOrder := slices.IsSortedFunc(x.Fields, func(a, b *sema.Field) int { return fieldIndex(s.kind, a) - fieldIndex(s.kind, b) })
	values := make([]sema.Expr, len(s.fields))
	for i, value := range x.Values {
		at := fieldIndex(s.kind, x.Fields[i])
		if !inOrder {
			use, bound := p.once(x.Fields[i].Name, s.fields[at].Type, value)
			steps, value = append(steps, bound), use()
		}
		values[at] = value
	}
	return sequence(x.Span, append(steps, valuesOf(x.Span, s.parts(), append(values, s.staleness(x.Span, true)...)))...)
}

// staleness returns the value for the flag of s, if it has one.
func (s *split) staleness(span frontend.Span, stale bool) []sema.Expr {
	if s.stale == nil {
		return nil
	}
	return []sema.Expr{&sema.Literal{ExprInfo: valued(span, s.stale.Type), Text: strconv.FormatBool(stale)}}
}
