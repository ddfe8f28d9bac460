package main

import (
	"regexp"
	"slices"
)

// A kernel is one job, and the answer that every program must give to it.
type kernel struct {
	name, size, modulus string
	checksum            string
}

// ringKernels are written over general types, in every spelling.
var ringKernels = []kernel{
	{"euclid", "2000", "2", "19469328"},
	{"listmul-z", "1000", "2", "15976009"},
	{"listmul-zp", "1000", "1000003", "833838"},
	{"tower", "15", "2", "931322574645996093750"},
	{"matmul-zp", "300", "2147483647", "1654526345"},
	{"tree", "200000", "1000003", "100066244605"},
	{"gauss-q", "70", "1000003", "14772"},
	{"split-z", "200000", "1000003", "660423"},
}

// recordKernels work on small records and closures, and have one spelling.
var recordKernels = []kernel{
	{"gaussian", "10000000", "1000003", "1939222"},
	{"pipeline", "10000", "1000003", "430297"},
	{"mandelbrot", "700", "2", "18255548"},
	{"particles", "20000", "10007", "10067514"},
	{"heapsort", "300000", "1000003", "460301"},
}

// A spelling is the name of a program in testdata, which writes the ring kernels in another way.
type spelling string

// first is the spelling of the program that has every kernel.
const first spelling = ""

var respellings = []spelling{"bound", "loops", "imported", "algebraic"}

// dir returns the spelling's program, from the root of the repository.
func (s spelling) dir() string {
	if s == first {
		return "./corpus/benchmarks"
	}
	return "./corpus/benchmarks/testdata/" + string(s)
}

// An entry is a kernel in one spelling, and a row of the tables.
type entry struct {
	kernel
	spelling spelling
}

func (e entry) label() string {
	if e.spelling == first {
		return e.name
	}
	return e.name + "/" + string(e.spelling)
}

// entriesMatching returns those whose labels match, with the spellings of each kernel together.
func entriesMatching(pattern *regexp.Regexp) (entries []entry) {
	for _, k := range ringKernels {
		entries = append(entries, entry{k, first})
		for _, s := range respellings {
			entries = append(entries, entry{k, s})
		}
	}
	for _, k := range recordKernels {
		entries = append(entries, entry{k, first})
	}
	return slices.DeleteFunc(entries, func(e entry) bool { return !pattern.MatchString(e.label()) })
}

// A group is the entries that one line of the summary covers.
type group struct {
	name string
	has  func(entry) bool
}

func groups() []group {
	isOfRecords := func(e entry) bool { return slices.Contains(recordKernels, e.kernel) }
	list := []group{
		{"All", func(entry) bool { return true }},
		{"Ring kernels, first spelling", func(e entry) bool { return e.spelling == first && !isOfRecords(e) }},
		{"Ring kernels, other spellings", func(e entry) bool { return e.spelling != first }},
	}
	for _, s := range respellings {
		list = append(list, group{"Ring kernels, " + string(s), func(e entry) bool { return e.spelling == s }})
	}
	return append(list,
		group{"Records and closures", isOfRecords},
		group{"Those written for FriCAS", func(e entry) bool { return e.spelling == first && spadFunctions[e.name] != "" }},
	)
}
