package golden

import (
	"go/format"
	"maps"
	"path"
	"testing"
)

func TestCases(t *testing.T) {
	eachGroup(t, func(t *testing.T, cases []testCase) {
		// Programs are named after their folders, so only those of one group can be built together.
		var batches []*batch
		for _, b := range builds {
			batches = append(batches, newBatch(t, b))
		}
		for _, c := range cases {
			t.Run(path.Base(string(c)), func(t *testing.T) {
				if c.mustBeRefused() {
					testRefused(t, c)
				} else {
					testAccepted(t, c, batches)
				}
			})
		}
	})
}

func testRefused(t *testing.T, c testCase) {
	l := c.load(t, nil)
	produced := l.compile()
	if len(l.diagnostics) == 0 {
		t.Fatal("the case is accepted")
	}
	c.checkErrorMarks(t, l.diagnostics)
	c.expect(t, produced)
}

func testAccepted(t *testing.T, c testCase, batches []*batch) {
	l := c.load(t, nil)
	produced := l.compile()
	if len(l.diagnostics) > 0 {
		t.Fatalf("the case is refused:\n%v", l.diagnostics)
	}
	for name, text := range produced {
		if formatted, err := format.Source([]byte(text)); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if string(formatted) != text {
			t.Errorf("%s is not gofmt-clean\n%s", name, difference(string(formatted), text))
		}
	}
	c.checkClaims(t, l)
	var tested []string
	for _, b := range batches {
		tested = b.add(t, l)
	}

	t.Parallel() // resumes once every selected case of the group has joined the batches

	var first files
	for _, b := range batches {
		b.compile(t, l)
		b.test(t, tested)
		if results := b.run(t, c, l); first == nil {
			first = results
		} else {
			expectSame(t, "in the "+b.name+" build", first, results)
		}
	}
	c.checkOutputMarks(t, first[c.dir()+"/stdout"])
	maps.Copy(produced, first)
	c.expect(t, produced)
}

func expectSame(t *testing.T, when string, want, got files) {
	t.Helper()
	all := maps.Clone(want)
	maps.Copy(all, got)
	for name := range all {
		if want[name] != got[name] {
			t.Errorf("%s differs %s\n%s", name, when, difference(want[name], got[name]))
		}
	}
}
