// Package emit writes the generator's Go as text, with jennifer.
package emit

import (
	"bytes"
	"fmt"
	"go/format"
	"regexp"
	"strings"
	"unicode"

	"github.com/dave/jennifer/jen"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
)

// Options say how to write a file.
type Options struct {
	Name    string // of the file itself
	Package string
	Header  string
	Runtime ir.Package
	// OwnsRuntime is set if the runtime is generated along with the file, which then needs no guard.
	OwnsRuntime bool
	// Taken reports whether a name is declared at the top level of the package.
	Taken func(string) bool
	// LinePath, if set, asks for a line directive on each statement, and gives the file's name in it.
	LinePath func(*frontend.Source) string
	// CallLines asks for one on each call too.
	CallLines bool
	// Unplaced marks the sources that no directive may name.
	Unplaced map[*frontend.Source]bool
}

// runtimeGuard returns the constant of the runtime that a file mentions. It is the oldest that will do,
// so a file changes only when its own code comes to need more.
func runtimeGuard(file *ir.File) string { return RuntimeGuard(max(file.RuntimeVersion, 1)) }

// RuntimeGuard returns the name of the constant that the runtime has from a format version on.
func RuntimeGuard(version int) string {
	return fmt.Sprint("IfUndefinedRunNewspeakGenAndVendorV", version)
}

type emitter struct {
	Options
	aliases map[string]string  // by import path
	earlier map[*ir.Var]string // the names in declarations already written
	// The rest belongs to the declaration being written.
	names    map[*ir.Var]string
	labels   map[*ir.For]string
	labelled map[*ir.Branch]bool
	byRef    map[*ir.Var]bool
	source   *frontend.Source // of the last line directive

	mixesSources bool // in the function being written
}

// File returns the formatted text of a file.
func File(file *ir.File, options Options) ([]byte, error) {
	e := &emitter{Options: options, earlier: map[*ir.Var]string{}}
	out := jen.NewFile(options.Package)
	out.HeaderComment(commentLine(options.Header))
	for _, line := range file.Doc {
		out.PackageComment(commentLine(line))
	}
	e.imports(out, file)
	if !options.OwnsRuntime {
		out.Comment("// This fails to compile if the runtime does not match the generated code.")
		out.Const().Id("_").Op("=").Qual(options.Runtime.Path, runtimeGuard(file))
	}
	wasBrief := false
	for _, decl := range file.Decls {
		f, isFunc := decl.(*ir.FuncDecl)
		isBrief := isFunc && f.Brief && f.Receiver != nil && len(f.Above) == 0 && e.isOneLine(f.Func, briefWidth-len(f.Name))
		if !isBrief || !wasBrief {
			out.Line()
		}
		out.Add(e.decl(decl))
		wasBrief = isBrief
	}
	var text bytes.Buffer
	if err := out.Render(&text); err != nil {
		return nil, fmt.Errorf("generating %s: %w", options.Name, err)
	}
	// Formatting a doc comment or a directive can leave work for a second pass.
	formatted, err := format.Source(pendingDirective.ReplaceAll(groupImports(text.Bytes()), []byte("//line ")))
	if err != nil || e.LinePath == nil {
		return formatted, err
	}
	return numberOwnLines(formatted, options.Name), nil
}

// A line directive must stand alone in column 1, which jennifer cannot arrange, so it is written
// under another name at first. No comment of the user's lacks the space after the slashes.
const directiveMark = "//newspeak:line "

var pendingDirective = regexp.MustCompile(`(?m)^[ \t]*` + directiveMark)

// ownLine is the position of code that has no source, until its line in the Go file is known.
const ownLine = "generated:1"

func numberOwnLines(text []byte, name string) []byte {
	lines := bytes.Split(text, []byte("\n"))
	for i, line := range lines {
		if string(line) == "//line "+ownLine {
			lines[i] = fmt.Appendf(nil, "//line %s:%d", name, i+2)
		}
	}
	return bytes.Join(lines, []byte("\n"))
}

func walkDecl(decl ir.Decl, visit func(any) bool) {
	var parts []ir.Expr
	switch d := decl.(type) {
	case *ir.FuncDecl:
		parts = append(parts, d.Func)
		if d.Receiver != nil {
			parts = append(parts, d.Receiver.Type)
		}
	case *ir.StructDecl:
		for _, f := range d.Fields {
			parts = append(parts, f.Type)
		}
	case *ir.VarDecl:
		parts = append(parts, d.Type, d.Value)
	case *ir.EnumDecl:
		parts = append(parts, d.Type)
	}
	for _, part := range parts {
		if part != nil {
			ir.Walk(part, visit)
		}
	}
}

func (e *emitter) decl(decl ir.Decl) *jen.Statement {
	origin := decl.Source()
	e.nameLocals(decl)
	if _, isRemark := decl.(*ir.Remark); isRemark {
		return comments(origin.Above[:len(origin.Above)-1]).Comment(commentLine(origin.Above[len(origin.Above)-1]))
	}
	s := comments(origin.Above)
	if e.LinePath != nil && (origin.Span.Source != nil || e.source != nil) {
		s.Add(e.lineDirective(origin.Span))
	}
	switch d := decl.(type) {
	case *ir.FuncDecl:
		e.byRef, e.mixesSources = d.Func.ByRef, e.LinePath != nil && hasSeveralSources(d)
		s.Func()
		if d.Receiver != nil {
			s.Params(e.params([]*ir.Var{d.Receiver})...)
		}
		s.Id(d.Name).Add(e.function(d.Func, d.Brief))
		e.byRef, e.mixesSources = nil, false
	case *ir.StructDecl:
		s.Type().Id(d.Name).StructFunc(func(g *jen.Group) {
			for _, f := range d.Fields {
				g.Add(beside(comments(f.Above).Id(f.Name).Add(e.expr(f.Type)), f.Beside))
			}
		})
	case *ir.VarDecl:
		if d.Constant {
			s.Const()
		} else {
			s.Var()
		}
		s.Id(d.Name)
		if d.Type != nil {
			s.Add(e.expr(d.Type))
		}
		if d.Value != nil {
			s.Op("=").Add(e.expr(d.Value))
		}
	case *ir.EnumDecl:
		s.Const().DefsFunc(func(g *jen.Group) {
			for i, f := range d.Names {
				line := comments(f.Above).Id(f.Name)
				if i == 0 {
					line.Add(e.expr(d.Type)).Op("=").Iota().Op("+").Lit(1)
				}
				g.Add(beside(line, f.Beside))
			}
		})
	}
	return beside(s, origin.Beside)
}

// lineDirective returns a line that says where the next one comes from.
func (e *emitter) lineDirective(span frontend.Span) *jen.Statement {
	span = span.Origin()
	if e.Unplaced[span.Source] {
		span = frontend.Span{}
	}
	e.source = span.Source
	if span.Source == nil {
		return jen.Comment(directiveMark + ownLine).Line()
	}
	line, _ := span.Position()
	return jen.Comment(fmt.Sprintf("%s%s:%d", directiveMark, printable(e.LinePath(span.Source)), line)).Line()
}

// comments returns comment lines, each with its line break.
func comments(lines []string) *jen.Statement {
	s := new(jen.Statement)
	for _, line := range lines {
		s.Comment(commentLine(line)).Line()
	}
	return s
}

func beside(s *jen.Statement, text string) *jen.Statement {
	if text != "" {
		s.Comment(commentLine(text))
	}
	return s
}

// commentLine makes text a comment that no tool takes for a directive. The space after the slashes
// sees to that for all but the old form of build constraint, and for linters that suspect a slip.
func commentLine(text string) string {
	text = printable(text)
	if strings.HasPrefix(strings.TrimSpace(text), "+build") || strings.HasPrefix(strings.TrimSpace(text), "go:") {
		text = "; " + text
	}
	return strings.TrimRight("// "+text, " \t")
}

// printable replaces whatever would end a comment, or may not stand in Go source.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\t' && unicode.IsControl(r) || r == '\uFEFF' || r == '\u2028' || r == '\u2029' {
			return ' '
		}
		return r
	}, text)
}
