package sema

import "fmt"

// Layouts are found by union-find over the edges between types with fields. If <Point3> restricts
// <Point2>, both are held in the struct of <Point2>, and the further field is kept beside it (rt.Object.Added).

// assignLayouts gives each type the Go struct of the ancestor that first has fields. Types that
// have a restriction in common must share one struct, which is that of the shortest.
func (dc declarer) assignLayouts() {
	root := func(d *Decl) *Decl {
		for d.Layout != d {
			d = d.Layout
		}
		return d
	}
	for _, d := range dc.decls {
		if !d.nominal.Represented {
			continue
		}
		d.Layout = d
		for _, edge := range d.Parents {
			if edge.Parent.Layout == nil {
				continue
			}
			short, long := root(edge.Parent), root(d)
			if long != d && (len(long.Fields) < len(short.Fields) || len(long.Fields) == len(short.Fields) && long.Module != dc.module) {
				short, long = long, short
			}
			if long.Module == dc.module {
				long.Layout = short
			} else if long != short && !d.broken {
				dc.errorf(edge.clause.Span, "%v cannot restrict both %v and %v: %v belongs to another module, where its objects have a Go struct of their own",
					d, short, long, long).Help = fmt.Sprintf("make one of %v and %v restrict the other", long, short)
			}
		}
	}
	for _, d := range dc.decls {
		if d.nominal.Represented && !d.broken {
			d.Layout = root(d)
			for i, stored := range d.Layout.Fields {
				d.Fields[i].Stored = stored
			}
		}
	}
}
