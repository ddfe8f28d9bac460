package golden

import (
	"fmt"
	"go/types"
	"sync"

	"golang.org/x/tools/go/packages"
)

// goPackages holds a *types.Package for each import path, since loading one runs the go command.
var goPackages sync.Map

// goFunc finds what a defgo names. It ignores type errors, since the generated Go may be stale.
func (m *module) goFunc(importPath, name string) (*types.Signature, error) {
	config := &packages.Config{Mode: packages.NeedName | packages.NeedTypes}
	if importPath == "" {
		importPath = m.importPath()
		config.Mode |= packages.NeedSyntax // compiled form lacks unexported functions
	}
	found, ok := goPackages.Load(importPath)
	if !ok {
		loaded, err := packages.Load(config, importPath)
		if err != nil || len(loaded) != 1 || loaded[0].Types == nil {
			return nil, fmt.Errorf("cannot load the Go package %s: %v", importPath, err)
		}
		found, _ = goPackages.LoadOrStore(importPath, loaded[0].Types)
	}
	function, ok := found.(*types.Package).Scope().Lookup(name).(*types.Func)
	if !ok {
		return nil, fmt.Errorf("the Go package %s has no function %s", importPath, name)
	}
	return function.Signature(), nil
}
