package calc

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/newspeak-go/newspeak/cmd/internal/calc/infix"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/rt"
)

// A value is an object of the library, a type, or a function.
type value struct {
	rt.Value
	function *function
}

// A function is one that the user has written, or else the library's operation of that name.
type function struct {
	name   string
	lambda *infix.Lambda
	scope  *scope
}

func object(v rt.Value) value { return value{Value: v} }

func objects(vs []rt.Value) []value {
	values := make([]value, len(vs))
	for i, v := range vs {
		values[i] = object(v)
	}
	return values
}

func (v value) operand() operand {
	switch {
	case v.function != nil:
		return operand{}
	case v.Type() == rt.TypeType:
		return operand{v.AsType(), true}
	}
	return operand{typ: v.Type()}
}

func (v value) isObject() bool { return v.operand().isObject() }

func (v value) is(t *rt.Type) bool { return v.function == nil && v.Type().Restricts(t) }

// describe names the type of v in a message.
func (v value) describe() string {
	switch o := v.operand(); {
	case o.typ == nil:
		return "a function"
	case o.isType:
		return "the type " + o.typ.String()
	}
	return v.Type().String()
}

func describeAll(values []value) string {
	var words []string
	for _, v := range values {
		words = append(words, v.describe())
	}
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
}

func one(at frontend.Span, values []value) (value, error) {
	if len(values) == 1 {
		return values[0], nil
	}
	d := failure(at, "this has %s, where one is needed", plural(len(values), "value"))
	if len(values) > 1 {
		d[0].Help = "name them first, as in (q, r) := quorem(7, 2)"
	}
	return value{}, d
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func startsWithLetter(name string) bool {
	return strings.IndexFunc(name, unicode.IsLetter) == 0
}

func failure(at frontend.Span, format string, args ...any) frontend.Diagnostics {
	return frontend.Diagnostics{{Span: at, Message: fmt.Sprintf(format, args...)}}
}

// located gives an error of the library a position, unless it has come from the user's own function.
func located(at frontend.Span, err error) error {
	if inner, ok := errors.AsType[frontend.Diagnostics](err); ok {
		return inner
	} else if err != nil {
		return failure(at, "%v", err)
	}
	return nil
}

// guarded returns what the library computes, or the error that it raises.
func guarded(compute func() rt.Value) (results []value, err error) {
	err = rt.Try(func() { results = []value{object(compute())} })
	return results, err
}
