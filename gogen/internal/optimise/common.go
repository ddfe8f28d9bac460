package optimise

// This file is the elimination of common subexpressions, for arithmetic on integers that costs more
// than a variable does:
//
//	(+ (* (quo n g) a) (* (quo n g) b))    →    (bind ((quotient (quo n g))) (+ (* quotient a) (* quotient b)))
//
// It is value numbering in the order of evaluation. The table holds what is sure to have been computed,
// and forgets a branch's entries at its end. Operands are only those that keep their value, so no entry
// goes out of date. A second division cannot fail where the first has not, so errors stay as they were.
//
// A loop that may run on machine words gets no new variables. It numbers its own values, and range
// analysis needs to see its indexes whole.

import (
	"fmt"
	"strings"

	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// costly has the operations that are worth a variable, and what to call that.
var costly = map[*primitive.Primitive]string{
	primitive.IntMul: "product", primitive.IntPow: "power", primitive.IntGcd: "gcd",
	primitive.IntQuo: "quotient", primitive.IntRem: "remainder", primitive.IntMod: "residue",
}

// An available is an expression that has been computed, with the variable that holds it once there is one.
type available struct {
	slot   *sema.Expr
	holder *sema.Var
}

// A numberer works on one function.
type numberer struct {
	*host
	numbers map[string]int    // of the values, by operation and operands
	known   map[sema.Expr]int // 0 for a node that has none
	table   map[int]*available
	entered []int // the keys of table, oldest first
	isQuick bool  // in a loop that may run on machine words
}

func (o *optimiser) shareCommon() {
	for _, b := range o.bodyList {
		o.newHost(b).shareIn(b.function)
	}
}

func (h *host) shareIn(f *sema.Function) {
	n := &numberer{host: h, numbers: map[string]int{}, known: map[sema.Expr]int{}, table: map[int]*available{}}
	n.visit(&f.Body)
}

// numberOf is the same for expressions that are sure to have one value, or else 0.
func (n *numberer) numberOf(x sema.Expr) int {
	if number, ok := n.known[x]; ok {
		return number
	}
	var key strings.Builder
	key.WriteString(operationOf(x))
	n.known[x] = 0
	if key.Len() == 0 {
		return 0
	}
	for _, part := range sema.Parts(x) {
		if n.numberOf(part) == 0 {
			return 0
		}
		fmt.Fprint(&key, " ", n.numberOf(part))
	}
	if n.numbers[key.String()] == 0 {
		n.numbers[key.String()] = len(n.numbers) + 1
	}
	n.known[x] = n.numbers[key.String()]
	return n.known[x]
}

// operationOf names what x does with its parts, if that depends on nothing else. Otherwise it returns "".
func operationOf(x sema.Expr) string {
	switch x := x.(type) {
	case *sema.Literal:
		return fmt.Sprintf("%p %q", x.Types[0].Decl(), x.Text)
	case *sema.VarRef:
		if !x.Var.Assigned {
			return fmt.Sprintf("%p", x.Var)
		}
	case *sema.GlobalRef:
		if !x.Global.Variable && !x.Global.OnDemand {
			return fmt.Sprintf("%p", x.Global)
		}
	case *sema.FieldRef:
		if isPlace(x) {
			return fmt.Sprintf("%p", x.Field.Stored)
		}
	case *sema.ParamRef:
		if isAtom(x) {
			return fmt.Sprintf("%p", x.Param)
		}
	case *sema.Call:
		if op := PrimitiveOf(x); costly[op] != "" || op == primitive.IntAdd || op == primitive.IntSub || op == primitive.IntNeg {
			return op.Name
		}
	}
	return ""
}

// scoped visits code that may not run, or whose variables end with it.
func (n *numberer) scoped(slots ...*sema.Expr) {
	outer := len(n.entered)
	for _, slot := range slots {
		if *slot != nil {
			n.visit(slot)
		}
	}
	for _, number := range n.entered[outer:] {
		delete(n.table, number)
	}
	n.entered = n.entered[:outer]
}

func (n *numberer) visit(slot *sema.Expr) {
	switch x := (*slot).(type) {
	case *sema.Call:
		n.call(slot, x)
	case *sema.Bind:
		n.visit(&x.Value)
		if first := n.table[n.known[x.Value]]; first != nil && first.slot == &x.Value && keepsValue(x.Vars[0]) && x.Vars[0].Type.Decl() == x.Value.Info().Types[0].Decl() {
			first.holder = x.Vars[0]
		}
	case *Reduce:
		// Its operand is joined to it, and never computed whole.
		if _, isCall := x.X.(*sema.Call); isCall {
			n.visitParts(x.X)
		} else {
			n.visit(&x.X)
		}
	case *sema.Loop:
		n.loop(x)
	case *sema.If:
		n.visit(&x.Cond)
		n.scoped(&x.Then)
		n.scoped(&x.Else)
	case *sema.Logical:
		n.visit(&x.Exprs[0])
		for _, test := range slotsIn(x.Exprs[1:]) {
			n.scoped(test)
		}
	case *sema.Case, *sema.Try:
		for _, part := range slotsOf(x) {
			n.scoped(part)
		}
	case *sema.Lambda, *sema.Delay:
		n.shareIn(functionOf(x))
	case *sema.Intrinsic:
		if x.Op == primitive.OpNot {
			n.visitParts(x)
		}
	case *sema.Block, *sema.Assign, *sema.Values, *sema.New, *sema.Return, *sema.Break, *sema.SlotCall, *sema.Apply:
		n.visitParts(x)
	}
}

func (n *numberer) visitParts(x sema.Expr) {
	for _, part := range slotsOf(x) {
		n.visit(part)
	}
}

func (n *numberer) loop(x *sema.Loop) {
	outer := n.isQuick
	n.isQuick = !n.makesCalls(x.Body) && loopDepth(x.Body) == 0
	// The variables of the loop change between any two of these.
	for _, part := range slotsOf(x) {
		n.scoped(part)
	}
	n.isQuick = outer
}

func (n *numberer) call(slot *sema.Expr, x *sema.Call) {
	role := costly[PrimitiveOf(x)]
	if role == "" || n.numberOf(x) == 0 {
		n.visitParts(x)
		return
	}
	number := n.numberOf(x)
	first := n.table[number]
	if first == nil {
		n.visitParts(x)
		if !n.isQuick {
			n.table[number], n.entered = &available{slot: slot}, append(n.entered, number)
		}
		return
	}
	if first.holder == nil {
		value := *first.slot
		first.holder = &sema.Var{Name: role, Type: x.Types[0], Made: true}
		*first.slot = &sema.Save{ExprInfo: *value.Info(), Var: first.holder, X: value}
		n.kinds[first.holder], n.kinds[*first.slot] = n.kinds[value], n.kinds[value]
	}
	*slot = n.read(x.Span, first.holder)
}
