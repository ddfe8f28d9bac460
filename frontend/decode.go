package frontend

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

var newlines = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// decode turns a file as an editor saved it into a Source. A file in the wrong encoding gets one
// diagnostic instead, at the first place that shows it.
func decode(name string, data []byte) (*Source, *Diagnostic) {
	marked := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case len(data) > maxFileBytes:
		return nil, &Diagnostic{
			Span:    Span{Source: &Source{Name: name}},
			Message: fmt.Sprintf("this file is larger than the limit of %d MiB", maxFileBytes>>20),
			Help:    "split it into several files of the same module",
		}
	case marked("\xff\xfe\x00\x00"), marked("\x00\x00\xfe\xff"):
		return nil, wrongEncoding(name, "", "this file is encoded as UTF-32")
	case marked("\xff\xfe"):
		return decodeUTF16(name, data[2:], binary.LittleEndian)
	case marked("\xfe\xff"):
		return decodeUTF16(name, data[2:], binary.BigEndian)
	}
	return decodeUTF8(name, strings.TrimPrefix(string(data), "\ufeff"))
}

func decodeUTF8(name, text string) (*Source, *Diagnostic) {
	if i := strings.IndexByte(text, 0); i >= 0 {
		return nil, wrongEncoding(name, text[:i],
			"this file has a NUL byte: it is binary, or UTF-16 without a byte-order mark")
	}
	for i, r := range text {
		if r == utf8.RuneError && !strings.HasPrefix(text[i:], "\ufffd") {
			return nil, wrongEncoding(name, text[:i], fmt.Sprintf(
				"byte 0x%02X is not UTF-8: this file is in another encoding, such as Latin-1", text[i]))
		}
	}
	return &Source{Name: name, Text: newlines.Replace(text)}, nil
}

func decodeUTF16(name string, data []byte, order binary.ByteOrder) (*Source, *Diagnostic) {
	var text strings.Builder
	for len(data) >= 2 {
		r, size := rune(order.Uint16(data)), 2
		if utf16.IsSurrogate(r) {
			if len(data) < 4 {
				break
			}
			r, size = utf16.DecodeRune(r, rune(order.Uint16(data[2:]))), 4
			if r == utf8.RuneError {
				break
			}
		}
		text.WriteRune(r)
		data = data[size:]
	}
	if len(data) > 0 {
		return nil, wrongEncoding(name, text.String(), "this file is marked as UTF-16 but has half a character here")
	}
	return decodeUTF8(name, text.String())
}

// wrongEncoding reports a problem that follows the readable start of a file.
func wrongEncoding(name, readable, message string) *Diagnostic {
	source := &Source{Name: name, Text: newlines.Replace(strings.ToValidUTF8(readable, "\ufffd"))}
	return &Diagnostic{
		Span:    source.span(len(source.Text), len(source.Text)),
		Message: message,
		Help:    "save the file as UTF-8",
	}
}
