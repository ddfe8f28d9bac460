package golden

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/frontend"
)

// Marks are expectations written as comments in the source, where -update cannot rewrite them.

// eachLine visits the lines of the case's sources in order. A place is "file:line".
func (c testCase) eachLine(t *testing.T, visit func(place, line string)) {
	stored, _ := c.read(t)
	for _, name := range slices.Sorted(maps.Keys(stored)) {
		if path.Ext(name) != ".nsp" {
			continue
		}
		for i, line := range strings.Split(stored[name], "\n") {
			visit(fmt.Sprintf("%s:%d", strings.TrimPrefix(name, c.dir()+"/"), i+1), line)
		}
	}
}

func (c testCase) checkErrorMarks(t *testing.T, diagnostics frontend.Diagnostics) {
	var marked, reported strings.Builder
	c.eachLine(t, func(place, line string) {
		if strings.HasSuffix(line, "; error") {
			fmt.Fprintln(&marked, place)
		}
	})
	for line := range strings.Lines(diagnostics.Error()) {
		if position, _, ok := strings.Cut(line, ": error: "); ok && line[0] != ' ' {
			fmt.Fprintln(&reported, position[:strings.LastIndex(position, ":")])
		}
	}
	if marked.Len() > 0 && marked.String() != reported.String() {
		t.Errorf("the errors are not one to each marked line\n%s", difference(marked.String(), reported.String()))
	}
}

func (c testCase) checkOutputMarks(t *testing.T, stdout string) {
	var marked strings.Builder
	c.eachLine(t, func(_, line string) {
		if _, output, ok := strings.Cut(line, "; => "); ok {
			fmt.Fprintln(&marked, output)
		}
	})
	if marked.Len() > 0 && marked.String() != stdout {
		t.Errorf("the output is not what the source marks\n%s", difference(marked.String(), stdout))
	}
}
