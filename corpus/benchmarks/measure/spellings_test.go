package main

import (
	"slices"
	"testing"
)

// smallRingKernels take no time. Their checksums come from the hand-written twins.
var smallRingKernels = []kernel{
	{name: "euclid", size: "60", modulus: "2"},
	{name: "listmul-z", size: "40", modulus: "2"},
	{name: "listmul-zp", size: "40", modulus: "1000003"},
	{name: "listmul-zp", size: "40", modulus: "7"}, // Terms cancel.
	{name: "tower", size: "4", modulus: "2"},
	{name: "matmul-zp", size: "12", modulus: "2147483647"},
	{name: "tree", size: "3000", modulus: "1000003"},
	{name: "tree", size: "300", modulus: "101"}, // Keys repeat.
	{name: "gauss-q", size: "1", modulus: "1000003"},
	{name: "gauss-q", size: "18", modulus: "1000003"},
	{name: "split-z", size: "500", modulus: "1000003"},
}

// testSpellings requires each program in testdata to agree with the twins, and to be formatted.
func testSpellings(t *testing.T, b *bench) {
	for _, k := range ringKernels {
		if !slices.ContainsFunc(smallRingKernels, func(small kernel) bool { return small.name == k.name }) {
			t.Errorf("%s has no small size", k.name)
		}
	}
	var entries []entry
	for _, s := range respellings {
		for _, k := range smallRingKernels {
			entries = append(entries, entry{k, s})
		}
		if _, err := run(b.root, b.newspeak, "fmt", "--check", s.dir()+"/..."); err != nil {
			t.Error(err)
		}
	}
	field, err := b.contestants(entries, rivals{})
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range entries {
		want, err := field[0].run(entry{e.kernel, first})
		if err != nil {
			t.Fatal(err)
		}
		if got, err := field[1].run(e); err != nil || got.output != want.output {
			t.Errorf("%s %s %s gives %q, not %q: %v", e.label(), e.size, e.modulus, got.output, want.output, err)
		}
	}
}
