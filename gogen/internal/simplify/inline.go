package simplify

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/gogen/internal/scalar"
)

// This file folds calls. A small callee is inlined, and so is a lambda where it is applied.
//
// A call with a constant argument, or with one argument twice, gets a variant of its callee with that built in,
// if the variant costs much less. That is how the identities of a prime field reach the rings above it:
//
//	(* a (pair 0 1))   in a quadratic extension  →  mulByU: no products, one negation
//	(* a a)                                      →  square

const (
	// trivialCost is that of code which is no longer than a call of it.
	trivialCost = 2
	// maxInlinedSize bounds the statements of a callee that is inlined for what that lets the folder see.
	maxInlinedSize = 48
	// maxVariantSize bounds those of a callee that a variant is tried for.
	maxVariantSize = 600
	maxInlining    = 24
	// maxComponents bounds the operations of a componentwise callee that a variant inlines.
	maxComponents = 3
)

// inline folds a call, and reports whether s need not be kept.
func (f *folder) inline(s *mir.Stmt) bool {
	if f.inlining > maxInlining {
		return false
	}
	if s.Op == mir.Apply {
		lambda := f.def(s.Args[0], mir.Lambda)
		return lambda != nil && lambda.Blocks[0].Size() <= maxInlinedSize && f.expand(s, lambda.Params, s.Args[1:], lambda.Blocks[0], false)
	}
	if f.folded[s.Callee] == nil || f.recursive[s.Callee] {
		return false
	}
	s.Callee = f.folded[s.Callee]
	isVariant := !f.isWorthInlining(s, false) && f.useVariant(s)
	return f.isWorthInlining(s, isVariant) && f.expand(s, s.Callee.Params, s.Args, s.Callee.Body, true)
}

func (f *folder) isWorthInlining(s *mir.Stmt, isVariant bool) bool {
	callee := s.Callee
	if callee.KeepsShape && !isVariant {
		return false
	} else if callee.AlwaysInline {
		return true
	} else if isComponentwise(callee.Body) {
		// The call reads better, but a variant for a constant needs to see the components, to cancel them.
		return f.fn.IsVariant && !f.fn.KeepsShape && slices.Contains(f.fn.Words, "by")
	} else if weight(callee.Body) <= trivialCost {
		return true
	} else if callee.Body.Size() > maxInlinedSize || f.fn.KeepsShape {
		return false
	}
	showsMore := func(x mir.Operand) bool {
		if x.TypeOf().Kind != repr.Vector {
			return f.def(x, mir.Lambda) != nil
		}
		_, hasLength := f.lengthOf(x)
		return hasLength && !callee.Body.Contains(func(s *mir.Stmt) bool { return s.Op == mir.Loop && s.Effect()&mir.Writes == 0 })
	}
	return slices.ContainsFunc(s.Args, showsMore)
}

// isComponentwise reports whether b makes an array by one operation on each component, as a sum in an extension does.
func isComponentwise(b mir.Block) bool {
	return weight(b) <= maxComponents && b.Contains(func(s *mir.Stmt) bool {
		return s.Op == mir.New && s.Result().Type.Kind == repr.Array && len(s.Args) > 1 && len(s.Args) == weight(b)
	})
}

// weight counts the statements that Go would show as operations.
func weight(b mir.Block) (count int) {
	b.Each(func(s *mir.Stmt) {
		switch s.Op {
		case mir.GetField, mir.Element, mir.Length, mir.View, mir.Return, mir.Yield, mir.Stuck, mir.New, mir.HasTag:
		case mir.Loop, mir.Lambda:
			count += trivialCost + 1
		default:
			count++
		}
	})
	return count
}

// expand folds a copy of a body in place of the call s, unless its returns cannot be made the ends of branches.
func (f *folder) expand(s *mir.Stmt, params []*mir.Value, args []mir.Operand, body mir.Block, isForeign bool) bool {
	with := map[*mir.Value]mir.Operand{}
	for i, param := range params {
		with[param] = args[i]
	}
	copied, ok := returnsToYields(body.Clone(with), mir.TypesOf(s.Results))
	if !ok {
		return false
	}
	copied.Each(func(inner *mir.Stmt) {
		if !isForeign {
			return
		}
		inner.Span = s.Span
		for _, v := range inner.Results {
			v.Written = v.Written && !f.fn.KeepsShape && weight(body) > trivialCost
		}
		if inner.Op == mir.Declare {
			inner.Cells[0].Written = false
		}
	})
	f.inlining++
	f.splice(copied, s.Results)
	f.inlining--
	return true
}

// returnsToYields rewrites a body so that it yields what it returned. What follows a guard moves into its other branch.
func returnsToYields(b mir.Block, types []*repr.Type) (mir.Block, bool) {
	i := slices.IndexFunc(b, func(s *mir.Stmt) bool { return mir.Block{s}.Returns() })
	if i < 0 {
		return b, true
	}
	s, rest, built := b[i], b[i+1:], mir.Builder{Block: b[:i:i], Span: b[i].Span}
	results := s.Args
	if s.Op != mir.Return {
		if s.Op != mir.If || s.Results != nil || !s.Blocks[0].Leaves() && !s.Blocks[1].Leaves() {
			return nil, false
		}
		for j, inner := range s.Blocks {
			if !inner.Leaves() {
				inner = slices.Concat(inner, rest)
			}
			var ok bool
			s.Blocks[j], ok = returnsToYields(inner, types)
			if !ok {
				return nil, false
			}
		}
		results = built.Add(s, types...)
	}
	if len(types) > 0 {
		built.Do(mir.Yield, results...)
	}
	return built.Block, true
}

// useVariant makes s call a variant of its callee, if its arguments allow one that is worth having.
func (f *folder) useVariant(s *mir.Stmt) bool {
	key, fixed := fmt.Sprintf("%p", s.Callee), make([]mir.Operand, len(s.Args))
	var args []mir.Operand
	for i, x := range s.Args {
		c, isConstant := x.(*mir.Const)
		switch first := slices.Index(s.Args, x); {
		case isConstant && isTelling(c, s.Callee):
			fixed[i], key = c, key+fmt.Sprintf(" %p", c)
		case first < i && x.TypeOf().Kind >= repr.Scalar && x.TypeOf().IsPlain():
			fixed[i], key = s.Callee.Params[first], key+fmt.Sprint(" ", first)
		default:
			args, key = append(args, x), key+" _"
		}
	}
	if len(args) == len(s.Args) || s.Callee.Body.Size() > maxVariantSize {
		return false
	}
	variant, isTried := f.variants[key]
	if !isTried {
		f.variants[key] = nil
		variant = f.variantOf(s.Callee, fixed)
		f.variants[key] = variant
	}
	if variant != nil && f.folded[variant] == nil {
		f.foldFunc(variant) // an earlier run made it
	}
	if variant != nil {
		s.Callee, s.Args = f.folded[variant], args
	}
	return variant != nil
}

// isTelling reports whether knowing an argument could save the callee work.
func isTelling(c *mir.Const, callee *mir.Func) (telling bool) {
	if c.Type.Kind == repr.Integer || c.Type.Kind == repr.Boolean {
		return !callee.KeepsShape
	}
	c.Walk(func(part *mir.Const) {
		telling = telling || part.Type.Kind == repr.Scalar && smallMultiple(part) != nil
	})
	return telling && c.Type.IsPlain()
}

// idioms has the usual names for some variants.
var idioms = map[string]string{"* self": "square", "+ self": "double", "= by zero": "zero?", "= by one": "one?"}

// variantOf returns general with some parameters fixed, or nil if that would save little.
func (o *optimiser) variantOf(general *mir.Func, fixed []mir.Operand) *mir.Func {
	variant := new(*general)
	variant.Params, variant.Words, variant.IsVariant = nil, slices.Clone(general.Words), true
	with := map[*mir.Value]mir.Operand{}
	for i, param := range general.Params {
		switch x := fixed[i].(type) {
		case nil:
			variant.Params = append(variant.Params, new(*param))
			with[param] = variant.Params[len(variant.Params)-1]
		case *mir.Const:
			with[param], variant.Words = x, append(variant.Words, "by", x.Describe())
		case *mir.Value:
			with[param], variant.Words = with[x], append(variant.Words, "self")
		}
	}
	variant.Note = "is " + general.Words[0] + " with a constant argument built in."
	if !slices.Contains(variant.Words, "by") {
		variant.Note = "is " + general.Words[0] + " for arguments that are the same."
	}
	if idiom, ok := idioms[variant.Title()]; ok {
		variant.Words = []string{idiom}
	}
	variant.Body = general.Body.Clone(with)
	o.foldFunc(variant)
	if weight(variant.Body) > trivialCost && 8*o.cost(variant) > 7*o.cost(general) || !general.Body.Contains(o.doesArithmetic) {
		return nil
	}
	return variant
}

// doesArithmetic reports whether s computes in a ring, or may lead to code that does.
func (o *optimiser) doesArithmetic(s *mir.Stmt) bool {
	return s.Op == mir.Arithmetic || s.Op == mir.Call
}

// cost estimates the time of a call, in sums.
func (o *optimiser) cost(f *mir.Func) int {
	if _, ok := o.costs[f]; !ok {
		o.costs[f] = recursionCost
		o.costs[f] = o.blockCost(f.Body)
	}
	return o.costs[f]
}

const (
	productCost, squareCost = 8, 6
	assumedTrips            = 8
	recursionCost           = 100
	maxCost                 = 1 << 24
)

func (o *optimiser) blockCost(b mir.Block) (cost int) {
	for _, s := range b {
		switch {
		case s.Op == mir.Arithmetic && s.Scalar == scalar.Mul:
			cost += productCost
		case s.Op == mir.Arithmetic && s.Scalar == scalar.Square:
			cost += squareCost
		case s.Op == mir.Arithmetic && s.Scalar == scalar.Equal:
			cost += 2 // a test for zero reads half as much
		case s.Op == mir.Call:
			cost += o.cost(s.Callee)
		case s.Op == mir.Loop:
			cost += assumedTrips * o.blockCost(s.Blocks[0])
		case s.Op == mir.If && !(mir.Block{s}).Returns() && (s.Blocks[0].Leaves() || s.Blocks[1].Leaves()):
			cost++ // it raises an error
		case s.Op == mir.If:
			cost += 1 + max(o.blockCost(s.Blocks[0]), o.blockCost(s.Blocks[1]))
		default:
			cost += weight(mir.Block{s})
		}
	}
	return min(cost, maxCost)
}
