package rt

import (
	"bufio"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

func TestSubstringCountsCodePoints(t *testing.T) {
	points := []string{"a", "é", "\xff", "世", "𝔽"}
	s := strings.Join(points, "")
	if got := NewSymbol(s).Length(); !got.Equal(FromGoInt(len(points))) {
		t.Errorf("the length is %v", got)
	}
	for start := -1; start <= len(points)+1; start++ {
		for end := -1; end <= len(points)+1; end++ {
			part := func() string { return NewSymbol(s).Substring(FromGoInt(start), FromGoInt(end)).String() }
			if start < 0 || end < start || end > len(points) {
				expectRaise(t, "out of range for length 5", func() { part() })
			} else if want := strings.Join(points[start:end], ""); part() != want {
				t.Errorf("from %d to %d: got %q, want %q", start, end, part(), want)
			}
		}
	}
	if got := Substring("", NullInt(), NullInt()); got != "" {
		t.Errorf("got %q", got)
	}
	for _, far := range []Int{NewInt(1 << 32), wordModulus} {
		expectRaise(t, "out of range", func() { Substring(s, Int{}, far) })
		expectRaise(t, "out of range", func() { Substring(s, far, far) })
	}
}

func TestReadLines(t *testing.T) {
	long := strings.Repeat("x", 100_000)
	for input, want := range map[string][]string{
		"":             nil,
		"\n":           {""},
		"a\r\n\nb":     {"a", "", "b"},
		"a\rb\n\n":     {"a\rb", ""},
		long + "\nb\n": {long, "b"},
	} {
		r := lineReader{input: bufio.NewReader(strings.NewReader(input))}
		var got []string
		for !r.atEnd() {
			got = append(got, r.readLine())
		}
		if !slices.Equal(got, want) || r.readLine() != "" || !r.atEnd() {
			t.Errorf("%.20q: got %.20q", input, got)
		}
	}
}

func TestFailedReadIsAnError(t *testing.T) {
	r := lineReader{input: bufio.NewReader(iotest.ErrReader(io.ErrClosedPipe))}
	for _, read := range []func(){func() { r.readLine() }, func() { r.atEnd() }} {
		if err := Try(read); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("got %v", err)
		}
	}
}
