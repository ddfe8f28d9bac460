package frontend

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// expandAll takes all forms of text but the last as macros, and expands the last as a checker would.
func expandAll(t *testing.T, text string) (result *Node, errors Diagnostics) {
	t.Helper()
	forms := mustParse(t, text).Forms
	macros := make(map[string]*Macro)
	for _, form := range forms[:len(forms)-1] {
		macro, problems := ParseMacro(form)
		if problems != nil {
			return nil, problems
		}
		macros[macro.Name] = macro
	}
	var expand func(*Node) *Node
	expand = func(n *Node) *Node {
		for macros[n.Head()] != nil {
			expanded, problems := macros[n.Head()].Expand(n)
			errors = append(errors, problems...)
			if expanded == nil {
				return n
			}
			n = expanded
		}
		for i, item := range n.Items {
			n.Items[i] = expand(item)
		}
		return n
	}
	result = expand(forms[len(forms)-1])
	return result, errors
}

func TestExpand(t *testing.T) {
	for _, test := range []struct{ text, want string }{
		{"(defmacro m (a b) (f b a b)) (m (g b) a)", "(f a (g b) a)"},
		{"(defmacro m (a) a) (m (m 1))", "1"},
		{"(defmacro m (a &rest r) (f r a (r))) (m 1 2 3)", "(f 2 3 1 (2 3))"},
		{"(defmacro m (&rest r) (f r)) (m)", "(f)"},
		{"(defmacro m (x f) (x:f ~x::f)) (m (g) top)", "((g):top ~(g)::top)"},
		{"(defmacro m (f) p:f) (m 1)", "p:f"},
		{`(defmacro m (a) ('a "a" a: <a> a)) (m 1)`, `('a "a" a: <a> 1)`},
	} {
		if got, errors := expandAll(t, test.text); errors != nil || got.String() != test.want {
			t.Errorf("%s gives %v, want %s\n%v", test.text, got, test.want, errors)
		}
	}
}

func TestExpansionsTellNamesApart(t *testing.T) {
	n, _ := expandAll(t, "(defmacro m (a) (tmp a a)) (m (m tmp))")
	first, second := n.Items[1], n.Items[2]
	seen := make(map[*Expansion]bool)
	for _, name := range []*Node{n.Items[0], first.Items[0], second.Items[0], first.Items[1]} {
		seen[name.Span.Expansion] = true
	}
	if len(seen) != 4 || first.Items[1].Span.Expansion != nil {
		t.Error("each use needs an Expansion of its own, and arguments none")
	}
	if n.Span.Expansion != n.Items[0].Span.Expansion || textOf(n.Span.Origin()) != "(m (m tmp))" {
		t.Error("the nodes of one template must share the Expansion of their use")
	}
}

func TestExpandMovesComments(t *testing.T) {
	n, _ := expandAll(t, "(defmacro m (a) (f ; template\n a a))\n; over\n(m x ; argument\n) ; beside")
	got := slices.Concat(n.Above, []string{n.Beside, n.Items[0].Beside, n.Items[1].Beside, n.Items[2].Beside})
	if want := []string{"over", "beside", "", "argument", ""}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestMacroErrors(t *testing.T) {
	doubling := "(defmacro m0 () 1)"
	for i := range 40 {
		doubling += fmt.Sprintf("(defmacro m%d () (+ (m%d) (m%[2]d)))", i+1, i)
	}
	nested := strings.Repeat("(twice ", 40) + "1" + strings.Repeat(")", 40)
	for _, test := range []struct{ text, at, message string }{
		{"(defmacro m ()) 0", "(defmacro m ())", "needs a name"},
		{"(defmacro 1 () 2) 0", "1", "name"},
		{"(defmacro m a 2) 0", "a", "list of parameters"},
		{"(defmacro m () 1 2) 0", "2", "more than one template"},
		{"(defmacro m ((a <T>)) a) 0", "(a <T>)", "plain name"},
		{"(defmacro m (a a) a) 0", "a", "two parameters"},
		{"(defmacro m (&rest) 1) 0", "&rest", "exactly one name"},
		{"(defmacro m (&rest a b) 1) 0", "&rest", "exactly one name"},
		{"(defmacro m (&rest r) (f ~r)) 0", "r", "item of a list"},
		{"(defmacro m (a) a) (m 1 2)", "(m 1 2)", "takes 1 argument, but is given 2"},
		{"(defmacro m (a b &rest r) a) (m 1)", "(m 1)", "at least 2 arguments"},
		{"(defmacro forever (x) (+ 1 (forever x))) (forever 1)", "(forever 1)", "forever nests more than 200"},
		{"(defmacro fork () (+ (fork) (fork))) (fork)", "(fork)", "fork nests"},
		{"(defmacro grow (x) (grow (x x))) (grow 1)", "(grow 1)", "grow expands to more than 200000"},
		{doubling + "(m40)", "(m40)", "m40 expands"},
		{"(defmacro twice (x) (+ x x))" + nested, nested, "twice expands"},
	} {
		_, errors := expandAll(t, test.text)
		if len(errors) != 1 || textOf(errors[0].Span) != test.at || !strings.Contains(errors[0].Message, test.message) {
			t.Errorf("%s: want one error at %s with %q, got\n%v", test.text, test.at, test.message, errors)
		}
	}
}
