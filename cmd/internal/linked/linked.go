// Package linked holds the compiled Go that the evaluator can call: the bundled modules, and some
// of the standard library.
//
// Go cannot look a function up by its name, so go generate writes a map of every exported name in each
// bundled module. A call of the library's gcd at the top level finds its compiled function there.
package linked

import (
	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/gogen"
	"github.com/newspeak-go/newspeak/internal/eval"
	"github.com/newspeak-go/newspeak/sema"
)

//go:generate go run ./list

// packages holds the symbols of each bundled module, by its support package. It is empty under the
// tag newspeak_bootstrap, which builds a command that can regenerate their Go whatever state it is in.
var packages map[string]eval.Symbols

// NewWorld returns an evaluator that calls the compiled Go of the bundled modules.
func NewWorld() *eval.World { return eval.New(Library, names{gogen.NewNames()}) }

// names adapts the generator's names, which the evaluator may not import: the generator runs it.
type names struct{ gogen.Names }

func (n names) Link(p *sema.Proc) eval.Link { return eval.Link(n.Names.Link(p)) }

// Library returns the symbols of a bundled module, and nil for any other.
func Library(m *sema.Module) eval.Symbols {
	if _, name, ok := bundled.Split(m.Path); ok {
		return packages[name]
	}
	return nil
}
