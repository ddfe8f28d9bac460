// Derivative finds exact derivatives of any order by computing with dual numbers, in a tower of
// types whose height is chosen at run time. Start reading at dual.nsp.
package main

//go:generate go run github.com/newspeak-go/newspeak/cmd/newspeak gen
