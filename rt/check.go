package rt

// NewError returns the error of (error parts...), for the caller to panic with.
func NewError(parts ...any) *Error { return errorf("%s", join(parts, " ")) }

// Quote shows a value in a message: as show does, but with a string in quotes. It is for generated code.
func Quote(x any) string {
	switch x := x.(type) {
	case string:
		return showParam(StringValue(x))
	case Bytes:
		return showParam(x.Value())
	case Value:
		return showParam(x)
	}
	return Concat(x)
}

// Narrow returns v if its type restricts bound, and otherwise stops. It is for generated code.
func Narrow(v Value, bound *Type) Value {
	if !v.Type().Restricts(bound) {
		panic(notA(v, bound))
	}
	return v
}

// NarrowIf returns v if ok, and otherwise stops: v is not of the type written as want.
// It is for generated code.
func NarrowIf(v Value, ok bool, want string) Value {
	if !ok {
		panic(notA(v, want))
	}
	return v
}

// Member returns v if ok, and otherwise stops: v is outside the subdomain.
// It is for generated code.
func Member[T any](v T, ok bool, subdomain string) T {
	if !ok {
		panic(errorf("%s is not in the subdomain %s", Quote(v), subdomain))
	}
	return v
}

// Expect stops unless the argument with the given name has exactly the type want.
// It is for generated code.
func Expect(name string, got, want *Type) {
	if got != want {
		panic(errorf("%s has type %v, not %v", name, got, want))
	}
}

// Bounded returns t if it is a domain type that restricts bound, and otherwise stops.
// It is for generated code.
func Bounded(t, bound *Type) *Type {
	if !t.IsDomain() {
		panic(errorf("%v is not a domain type: it has no objects", t))
	}
	if !t.Restricts(bound) {
		panic(notRestricting(t, bound))
	}
	return t
}

func notRestricting(t, bound *Type) *Error { return errorf("%v does not restrict %v", t, bound) }

// UnsetField returns the error of reading a field that has no value. It is for generated code.
func UnsetField(o Object, field string) *Error {
	if o.shape.null {
		return errorf("the field %s is not set in the null of %v", field, o.shape.typ)
	}
	return errorf("the field %s of this %v is not set", field, o.shape.typ)
}

// NullVariant returns the error of taking a null apart. It is for generated code.
func NullVariant(o Object) *Error {
	return errorf("cannot take apart the null of %v: it has no tag", o.shape.typ)
}

// Same returns x. It is for generated code, where it marks an operand that is meant to repeat the other.
func Same[T any](x T) T { return x }
