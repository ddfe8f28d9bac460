package frontend

import (
	"crypto/sha256"
	"encoding/binary"
)

// Digest returns a hash of what a source defines for importers. Layout, comments and tests do not count.
func (s *Source) Digest() [sha256.Size]byte {
	o := newPrescan(s)
	textOf := func(t token) string { return s.Text[t.start:t.end] }
	var hashed []byte
	for _, form := range o.wellFormed {
		tokens := o.tokens[form.first:form.end]
		if len(tokens) > 1 && textOf(tokens[1]) == "deftest" {
			continue
		}
		for _, t := range tokens {
			hashed = append(binary.AppendUvarint(hashed, uint64(len(textOf(t)))), textOf(t)...)
		}
	}
	return sha256.Sum256(hashed)
}
