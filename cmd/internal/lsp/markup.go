package lsp

import (
	"regexp"
	"slices"
	"strings"
)

// A page is text for the editor to show, in Markdown if it takes that.
type page struct {
	markdown bool
	blocks   []string
}

func newPage(formats []string) *page { return &page{markdown: slices.Contains(formats, "markdown")} }

func (p *page) code(text string) {
	if p.markdown {
		fence := "``" + backquotesFor(text)
		text = fence + "newspeak\n" + text + "\n" + fence
	}
	p.blocks = append(p.blocks, text)
}

// markdownWord matches a word that Markdown could take for markup, without the punctuation after it.
var markdownWord = regexp.MustCompile("\\S*[\\\\`*_<>\\[\\]#|~&$^](?:\\S*[^\\s.,;:])?|(?m:^ *[-+=]\\S*)")

// prose adds lines that must stay text. A word with markup in it is set as code, which in comments
// it mostly is, and which unlike an escape reads well in an editor that shows Markdown raw.
func (p *page) prose(lines ...string) {
	text := strings.TrimSpace(strings.Join(lines, "\n"))
	if p.markdown {
		text = markdownWord.ReplaceAllStringFunc(text, func(match string) string {
			word := strings.TrimLeft(match, " ")
			indent, quotes := match[:len(match)-len(word)], backquotesFor(word)
			if len(quotes) > 1 {
				word = " " + word + " "
			}
			return indent + quotes + word + quotes
		})
	}
	if text != "" {
		p.blocks = append(p.blocks, text)
	}
}

// backquotesFor returns the shortest run of backquotes that text does not have.
func backquotesFor(text string) string {
	quotes := "`"
	for strings.Contains(text, quotes) {
		quotes += "`"
	}
	return quotes
}

func (p *page) content() markupContent {
	content := markupContent{"plaintext", strings.Join(p.blocks, "\n\n")}
	if p.markdown {
		content.Kind = "markdown"
	}
	return content
}
