// Package bls12381 has the fields, the groups and the pairing of the curve BLS12-381. It is a standalone
// package written in NEWSPEAK: start reading at tower.nsp, and find the API in exports.nsp.
//
// It is an example. Its group operations branch on their operands, so keep secret scalars away from it.
package bls12381

//go:generate go run github.com/newspeak-go/newspeak/cmd/newspeak gen
