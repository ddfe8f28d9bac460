// Package simplify optimises a whole program in [mir], by a few general passes that feed each other.
//
// The main one walks each function forward, callees first, and rebuilds it (fold.go). As it goes it
// propagates constants and copies, finds common subexpressions, applies the identities of rings and
// integers (algebra.go), and keeps track of what small vectors hold (vectors.go). It inlines calls and
// lambdas and specialises callees for their constant arguments (inline.go), and unrolls the library's
// loops (unroll.go). What it builds so is walked in turn. dead.go then drops what is no longer needed.
//
// So the library's product in an extension, which is three loops over vectors, becomes for t^2 = -1
//
//	low, high := a[0]*b[0], a[1]*b[1]
//	return [2]{low - high, (a[0]+a[1])*(b[0]+b[1]) - low - high}
//
// The other passes are listed in [passes]. The user's own procedures keep their shape: they are not
// inlined and their loops are not unrolled, so that the Go can be read beside the source.
package simplify

import (
	"fmt"
	"io"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/internal/primitive"
)

// Config says how to watch the passes.
type Config struct {
	// Verify has every function checked after every pass. A fault is the compiler's own, and panics.
	Verify bool
	// ShowAfter, if it names a pass, has every function written to Show when that pass is done.
	ShowAfter string
	Show      io.Writer
}

// A pass works on a whole program.
type pass struct {
	name string
	run  func(*optimiser)
}

// passes is in order. The Go API is added between the two lists, since it depends on what the first finds.
var passes = [...][]pass{{
	{"instantiate", func(*optimiser) {}}, // package instance has done it
	{"read-only", (*optimiser).guardReadOnly},
	{"tail-calls", (*optimiser).loopTailCalls},
	{"fold", (*optimiser).fold},
	{"growth", (*optimiser).localiseGrowth},
	{"counters", (*optimiser).tidyCounters},
}, {
	{"hoist", (*optimiser).hoist}, // before pruning, which lets a callee rely on the tests around its calls
	{"prune", (*optimiser).pruneByRanges},
	{"widths", (*optimiser).chooseWidths},
}}

// PassNames returns the values that [Config.ShowAfter] can have.
func PassNames() (names []string) {
	for _, p := range slices.Concat(passes[:]...) {
		names = append(names, p.name)
	}
	return names
}

// An optimiser is the state of optimising one program.
type optimiser struct {
	*mir.Program
	config Config

	// comparesIntegers is set if the program has the null integer and applies eq to integers, so that it can tell the null from 0.
	comparesIntegers bool
	// compared marks the vectors that are boxed so that eq can compare them.
	compared map[*repr.Type]bool
	// pushed has the vectors that are taken to be boxed until localiseGrowth knows better.
	pushed []*repr.Type

	// The rest belongs to one run of fold.
	folded    map[*mir.Func]*mir.Func // the function that serves for each that is done
	recursive map[*mir.Func]bool      // one function of each cycle, at least
	byKey     map[string]*mir.Func
	variants  map[string]*mir.Func // nil where one was not worth making
	costs     map[*mir.Func]int
}

// Program optimises p. Halfway, addAPI may replace its roots by functions that call them.
func Program(p *mir.Program, config Config, addAPI func()) {
	o := &optimiser{Program: p, config: config, compared: map[*repr.Type]bool{}, variants: map[string]*mir.Func{}}
	o.comparesIntegers = p.Constants.HasNullInteger() && slices.ContainsFunc(o.Funcs(), func(f *mir.Func) bool {
		return f.Body.Contains(func(s *mir.Stmt) bool { return s.Entry == primitive.Eq })
	})
	o.each(func(s *mir.Stmt) {
		if s.Op == mir.Identical {
			o.compared[s.Args[0].TypeOf()] = true
		} else if s.Op == mir.Push {
			o.pushed = append(o.pushed, s.Args[0].TypeOf())
			s.Args[0].TypeOf().Boxed = true
		}
	})
	o.run(passes[0])
	addAPI()
	o.run(passes[1])
}

func (o *optimiser) run(list []pass) {
	for _, p := range list {
		o.FindEffects()
		p.run(o)
		for _, f := range o.Funcs() {
			if p.name == o.config.ShowAfter {
				fmt.Fprintln(o.config.Show, f)
			}
			if !o.config.Verify {
				continue
			}
			if err := f.Verify(); err != nil {
				panic(fmt.Sprintf("simplify: after %s: %v, in\n%v", p.name, err, f))
			}
		}
	}
	o.FindEffects()
}

// each calls visit for every statement of the program.
func (o *optimiser) each(visit func(*mir.Stmt)) {
	for _, f := range o.Funcs() {
		f.Body.Each(visit)
	}
}

// fold runs the main pass. Instances that come out alike, as those for two views of a type often do, are merged.
func (o *optimiser) fold() {
	o.folded, o.recursive = map[*mir.Func]*mir.Func{}, map[*mir.Func]bool{}
	o.byKey, o.costs = map[string]*mir.Func{}, map[*mir.Func]int{}
	funcs, seen := o.Funcs(), map[*mir.Func]bool{}
	for _, f := range funcs {
		f.Body.Each(func(s *mir.Stmt) {
			if s.Op == mir.Call && !seen[s.Callee] {
				o.recursive[s.Callee] = true
			}
		})
		seen[f] = true
	}
	for _, f := range funcs {
		o.foldFunc(f)
	}
}

// maxRounds bounds how often a function is walked. Dropping dead code can enable more folding, but seldom twice.
const maxRounds = 4

func (o *optimiser) foldFunc(f *mir.Func) {
	for range maxRounds {
		before := f.Key()
		f.Body.MarkShared()
		folder := newFolder(o, f)
		folder.block(f.Body)
		f.Body = folder.Block
		dropDeadCode(f)
		if f.Key() == before {
			break
		}
	}
	f.Body.MarkShared()
	if !o.recursive[f] {
		f.Effect = 0
		f.UpdateEffect()
	}
	key := fmt.Sprintf("%p %s", f.Of, f.Key())
	if o.byKey[key] == nil || f.Of == nil {
		o.byKey[key] = f
	}
	o.folded[f] = o.byKey[key]
}
