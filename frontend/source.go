package frontend

import (
	"fmt"
	"sort"
	"sync"
	"unicode/utf8"
)

// A Source is the text of one file. Text is UTF-8 whose lines end in "\n", however the file was
// saved, and must not change once a Span refers to it.
type Source struct {
	Name, Text string

	linesBefore int
	indexed     sync.Once
	lineStarts  []int
	runeCounts  []int // runes before each multiple of runeStride, so that long lines cost no more
}

const runeStride = 256

func (s *Source) index() {
	s.lineStarts = []int{0}
	runes := 0
	for i := 0; ; i++ {
		if i%runeStride == 0 {
			s.runeCounts = append(s.runeCounts, runes)
		}
		if i == len(s.Text) {
			return
		}
		if utf8.RuneStart(s.Text[i]) {
			runes++
		}
		if s.Text[i] == '\n' {
			s.lineStarts = append(s.lineStarts, i+1)
		}
	}
}

// lineAt returns the number of the line that holds offset, and its bounds without the newline.
func (s *Source) lineAt(offset int) (number, start, end int) {
	s.indexed.Do(s.index)
	number = sort.SearchInts(s.lineStarts, offset+1)
	end = len(s.Text)
	if number < len(s.lineStarts) {
		end = s.lineStarts[number] - 1
	}
	return s.linesBefore + number, s.lineStarts[number-1], end
}

func (s *Source) runesBefore(offset int) int {
	s.indexed.Do(s.index)
	runes := s.runeCounts[offset/runeStride]
	for i := offset - offset%runeStride; i < offset; i++ {
		if utf8.RuneStart(s.Text[i]) {
			runes++
		}
	}
	return runes
}

func (s *Source) span(start, end int) Span {
	return Span{Source: s, Start: start, End: end}
}

// A Span is the bytes of Source.Text from Start up to End.
type Span struct {
	Source     *Source
	Start, End int
	// Expansion is set if the span lies in a macro's template, and tells its uses apart.
	Expansion *Expansion
}

// Position returns where s starts, counting lines and characters from 1. Both are 0 without a Source.
func (s Span) Position() (line, column int) {
	if s.Source == nil {
		return 0, 0
	}
	offset := s.offset()
	line, start, _ := s.Source.lineAt(offset)
	return line, s.Source.runesBefore(offset) - s.Source.runesBefore(start) + 1
}

// offset is Start, kept within the text so that reporting an error cannot itself fail.
func (s Span) offset() int {
	return min(max(s.Start, 0), len(s.Source.Text))
}

// String returns "file:line:col", or "-" without a Source.
func (s Span) String() string {
	if s.Source == nil {
		return "-"
	}
	line, column := s.Position()
	return fmt.Sprintf("%s:%d:%d", s.Source.Name, line, column)
}

// Origin returns the outermost macro use that s came from, or s itself outside a template.
func (s Span) Origin() Span {
	for s.Expansion != nil {
		s = s.Expansion.Use
	}
	return s
}
