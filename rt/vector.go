package rt

import (
	"iter"
	"math"
	"os"
	"slices"
	"sync/atomic"
)

// A Vector is a growable sequence of objects that all have one exact type.
type Vector struct {
	typ *Type
	// Numbers are packed: words holds each element's word, and ref what they all share. An element
	// that does not fit, such as a big integer, has the word spilled and is found in overflow.
	// Other objects are in items.
	words    []int64
	ref      any
	header   Object // of those elements, if they are objects
	overflow atomic.Pointer[[]Value]
	items    []Value

	packed, null, readOnly bool
	total                  bool // every element fits, so the word spilled is one like any other
}

const spilled = math.MinInt64

func newVector(t *Type, length int) *Vector {
	Poll()
	v := &Vector{typ: t}
	switch elem := t.params[0].ref.(*Type); {
	case elem == IntegerType:
		v.packed = true
	case elem == WordType:
		v.packed, v.total, v.ref = true, true, wordTag{}
	case elem == RealType:
		v.packed, v.ref = true, realTag{}
	case elem == BooleanType:
		v.packed, v.ref = true, booleanTag{}
	case elem.decl.layout.inline && len(elem.decl.fields) == 1:
		v.packed, v.ref, v.header = true, &elem.shape, Object{&elem.shape}
	}
	if v.packed {
		v.words = make([]int64, length)
	} else {
		v.items = make([]Value, length)
	}
	return v
}

func vectorOf(t *Type, items []Value) *Vector {
	v := newVector(t, len(items))
	for i, item := range items {
		v.put(i, item)
	}
	return v
}

func (v *Vector) get(i int) Value {
	switch {
	case !v.packed:
		return v.items[i]
	case v.words[i] == spilled && !v.total:
		return (*v.overflow.Load())[i]
	}
	return Value{ref: v.ref, word: v.words[i]}
}

// put lets goroutines store at different indexes at once, as they could in a slice.
func (v *Vector) put(i int, item Value) {
	switch {
	case !v.packed:
		v.items[i] = item
	case v.total:
		v.words[i] = item.word
	case item.ref == v.ref && item.word != spilled:
		if v.words[i] == spilled {
			(*v.overflow.Load())[i] = Value{}
		}
		v.words[i] = item.word
	default:
		if v.overflow.Load() == nil {
			overflow := make([]Value, cap(v.words))
			v.overflow.CompareAndSwap(nil, &overflow)
		}
		(*v.overflow.Load())[i], v.words[i] = item, spilled
	}
}

// values returns the elements, which the caller must not change.
func (v *Vector) values() []Value {
	if !v.packed {
		return v.items
	}
	return slices.AppendSeq(make([]Value, 0, len(v.words)), v.All())
}

// VectorOf returns (art <Vector> elem).
func VectorOf(elem *Type) *Type { return containerOf(VectorType, &elem.vectorOf, elem) }

// containerOf returns an art of a built-in container. The element type remembers it, which is
// quicker than a lookup and lets the two be collected together.
func containerOf(template *Type, cache *atomic.Pointer[Type], elem *Type) *Type {
	if cache.Load() == nil {
		cache.CompareAndSwap(nil, newType(template.decl, []Value{Bounded(elem, ObjectType).Value()}))
	}
	return cache.Load()
}

// NewVector returns a vector of the given items, which must all have the type elem.
func NewVector(elem *Type, items ...Value) *Vector {
	for _, item := range items {
		Expect("an element", item.Type(), elem)
	}
	return vectorOf(VectorOf(elem), items)
}

// maxVectorLength keeps an absurd length from being a fatal error of Go's allocator.
const maxVectorLength = 1 << (26 + 4*(^uint(0)>>63))

// MakeVector returns a vector that holds item n times.
func MakeVector(n Int, item Value) *Vector {
	length, ok := n.Int64()
	if !ok || length < 0 || length > maxVectorLength {
		panic(errorf("cannot make a vector of length %v", n))
	}
	v := newVector(VectorOf(item.Type()), int(length))
	if !v.takesAsWord(item) {
		for i := range int(length) {
			v.put(i, item)
		}
	} else if item.word != 0 {
		for i := range v.words {
			v.words[i] = item.word
		}
	}
	return v
}

// Arguments returns the program's arguments, as a vector of strings.
func Arguments() *Vector {
	v := NewVector(StringType)
	for _, arg := range os.Args[min(1, len(os.Args)):] {
		v.Push(StringValue(arg))
	}
	return v
}

// Type returns the vector's type. Its parameter is the type of the elements.
func (v *Vector) Type() *Type { return v.typ }

// Value returns v as an object.
func (v *Vector) Value() Value { return Value{ref: v} }

// String returns the vector as NEWSPEAK prints it.
func (v *Vector) String() string { return v.Value().String() }

// Len returns the number of elements.
func (v *Vector) Len() int { return len(v.words) + len(v.items) }

// Length is [Vector.Len] as an integer.
func (v *Vector) Length() Int { return Int{small: int64(v.Len())} }

// At returns the element at index i, counting from 0.
func (v *Vector) At(i int) Value { return v.Ref(Int{small: int64(i)}) }

// All returns the elements in order, including any that are pushed meanwhile.
func (v *Vector) All() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for i := 0; i < v.Len() && yield(v.get(i)); i++ {
		}
	}
}

// Ref is [Vector.At] for an integer.
func (v *Vector) Ref(i Int) Value { return refOr(v, i, refSlow) }

func refOr(v *Vector, i Int, slow func(*Vector, Int) Value) Value {
	if i.big == nil && uint64(i.small) < uint64(len(v.items)) {
		return v.items[i.small]
	}
	return slow(v, i)
}

func refSlow(v *Vector, i Int) Value {
	if i.big == nil && uint64(i.small) < uint64(len(v.words)) && v.words[i.small] != spilled {
		return Value{ref: v.ref, word: v.words[i.small]}
	}
	return v.get(v.index(i))
}

// WordAt is [Vector.Ref] for a vector of words. It is for generated code.
func (v *Vector) WordAt(i Int) uint64 { return wordAtOr(v, i, wordAtSlow) }

func wordAtOr(v *Vector, i Int, slow func(*Vector, Int) uint64) uint64 {
	if i.big == nil && uint64(i.small) < uint64(len(v.words)) {
		return uint64(v.words[i.small])
	}
	return slow(v, i)
}

func wordAtSlow(v *Vector, i Int) uint64 { return refSlow(v, i).Word() }

// IntAt is [Vector.Ref] for a vector of integers. It is for generated code.
func (v *Vector) IntAt(i Int) Int { return intAtOr(v, i, intAtSlow) }

func intAtOr(v *Vector, i Int, slow func(*Vector, Int) Int) Int {
	if i.big == nil && uint64(i.small) < uint64(len(v.words)) && v.words[i.small] != spilled {
		return Int{small: v.words[i.small]}
	}
	return slow(v, i)
}

func intAtSlow(v *Vector, i Int) Int { return refSlow(v, i).Int() }

// NumberAt is [Vector.Ref] and then [Value.UnpackInt]. It is for generated code.
func (v *Vector) NumberAt(i Int) (Object, Int) { return numberAtOr(v, i, numberAtSlow) }

func numberAtOr(v *Vector, i Int, slow func(*Vector, Int) (Object, Int)) (Object, Int) {
	if i.big == nil && uint64(i.small) < uint64(len(v.words)) && v.words[i.small] != spilled {
		return v.header, Int{small: v.words[i.small]}
	}
	return slow(v, i)
}

func numberAtSlow(v *Vector, i Int) (Object, Int) { return refSlow(v, i).UnpackInt() }

func (v *Vector) index(i Int) int {
	n, ok := i.Int64()
	if !ok || n < 0 || n >= int64(v.Len()) {
		panic(errorf("index %v is out of range for a vector of length %d", i, v.Len()))
	}
	return int(n)
}

// Slice returns a new vector of the elements from start up to, but not including, end.
func (v *Vector) Slice(start, end Int) *Vector {
	from, fromFits := start.Int64()
	to, toFits := end.Int64()
	if !fromFits || !toFits || from < 0 || from > to || to > int64(v.Len()) {
		panic(errorf("the range from %v to %v is not within a vector of length %d", start, end, v.Len()))
	}
	part := newVector(v.typ, int(to-from))
	if v.packed && v.overflow.Load() == nil {
		copy(part.words, v.words[from:to])
		return part
	}
	for i := range part.Len() {
		part.put(i, v.get(int(from)+i))
	}
	return part
}

// Set stores item at index i.
func (v *Vector) Set(i Int, item Value) {
	if v.takesAsWord(item) && i.big == nil && uint64(i.small) < uint64(len(v.words)) && v.words[i.small] != spilled {
		v.words[i.small] = item.word
		return
	}
	v.checkStore(item)
	v.put(v.index(i), item)
}

// SetWord is [Vector.Set] for a vector of words. It is for generated code.
func (v *Vector) SetWord(i Int, w uint64) { setWordOr(v, i, w, setWordSlow) }

func setWordOr(v *Vector, i Int, w uint64, slow func(*Vector, Int, uint64)) {
	if i.big == nil && uint64(i.small) < uint64(len(v.words)) && !v.readOnly {
		v.words[i.small] = int64(w)
		return
	}
	slow(v, i, w)
}

func setWordSlow(v *Vector, i Int, w uint64) { v.Set(i, WordValue(w)) }

func (v *Vector) takesAsWord(item Value) bool {
	return v.packed && !v.readOnly && item.ref == v.ref && item.word != spilled
}

// Push adds item at the end.
func (v *Vector) Push(item Value) {
	if !v.takesAsWord(item) {
		v.checkStore(item)
	} else if v.overflow.Load() == nil {
		v.words, v.null = append(v.words, item.word), false
		return
	}
	v.null = false
	if !v.packed {
		v.items = append(v.items, item)
		return
	}
	if len(v.words) == cap(v.words) {
		v.words = slices.Grow(v.words, len(v.words)) // doubling, since overflow is copied too
	}
	v.setWords(append(v.words, 0))
	v.put(len(v.words)-1, item)
}

// setWords keeps overflow as long as the capacity of words.
func (v *Vector) setWords(words []int64) {
	v.words = words
	if old := v.overflow.Load(); old != nil && len(*old) < cap(words) {
		overflow := make([]Value, cap(words))
		copy(overflow, *old)
		v.overflow.Store(&overflow)
	}
}

func (v *Vector) checkStore(item Value) {
	if v.readOnly && v.null {
		panic(errorf("this null of %v is shared, and cannot be changed", v.typ))
	}
	if v.readOnly {
		panic(readOnlyError(v.typ))
	}
	Expect("the element", item.Type(), v.typ.params[0].ref.(*Type))
}
