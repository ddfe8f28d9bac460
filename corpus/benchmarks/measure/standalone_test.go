package main

import (
	"strings"
	"testing"
	"testing/fstest"
)

// Nothing here runs the races, which need their peers from the network.

func TestPrintRaces(t *testing.T) {
	var table strings.Builder
	if err := printRaces(&table, `{"Work":"Sum","Peer":"other","OurNanos":150.4,"PeerNanos":60.16,"PeerAllocs":2}`); err != nil {
		t.Fatal(err)
	}
	if want := "| Sum | other | 150 | 60.2 | 2.50 | 0 | 2 |\n"; !strings.HasSuffix(table.String(), want) {
		t.Errorf("the table does not end with %q:%s", want, &table)
	}
}

func TestLinesOfGo(t *testing.T) {
	files := fstest.MapFS{}
	for _, name := range []string{"a.go", "a_amd64.s", "internal/rt/b.go", "a_test.go", "a.nsp", "other/c.go"} {
		files[name] = &fstest.MapFile{Data: []byte("one\ntwo\n")}
	}
	if lines, err := linesOfGo(files); lines != 6 || err != nil {
		t.Errorf("three files of two lines count as %d, %v", lines, err)
	}
}
