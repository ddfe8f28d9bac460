// Package check has what the tests of the generated packages share.
package check

import (
	"encoding"
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

// Text checks what the values print as.
func Text(t *testing.T, want string, values ...any) {
	t.Helper()
	if got := strings.TrimSuffix(fmt.Sprintln(values...), "\n"); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// Fails checks that there is an error, and a part of its text.
func Fails(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want one with %q", err, want)
	}
}

// Panic returns the error that f panics with, or nil.
func Panic(f func()) (err error) {
	defer func() { err, _ = recover().(error) }()
	f()
	return nil
}

// Error returns the second of two results.
func Error[T any](_ T, err error) error { return err }

// Must returns the first of two results.
func Must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

// NoAllocation checks that f makes none.
func NoAllocation(t *testing.T, f func()) {
	t.Helper()
	if count := testing.AllocsPerRun(10, f); count != 0 {
		t.Errorf("%v allocations", count)
	}
}

// Read returns the value that shows as the text, once it has checked that it does, in JSON too.
func Read[T any](t *testing.T, text string) (x T) {
	t.Helper()
	quoted := Must(json.Marshal(text))
	if err := json.Unmarshal(quoted, &x); err != nil {
		t.Fatalf("reading %s: %v", text, err)
	}
	Text(t, text, x)
	Text(t, string(quoted), string(Must(json.Marshal(x))))
	return x
}

// Refuses checks that none of the texts is read as a T, nor any that no type shows.
func Refuses[T any](t *testing.T, texts ...string) {
	t.Helper()
	const long = 100_000
	hostile := []string{
		"", " ", "+", "1 +", "1 1", "()", ")(", "\xff", "unknown", "1.5", "9^9999999", "(1 + 1)^9999999", "x^9^9^9", "x^-1^", "*x",
		"x^" + strings.Repeat("9", 20) + "^2", strings.Repeat("(", long), strings.Repeat("[", long), strings.Repeat("-", long),
	}
	for _, text := range append(texts, hostile...) {
		var x, zero T
		if err := any(&x).(encoding.TextUnmarshaler).UnmarshalText([]byte(text)); err == nil || len(err.Error()) > 400 {
			t.Errorf("%.40q is read as the %T %.40v, with the error %.80v", text, x, x, err)
		}
		Text(t, fmt.Sprint(zero), x)
	}
}

// Binary checks the encoding of x, and that it is read back at that length alone.
func Binary[T comparable](t *testing.T, x T, wantHex string) {
	t.Helper()
	data := Must(any(x).(encoding.BinaryMarshaler).MarshalBinary())
	Text(t, wantHex, fmt.Sprintf("%x", data))
	Text(t, "07"+wantHex, fmt.Sprintf("%x", Must(any(x).(encoding.BinaryAppender).AppendBinary([]byte{7}))))
	var y T
	decode := any(&y).(encoding.BinaryUnmarshaler).UnmarshalBinary
	if err := decode(data); err != nil || x != y {
		t.Errorf("%v is read back as %v, with the error %v", x, y, err)
	}
	Fails(t, decode(append(data, 0)), "bytes")
	if len(data) > 0 {
		Fails(t, decode(data[1:]), "bytes")
	}
}
