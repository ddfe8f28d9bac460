package rt

import (
	"hash/maphash"
	"math"
	"math/big"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"weak"
)

// An artTable makes equal values give the same art. It holds its types weakly, so a program that
// makes many and drops them does not keep them.
type artTable struct {
	last   atomic.Pointer[Type] // most lookups repeat the one before
	mutex  sync.Mutex
	byHash map[uint64][]weak.Pointer[Type]
}

// art returns the art of d with the given values. It builds no tables and runs no user code.
func (d *declaration) art(values []Value) *Type {
	table := &d.arts
	if t := table.last.Load(); t != nil && slices.EqualFunc(t.params, values, SameParam) {
		return t
	}
	var hash uint64
	for _, v := range values {
		budget := hashedNodes
		hash = mix(hash, hashValue(v, &budget))
	}
	table.mutex.Lock()
	defer table.mutex.Unlock()
	for _, entry := range table.byHash[hash] {
		if t := entry.Value(); t != nil && slices.EqualFunc(t.params, values, SameParam) {
			table.last.Store(t)
			return t
		}
	}
	t := newType(d, readOnlyCopies(values))
	if table.byHash == nil {
		table.byHash = map[uint64][]weak.Pointer[Type]{}
	}
	table.byHash[hash] = append(table.byHash[hash], weak.Make(t))
	runtime.AddCleanup(t, table.sweep, hash)
	table.last.Store(t)
	newestArts.list[newestArts.count.Add(1)%keptArts].Store(t)
	return t
}

// newestArts keeps a few arts alive, so that code which comes back to one need not build its tables again.
var newestArts struct {
	list  [keptArts]atomic.Pointer[Type]
	count atomic.Uint32
}

const keptArts = 256

func (table *artTable) sweep(hash uint64) {
	table.mutex.Lock()
	defer table.mutex.Unlock()
	live := slices.DeleteFunc(table.byHash[hash], func(p weak.Pointer[Type]) bool { return p.Value() == nil })
	if len(live) == 0 {
		delete(table.byHash, hash)
	} else {
		table.byHash[hash] = live
	}
}

// hashedNodes bounds how much of an object is hashed, which also ends the walk of a cycle.
const hashedNodes = 256

var hashSeed = maphash.MakeSeed()

func mix(hash, next uint64) uint64 { return (hash ^ next ^ hash>>29) * 0x9e3779b97f4a7c15 }

func hashValue(v Value, budget *int) uint64 {
	*budget--
	if *budget < 0 {
		return 0
	}
	if parts, ok := partsOf(v); ok {
		hash := maphash.Comparable(hashSeed, v.Type())
		for _, part := range parts[:min(len(parts), hashedNodes)] {
			hash = mix(hash, hashValue(part, budget))
		}
		return hash
	}
	switch x := v.ref.(type) {
	case nil, booleanTag, wordTag:
		return uint64(v.word)
	case *big.Int:
		return maphash.Bytes(hashSeed, x.Bytes())
	case realTag:
		if f := v.float(); f == 0 || math.IsNaN(f) {
			return 0
		}
		return uint64(v.word)
	case *Func:
		return maphash.Comparable(hashSeed, x.identity())
	case *Vector:
		return 0
	}
	return maphash.Comparable(hashSeed, v.ref)
}

// partsOf returns the fields or elements of v, if v compares by them as the value of a parameter.
func partsOf(v Value) ([]Value, bool) {
	if vector, ok := v.ref.(*Vector); ok {
		return vector.values(), true
	}
	if s := shapeOf(v); s != nil && !s.null {
		return fieldsOf(v), true
	}
	return nil, false
}

// SameParam reports whether a and b are equal as values of a type's parameter: numbers, strings and
// symbols by value, types by identity, other objects field by field. It is for generated code.
func SameParam(a, b Value) bool {
	if Eq(a, b) {
		return true
	}
	if _, ok := partsOf(a); !ok {
		return false
	}
	return sameParts(a, b, map[[2]identity]bool{})
}

// sameParts takes a pair that it is already comparing to be equal, which decides cycles.
func sameParts(a, b Value, begun map[[2]identity]bool) bool {
	pair := [2]identity{a.identity(), b.identity()}
	if Eq(a, b) || begun[pair] {
		return true
	}
	x, okA := partsOf(a)
	y, okB := partsOf(b)
	if !okA || !okB || a.Type() != b.Type() {
		return false
	}
	begun[pair] = true
	return slices.EqualFunc(x, y, func(a, b Value) bool { return sameParts(a, b, begun) })
}

// An identity is a Value in a form that can be a map's key.
type identity struct {
	ref  any
	word int64
}

func (v Value) identity() identity { return identity{v.ref, v.word} }
