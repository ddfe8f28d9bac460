package release

import (
	"errors"
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "list new API, commands and flags in testdata/next")

// A ledger is a list of promises that may only grow. Each release has a file of the lines that it
// added, and the folder next has those added since.
type ledger struct {
	released, unreleased []string
	nextFile             string
}

func readLedger(t *testing.T, testdata, name string) ledger {
	l := ledger{nextFile: filepath.Join(testdata, "next", name)}
	for _, dir := range releases(t, testdata) {
		text, err := os.ReadFile(filepath.Join(dir, name))
		must(t, err)
		l.released = append(l.released, lines(string(text))...)
	}
	text, err := os.ReadFile(l.nextFile)
	if !errors.Is(err, fs.ErrNotExist) {
		must(t, err)
	}
	l.unreleased = lines(string(text))
	return l
}

func lines(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' })
}

func (l ledger) all() []string { return slices.Concat(l.released, l.unreleased) }

// check requires that every line in the ledger is kept, and that every current line is in it.
func (l ledger) check(t *testing.T, current []string, keeps func(line string) bool) {
	if lost := without(l.released, keeps); len(lost) > 0 {
		t.Errorf("a release promised these, so they must be put back:\n%s", strings.Join(lost, "\n"))
	}
	if lost := without(l.unreleased, keeps); len(lost) > 0 {
		t.Errorf("these are gone; no release has them, so if that is meant, delete them from %s:\n%s", l.nextFile, strings.Join(lost, "\n"))
	}
	switch added := without(current, memberOf(l.all())); {
	case len(added) == 0:
	case *update:
		l.add(t, added)
	default:
		t.Errorf("these are new; if users are to rely on them for good, run `make api`:\n%s", strings.Join(added, "\n"))
	}
}

func (l ledger) add(t *testing.T, added []string) {
	sorted := slices.Sorted(slices.Values(slices.Concat(l.unreleased, added)))
	writeFile(t, l.nextFile, []byte(strings.Join(sorted, "\n")+"\n"))
}

func without(lines []string, drop func(string) bool) []string {
	return slices.DeleteFunc(slices.Clone(lines), drop)
}

func memberOf(lines []string) func(string) bool {
	set := map[string]bool{}
	for _, line := range lines {
		set[line] = true
	}
	return func(line string) bool { return set[line] }
}

func TestUpdateOnlyAdds(t *testing.T) {
	testdata := t.TempDir()
	writeFile(t, filepath.Join(testdata, "v1", "list.txt"), []byte("released\n"))
	writeFile(t, filepath.Join(testdata, "next", "list.txt"), []byte("unreleased\n"))
	readLedger(t, testdata, "list.txt").add(t, []string{"new"})
	if got, want := readLedger(t, testdata, "list.txt").all(), []string{"released", "new", "unreleased"}; !slices.Equal(got, want) {
		t.Errorf("the ledger holds %q, not %q", got, want)
	}
}
