package load

import (
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// This file finds the procedures that Session.Trace names, as gcd or as algebra.gcd. Tracing is
// compiled in, so the module that defines one must be generated for this run. A bundled module is
// then regenerated from its embedded source. A published one cannot be, which CheckTrace reports.

// isNamed reports whether name, which may start with that of a module and a dot, stands for proc.
func isNamed(proc *sema.Proc, name string) bool {
	name = norm.NFC.String(name)
	return name == proc.Name || name == proc.Module.Name+"."+proc.Name || name == path.Base(proc.Module.Path)+"."+proc.Name
}

func (s *Session) traces(proc *sema.Proc) bool {
	return proc.Role == sema.Written && slices.ContainsFunc(s.Trace, func(name string) bool { return isNamed(proc, name) })
}

// procedures returns those that p's source defines.
func (p *Package) procedures() []*sema.Proc {
	if p.module == nil {
		return nil
	}
	return p.module.Contents().Procs
}

// loaded returns every package that l has checked so far.
func (l *loader) loaded() []*Package {
	all := slices.AppendSeq(slices.Collect(maps.Values(l.packages)), maps.Values(l.bundles))
	return append(all, l.singleFiles...)
}

// tracing returns what gogen needs to know of the traced procedures, or nil if there are none.
// Where several share a name, each goes by its position.
func (l *loader) tracing() func(*sema.Proc) (place string, traced bool) {
	if len(l.Trace) == 0 {
		return nil
	}
	namesakes := map[string]int{}
	for _, p := range l.loaded() {
		for _, proc := range p.procedures() {
			if l.traces(proc) {
				namesakes[proc.Name]++
			}
		}
	}
	return func(proc *sema.Proc) (string, bool) {
		if traced := l.traces(proc); !traced || namesakes[proc.Name] < 2 {
			return "", traced
		}
		return strings.TrimPrefix(lineOf(proc.Span.Origin()), "newspeak/corpus/"), true
	}
}

// needsTracedGo reports whether the Go that comes with a bundled module would hide a traced call.
// Primitives are traced where they are called.
func (l *loader) needsTracedGo(name string) bool {
	return len(l.Trace) > 0 &&
		slices.ContainsFunc(slices.Concat(l.loadBundled(name).procedures(), l.loadBundled(bundled.Prelude).procedures()), l.traces)
}

// tracedGo regenerates a bundled module if that is needed to trace it. The module gets no line
// directives, so that a run-time error inside it is blamed on the user's call.
func (l *loader) tracedGo(name string) (files map[string][]byte, needed bool) {
	if !l.needsTracedGo(name) {
		return nil, false
	}
	return l.loadBundled(name).generate(everyEditable, gogen.NoLines), true
}

// isPublished reports whether the go command takes p from the module cache or from vendor, where
// no overlay can replace it.
func (l *loader) isPublished(p *Package) bool {
	if p.bundle != "" {
		return l.workspace.IsPublished(p.bundle)
	}
	return p.goModule != nil && p.goModule.Frozen
}

// publishedCallers returns the paths of the packages whose calls of primitives cannot be traced.
func (l *loader) publishedCallers() (paths []string) {
	for _, p := range l.loaded() {
		if !p.isPrelude() && l.isPublished(p) {
			paths = append(paths, p.Path)
		}
	}
	return paths
}

// CheckTrace reports each traced name whose calls the program cannot show. Where it can show only
// some, there is a note instead.
func (program Program) CheckTrace() (notes []string, err error) {
	l := program.root.loader
	for _, name := range l.Trace {
		var published []string
		found, builtIn, standalone := false, false, ""
		for q := range program.generated {
			defines := func(r *Package) bool {
				return slices.ContainsFunc(r.procedures(), func(proc *sema.Proc) bool { return isNamed(proc, name) })
			}
			if q.IsStandalone() && slices.ContainsFunc(append(closure(q), l.loadBundled(bundled.Prelude)), defines) {
				standalone = max(standalone, q.Path)
			}
		}
		for _, p := range l.loaded() {
			for _, proc := range p.procedures() {
				switch {
				case !isNamed(proc, name):
				case p.dir != nil && (p.IsStandalone() || program.generated[p] == nil && p.isEditable()):
				case isIntrinsic(proc):
					builtIn = true
				case proc.Primitive != "":
					found, published = true, append(published, l.publishedCallers()...)
				case l.isPublished(p):
					published = append(published, p.Path)
				default:
					found = true
				}
			}
		}
		slices.Sort(published)
		where := strings.Join(slices.Compact(published), " and ")
		const remedy = "point a replace directive in go.mod at a copy of its Go module"
		switch {
		case found && where != "":
			notes = append(notes, fmt.Sprintf("%s is not traced in %s, which is compiled as published; %s", name, where, remedy))
		case found && standalone != "":
			notes = append(notes, fmt.Sprintf("%s is not traced in %s, which is a standalone package", name, standalone))
		case found:
		case standalone != "":
			err = errors.Join(err, cannotTrace(name, standalone+" is a standalone package, whose calls are compiled away",
				"trace it in a module without export forms"))
		case where != "":
			err = errors.Join(err, cannotTrace(name, where+" is compiled as published", remedy))
		case builtIn:
			err = errors.Join(err, cannotTrace(name, "the checker turns it into a test, so it is never called", ""))
		default:
			err = errors.Join(err, l.unknownTrace(name))
		}
	}
	return notes, err
}

func (l *loader) unknownTrace(name string) error {
	var known []string
	for _, p := range l.loaded() {
		for _, proc := range p.procedures() {
			known = append(known, proc.Name, proc.Module.Name+"."+proc.Name)
		}
		for _, file := range p.files {
			if slices.ContainsFunc(file.Forms, func(n *frontend.Node) bool { return n.Head() == "defmacro" && definedName(n).Is(name) }) {
				return cannotTrace(name, "it is a macro, which is expanded and never called", "trace a procedure that its template calls")
			}
		}
	}
	help := ""
	if similar, ok := frontend.Suggest(name, known); ok {
		help = fmt.Sprintf("did you mean %s?", similar)
	}
	return cannotTrace(name, "no procedure of the program has that name", help)
}

func cannotTrace(name, reason, help string) error {
	return frontend.Diagnostics{{Message: fmt.Sprintf("cannot trace %s: %s", name, reason), Help: help}}
}

// isIntrinsic reports whether the checker replaces each call of p, so that none is left to trace.
func isIntrinsic(p *sema.Proc) bool {
	_, ok := primitive.AsIntrinsic(primitive.Named(p.Primitive))
	return ok
}
