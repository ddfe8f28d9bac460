package sema

// FieldTypeObjects returns, for each of d's Fields, code for the exact type of its values, or nil if they
// may be of several types. The code reads d.Self. It may not be called from two goroutines at once.
func (d *Decl) FieldTypeObjects() []Expr {
	in := newElaborator(d.Module.unit.topLevel().inTableOf(d).silent())
	types := make([]Expr, len(d.Fields))
	for i, f := range d.Fields {
		unrestricted := *f.spec
		unrestricted.Subdomains = nil
		if t := nullType(&unrestricted); t != nil {
			types[i] = in.findTypeObject(d.Span, t)
		}
	}
	return types
}
