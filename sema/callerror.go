package sema

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
)

// maxNearMisses is how many candidates an error lists.
const maxNearMisses = 6

func procTable(m *Module) map[string][]*Proc { return m.procs }

func isDefinition(head *frontend.Node) bool {
	return slices.Contains(definingForms, head.Text)
}

// reportUnknownProc reports the head of the call n.
func (e *env) reportUnknownProc(n *frontend.Node) {
	head := n.Items[0]
	if e.unusable[head.Text] {
		return
	}
	d := e.errorf(head.Span, "unknown procedure %s", head.Text)
	if v := e.lookup(head); v != nil {
		d.Message = fmt.Sprintf("%s cannot be called: it is a variable %s", head.Text, anObjectOf(e.describeType(e.read(head, v))))
		d.Help = e.infixAdvice(n)
		return
	}
	if isDefinition(head) {
		d.Help = "a definition stands at the top level; check the parentheses before it"
		return
	}
	allPrivate := func(procs []*Proc) bool { return !slices.ContainsFunc(procs, func(p *Proc) bool { return !p.private }) }
	macroTable := func(m *Module) map[string]*frontend.Macro { return m.macros }
	if explainHidden(e, d, head, procTable, allPrivate) || explainHidden(e, d, head, macroTable, func(m *frontend.Macro) bool { return m.Private }) {
		return
	}
	if other, ok := lispNames[head.Text]; ok {
		d.Help = "in NEWSPEAK this is " + other
		return
	}
	if e.explainUnimported(d, head.Text) {
		return
	}
	known := slices.Concat(visibleNames(e, head, procTable),
		visibleNames(e, head, func(m *Module) map[string]bool { return m.slotNames }),
		visibleNames(e, head, macroTable),
		slices.Collect(maps.Keys(controlForms)), slices.Collect(maps.Keys(valueForms)))
	suggest(d, head.Text, known, "%s")
}

// slotsOutOfReach returns the module's slots of that name, as candidates that have failed.
func (e *env) slotsOutOfReach(name string, args []Type, tried []*candidate) (missed []*candidate) {
	modules := []*Module{e.module, e.module.prelude}
	for _, imp := range e.module.imports {
		modules = append(modules, imp.module)
	}
	for _, m := range modules {
		for _, typeName := range slices.Sorted(maps.Keys(m.types)) {
			d, ok := m.types[typeName].(*Decl)
			if !ok {
				continue
			}
			for _, member := range d.membersNamed[name] {
				inherited := slices.ContainsFunc(member.sources, func(s memberSource) bool { return s.member.Name == name })
				reached := slices.ContainsFunc(tried, func(c *candidate) bool { return c.member != nil && c.member.identity == member.identity })
				if member.Shape != nil && !inherited && !reached {
					missed = append(missed, &candidate{sig: e.restate(member.sig, member.selector, d.selfType()), member: member})
				}
			}
		}
	}
	for _, c := range missed {
		if len(c.sig.formals) != len(args) {
			continue
		}
		if _, c.failure = e.accepts(c.sig, args); c.failure == nil {
			i := c.member.selector
			_, way := e.viewAs(args[i], c.member.Owner)
			c.failure = &mismatch{kind: renamed, arg: i, got: args[i], want: &spec{bound: c.member.Owner}, renamedTo: way.members[c.member.index].Name}
		}
	}
	return missed
}

func (e *env) reportNoCandidate(span frontend.Span, head *frontend.Node, args []Expr, candidates []*candidate) {
	types := typesOf(args)
	if e.unusable[head.Text] || slices.ContainsFunc(types, func(t Type) bool { return e.denotedOrSelf(t).Decl().broken }) {
		return
	}
	candidates = append(candidates, e.slotsOutOfReach(head.Text, types, candidates)...)
	if len(candidates) == 0 {
		e.reportUnknownProc(&frontend.Node{Items: []*frontend.Node{head}})
		return
	}
	if head.Is("not") && len(args) == 1 && len(candidates) == 1 {
		e.reportTest(args[0].Info().Span, types[0])
		return
	}
	d := e.errorf(span, "no procedure %s accepts %s", head.Text, e.describeArguments(types))
	d.Notes = e.nearMisses(head.Text, candidates, types, func(i int) string {
		if name := sourceText(args[i].Info().Span); name != "it" {
			return name
		}
		return fmt.Sprint("argument ", i+1)
	})
	if head.Is("/") && len(types) == 2 && types[0].is(IntegerType) && types[1].is(IntegerType) {
		d.Help = "integers are divided with quo"
	}
}

func (e *env) denotedOrSelf(t Type) Type {
	if t.denotes != nil {
		return *t.denotes
	}
	return t
}

func (e *env) describeArguments(types []Type) string {
	var texts []string
	for _, t := range types {
		texts = append(texts, e.describeType(t))
	}
	return "(" + strings.Join(texts, " ") + ")"
}

// nearMisses says why each candidate failed, the likeliest to have been meant first.
func (e *env) nearMisses(name string, candidates []*candidate, args []Type, argName func(int) string) (notes []string) {
	distance := func(c *candidate) (far int) {
		if c.failure == nil {
			return 2*len(args) + 2
		}
		for i, f := range c.sig.formals {
			if e.fitsDeclared(args[i], f) != nil {
				far += 2
			}
		}
		if c.proc != nil && c.proc.Module == e.module.prelude {
			far++
		}
		return far
	}
	distances := map[*candidate]int{}
	for _, c := range candidates {
		distances[c] = distance(c)
	}
	slices.SortStableFunc(candidates, func(a, b *candidate) int { return cmp.Compare(distances[a], distances[b]) })
	for i, c := range candidates {
		if i == maxNearMisses || i > 0 && distances[candidates[0]] <= 1 && distances[c] > 2 {
			return append(notes, fmt.Sprintf("and %d more, for other types or numbers of arguments", len(candidates)-i))
		}
		why := "it takes " + plural(len(c.sig.formals), "argument")
		if c.failure != nil {
			why = e.explain(c.failure, argName(c.failure.arg))
		}
		notes = append(notes, describeCandidate(name, c)+"\n"+why)
	}
	return notes
}

func describeCandidate(name string, c *candidate) string {
	text := name + " " + describeSignature(c.sig)
	switch {
	case c.proc == nil:
		return text + ", a functional parameter of " + c.sig.formals[c.member.selector].spec.decl().String()
	case c.proc.Module == c.proc.Module.prelude:
		return text + ", in the prelude"
	}
	return text + ", at " + c.proc.Span.Origin().String()
}

func (e *env) reportAmbiguity(span frontend.Span, head *frontend.Node, args []Expr, tied []*candidate) {
	d := e.errorf(span, "the call of %s on %s is ambiguous", head.Text, e.describeArguments(typesOf(args)))
	for _, c := range tied {
		d.Notes = append(d.Notes, "it could mean "+describeCandidate(head.Text, c))
	}
	d.Help = "define a procedure that is narrower than these, or choose one with widen-view"
	if e.covers(tied[0].sig, tied[1].sig) {
		d.Help = "import one of their modules with as:"
	}
}
