package frontend

import (
	"fmt"
	"strings"
	"testing"
)

// expandModule expands every macro use in the texts as the check of one module would. It returns
// the number of top-level forms that were expanded in full.
func expandModule(t *testing.T, x *Expander, texts ...string) (complete int, errors Diagnostics) {
	t.Helper()
	macros := make(map[string]*Macro)
	var files []*File
	var code []*Node
	for _, text := range texts {
		files = append(files, mustParse(t, text))
		for _, form := range files[len(files)-1].Forms {
			if form.Head() != "defmacro" {
				code = append(code, form)
				continue
			}
			macro, problems := ParseMacro(form)
			if problems != nil {
				t.Fatal(problems)
			}
			macros[macro.Name] = macro
		}
	}
	var expand func(*Node) bool
	expand = func(n *Node) bool {
		if macro := macros[n.Head()]; macro != nil {
			expanded, problems := x.Expand(macro, n)
			errors = append(errors, problems...)
			return expanded != nil && expand(expanded)
		}
		whole := true
		for _, item := range n.Items {
			whole = expand(item) && whole
		}
		return whole
	}
	x.Begin(files...)
	for _, form := range code {
		if expand(form) {
			complete++
		}
	}
	return complete, errors
}

func nest(macro string, depth int, inner string) string {
	return strings.Repeat("("+macro+" ", depth) + inner + strings.Repeat(")", depth) + "\n"
}

const (
	twice    = "(defmacro twice (x) (+ x x))\n"
	tenfold  = "(defmacro tenfold (&rest x) (progn x x x x x x x x x x))\n"
	totalled = "forms in all"
)

func TestTotalOfExpansions(t *testing.T) {
	chain := "(defmacro m0 () 1)"
	for i := range 14 {
		chain += fmt.Sprintf("(defmacro m%d () (+ (m%d) (m%[2]d)))", i+1, i)
	}
	long := strings.Repeat("7", 100_000)
	var manyFiles []string
	for i := range 30 {
		manyFiles = append(manyFiles, fmt.Sprintf("(defmacro d%d (x) (+ x x))", i)+nest(fmt.Sprint("d", i), 13, "1"))
	}
	for name, texts := range map[string][]string{
		"a few large uses":         {twice + strings.Repeat(nest("twice", 14, "1"), 20)},
		"many small uses":          {twice + strings.Repeat(nest("twice", 10, "1"), 500)},
		"spliced arguments":        {tenfold + strings.Repeat(nest("tenfold", 4, "1 2 3"), 50)},
		"templates alone":          {chain + strings.Repeat("(m14)", 30)},
		"a macro to each file":     manyFiles,
		"a long string":            {tenfold + nest("tenfold", 4, `"`+long+`"`)},
		"a long integer":           {tenfold + nest("tenfold", 4, long)},
		"a long field":             {tenfold + "(defmacro get (f) (progn" + strings.Repeat(" p:f", 2000) + "))(get x" + long + ")"},
		"comments that are joined": {"(defmacro same (x) x)\n" + strings.Repeat(";\n", 100_000) + strings.Repeat("(same\n;\n", 190) + "1" + strings.Repeat(")", 190)},
		"padding with comments":    {strings.Repeat("; padding\n", 200_000) + twice + strings.Repeat(nest("twice", 14, "1"), 20)},
		"uses that are thrown out": {twice + "(defmacro drop (x) 0) (defmacro m (x) (drop (x x x x x x x x x x)))" + strings.Repeat(nest("twice", 11, "(m 1)"), 50)},
	} {
		x := new(Expander)
		_, errors := expandModule(t, x, texts...)
		if len(errors) != 1 || !strings.Contains(errors[0].Message, totalled) {
			t.Errorf("%s: want the one error of the total, got %d:\n%.1000v", name, len(errors), errors)
			continue
		}
		if at := errors[0].Span; at.Source == nil || at.Expansion != nil || len(x.Err()) != 1 || x.Err()[0] != errors[0] {
			t.Errorf("%s: the error must be at a use in the source, and be what Err returns", name)
		}
	}
}

func TestTotalGrowsWithTheSource(t *testing.T) {
	const uses, templateForms = 15_000, 100
	if uses*templateForms <= baseExpansionTotal {
		t.Fatal("this program must be larger than the base of the limit")
	}
	text := "(defmacro m (a b) (progn a b" + strings.Repeat(" 0", templateForms) + "))" + strings.Repeat("(m x y)\n", uses)
	if complete, errors := expandModule(t, new(Expander), text); complete != uses || errors != nil {
		t.Errorf("%d of %d uses were expanded:\n%v", complete, uses, errors)
	}
}

func TestTotalSpansModules(t *testing.T) {
	large := tenfold + nest("tenfold", 3, `"`+strings.Repeat("x", 600*textBytesPerForm)+`"`)
	x := new(Expander)
	if _, errors := expandModule(t, x, large); errors != nil {
		t.Fatal(errors)
	}
	if _, errors := expandModule(t, x, large); len(errors) != 1 {
		t.Fatalf("the second module must pass the limit, got %v", errors)
	}
	if complete, errors := expandModule(t, x, twice+"(twice 1)"); complete != 1 || errors != nil || x.Err() != nil {
		t.Errorf("a later module must have what its own source earns, got %v", errors)
	}
	if complete, errors := expandModule(t, x, large); complete != 0 || len(errors) != 1 {
		t.Errorf("each module that lacks an expansion needs an error of its own, got %v", errors)
	}
}
