package emit

import (
	"fmt"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
)

// callDirective returns the comment that gives a call its position, or "" if it needs none.
// The file's name is left out where the statement's directive has given it. Where code is inlined
// from another source, that directive is never enough.
func (e *emitter) callDirective(x *ir.Call) string {
	span := x.Span.Origin()
	if !e.CallLines && !e.mixesSources || x.Effect == ir.Pure || span.Source == nil {
		return ""
	}
	line, column := span.Position()
	file := ""
	switch {
	case e.Unplaced[span.Source]:
		if !e.mixesSources {
			return ""
		}
		file, line, column = e.Name, 1, 1
	case e.mixesSources:
		file, e.source = printable(e.LinePath(span.Source)), span.Source
	case span.Source != e.source:
		return ""
	}
	if strings.Contains(file, "*/") {
		return ""
	}
	return fmt.Sprintf("/*line %s:%d:%d*/", file, line, column)
}

// hasSeveralSources reports whether code from another source has been inlined into a function.
func hasSeveralSources(f *ir.FuncDecl) bool {
	sources := map[*frontend.Source]bool{f.Span.Origin().Source: true}
	ir.Walk(f.Func, func(node any) bool {
		switch n := node.(type) {
		case *ir.Call:
			sources[n.Span.Origin().Source] = true
		case ir.Stmt:
			sources[n.Source().Span.Origin().Source] = true
		}
		return true
	})
	delete(sources, nil)
	return len(sources) > 1
}
