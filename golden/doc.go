// Package golden tests the compiler from source text to running program. It has only tests.
//
// A case is a folder GROUP/NAME, which holds one module. Its subfolders are further modules, which
// it imports by their Go import paths. A case consists of what its author writes:
//
//	*.nsp          the source
//	*.go           hand-written Go, for defgo or to test the generated API
//	args, stdin    what the program is given, with one argument to a line
//
// and of what the compiler is expected to make of that:
//
//	*_nsp.go, *_nsp_test.go    the Go, as `newspeak gen --no-opt` writes it
//	*_nsp_fast.go              in the group optimiser, where the Go is that of `newspeak gen`
//	stdout                     what the program prints
//	stderr                     the error that ends the program, with exit status 1
//	diagnostics                why the source is refused
//
// An expected file that would be empty is left out. Cases must be refused in a group whose name ends
// in "errors", and accepted in any other. Every program runs with and without the optimiser, and
// in the evaluator, and must behave the same.
//
// So that -update cannot bless a wrong result, a source may also say in comments what it expects.
// If any line ends in "; error", each such line must get exactly one error and no other line any.
// If any ends in "; => text", those texts, in order, must be the lines of stdout.
//
// Seeded random programs are built both ways too, and must print the same and fail on the same lines.
// Seeded mutants of the cases, the examples and the manual must never crash the compiler, and those
// that it accepts must compile, and run without a fault of Go's.
//
//	go test ./golden                                     check every case
//	go test ./golden -run TestCases/core/views -update   rewrite what one case expects
//	go test ./golden -run Random -seed 100 -seeds 50     try more random programs
//	go test ./golden -run Mutants -walks 2000 -runs 200  try more mutants
//	go test ./golden -run - -fuzz Compile                feed the compiler arbitrary text
package golden
