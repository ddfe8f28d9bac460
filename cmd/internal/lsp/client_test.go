package lsp

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/sourcegraph/jsonrpc2"
	"golang.org/x/tools/txtar"
)

type object = map[string]any

// A client plays the editor, over the protocol. It counts positions by code of its own.
type client struct {
	testing.TB
	dir     string
	conn    *jsonrpc2.Conn
	texts   map[string]string // of the open files
	version int

	mu       sync.Mutex
	shown    map[string]publishDiagnosticsParams // by URI
	arrivals chan struct{}
}

// start serves a directory that holds the files of a txtar archive.
func start(t testing.TB, archive string, prepare ...func(*server)) *client {
	cache := t.TempDir()
	t.Setenv(cmp.Or(map[string]string{"darwin": "HOME", "windows": "LocalAppData"}[runtime.GOOS], "XDG_CACHE_HOME"), cache)
	t.Setenv("GOPROXY", "off")
	c := &client{
		TB: t, dir: filepath.Join(t.TempDir(), "my größe"), texts: map[string]string{},
		shown: map[string]publishDiagnosticsParams{}, arrivals: make(chan struct{}, 1),
	}
	for _, f := range txtar.Parse([]byte(archive)).Files {
		c.write(f.Name, string(f.Data))
	}
	ours, theirs := net.Pipe()
	var log strings.Builder
	s := newServer(theirs, theirs, &log)
	for _, p := range prepare {
		p(s)
	}
	done := make(chan error)
	go func() { done <- s.run() }()
	c.conn = jsonrpc2.NewConn(context.Background(), jsonrpc2.NewBufferedStream(ours, jsonrpc2.VSCodeObjectCodec{}), c)
	t.Cleanup(func() {
		c.must(c.conn.Call(context.Background(), "shutdown", nil, nil))
		c.notify("exit", nil)
		c.must(<-done)
		c.conn.Close()
		if s.log != io.Discard && log.Len() > 0 {
			t.Errorf("the server logged:\n%s", log.String())
		}
	})
	c.call("initialize", object{"capabilities": object{"textDocument": object{
		"hover":          object{"contentFormat": []string{"markdown"}},
		"documentSymbol": object{"hierarchicalDocumentSymbolSupport": true},
	}}}, nil)
	return c
}

func (c *client) Handle(_ context.Context, _ *jsonrpc2.Conn, r *jsonrpc2.Request) {
	var params publishDiagnosticsParams
	if err := json.Unmarshal(*r.Params, &params); err != nil || params.Diagnostics == nil {
		c.Errorf("the server sent %s %s", r.Method, *r.Params)
	}
	c.mu.Lock()
	c.shown[params.URI] = params
	c.mu.Unlock()
	select {
	case c.arrivals <- struct{}{}:
	default:
	}
}

func (c *client) must(err error) {
	c.Helper()
	if err != nil {
		c.Fatal(err)
	}
}

func (c *client) call(method string, params, result any) {
	c.Helper()
	c.must(c.conn.Call(context.Background(), method, params, result))
}

func (c *client) notify(method string, params any) {
	c.must(c.conn.Notify(context.Background(), method, params))
}

// path takes a name in the directory, or an absolute one.
func (c *client) path(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(c.dir, name)
}

func (c *client) uri(name string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(c.path(name)), "/")}).String()
}

func (c *client) nameOf(uri string) string {
	parsed, err := url.Parse(uri)
	c.must(err)
	name := parsed.Path
	if filepath.VolumeName(name[1:]) != "" {
		name = name[1:]
	}
	return strings.TrimPrefix(name, filepath.ToSlash(c.dir)+"/")
}

func (c *client) write(name, text string) {
	c.must(os.MkdirAll(filepath.Dir(c.path(name)), 0o777))
	c.must(os.WriteFile(c.path(name), []byte(text), 0o666))
}

func (c *client) text(name string) string {
	if text, ok := c.texts[name]; ok {
		return text
	}
	data, err := os.ReadFile(c.path(name))
	c.must(err)
	return string(data)
}

func (c *client) document(name string) object {
	return object{"uri": c.uri(name), "version": c.version}
}

func (c *client) open(name string) { c.openAs(name, c.text(name)) }

func (c *client) openAs(name, text string) {
	c.texts[name] = text
	c.notify("textDocument/didOpen", object{"textDocument": object{"uri": c.uri(name), "version": c.version, "text": text}})
}

func (c *client) close(name string) {
	delete(c.texts, name)
	c.notify("textDocument/didClose", object{"textDocument": c.document(name)})
}

// find returns the offset of the ‸ in a piece of a file, or else of its start.
func (c *client) find(name, piece string) int {
	c.Helper()
	before, after, marked := strings.Cut(piece, "‸")
	at := strings.Index(c.text(name), before+after)
	if at < 0 {
		c.Fatalf("%s has no %q", name, piece)
	}
	if marked {
		at += len(before)
	}
	return at
}

func positionIn(text string, offset int) position {
	lines := strings.Split(text[:offset], "\n")
	return position{len(lines) - 1, len(utf16.Encode([]rune(lines[len(lines)-1])))}
}

func offsetIn(text string, p position) int {
	lines := strings.SplitAfter(text, "\n")
	return len(strings.Join(lines[:p.Line], "") + string(utf16.Decode(utf16.Encode([]rune(lines[p.Line]))[:p.Character])))
}

func (c *client) at(name, piece string) object {
	c.Helper()
	return c.atOffset(name, c.find(name, piece))
}

func (c *client) atOffset(name string, offset int) object {
	p := positionIn(c.text(name), offset)
	return object{"textDocument": c.document(name), "position": p, "range": textRange{p, p}, "context": object{"includeDeclaration": true}}
}

func (c *client) replace(name, old, text string) {
	c.Helper()
	at := c.find(name, old)
	c.edit(name, textEdit{textRange{positionIn(c.texts[name], at), positionIn(c.texts[name], at+len(old))}, text})
}

// edit applies edits that are in order and all refer to the present text.
func (c *client) edit(name string, edits ...textEdit) {
	var changes []object
	for i := len(edits) - 1; i >= 0; i-- {
		text, e := c.texts[name], edits[i]
		c.texts[name] = text[:offsetIn(text, e.Range.Start)] + e.NewText + text[offsetIn(text, e.Range.End):]
		changes = append(changes, object{"range": e.Range, "text": e.NewText})
	}
	c.version++
	c.notify("textDocument/didChange", object{"textDocument": c.document(name), "contentChanges": changes})
}

// quote writes a range as its line, from 1, and the text that it covers.
func (c *client) quote(name string, r textRange) string {
	text := c.text(name)
	if offsetIn(text, r.Start) > offsetIn(text, r.End) {
		c.Fatalf("%v runs backwards", r)
	}
	return fmt.Sprintf("%d:%s", r.Start.Line+1, text[offsetIn(text, r.Start):offsetIn(text, r.End)])
}

// await returns when the editor shows diagnostics for the file that satisfy done.
func (c *client) await(name string, done func(publishDiagnosticsParams) bool) {
	c.Helper()
	for giveUp := time.After(time.Minute); ; {
		c.mu.Lock()
		shown, ok := c.shown[c.uri(name)]
		c.mu.Unlock()
		if ok && done(shown) {
			return
		}
		select {
		case <-c.arrivals:
		case <-giveUp:
			c.Fatalf("%s has other diagnostics than expected: %+v", name, shown)
		}
	}
}

// awaitAnswer returns when the last edit, which was to this file, has been diagnosed.
func (c *client) awaitAnswer(name string) {
	c.Helper()
	c.await(name, func(p publishDiagnosticsParams) bool { return p.Version != nil && *p.Version == c.version })
}

// shows waits for exactly the given errors. Each is a pattern for "line:text: message".
func (c *client) shows(name string, want ...string) {
	c.Helper()
	c.call("textDocument/documentSymbol", object{"textDocument": c.document(c.anyOpen())}, nil) // all edits are answered before it
	c.await(name, func(p publishDiagnosticsParams) bool {
		if len(p.Diagnostics) != len(want) {
			return false
		}
		for i, d := range p.Diagnostics {
			if !regexp.MustCompile("^" + want[i]).MatchString(c.quote(name, d.Range) + ": " + d.Message) {
				return false
			}
		}
		return true
	})
}

func (c *client) anyOpen() string {
	for name := range c.texts {
		return name
	}
	c.Fatal("nothing is open")
	return ""
}

func (c *client) hover(name, piece string) string {
	c.Helper()
	var h hover
	c.call("textDocument/hover", c.at(name, piece), &h)
	return h.Contents.Value
}

// places asks for locations, and writes each as "file:line:text".
func (c *client) places(method, name, piece string) string {
	c.Helper()
	var locations []location
	c.call("textDocument/"+method, c.at(name, piece), &locations)
	var places []string
	for _, l := range locations {
		places = append(places, c.nameOf(l.URI)+":"+c.quote(c.nameOf(l.URI), l.Range))
	}
	return strings.Join(places, " ")
}

func (c *client) equal(what, got, want string) {
	c.Helper()
	if got != want {
		c.Errorf("%s: got\n%s\nwant\n%s", what, got, want)
	}
}
