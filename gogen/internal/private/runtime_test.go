package private

import (
	"bytes"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/sema"
)

const arithmetic = `package field

import "example.com/field/internal/rt"

func F(a, b int64) (text string, err error) {
	err = rt.Try(func() {
		x, y := rt.NewInt(a), rt.NewInt(b)
		if x.Less(y) {
			panic(&rt.Error{Message: "too small"})
		}
		text = rt.IntFromBig(x.Mul(y).Add(x).Sub(y).Mod(y).Quo(y).Neg().Big()).String()
	})
	return text, err
}
`

func filesFor(t testing.TB, own string) map[string][]byte {
	files, err := Files(Config{Module: &sema.Module{Path: "example.com/field", Name: "field"}, Header: "Header."}, map[string][]byte{"a.go": []byte(own)})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestIntegersBringLittleOfTheRuntime(t *testing.T) {
	var all []byte
	for name, text := range filesFor(t, arithmetic) {
		if !strings.HasPrefix(name, "internal/rt/") || !bytes.HasPrefix(text, []byte("// Header.\n\n")) {
			t.Errorf("%s is misplaced or lacks the header", name)
		}
		all = append(all, text...)
	}
	for text, want := range map[string]bool{
		"// Add returns x + y.\nfunc (x Int) Add(": true, "func (e *Error) Error(": true, "func (x Int) Format(": true,
		"type Value ": false, "type Type ": false, "func (x Int) Gcd(": false, "trail": false,
	} {
		if bytes.Contains(all, []byte(text)) != want {
			t.Errorf("has %q: %v", text, !want)
		}
	}
	lines := bytes.Count(all, []byte("\n"))
	t.Log(lines, "lines")
	if lines > 600 {
		t.Errorf("%d lines", lines)
	}
}

func TestNoRuntimeUnlessUsed(t *testing.T) {
	for name := range filesFor(t, "package field\n\nfunc F() int { return 1 }\n") {
		t.Error("wrote", name)
	}
}

func BenchmarkRuntime(b *testing.B) {
	for b.Loop() {
		filesFor(b, arithmetic)
	}
}
