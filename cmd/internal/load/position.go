package load

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// lineOf returns "file:line".
func lineOf(span frontend.Span) string {
	line, _ := span.Position()
	return fmt.Sprintf("%s:%d", span.Source.Name, line)
}

// formAt returns the last top-level form that starts on or before a line, or nil.
func formAt(file *frontend.File, line int) *frontend.Node {
	for _, form := range slices.Backward(file.Forms) {
		if start, _ := form.Span.Position(); start <= line {
			return form
		}
	}
	return nil
}

// definedName returns the name in a definition, and any other form whole.
func definedName(form *frontend.Node) *frontend.Node {
	if len(form.Items) > 1 && form.Items[1].Kind == frontend.Name {
		return form.Items[1]
	}
	return form
}

func (p *Package) spanOfMain() frontend.Span {
	for _, file := range p.files {
		for _, form := range file.Forms {
			if name := definedName(form); form.Head() == "defproc" && name.Is("main") {
				return name.Span
			}
		}
	}
	return frontend.Span{}
}

// linePath is the name by which a running program knows a source.
func linePath(source *frontend.Source) string { return filepath.ToSlash(source.Name) }

// DefinitionAt returns the name of the definition at a position in a traceback, or "".
func (program Program) DefinitionAt(path string, line int) string {
	for p := range program.generated {
		for _, file := range p.files {
			if linePath(file.Source) != path {
				continue
			}
			if form := formAt(file, line); form != nil {
				return definedName(form).Text
			}
		}
	}
	return ""
}
