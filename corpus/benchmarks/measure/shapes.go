package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// A shape is a kind of program that would show up a cost which grows faster than the job.
type shape struct {
	name   string // with %d for the size
	size   int
	source func(size int) string
	prints string
}

var shapes = []shape{
	{"%d overloads of one name", 1000, overloads, "1"},
	{"%d nested overloaded calls", 30, nestedCalls, "1"},
	{"a chain of %d types", 1000, chain, "2"},
	{"a ladder of %d diamonds", 40, ladder, "2"},
	{"a sum of %d terms", 20_000, longSum, "0"},
	{"a chain of %d constants", 5000, constants, "1"},
}

func (s shape) write(dir string, size int) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, "main.nsp"), []byte(s.source(size)), 0o666)
}

// each writes a line for i from 1 to n, in which %[1]d is i and %[2]d is the number before.
func each(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format+"\n", i+1, i)
	}
	return text.String()
}

func printing(expression string) string {
	return "(defproc main () (values) (writeln " + expression + "))\n"
}

func overloads(n int) string {
	return each(n, `(deftype T%[1]d lex: ((v <integer>)))
(defproc f ((x <T%[1]d>)) <integer> (+ x:v %[2]d))
(defproc use%[1]d () <integer> (f (new <T%[1]d> 1)))`) + printing("(use1)")
}

func nestedCalls(n int) string {
	return "(defproc f ((x <integer>)) <integer> x) (defproc f ((x <real>)) <real> x) (defproc f ((x <word>)) <word> x)\n" +
		printing(strings.Repeat("(f (* 1 ", n/2)+"1"+strings.Repeat("))", n/2))
}

// hierarchy puts a slot at the top of the types A0 to An, and uses it from a type below them all.
func hierarchy(n int, level string) string {
	return "(deftype A0 params: ((op (fcn (<A0>) <integer>))))\n" + each(n, level) + fmt.Sprintf(`
(deftype Bottom lex: () restricts: ((<A%[1]d>)))
(defproc op ((x <Bottom>)) <integer> 1)
(defproc high ((x <A0>)) <integer> (op x))
(defproc low ((x <A%[1]d>)) <integer> (+ (high x) (op x)))
`, n) + printing("(low (new <Bottom>))")
}

func chain(n int) string { return hierarchy(n, "(deftype A%[1]d restricts: ((<A%[2]d>)))") }

func ladder(n int) string {
	return hierarchy(n, `(deftype L%[1]d restricts: ((<A%[2]d>))) (deftype R%[1]d restricts: ((<A%[2]d>)))
(deftype A%[1]d restricts: ((<L%[1]d>) (<R%[1]d>)))`)
}

func longSum(n int) string { return printing("(+" + strings.Repeat(" 1 -1", n/2) + ")") }

func constants(n int) string {
	return "(defconst c0 1)\n" + each(n, "(defconst c%[1]d (abs c%[2]d))") + printing(fmt.Sprint("c", n))
}
