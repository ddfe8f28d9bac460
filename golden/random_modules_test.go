package golden

import (
	"fmt"
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/frontend"
)

var typeWithObjects = regexp.MustCompile(`(?m)^\(deftype (\w+) .*(?:lex|variants): `)

// buildAcrossModules returns a random program, optimised, with its types and most families of
// procedures moved to a library. Both sources keep the name and the lines of the one that they come
// from, so an error has the same position as in the other builds.
func buildAcrossModules(t *testing.T, text string) (program string) {
	const root = "golden/random/split"
	library := &module{dir: root + "/library"}
	libraryText, mainText := divide(t, text)
	opening := fmt.Sprintf("(import %q)", library.importPath())
	for _, match := range typeWithObjects.FindAllStringSubmatch(libraryText, -1) {
		opening += fmt.Sprintf(" (inspect <%s>)", match[1])
	}
	l := &loader{t: t, root: root}
	for _, part := range []struct {
		*module
		text string
	}{{library, libraryText}, {&module{dir: root}, opening + mainText}} {
		file, _ := frontend.Parse("main.nsp", []byte(part.text))
		l.check(part.module, []*frontend.File{file})
		l.modules = append(l.modules, part.module)
	}
	generated := l.generate(false, runOptions(optimisedOptions))
	if generated == nil {
		t.Fatalf("the divided program is refused:\n%v", l.diagnostics)
	}
	if fast := generated[path.Join(root, "main_nsp_fast.go")]; !strings.Contains(fast, " specialises library.") {
		t.Fatal("no procedure of the library is specialised in the program")
	}
	b := newBatch(t, build{})
	b.put(t, generated)
	if output, err := b.goCommand("build", "-gcflags=-N -l", "-o", b.dir, modulePath+"/"+root).CombinedOutput(); err != nil {
		t.Fatalf("the divided program does not compile: %v\n%s", err, output)
	}
	return b.program(l)
}

// divide shares out the forms of a random program. Each text has empty lines where the other has a form.
func divide(t *testing.T, text string) (library, main string) {
	file, errors := frontend.Parse("main.nsp", []byte(text))
	if len(errors) > 0 {
		t.Fatal(errors)
	}
	// A variable is private to its module, so a family that uses one stays beside it.
	familyOf := func(form *frontend.Node) string {
		family, _, _ := strings.Cut(form.Items[1].Text, "-")
		return form.Head() + " " + family
	}
	stays := map[string]bool{"defproc drive": true, "defproc main": true}
	for _, form := range file.Forms {
		if strings.Contains(text[form.Span.Start:form.Span.End], "tally") {
			stays[familyOf(form)] = true
		}
	}
	texts, done := map[bool]*strings.Builder{false: {}, true: {}}, 0
	for _, form := range file.Forms {
		part := text[done:form.Span.End]
		texts[stays[familyOf(form)]].WriteString(part)
		texts[!stays[familyOf(form)]].WriteString(strings.Repeat("\n", strings.Count(part, "\n")))
		done = form.Span.End
	}
	return texts[false].String(), texts[true].String()
}
