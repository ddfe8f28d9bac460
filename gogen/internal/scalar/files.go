package scalar

import (
	"fmt"
	"go/format"
	"go/token"
	"path"
	"slices"
	"strconv"
	"strings"
)

// The suffixes of the files' names.
const (
	mainFile     = ".go"
	amd64File    = "_amd64.go"
	assemblyFile = "_amd64.s"
	otherFile    = "_other.go"
)

var constraints = map[string]string{amd64File: "!purego", assemblyFile: "!purego", otherFile: "!amd64 || purego"}

var importable = []string{"encoding/binary", "math/big", "math/bits"}

// A Config says what [Ring.Files] writes.
type Config struct {
	Package  string
	TypeName string   // "byte" gives a byte ring no alias
	Header   string   // the text of each file's first comment
	TypeDoc  []string // the lines of the type's comment, without their slashes
	Ops      []Op
}

// Files declares the type, the operations asked for and what they need. Its keys are the suffixes of
// the files' names.
func (r *Ring) Files(c Config) (map[string][]byte, error) {
	if !token.IsIdentifier(c.Package) || !token.IsIdentifier(c.TypeName) {
		return nil, fmt.Errorf("scalar: %s.%s is not the name of a Go type", c.Package, c.TypeName)
	}
	if !r.Allows(c.TypeName) {
		return nil, fmt.Errorf("scalar: the arithmetic of a type named %s would hide that name", c.TypeName)
	}
	s, names := r.source(), r.placeholders(c.TypeName)
	var roots []string
	for _, op := range c.Ops {
		if !r.Has(op) {
			return nil, fmt.Errorf("scalar: %s has no operation %v", c.TypeName, op)
		}
		spelling := r.Spelling(c.TypeName, op)
		roots = append(roots, spelling.Function, "."+spelling.Method)
	}
	onAMD64, onOthers := s.reachable(roots, names, amd64File, assemblyFile), s.reachable(roots, names, otherFile)
	bodies := map[string]string{mainFile: s.typeDeclaration(c)}
	for _, d := range s.decls {
		// What only one build needs goes in that build's file, lest it be unused in the other.
		file := d.file
		switch {
		case !onAMD64[d] && !onOthers[d]:
			continue
		case !onAMD64[d]:
			file = otherFile
		case !onOthers[d] && file == mainFile:
			file = amd64File
		}
		bodies[file] += "\n" + names.Replace(d.text.String())
	}
	files := map[string][]byte{}
	for suffix, body := range bodies {
		text, err := render(c, suffix, body)
		if err != nil {
			return nil, fmt.Errorf("scalar: writing %s: %w", c.TypeName, err)
		}
		files[suffix] = text
	}
	return files, nil
}

// Names returns all that [Ring.Files] may declare: the top-level names, with the type's own, and the
// type's methods.
func (r *Ring) Names(typeName string) (topLevel, methods []string) {
	names := r.placeholders(typeName)
	topLevel = []string{typeName}
	for _, d := range r.source().decls {
		if d.file == assemblyFile {
			continue // its names are either its own or declared in Go too
		}
		method, isMethod := strings.CutPrefix(d.name, ".")
		if isMethod {
			methods = append(methods, method)
		} else {
			topLevel = append(topLevel, names.Replace(d.name))
		}
		for _, name := range d.others {
			topLevel = append(topLevel, names.Replace(name))
		}
	}
	slices.Sort(topLevel)
	slices.Sort(methods)
	return slices.Compact(topLevel), slices.Compact(methods)
}

// Allows reports whether the type may have this name. It may not be one that the code uses for
// something else, such as x, carry or bits. Every exported name is allowed.
func (r *Ring) Allows(typeName string) bool {
	if token.IsExported(typeName) || r.isByte && typeName == "byte" {
		return true
	}
	names := r.placeholders("T")
	return !slices.ContainsFunc(r.source().decls, func(d *decl) bool {
		return d.file != assemblyFile && slices.Contains(mentions(names.Replace(d.text.String())), typeName)
	})
}

func (r *Ring) source() *source {
	s := &source{Ring: r}
	r.declare(s)
	declareComparisons(s)
	declareConversions(s)
	return s
}

func (r *Ring) placeholders(typeName string) *strings.Replacer {
	return strings.NewReplacer("$T", typeName, "$p", lowerFirstWord(typeName), "$N", strconv.Itoa(r.Words()))
}

// reachable finds the declarations that the roots name, those that they name, and so on, in the
// build that has the main file and these.
func (s *source) reachable(roots []string, names *strings.Replacer, files ...string) map[*decl]bool {
	unreached := map[string][]*decl{}
	for _, d := range s.decls {
		if d.file != mainFile && !slices.Contains(files, d.file) {
			continue
		}
		for _, name := range append([]string{d.name}, d.others...) {
			name = names.Replace(name)
			unreached[name] = append(unreached[name], d)
		}
	}
	reached := map[*decl]bool{}
	for queue := roots; len(queue) > 0; queue = queue[1:] {
		for _, d := range unreached[queue[0]] {
			reached[d] = true
			queue = append(queue, mentions(names.Replace(d.text.String()))...)
		}
		delete(unreached, queue[0])
	}
	return reached
}

func (s *source) typeDeclaration(c Config) string {
	doc := slices.Clone(c.TypeDoc)
	if len(doc) > 0 && s.layout != "" {
		doc = append(doc, "")
	}
	if s.layout != "" {
		doc = append(doc, fmt.Sprintf("A value of %s %s.", c.TypeName, s.layout))
	}
	switch {
	case !s.isByte:
		return fmt.Sprintf("%stype %s struct{ %s }\n", comment(doc...), c.TypeName, s.fields)
	case c.TypeName != "byte":
		return fmt.Sprintf("%stype %s = byte\n", comment(doc...), c.TypeName)
	}
	return ""
}

// render puts the header and the imports before a file's declarations, and formats it.
func render(c Config, suffix, body string) ([]byte, error) {
	text := comment(c.Header) + "\n"
	if constraint, ok := constraints[suffix]; ok {
		text += "//go:build " + constraint + "\n\n"
	}
	if suffix == assemblyFile {
		return []byte(text + "#include \"textflag.h\"\n" + body), nil
	}
	var imports []string
	mentioned := mentions(body)
	for _, importPath := range importable {
		if slices.Contains(mentioned, path.Base(importPath)) {
			imports = append(imports, strconv.Quote(importPath))
		}
	}
	text += "package " + c.Package + "\n\n"
	if len(imports) == 1 {
		text += "import " + imports[0] + "\n\n"
	} else if len(imports) > 1 {
		text += "import (\n" + strings.Join(imports, "\n") + "\n)\n\n"
	}
	return format.Source([]byte(text + body))
}

// comment writes text as line comments, whatever line breaks it holds.
func comment(lines ...string) string {
	var text strings.Builder
	for line := range strings.Lines(strings.Join(lines, "\n")) {
		text.WriteString(strings.TrimSpace("// "+line) + "\n")
	}
	return text.String()
}
