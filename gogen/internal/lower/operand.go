package lower

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/sema"
)

// operand returns x as one Go expression, held as want. It may emit statements that go first.
func (b *body) operand(x sema.Expr, want rep) ir.Expr {
	if want == counter {
		return b.counting(x)
	}
	if needsStatements(x) {
		return b.compound(x, []rep{want})[0]
	}
	value, held := b.simple(x)
	return b.convert(value, held[0], want)
}

// natural is operand for a use that can take any rep.
func (b *body) natural(x sema.Expr) (ir.Expr, rep) {
	if needsStatements(x) {
		held := repOf(x.Info().Types[0])
		return b.operand(x, held), held
	}
	value, held := b.simple(x)
	if held[0] == counter {
		return b.convert(value, counter, integer), integer
	}
	return value, held[0]
}

// lifts reports whether x becomes a helper if it needs statements. A specialisation is for speed, not for reading.
func (b *body) lifts(x sema.Expr) bool { return b.fast == nil && !jumpsOut(x) }

// compound is operands for an expression that needs statements.
func (b *body) compound(x sema.Expr, want []rep) []ir.Expr {
	if b.lifts(x) {
		return []ir.Expr{b.lift(x, want, func() { b.into(x, destination{kind: returned, reps: want}) })}
	}
	var temps []local
	var values []ir.Expr
	for _, r := range want {
		temp := b.temp(b.roleOf(x, "value"), r)
		temps, values = append(temps, temp), append(values, temp.Var)
	}
	b.into(x, defining(temps...))
	return values
}

// values returns all the values of x, held as want: an expression for each, or one call for them all.
func (b *body) values(x sema.Expr, want []rep) []ir.Expr {
	if list, ok := x.(*sema.Values); ok {
		return b.operands(list.Exprs, want)
	}
	if len(want) == 1 {
		return []ir.Expr{b.operand(x, want[0])}
	}
	if needsStatements(x) {
		return b.compound(x, want)
	}
	value, held := b.simple(x)
	_, isApply := x.(*sema.Apply)
	if _, isCall := value.(*ir.Call); isCall && !isApply && slices.Equal(held, want) {
		return []ir.Expr{value}
	}
	results := b.separate(x, value, held)
	for i := range results {
		results[i] = b.convert(results[i], held[i], want[i])
	}
	return results
}

// separate puts the results of a call in variables.
func (b *body) separate(x sema.Expr, call ir.Expr, held []rep) (results []ir.Expr) {
	if list, isTuple := call.(*ir.Composite); isTuple {
		return list.Values
	}
	define := &ir.Define{Origin: at(x.Info().Span), Values: []ir.Expr{call}}
	b.emit(define)
	if _, isApply := x.(*sema.Apply); isApply {
		list := &ir.Var{Name: "results", Type: sliceOf(b.rt("Value")), Made: true}
		define.Vars = []*ir.Var{list}
		for i := range held {
			results = append(results, &ir.Index{X: list, Index: number(i)})
		}
		return results
	}
	for _, r := range held {
		v := b.temp("result", r).Var
		define.Vars, results = append(define.Vars, v), append(results, v)
	}
	return results
}

// operands lowers expressions that Go will see in one list, in this order.
func (b *body) operands(list []sema.Expr, want []rep) []ir.Expr {
	parts := make([]part, len(list))
	for i, x := range list {
		parts[i] = b.part(x, want[i])
	}
	return b.inOrder(parts, nil)
}

// A part is one operand, with the statements that it needs first.
type part struct {
	span   frontend.Span
	before []ir.Stmt
	value  ir.Expr
	rep    rep
}

func (b *body) part(x sema.Expr, want rep) part {
	p := part{span: x.Info().Span, rep: want}
	p.before = b.block(func() { p.value = b.operand(x, want) })
	return p
}

func (b *body) naturalPart(x sema.Expr) part {
	p := part{span: x.Info().Span}
	p.before = b.block(func() { p.value, p.rep = b.natural(x) })
	return p
}

// inOrder emits the parts' statements, and saves each value whose meaning Go's order of evaluation
// would otherwise change. position gives each part's place in the Go text, if that is another.
func (b *body) inOrder(parts []part, position []int) []ir.Expr {
	saved := make([]bool, len(parts))
	// first holds what will run ahead of the Go expression, and rest the later parts within it.
	var first, rest ir.Effects
	effects := make([]ir.Effects, len(parts))
	for i, p := range slices.Backward(parts) {
		if len(parts) > 1 {
			effects[i] = ir.EffectsOf(p.value)
			saved[i] = effects[i].Conflicts(first) || rest.Changes(ir.ExposedEffects(p.value)) || effects[i].Changes(rest)
		}
		for j := i + 1; position != nil && j < len(parts); j++ {
			saved[i] = saved[i] || !saved[j] && position[j] < position[i] && effects[i].Conflicts(effects[j])
		}
		if i == 0 {
			break
		}
		if saved[i] {
			first.Add(p.value)
		} else {
			rest.Add(p.value)
		}
		for _, s := range p.before {
			first.Add(s)
		}
	}
	values := make([]ir.Expr, len(parts))
	for i, p := range parts {
		b.emit(p.before...)
		values[i] = p.value
		if saved[i] {
			values[i] = b.save(p)
		}
	}
	return values
}

func (b *body) save(p part) ir.Expr {
	name := "first"
	if p.rep.table != nil {
		name = p.rep.table.Name
	} else if _, isCall := p.value.(*ir.Call); !isCall {
		name = "before"
	}
	v := b.temp(name, p.rep).Var
	b.define(p.span, v, p.value)
	return v
}

// logical lowers and and or, whose later operands must run only if they are needed.
func (b *body) logical(x *sema.Logical) ir.Expr {
	op := "||"
	if x.IsAnd {
		op = "&&"
	}
	result := b.operand(x.Exprs[0], boolean)
	for _, next := range x.Exprs[1:] {
		p := b.part(next, boolean)
		if p.before == nil || b.lifts(next) {
			result = b.binary(result, op, b.inline(next, p))
			continue
		}
		v := b.temp("ok", boolean)
		v.Changes = true
		b.define(x.Span, v.Var, result)
		var undecided ir.Expr = v.Var
		if !x.IsAnd {
			undecided = ir.Not(undecided)
		}
		store := &ir.Assign{Origin: at(p.span), Places: []ir.Expr{v.Var}, Values: []ir.Expr{p.value}}
		b.emit(&ir.If{Origin: at(p.span), Cond: undecided, Then: append(p.before, store)})
		result = v.Var
	}
	return result
}

// inline returns a test as one expression, by lifting any statements that it needs along with it.
func (b *body) inline(test sema.Expr, p part) ir.Expr {
	if p.before == nil {
		return p.value
	}
	return b.lift(test, []rep{boolean}, func() {
		b.emit(append(p.before, &ir.Return{Origin: at(p.span), Values: []ir.Expr{p.value}})...)
	})
}
