package sema

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file reports the calls that cannot be resolved.

func procTable(m *Module) map[string][]*Proc { return m.procs }

func isDefinition(head *frontend.Node) bool {
	return slices.Contains(definingForms, head.Text)
}

// reportUnknownProc reports the head of the call n.
func (b *bodyChecker) reportUnknownProc(n *frontend.Node) {
	head := n.Items[0]
	if b.unusable[head.Text] {
		return
	}
	d := b.errorf(head.Span, "unknown procedure %s", head.Text)
	if v := b.lookup(head); v != nil {
		d.Message = fmt.Sprintf("%s cannot be called: it is a variable %s", head.Text, explain.OfType(explain.Type(b.solver, b.read(head, v))))
		d.Help = b.names().infixAdvice(n)
		return
	}
	if isDefinition(head) {
		d.Help = "a definition stands at the top level; check the parentheses before it"
		return
	}
	allPrivate := func(procs []*Proc) bool { return !slices.ContainsFunc(procs, func(p *Proc) bool { return !p.private }) }
	macroTable := func(m *Module) map[string]*frontend.Macro { return m.macros }
	if explainHidden(b.names(), d, head, procTable, allPrivate) || explainHidden(b.names(), d, head, macroTable, func(m *frontend.Macro) bool { return m.Private }) {
		return
	}
	if other, ok := lispNames[head.Text]; ok {
		d.Help = "in NEWSPEAK this is " + other
		return
	}
	if b.names().suggestImport(d, head.Text) {
		return
	}
	known := slices.Concat(visibleNames(b.names(), head, procTable),
		visibleNames(b.names(), head, func(m *Module) map[string]bool { return m.slotNames }),
		visibleNames(b.names(), head, macroTable),
		slices.Collect(maps.Keys(forms)))
	suggest(d, head.Text, known, "%s")
}

func (b *bodyChecker) reportNoCandidate(span frontend.Span, head *frontend.Node, args []Expr, candidates []*candidate) {
	types := typesOf(args)
	if b.unusable[head.Text] || slices.ContainsFunc(types, func(t solver.Type) bool { return declOf(t.DenotedOrSelf().Declared()).broken }) {
		return
	}
	candidates = append(candidates, b.overloads().slotsOutOfReach(head.Text, types, candidates)...)
	if len(candidates) == 0 {
		b.reportUnknownProc(&frontend.Node{Items: []*frontend.Node{head}})
		return
	}
	if head.Is("not") && len(args) == 1 && len(candidates) == 1 {
		b.reportTest(args[0].Info().Span, types[0])
		return
	}
	d := b.errorf(span, "no procedure %s accepts %s", head.Text, b.describeArguments(types))
	d.Notes = b.overloads().nearMisses(head.Text, candidates, types, func(i int) string {
		if name := explain.Source(args[i].Info().Span); name != "it" {
			return name
		}
		return fmt.Sprint("argument ", i+1)
	})
	if head.Is("/") && len(types) == 2 && types[0].Is(IntegerType) && types[1].Is(IntegerType) {
		d.Help = "integers are divided with quo"
	}
}

func (b *bodyChecker) describeArguments(types []solver.Type) string {
	var texts []string
	for _, t := range types {
		texts = append(texts, explain.Type(b.solver, t))
	}
	return "(" + strings.Join(texts, " ") + ")"
}

func (b *bodyChecker) reportAmbiguity(span frontend.Span, head *frontend.Node, args []Expr, tied []*candidate) {
	d := b.errorf(span, "the call of %s on %s is ambiguous", head.Text, b.describeArguments(typesOf(args)))
	for _, c := range tied {
		d.Notes = append(d.Notes, "it could mean "+describeCandidate(head.Text, c))
	}
	d.Help = "define a procedure that is narrower than these, or choose one with widen-view"
	if b.solver.Covers(tied[0].sig, tied[1].sig) {
		d.Help = "import one of their modules with as:"
	}
}
