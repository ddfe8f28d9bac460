package instance

import (
	"embed"
	"math/big"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/gogen/internal/scalar"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file tells the library's code how its residues, extensions and matrices are really held.
//
// All of that code still works, since reading or giving the one field of such a type converts. The
// operations that must be fast are replaced: by the primitive arithmetic of a Scalar, or by a
// procedure of fixed.nsp whose name is that of the representation, a slash, and the library's name.

//go:embed fixed*.nsp
var fixedSources embed.FS

// LoadLibrary finds the algebra among some modules, of which the first is the prelude, and checks fixed.nsp against it.
func LoadLibrary(modules []*sema.Module) (library repr.Library, err error) {
	prelude := modules[0]
	path := strings.TrimSuffix(prelude.Path, "prelude")
	i := slices.IndexFunc(modules, func(m *sema.Module) bool { return m.Path == path+"algebra" })
	if i < 0 {
		return library, nil
	}
	var files []*frontend.File
	entries, _ := fixedSources.ReadDir(".") // what is embedded can be read
	for _, entry := range entries {
		text, _ := fixedSources.ReadFile(entry.Name())
		file, errors := frontend.Parse("newspeak/"+entry.Name(), text)
		if len(errors) > 0 {
			return library, errors
		}
		files = append(files, file)
	}
	fixed, errors := sema.Check(files, sema.Config{
		Path: path + "fixed", Name: "fixed", Prelude: prelude, Import: func(sema.Import) *sema.Module { return modules[i] },
	})
	if len(errors) > 0 {
		return library, errors
	}
	return repr.Library{Algebra: modules[i], Fixed: fixed}, nil
}

// substitutedName returns the name of a procedure, or of the library's that it stands in for.
func (s *Specialiser) substitutedName(p *sema.Proc) string {
	if _, name, ok := strings.Cut(p.Name, "/"); ok && p.Module == s.library.Fixed {
		return name
	}
	return p.Name
}

type operation struct {
	name  string
	arity int
}

var arithmetic = map[operation]scalar.Op{{"+", 2}: scalar.Add, {"-", 2}: scalar.Sub, {"-", 1}: scalar.Neg, {"*", 2}: scalar.Mul}

// defaults names the ancestor whose procedure to use, where the library's own is tuned to the general representation.
var defaults = map[string]string{
	"add-multiple!": "Ring", "dot-product": "Ring", "convolve": "Ring", "polynomial-quorem": "Ring",
	"try-quotient": "Field", "unit?": "Field",
}

// onRepresentation makes a call of a procedure that a representation replaces. ok is false for any other.
func (b *body) onRepresentation(p *sema.Proc, args []value) (values []value, ok bool) {
	if p.Module == b.library.Fixed {
		return b.accessor(p.Name, args)
	}
	if p.Module == b.library.Algebra && p.Name == "add-multiple!" && p.Qualifiers.Principal == "Ring" {
		// The library leaves this slot of an extension to the default, which is about no one type. A struct around a byte is no byte to Go.
		if t := b.typeOf(args[0]); t.Kind == repr.Scalar && t.Ring.Has(scalar.AddMultiple) && (t.Name == "" || t.Name == "byte") {
			return b.callDirectly(b.library.Helper("vectorised/add-multiple!"), args...), true
		}
	}
	if other := b.replacementByRing(p, args); other != nil {
		return b.callDirectly(other, args...), true
	}
	t := b.subjectOf(p, args)
	if t == nil {
		return nil, false
	}
	op, isArithmetic := arithmetic[operation{p.Name, len(args)}]
	switch {
	case isArithmetic && t.Kind == repr.Scalar:
		return b.arithmetic(op, b.operands(args), t), true
	case (p.Name == "=" || p.Name == "zero?") && t.Kind == repr.Scalar && !t.Ring.IsByte():
		// Go's == may stop at the first limb that differs.
		return b.arithmetic(map[string]scalar.Op{"=": scalar.Equal, "zero?": scalar.IsZero}[p.Name], b.operands(args), b.builtin(rt.BooleanType)), true
	case p.Name == "=" && t.EqualsByOperator():
		return []value{b.identical(b.operand(args[0]), b.operand(args[1]))}, true
	case p.Name == "zero?" && t.EqualsByOperator():
		zero, _ := b.Program.Types.Zero(t) // the library gives each of these types one
		return []value{b.identical(b.operand(args[0]), b.operand(value{known: zero, name: "zero"}))}, true
	}
	if other := b.replacementFor(p, t); other != nil {
		return b.callDirectly(other, args...), true
	}
	return nil, false
}

// replacementByRing returns what stands in for a procedure of the library that would allocate, or need tables,
// for the sake of rings and sizes other than those of its first argument. It is nil if there is nothing.
func (b *body) replacementByRing(p *sema.Proc, args []value) *sema.Proc {
	if p.Module != b.library.Algebra || !slices.Contains([]string{"convolve", "euclidean-resultant", "determinant", "inverse"}, p.Name) {
		return nil
	}
	t, err := b.Program.Types.Of(args[0].exactType())
	if err != nil {
		return nil
	}
	isOver := func(bound string) bool { return b.static.Restricts(t.Within[0].Object, b.library.Type(bound)) }
	switch isMatrix := t.Kind == repr.Array && b.library.Is(t, "Matrix"); {
	case t.Kind == repr.Integer && p.Name == "convolve" && p.Qualifiers.Principal != "Ring":
		return b.library.Overload(b.library.Algebra, p.Name, len(args), "Ring")
	case p.Name == "euclidean-resultant" && isOver("Field"):
		return b.library.Helper("over-field/" + p.Name)
	case isMatrix && (t.Len == 2*2 || t.Len == 3*3) && isOver("CommutativeRing"):
		return b.library.Helper("small/" + p.Name)
	case isMatrix && isOver("FiniteField"):
		return b.library.Helper("finite/" + p.Name)
	}
	return nil
}

// subjectOf returns the type that a procedure of the library is about, if that has a representation of its own.
func (b *body) subjectOf(p *sema.Proc, args []value) *repr.Type {
	if p.Module != b.library.Algebra {
		return nil
	}
	for i, formal := range p.Function.Formals {
		if d := formal.Type.Decl(); d != nil && d.Layout != nil && d.Name == p.Qualifiers.Principal && !args[i].isType() {
			if t, err := b.Program.Types.Of(args[i].exactType()); err == nil && (t.Kind == repr.Scalar || t.Kind == repr.Array) {
				return t
			}
			return nil
		}
	}
	return nil
}

func (b *body) replacementFor(p *sema.Proc, t *repr.Type) *sema.Proc {
	isField, isMatrix := b.static.Restricts(t.Object, b.library.Type("Field")), b.library.Is(t, "Matrix")
	var prefixes []string
	switch {
	case b.library.Is(t, "Zmodn"):
		prefixes = []string{"scalar"}
	case t.Kind == repr.Scalar:
		prefixes = []string{"packed", "scalar"}
	case isMatrix:
		prefixes = []string{"matrix"}
	case isField && b.static.Restricts(t.Elem.Object, b.library.Type("Field")):
		prefixes = []string{"field", "extension"}
	default:
		prefixes = []string{"extension"}
	}
	arity := len(p.Function.Formals)
	for _, prefix := range prefixes {
		if other := b.library.Overload(b.library.Fixed, prefix+"/"+p.Name, arity, ""); other != nil {
			return other
		}
	}
	ancestor := defaults[p.Name]
	if p.Name == "polynomial-quotient" && isField {
		ancestor = "Ring"
	}
	if ancestor == "" || isMatrix || ancestor == "Field" && !isField {
		return nil
	}
	return b.library.Overload(b.library.Algebra, p.Name, arity, ancestor)
}

// accessor makes a call of one of the procedures in fixed.nsp that reach into a representation.
func (b *body) accessor(name string, args []value) (values []value, ok bool) {
	switch name {
	case "number-of":
		return []value{b.numberOf(args[0])}, true
	case "numbered":
		return []value{b.numbered(b.denoted(args[0]), args[1])}, true
	case "try-inverse":
		t := b.typeOf(args[0])
		return b.arithmetic(scalar.Inverse, b.operands(args), t, b.builtin(rt.BooleanType)), true
	case "residue-bytes":
		slice := b.Program.Types.Slice(b.Program.Types.Predeclared("byte"))
		appended := b.arithmetic(scalar.AppendBytes, []mir.Operand{b.operand(args[0]), b.Program.Constants.Blank(slice)}, slice)
		return []value{dynamic(b.Value(mir.Convert, b.builtin(rt.BytesType), appended[0].operand))}, true
	case "bytes-residue":
		data := b.Value(mir.Convert, b.Program.Types.Slice(b.Program.Types.Predeclared("byte")), b.operand(args[1]))
		return b.arithmetic(scalar.FromBytes, []mir.Operand{data}, b.denoted(args[0]), b.builtin(rt.BooleanType)), true
	case "add-at-once!":
		return b.arithmetic(scalar.AddMultiple, b.operands(args), b.builtin(rt.IntegerType)), true
	case "coordinates":
		return []value{b.view(args[0])}, true
	case "from-coordinates":
		return []value{dynamic(b.Value(mir.Pack, b.denoted(args[0]), b.operand(args[1])))}, true
	}
	return nil, false
}

func (b *body) arithmetic(op scalar.Op, args []mir.Operand, results ...*repr.Type) []value {
	return dynamics(b.Add(&mir.Stmt{Op: mir.Arithmetic, Args: args, Attributes: mir.Attributes{Scalar: op}}, results...))
}

// fitsInt64 reports whether the number of every element does.
func fitsInt64(t *repr.Type) bool { return new(big.Int).Sub(t.Ring.Size(), big.NewInt(1)).IsInt64() }

func (b *body) numberOf(element value) value {
	op := scalar.ToBig
	if fitsInt64(b.typeOf(element)) {
		op = scalar.ToUint64
	}
	return b.arithmetic(op, b.operands([]value{element}), b.builtin(rt.IntegerType))[0]
}

// numbered returns the element of a Scalar whose number is n, modulo their count.
func (b *body) numbered(t *repr.Type, n value) value {
	if !fitsInt64(t) {
		return b.arithmetic(scalar.FromBig, b.operands([]value{n}), t)[0]
	}
	size := b.Program.Constants.Atom(rt.IntFromBig(t.Ring.Size()).Value())
	return b.arithmetic(scalar.FromUint64, []mir.Operand{b.integerOp(primitive.IntMod, rt.IntegerType, b.operand(n), size)}, t)[0]
}

func (b *body) view(array value) value {
	return dynamic(b.Value(mir.View, b.representation(rt.VectorOf(b.typeOf(array).Elem.Object)), b.operand(array)))
}

// onlyField returns the field that the library takes a Scalar or an Array to have.
func (b *body) onlyField(t *repr.Type, object value) []value {
	switch {
	case b.library.Is(t, "Zmodn"):
		return []value{b.numberOf(object)}
	case b.library.Is(t, "Matrix"):
		return []value{b.view(object)}
	case t.Kind == repr.Scalar:
		return b.callWithoutFolding("packed-residue", object)
	}
	return b.callWithoutFolding("extension-residue", object)
}

// fromField is the inverse of onlyField.
func (b *body) fromField(t *repr.Type, field value) []value {
	switch {
	case b.library.Is(t, "Zmodn"):
		return []value{b.numbered(t, field)}
	case b.library.Is(t, "Matrix"):
		return []value{dynamic(b.Value(mir.Pack, t, b.operand(field)))}
	case t.Kind == repr.Scalar:
		return b.callDirectly(b.library.Helper("packed-class"), known(t.Object.Value()), dynamic(b.operand(field)))
	}
	return b.callDirectly(b.library.Helper("extension-class"), known(t.Object.Value()), dynamic(b.operand(field)))
}

func (b *body) callWithoutFolding(name string, arg value) []value {
	return b.callDirectly(b.library.Helper(name), dynamic(b.operand(arg)))
}

// Helper returns an instance of a procedure of fixed.nsp that takes the type t, and then values of the given types.
func (s *Specialiser) Helper(name string, t *repr.Type, params ...*repr.Type) (*mir.Func, error) {
	return s.build(name, params, func(b *body, args []value) []value {
		return b.callDirectly(s.library.Helper(name), append([]value{known(t.Object.Value())}, args...)...)
	})
}
