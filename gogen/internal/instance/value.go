package instance

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/internal/eval"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file has what the walk knows of a value, and turns a known one into a constant of the program.

// A value is known, or else is an operand.
type value struct {
	operand mir.Operand
	known   rt.Value
	// isFrozen is set for a known value that cannot change even if it has vectors, as a type's parameter cannot.
	isFrozen bool
	name     string // of a known value, in the source
}

func dynamic(x mir.Operand) value { return value{operand: x} }

func known(v rt.Value) value { return value{known: v} }

func dynamics(operands []mir.Operand) (values []value) {
	for _, x := range operands {
		values = append(values, dynamic(x))
	}
	return values
}

func (v value) isKnown() bool { return v.operand == nil }

// isType reports whether v is a type or a table, which no operand can stand for.
func (v value) isType() bool {
	return v.isKnown() && (eval.IsTable(v.known) || v.known.Type() == rt.TypeType)
}

// exactType returns the type of an object.
func (v value) exactType() *rt.Type {
	if v.isKnown() {
		return v.known.Type()
	}
	return v.operand.TypeOf().Object
}

// key tells a known value from all that are not eq to it.
func (v value) key() string {
	if eval.IsTable(v.known) {
		return fmt.Sprintf(" %p", rt.Unwrap(v.known))
	}
	switch t := v.known.Type(); t {
	case rt.BooleanType, rt.IntegerType, rt.WordType, rt.RealType, rt.StringType, rt.SymbolType, rt.BytesType:
		return fmt.Sprintf(" %p %q %v", t, v.known.String(), rt.Eq(v.known, t.Null()))
	}
	if rt.Unwrap(v.known) != rt.Unwrap(v.known) { // a number object has no address
		return fmt.Sprintf(" %p %v", v.known.Type(), known(rt.FieldOf(v.known, 0)).key())
	}
	return fmt.Sprintf(" %p", rt.Unwrap(v.known))
}

// isConstant reports whether v is known, and will be the same when the code runs.
func (s *Specialiser) isConstant(v value) bool {
	return v.isKnown() && (v.isFrozen || s.static.Immutable(v.known))
}

func (s *Specialiser) areConstant(values []value) bool {
	return !slices.ContainsFunc(values, func(v value) bool { return !s.isConstant(v) })
}

func knownValues(values []value) (list []rt.Value) {
	for _, v := range values {
		list = append(list, v.known)
	}
	return list
}

// representation returns how Go holds the objects of a type.
func (b *body) representation(object *rt.Type) *repr.Type {
	t, err := b.Program.Types.Of(object)
	if err != nil {
		b.needsTables(err.Error())
	}
	return t
}

func (b *body) typeOf(v value) *repr.Type {
	if v.isType() {
		b.needsTables("chooses a type at run time")
	} else if v.isKnown() {
		return b.representation(v.known.Type())
	}
	return v.operand.TypeOf()
}

// operand returns v as something that the code can use when it runs.
func (b *body) operand(v value) mir.Operand {
	if !v.isKnown() {
		return v.operand
	}
	if t := b.typeOf(v); t.Kind == repr.Func && t.Decl == nil {
		return b.knownFunction(t, v.known.Func())
	}
	c := b.constant(v.known, v.isFrozen)
	if c.Name == "" && c.Type.Kind >= repr.Scalar {
		c.Name = v.name
	}
	return c
}

func (b *body) operands(values []value) (operands []mir.Operand) {
	for _, v := range values {
		operands = append(operands, b.operand(v))
	}
	return operands
}

func (b *body) constant(v rt.Value, isFrozen bool) *mir.Const {
	if v.IsUnset() {
		b.needsTables("has an object with a field that is not set")
	}
	t, constants := b.typeOf(known(v)), b.Program.Constants
	if t.Decl != nil && t.Decl.HasTable() && rt.HeaderOf(v).IsNull() {
		b.facts.NoteNull(t)
		isFrozen = true
	}
	switch t.Kind {
	case repr.Scalar:
		return constants.Scalar(t, b.Program.Types.Number(t, v))
	case repr.Array:
		elements, err := b.Program.Types.Elements(t, v)
		if err != nil {
			b.needsTables(err.Error())
		}
		return constants.Intern(mir.Const{Type: t, Parts: b.constants(elements, isFrozen)})
	case repr.Vector:
		var elements []rt.Value
		for i := range v.Vector().Len() {
			elements = append(elements, v.Vector().At(i))
		}
		refusal := eval.RefusalOfStores(v.Vector())
		isFrozen = isFrozen || refusal != ""
		return b.compound(v, mir.Const{Type: t, IsFixed: isFrozen, Refusal: refusal}, elements, isFrozen)
	case repr.Record:
		return b.record(t, v, isFrozen)
	case repr.Func:
		b.needsTables("keeps a function or a lazy value in a constant")
	}
	return constants.Atom(v)
}

func (b *body) constants(values []rt.Value, isFrozen bool) (list []*mir.Const) {
	for _, v := range values {
		list = append(list, b.constant(v, isFrozen))
	}
	return list
}

func (b *body) record(t *repr.Type, v rt.Value, isFrozen bool) *mir.Const {
	header := rt.HeaderOf(v)
	if isFrozen && t.HasMutableField() && !header.IsNull() {
		b.needsTables("has a type with a mutable object as its parameter")
	}
	var fields []rt.Value
	for _, f := range eval.FieldsOf(v, t.Decl) {
		fields = append(fields, eval.Field(v, f))
	}
	c := mir.Const{Type: t, Tag: int(header.Tag()), IsNull: header.IsNull() && t.ByReference}
	return b.compound(v, c, fields, isFrozen || b.static.KeepsVectorsUnchanged(t.Decl))
}

// compound completes c with its parts. An object with an identity has one constant, which may lead back to itself.
func (b *body) compound(v rt.Value, c mir.Const, parts []rt.Value, isFrozen bool) *mir.Const {
	if !c.HasIdentity() {
		c.Parts = b.constants(parts, isFrozen)
		return b.Program.Constants.Intern(c)
	}
	key := known(v).key() + fmt.Sprint(c.IsNull)
	if b.objects[key] == nil {
		b.objects[key] = &c
		if err := catch(func() { c.Parts = b.constants(parts, isFrozen) }); err != nil {
			delete(b.objects, key)
			panic(stop{err})
		}
	}
	return b.objects[key]
}

// null returns the null of a type.
func (b *body) null(t *repr.Type) value {
	if t.Kind == repr.Vector {
		b.facts.NoteNull(t)
		return dynamic(b.Value(mir.New, t)) // each is a vector of its own
	}
	null, err := b.static.Null(t.Object)
	if err != nil {
		b.needsTables(err.Error())
	}
	return value{known: null, isFrozen: true, name: "null"}
}

// global reads a constant or a variable.
func (b *body) global(g *sema.Global) value {
	if !g.Variable {
		if v, err := b.static.Global(g); err == nil {
			return value{known: v, isFrozen: !b.IsUsers(g.Module) && b.static.Immutable(v), name: g.Name}
		}
	}
	place := b.place(g)
	return dynamic(b.Add(&mir.Stmt{Op: mir.LoadGlobal, Global: place}, place.Type)[0])
}

// place returns the variable of the package that holds g.
func (b *body) place(g *sema.Global) *mir.Global {
	if place := b.globals[g]; place != nil {
		return place
	}
	place := &mir.Global{Source: g}
	if v, err := b.static.Global(g); err == nil {
		place.Initial = b.constant(v, false)
		place.Type = place.Initial.Type
	} else {
		inst := b.instanceOf(&callee{source: g.Value, words: []string{"initial", g.Name}}, nil, nil, nil)
		if inst.err != nil {
			panic(stop{inst.err})
		} else if len(inst.Results) != 1 {
			b.needsTables("computes " + g.Name + " at run time, and it is no ordinary value")
		}
		place.Compute, place.Type = inst.Func, inst.Results[0]
		b.Program.Globals = append(b.Program.Globals, place)
	}
	b.globals[g] = place
	return place
}

// UsersGlobals returns the constants and variables of the user's modules, in order.
func (s *Specialiser) UsersGlobals() []*sema.Global {
	return Definitions[*sema.Global](s.usersModules()...)
}

func (s *Specialiser) usersModules() []*sema.Module {
	return slices.DeleteFunc(slices.Clone(s.modules), func(m *sema.Module) bool { return !s.IsUsers(m) })
}

// KeepEffects has the program compute when it starts each constant that needs the run time, whether or not it is used.
func (s *Specialiser) KeepEffects() error {
	globals := s.UsersGlobals()
	_, err := s.build("start", nil, func(b *body, _ []value) []value {
		for _, g := range globals {
			if _, err := s.static.Global(g); err != nil {
				b.Span = g.Span
				b.place(g)
			}
		}
		return nil
	})
	slices.SortStableFunc(s.Program.Globals, func(a, b *mir.Global) int { return slices.Index(globals, a.Source) - slices.Index(globals, b.Source) })
	return err
}
