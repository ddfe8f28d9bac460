package lower

import (
	"strconv"
	"strings"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/sema"
)

// simple lowers an expression that needs no statements of its own, and says how its values are held.
//
//newspeak:walker lower
func (b *body) simple(x sema.Expr) (ir.Expr, []rep) {
	switch x := x.(type) {
	case *sema.Call:
		value, held := b.call(x)
		if call, ok := value.(*ir.Call); ok && len(held) > 0 {
			call.LooksPure = takesOnlyBasics(x)
		}
		return value, held
	case *sema.SlotCall:
		return b.slotCall(x)
	case *sema.Apply:
		return b.apply(x)
	case *sema.GoCall:
		return b.goCall(x)
	case *sema.Intrinsic:
		return b.intrinsic(x)
	case *sema.Retype:
		return b.simple(x.X)
	case *sema.Values:
		return b.simple(x.Exprs[0])
	}
	value, held := b.single(x)
	return value, []rep{held}
}

// single is simple for the expressions that always have one value.
//
//newspeak:walker lower
func (b *body) single(x sema.Expr) (ir.Expr, rep) {
	switch x := x.(type) {
	case *sema.Literal:
		held := repOf(x.Types[0])
		if held == machineWord {
			return typedWord(x), held
		}
		return b.literal(held.builtin, x.Text), held
	case *sema.VarRef:
		v := b.local(x.Var)
		return v.Var, v.rep
	case *sema.Save:
		v := b.local(x.Var)
		b.define(x.Span, v.Var, b.operand(x.X, v.rep))
		b.companions(x.Var)
		return v.Var, v.rep
	case *sema.GlobalRef:
		return b.global(x.Global), repOf(x.Global.Type)
	case *sema.Logical:
		return b.logical(x), boolean
	case *sema.FieldRef:
		field := b.readField(b.operand(x.X, repOfDecl(x.Of)), x.Field.Stored, x.Span)
		if !x.Of.IsNumber() && b.overwrites() {
			markMutable(field)
		}
		return field, repOf(x.Field.Stored.Type)
	case *sema.New:
		return b.newObject(x), repOfDecl(x.Decl)
	case *sema.Lambda:
		return b.lambda(x), function
	case *sema.Delay:
		compute := b.function(x.Function, nil, []rep{anyValue})
		return pure(b.rt("Delay"), b.operand(x.TypeObject, typeObject), compute), repOf(x.Types[0])
	case *sema.TypeLit:
		return b.typeLit(x.Decl), typeObject
	case *sema.TypeOf:
		return b.typeOf(x), typeObject
	case *sema.ParamRef:
		return b.param(x)
	case *sema.Dist:
		return b.dist(x)
	case *sema.TableOf:
		return b.tableOf(x), rep{table: x.Decl}
	case *sema.ParentTable:
		return b.parentTable(x), rep{table: x.Edge.Parent}
	case *sema.MakeArt:
		return b.makeArt(x), repOf(x.Types[0])
	}
	return b.optimised(x)
}

func number(n int) ir.Expr { return ir.Number(strconv.Itoa(n)) }

func (m *module) literal(kind sema.Builtin, text string) ir.Expr {
	switch kind {
	case sema.BooleanType:
		return ir.Name{Name: text}
	case sema.StringType:
		return ir.String(text)
	case sema.SymbolType:
		return pure(m.rt("Symbol"), ir.String(text))
	case sema.BytesType:
		return pure(m.rt("Bytes"), ir.String(text))
	case sema.WordType:
		return pure(goWord, ir.Number(text))
	case sema.RealType:
		if text == "-0" {
			return &ir.Unary{Op: "-", X: pure(m.rt("Real"), ir.Number("0"))}
		} else if !strings.ContainsAny(text, ".e") {
			text += ".0"
		}
		return ir.Number(text)
	}
	if _, err := strconv.ParseInt(text, 10, 64); err != nil {
		return pure(m.rt("MustParseInt"), ir.String(text))
	}
	return pure(m.rt("NewInt"), ir.Number(text))
}

func (b *body) global(g *sema.Global) ir.Expr {
	names := b.names.Global(g)
	if g.OnDemand && g.Module == b.Module {
		return &ir.Unary{Op: "*", X: pure(ir.Name{Name: names.Getter})}
	}
	name := b.in(g.Module, names.Var)
	name.Mutable = g.Variable
	return name
}

// maxDirectArity is the most arguments that the runtime passes to a function value one by one.
const maxDirectArity = 3

func isDirect(formals, results int) bool { return formals <= maxDirectArity && results == 1 }

// lambda makes a function value. All of them take and give the runtime's Values, because code that
// is general and code that is not must be able to pass them to each other.
func (b *body) lambda(x *sema.Lambda) ir.Expr {
	f := x.Function
	code := b.function(f, make([]rep, len(f.Formals)), make([]rep, len(f.Results)))
	if !isDirect(len(f.Formals), len(f.Results)) {
		list := sliceOf(b.rt("Value"))
		args := &ir.Var{Name: "args", Type: list, Made: true}
		unpack := &ir.Define{Origin: at(x.Span), Vars: code.Params}
		for i := range code.Params {
			unpack.Values = append(unpack.Values, &ir.Index{X: args, Index: number(i)})
		}
		if len(f.Results) == 0 {
			code.Body = append(code.Body, &ir.Return{})
		}
		code.Body = ir.Rewrite(code.Body, func(s ir.Stmt) []ir.Stmt { return packResults(s, list, len(f.Results)) })
		if len(code.Params) > 0 {
			code.Body = append([]ir.Stmt{unpack}, code.Body...)
		}
		code.Params, code.Results = []*ir.Var{args}, []ir.Expr{list}
	}
	if x.Names != "" {
		return pure(b.rt("NamedFunc"), b.operand(x.TypeObject, typeObject), ir.String(x.Names), code)
	}
	return pure(b.rt("NewFunc"), b.operand(x.TypeObject, typeObject), code)
}

// packResults makes a return statement give its values as one slice.
func packResults(s ir.Stmt, list ir.Expr, count int) []ir.Stmt {
	ret, ok := s.(*ir.Return)
	switch {
	case !ok:
	case count == 0:
		ret.Values = []ir.Expr{ir.Nil}
	case len(ret.Values) == count:
		ret.Values = []ir.Expr{&ir.Composite{Type: list, Values: ret.Values}}
	default:
		define, packed := &ir.Define{Origin: ret.Origin, Values: ret.Values}, &ir.Composite{Type: list}
		for range count {
			v := &ir.Var{Name: "result", Type: list.(*ir.Unary).X, Made: true}
			define.Vars, packed.Values = append(define.Vars, v), append(packed.Values, v)
		}
		ret.Values = []ir.Expr{packed}
		return []ir.Stmt{define, ret}
	}
	return []ir.Stmt{s}
}
