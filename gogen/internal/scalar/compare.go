package scalar

import "strings"

// declareComparisons declares tests that read every word. Go's == may stop at the first that differs.
func declareComparisons(s *source) {
	if s.isByte {
		s.declare("$pIsZero", `// $pIsZero reports whether x is 0.
			func $pIsZero(x $T) bool { return x == 0 }`)
		return
	}
	x, y := s.limbsOf("x"), s.limbsOf("y")
	equal := "x.v == y.v"
	if len(x) > 1 {
		for i := range y {
			y[i] = "(" + x[i] + " ^ " + y[i] + ")"
		}
		equal = strings.Join(y, " | ") + " == 0"
	}
	s.declare(".equal", `// equal reports whether x is y, in the same time for all values.
		func (x $T) equal(y $T) bool { return %s }`, equal)
	s.declare(".isZero", `// isZero reports whether x is 0, in the same time for all values.
		func (x $T) isZero() bool { return %s == 0 }`, strings.Join(x, " | "))
}
