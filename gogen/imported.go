package gogen

import (
	"crypto/sha256"
	"encoding/binary"
	"regexp"
	"strconv"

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

// Fingerprint identifies a version of a module, by its sources and those of all that it imports.
// Layout, comments and tests do not count.
func Fingerprint(m *sema.Module) uint64 { return fingerprints{}.of(m) }

type fingerprints map[*sema.Module]uint64

func (known fingerprints) of(m *sema.Module) uint64 {
	if fingerprint, ok := known[m]; ok {
		return fingerprint
	}
	var hashed []byte
	for _, file := range m.Files {
		digest := file.Syntax.Source.Digest()
		hashed = append(hashed, digest[:]...)
		for _, imported := range file.Imports {
			hashed = binary.BigEndian.AppendUint64(hashed, known.of(imported))
		}
	}
	sum := sha256.Sum256(hashed)
	known[m] = binary.BigEndian.Uint64(sum[:])
	return known[m]
}

var fingerprintLine = regexp.MustCompile(`(?m)^const ` + naming.Fingerprint + ` = 0x([0-9a-f]{16})\r?$`)

// FingerprintIn returns the fingerprint that a generated Go file declares. At most one file of a package does.
func FingerprintIn(text []byte) (fingerprint uint64, found bool) {
	match := fingerprintLine.FindSubmatch(text)
	if match == nil {
		return 0, false
	}
	fingerprint, err := strconv.ParseUint(string(match[1]), 16, 64)
	return fingerprint, err == nil
}

func (opts Options) access(m *sema.Module) optimise.Access {
	if opts.Access == nil {
		return optimise.Closed
	}
	return optimise.Access(opts.Access(m))
}

// withoutLines returns the sources of the inlined modules that line directives may not name.
func (opts Options) withoutLines(plan *optimise.Plan) map[*frontend.Source]bool {
	sources := map[*frontend.Source]bool{}
	for _, m := range plan.ReliesOn {
		for _, file := range m.Files {
			sources[file.Syntax.Source] = opts.access(m) < optimise.OpenWithLines
		}
	}
	return sources
}
