package lsp

import (
	"slices"
	"strings"
	"testing"
	"time"
)

const exporter = `(deftype Box lex: ((side <integer>)) dist: ((unit side 1)))
(defconst Crate <Box>)
; What b covers.
(defproc area ((b <Box>)) <integer> (* b:side b:side))
(defproc around ((n <integer>)) <integer> (area (new <Box> n)))
(defconst limit 10)
`

func TestExportedNames(t *testing.T) {
	c := start(t, "-- a.nsp --\n"+exporter+"(export-type Box Crate (area errors: true) unit)\n(export around limit)\n")
	c.open("a.nsp")
	c.shows("a.nsp")
	for _, test := range [][2]string{
		{"Box ‸Crate", "a.nsp:2:Crate"},
		{"(‸area errors", "a.nsp:4:area"},
		{"‸unit)", "a.nsp:1:unit"},
		{"export ‸around", "a.nsp:5:around"},
		{"‸limit)", "a.nsp:6:limit"},
	} {
		c.equal(test[0], c.places("definition", "a.nsp", test[0]), test[1])
	}
	c.equal("references", c.places("references", "a.nsp", "defproc ‸area"), "a.nsp:4:area a.nsp:5:area a.nsp:7:area")
	for piece, want := range map[string]string{"(‸area errors": "What b covers.", "(‸export-type": "(export-type GoName type item ...)"} {
		if got := c.hover("a.nsp", piece); !strings.Contains(got, want) {
			t.Errorf("the hover at %s lacks %q:\n%s", piece, want, got)
		}
	}
}

func TestCompletionOfExports(t *testing.T) {
	c := start(t, "-- a.nsp --\n")
	for _, test := range []struct{ typed, first, lacks string }{
		{"(expo", "export export-type", ""},
		{"(export-type Box Cr", "Crate", ""},
		{"(export-type Box Crate ar", "area", "around"},
		{"(export-type Box Crate area (un", "unit", "unless"},
		{"(export-type Box Crate ", "<= area", "limit"},
		{"(export ar", "area", "art"},
		{"(export lim", "limit", ""},
		{"(export (around ", "args: errors: go: integers:", "limit"},
		{"(export-type Box Crate (area e", "errors:", "area"},
		{"(export (around integers: ", "int", "true"},
		{"(export (area args: (Cr", "Crate", ""},
	} {
		text := exporter + test.typed
		c.openAs("a.nsp", text)
		var list completionList
		c.call("textDocument/completion", c.atOffset("a.nsp", len(text)), &list)
		var labels []string
		for _, item := range list.Items {
			labels = append(labels, item.Label)
		}
		if all := strings.Join(labels, " "); !strings.HasPrefix(all, test.first) || slices.Contains(labels, test.lacks) {
			t.Errorf("after %q: %.200s", test.typed, all)
		}
	}
}

func TestEndlessConstantGivesWayToAnEdit(t *testing.T) {
	const form = "(export-type Box <Box>)\n(export limit)\n"
	c := start(t, "-- a.nsp --\n"+exporter+form+"(defconst endless (do ((n 1 (^ 3 100000))) (false n)))\n")
	c.open("a.nsp")
	time.Sleep(300 * time.Millisecond) // for the server to begin on it
	c.openAs("a.nsp", exporter+form)
	c.shows("a.nsp")
}
