package rt

// A Field lets the runtime read and write one field of a generated struct, which it does to print,
// compare and copy objects and to make nulls. It is for generated code.
type Field interface {
	get() Value
	set(Value)
}

// At returns the Field that p points to. It is for generated code.
func At[T any](p *T) Field { return fieldAt[T]{p} }

type fieldAt[T any] struct{ p *T }

func (f fieldAt[T]) get() Value {
	switch p := any(f.p).(type) {
	case *Value:
		return *p
	case *Int:
		return p.Value()
	case *bool:
		return BoolValue(*p)
	case *uint64:
		return WordValue(*p)
	case *float64:
		return RealValue(*p)
	case *Object: // stands for the tag
		return Value{word: int64(p.Tag())}
	case *string, *Symbol, *Bytes:
		return Value{ref: *f.p}
	case instance:
		return pack(p)
	}
	var none T
	if any(*f.p) == any(none) {
		return unset
	}
	return Value{ref: *f.p}
}

func (f fieldAt[T]) set(v Value) {
	if p, ok := any(f.p).(*Value); ok {
		*p = v
		return
	}
	if v.IsUnset() {
		return
	}
	switch p := any(f.p).(type) {
	case *Int:
		*p = v.Int()
	case *bool:
		*p = v.Bool()
	case *uint64:
		*p = v.Word()
	case *float64:
		*p = v.Real()
	case *Object:
		p.shape.tag = Tag(v.word)
	case instance:
		*p.header() = Object{shapeOf(v)}
		p.Fields()[0].set(fieldsOf(v)[0])
	default:
		*f.p = v.ref.(T)
	}
}

// A Tag says which variant an object is, counting from 1.
type Tag int

// NoTag is the tag of a null.
const NoTag Tag = 0

// A Layout tells the runtime how to make a type's Go struct. It is for generated code.
type Layout struct {
	alloc  func() instance
	inline bool // a one-number struct, which is passed by value and packed into a Value
	real   bool // that number is a real
	size   int  // how many fields the struct has
}

// Struct returns the layout of objects that are pointers to T. It is for generated code.
func Struct[T any]() Layout { return LayoutOf(func() any { return new(T) }, false) }

// Number returns the layout of objects that are a T, which holds one number. It is for generated code.
func Number[T any]() Layout { return LayoutOf(func() any { return new(T) }, true) }

// LayoutOf is [Struct] or [Number] for the structs that alloc points to. It is for the evaluator.
func LayoutOf(alloc func() any, isNumber bool) Layout {
	fields := alloc().(instance).Fields()
	return Layout{
		alloc: func() instance { return alloc().(instance) },
		size:  len(fields), inline: isNumber, real: isNumber && fields[0].get().ref == realTag{},
	}
}

// pack returns a one-number struct as a Value.
func pack(x instance) Value {
	o := *x.header()
	if o.shape == nil {
		return unset
	}
	n := x.Fields()[0].get()
	switch n.ref.(type) {
	case wordTag, realTag:
		return Value{ref: o.shape, word: n.word}
	}
	return o.PackInt(n.Int())
}

// fieldsOf returns all the fields of an object of a declared type.
func fieldsOf(v Value) []Value {
	s := shapeOf(v)
	var values []Value
	switch x := v.ref.(type) {
	case *bigNumber:
		values = append(values, x.n.Value())
	case *shape:
		// A blank struct's field tells which kind of number the word is.
		n := s.typ.decl.layout.alloc().Fields()[0].get()
		n.word = v.word
		values = append(values, n)
	case instance:
		for _, f := range x.Fields() {
			values = append(values, f.get())
		}
	}
	return append(values, s.added...)
}

// A draft is an object that exists before its fields do, so that it can be part of a cycle.
type draft struct {
	body  instance
	shape *shape
}

func newDraft(s *shape) draft {
	d := draft{s.typ.decl.layout.alloc(), s}
	*d.body.header() = Object{s}
	return d
}

// value returns the object. An inline number must have been given its first field by then.
func (d draft) value() Value {
	if d.shape.typ.decl.layout.inline {
		return pack(d.body)
	}
	return Value{ref: d.body}
}

func (d draft) setFields(values []Value) {
	fields := d.body.Fields()
	for i, f := range fields {
		f.set(values[i])
	}
	d.shape.added = values[len(fields):]
}
