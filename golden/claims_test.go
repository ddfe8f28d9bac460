package golden

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A claim is a mark that says what the optimiser makes of a procedure. doc.go gives the syntax.
type claim struct {
	proc       string
	quantity   string // of specialisations that meet all the conditions
	conditions []condition
}

// A condition says how many of a feature a specialisation has.
type condition struct {
	quantity, feature, name string
}

const claimMark = "; specialisations of "

var (
	claimSyntax     = regexp.MustCompile(`^(\S+): (all|some|none|\d+)(?: with (.+))?$`)
	conditionSyntax = regexp.MustCompile(`^(an?|no|\d+) (.+?)s?(?: (of|named) (\S+))?$`)
)

// checkClaims stops the test if one fails, before -update can store the Go that fails it.
func (c testCase) checkClaims(t *testing.T, l *loader) {
	var g *typedGo
	c.eachLine(t, func(place, line string) {
		_, text, ok := strings.Cut(line, claimMark)
		if !ok {
			return
		}
		if g == nil {
			g = l.optimisedGo()
		}
		if err := g.verify(text); err != nil {
			t.Errorf("%s: specialisations of %s\n%v", place, text, err)
		}
	})
	if g == nil && c.isOptimised() {
		t.Errorf("the case does not say what it is there for: it needs a comment %q, as doc.go describes", claimMark+"...")
	}
	if t.Failed() {
		t.FailNow()
	}
}

func parseClaim(text string) (claim, error) {
	parts := claimSyntax.FindStringSubmatch(text)
	if parts == nil {
		return claim{}, errors.New("a claim has the form NAME: all|some|none|NUMBER [with CONDITION, ...]")
	}
	c := claim{proc: parts[1], quantity: parts[2]}
	if parts[3] == "" {
		return c, nil
	}
	for text := range strings.SplitSeq(parts[3], ", ") {
		parts := conditionSyntax.FindStringSubmatch(text)
		if parts == nil {
			return claim{}, fmt.Errorf("%q does not start with a, an, no or a number", text)
		}
		if f, ok := features[parts[2]]; !ok || f.link != parts[3] {
			return claim{}, fmt.Errorf("%q names no feature", text)
		}
		c.conditions = append(c.conditions, condition{parts[1], parts[2], parts[4]})
	}
	return c, nil
}

// procs returns the procedures that the claim names.
func (c claim) procs() []string {
	names := []string{c.proc}
	for _, cond := range c.conditions {
		if features[cond.feature].link == "of" {
			names = append(names, cond.name)
		}
	}
	return names
}

// verify returns why the text of a claim is not true of g, or nil.
func (g *typedGo) verify(text string) error {
	c, err := parseClaim(text)
	if err != nil {
		return err
	}
	for _, name := range c.procs() {
		// A slip of the pen would make any denial true.
		if !slices.Contains(slices.Collect(maps.Values(g.procs)), name) {
			return fmt.Errorf("no procedure is called %s", name)
		}
	}
	all := g.specialisationsOf(c.proc)
	var found strings.Builder
	meeting := countFunc(all, func(f *function) bool {
		meets := true
		fmt.Fprintf(&found, "\n\t%s", f.Name)
		for _, cond := range c.conditions {
			n := features[cond.feature].count(g, f, cond.name)
			fmt.Fprintf(&found, "; %s: %d", strings.TrimSpace(cond.feature+" "+cond.name), n)
			meets = meets && isQuantity(cond.quantity, n)
		}
		return meets
	})
	if !isQuantity(c.quantity, meeting) || c.quantity == "all" && meeting < len(all) {
		return fmt.Errorf("that holds of %d out of %d%s", meeting, len(all), &found)
	}
	return nil
}

func isQuantity(quantity string, n int) bool {
	switch quantity {
	case "a", "an", "some", "all":
		return n > 0
	case "no", "none":
		return n == 0
	}
	return quantity == strconv.Itoa(n)
}

// The cases show that true claims pass. This shows that others do not.
func TestFalseClaimsFail(t *testing.T) {
	g := loadText(t, `
(defproc total ((n <integer>)) <integer>
  (do ((i 0 (+ i 1)) (sum 0 (+ sum i))) ((= i n) sum)))
(defproc greet () (values) (writeln "hello"))`).optimisedGo()
	if err := g.verify("total: all with a word loop, no table call"); err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]string{
		"total: none":                                "holds of 1 out of 1",
		"total: 2":                                   "holds of 1 out of 1",
		"total: all with no word loop":               "word loop: 1",
		"total: some with 2 word loops":              "word loop: 1",
		"total: some with a word loop, a reciprocal": "reciprocal: 0",
		"total: all with a word named sum":           "word sum: 0",
		"greet: all with no loop":                    "holds of 0 out of 0",
		"totl: none":                                 "no procedure is called totl",
		"total: all with no call of gret":            "no procedure is called gret",
		"total: all with no call":                    "names no feature",
		"total: all with no magic":                   "names no feature",
		"total: all with loops":                      "does not start with",
		"total: most":                                "a claim has the form",
	} {
		if err := g.verify(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: the error is %v, and should say %q", text, err, want)
		}
	}
}
