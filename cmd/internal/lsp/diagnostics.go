package lsp

import (
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/newspeak-go/newspeak/cmd/internal/load"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/frontend"
)

// A publication is the diagnostics that the editor shows for one source.
type publication struct {
	uri         string
	module      srcdir.Target
	diagnostics []diagnostic
}

// diagnoseEdited answers each edit with the errors of its own file.
func (s *server) diagnoseEdited() {
	for _, d := range s.edited {
		err := s.guard(func() error {
			v := s.view(d)
			s.publish(d.name, v.Target, s.diagnosticsIn(v.file.Source, v.Errors), true)
			delete(s.modules, v.Target) // its diagnostics for this file have just been replaced
			return nil
		})
		if err != nil {
			s.publishFault(d, err)
		}
		s.schedule(d)
	}
	s.edited = nil
}

func (s *server) publishFault(d *document, err error) {
	fault := diagnostic{Severity: severityError, Source: "newspeak", Message: err.(*jsonrpc2.Error).Message}
	s.publish(d.name, s.published[d.name].module, []diagnostic{fault}, true)
}

// schedule queues the module of every open document, starting with that of first if it is not nil,
// and clears the diagnostics of modules that have no open document.
func (s *server) schedule(first *document) {
	s.pending = nil
	s.guard(func() error {
		for _, name := range slices.Sorted(maps.Keys(s.documents)) {
			target := s.editor.TargetOf(name)
			if s.documents[name] == first {
				s.pending = slices.Insert(slices.DeleteFunc(s.pending, func(t srcdir.Target) bool { return t == target }), 0, target)
			} else if !slices.Contains(s.pending, target) {
				s.pending = append(s.pending, target)
			}
		}
		return nil
	})
	maps.DeleteFunc(s.modules, func(t srcdir.Target, _ *load.Analysis) bool { return !slices.Contains(s.pending, t) })
	for name, p := range s.published {
		if s.documents[name] == nil && !slices.Contains(s.pending, p.module) {
			s.publish(name, p.module, nil, false)
		}
	}
}

// exportPatience is how long a standalone module's constants may take. Past it, their errors are left to gen.
const exportPatience = 10 * time.Second

// checkNextPending checks the first pending module in full. If a message arrives meanwhile, the rest of
// the code is skipped, and the module stays in the queue.
func (s *server) checkNextPending() {
	target, interrupted := s.pending[0], false
	err := s.guard(func() error {
		if last := s.modules[target]; last != nil && s.editor.IsCurrent(last) {
			return nil
		}
		a := s.check(target, func(*frontend.Source) bool {
			interrupted = interrupted || !s.in.isEmpty()
			return !interrupted
		}, nil)
		if !interrupted {
			deadline := time.Now().Add(exportPatience)
			a.CheckExports(func() bool {
				interrupted = !s.in.isEmpty()
				return !interrupted && time.Now().Before(deadline)
			})
		}
		if !interrupted {
			s.modules[target] = a
			s.publishAll(a)
		}
		return nil
	})
	if err != nil {
		for name, d := range s.documents {
			if s.published[name].module == target {
				s.publishFault(d, err)
			}
		}
	}
	if !interrupted {
		s.pending = s.pending[1:]
	}
}

func (s *server) publishAll(a *load.Analysis) {
	present := map[string]bool{}
	for _, file := range a.Files {
		present[file.Source.Name] = true
		s.publish(file.Source.Name, a.Target, s.diagnosticsIn(file.Source, a.Errors), false)
	}
	for name, p := range s.published {
		if p.module == a.Target && !present[name] {
			s.publish(name, a.Target, nil, false)
		}
	}
}

// publish sends a source's diagnostics if they have changed, or if they answer an edit.
func (s *server) publish(name string, module srcdir.Target, diagnostics []diagnostic, always bool) {
	old, d := s.published[name], s.documents[name]
	uri := old.uri
	if d != nil || uri == "" && diagnostics != nil {
		uri, _ = s.uri(name)
	}
	s.published[name] = (publication{uri, module, diagnostics})
	if d == nil && diagnostics == nil {
		delete(s.published, name)
	}
	if uri == "" || !always && reflect.DeepEqual(old.diagnostics, diagnostics) {
		return
	}
	params := publishDiagnosticsParams{URI: uri, Diagnostics: append([]diagnostic{}, diagnostics...)}
	if d != nil {
		params.Version = &d.version
	}
	s.out.notify("textDocument/publishDiagnostics", params)
}

// diagnosticsIn converts the errors in one source. Those without a place go at the top of an open one.
func (s *server) diagnosticsIn(source *frontend.Source, errors frontend.Diagnostics) (found []diagnostic) {
	own := slices.DeleteFunc(slices.Clone(errors), func(e *frontend.Diagnostic) bool {
		in := e.Span.Origin().Source
		return in != source && (in != nil || s.documents[source.Name] == nil)
	})
	if len(own) == 0 {
		return nil
	}
	slices.SortStableFunc(own, func(a, b *frontend.Diagnostic) int { return a.Span.Origin().Start - b.Span.Origin().Start })
	lines := s.linesOf(source)
	for _, e := range own {
		d := diagnostic{Range: lines.rangeOf(e.Span.Origin()), Severity: severityError, Source: "newspeak", Message: messageOf(e)}
		if dir := filepath.Dir(source.Name); filepath.IsAbs(dir) {
			d.Message = strings.ReplaceAll(d.Message, " "+dir+string(filepath.Separator), " ")
		}
		if x := e.Span.Expansion; x != nil {
			if at, _ := s.locations(e.Span); len(at) > 0 {
				d.Related = []relatedInformation{{at[0], "in the template of macro " + x.Macro.Name}}
			}
		}
		if len(found) == 0 || !reflect.DeepEqual(d, found[len(found)-1]) {
			found = append(found, d)
		}
	}
	return found
}

func messageOf(e *frontend.Diagnostic) string {
	text := e.Message
	for _, note := range e.Notes {
		text += "\nnote: " + note
	}
	if e.Help != "" {
		text += "\nhelp: " + e.Help
	}
	return text
}
