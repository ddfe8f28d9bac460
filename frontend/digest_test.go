package frontend_test

import (
	"testing"

	"github.com/newspeak-go/newspeak/frontend"
)

func TestDigestCountsOnlyWhatImportersSee(t *testing.T) {
	digest := func(text string) [32]byte {
		file, _ := frontend.Parse("a.nsp", []byte(text))
		return file.Source.Digest()
	}
	const original = `(defconst a (f 1 2 "x y"))`
	for text, same := range map[string]bool{
		"; A remark.\r\n(defconst a\n  (f 1 2 \"x y\")) ; Another.": true,
		original + "(deftest b (assert true))":                      true,
		`(defconst a (f 12 "x y"))`:                                 false,
		`(defconst a (f 1 2 "x  y"))`:                               false,
		original + "(defconst b 1)":                                 false,
	} {
		if got := digest(text) == digest(original); got != same {
			t.Errorf("%q has the same digest: %v, want %v", text, got, same)
		}
	}
}
