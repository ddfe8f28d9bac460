package golden

import (
	"testing"

	"github.com/newspeak-go/newspeak/frontend"
)

// loadText checks a module whose one source, main.nsp, has the given text.
func loadText(t *testing.T, text string) *loader {
	t.Helper()
	m := &module{dir: "golden/text"}
	l := &loader{t: t, root: m.dir}
	file, errors := frontend.Parse("main.nsp", []byte(text))
	if len(errors) > 0 {
		t.Fatal(errors)
	}
	l.check(m, []*frontend.File{file})
	if m.checked == nil {
		t.Fatalf("the program is refused:\n%v\n%s", l.diagnostics, text)
	}
	l.modules = append(l.modules, m)
	return l
}
