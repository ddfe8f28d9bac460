package docs

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A page is a Markdown file, cut at its code blocks.
type page struct {
	path   string
	blocks []*block
	end    string // what follows the last block
}

type block struct {
	place  string // file:line
	before string // the prose above it
	label  string // the words after the fence
	text   string
}

// An example is a module, and the blocks that say what becomes of it.
type example struct {
	place   string
	dir     string
	source  string
	earlier string // the definitions that it carries on from
	library bool
	input   string
	results []*block
}

var fenced = regexp.MustCompile("(?ms)^```([^\n]*)\n(.*?)^```\n")

func readPage(t *testing.T, path string) *page {
	text := read(t, path)
	p, done := &page{path: path}, 0
	for _, at := range fenced.FindAllStringSubmatchIndex(text, -1) {
		p.blocks = append(p.blocks, &block{
			place:  fmt.Sprintf("%s:%d", path, 1+strings.Count(text[:at[0]], "\n")),
			before: text[done:at[0]],
			label:  text[at[2]:at[3]],
			text:   text[at[4]:at[5]],
		})
		done = at[1]
	}
	p.end = text[done:]
	return p
}

func (p *page) String() string {
	var text strings.Builder
	for _, b := range p.blocks {
		fmt.Fprintf(&text, "%s```%s\n%s```\n", b.before, b.label, b.text)
	}
	return text.String() + p.end
}

func (p *page) examples(t *testing.T) []*example {
	var examples []*example
	for _, b := range p.blocks {
		name, isLibrary := strings.CutPrefix(b.label, "lisp module ")
		switch {
		case b.label == "sh" || b.label == "console" && filepath.Base(p.path) == "README.md": // the command's own tests follow a console session
		case isLibrary:
			examples = append(examples, &example{place: b.place, dir: name, source: b.text, library: true})
		case b.label == "lisp" || b.label == "lisp continued" && examples != nil:
			e := &example{place: b.place, source: b.text}
			e.dir = fmt.Sprint(strings.TrimSuffix(filepath.Base(p.path), ".md"), len(examples)+1)
			if b.label != "lisp" {
				e.earlier = examples[len(examples)-1].bequest()
			}
			examples = append(examples, e)
		case examples == nil:
			t.Fatalf("%s: this block follows no program", b.place)
		case b.label == "text input":
			examples[len(examples)-1].input = b.text
		default:
			last := examples[len(examples)-1]
			last.results = append(last.results, b)
		}
	}
	for _, e := range examples {
		if e.results == nil && !e.library {
			t.Fatalf("%s: the page does not say what this program does", e.place)
		}
	}
	return examples
}

// quotes reports whether e has a result whose label starts so.
func (e *example) quotes(label string) bool {
	return slices.ContainsFunc(e.results, func(b *block) bool { return strings.HasPrefix(b.label, label) })
}

// bequest returns the definitions that an example continued from e starts with.
func (e *example) bequest() string {
	if e.quotes("text errors") {
		return e.earlier
	}
	definitions, _, _ := strings.Cut(e.source, "(defproc main ")
	return e.earlier + definitions
}
