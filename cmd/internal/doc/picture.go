package doc

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/sema"
)

// Sizes in pixels. The style sheet sets a monospaced font whose characters fit cellWidth.
const (
	cellWidth   = 8
	boxHeight   = 26
	layerHeight = 62
	border      = 10
	minRowWidth = 720 // the least room for a row of unrelated types
	// largestFamily is the most types in the picture on a type's page.
	largestFamily = 30
)

// A picture is a hierarchy, ready to be written as SVG.
type picture struct {
	Beside        bool // it is narrow enough for text to flow past
	Width, Height int
	Boxes         []box
	Lines         []line
}

type box struct {
	Type                sema.Definition
	Label, Hint, Class  string
	X, Y, Width, Height int
}

type line struct {
	Child, Parent int // in Boxes
	Path, Hint    string
	Dashed        bool
}

// withAncestors returns the types and all their ancestors.
func (l *library) withAncestors(decls ...*sema.Decl) (all []*sema.Decl) {
	seen := map[*sema.Decl]bool{}
	var visit func(d *sema.Decl)
	visit = func(d *sema.Decl) {
		if seen[d] || d.Builtin == sema.ObjectType {
			return
		}
		seen[d], all = true, append(all, d)
		for _, parent := range l.parentsOf(d) {
			visit(parent.Decl)
		}
	}
	for _, d := range decls {
		visit(d)
	}
	return all
}

// hierarchy draws a module's types, those that it extends, and their ancestors.
func (l *library) hierarchy(m *sema.Module) *picture {
	decls := slices.DeleteFunc(l.decls(m.Neighbours()...), func(d *sema.Decl) bool {
		return d.Module != m && !slices.ContainsFunc(l.parentsOf(d), func(r sema.Restriction) bool { return r.Module == m })
	})
	return l.draw(l.withAncestors(decls...), nil)
}

// family draws a type among its ancestors and children, or as many of the nearest as stay legible.
func (l *library) family(d *sema.Decl) *picture {
	decls := l.withAncestors(d)
	if len(decls) > largestFamily {
		decls = decls[:1]
		for _, parent := range l.parentsOf(d) {
			decls = append(decls, parent.Decl)
		}
	}
	if len(decls)+len(l.below[d]) <= largestFamily {
		for _, r := range l.below[d] {
			decls = append(decls, r.child)
		}
	}
	p := l.draw(decls, d)
	if p != nil {
		p.Beside = p.Width <= minRowWidth
	}
	return p
}

// draw returns nil if no two of the types are related.
func (l *library) draw(decls []*sema.Decl, focus *sema.Decl) *picture {
	p := new(picture)
	vertexOf, index := map[*sema.Decl]*vertex{}, map[*vertex]int{}
	var vertices []*vertex
	for _, d := range decls {
		if vertexOf[d] != nil {
			continue
		}
		b := box{Type: d, Label: d.Name, Hint: synopsis(docOf(d)), Class: "abstract", Width: cells(d.Name)*cellWidth + 20, Height: boxHeight}
		if hasObjects(d) {
			b.Class = "concrete"
		}
		if d == focus {
			b.Class += " focus"
		}
		v := &vertex{width: b.Width}
		vertexOf[d], index[v], vertices, p.Boxes = v, len(vertices), append(vertices, v), append(p.Boxes, b)
	}
	var arcs []*arc
	hints, related := map[*arc]string{}, map[*vertex]bool{}
	for _, b := range p.Boxes {
		d := b.Type.(*sema.Decl)
		for _, parent := range l.parentsOf(d) {
			if vertexOf[parent.Decl] == nil || parent.Decl != focus && l.isChild(d, focus) {
				continue // a child's other parents would only tangle the picture
			}
			a := &arc{child: vertexOf[d], parent: vertexOf[parent.Decl], dashed: parent.When != nil}
			hints[a] = bracketed(d) + " restricts " + bracketed(parent.Decl)
			if a.dashed {
				hints[a] += " " + l.condition(parent.When, d).String()
			}
			arcs, related[a.child], related[a.parent] = append(arcs, a), true, true
		}
	}
	if arcs == nil {
		return nil
	}
	all, arcs := layOut(slices.DeleteFunc(slices.Clone(vertices), func(v *vertex) bool { return !related[v] }), arcs)
	left, right := math.MaxInt, math.MinInt
	for _, v := range slices.Concat(all...) {
		left, right = min(left, v.x-v.width/2), max(right, v.x+v.width/2)
	}
	for _, v := range slices.Concat(all...) {
		v.x += border - left
	}
	p.Width, p.Height = right-left+2*border, top(len(all)-1)+boxHeight+border
	for _, a := range arcs {
		p.Lines = append(p.Lines, line{index[a.child], index[a.parent], a.path(), hints[a], a.dashed})
	}
	// Types that restrict only <object>, and have no restrictions, go in rows underneath.
	x, y, room := border, top(len(all)), max(p.Width, minRowWidth)
	for i, v := range vertices {
		b := &p.Boxes[i]
		if related[v] {
			b.X, b.Y = v.x-v.width/2, top(v.layer)
			continue
		}
		if x > border && x+v.width > room {
			x, y = border, y+boxHeight+border
		}
		b.X, b.Y, x = x, y, x+v.width+border
		p.Width, p.Height = max(p.Width, x), y+boxHeight+border
	}
	return p
}

func top(layer int) int { return border + layer*layerHeight }

// path curves only between layers, so it never passes behind a box. It starts at the parent, so
// that the dashes of arcs which share a trunk coincide.
func (a *arc) path() string {
	var d strings.Builder
	x, y := a.parent.x, top(a.parent.layer)+boxHeight
	fmt.Fprintf(&d, "M%d %d", x, y)
	for _, v := range slices.Backward(append([]*vertex{a.child}, a.through...)) {
		middle := (y + top(v.layer)) / 2
		fmt.Fprintf(&d, "C%d %d %d %d %d %d", x, middle, v.x, middle, v.x, top(v.layer))
		x, y = v.x, top(v.layer)+boxHeight
		if v != a.child {
			fmt.Fprintf(&d, "V%d", y)
		}
	}
	return d.String()
}

// isChild reports whether d is drawn below focus.
func (l *library) isChild(d, focus *sema.Decl) bool {
	return slices.ContainsFunc(l.below[focus], func(r restriction) bool { return r.child == d })
}
