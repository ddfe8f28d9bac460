package sema

import (
	"strconv"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
)

var builtinNames = [builtinCount]string{
	ObjectType: "object", TypeType: "type", BooleanType: "boolean", IntegerType: "integer", WordType: "word",
	RealType: "real", StringType: "string", SymbolType: "symbol", VectorType: "Vector", LazyType: "Lazy",
	FunctionType: "Function",
}

func newModule(config Config) *Module {
	m := &Module{
		Path: config.Path, Name: config.Name, prelude: config.Prelude,
		types: map[string]typeDef{}, procs: map[string][]*Proc{}, globals: map[string]*Global{},
		macros: map[string]*frontend.Macro{}, slotNames: map[string]bool{}, inspected: map[*Decl]bool{},
	}
	if m.prelude == nil {
		m.prelude = m
		declareBuiltins(m)
	}
	return m
}

// declareBuiltins gives the prelude the types that cannot be written in NEWSPEAK.
func declareBuiltins(prelude *Module) {
	for b := ObjectType; b < builtinCount; b++ {
		d := newDecl(Header{Name: builtinNames[b], Module: prelude})
		d.Builtin, d.represented, d.final = b, b != ObjectType, b != ObjectType
		d.paramsState, d.fieldsState, d.fillState, d.initialState = finished, finished, finished, finished
		prelude.builtins[b] = d
		object := prelude.builtins[ObjectType]
		if b != ObjectType {
			d.Parents = []*Edge{{Child: d, Parent: object}}
		}
		if b == VectorType || b == LazyType {
			d.Params = []*Param{{Name: "t", Owner: d, isType: true, spec: &spec{bound: object}}}
		}
		d.frozen = d.isDomain() && b != FunctionType
		d.setSelf()
		if b != FunctionType {
			prelude.types[d.Name] = d
		}
	}
	e := (&checker{module: prelude}).topLevel()
	object := prelude.builtins[ObjectType]
	sig := &signature{
		formals: []*formal{{spec: &spec{bound: object}, root: object.self.(*unknown)}},
		results: []*spec{boundSpec(prelude.builtins[StringType])},
	}
	e.setFormalType(sig.formals[0])
	object.membersState = finished
	object.addMember(&Member{Name: "show", Key: "show", Show: true, sig: sig, domains: []*signature{sig}, Shape: e.shapeOf(sig)})
	for _, d := range prelude.builtins[ObjectType:] {
		e.members(d)
		for _, p := range d.Params {
			p.Type = e.scalar(TypeType)
		}
	}
}

func newDecl(header Header) *Decl {
	return &Decl{Header: header, membersNamed: map[string][]*Member{}, routes: map[*Decl]routePair{}}
}

// selfName stands for the exact type of an object in the clauses of its deftype.
const selfName = "_self"

func (d *Decl) setSelf() {
	if d.frozen {
		d.self = named{d}
	} else {
		d.self = &unknown{name: selfName, spec: &spec{bound: d}}
	}
}

// selfType is the type of an object in d's clauses.
func (d *Decl) selfType() Type {
	if d.Bases != nil {
		return Type{exact: d.subject().self, views: []view{{root: d.subject()}, {root: d}}}
	}
	return Type{exact: d.self, views: []view{{root: d, given: true}}}
}

func (c *checker) builtin(b Builtin) *Decl { return c.module.prelude.builtins[b] }

// scalar returns the type of a value of a built-in domain type.
func (c *checker) scalar(b Builtin) Type {
	d := c.builtin(b)
	return Type{exact: named{d}, views: []view{{root: d}}}
}

// literal returns a constant of a built-in type.
func (c *checker) literal(span frontend.Span, b Builtin, text string) Expr {
	t := c.scalar(b)
	if text != "-0" || b != RealType { // an art keeps 0.0 in its place
		t.value = constant{t.Decl(), text}
	}
	return &Literal{valued(span, t), text}
}

var literalTypes = map[frontend.Kind]Builtin{
	frontend.Integer: IntegerType, frontend.Real: RealType, frontend.String: StringType,
	frontend.Symbol: SymbolType, frontend.Boolean: BooleanType,
}

// literalNode returns the constant that n is, or nil.
func (c *checker) literalNode(n *frontend.Node) Expr {
	b, ok := literalTypes[n.Kind]
	if !ok {
		return nil
	}
	if b == RealType {
		x, _ := strconv.ParseFloat(n.Text, 64)
		return c.literal(n.Span, b, strconv.FormatFloat(x, 'g', -1, 64))
	}
	return c.literal(n.Span, b, n.Text)
}

// builtinDists holds the distinguished objects of the built-in types, as the text of a constant.
// The null of <integer> is no constant: it is not eq to 0.
var builtinDists = map[Builtin]map[string]string{
	IntegerType: {"zero": "0", "one": "1"},
	WordType:    {"zero": "0", "one": "1", "null": "0"},
	RealType:    {"zero": "0", "one": "1", "null": "0"},
	BooleanType: {"true": "true", "false": "false", "null": "false"},
	StringType:  {"null": ""},
	SymbolType:  {"null": ""},
}

// totalPrimitives are the functions and methods that never fail, and depend on nothing but their arguments.
var totalPrimitives = strings.Fields(`
	Int.Add Int.Sub Int.Neg Int.Mul Int.Abs Int.Min Int.Max Int.Gcd Int.And Int.Or Int.Xor
	Int.Equal Int.NotEqual Int.Less Int.LessEqual Int.Greater Int.GreaterEqual Int.IsEven Int.IsOdd Int.BitLen
	IntToReal IntToWord IntFromUint64 RealMul RealAbs RealMin RealMax Sqrt WordMin WordMax WordBitLen
	StringLength NewSymbol Symbol.Length Eq`)
