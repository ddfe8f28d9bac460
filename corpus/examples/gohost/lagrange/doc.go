// Package lagrange interpolates polynomials over any field, and has the prime fields to do it in.
// It is written in NEWSPEAK.
package lagrange

//go:generate go run github.com/newspeak-go/newspeak/cmd/newspeak gen
