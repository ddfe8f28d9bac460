// Gcd computes greatest common divisors of polynomials over several rings, with one polynomial type
// that is a Euclidean domain exactly when its coefficients are a field. Start reading at rings.nsp.
package main

//go:generate go run github.com/newspeak-go/newspeak/cmd/newspeak gen
