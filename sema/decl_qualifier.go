package sema

import "github.com/newspeak-go/newspeak/sema/internal/solver"

// Overloads need different names in Go. This file finds the words that set each apart: those of
// ((p <Poly>) (n <integer>)) are Poly and integer, which gogen joins to the name.

// qualifiersOf names the types in a signature.
func qualifiersOf(sig *solver.Signature) (q Qualifiers) {
	if !sig.Valid() {
		return q
	}
	principal := -1
	for i, f := range sig.Formals {
		word, builtIn := specWord(f.Spec)
		q.All = append(q.All, word)
		if principal < 0 && !builtIn && !f.Spec.Tied {
			principal, q.Principal = i, word
		}
	}
	if principal < 0 {
		return q
	}
	chief := sig.Formals[principal]
	for i, f := range sig.Formals {
		likeChief := i == principal || !chief.IsType && f.Spec.Is != nil && f.Spec.Is == chief.Type.Exact
		if !likeChief || i == principal && len(q.Others) > 0 {
			q.Others = append(q.Others, q.All[i])
		}
	}
	return q
}

// specWord names a spec with words joined by hyphens, and reports whether all its types are built in.
func specWord(s *solver.Spec) (word string, builtIn bool) {
	if s.Subdomains != nil {
		return s.Subdomains[0].Name, false
	}
	args := s.Args
	switch t := solver.Bare(s.Is).(type) {
	case *solver.Projection:
		return t.Param.Name, true
	case *solver.Art:
		if t.Holder != nil {
			return heldBy(t).Name, false
		}
		s, args = &solver.Spec{Bound: t.Head}, nil
		for _, arg := range t.Args {
			args = append(args, &solver.Spec{Is: arg})
		}
	case solver.Named:
		s = &solver.Spec{Bound: t.Head}
	}
	d := s.Declared()
	if d == nil {
		return "", true
	}
	word, builtIn = d.Name, !d.HasTable()
	for _, arg := range args {
		if arg == nil {
			continue
		}
		if _, closed := solver.HeadOf(arg.Is); closed || arg.Is == nil {
			inner, innerBuiltIn := specWord(arg)
			word, builtIn = word+"-"+inner, builtIn && innerBuiltIn
		}
	}
	return word, builtIn
}
