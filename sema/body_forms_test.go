package sema

import (
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"testing"
)

// These places list the language's forms, and nothing else would notice one that they lack.
func TestEveryFormIsDocumented(t *testing.T) {
	for path, listing := range map[string]string{
		"../docs/language.md":             "`\\(?%s[ `]",
		"../docs/vim/syntax/newspeak.vim": `Heads\(.*[' ]%s[' ]`,
		"../cmd/internal/lsp/forms.go":    `"%s": `,
	} {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, form := range slices.Concat(definingForms, slices.Sorted(maps.Keys(forms))) {
			if !regexp.MustCompile(fmt.Sprintf(listing, regexp.QuoteMeta(form))).Match(text) {
				t.Errorf("%s does not list the form %s", path, form)
			}
		}
	}
}
