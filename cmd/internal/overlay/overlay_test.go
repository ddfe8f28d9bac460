package overlay

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/newspeak-go/newspeak/cmd/internal/testtree"
	"github.com/newspeak-go/newspeak/frontend"
)

func syntax(t *testing.T, o *Overlay, name, wantText string) *frontend.File {
	t.Helper()
	file, err := o.Syntax(name)
	if err != nil {
		t.Fatal(err)
	}
	if file.Source.Text != wantText {
		t.Fatalf("the text is %q, want %q", file.Source.Text, wantText)
	}
	return file
}

func TestBufferHidesTheDisk(t *testing.T) {
	dir := testtree.New(t, map[string]string{"a.nsp": "(saved)"})
	o, name := New(), filepath.Join(dir, "a.nsp")
	saved := syntax(t, o, name, "(saved)")
	o.Open(name, "(saved)")
	if syntax(t, o, name, "(saved)") != saved {
		t.Error("the same text was parsed again")
	}
	o.Open(name, "(edited)")
	testtree.Write(t, dir, map[string]string{"a.nsp": "(changed outside)"})
	syntax(t, o, name, "(edited)")
	o.Close(name)
	syntax(t, o, name, "(changed outside)")
	testtree.Write(t, dir, map[string]string{"a.nsp": "(again)"})
	syntax(t, o, name, "(again)")
}

func TestSubstituteIsUndone(t *testing.T) {
	o, dir := New(), t.TempDir()
	name := filepath.Join(dir, "a.nsp")
	o.Substitute(name, "(never opened)")()
	if names := o.SourcesIn(dir); names != nil {
		t.Errorf("%q are left", names)
	}
	o.Open(name, "(a)")
	before := syntax(t, o, name, "(a)")
	undo := o.Substitute(name, "(b)")
	syntax(t, o, name, "(b)")
	undo()
	if syntax(t, o, name, "(a)") != before {
		t.Error("the earlier tree is lost")
	}
}

func TestSourcesIncludeUnsavedOnes(t *testing.T) {
	dir := testtree.New(t, map[string]string{"b.nsp": "", "c.nsp": "", "d.go": ""})
	o := New()
	for _, base := range []string{"a.nsp", "b.nsp", ".hidden.nsp", "notes.txt", "sub/e.nsp"} {
		o.Open(filepath.Join(dir, base), "")
	}
	want := []string{filepath.Join(dir, "a.nsp"), filepath.Join(dir, "b.nsp"), filepath.Join(dir, "c.nsp")}
	if got := o.SourcesIn(dir); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRecoveredForms(t *testing.T) {
	const text = "(defconst a 1)\n(defconst b (f\n(defconst c 3))\n(defconst d \"\n(defconst e 5)\n"
	o := New()
	o.Open("a", text)
	var recovered []bool
	for _, form := range syntax(t, o, "a", text).Forms {
		recovered = append(recovered, o.IsRecovered(form.Span))
	}
	if want := []bool{false, true, true, true, false}; !slices.Equal(recovered, want) || len(o.SyntaxErrors("a")) == 0 {
		t.Errorf("got %v, want %v, with the errors\n%v", recovered, want, o.SyntaxErrors("a"))
	}
}

func TestMayContain(t *testing.T) {
	o := New()
	for text, want := range map[string]bool{"(caf\u00e9)": true, "(cafe\u0301)": true, "(cafe)": false, "\xff\xfex\x00": true} {
		o.Open("a", text)
		if o.MayContain("a", "caf\u00e9") != want {
			t.Errorf("%q: want %v", text, want)
		}
	}
}
