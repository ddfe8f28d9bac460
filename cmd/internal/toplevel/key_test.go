package toplevel

import (
	"testing"

	"github.com/newspeak-go/newspeak/frontend"
)

func TestWhichDefinitionsReplaceEachOther(t *testing.T) {
	for text, want := range map[string]bool{
		"(defproc f ((a b <T>)) <T> a) (defproc f ((x <T>) (y ~x)) <U> y)":  true,
		"(defproc f ((a b <T>)) <T> a) (defproc f ((x <T>) (y <T>)) <T> x)": false,
		"(defproc f ((a <T>)) <T> a) (defproc f ((a <U>)) <T> a)":           false,
		`(defproc f ((a <T>)) <T> a) (defgo f ((b <T>)) <T> "p.F")`:         true,
		"(defconst n 1) (defvar n 2)":                                       true,
		"(export-type T <A> f) (export-type T <B>)":                         true,
		"(export f g) (export f h)":                                         false,
		"(deftype n) (defconst n 1)":                                        false,
		"(extend <T> restricts: ((<A>))) (extend <T> restricts: ((<A> x)))": true,
		"(extend <T> restricts: ((<A>))) (extend <T> restricts: ((<B>)))":   false,
	} {
		file, errors := frontend.Parse("input", []byte(text))
		if errors != nil {
			t.Fatal(errors)
		}
		if got := keyOf(file.Forms[0]) == keyOf(file.Forms[1]); got != want {
			t.Errorf("%s: the second replaces the first: got %v, want %v", text, got, want)
		}
	}
}
