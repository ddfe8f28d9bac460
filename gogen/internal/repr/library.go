package repr

import (
	"math/big"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/scalar"
	"github.com/newspeak-go/newspeak/internal/eval"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file gives the library's sealed types representations of their own. No other module can see their
// fields or restrict them, so only the library's code has to be told: package instance does that.

// A Library is the bundled algebra, with the procedures that work on the representations here.
// Both modules are nil if the program does not import it.
type Library struct{ Algebra, Fixed *sema.Module }

// Type returns a type of the library by its name, or nil.
func (l Library) Type(name string) *sema.Decl {
	return find(l.Algebra, func(d *sema.Decl) bool { return d.Name == name && d.Bases == nil })
}

// Helper returns a procedure of Fixed by its name.
func (l Library) Helper(name string) *sema.Proc {
	return find(l.Fixed, func(p *sema.Proc) bool { return p.Name == name })
}

// Overload returns the procedure of a module that has a name and so many formals, or nil. If principal is
// not empty, that must be the first type in its signature that is not built in.
func (l Library) Overload(m *sema.Module, name string, arity int, principal string) *sema.Proc {
	return find(m, func(p *sema.Proc) bool {
		return p.Name == name && p.Role == sema.Written && len(p.Function.Formals) == arity && (principal == "" || p.Qualifiers.Principal == principal)
	})
}

// Is reports whether t is the library's type of that name, or a restriction of it that needs no condition.
func (l Library) Is(t *Type, name string) bool {
	return t.Decl != nil && t.Decl.Module == l.Algebra && t.Decl.Restricts(l.Type(name))
}

func find[D sema.Definition](m *sema.Module, match func(D) bool) (none D) {
	if m == nil {
		return none
	}
	for _, file := range m.Files {
		for _, def := range file.Definitions {
			if d, ok := def.(D); ok && match(d) {
				return d
			}
		}
	}
	return none
}

// maxArrayWords is the largest value that is copied about on the stack.
const maxArrayWords = 8192

// maxTabulated is the number of values of a byte.
const maxTabulated = 256

func (ts *Types) chooseForLibrary(t *Type) (chosen bool, err error) {
	switch {
	case ts.library.Is(t, "Zmodn"):
		t.Kind, t.Ring = Scalar, ts.residues(t)
		t.Characteristic = t.Ring.Size()
		return true, nil
	case ts.library.Is(t, "PolyMod"):
		return ts.chooseExtension(t)
	case ts.library.Is(t, "Matrix"):
		size := ts.param(t, "Matrix", "rows").Int().Mul(ts.param(t, "Matrix", "columns").Int())
		return ts.chooseArray(t, ts.param(t, "Matrix", "ring").AsType(), size)
	}
	return false, nil
}

func (ts *Types) param(t *Type, owner, name string) rt.Value {
	params := ts.library.Type(owner).Params
	return ts.static.Param(t.Object, params[slices.IndexFunc(params, func(p *sema.Param) bool { return p.Name == name })])
}

func (ts *Types) residues(t *Type) *scalar.Ring {
	n := ts.param(t, "Zmodn", "n").Int().Big()
	if n.Cmp(big.NewInt(maxTabulated)) <= 0 {
		return scalar.ByteResidues(int(n.Int64()))
	}
	return scalar.Residues(n)
}

func (ts *Types) chooseArray(t *Type, elem *rt.Type, length rt.Int) (chosen bool, err error) {
	held, err := ts.Of(elem)
	if err != nil || length.Sign() == 0 || length.Mul(rt.FromGoInt(max(held.words(), 1))).Greater(rt.NewInt(maxArrayWords)) {
		return false, err
	}
	t.Kind, t.Elem, t.Len, t.Within = Array, held, rt.ToGoInt[int](length), []*Type{held}
	return true, nil
}

func (ts *Types) chooseExtension(t *Type) (chosen bool, err error) {
	ring, modulus := ts.param(t, "PolyMod", "ring").AsType(), ts.param(t, "PolyMod", "modulus")
	coefficients := eval.Field(modulus, ts.library.Type("Poly").Fields[0]).Vector()
	degree := coefficients.Len() - 1
	base, err := ts.Of(ring)
	if err != nil {
		return false, err
	}
	if base.Kind != Scalar {
		return ts.chooseArray(t, ring, rt.FromGoInt(degree))
	}
	size := new(big.Int).Exp(base.Ring.Size(), big.NewInt(int64(degree)), nil)
	switch {
	case ts.library.Is(base, "Zmodn") && base.Ring.Size().Cmp(big.NewInt(2)) == 0:
		bits := new(big.Int)
		for i := range degree + 1 {
			bits.SetBit(bits, i, ts.Number(base, coefficients.At(i)).Bit(0))
		}
		t.Ring = scalar.Binary(bits)
	case size.Cmp(big.NewInt(maxTabulated)) <= 0 && ts.static.Restricts(t.Object, ts.library.Type("FiniteField")):
		t.Ring, err = ts.tabulated(t)
		if err != nil {
			return false, Unrepresentable{err.Error()}
		}
	default:
		return ts.chooseArray(t, ring, rt.FromGoInt(degree))
	}
	t.Kind, t.Characteristic, t.Within = Scalar, base.Characteristic, []*Type{base}
	return true, nil
}

// tabulated has the library compute the powers of a generator, from which all products follow.
func (ts *Types) tabulated(t *Type) (*scalar.Ring, error) {
	table, err := ts.static.Table(ts.library.Type("FiniteField"), t.Object)
	if err != nil {
		return nil, err
	}
	results, err := ts.static.Call(ts.library.Helper("generator-powers"), []rt.Value{table}, eval.Ample)
	if err != nil {
		return nil, err
	}
	var powers []byte
	for i := range results[1].Vector().Len() {
		powers = append(powers, byte(ts.numberOf(t.Object, results[1].Vector().At(i)).Uint64()))
	}
	return scalar.Tabulated(rt.ToGoInt[int](results[0].Int()), powers), nil
}

// Number returns the place of an element of a Scalar in the order of nth-element.
func (ts *Types) Number(t *Type, element rt.Value) *big.Int { return ts.numberOf(t.Object, element) }

func (ts *Types) numberOf(object *rt.Type, element rt.Value) *big.Int {
	residue := eval.Field(element, ts.static.DeclOf(object).Fields[0])
	if residue.Type() == rt.IntegerType {
		return residue.Int().Big()
	}
	coefficients, number := eval.Field(residue, ts.library.Type("Poly").Fields[0]).Vector(), new(big.Int)
	for i := coefficients.Len() - 1; i >= 0; i-- {
		ring := coefficients.At(i).Type()
		number.Mul(number, ts.known[ring].Ring.Size()).Add(number, ts.numberOf(ring, coefficients.At(i)))
	}
	return number
}

// Elements returns those that a value of an Array has.
func (ts *Types) Elements(t *Type, value rt.Value) (elements []rt.Value, err error) {
	field := eval.Field(value, t.Decl.Fields[0])
	if ts.library.Is(t, "PolyMod") {
		field = eval.Field(field, ts.library.Type("Poly").Fields[0])
	}
	zero, err := ts.Zero(t.Elem)
	elements = slices.Repeat([]rt.Value{zero}, t.Len)
	for i := range field.Vector().Len() {
		elements[i] = field.Vector().At(i)
	}
	return elements, err
}

// Zero returns the zero of a type that restricts the library's <AbelianGroup>.
func (ts *Types) Zero(t *Type) (rt.Value, error) {
	group := ts.library.Type("AbelianGroup")
	table, err := ts.static.Table(group, t.Object)
	if err != nil {
		return table, err
	}
	return ts.static.Dist(table, group.Members[slices.IndexFunc(group.Members, func(m *sema.Member) bool { return m.Name == "zero" })])
}
