package rt

import (
	"bufio"
	"io"
	"os"
	"strings"
	"sync"
	"unicode/utf8"
)

// A Symbol is a name used as a value. Symbols with the same text are the same symbol.
type Symbol string

// NewSymbol returns the symbol with the given text.
func NewSymbol(text string) Symbol { return Symbol(text) }

// String returns the text of s.
func (s Symbol) String() string { return string(s) }

// Length is [StringLength] of the text of s.
func (s Symbol) Length() Int { return StringLength(string(s)) }

// Substring returns the symbol whose text is [Substring] of the text of s.
func (s Symbol) Substring(start, end Int) Symbol { return Symbol(Substring(string(s), start, end)) }

// StringLength returns the number of Unicode code points in s. A byte that is not valid UTF-8
// counts as one.
func StringLength(s string) Int { return NewInt(int64(utf8.RuneCountInString(s))) }

// Substring returns the code points of s from start, counting from 0, up to but not including end.
// It panics with an [*Error] unless 0 ≤ start ≤ end ≤ [StringLength] of s.
func Substring(s string, start, end Int) string {
	if from, ok := byteOffset(s, start); ok {
		if size, ok := byteOffset(s[from:], end.Sub(start)); ok {
			return s[from : from+size]
		}
	}
	panic(errorf("substring from %s to %s is out of range for length %v", start.brief(), end.brief(), StringLength(s)))
}

// byteOffset returns where the first count code points of s end, if it has that many.
func byteOffset(s string, count Int) (int, bool) {
	left, ok := count.Int64()
	if !ok || left < 0 {
		return 0, false
	}
	for offset := range s {
		if left == 0 {
			return offset, true
		}
		left--
	}
	return len(s), left == 0
}

// ReadLine returns the next line of standard input without its "\n" or "\r\n", or "" at the end of
// the input. It panics with an [*Error] if reading fails.
func ReadLine() string { return standardInput().readLine() }

// EndOfInput reports whether [ReadLine] has no line left to return, waiting for input if need be.
// It panics with an [*Error] if reading fails.
func EndOfInput() bool { return standardInput().atEnd() }

var standardInput = sync.OnceValue(func() *lineReader { return &lineReader{input: bufio.NewReader(os.Stdin)} })

type lineReader struct {
	mutex sync.Mutex
	input *bufio.Reader
	ended bool // remembered, because a terminal reports the end once and then waits for more
}

func (r *lineReader) readLine() string {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.ended {
		return ""
	}
	line, err := r.input.ReadString('\n')
	r.noteEnd(err)
	if line, ok := strings.CutSuffix(line, "\n"); ok {
		return strings.TrimSuffix(line, "\r")
	}
	return line
}

func (r *lineReader) atEnd() bool {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if !r.ended {
		_, err := r.input.Peek(1)
		r.noteEnd(err)
	}
	return r.ended
}

func (r *lineReader) noteEnd(err error) {
	r.ended = err == io.EOF
	if !r.ended {
		Check(err)
	}
}
