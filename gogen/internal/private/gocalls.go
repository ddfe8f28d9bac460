package private

// This file refuses the defgos that cannot be called from a private package, which is not beside
// the user's Go and has a runtime of its own.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

func (t *tables) checkGoCalls() error {
	var errors frontend.Diagnostics
	for _, m := range t.part.Modules {
		isBundled := t.handWritten(m) != nil
		for _, file := range m.Files {
			for _, def := range file.Definitions {
				p, ok := def.(*sema.Proc)
				if !ok || !t.part.Procs[p] {
					continue
				}
				if p.Function.Body == nil {
					errors = append(errors, &frontend.Diagnostic{Span: p.Span, Message: "the code of " + p.Name + " has errors"})
				}
				sema.Inspect(p.Function.Body, func(x sema.Expr) bool {
					if call, ok := x.(*sema.GoCall); ok && !isBundled {
						errors = append(errors, t.checkGoCall(p, call.Func)...)
					}
					return true
				})
			}
		}
	}
	if errors == nil {
		return nil
	}
	return errors
}

func (t *tables) checkGoCall(p *sema.Proc, f *sema.GoFunc) frontend.Diagnostics {
	refuse := func(reason, help string) frontend.Diagnostics {
		return frontend.Diagnostics{{
			Span: p.Span, Message: fmt.Sprintf("the standalone package %s cannot call %s: %s", t.Module.Name, p.Name, reason), Help: help,
			Notes: []string{"it is reached from code that makes types at run time, which is generated under " + TablesDir},
		}}
	}
	switch {
	case f.Path == "" || f.Path == t.Module.Path:
		return refuse("its Go is in the package of a NEWSPEAK module",
			fmt.Sprintf(`move %s to a Go package of its own, and name it by its path, as in "%s/helper.Name"`, f.Name, p.Module.Path))
	case isHiddenFrom(t.Module.Path, f.Path):
		return refuse(f.Path+" is internal to another tree", "move the Go function to a package that is not internal")
	case slices.ContainsFunc(slices.Concat(f.Params, f.Results), needsRuntime):
		return refuse("its Go takes or gives a type of the shared runtime",
			"use Go's own types in its signature, such as *big.Int, int, string and bool")
	}
	return nil
}

func needsRuntime(t sema.GoType) bool {
	return t.Crossing == sema.AsValue || t.Crossing == sema.AsIs && t.Path != "" || t.Element != nil && needsRuntime(*t.Element)
}

// isHiddenFrom applies Go's rule on internal packages.
func isHiddenFrom(importer, imported string) bool {
	i := strings.LastIndex(imported+"/", "/internal/")
	return i >= 0 && !strings.HasPrefix(importer+"/", imported[:i+1])
}
