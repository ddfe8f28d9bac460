module github.com/newspeak-go/newspeak/corpus/benchmarks/peers

go 1.26.8

require (
	github.com/consensys/gnark-crypto v0.22.0
	github.com/klauspost/reedsolomon v1.14.2
	github.com/newspeak-go/newspeak v0.0.0
)

require (
	github.com/bits-and-blooms/bitset v1.25.0 // indirect
	github.com/klauspost/cpuid/v2 v2.3.0 // indirect
	golang.org/x/sys v0.50.0 // indirect
)

replace github.com/newspeak-go/newspeak => ../../..
