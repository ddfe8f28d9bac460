package load

import (
	"slices"
	"sync"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
)

// vocabularies holds the public names of each bundled module. It is needed only to explain an error.
var vocabularies func() map[string][]string

func init() { vocabularies = sync.OnceValue(readVocabularies) }

func readVocabularies() map[string][]string {
	words, l := map[string][]string{}, newLoader(NewSession(Checking), nil, nil)
	for _, name := range bundled.Modules() {
		support, _ := bundled.PackageOf(name)
		if m := l.loadBundled(support).module; m != nil && support != bundled.Prelude {
			words[name] = m.Vocabulary(false)
		}
	}
	return words
}

// offering returns the first bundled module that has the word, or "".
func offering(word string) string {
	modules := bundled.Modules()
	if i := slices.IndexFunc(modules, func(name string) bool { return slices.Contains(vocabularies()[name], word) }); i >= 0 {
		return modules[i]
	}
	return ""
}
