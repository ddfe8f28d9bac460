// Package lsp is the language server.
//
// One goroutine does all the work, since checks of modules that share an import cannot overlap. A
// second only reads messages ahead (wire.go). The event loop takes, in order of priority:
//
//  1. messages from the editor;
//  2. edited files, each checked with only its own procedure bodies, for quick diagnostics;
//  3. after a pause, whole modules. Any message interrupts such a check, and it is tried again later.
//
// For example, a keystroke in a.nsp gets the errors of a.nsp at once, and those that it causes in
// b.nsp once the typing stops. Hover, definition, references and completion are answered from the
// sema.Index of the file's last check, which records what each name resolved to.
package lsp

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"time"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/newspeak-go/newspeak/cmd/internal/load"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// pause is how long the editor must be quiet before whole modules are checked.
const pause = 150 * time.Millisecond

type server struct {
	in  *inbox
	out outbox
	log io.Writer

	initialized, shutDown bool
	client                initializeParams

	editor *load.Editor
	check  func(srcdir.Target, func(*frontend.Source) bool, *sema.Index) *load.Analysis
	names  *names

	documents map[string]*document             // by the name of the source
	edited    []*document                      // since their diagnostics were sent
	modules   map[srcdir.Target]*load.Analysis // the last whole check of each that has an open document
	pending   []srcdir.Target                  // modules that may need a whole check, the most urgent first
	published map[string]publication
}

// Serve speaks the protocol until the editor says exit or closes the input. It is an error if that
// comes without a shutdown. Faults of the server's own are written to log.
func Serve(in io.Reader, out, log io.Writer) error { return newServer(in, out, log).run() }

func newServer(in io.Reader, out, log io.Writer) *server {
	editor := load.NewEditor()
	return &server{
		in: newInbox(in), out: outbox{w: bufio.NewWriter(out)}, log: log,
		editor: editor, check: editor.Check, names: newNames(),
		documents: map[string]*document{}, modules: map[srcdir.Target]*load.Analysis{}, published: map[string]publication{},
	}
}

func (s *server) run() error {
	quietAt := time.Now()
	for s.out.err == nil {
		if s.in.isEmpty() && len(s.edited) > 0 {
			s.diagnoseEdited()
			quietAt = time.Now().Add(pause)
			continue
		}
		var quiet <-chan time.Time
		if s.in.isEmpty() && len(s.pending) > 0 {
			quiet = time.After(time.Until(quietAt))
		}
		select {
		case <-quiet:
			s.checkNextPending()
		case m, ok := <-s.in.messages:
			if !ok && s.in.err != nil {
				return s.in.err
			} else if !ok || m.Method == "exit" {
				return s.exitError()
			}
			s.dispatch(m)
			quietAt = time.Now().Add(pause)
		}
	}
	return s.out.err
}

func (s *server) exitError() error {
	if !s.shutDown {
		return errors.New("the editor left without asking the server to shut down")
	}
	return nil
}

func (s *server) dispatch(m message) {
	switch {
	case m.problem != nil:
		s.out.reply(nil, nil, m.problem)
	case m.Notif && (!s.initialized || s.shutDown):
	case m.Notif:
		if err := s.guard(func() error { return s.notified(m) }); err != nil {
			fmt.Fprintf(s.log, "newspeak lsp: %s: %v\n", m.Method, err)
		}
	case !s.in.take(m.ID):
		s.out.reply(&m.ID, nil, &jsonrpc2.Error{Code: codeRequestCancelled, Message: "the request was cancelled"})
	default:
		var result any
		err := s.guard(func() (err error) {
			result, err = s.answer(m)
			return err
		})
		s.out.reply(&m.ID, result, err)
	}
}

// guard turns a panic into an error. A check that stopped halfway may have corrupted the cached
// imports, so they are dropped.
func (s *server) guard(work func() error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			fmt.Fprintf(s.log, "newspeak lsp: internal fault: %v\n%s", fault, debug.Stack())
			s.editor.Reset()
			err = &jsonrpc2.Error{
				Code:    jsonrpc2.CodeInternalError,
				Message: fmt.Sprintf("internal fault in newspeak: %v; please report it with the source and the server's log", fault),
			}
		}
	}()
	return work()
}

var documentRequests = map[string]func(*server, *document, documentParams) (any, error){
	"textDocument/hover":          (*server).hover,
	"textDocument/definition":     (*server).definition,
	"textDocument/references":     (*server).references,
	"textDocument/completion":     (*server).completion,
	"textDocument/documentSymbol": (*server).documentSymbols,
	"textDocument/formatting":     (*server).formatting,
	"textDocument/codeAction":     (*server).codeActions,
}

func (s *server) answer(m message) (any, error) {
	handle := documentRequests[m.Method]
	switch {
	case m.Method == "initialize" && !s.initialized:
		if err := decode(m.Params, &s.client); err != nil {
			return nil, err
		}
		s.initialized = true
		return initializeResult(), nil
	case !s.initialized:
		return nil, &jsonrpc2.Error{Code: codeServerNotInitialized, Message: "the first request must be initialize"}
	case s.shutDown || m.Method == "initialize":
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "it is too late for " + m.Method}
	case m.Method == "shutdown":
		s.shutDown, s.edited, s.pending = true, nil, nil
		return nil, nil
	case handle == nil:
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeMethodNotFound, Message: "newspeak does not support " + m.Method}
	}
	var params documentParams
	if err := decode(m.Params, &params); err != nil {
		return nil, err
	}
	d, err := s.documentOf(params)
	if err != nil {
		return nil, err
	}
	// Otherwise a stream of requests could hold diagnostics back.
	s.diagnoseEdited()
	return handle(s, d, params)
}

func (s *server) documentOf(params documentParams) (*document, error) {
	if d := s.documents[s.names.of(params.TextDocument.URI)]; d != nil {
		return d, nil
	}
	return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: fmt.Sprintf("the document %q is not open", params.TextDocument.URI)}
}

func (s *server) notified(m message) error {
	var params documentParams
	switch m.Method {
	case "textDocument/didSave", "workspace/didChangeWatchedFiles":
		s.editor.Retry()
		s.schedule(nil)
		return nil
	case "textDocument/didOpen", "textDocument/didChange", "textDocument/didClose":
		if err := decode(m.Params, &params); err != nil {
			return err
		}
	default:
		return nil
	}
	if m.Method == "textDocument/didOpen" {
		name := s.names.of(params.TextDocument.URI)
		s.documents[name] = &document{uri: params.TextDocument.URI, name: name, text: params.TextDocument.Text}
	}
	d, err := s.documentOf(params)
	if err != nil {
		return err
	}
	s.edited = slices.DeleteFunc(s.edited, func(other *document) bool { return other.name == d.name })
	if m.Method == "textDocument/didClose" {
		delete(s.documents, d.name)
		s.editor.Close(d.name)
		s.schedule(nil)
		return nil
	}
	d.apply(params)
	s.editor.Open(d.name, d.text)
	s.edited = append(s.edited, d)
	return nil
}
