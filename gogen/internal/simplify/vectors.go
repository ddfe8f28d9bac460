package simplify

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
)

// This file is scalar replacement for vectors. While nothing else can reach a new vector, the folder knows
// its length and what has been stored at constant indexes, and answers reads from that. A vector that
// is then only written is dead code.
//
//	v = make 2 0
//	put v 0 x           →    t = new x 0
//	t = pack v

// maxTracked is the longest vector whose elements are followed.
const maxTracked = 1 << 12

// maxUnpacked is the most elements that are written out one by one.
const maxUnpacked = 36

func readsVector(op mir.Op) bool {
	return op == mir.Length || op == mir.Get || op == mir.Slice || op == mir.Pack
}

func (f *folder) escape(x mir.Operand) {
	if v, ok := x.(*mir.Value); ok {
		delete(f.contents, v)
	}
}

func (f *folder) forgetElements(x mir.Operand) {
	if v, ok := x.(*mir.Value); ok && f.contents[v] != nil {
		f.contents[v] = make([]mir.Operand, len(f.contents[v]))
	}
}

// trackVectors notes what a statement that is kept does to vectors. Contents are shared between branches, so they are never changed in place.
func (f *folder) trackVectors(s *mir.Stmt) {
	isHarmless := s.Op == mir.Call && s.Callee.Effect&mir.Writes == 0 &&
		!slices.ContainsFunc(s.Results, func(v *mir.Value) bool { return !v.Type.IsPlain() })
	for i, x := range s.Args {
		if !isHarmless && (i > 0 || !readsVector(s.Op) && s.Op != mir.Put && s.Op != mir.Push) {
			f.escape(x)
		}
	}
	var target *mir.Value
	if len(s.Args) > 0 {
		target, _ = s.Args[0].(*mir.Value)
	}
	elements, isTracked := f.contents[target]
	switch s.Op {
	case mir.New:
		if s.Result().Type.Kind == repr.Vector {
			f.contents[s.Result()] = append([]mir.Operand{}, s.Args...)
		}
	case mir.Make:
		if n, ok := mir.SmallInt(s.Args[0]); ok && n >= 0 && n <= maxTracked {
			f.contents[s.Result()] = slices.Repeat([]mir.Operand{s.Args[1]}, n)
		}
	case mir.Put:
		if i, ok := mir.SmallInt(s.Args[1]); ok && i >= 0 && i < len(elements) {
			f.contents[target] = slices.Replace(slices.Clone(elements), i, i+1, s.Args[2])
		} else {
			f.forgetElements(target)
		}
	case mir.Push:
		if isTracked {
			f.contents[target] = append(slices.Clip(elements), s.Args[1])
		}
	}
}

func (f *folder) lengthOf(vector mir.Operand) (length int, ok bool) {
	if c, isConstant := vector.(*mir.Const); isConstant {
		return len(c.Parts), c.IsFixed || !c.Type.Boxed
	} else if view := f.def(vector, mir.View); view != nil {
		return view.Args[0].TypeOf().Len, true
	}
	elements, ok := f.contents[vector.(*mir.Value)]
	return len(elements), ok
}

// elementOf returns what a vector holds at an index, or nil if that is not known.
func (f *folder) elementOf(vector, index mir.Operand) mir.Operand {
	if view := f.def(vector, mir.View); view != nil {
		return f.make(mir.Element, mir.Attributes{}, vector.TypeOf().Elem, view.Args[0], index)
	}
	i, isConstant := mir.SmallInt(index)
	if length, ok := f.lengthOf(vector); !isConstant || !ok || i < 0 || i >= length {
		return nil
	}
	c, ok := vector.(*mir.Const)
	if !ok {
		return f.contents[vector.(*mir.Value)][i]
	} else if c.IsFixed {
		return c.Parts[i]
	}
	return nil
}

// elementsOf returns those from start up to end, or nil unless all are known.
func (f *folder) elementsOf(vector mir.Operand, start, end int) []mir.Operand {
	if length, ok := f.lengthOf(vector); !ok || start < 0 || start > end || end > length || end-start > maxUnpacked {
		return nil
	}
	elements := []mir.Operand{}
	for i := start; i < end; i++ {
		element := f.elementOf(vector, f.Constants.Int(i))
		if element == nil {
			return nil
		}
		elements = append(elements, element)
	}
	return elements
}

func (f *folder) vectorIdentity(s *mir.Stmt) mir.Operand {
	switch s.Op {
	case mir.Length:
		if length, ok := f.lengthOf(s.Args[0]); ok {
			return f.Constants.Int(length)
		} else if made := f.def(s.Args[0], mir.Make); made != nil && !s.Args[0].TypeOf().Boxed && !f.comparesIntegers {
			return made.Args[0]
		}
	case mir.Make:
		s.CannotFail = s.CannotFail || f.def(s.Args[0], mir.Length) != nil
	case mir.Index:
		i, isConstant := mir.SmallInt(s.Args[0])
		if length, ok := mir.SmallInt(s.Args[1]); ok && isConstant && i >= 0 && i < length {
			return f.Constants.Int(i)
		}
	case mir.Get:
		return f.elementOf(s.Args[0], s.Args[1])
	case mir.Element:
		i, isConstant := mir.SmallInt(s.Args[1])
		if !isConstant || i < 0 || i >= s.Args[0].TypeOf().Len {
			return nil
		} else if c, ok := s.Args[0].(*mir.Const); ok {
			return c.Parts[i]
		} else if made := f.def(s.Args[0], mir.New); made != nil {
			return made.Args[i]
		}
	case mir.Slice:
		start, hasStart := mir.SmallInt(s.Args[1])
		if end, hasEnd := mir.SmallInt(s.Args[2]); hasStart && hasEnd {
			return f.fromElements(s, start, end)
		}
	case mir.Pack:
		if view := f.def(s.Args[0], mir.View); view != nil && view.Args[0].TypeOf() == s.Result().Type {
			return view.Args[0]
		}
		return f.fromElements(s, 0, s.Result().Type.Len)
	}
	return nil
}

// fromElements makes the result of s from some elements of its first operand, if they are known.
func (f *folder) fromElements(s *mir.Stmt, start, end int) mir.Operand {
	if elements := f.elementsOf(s.Args[0], start, end); elements != nil {
		return f.make(mir.New, mir.Attributes{}, s.Result().Type, elements...)
	}
	return nil
}
