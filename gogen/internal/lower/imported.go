package lower

// This file lowers the two sides of specialising across modules: what a library offers to its
// importers, and the guards that tie an importer to the versions that it took code from.

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/naming"
	"github.com/newspeak-go/newspeak/gogen/internal/optimise"
	"github.com/newspeak-go/newspeak/sema"
)

// Versions says how modules are told from other versions of themselves.
type Versions struct {
	Fingerprints interface {
		Module(*sema.Module) uint64
		File(*sema.File) uint64 // its share of its module's
	}
	// Offered is set if importers may take in the code of the module being lowered.
	Offered bool
	// Sources has the base names of the package's sources, in order.
	Sources []string
	// Runtime is the format version of the runtime, or 0 for the latest.
	Runtime int
}

func hexadecimal(n uint64) ir.Expr { return ir.Number(fmt.Sprintf("0x%016x", n)) }

// fingerprintDecl returns a file's constant in the chain that makes up the fingerprint. Each holds the share of
// its own source, so an edit changes only its own file, and edits to different files never conflict in a merge.
func (m *module) fingerprintDecl(file *sema.File) ir.Decl {
	if m.shares == nil {
		m.shares = m.names.Shares(m.Module, m.versions.Sources)
	}
	i := slices.Index(m.versions.Sources, filepath.Base(file.Syntax.Source.Name))
	decl := &ir.VarDecl{Name: m.shares[i], Value: hexadecimal(m.versions.Fingerprints.File(file)), Constant: true}
	if i == 0 {
		decl.Above = []string{
			naming.Fingerprint + " identifies this version of the module's source.",
			"It is for generated packages that have inlined some of it.",
		}
	}
	if i+1 < len(m.shares) {
		decl.Value = &ir.Binary{X: decl.Value, Op: "^", Y: ir.Name{Name: m.shares[i+1]}}
	}
	return decl
}

// guards returns constants that Go refuses unless each module that the plan relies on is as it was.
// The difference of two fingerprints is negated, and only 0 is then a uint.
func (m *module) guards() (decls []ir.Decl) {
	for _, other := range m.plan.ReliesOn {
		doc := fmt.Sprintf("This package is specialised for one version of %s. If this line does not compile, run newspeak gen.", other.Name)
		difference := &ir.Binary{X: m.in(other, naming.Fingerprint), Op: "^", Y: hexadecimal(m.versions.Fingerprints.Module(other))}
		decls = append(decls, &ir.VarDecl{
			Origin: ir.Origin{Above: []string{doc}}, Name: "_", Constant: true,
			Type: ir.Name{Name: "uint"}, Value: &ir.Unary{Op: "-", X: difference},
		})
	}
	return decls
}

// linkPlaces returns the methods through which importers reach the links of d's objects.
func (m *module) linkPlaces(d *sema.Decl) (decls []ir.Decl) {
	if !m.versions.Offered || d.Internal {
		return nil
	}
	for _, f := range d.Fields {
		if x := m.receiver(d); optimise.IsLink(f) {
			decls = append(decls, briefly(m.linkageReceiver(), m.names.LinkPlace(f), pointerTo(x.Type), m.placeOfLink(x, f), x))
		}
	}
	return decls
}

// placeOfLink returns the address of a field that links one object to the next.
func (m *module) placeOfLink(object ir.Expr, f *sema.Field) ir.Expr {
	if home := f.Owner.Module; home != m.Module {
		return pure(dot(m.in(home, naming.Linkage), m.names.LinkPlace(f)), object)
	}
	return addressOf(dot(object, m.fieldNames(f).Name))
}

// importedDecls returns the specialisations of other modules' procedures, and the spare lists of their types.
func (m *module) importedDecls() (decls []ir.Decl) {
	for _, d := range m.plan.Recycled {
		if d.Module != m.Module {
			decls = append(decls, m.spareMethods(d)...)
		}
	}
	imported := slices.DeleteFunc(slices.Clone(m.plan.Specialisations), func(c *optimise.Specialisation) bool { return c.Of.Module == m.Module })
	// In the order of their names, an edit that needs one more moves none of the others.
	slices.SortStableFunc(imported, func(a, b *optimise.Specialisation) int {
		return cmp.Compare(m.specialisationName(a), m.specialisationName(b))
	})
	for _, c := range imported {
		decls = append(decls, m.specialisationDecl(c)...)
	}
	return decls
}
