package rtextra

import (
	"os"
	"slices"
	"sync"

	"github.com/newspeak-go/newspeak/rt"
)

// Catch turns the error that a function raises into its result. It must be deferred. Any other panic passes through.
func Catch(err *error) {
	switch raised := recover().(type) {
	case nil:
	case *rt.Error:
		*err = raised
	default:
		panic(raised)
	}
}

// Attempt calls f, and returns the message of the error that it raises, if it does.
func Attempt(f func()) (message string, failed bool) {
	if err := rt.Try(f); err != nil {
		return err.Error(), true
	}
	return "", false
}

// Memoise returns a function that computes its value the first time only, as a lazy value does.
func Memoise[T any](compute func() T) func() T {
	var value T
	lazy := sync.OnceValue(func() *rt.Lazy {
		return rt.Delay(rt.BooleanType, func() rt.Value {
			value = compute()
			return rt.BoolValue(true)
		})
	})
	return func() T {
		lazy().Force()
		return value
	}
}

// CallAll returns the values of the functions, computed in parallel.
func CallAll[T any](jobs []func() T) []T {
	values, branches := make([]T, len(jobs)), make([]func(), len(jobs))
	for i, job := range jobs {
		branches[i] = func() { values[i] = job() }
	}
	rt.Parallel(branches...)
	return values
}

// ArgumentTexts returns the program's arguments, without its own name.
func ArgumentTexts() []string { return slices.Clone(os.Args[1:]) }
