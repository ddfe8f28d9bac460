// Series computes with infinite power series, whose terms are worked out when they are first needed.
// Start reading at series.nsp.
package main

//go:generate go run github.com/newspeak-go/newspeak/cmd/newspeak gen
