package golden

import (
	"testing"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen"
)

// generateText returns the Go of a module whose one source, main.nsp, has the given text.
func generateText(t *testing.T, text string, options gogen.Options) map[string][]byte {
	t.Helper()
	l, m := &loader{t: t}, &module{dir: "golden/text"}
	file, errors := frontend.Parse("main.nsp", []byte(text))
	if len(errors) > 0 {
		t.Fatal(errors)
	}
	l.check(m, []*frontend.File{file})
	if m.checked == nil {
		t.Fatalf("the program is refused:\n%v\n%s", l.diagnostics, text)
	}
	generated, err := gogen.Generate(m.checked, options)
	if err != nil {
		t.Fatal(err)
	}
	return generated
}
