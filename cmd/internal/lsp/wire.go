package lsp

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/textproto"
	"strconv"
	"sync"

	"github.com/sourcegraph/jsonrpc2"
)

// An inbox reads messages ahead of the server, which can then see that more are waiting, and that a
// request has been cancelled. A jsonrpc2.Conn would hang up at one bad message, and drop the answers
// that are still due when the input ends.
type inbox struct {
	messages chan message // closed when the input ends
	err      error        // why it ended, if not cleanly

	mu      sync.Mutex
	waiting map[jsonrpc2.ID]bool // false once cancelled
}

// A message is a request or a notification, or why it could not be read.
type message struct {
	jsonrpc2.Request
	problem *jsonrpc2.Error
}

const readAhead = 256

func newInbox(in io.Reader) *inbox {
	b := &inbox{messages: make(chan message, readAhead), waiting: map[jsonrpc2.ID]bool{}}
	go func() {
		defer close(b.messages)
		frames := textproto.NewReader(bufio.NewReader(in))
		for {
			body, err := readFrame(frames)
			if err != nil {
				if err != io.EOF {
					b.err = fmt.Errorf("cannot read a message from the editor: %w", err)
				}
				return
			}
			b.receive(body)
		}
	}()
	return b
}

func readFrame(frames *textproto.Reader) ([]byte, error) {
	header, err := frames.ReadMIMEHeader()
	if err != nil {
		return nil, err
	}
	length, err := strconv.ParseUint(header.Get("Content-Length"), 10, 31)
	if err != nil {
		return nil, errors.New("it has no valid Content-Length header")
	}
	body, err := io.ReadAll(io.LimitReader(frames.R, int64(length)))
	if err == nil && len(body) < int(length) {
		err = io.ErrUnexpectedEOF
	}
	return body, err
}

func (b *inbox) receive(body []byte) {
	var m message
	if err := json.Unmarshal(body, &m.Request); err != nil {
		m.problem = &jsonrpc2.Error{Code: jsonrpc2.CodeParseError, Message: err.Error()}
		if json.Valid(body) {
			m.problem.Code = jsonrpc2.CodeInvalidRequest
		}
	}
	b.mu.Lock()
	var cancel struct{ ID jsonrpc2.ID }
	if m.Method == "$/cancelRequest" && decode(m.Params, &cancel) == nil && b.waiting[cancel.ID] {
		b.waiting[cancel.ID] = false
	} else if m.problem == nil && !m.Notif {
		b.waiting[m.ID] = true
	}
	b.mu.Unlock()
	b.messages <- m
}

// take reports whether a request is still wanted.
func (b *inbox) take(id jsonrpc2.ID) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	wanted, known := b.waiting[id]
	delete(b.waiting, id)
	return wanted || !known
}

func (b *inbox) isEmpty() bool { return len(b.messages) == 0 }

func decode(params *json.RawMessage, into any) error {
	if params == nil {
		return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: "the message has no params"}
	}
	if err := json.Unmarshal(*params, into); err != nil {
		return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: err.Error()}
	}
	return nil
}

// An outbox writes messages, and keeps the first error.
type outbox struct {
	w   *bufio.Writer
	err error
}

func (o *outbox) send(message map[string]any) {
	message["jsonrpc"] = "2.0"
	if o.err == nil {
		o.err = errors.Join(jsonrpc2.VSCodeObjectCodec{}.WriteObject(o.w, message), o.w.Flush())
	}
}

func (o *outbox) notify(method string, params any) {
	o.send(map[string]any{"method": method, "params": params})
}

// reply answers a request, whose id is nil if it could not be read.
func (o *outbox) reply(id *jsonrpc2.ID, result any, err error) {
	if err == nil {
		o.send(map[string]any{"id": id, "result": result})
		return
	}
	problem, ok := err.(*jsonrpc2.Error)
	if !ok {
		problem = &jsonrpc2.Error{Code: codeRequestFailed, Message: err.Error()}
	}
	o.send(map[string]any{"id": id, "error": problem})
}
