package golden

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
)

// A mutator changes the tree of a program at random, mostly in ways that keep it plausible.
type mutator struct {
	*rand.Rand
	originals []*frontend.Node // to graft from; each is a list of top-level forms
}

// A site is the place of one node in its parent.
type site struct {
	parent *frontend.Node
	index  int
}

func (s site) node() *frontend.Node { return s.parent.Items[s.index] }

func (s site) isOperand() bool {
	n := s.node()
	isMarker := n.Kind == frontend.Keyword || n.Kind == frontend.Name && slices.Contains([]string{"then", "else", "elseif", "catch"}, n.Text)
	return !isMarker && (n.Kind != frontend.Name || s.index > 0 || s.parent.Kind != frontend.List)
}

func sitesIn(n *frontend.Node) []site { return appendSites(nil, n) }

func appendSites(sites []site, n *frontend.Node) []site {
	for i, item := range n.Items {
		sites = appendSites(append(sites, site{n, i}), item)
	}
	return sites
}

func clone(n *frontend.Node) *frontend.Node {
	c := &frontend.Node{Kind: n.Kind, Text: n.Text}
	for _, item := range n.Items {
		c.Items = append(c.Items, clone(item))
	}
	return c
}

func oneOf[T any](m mutator, choices []T) T { return choices[m.IntN(len(choices))] }

func mustRead(text string) []*frontend.Node {
	file, errors := frontend.Parse("templates", []byte(text))
	if len(errors) > 0 {
		panic(errors)
	}
	return file.Forms
}

// In a wrapper, X is the wrapped form, Y any form nearby, N a name nearby, T a type and L a literal.
var wrappers = mustRead(`
	(progn X) (progn Y X) (progn X X) (progn (writeln Y) X) (progn (setq N Y) X) (progn (setq N N) X) (values X)
	(try X catch m X) (try X catch m (error m)) (try (error Y) catch m X) (try (return X) catch m X) (try X catch m Y)
	(return X) (return-from-do X) (error X) (progn (return) X) (progn (when false (return Y)) X)
	(if true then X else Y) (if (eq N N) then X else (error L)) (if false then (return Y) else X) (if (is? N T) then X else X)
	(if (is? N ~N) then X else Y) (if (restricts? ~N T) then X else X) (when true X) (and true X) (or X Y)
	(bind ((v X)) v) (bind ((v X)) (setq v v) v) (bind ((v T X)) v) (bind ((v T X)) (setq v Y) v) (bind ((N Y)) X) (bind ((N N)) X)
	(bind (((a b) (values X Y))) a) (bind ((v X) (t ~v) (w t v)) w) (bind ((v X)) (writeln v ~v) v)
	(bind ((f (lambda () T X))) (f)) (bind ((v X) (f (lambda ((a ~v)) ~a a))) (f v)) (bind ((f (lambda () (values) X))) (f))
	(progn (lambda () (values) (setq N N)) X) (force (delay X)) (parallel X) (bind (((a b) (parallel X Y))) a)
	(do () (true X)) (do ((v X v) (k 0 (+ k 1))) ((> k 1) v)) (do () (false (error L)) (return-from-do X)) (repeat (step k 1 1 2) X)
	(do ((N N N) (k 0 (+ k 1))) ((> k 1) X)) (ref (vector X) 0) (ref (make-vector 2 X) 1) (ref (collect (step k 0 1 1) X) 1)
	(ref (parallel-collect (step k 0 1 0) X) 0) (reduce + X (collect (step k 1 1 2) X))
	(bind ((v X)) (case (variant (art <Maybe> ~v) just val v) (just (w) w) (failed () v)))
	(widen-view X T) (narrow-view X T) (narrow-view (widen-view X <object>) ~N) (bind ((v X) (o <object> v)) (setq o o) (narrow-view o ~v))
	(dist null ~X) (dist null X) (dist null T) (new ~X) ~X (art <Vector> X) (art <Maybe> X) (art <Lazy> X) (fcn (X) X) (<= X)
	(+ X L) (* X X) (- X) (vector X) (show X) (eq X Y)`)

var literals = mustRead(`
	0 1 -1 2 7 64 4294967296 9223372036854775807 -9223372036854775808 18446744073709551616 0.0 -0.0 1e308 "" "é\n" 'x || true false
	_ _self ~0 (values) (progn) (return) (error "e") (integer->word 0) (dist one <word>) (dist null <integer>)
	<object> <integer> <word> <real> <string> <symbol> <boolean> <type> <Vector> <Maybe> (fcn () (values))`)

// awkwardNames mean something in Go or in the Go that is generated, or become one another there.
var awkwardNames = strings.Fields(`rt prelude library testing math bits init Main nil len int bool string any type func range panic
	iota append uint64 Value Type Table Object object Header String Of New Tag Fields Linkage linkage spares use-copies
	t T ok err self value table result operand __ % é É 語 1a a A a? a! a_ a2 a-a aA AA a-type AType a-table ATable a-of as-a new-a NewA
	set-a is-a a-value a-object a-fast a-cell a-once a-field a-slot a-param a-view a-unchecked a-on-demand make-a-a test-a`)

// mutate returns a changed copy of a program, which is a list of top-level forms. Most changes are
// in the form at focus, so that they meet one another.
func (m mutator) mutate(program *frontend.Node, focus int, onlyWrap bool) *frontend.Node {
	program = clone(program)
	if focus >= len(program.Items) || m.IntN(3) == 0 {
		focus = m.IntN(len(program.Items))
	}
	form := program.Items[focus]
	sites := append(sitesIn(form), site{program, focus})
	at := oneOf(m, sites)
	if onlyWrap && form.Head() == "defproc" && len(form.Items) > 4 {
		body := sites[slices.Index(sites, site{form, 4}) : len(sites)-1]
		if body = slices.DeleteFunc(body, func(s site) bool { return !s.isOperand() }); len(body) > 0 {
			at = oneOf(m, body)
		}
	}
	n, items := at.node(), &at.parent.Items
	// donor copies a node from nearby if it can, from the rest of the program, or from another.
	donor := func(fits func(site) bool) *frontend.Node {
		for _, from := range []*frontend.Node{form, program, oneOf(m, m.originals)}[max(0, m.IntN(6)-3):] {
			if sites := slices.DeleteFunc(sitesIn(from), func(s site) bool { return !fits(s) }); len(sites) > 0 {
				return clone(oneOf(m, sites).node())
			}
		}
		return clone(oneOf(m, literals))
	}
	alike := func(s site) bool { return s != at && s.node().Kind == n.Kind && s.isOperand() == at.isOperand() }
	sameRole := func(s site) bool { return alike(s) && s.parent.Head() == at.parent.Head() && s.index == at.index }

	switch choice := m.IntN(21); {
	case (choice < 6 || onlyWrap) && at.isOperand() && at.parent != program:
		(*items)[at.index] = m.fill(oneOf(m, wrappers), n, donor)
	case choice < 9:
		(*items)[at.index] = donor(alike)
	case choice < 11:
		(*items)[at.index] = donor(sameRole)
	case choice == 11:
		(*items)[at.index] = donor(site.isOperand)
	case choice == 12:
		(*items)[at.index] = clone(oneOf(m, literals))
	case choice == 13 && len(*items) > 1:
		*items = slices.Delete(*items, at.index, at.index+1)
	case choice == 14 && at.parent.Kind == frontend.List:
		*items = slices.Insert(*items, at.index, oneOf(m, []*frontend.Node{clone(n), donor(sameRole)}))
	case choice == 15:
		other := m.IntN(len(*items))
		(*items)[at.index], (*items)[other] = (*items)[other], n
	case choice == 16 && len(n.Items) > 0:
		(*items)[at.index] = oneOf(m, sitesIn(n)).node()
	case choice < 19 && hasName(n):
		if other := donor(alike); hasName(other) {
			rename(oneOf(m, []*frontend.Node{form, program}), n.Text, other.Text)
		}
	case choice == 19 && form.Kind == frontend.List && len(form.Items) > 2:
		where := 2
		if form.Head() == "defproc" {
			where = min(4, len(form.Items))
		}
		form.Items = slices.Insert(form.Items, where, mustRead("(private: true)")[0].Items...)
	default:
		(*items)[at.index] = donor(alike)
	}
	return program
}

// misname returns a copy of a program in which one name is an awkward one throughout.
func (m mutator) misname(program *frontend.Node) *frontend.Node {
	program = clone(program)
	var names []string
	for _, s := range sitesIn(program) {
		if n := s.node(); hasName(n) && !slices.Contains(awkwardNames, n.Text) && n.Text != "main" {
			names = append(names, n.Text)
		}
	}
	if slices.Sort(names); len(names) > 0 {
		rename(program, oneOf(m, slices.Compact(names)), oneOf(m, awkwardNames))
	}
	return program
}

func (m mutator) fill(wrapper, wrapped *frontend.Node, donor func(func(site) bool) *frontend.Node) *frontend.Node {
	holes := map[string]*frontend.Node{
		"X": wrapped,
		"Y": donor(site.isOperand),
		"N": donor(func(s site) bool { return s.node().Kind == frontend.Name && s.isOperand() }),
		"T": donor(func(s site) bool { return s.node().Kind == frontend.TypeName || s.node().Head() == "art" }),
		"L": oneOf(m, literals),
	}
	filled := clone(wrapper)
	for _, s := range sitesIn(filled) {
		if with := holes[s.node().Text]; with != nil {
			s.parent.Items[s.index] = clone(with)
		}
	}
	return filled
}

func hasName(n *frontend.Node) bool {
	return slices.Contains([]frontend.Kind{frontend.Name, frontend.TypeName, frontend.Field, frontend.Param}, n.Kind)
}

func rename(root *frontend.Node, from, to string) {
	for _, s := range sitesIn(root) {
		if n := s.node(); n.Text == from && hasName(n) {
			n.Text = to
		}
	}
}

// sourceOf prints top-level forms, one to a line.
func sourceOf(forms []*frontend.Node) string {
	var text strings.Builder
	for _, form := range forms {
		text.WriteString(form.String() + "\n")
	}
	return text.String()
}

var typeNameText = regexp.MustCompile(`^\pL[^>]*$`)

// fileOf gives what reading the source of the forms would, far faster. It is nil if no text reads as them.
func fileOf(forms []*frontend.Node) *frontend.File {
	file := &frontend.File{Source: &frontend.Source{Name: "main.nsp", Text: sourceOf(forms)}}
	readable := true
	var place func(n *frontend.Node, start int) (end int)
	place = func(n *frontend.Node, start int) (end int) {
		switch n.Kind {
		case frontend.List:
			end = start
			for _, item := range n.Items {
				end = place(item, end+1)
			}
			end = max(end, start+1) + 1
		case frontend.TypeOf:
			end = place(n.Items[0], start+1)
		case frontend.Field, frontend.Param:
			place(n.Items[0], start)
			fallthrough
		default:
			end = start + len(n.String())
		}
		if n.Kind > frontend.Boolean {
			operand := n.Items[0].Kind
			readable = readable && operand != frontend.Keyword && (operand != frontend.TypeOf || n.Kind == frontend.TypeOf)
		}
		readable = readable && (n.Kind != frontend.TypeName || typeNameText.MatchString(n.Text))
		n.Span = frontend.Span{Source: file.Source, Start: start, End: end}
		return end
	}
	next := 0
	for _, form := range forms {
		file.Forms = append(file.Forms, clone(form))
		next = place(file.Forms[len(file.Forms)-1], next) + 1
	}
	if !readable {
		return nil
	}
	return file
}
