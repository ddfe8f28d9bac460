package release

import (
	"go/types"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/newspeak-go/newspeak/golden/release/internal/goapi"
)

func TestExportedGoOnlyGrows(t *testing.T) {
	t.Parallel()
	dependOnRepository(t)
	l := readLedger(t, "testdata", "api.txt")
	api := describe(t, packages.Config{Dir: repository}, modulePath+"/", l.all(), "./...")
	l.check(t, api.Lines(), api.Keeps)
}

// unpromised matches the packages that users cannot import, and those that are only tests or examples.
var unpromised = regexp.MustCompile(`/internal(/|$)|^` + regexp.QuoteMeta(modulePath) + `/(golden|docs|corpus/examples|corpus/benchmarks)(/|$)`)

// describe returns the API of the importable packages among those that match the patterns. It
// follows types into every package whose path has the prefix.
func describe(t *testing.T, config packages.Config, prefix string, earlier []string, patterns ...string) goapi.API {
	// Types come from compiling, so they are asked for only after the packages are chosen.
	var paths []string
	for _, p := range load(t, config, packages.NeedName, patterns) {
		if p.Name != "main" && !unpromised.MatchString(p.PkgPath) {
			paths = append(paths, p.PkgPath)
		}
	}
	var public []*types.Package
	for _, p := range load(t, config, packages.NeedName|packages.NeedTypes, paths) {
		public = append(public, p.Types)
	}
	api, err := goapi.Describe(public, func(path string) bool { return strings.HasPrefix(path, prefix) }, earlier)
	must(t, err)
	return api
}

func load(t *testing.T, config packages.Config, mode packages.LoadMode, patterns []string) []*packages.Package {
	config.Mode = mode
	loaded, err := packages.Load(&config, patterns...)
	must(t, err)
	if len(loaded) == 0 || packages.PrintErrors(loaded) > 0 {
		t.Fatalf("cannot load %q", patterns)
	}
	return loaded
}
