package render

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/comment"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/naming"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/gogen/internal/scalar"
)

// This file spells types, and declares those that have been mentioned.

// A usedType is one to declare.
type usedType struct {
	*repr.Type
	inTests bool
}

var predeclared = map[repr.Kind]string{repr.Boolean: "bool", repr.Word: "uint64", repr.Real: "float64", repr.String: "string"}

func (r *renderer) goType(t *repr.Type, width repr.Width) ir.Expr {
	switch t.Kind {
	case repr.Integer:
		return []ir.Expr{repr.Unbounded: r.rt("Int"), repr.Int64: ir.Name{Name: "int64"}, repr.Int: ir.Name{Name: "int"}}[width]
	case repr.Symbol:
		return r.rt("Symbol")
	case repr.Bytes:
		return r.rt("Bytes")
	case repr.Vector:
		if t.Boxed {
			return &ir.Unary{Op: "*", X: r.sliceType(t)}
		}
		return r.sliceType(t)
	case repr.Func:
		return &ir.FuncType{Params: r.goTypes(t.Params), Results: r.goTypes(t.Results)}
	case repr.Foreign:
		if name, ok := t.Go.(ir.Name); ok && name.Package != (ir.Package{}) {
			return r.qualified(name.Package, name.Name)
		} else if t.Go == nil {
			return &ir.Unary{Op: "*", X: r.goType(t.Elem, repr.Unbounded)}
		}
		return t.Go
	case repr.Scalar, repr.Array, repr.Record:
		return r.declaredType(t)
	}
	return ir.Name{Name: predeclared[t.Kind]}
}

func (r *renderer) goTypes(types []*repr.Type) (list []ir.Expr) {
	for _, t := range types {
		list = append(list, r.goType(t, repr.Unbounded))
	}
	return list
}

func (r *renderer) sliceType(t *repr.Type) ir.Expr {
	return &ir.Unary{Op: "[]", X: r.goType(t.Elem, repr.Unbounded)}
}

func (r *renderer) declaredType(t *repr.Type) ir.Expr {
	r.use(t)
	switch {
	case t.Name == "byte" && t.Kind == repr.Scalar:
		return ir.Name{Name: "byte"}
	case t.ByReference && !isHandle(t):
		return &ir.Unary{Op: "*", X: ir.Name{Name: r.typeName(t)}}
	}
	return ir.Name{Name: r.typeName(t)}
}

// isHandle reports whether t is an exported struct around a pointer to its fields.
func isHandle(t *repr.Type) bool { return t.ByReference && t.Name != "" && t.Name != "byte" }

func (r *renderer) use(t *repr.Type) {
	if r.isKnown[t] {
		return
	}
	r.isKnown[t], r.types = true, append(r.types, usedType{t, r.inTests})
	if t.Kind == repr.Array {
		r.goType(t.Elem, repr.Unbounded)
	}
}

// field returns the name of a field, which its struct then has.
func (r *renderer) field(of *repr.Type, f *repr.Field) string {
	r.use(of)
	r.typeName(of)
	if !r.fields[f] {
		// The struct may be the package's own though only a test reads this field, and then the field's type must be too.
		inTests := r.inTests
		r.fields[f], r.inTests = true, r.types[slices.IndexFunc(r.types, func(u usedType) bool { return u.Type == of })].inTests
		r.promote(f.Type)
		r.inTests = inTests
	}
	return r.of[f]
}

// promote mentions a type, and takes it out of the tests if that is where it was.
func (r *renderer) promote(t *repr.Type) {
	r.goType(t, repr.Unbounded)
	t.Holds(func(part *repr.Type) bool {
		for i := range r.types {
			if r.types[i].Type == part || slices.Contains(part.Params, r.types[i].Type) || slices.Contains(part.Results, r.types[i].Type) {
				r.types[i].inTests = r.types[i].inTests && r.inTests
			}
		}
		return false
	})
}

// tag returns the constant for a variant, which is 0 for a null.
func (r *renderer) tag(t *repr.Type, tag int) ir.Expr {
	r.isKnown[[2]any{t, "tag"}] = true
	r.use(t)
	if tag == 0 {
		return ir.Number("0")
	}
	r.isKnown[[2]any{t, "tags"}] = true
	return ir.Name{Name: r.tagName(t, tag)}
}

// homeOf returns the form that a type and its constants are declared beside.
func (r *renderer) homeOf(t *repr.Type) *frontend.Node {
	if t.Decl != nil && t.Decl.Form != nil && r.IsUsers(t.Decl.Form.Span.Origin().Source) {
		return t.Decl.Form
	}
	return r.Exported[t].Form
}

func (r *renderer) typeDoc(t *repr.Type, name string) []string {
	if exported, ok := r.Exported[t]; ok && t.Name != "byte" {
		return exported.Doc
	}
	if r.homeOf(t) == t.Decl.Form {
		return comment.Describe(name, t.Decl.Form.Doc(), "is the type "+t.Decl.Name+".")
	}
	doc := name + " is the library's " + t.Decl.Name
	if t.IsResidue() {
		doc = fmt.Sprint(name, " is an integer modulo ", t.Characteristic)
	} else if len(t.Within) > 0 {
		doc += ", of " + r.word(t.Within[0])
	}
	return []string{doc + "."}
}

func (r *renderer) declareTypes() (rings []Ring) {
	for i := 0; i < len(r.types); i++ {
		t, name := r.types[i], r.typeName(r.types[i].Type)
		e := r.at(r.homeOf(t.Type), t.inTests, typeRank, name)
		origin := ir.Origin{Above: r.typeDoc(t.Type, name)}
		switch t.Kind {
		case repr.Scalar:
			ring := Ring{t.Ring, r.ringName(t.Type), origin.Above, slices.Sorted(slices.Values(r.ops[t.Type]))}
			rings = append(rings, ring)
			if !isWrapped(t.Type) {
				continue
			}
			rings[len(rings)-1].TypeDoc = []string{fmt.Sprintf("%s is the number of an element of %s.", ring.TypeName, name)}
			e.decls = []ir.Decl{&ir.StructDecl{Origin: origin, Name: name, Fields: []*ir.Field{{Name: "v", Type: ir.Name{Name: ring.TypeName}}}}}
		case repr.Array:
			e.decls = []ir.Decl{r.arrayDecl(t.Type, origin)}
		default:
			e.decls = r.recordDecls(t.Type, origin)
		}
		r.entries = append(r.entries, e)
	}
	slices.SortFunc(rings, func(a, b Ring) int { return cmp.Compare(a.TypeName, b.TypeName) })
	return rings
}

// fieldsName returns the name of the struct that has the fields of t.
func (r *renderer) fieldsName(t *repr.Type) string {
	key := [2]any{t, "fields"}
	if !isHandle(t) {
		return r.typeName(t)
	} else if r.of[key] == "" {
		r.of[key] = r.claimTopLevel(naming.Private(t.Name, "fields"))
	}
	return r.of[key]
}

func (r *renderer) recordDecls(t *repr.Type, origin ir.Origin) (decls []ir.Decl) {
	record, notes := &ir.StructDecl{Origin: origin, Name: r.fieldsName(t)}, comment.Of(t.Decl.Form)
	if isHandle(t) {
		handle := &ir.StructDecl{Origin: origin, Name: t.Name, Fields: []*ir.Field{{Type: &ir.Unary{Op: "*", X: ir.Name{Name: record.Name}}}}}
		decls, record.Origin = append(decls, handle), ir.Origin{Above: []string{fmt.Sprintf("%s is what a %s points to.", record.Name, t.Name)}}
	}
	decls = append(decls, record)
	if t.HasVariants() && r.isKnown[[2]any{t, "tag"}] {
		record.Fields = append(record.Fields, &ir.Field{Name: "tag", Type: ir.Name{Name: "uint16"}})
	}
	for _, f := range t.Fields {
		if r.fields[f] {
			record.Fields = append(record.Fields, &ir.Field{Origin: notes.Take(f.Source.Form), Name: r.of[f], Type: r.goType(f.Type, f.Width)})
		}
	}
	if t.ByReference && len(record.Fields) == 0 {
		record.Fields = []*ir.Field{{Origin: ir.Origin{Beside: "so that each has an address of its own"}, Name: "_", Type: ir.Name{Name: "byte"}}}
	}
	if t.HasVariants() && r.isKnown[[2]any{t, "tags"}] {
		tags := &ir.EnumDecl{Origin: ir.Origin{Above: []string{"The variants of " + r.typeName(t) + "."}}, Type: ir.Name{Name: "uint16"}}
		for i, tag := range t.Decl.Tags {
			tags.Names = append(tags.Names, &ir.Field{Origin: notes.Take(tag.Form), Name: r.tagName(t, i+1)})
		}
		decls = append(decls, tags)
	}
	return decls
}

// spelling returns how an operation of a Scalar is written, and has it declared.
func (r *renderer) spelling(t *repr.Type, op scalar.Op) scalar.Spelling {
	r.use(t)
	if !slices.Contains(r.ops[t], op) {
		r.ops[t] = append(r.ops[t], op)
	}
	return t.Ring.Spelling(r.ringName(t), op)
}
