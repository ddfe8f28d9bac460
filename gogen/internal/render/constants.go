package render

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/newspeak-go/newspeak/gogen/internal/comment"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/naming"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/rt"
)

// This file spells constants. One that a reader could not take in where it is used, or that must be one object, gets a variable.

// maxInlineParts is the most numbers that a constant may have and still be written in place.
const maxInlineParts = 3

// constant returns c as Go, which may be untyped. An integer is given the width.
func (r *renderer) constant(c *mir.Const, width repr.Width) ir.Expr {
	if r.needsVariable(c) {
		r.once(c, func() { r.declareConstant(c) })
		return ir.Name{Name: r.constantName(c)}
	}
	return r.literal(c, width)
}

func (r *renderer) needsVariable(c *mir.Const) bool {
	switch kind := c.Type.Kind; {
	case kind == repr.Integer:
		_, fits := c.Atom.Int().Int64()
		return !fits
	case c.TextOf != nil:
		return true
	case kind < repr.Scalar || c.IsZeroValue():
		return false
	case kind == repr.Scalar:
		return !c.Type.Ring.IsByte()
	case kind == repr.Vector || c.HasIdentity() || c.Name != "":
		return true
	}
	parts := 0
	c.Walk(func(*mir.Const) { parts++ })
	return parts > maxInlineParts+1
}

// typed gives a constant its type, where Go would give it another.
func (r *renderer) typed(x ir.Expr, t *repr.Type, width repr.Width) ir.Expr {
	_, isNumber := x.(ir.Number)
	if x == ir.Expr(ir.Nil) || isNumber && (t.Kind != repr.Integer || width != repr.Int) {
		return pure(r.goType(t, width), x)
	}
	return x
}

func (r *renderer) literal(c *mir.Const, width repr.Width) ir.Expr {
	t := c.Type
	switch t.Kind {
	case repr.Boolean:
		return ir.Name{Name: c.Atom.String()}
	case repr.Integer:
		return r.integer(c.Atom.Int(), width)
	case repr.Word:
		if c.Atom.Word() > math.MaxUint16 {
			return ir.Number(fmt.Sprintf("%#x", c.Atom.Word()))
		}
		return ir.Number(c.Atom.String())
	case repr.Real:
		if x := c.Atom.Real(); math.IsInf(x, 0) || x != x || x == 0 && math.Signbit(x) {
			return pure(standard("math", "Float64frombits"), ir.Number(fmt.Sprintf("%#x", math.Float64bits(x))))
		}
		return ir.Number(c.Atom.String())
	case repr.String:
		return ir.String(c.Atom.Text())
	case repr.Symbol:
		return pure(r.rt("Symbol"), ir.String(c.Atom.Symbol()))
	case repr.Bytes:
		return pure(r.rt("Bytes"), ir.String(c.Atom.Bytes()))
	case repr.Scalar:
		return r.scalarLiteral(c)
	}
	if c.IsZeroValue() && (isHandle(t) || isStruct(t) && !t.ByReference) {
		return &ir.Composite{Type: r.goType(t, width)}
	} else if c.IsZeroValue() {
		return ir.Nil
	}
	return r.construction(t, c.Tag, len(c.Parts), func(i int, width repr.Width) ir.Expr {
		if t.Kind == repr.Record && c.Parts[i].IsZeroValue() {
			return nil
		}
		return r.constant(c.Parts[i], width)
	})
}

func (r *renderer) integer(n rt.Int, width repr.Width) ir.Expr {
	switch _, fits := n.Int64(); {
	case width != repr.Unbounded:
		return ir.Number(n.String())
	case n.Eq(rt.NullInt()):
		return pure(r.rt("NullInt"))
	case fits:
		return pure(r.rt("NewInt"), ir.Number(n.String()))
	}
	return pure(r.rt("MustParseInt"), ir.String(n.String()))
}

func (r *renderer) scalarLiteral(c *mir.Const) ir.Expr {
	t := c.Type
	literal := &ir.Composite{Type: r.goType(t, repr.Unbounded), Compact: true}
	if c.IsZeroValue() && isStruct(t) {
		return literal
	}
	for _, field := range t.Ring.Literal(c.Atom.Int().Big()) {
		literal.Values = append(literal.Values, ir.Number(field))
	}
	if !isStruct(t) {
		return literal.Values[0]
	}
	return literal
}

// construction returns a new Record, Array or Vector. part gives each of its parts, or nil for a field to leave out.
func (r *renderer) construction(t *repr.Type, tag, count int, part func(i int, width repr.Width) ir.Expr) ir.Expr {
	if t.Kind != repr.Record {
		elements := new(ir.Composite)
		for i := range count {
			elements.Values = append(elements.Values, part(i, repr.Unbounded))
		}
		if t.Kind == repr.Array {
			return r.newArray(t, elements.Values)
		}
		elements.Type = r.sliceType(t)
		if t.Boxed {
			return &ir.Unary{Op: "&", X: elements}
		}
		return elements
	}
	r.use(t)
	record := &ir.Composite{Type: ir.Name{Name: r.fieldsName(t)}}
	if tag != 0 {
		record.Keys, record.Values = []string{"tag"}, []ir.Expr{r.tag(t, tag)}
	}
	for i, f := range t.FieldsOf(tag)[:count] {
		if value := part(i, f.Width); value != nil {
			record.Keys, record.Values = append(record.Keys, r.field(t, f)), append(record.Values, value)
		}
	}
	switch {
	case isHandle(t):
		return &ir.Composite{Type: ir.Name{Name: t.Name}, Values: []ir.Expr{&ir.Unary{Op: "&", X: record}}}
	case t.ByReference:
		return &ir.Unary{Op: "&", X: record}
	}
	return record
}

func (r *renderer) declareConstant(c *mir.Const) {
	name := r.constantName(c)
	decl := &ir.VarDecl{Name: name, Constant: c.TextOf != nil}
	for i, part := range c.Parts {
		if part.Name == "" && c.Name != "" && c.Type.Kind == repr.Record {
			part.Name = c.Name + "-" + c.Type.FieldsOf(c.Tag)[i].Source.Name
		} else if part.Name == "" && c.Name != "" && part.Type.Kind == repr.Scalar {
			part.Name = fmt.Sprint(c.Name, "-", i)
		}
	}
	if isCyclic(c) {
		decl.Value = r.cycle(c)
	} else {
		decl.Value = r.literal(c, repr.Unbounded)
	}
	if c.Type.Kind == repr.Scalar {
		decl.Above = []string{fmt.Sprintf("%s is the element whose number is %v.", name, c.Atom)}
		if c.Type.IsResidue() {
			decl.Above = []string{fmt.Sprintf("%s is the residue of %s.", name, strings.Replace(strings.Replace(residueText(c), "minus", "-", 1), "one", "1", 1))}
		}
	}
	e := r.at(r.homeOf(cmp.Or(c.TextOf, c.Type)), r.inTests, constantRank, name)
	e.decls = []ir.Decl{decl}
	r.entries = append(r.entries, e)
}

// residueText returns the number of a residue, or its word if that says the same more briefly.
func residueText(c *mir.Const) string {
	if word := numberWord(c); strings.HasPrefix(word, "minus") && word != c.Name {
		return word
	}
	return c.Atom.String()
}

func leadsTo(from, to *mir.Const) (found bool) {
	for _, part := range from.Parts {
		part.Walk(func(inner *mir.Const) { found = found || inner == to })
	}
	return found
}

func isCyclic(c *mir.Const) bool { return c.HasIdentity() && leadsTo(c, c) }

// cycle returns the value of a constant that leads back to itself, as the null of a list does. Go's initialisers
// cannot, so a function makes all the objects of the cycle and then fills them.
func (r *renderer) cycle(c *mir.Const) ir.Expr {
	var members []*mir.Const
	c.Walk(func(part *mir.Const) {
		if part.HasIdentity() && leadsTo(part, c) {
			members = append(members, part)
		}
	})
	if first := r.cycleOwner(members); first != c {
		return r.pathFrom(first, c)
	}
	made := map[*mir.Const]ir.Expr{}
	f := &ir.Func{Results: []ir.Expr{r.goType(c.Type, repr.Unbounded)}}
	for _, member := range members {
		v := &ir.Var{Name: member.Describe(), Made: true}
		made[member], f.Body = v, append(f.Body, &ir.Define{Vars: []*ir.Var{v}, Values: []ir.Expr{r.emptyObject(member)}})
	}
	var within func(part *mir.Const, width repr.Width) ir.Expr
	within = func(part *mir.Const, width repr.Width) ir.Expr {
		if made[part] != nil {
			return made[part]
		} else if !leadsTo(part, c) {
			return r.constant(part, width)
		}
		return r.construction(part.Type, part.Tag, len(part.Parts), func(i int, width repr.Width) ir.Expr { return within(part.Parts[i], width) })
	}
	for _, member := range members {
		for i, part := range member.Parts {
			place, width := r.partOf(made[member], member, i)
			if !part.IsZeroValue() {
				f.Body = append(f.Body, &ir.Assign{Places: []ir.Expr{place}, Values: []ir.Expr{within(part, width)}})
			}
		}
	}
	f.Body = append(f.Body, &ir.Return{Values: []ir.Expr{made[c]}})
	return &ir.Call{Func: f}
}

// cycleOwner returns the member of a cycle whose variable makes them all: the first to be declared.
func (r *renderer) cycleOwner(members []*mir.Const) *mir.Const {
	i := slices.IndexFunc(members, func(member *mir.Const) bool { return r.isKnown[[2]any{member, "cycle"}] })
	if i < 0 {
		i = len(members) - 1
	}
	r.isKnown[[2]any{members[i], "cycle"}] = true
	return members[i]
}

func (r *renderer) emptyObject(c *mir.Const) ir.Expr {
	if c.Type.Kind == repr.Record {
		return r.construction(c.Type, c.Tag, 0, nil)
	}
	return r.boxed(c.Type, builtin("make", r.sliceType(c.Type), ir.Number(strconv.Itoa(len(c.Parts)))))
}

// partOf returns the place of the i'th part of c, which x holds.
func (r *renderer) partOf(x ir.Expr, c *mir.Const, i int) (ir.Expr, repr.Width) {
	switch t := c.Type; t.Kind {
	case repr.Record:
		return dot(x, r.field(t, t.FieldsOf(c.Tag)[i])), t.FieldsOf(c.Tag)[i].Width
	case repr.Array:
		return elementAt(t, x, i), repr.Unbounded
	default:
		x = unboxed(t, x)
	}
	return &ir.Index{X: x, Index: ir.Number(strconv.Itoa(i))}, repr.Unbounded
}

// pathFrom returns the way from one constant to another within it.
func (r *renderer) pathFrom(from, to *mir.Const) ir.Expr {
	paths := map[*mir.Const]ir.Expr{from: r.constant(from, repr.Unbounded)}
	for queue := []*mir.Const{from}; paths[to] == nil; queue = queue[1:] {
		for i, part := range queue[0].Parts {
			if paths[part] == nil && (part == to || leadsTo(part, to)) {
				paths[part], _ = r.partOf(paths[queue[0]], queue[0], i)
				queue = append(queue, part)
			}
		}
	}
	return paths[to]
}

// global returns a variable of the package.
func (r *renderer) global(g *mir.Global) ir.Expr {
	if r.of[g] == "" {
		r.of[g] = r.claimTopLevel(naming.Private(g.Source.Name), naming.Private(g.Source.Name, "value"))
	}
	name := r.of[g]
	r.once(g, func() {
		decl := &ir.VarDecl{Origin: ir.Origin{Above: comment.Describe(name, g.Source.Form.Doc(), "")}, Name: name, Type: r.goType(g.Type, repr.Unbounded)}
		e := r.at(g.Source.Form, r.inTests, constantRank, name)
		if g.Compute != nil {
			// Go initialises variables in the order of their declarations, so these stay together in the order of their effects.
			e = r.at(nil, false, constantRank, fmt.Sprintf(" %06d", slices.Index(r.program.Globals, g)))
			decl.Type, decl.Value = nil, &ir.Call{Func: ir.Name{Name: r.of[g.Compute]}}
		} else if !g.Initial.IsZeroValue() {
			decl.Type, decl.Value = nil, r.typed(r.constant(g.Initial, repr.Unbounded), g.Type, repr.Unbounded)
		}
		e.decls = []ir.Decl{decl}
		r.entries = append(r.entries, e)
	})
	return ir.Name{Name: name, Mutable: true}
}

func (r *renderer) boxed(t *repr.Type, slice ir.Expr) ir.Expr {
	if t.Boxed {
		return pure(r.rt("Boxed"), slice)
	}
	return slice
}

func unboxed(t *repr.Type, x ir.Expr) ir.Expr {
	if made, ok := x.(*ir.Unary); ok && made.Op == "&" {
		return made.X
	} else if t.Boxed {
		return &ir.Unary{Op: "*", X: x}
	}
	return x
}
