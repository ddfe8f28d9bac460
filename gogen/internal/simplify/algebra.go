package simplify

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/gogen/internal/scalar"
	"github.com/newspeak-go/newspeak/internal/eval"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/rt"
)

// This file has the identities: of records, of integers, and of the rings whose arithmetic is primitive.
// Those of every other ring follow from these, once its procedures are specialised for their constants.

// rewrite returns what stands for the results of s, if s need not be kept.
func (f *folder) rewrite(s *mir.Stmt) (with []mir.Operand, ok bool) {
	var one mir.Operand
	switch s.Op {
	case mir.Primitive:
		with = f.computed(s)
		if with != nil {
			return with, true
		}
		one = f.integerIdentity(s)
	case mir.Arithmetic:
		one = f.ringIdentity(s)
	case mir.Identical:
		if constants := constantsOf(s.Args); s.Args[0] == s.Args[1] || constants != nil && !constants[0].IsBlank && !constants[1].IsBlank {
			one = f.Constants.Bool(s.Args[0] == s.Args[1])
		}
	case mir.CallNative:
		if s.Native == mir.IntToBig {
			one = f.asBig(s.Args[0])
		}
	case mir.Concat:
		one = f.joinTexts(s)
	case mir.New, mir.GetField, mir.HasTag:
		one = f.recordIdentity(s)
	default:
		one = f.vectorIdentity(s)
	}
	return []mir.Operand{one}, one != nil
}

// constantsOf returns the operands if all are constants, and otherwise nil.
func constantsOf(operands []mir.Operand) []*mir.Const {
	list := []*mir.Const{}
	for _, x := range operands {
		c, ok := x.(*mir.Const)
		if !ok {
			return nil
		}
		list = append(list, c)
	}
	return list
}

func commutes(s *mir.Stmt) bool {
	return s.Op == mir.Identical || s.Op == mir.Arithmetic && (s.Scalar == scalar.Add || s.Scalar == scalar.Mul) ||
		s.Entry == primitive.IntAdd || s.Entry == primitive.IntMul
}

// computed returns the results of a primitive on constants. One that fails, or that could be huge, is left to the run time.
func (f *folder) computed(s *mir.Stmt) (results []mir.Operand) {
	constants := constantsOf(s.Args)
	if len(constants) == 0 || s.Entry.Effect == primitive.Impure {
		return nil
	}
	if count, isSmall := mir.SmallInt(s.Args[len(s.Args)-1]); (s.Entry == primitive.IntPow || s.Entry == primitive.IntShift) && (!isSmall || count > 1024) {
		return nil
	}
	var args []rt.Value
	for _, c := range constants {
		args = append(args, c.Atom)
	}
	values, _ := eval.Primitive(s.Entry, args, len(s.Results)) // there are none after an error
	for _, v := range values {
		results = append(results, f.Constants.Atom(v))
	}
	return results
}

func (f *folder) integerOp(op *primitive.Primitive, t *repr.Type, args ...mir.Operand) mir.Operand {
	return f.make(mir.Primitive, mir.Attributes{Entry: op}, t, args...)
}

// offsetOf returns x as a value plus a small constant.
func (f *folder) offsetOf(x mir.Operand) (base mir.Operand, offset int) {
	s := f.def(x, mir.Primitive)
	if s == nil || s.Entry != primitive.IntAdd && s.Entry != primitive.IntSub {
		return x, 0
	}
	offset, ok := mir.SmallInt(s.Args[1])
	if !ok || offset != int(int16(offset)) {
		return x, 0
	} else if s.Entry == primitive.IntSub {
		offset = -offset
	}
	return s.Args[0], offset
}

func (f *folder) integerIdentity(s *mir.Stmt) mir.Operand {
	if len(s.Results) != 1 || len(s.Args) == 0 {
		return nil
	}
	x, y, t := s.Args[0], s.Args[len(s.Args)-1], s.Result().Type
	zero, one := f.Constants.Int(0), f.Constants.Int(1)
	mayDrop := !f.comparesIntegers // a sum is never the null, and its operand may be
	switch s.Entry {
	case primitive.Not:
		if inner := f.def(x, mir.Primitive); inner != nil && inner.Entry == primitive.Not {
			return inner.Args[0]
		}
	case primitive.IntAdd, primitive.IntSub:
		base, offset := f.offsetOf(x)
		more, isConstant := mir.SmallInt(y)
		switch {
		case y == zero && mayDrop:
			return x
		case x == zero && mayDrop && s.Entry == primitive.IntAdd:
			return y
		case offset != 0 && isConstant && more == int(int16(more)) && s.Entry == primitive.IntSub:
			return f.plus(base, offset-more)
		case (offset != 0 || more < 0) && isConstant && more == int(int16(more)) && s.Entry == primitive.IntAdd:
			return f.plus(base, offset+more)
		}
	case primitive.IntMul:
		switch {
		case x == zero || y == zero:
			return zero
		case y == one && mayDrop:
			return x
		case x == one && mayDrop:
			return y
		}
	case primitive.IntRem, primitive.IntMod:
		if y == one {
			return zero
		}
	case primitive.IntAnd, primitive.WordAnd:
		if none := f.Constants.Blank(t); x == none || y == none {
			return none
		}
	case primitive.IntOr, primitive.IntXor, primitive.WordOr, primitive.WordXor:
		if none := f.Constants.Blank(t); len(s.Args) == 2 && (mayDrop || t.Kind == repr.Word) {
			return map[mir.Operand]mir.Operand{x: y, y: x}[none]
		}
	case primitive.IntGreater, primitive.IntLessEqual:
		// The last value of a step clause is usually one less than a length.
		if base, offset := f.offsetOf(y); offset == -1 && s.Entry == primitive.IntGreater {
			return f.integerOp(primitive.IntGreaterEqual, t, x, base)
		} else if offset == -1 {
			return f.integerOp(primitive.IntLess, t, x, base)
		}
	}
	return nil
}

func (f *folder) plus(x mir.Operand, offset int) mir.Operand {
	if offset < 0 {
		return f.integerOp(primitive.IntSub, x.TypeOf(), x, f.Constants.Int(-offset))
	}
	return f.integerOp(primitive.IntAdd, x.TypeOf(), x, f.Constants.Int(offset))
}

// asBig returns the number of a Scalar as a *big.Int, if x is that number as an integer. Otherwise it returns nil.
func (f *folder) asBig(x mir.Operand) mir.Operand {
	if element := f.operandsOf(x, scalar.ToBig); element != nil && x.TypeOf().Kind == repr.Integer {
		return f.make(mir.Arithmetic, mir.Attributes{Scalar: scalar.ToBig}, f.Types.BigInt(), element...)
	}
	return nil
}

// digits returns what shows as x does, by the shortest way.
func (f *folder) digits(x mir.Operand) mir.Operand {
	if n := f.asBig(x); n != nil {
		return f.make(mir.CallNative, mir.Attributes{Native: mir.Native{Name: "String", Method: true}}, f.Types.Builtin(rt.StringType), n)
	}
	return x
}

// joinTexts merges neighbouring constants, and texts that are joined already.
func (f *folder) joinTexts(s *mir.Stmt) mir.Operand {
	var parts []mir.Operand
	for _, x := range s.Args {
		c, isConstant := x.(*mir.Const)
		if !isConstant || c.TextOf != nil {
			parts = append(parts, f.digits(x))
			continue
		}
		text := c.Atom.String()
		if len(parts) > 0 && constantsOf(parts[len(parts)-1:]) != nil && parts[len(parts)-1].(*mir.Const).TextOf == nil {
			text, parts = parts[len(parts)-1].(*mir.Const).Atom.Text()+text, parts[:len(parts)-1]
		}
		if text != "" {
			parts = append(parts, f.Constants.Text(text))
		}
	}
	s.Args = parts
	if len(parts) == 0 {
		return f.Constants.Text("")
	} else if len(parts) == 1 && parts[0].TypeOf().Kind == repr.String {
		return parts[0]
	}
	return nil
}

func (f *folder) recordIdentity(s *mir.Stmt) mir.Operand {
	if s.Op == mir.New {
		return f.newIdentity(s)
	}
	var parts []mir.Operand
	var tag int
	if c, ok := s.Args[0].(*mir.Const); ok {
		tag = c.Tag
		for _, part := range c.Parts {
			parts = append(parts, part)
		}
	} else if made := f.def(s.Args[0], mir.New); made != nil {
		parts, tag = made.Args, made.Tag
	} else {
		return nil
	}
	if s.Op == mir.HasTag {
		return f.Constants.Bool(tag == s.Tag)
	} else if i := slices.Index(s.Args[0].TypeOf().FieldsOf(tag), s.Field); i >= 0 && !s.Field.Source.Mutable {
		return parts[i]
	}
	return nil
}

// newIdentity finds a new value to be a constant, or to be put together from all the parts of another.
func (f *folder) newIdentity(s *mir.Stmt) mir.Operand {
	t := s.Result().Type
	if t.ByReference || t.Kind == repr.Vector {
		return nil
	} else if parts := constantsOf(s.Args); parts != nil {
		return f.Constants.Intern(mir.Const{Type: t, Tag: s.Tag, Parts: parts})
	}
	var whole mir.Operand
	for i, x := range s.Args {
		part := f.def(x, mir.GetField)
		if t.Kind == repr.Array {
			part = f.def(x, mir.Element)
		}
		if part == nil || t.HasVariants() || part.Args[0].TypeOf() != t || i > 0 && part.Args[0] != whole ||
			t.Kind == repr.Record && part.Field != t.Fields[i] || t.Kind == repr.Array && part.Args[1] != f.Constants.Int(i) {
			return nil
		}
		whole = part.Args[0]
	}
	return whole
}

func (f *folder) arithmetic(op scalar.Op, args ...mir.Operand) mir.Operand {
	return f.make(mir.Arithmetic, mir.Attributes{Scalar: op}, args[0].TypeOf(), args...)
}

// operandsOf returns the operands of the arithmetic that defines x, if that is op.
func (f *folder) operandsOf(x mir.Operand, op scalar.Op) []mir.Operand {
	if s := f.def(x, mir.Arithmetic); s != nil && s.Scalar == op {
		return s.Args
	}
	return nil
}

func (f *folder) ringIdentity(s *mir.Stmt) mir.Operand {
	x, y, t := s.Args[0], s.Args[len(s.Args)-1], s.Result().Type
	c, isConstant := x.(*mir.Const)
	switch s.Scalar {
	case scalar.ToBig, scalar.ToUint64:
		if isConstant && t.Kind == repr.Integer {
			return f.Constants.Atom(c.Atom)
		}
		return nil
	case scalar.FromBig, scalar.FromUint64:
		if isConstant {
			return f.Constants.Scalar(t, new(big.Int).Mod(c.Atom.Int().Big(), t.Ring.Size()))
		} else if from := f.operandsOf(x, scalar.ToBig); from != nil && from[0].TypeOf() == t {
			return from[0]
		} else if copied := f.def(x, mir.CallNative); copied != nil && copied == f.Block.Last() && copied.Native == mir.IntFromBig && s.Scalar == scalar.FromBig {
			copied.CannotFail = true // the test for nil moves here
			s.Args[0] = f.make(mir.CallNative, mir.Attributes{Native: mir.Native{Name: "NonNil", Effect: mir.Fails}}, copied.Args[0].TypeOf(), copied.Args[0])
		}
		return nil
	case scalar.IsZero:
		if isConstant {
			return f.Constants.Bool(c.IsZeroValue())
		}
		return nil
	case scalar.Equal:
		if x == y || constantsOf(s.Args) != nil {
			return f.Constants.Bool(x == y)
		} else if y == f.Constants.Blank(y.TypeOf()) {
			return f.make(mir.Arithmetic, mir.Attributes{Scalar: scalar.IsZero}, t, x)
		}
		return nil
	case scalar.Add, scalar.Sub, scalar.Neg, scalar.Double, scalar.Mul, scalar.Square:
	default:
		return nil
	}
	if constants := constantsOf(s.Args); constants != nil && t.IsResidue() {
		return f.computedResidue(s.Scalar, t, constants)
	}
	if _, isSecondConstant := y.(*mir.Const); isConstant && commutes(s) && (!isSecondConstant || smallMultiple(c) != nil) {
		x, y = y, x
	}
	if s.Scalar == scalar.Mul {
		return f.productIdentity(x, y)
	}
	return f.sumIdentity(s.Scalar, x, y)
}

func (f *folder) computedResidue(op scalar.Op, t *repr.Type, args []*mir.Const) mir.Operand {
	x, y := args[0].Atom.Int().Big(), args[len(args)-1].Atom.Int().Big()
	switch op {
	case scalar.Add, scalar.Double:
		x.Add(x, y)
	case scalar.Sub:
		x.Sub(x, y)
	case scalar.Neg:
		x.Neg(x)
	default:
		x.Mul(x, y)
	}
	return f.Constants.Scalar(t, x.Mod(x, t.Ring.Size()))
}

func (f *folder) sumIdentity(op scalar.Op, x, y mir.Operand) mir.Operand {
	t := x.TypeOf()
	zero, isBinary := f.Constants.Scalar(t, new(big.Int)), t.Characteristic.Cmp(big.NewInt(2)) == 0
	switch negated := f.operandsOf(y, scalar.Neg); {
	case op == scalar.Square && negated != nil:
		return f.arithmetic(scalar.Square, negated[0])
	case op == scalar.Square:
	case y == zero:
		return x
	case op == scalar.Neg && isBinary:
		return x
	case op == scalar.Sub && x == y, op == scalar.Double && isBinary:
		return zero
	case op == scalar.Sub && x == zero:
		return f.arithmetic(scalar.Neg, y)
	case op == scalar.Add && x == y:
		return f.arithmetic(scalar.Double, x)
	case op == scalar.Neg && negated != nil:
		return negated[0]
	case op == scalar.Add && negated != nil:
		return f.arithmetic(scalar.Sub, x, negated[0])
	case op == scalar.Sub && negated != nil:
		return f.arithmetic(scalar.Add, x, negated[0])
	case op == scalar.Add && f.operandsOf(x, scalar.Neg) != nil:
		return f.arithmetic(scalar.Sub, y, f.operandsOf(x, scalar.Neg)[0])
	case op == scalar.Add:
		return cmp.Or(f.cancelledSum(x, y), f.cancelledSum(y, x))
	case op == scalar.Sub:
		if rest := f.cancelledDifference(x, y); rest != nil {
			return rest
		}
		return f.differenceOfSquares(x, y)
	}
	return nil
}

// cancelledSum returns a, if x is a - y.
func (f *folder) cancelledSum(x, y mir.Operand) mir.Operand {
	if terms := f.operandsOf(x, scalar.Sub); terms != nil && terms[1] == y {
		return terms[0]
	}
	return nil
}

// cancelledDifference returns what is left of x - y, if y is a term of x. Karatsuba's method leaves
// this shape when one operand is a constant with zeros and ones.
func (f *folder) cancelledDifference(x, y mir.Operand) mir.Operand {
	sum := f.operandsOf(x, scalar.Add)
	if i := slices.Index(sum, y); i >= 0 {
		return sum[1-i]
	} else if terms := f.operandsOf(x, scalar.Sub); terms != nil && terms[0] == y {
		return f.arithmetic(scalar.Neg, terms[1])
	} else if slices.Contains(f.operandsOf(x, scalar.Double), y) {
		return y
	}
	return nil
}

// differenceOfSquares trades squares for one product. Karatsuba's method leaves both shapes when its operands are the same:
//
//	(a + b)^2 - a^2 - b^2 = 2ab          a^2 - b^2 = (a + b)(a - b)
func (f *folder) differenceOfSquares(x, y mir.Operand) mir.Operand {
	rootOf := func(x mir.Operand) mir.Operand {
		if args := f.operandsOf(x, scalar.Square); args != nil {
			return args[0]
		}
		return nil
	}
	isOnlyUsedHere := func(x mir.Operand) bool { return f.uses[x.(*mir.Value)] == 1 }
	b := rootOf(y)
	if a := rootOf(x); a != nil && b != nil && isOnlyUsedHere(x) && isOnlyUsedHere(y) {
		return f.arithmetic(scalar.Mul, f.arithmetic(scalar.Add, a, b), f.arithmetic(scalar.Sub, a, b))
	}
	if first := f.operandsOf(x, scalar.Sub); first != nil && b != nil && isOnlyUsedHere(x) && rootOf(first[0]) != nil && isOnlyUsedHere(first[0]) {
		a, sum := rootOf(first[1]), f.operandsOf(rootOf(first[0]), scalar.Add)
		if slices.Equal(sum, []mir.Operand{a, b}) || slices.Equal(sum, []mir.Operand{b, a}) {
			return f.arithmetic(scalar.Double, f.arithmetic(scalar.Mul, sum...))
		}
	}
	return nil
}

// smallMultiple returns the integer of least magnitude that a Scalar constant is, if that is small.
func smallMultiple(c *mir.Const) *int {
	n, p := c.Atom.Int().Big(), c.Type.Characteristic
	if n.Cmp(p) >= 0 {
		return nil
	} else if negative := new(big.Int).Sub(n, p); negative.CmpAbs(n) < 0 {
		n = negative
	}
	if n.BitLen() > 8 {
		return nil
	}
	return new(int(n.Int64()))
}

func (f *folder) productIdentity(x, y mir.Operand) mir.Operand {
	if x == y {
		return f.arithmetic(scalar.Square, x)
	}
	c, ok := y.(*mir.Const)
	if !ok || smallMultiple(c) == nil {
		return nil
	}
	k := *smallMultiple(c)
	magnitude := uint(max(k, -k))
	if k == 0 {
		return c
	}
	// A product costs about as much as two sums for each word, and one for a single word.
	if sums := bits.Len(magnitude) + bits.OnesCount(magnitude) - 2; sums > 2*c.Type.Ring.Words()-1 || sums > 0 && c.Type.Ring.IsByte() {
		return nil
	}
	product := x
	for i := bits.Len(magnitude) - 2; i >= 0; i-- {
		product = f.arithmetic(scalar.Double, product)
		if magnitude>>i&1 != 0 {
			product = f.arithmetic(scalar.Add, product, x)
		}
	}
	if k < 0 {
		return f.arithmetic(scalar.Neg, product)
	}
	return product
}
