package rt

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

type law struct {
	bound   Declared
	name    string
	formals []string // one that starts with # takes small integers instead of samples
	check   func(table any, values []Value)
}

// laws grows only while packages are initialised.
var laws []law

// interpretedLaws changes only between the inputs of a top level.
var interpretedLaws []law

// Law records a law of the type d. check stops with an error if the values break it.
// It is for generated code.
func Law[T any](d *Decl[T], name, formals string, check func(*T, []Value)) {
	laws = append(laws, law{d, name, strings.Fields(formals), func(table any, values []Value) { check(table.(*T), values) }})
}

// BuiltinLaw is [Law] for a built-in type.
func BuiltinLaw(t *Type, name, formals string, check func([]Value)) {
	laws = append(laws, law{t, name, strings.Fields(formals), func(_ any, values []Value) { check(values) }})
}

// maxTuples is how many tuples one law is tried on in one view. If there are more, it is tried on
// that many, spread evenly and the same in every run.
const maxTuples = 100_000

var smallIntegers = []Value{{word: 0}, {word: 1}, {word: 2}, {word: 3}}

// CheckLaws tries every law of the samples' type, in every view, on tuples of the samples. It
// panics with an [*Error] that names the first law to fail, the view and the values.
func CheckLaws(samples *Vector) {
	t := samples.typ.Param(0).AsType()
	for _, l := range slices.Concat(laws, interpretedLaws) {
		bound := l.bound.declaration()
		if !t.Restricts(bound.named) {
			continue
		}
		if bound.newTable == nil {
			l.try(t, view{decl: bound}, samples.values())
			continue
		}
		new(builder).view(t, bound)
		for _, v := range tablesOf(t).everyView {
			if v.decl == bound {
				l.try(t, v, samples.values())
			}
		}
	}
}

func (l law) try(t *Type, v view, samples []Value) {
	choices := make([][]Value, len(l.formals))
	tuples := uint64(1)
	for i, formal := range l.formals {
		choices[i] = samples
		if strings.HasPrefix(formal, "#") {
			choices[i] = smallIntegers
		}
		tuples = min(tuples*uint64(len(choices[i])), maxTuples+1)
	}
	values := make([]Value, len(choices))
	for n := range min(tuples, maxTuples) {
		rest := n
		for i, from := range slices.Backward(choices) {
			if tuples > maxTuples {
				rest = mix(mix(n+1, uint64(i)), n) >> 16
			}
			values[i], rest = from[rest%uint64(len(from))], rest/uint64(len(from))
		}
		if err := Try(func() { l.check(v.table, values) }); err != nil {
			panic(l.failure(t, v, values, err.(*Error)))
		}
	}
}

func (l law) failure(t *Type, v view, values []Value, cause *Error) *Error {
	var b strings.Builder
	fmt.Fprintf(&b, "%v breaks the law %s of %v", t, l.name, v.decl.named)
	var renames []string
	for _, key := range slices.Sorted(maps.Keys(v.renames)) {
		if from, to := keyName(key), keyName(v.renames[key]); from != to {
			renames = append(renames, from+" is "+to)
		}
	}
	if renames != nil {
		b.WriteString(", viewed so that " + strings.Join(renames, ", "))
	}
	for i, value := range values {
		fmt.Fprintf(&b, "\n  %s is %s", strings.TrimPrefix(l.formals[i], "#"), showParam(value))
	}
	// The error keeps its stack, which leads through the law to the check-laws.
	failure := *cause
	if !strings.HasPrefix(cause.Message, "assertion failed: ") {
		failure.Message = "it stopped with the error: " + cause.Message
	}
	failure.Message = b.String() + "\n" + indent(failure.Message)
	return &failure
}

func indent(text string) string { return "  " + strings.ReplaceAll(text, "\n", "\n  ") }
