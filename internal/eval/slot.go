package eval

import (
	"reflect"

	"github.com/newspeak-go/newspeak/rt"
)

// A slot is a functional parameter in an interpreted table.
type slot struct {
	call     procedure
	compiled reflect.Value // the Go function that call leads to, if it came from a compiled table
	filler   Filler        // if it came from an interpreted one
}

// Load takes the function in another table's field.
func (s *slot) Load(field any) {
	if other, ok := field.(*slot); ok {
		*s = *other
	} else if function := reflect.ValueOf(field).Elem(); !function.IsNil() {
		*s = slot{call: adapt(function.Interface()), compiled: reflect.ValueOf(function.Interface())}
	}
}

// Store puts the function in another table's field.
func (s *slot) Store(field any) {
	call := s.call
	if other, ok := field.(*slot); ok {
		*other = *s
		return
	} else if s.compiled.IsValid() {
		reflect.ValueOf(field).Elem().Set(s.compiled)
		return
	} else if call == nil {
		return
	}
	// Library code calls a ring's operations in its inner loops, so their shapes avoid reflection.
	switch field := field.(type) {
	case *func(x, y rt.Value) rt.Value:
		*field = func(x, y rt.Value) rt.Value { return first(call([]rt.Value{x, y})) }
	case *func(x, y rt.Value) bool:
		*field = func(x, y rt.Value) bool { return first(call([]rt.Value{x, y})).Bool() }
	case *func(x rt.Value) bool:
		*field = func(x rt.Value) bool { return first(call([]rt.Value{x})).Bool() }
	default:
		to := reflect.ValueOf(field).Elem()
		to.Set(asGoFunction(to.Type(), call))
	}
}

// callSlot calls the function in a field of any table.
func callSlot(field any, args []rt.Value) (rt.Value, []rt.Value) {
	switch field := field.(type) {
	case *slot:
		return field.call(args)
	case *func(x, y rt.Value) rt.Value:
		return (*field)(args[0], args[1]), nil
	}
	return callGo(reflect.ValueOf(field).Elem(), args)
}
