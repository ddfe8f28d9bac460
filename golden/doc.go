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
// A case in the group optimiser must also claim what it is there for. If a claim fails, -update leaves
// the case as it is. A claim is a comment that counts the specialisations of the procedures of one
// name, or those of them that meet some conditions:
//
//	; specialisations of next: none
//	; specialisations of power: 3 with no table call
//	; specialisations of orbit: all with a word loop, no call of *
//	; specialisations of main: some with 2 overwriting calls of bumped
//
// The count is a number, none, some or all; the last two need at least one. A specialisation is a
// function in a fast file, of any module of the case, that has the procedure's line and that something
// calls. A condition is a, an, no or a number, and then one of these:
//
//	allocation               an object, vector or closure that is made on the heap
//	object                   an object that is made on the heap
//	operation named F        a call of F, which is a function or a method of the runtime
//	call of P                a call of P that is not inlined
//	general call of P        one that goes to the plain translation
//	overwriting call of P    one that goes to a specialisation that overwrites or recycles
//	postponed call of P      one that stands after the call of the specialisation itself
//	recursive call           a call that can lead back
//	table call               a call through a slot
//	function call            a call of a function value
//	slot                     a slot of a table that is filled with the specialisation
//	loop                     any loop
//	word loop                an innermost loop on machine words, which calls nothing on general values
//	word named V             the variable V, if it is always held in a machine word
//	word product             a product of integers with no test for overflow
//	reciprocal               a use of a modulus that has one
//	overwrite                a store into an object that is an argument
//	recycled object          a dead object that is kept to be used again
//
// Seeded random programs are built both ways too, and must print the same and fail on the same lines.
// Seeded mutants of the cases, the examples and the manual must never crash the compiler, and those
// that it accepts must compile, and run without a fault of Go's.
//
// The tests of standalone packages compare the evaluator with the Go of random programs, of random rings and of the cases.
// Some also lint that Go, and run it on arm and s390x if qemu is installed. The flags -lint and -cross have them all do so.
//
//	go test ./golden                                     check every case
//	go test ./golden -run TestCases/core/views -update   rewrite what one case expects
//	go test ./golden -run Random -seed 100 -seeds 50     try more random programs
//	go test ./golden -run Standalone -seeds 20 -cross    try more standalone packages
//	go test ./golden -run Mutants -walks 2000 -runs 200  try more mutants
//	go test ./golden -run - -fuzz Compile                feed the compiler arbitrary text
package golden
