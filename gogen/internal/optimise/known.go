package optimise

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

// A Known is a type that is known up to the values of its parameters, such as a modulus.
// Equal ones are the same pointer.
type Known struct {
	Decl   *sema.Decl
	Params []*Known // nil for a value, or for a type that is not known
	depth  int
	weight int // how many types are known within it
}

// maxDepth bounds the nesting of known types, so that a tower built by recursion gets only so many specialisations.
const maxDepth = 6

func (o *optimiser) knownType(d *sema.Decl, params []*Known) *Known {
	k := &Known{Decl: d, Params: slices.Clone(params), depth: 1, weight: 1}
	key := fmt.Sprintf("%p", d)
	for i, p := range k.Params {
		if p != nil && (p.depth >= maxDepth || p.isHollow()) {
			k.Params[i], p = nil, nil
		}
		key += fmt.Sprintf(" %p", p)
		if p != nil {
			k.depth, k.weight = max(k.depth, p.depth+1), k.weight+p.weight
		}
	}
	if o.known[key] == nil {
		o.known[key], o.knownList = k, append(o.knownList, k)
	}
	return o.known[key]
}

// isHollow reports whether k is a container of unknown types. Code over something that holds such
// containers would gain nothing from a specialisation.
func (k *Known) isHollow() bool {
	isType := func(p *sema.Param) bool { return p.Type.Table() != nil || p.Type.Decl().Builtin == sema.TypeType }
	return k.weight == 1 && slices.ContainsFunc(k.Decl.Params, isType) && !slices.ContainsFunc(k.Decl.Fields, IsSelfField)
}

// String writes the type as a pattern.
func (k *Known) String() string {
	if k == nil {
		return "_"
	}
	if len(k.Params) == 0 {
		return k.Decl.String()
	}
	text := "(art " + k.Decl.String()
	for _, p := range k.Params {
		text += " " + p.String()
	}
	return text + ")"
}

// Words returns the names of the types within k, outermost first.
func (k *Known) Words() []string {
	words := []string{k.Decl.Name}
	for _, p := range k.Params {
		if p != nil {
			words = append(words, p.Words()...)
		}
	}
	return words
}

// roots gives the types that the unknowns of one procedure are known to be.
type roots map[any]*Known

// evaluate returns what is known of an exact type, or nil.
func (o *optimiser) evaluate(x sema.Exact, known roots) *Known {
	switch {
	case x.Decl != nil && !o.canName(&x.Decl.Header):
		return nil
	case x.Decl != nil && x.Decl.Builtin != sema.FunctionType && (x.Decl.Layout != nil || !x.Decl.HasTable()):
		params := make([]*Known, len(x.Args))
		for i, arg := range x.Args {
			params[i] = o.evaluate(arg, known)
		}
		return o.knownType(x.Decl, params)
	case x.Of != nil:
		return o.paramOf(o.evaluate(*x.Of, known), x.Param)
	}
	return known[x.Root]
}

// paramOf returns a type parameter of k, or of one of its ancestors.
func (o *optimiser) paramOf(k *Known, p *sema.Param) *Known {
	if k == nil {
		return nil
	}
	if k.Decl == p.Owner {
		return k.Params[p.Index]
	}
	v := o.defaultView(k, p.Owner)
	if v.root == nil {
		return nil
	}
	// Each of many ancestors may name the parameter twice.
	key := knownParam{k, p}
	if _, seen := o.inherited[key]; !seen {
		last := v.path[len(v.path)-1]
		o.inherited[key] = o.evaluate(last.ArgExact(p.Index), selfIs(last.Child, k))
	}
	return o.inherited[key]
}

type knownParam struct {
	of    *Known
	param *sema.Param
}

func selfIs(d *sema.Decl, k *Known) roots {
	if root := d.SelfExact().Root; root != nil {
		return roots{root: k}
	}
	return roots{}
}

// A view is a table of a known type: that of root, and then along path. It is unknown if root is nil.
type view struct {
	root *sema.Decl
	path []*sema.Edge
}

// defaultView returns the view of k as d that a lookup at run time finds.
func (o *optimiser) defaultView(k *Known, d *sema.Decl) view {
	if k == nil {
		return view{}
	}
	root, path := o.module.ViewAfresh(k.Decl, d)
	return view{root, path}
}

func (v view) along(edge *sema.Edge) view {
	if v.root == nil {
		return v
	}
	return view{v.root, append(slices.Clip(v.path), edge)}
}

// inRoot returns the root's member that m is in this view.
func (v view) inRoot(m *sema.Member) *sema.Member {
	for _, edge := range slices.Backward(v.path) {
		m = edge.Members[slices.Index(edge.Parent.Members, m)]
	}
	return m
}

// key is the same for views in which every member of d means the same.
func (v view) key(d *sema.Decl) (key string) {
	if v.root == nil {
		return "?"
	}
	for _, m := range d.Members {
		key += v.inRoot(m).Key + ","
	}
	return key
}

// filler returns the only way in which the slot or distinguished object m is filled, or nil.
// The type or extension that fills it is the owner of the member returned.
func (o *optimiser) filler(k *Known, v view, m *sema.Member) (*sema.Member, *sema.Function) {
	for v.root != nil && o.canName(&v.root.Header) && o.accessTo(v.root.Module) >= Open {
		m = v.inRoot(m)
		if fill := v.root.Filled(m); fill != nil {
			if len(fill.Choices) != 1 {
				break
			}
			return m, fill.Choices[0].Function
		}
		// An extension takes the members that its base has already from there.
		bases := v.root.Bases
		i := slices.IndexFunc(bases, func(edge *sema.Edge) bool { return slices.Contains(edge.Members, m) })
		if i < 0 {
			break
		}
		m, v = bases[i].Parent.Members[slices.Index(bases[i].Members, m)], o.defaultView(k, bases[i].Parent)
	}
	return nil, nil
}

// fieldType returns what is known of the type of a field of k's objects.
func (o *optimiser) fieldType(k *Known, f *sema.Field) *Known {
	return o.evaluate(f.Type.Exact(), selfIs(f.Owner, k))
}

// isLight reports whether objects of type k are made of numbers and links alone.
func (o *optimiser) isLight(k *Known, depth int) bool {
	if k == nil || k.Decl.Builtin == sema.VectorType || depth > maxDepth {
		return false
	}
	return !slices.ContainsFunc(k.Decl.Fields, func(f *sema.Field) bool {
		return !IsSelfField(f) && !o.isLight(o.fieldType(k, f), depth+1)
	})
}
