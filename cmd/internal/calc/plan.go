package calc

// This file resolves a call by searching for coercions. It proposes types for the arguments, the least
// change first, and takes the first that the checker accepts (compile.go):
//
//  1. the types as they are;
//  2. each join, which coerces some arguments, or their components, to a common type;
//  3. each join with that type enlarged, and then with one argument enlarged;
//  4. types that a signature of that name, or another argument's type, spells out;
//  5. for a single argument, its type with inverses.
//
// For example, no + takes a Poly(integer) and a rational. Their join at depth 0 is Poly(rational), for
// which there is one, so both are converted to it. The plan is cached under the name and the types.

import (
	"cmp"
	"iter"
	"slices"
	"sync"

	"github.com/newspeak-go/newspeak/rt"
)

// A plan is how to make a call on arguments of certain types.
type plan struct {
	targets   []operand // what to coerce the arguments to
	call      *rt.Func  // nil if the call has no meaning
	callbacks []int     // the number of arguments that each function among them will be given
}

// A planner finds the least coercions that make a call acceptable to the checker, and remembers them.
type planner struct {
	*library
	mutex sync.Mutex
	heads map[string]*planTree
}

// A planTree is a trie of plans, with a level for each argument.
type planTree struct {
	next            map[operand]*planTree
	exact, searched *plan
}

func (p *planner) node(head string, operands []operand) *planTree {
	if p.heads[head] == nil {
		p.heads[head] = new(planTree)
	}
	tree := p.heads[head]
	for _, o := range operands {
		next := tree.next[o]
		if next == nil {
			next = new(planTree)
			if tree.next == nil {
				tree.next = map[operand]*planTree{}
			}
			tree.next[o] = next
		}
		tree = next
	}
	return tree
}

// planFor returns the plan of a call. Unless coercing is set, it takes the operands as they are.
func (p *planner) planFor(head string, operands []operand, coercing bool) *plan {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if !coercing {
		return p.exactPlan(head, operands)
	}
	tree := p.node(head, operands)
	if tree.searched == nil {
		tree.searched = p.search(head, slices.Clone(operands))
	}
	return tree.searched
}

func (p *planner) exactPlan(head string, operands []operand) *plan {
	tree := p.node(head, operands)
	if tree.exact == nil {
		found := &plan{targets: slices.Clone(operands)}
		found.call, found.callbacks = p.compile(head, found.targets)
		tree.exact = found
	}
	return tree.exact
}

func (p *planner) search(head string, operands []operand) *plan {
	for targets := range p.candidates(head, operands) {
		rt.Poll()
		found := p.exactPlan(head, targets)
		// A store into a coerced copy would be lost.
		if found.call != nil && !(head[len(head)-1] == '!' && slices.ContainsFunc(operands, func(o operand) bool {
			return o.isObject() && o.typ.Restricts(rt.VectorType) && !slices.Contains(targets, o)
		})) {
			return found
		}
	}
	return new(plan)
}

// A join is the common type of some arguments, each taken at a depth: 0 for its own type, 1 for
// that of its coefficients or elements, and so on.
type join struct {
	depths []int // for each argument, or notJoined
	shared *rt.Type
}

const (
	notJoined = -1
	maxDepth  = 2 // the coefficients of the polynomials in a list
	maxJoins  = 4096
)

// candidates yields the types to which the operands can be coerced, the least first.
func (p *planner) candidates(head string, operands []operand) iter.Seq[[]operand] {
	return func(yield func([]operand) bool) {
		if !yield(operands) {
			return
		}
		joins, joined := p.joins(operands), [][]operand{operands}
		for _, m := range joins {
			if targets := p.targets(operands, m.depths, m.shared); targets != nil {
				joined = append(joined, targets)
				if !yield(targets) {
					return
				}
			}
		}
		for _, m := range joins {
			for _, larger := range p.enlargements(m.shared) {
				if targets := p.targets(operands, m.depths, larger); targets != nil && !yield(targets) {
					return
				}
			}
		}
		for _, targets := range joined {
			for i, o := range targets {
				if !o.isObject() {
					continue
				}
				for _, larger := range p.enlargements(o.typ) {
					if !yield(slices.Replace(slices.Clone(targets), i, i+1, operand{typ: larger})) {
						return
					}
				}
			}
		}
		for _, targets := range p.declaredTargets(head, operands) {
			if !yield(targets) {
				return
			}
		}
		// Between two arguments, fractions would make every gcd 1 and every remainder 0.
		if len(operands) == 1 && operands[0].isObject() {
			yield([]operand{{typ: p.withInverses(operands[0].typ)}})
		}
	}
}

// declaredTargets returns the ways to coerce the operands to types that are spelled out: in a signature of
// that name, or as a parameter of another operand's type.
func (p *planner) declaredTargets(head string, operands []operand) [][]operand {
	spelled := p.formalTypes(head, len(operands))
	for _, o := range operands {
		if o.typ != nil {
			_, params := rt.Parts(o.typ)
			for _, v := range params {
				if v.Type() == rt.TypeType && !slices.Contains(spelled, v.AsType()) {
					spelled = append(spelled, v.AsType())
				}
			}
		}
	}
	all := [][]operand{operands}
	for i, o := range operands {
		soFar := all
		for _, t := range spelled {
			if o.isObject() && o.typ != t && len(all) < maxJoins && p.query("coerces?", o.typ, t).Bool() {
				for _, targets := range soFar {
					all = append(all, slices.Replace(slices.Clone(targets), i, i+1, operand{typ: t}))
				}
			}
		}
	}
	return all[1:]
}

// joins returns the joins that exist, starting with the most arguments and the least depth.
func (p *planner) joins(operands []operand) []join {
	all := []join{{}}
	for _, o := range operands {
		var longer []join
		for _, m := range all[:min(len(all), maxJoins)] {
			level := o.typ
			for depth := 0; depth <= maxDepth && level != nil && level.IsDomain(); depth, level = depth+1, p.component(level) {
				if shared := p.common(cmp.Or(m.shared, level), level); shared != noType {
					longer = append(longer, join{append(slices.Clip(m.depths), depth), shared})
				}
			}
			longer = append(longer, join{append(slices.Clip(m.depths), notJoined), m.shared})
		}
		all = longer
	}
	cost := func(m join) (sum int) {
		for _, depth := range m.depths {
			sum += depth
			if depth == notJoined {
				sum += 2 * maxDepth
			}
		}
		return sum
	}
	all = slices.DeleteFunc(all, func(m join) bool { return m.shared == nil })
	slices.SortStableFunc(all, func(a, b join) int { return cost(a) - cost(b) })
	return all
}

// targets puts the shared type in each operand at its depth. It returns nil if one cannot take it.
func (p *planner) targets(operands []operand, depths []int, shared *rt.Type) []operand {
	targets := slices.Clone(operands)
	for i, o := range operands {
		if depths[i] == notJoined || o.isType {
			continue
		}
		targets[i].typ = p.replaced(o.typ, depths[i], shared)
		if targets[i].typ == noType {
			return nil
		}
	}
	return targets
}

func (p *planner) replaced(t *rt.Type, depth int, part *rt.Type) *rt.Type {
	if depth == 0 {
		return part
	}
	return p.withComponent(t, p.replaced(p.component(t), depth-1, part))
}
