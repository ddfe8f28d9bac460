// Package erasure is a systematic Reed-Solomon code over GF(256): any k of its n shards give back the rest.
// It is a standalone package written in NEWSPEAK, in code.nsp.
package erasure

//go:generate go run github.com/newspeak-go/newspeak/cmd/newspeak gen
