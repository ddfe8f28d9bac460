package load

import (
	"slices"
	"sync"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/workspace"
)

// vocabularies holds the public names of each bundled module. It is needed only to explain an error.
var vocabularies func() map[string][]string

func init() { vocabularies = sync.OnceValue(readVocabularies) }

func readVocabularies() map[string][]string {
	words, l := map[string][]string{}, newLoader(NewSession(Checking), workspace.Standalone())
	for _, name := range bundled.Modules() {
		bundle, _ := bundled.PackageOf(name)
		if m := l.loadBundled(bundle).module; m != nil && bundle != bundled.Prelude {
			words[name] = m.Vocabulary(false)
		}
	}
	return words
}

// bundledModuleWith returns the first bundled module that defines the word, or "".
func bundledModuleWith(word string) string {
	modules := bundled.Modules()
	if i := slices.IndexFunc(modules, func(name string) bool { return slices.Contains(vocabularies()[name], word) }); i >= 0 {
		return modules[i]
	}
	return ""
}
