// Symbolic differentiates, prints and evaluates expressions that are held as variants.
// Start reading at expression.nsp.
package main

//go:generate go run github.com/newspeak-go/newspeak/cmd/newspeak gen
