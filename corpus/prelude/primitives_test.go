package prelude_test

import (
	"fmt"
	"go/token"
	"go/types"
	"os"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

var (
	scalarFiles = []string{"boolean.nsp", "integer.nsp", "word.nsp", "real.nsp", "text.nsp"}
	goTypes     = map[string]string{
		"<boolean>": "bool", "<integer>": "Int", "<word>": "uint64",
		"<real>": "float64", "<string>": "string", "<symbol>": "Symbol",
	}
	primitivePattern = regexp.MustCompile(`^\(defprimitive (\S+) \(((?:\([^()]+\) ?)*)\) (<\w+>|\(values[^()]*\)) "([^"]+)"(?: effects: true)?\)$`)
	formalsPattern   = regexp.MustCompile(`\(([^()]+) (<\w+>)\)`)
	typePattern      = regexp.MustCompile(`<\w+>`)
)

// A primitive is a defprimitive form, with its types as Go spells them.
type primitive struct {
	name, target    string
	params, results []string
}

func scanPrimitive(line string) (p primitive, ok bool) {
	match := primitivePattern.FindStringSubmatch(line)
	if match == nil {
		return p, false
	}
	p.name, p.target = match[1], match[4]
	for _, group := range formalsPattern.FindAllStringSubmatch(match[2], -1) {
		for range strings.Fields(group[1]) {
			p.params = append(p.params, goTypes[group[2]])
		}
	}
	for _, result := range typePattern.FindAllString(match[3], -1) {
		p.results = append(p.results, goTypes[result])
	}
	return p, true
}

// probe returns a Go expression that is well typed in package rt only if the target has p's signature.
func (p primitive) probe() string {
	params, results := strings.Join(p.params, ", "), strings.Join(p.results, ", ")
	switch {
	case token.IsExported(p.target[strings.LastIndex(p.target, ".")+1:]):
		return fmt.Sprintf("(func(%s) (%s))(%s)", params, results, p.target)
	case len(p.params) == 1:
		return fmt.Sprintf("func(x %s) %s { return %s x }", params, results, p.target)
	}
	return fmt.Sprintf("func(x %s) %s { return x %s y }", strings.Join(p.params, ", y "), results, p.target)
}

// checkRuntime checks package rt from its source, so that a probe sees its imports as rt does.
func checkRuntime(t *testing.T, fset *token.FileSet) *types.Package {
	config := &packages.Config{Mode: packages.NeedTypes | packages.NeedSyntax, Fset: fset}
	loaded, err := packages.Load(config, "../../rt")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatal("cannot load the runtime: ", err)
	}
	return loaded[0].Types
}

func TestScalarPrimitivesMatchTheRuntime(t *testing.T) {
	fset := token.NewFileSet()
	rt := checkRuntime(t, fset)
	declared := map[string]bool{}
	for _, file := range scalarFiles {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		lines := strings.Split(string(text), "\n")
		for i, line := range lines {
			if !strings.HasPrefix(line, "(defprimitive") {
				continue
			}
			place := fmt.Sprintf("%s:%d", file, i+1)
			p, ok := scanPrimitive(line)
			if !ok {
				t.Errorf("%s: expected a whole primitive over scalar types on one line", place)
				continue
			}
			if i == 0 || !strings.HasPrefix(lines[i-1], "; ") {
				t.Errorf("%s: %s has no documentation", place, p.name)
			}
			key := fmt.Sprint(p.name, p.params)
			if declared[key] {
				t.Errorf("%s: %s is declared twice", place, key)
			}
			declared[key] = true
			if _, err := types.Eval(fset, rt, token.NoPos, p.probe()); err != nil {
				t.Errorf("%s: %s: %v", place, p.name, err)
			}
		}
	}
	if len(declared) == 0 {
		t.Error("found no primitives")
	}
}
