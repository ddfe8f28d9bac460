package primitive

import (
	"fmt"
	"maps"
	"math"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/rt"
)

func allEntries(t *testing.T) []*Primitive {
	entries := slices.Collect(Procedures())
	for op := range OpCount {
		if OfOp(op) == nil {
			t.Fatalf("the operation %d has no entry in intrinsics", op)
		}
		entries = append(entries, OfOp(op))
	}
	return entries
}

func TestEntriesAreComplete(t *testing.T) {
	for _, p := range allEntries(t) {
		if p.Effect == 0 {
			t.Errorf("%s has no Effect", p.Name)
		}
		if p.Func == nil {
			t.Errorf("%s has no Func", p.Name)
		}
		if p.Folds != nil && p.Effect == Impure {
			t.Errorf("%s is impure, so it cannot fold", p.Name)
		}
		s, ways := p.Small, 0
		for _, isSet := range []bool{s.Operator != "", s.Builtin != "", s.Checked != "", s.Unchecked != "", s.Itself} {
			if isSet {
				ways++
			}
		}
		if ways > 1 || s.Needs != Nothing && s.Unchecked == "" && !s.Itself {
			t.Errorf("%s: Small takes one way, and Needs goes only with Unchecked or Itself", p.Name)
		}
	}
}

// Generated code calls Name, and the evaluator calls Func.
func TestNamesSpellTheirFunctions(t *testing.T) {
	for p := range Procedures() {
		if p.IsOperator() {
			continue
		}
		full := runtime.FuncForPC(reflect.ValueOf(p.Func).Pointer()).Name()
		_, name, _ := strings.Cut(strings.NewReplacer("(*", "", ")", "").Replace(full), "/rt.")
		if name != p.Name {
			t.Errorf("the Func of %s is %s", p.Name, full)
		}
	}
}

func TestNewEntriesSayWhenTheyCame(t *testing.T) {
	released, err := os.ReadFile("testdata/version1.txt")
	if err != nil {
		t.Fatal(err)
	}
	guards, err := os.ReadFile("../../rt/doc.go")
	if err != nil {
		t.Fatal(err)
	}
	missing := map[string]bool{}
	for name := range strings.FieldsSeq(string(released)) {
		missing[name] = true
	}
	for _, p := range allEntries(t) {
		guard := fmt.Sprint("IfUndefinedRunNewspeakGenAndVendorV", p.Since)
		switch isFirst := slices.Contains(strings.Fields(string(released)), p.Name); {
		case isFirst && p.Since != 0:
			t.Errorf("%s is in format version 1, so it takes no Since", p.Name)
		case !isFirst && p.Since < 2:
			t.Errorf("%s is new, so it needs Since: the format version that is next to be released", p.Name)
		case !isFirst && !strings.Contains(string(guards), guard+" = true"):
			t.Errorf("%s needs the guard %s in rt/doc.go", p.Name, guard)
		}
		delete(missing, p.Name)
	}
	if len(missing) > 0 {
		t.Errorf("released entries are gone: %v", slices.Sorted(maps.Keys(missing)))
	}
}

func TestFold(t *testing.T) {
	n := rt.NewInt
	huge := n(1).Shift(n(maxConstantBits))
	for _, c := range []struct {
		name     string
		operands []any
		want     string
	}{
		{"Int.Add", []any{n(2), n(3)}, "5"},
		{"Int.Mod", []any{n(-7), n(3)}, "2"},
		{"Int.Mod", []any{n(7), n(-3)}, "-2"},
		{"Int.Quo", []any{n(1), n(0)}, "<nil>"},
		{"Int.Pow", []any{n(2), n(70)}, "1180591620717411303424"},
		{"Int.Pow", []any{n(2), n(-1)}, "<nil>"},
		{"Int.Pow", []any{n(255), n(60_000)}, "<nil>"},
		{"Int.Shift", []any{n(-5), n(-1)}, "-3"},
		{"Int.Shift", []any{n(1), n(1 << 20)}, "<nil>"},
		{"Int.Mul", []any{huge, n(2)}, "<nil>"},
		{"Int.Less", []any{n(2), huge}, "true"},
		{"-", []any{1.5}, "-1.5"},
		{"-", []any{1.5, 0.5}, "1"},
		{"<", []any{rt.Symbol("a"), rt.Symbol("b")}, "true"},
		{"==", []any{math.NaN(), math.NaN()}, "<nil>"},
		{"Eq", []any{"a", "a"}, "true"},
		{"Eq", []any{n(1), n(2)}, "false"},
		{"StringLength", []any{"αβ"}, "2"},
		{"Sqrt", []any{4.0}, "<nil>"},
	} {
		if got := fmt.Sprint(Named(c.name).Fold(c.operands...)); got != c.want {
			t.Errorf("%s of %.40v folds to %.40s, not %s", c.name, c.operands, got, c.want)
		}
	}
}
