// Package algebra does exact arithmetic on numbers, polynomials, matrices and power series, over
// rings that can be nested freely. It is written in NEWSPEAK, where (import algebra) names it.
//
// From Go, make a type with a function such as [PolyOf], read a value of it with [Parse], and print
// any result with package fmt. Values never change, so goroutines can share them. An error is a
// panic with an [*rt.Error], which [rt.Try] returns.
package algebra
