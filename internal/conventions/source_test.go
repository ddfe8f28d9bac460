package conventions

import (
	"go/ast"
	"iter"
	"sync"
	"testing"

	"golang.org/x/tools/go/packages"
)

const modulePath = "github.com/newspeak-go/newspeak"

var loadOnce = sync.OnceValues(func() ([]*packages.Package, error) {
	config := &packages.Config{Mode: packages.NeedName | packages.NeedSyntax | packages.NeedTypes | packages.NeedTypesInfo, Dir: "../.."}
	return packages.Load(config, "./cmd/...", "./frontend/...", "./gogen/...", "./internal/...", "./rt/...", "./sema/...")
})

// sourceFiles yields the hand-written files of the compiler and the runtime, without their tests.
func sourceFiles(t *testing.T) iter.Seq2[*packages.Package, *ast.File] {
	t.Helper()
	loaded, err := loadOnce()
	if err != nil || len(loaded) == 0 || packages.PrintErrors(loaded) > 0 {
		t.Fatal("loading the compiler: ", err)
	}
	return func(yield func(*packages.Package, *ast.File) bool) {
		for _, p := range loaded {
			for _, file := range p.Syntax {
				if !ast.IsGenerated(file) && !yield(p, file) {
					return
				}
			}
		}
	}
}
