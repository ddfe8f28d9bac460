package simplify

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/rt"
)

// These two passes use the ranges. The first removes the tests and checks that they settle. The second holds
// each integer in the narrowest Go type that fits on every machine, and computes with Go's own operators
// where the operands and the result do.
//
//	t = primitive Int.Add i 1    →    t = operator + i 1

// ranges has an analysis for each machine.
type ranges [len(machines)]*analysis

func (o *optimiser) findRanges() (r ranges) {
	for i, m := range machines {
		r[i] = o.analyse(m)
	}
	return r
}

// operand returns the range of an operand of s on any machine.
func (r ranges) operand(s *mir.Stmt, i int) (joined interval) {
	for _, a := range r {
		joined = joined.join(a.operands[s][i])
	}
	return joined
}

func (r ranges) width(of func(*analysis) interval) repr.Width {
	switch {
	case !slices.ContainsFunc(r[:], func(a *analysis) bool { return !of(a).within(a.goInt) }):
		return repr.Int
	case !slices.ContainsFunc(r[:], func(a *analysis) bool { return !of(a).within(int64Range) }):
		return repr.Int64
	}
	return repr.Unbounded
}

func (o *optimiser) pruneByRanges() {
	o.fold() // the functions of the API are new
	r := o.findRanges()
	for _, f := range o.Funcs() {
		with := map[*mir.Value]mir.Operand{}
		f.Body = f.Body.Rewrite(func(s *mir.Stmt) mir.Block {
			if settled := o.settledBy(r, s); settled != nil {
				with[s.Result()] = settled
				return nil
			}
			return o.bitTest(r, s)
		})
		f.Body.Substitute(with)
	}
	o.FindEffects()
	o.fold()
}

// settledBy returns what the ranges show the result of s to be, or nil.
func (o *optimiser) settledBy(r ranges, s *mir.Stmt) mir.Operand {
	if c, ok := comparisons[s.Entry]; ok {
		if truth, isDecided := c.decide(r.operand(s, 0), r.operand(s, 1)); isDecided {
			return o.Constants.Bool(truth)
		}
	}
	isReduced := s.Entry == primitive.IntMod && r.operand(s, 0).isNatural() && r.operand(s, 0).high.Less(r.operand(s, 1).low)
	if isReduced || s.Op == mir.Index && r[0].inBounds[s] && r[1].inBounds[s] {
		return s.Args[0]
	}
	return nil
}

// bitTest turns (odd? (shift n (- i))) into (bit? n i), which makes no integer.
func (o *optimiser) bitTest(r ranges, s *mir.Stmt) mir.Block {
	if s.Entry != primitive.IntIsOdd {
		return mir.Block{s}
	}
	shifted, _ := s.Args[0].(*mir.Value)
	shift := r[0].defs[shifted]
	if shift == nil || shift.Entry != primitive.IntShift || r.operand(shift, 1).high.Sign() > 0 {
		return mir.Block{s}
	}
	count, _ := shift.Args[1].(*mir.Value)
	if negation := r[0].defs[count]; negation != nil && negation.Entry == primitive.IntNeg {
		s.Entry, s.Args, shift.CannotFail = primitive.IntBit, []mir.Operand{shift.Args[0], negation.Args[0]}, true
	}
	return mir.Block{s}
}

func (o *optimiser) chooseWidths() {
	r := o.findRanges()
	summary := func(of any) repr.Width { return r.width(func(a *analysis) interval { return a.summary[of] }) }
	setWidths := func(values []*mir.Value) {
		for _, v := range values {
			v.Width = r.width(func(a *analysis) interval { return a.values[v] })
		}
	}
	for key := range r[0].summary {
		if f, ok := key.(*repr.Field); ok {
			f.Width = summary(f)
		}
	}
	for _, f := range o.Funcs() {
		setWidths(f.Params)
		f.Widths = make([]repr.Width, len(f.Results))
		for i := range f.Results {
			f.Widths[i] = summary(resultOf{f, i})
		}
		f.Body.Each(func(s *mir.Stmt) {
			setWidths(s.Results)
			setWidths(s.Params)
			if s.Op == mir.Declare && !s.Cells[0].Shared {
				s.Cells[0].Width = summary(s.Cells[0])
			}
		})
		f.Body.Each(func(s *mir.Stmt) {
			if s.Op == mir.Load {
				s.Result().Width = s.Cells[0].Width
			}
		})
		f.Body = f.Body.Rewrite(func(s *mir.Stmt) mir.Block {
			if s.Op != mir.Primitive {
				return mir.Block{s}
			}
			return o.onMachineWords(r, s)
		})
		dropDeadCode(f)
	}
}

// onMachineWords returns a primitive as Go's operators, if the ranges show that they give the same.
func (o *optimiser) onMachineWords(r ranges, s *mir.Stmt) mir.Block {
	b := mir.Builder{Span: s.Span}
	operator := func(result *mir.Value, op string, args ...mir.Operand) mir.Operand {
		b.Add(&mir.Stmt{Op: mir.Operator, Results: []*mir.Value{result}, Args: args, Attributes: mir.Attributes{Operator: op}})
		return result
	}
	if fused := fusedProduct(r, s); fused != nil {
		return mir.Block{fused}
	}
	for i, x := range s.Args {
		if x.TypeOf().Kind == repr.Integer && !r.operand(s, i).within(int64Range) {
			return mir.Block{s}
		}
	}
	if len(s.Args) == 0 || slices.ContainsFunc(s.Results, func(v *mir.Value) bool { return v.Type.Kind == repr.Integer && v.Width == repr.Unbounded }) {
		return mir.Block{s}
	}
	p, first, last := s.Entry, r.operand(s, 0), r.operand(s, len(s.Args)-1)
	divides := last.low.Sign() > 0 && (p != primitive.IntMod || first.isNatural())
	switch count, isConstant := mir.SmallInt(s.Args[len(s.Args)-1]); {
	case p.Small.Operator != "", p.Small.Builtin != "", p.Small.Wrapping != "":
		operator(s.Result(), p.Small.Operator+p.Small.Builtin+p.Small.Wrapping, s.Args...)
	case p == primitive.Eq && !o.comparesIntegers:
		operator(s.Result(), "==", s.Args...)
	case p == primitive.IntNeg:
		operator(s.Result(), "-", s.Args...)
	case p == primitive.IntQuo && divides:
		operator(s.Result(), "/", s.Args...)
	case (p == primitive.IntRem || p == primitive.IntMod) && divides:
		operator(s.Result(), "%", s.Args...)
	case p == primitive.IntQuoRem && divides:
		operator(s.Results[0], "/", s.Args...)
		operator(s.Results[1], "%", slices.Clone(s.Args)...)
	case p == primitive.IntIsOdd, p == primitive.IntIsEven:
		low := operator(&mir.Value{Type: s.Args[0].TypeOf(), Width: repr.Int}, "&", s.Args[0], o.Constants.Int(1))
		operator(s.Result(), map[bool]string{true: "!=", false: "=="}[p == primitive.IntIsOdd], low, o.Constants.Int(0))
	case (p == primitive.IntShift || p == primitive.WordShift) && isConstant && count < 0 && count > -32:
		operator(s.Result(), ">>", s.Args[0], o.Constants.Int(-count))
	case p == primitive.WordShift && isConstant && count < 0 && count > -64:
		operator(s.Result(), ">>", s.Args[0], o.Constants.Int(-count))
	case p == primitive.WordShift && last.isNatural() && last.high.Less(rt.NewInt(64)), p == primitive.IntShift && last.isNatural() && last.high.Less(rt.NewInt(31)):
		operator(s.Result(), "<<", s.Args...)
	case p == primitive.IntToWord, p == primitive.WordToInt:
		s.Op, s.Entry = mir.Convert, nil
		b.Add(s)
	default:
		b.Add(s)
	}
	return b.Block
}

// fusedProduct returns (mod (* x y) n) as one call, if only the product in it is too large for a word.
func fusedProduct(r ranges, s *mir.Stmt) *mir.Stmt {
	if s.Entry != primitive.IntMod {
		return nil
	}
	v, _ := s.Args[0].(*mir.Value)
	product, naturals := r[0].defs[v], interval{high: int64Range.high, isSet: true}
	if product == nil || product.Entry != primitive.IntMul || r.operand(s, 1).low.Sign() <= 0 ||
		!r.operand(product, 0).join(r.operand(product, 1)).join(r.operand(s, 1)).within(naturals) {
		return nil
	}
	s.Op, s.Args = mir.CallNative, append(slices.Clone(product.Args), s.Args[1])
	s.Attributes = mir.Attributes{Native: mir.Native{Name: "MulMod", Machine: true}}
	return s
}
