package optimise

import (
	"fmt"
	"io"

	"github.com/newspeak-go/newspeak/sema"
)

// Config says how to plan a module.
type Config struct {
	// Access says how far the specialisations may rely on each other module.
	Access func(*sema.Module) Access
	// Verify has every tree checked after every pass. A fault is the optimiser's own, and panics.
	Verify bool
	// ShowAfter, if it names a pass, has every tree written to Show when that pass is done.
	ShowAfter string
	Show      io.Writer
}

// A pass works on all the bodies of a module.
type pass struct {
	name string
	run  func(*optimiser)
}

// passes are those that change trees, in order. Ownership and worth come after them, and only annotate.
var passes = []pass{
	{"specialise", (*optimiser).specialise},
	{"fold", (*optimiser).foldConstants},
	{"columns", (*optimiser).splitVectors},
	{"postpone", (*optimiser).postponeLists},
	{"sink", (*optimiser).sinkCalls},
	{"common", (*optimiser).shareCommon},
}

// PassNames returns the values that [Config.ShowAfter] can have.
func PassNames() (names []string) {
	for _, p := range passes {
		names = append(names, p.name)
	}
	return names
}

func (o *optimiser) runPasses(config Config) {
	for _, p := range passes {
		p.run(o)
		for _, b := range o.bodyList {
			if p.name == config.ShowAfter {
				o.print(config.Show, b)
			}
			if !config.Verify {
				continue
			}
			if err := o.verify(b); err != nil {
				panic(fmt.Sprintf("optimise: after %s, in %s: %v", p.name, b.title(), err))
			}
		}
	}
}

// specialise builds every body that the module's procedures lead to, and then those for its slots.
func (o *optimiser) specialise() {
	o.seed(o.procedures())
	o.buildBodies(0)
	built := len(o.bodyList)
	o.slots = o.slotBodies()
	o.buildBodies(built)
}
