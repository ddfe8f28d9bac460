package gogen

import (
	"crypto/sha256"
	"encoding/binary"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/naming"
	"github.com/newspeak-go/newspeak/gogen/internal/optimise"
	"github.com/newspeak-go/newspeak/sema"
)

// Access says how far optimised Go may rely on a module that it imports, directly or not.
type Access uint8

// The levels of access. Each allows what those before it do.
const (
	// Unreachable is for a package that Go's rule on internal packages hides.
	Unreachable = Access(optimise.Unreachable)
	// Closed allows calls of the module's exported Go.
	Closed = Access(optimise.Closed)
	// Open allows its procedures to be inlined and specialised. Its Go must have been generated with
	// [Options.Offer]. The importer's Go then compiles only beside Go with the same [Fingerprint].
	Open = Access(optimise.Open)
	// OpenWithLines lets line directives name its sources too.
	OpenWithLines = Access(optimise.OpenWithLines)
)

// Fingerprint identifies a version of a module, by its sources and those of the internal packages that
// it imports. Layout, comments and tests do not count.
func Fingerprint(m *sema.Module) uint64 { return fingerprints{}.Module(m) }

// fingerprints remembers each file's share of its module's fingerprint, which is the exclusive or of them.
type fingerprints map[*sema.File]uint64

func (known fingerprints) Module(m *sema.Module) (fingerprint uint64) {
	for _, file := range m.Files {
		fingerprint ^= known.File(file)
	}
	return fingerprint
}

func (known fingerprints) File(file *sema.File) uint64 {
	if share, ok := known[file]; ok {
		return share
	}
	if !slices.ContainsFunc(file.Syntax.Forms, func(form *frontend.Node) bool { return form.Head() != "deftest" }) {
		return 0
	}
	digest := file.Syntax.Source.Digest()
	hashed := append(digest[:], filepath.Base(file.Syntax.Source.Name)...)
	for _, imported := range file.Imports {
		// An importer guards itself against the others directly, but Go may hide these from it.
		if slices.Contains(strings.Split(imported.Path, "/"), "internal") {
			hashed = binary.BigEndian.AppendUint64(hashed, known.Module(imported))
		}
	}
	sum := sha256.Sum256(hashed)
	known[file] = binary.BigEndian.Uint64(sum[:])
	return known[file]
}

var shareLine = regexp.MustCompile(`(?m)^const (?:` + naming.Fingerprint + `|` + naming.SharePrefix + `\S*) = 0x([0-9a-f]{16})\b`)

// FingerprintIn returns the fingerprint that the generated files of a package declare, if they do.
func FingerprintIn(files [][]byte) (fingerprint uint64, found bool) {
	for _, text := range files {
		if match := shareLine.FindSubmatch(text); match != nil {
			share, _ := strconv.ParseUint(string(match[1]), 16, 64) // sixteen hexadecimal digits always fit
			fingerprint, found = fingerprint^share, true
		}
	}
	return fingerprint, found
}

func (opts Options) access(m *sema.Module) optimise.Access {
	if opts.Access == nil {
		return optimise.Closed
	}
	return optimise.Access(opts.Access(m))
}

// sources returns in order the base names of the sources that have shares of the package's fingerprint.
func (opts Options) sources(m *sema.Module) []string {
	names := slices.Clone(opts.Package)
	for _, file := range m.Files {
		names = append(names, filepath.Base(file.Syntax.Source.Name))
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// withoutLines returns the sources of the inlined modules that line directives may not name.
func (opts Options) withoutLines(plan *optimise.Plan) map[*frontend.Source]bool {
	sources := map[*frontend.Source]bool{}
	for _, m := range plan.ReliesOn {
		isUnplaced := opts.access(m) < optimise.OpenWithLines // the answer may take reading the module's Go
		for _, file := range m.Files {
			sources[file.Syntax.Source] = isUnplaced
		}
	}
	return sources
}
