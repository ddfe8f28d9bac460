//go:build newspeak_vendor

// No build sets this tag, but `go mod vendor` follows imports under every tag. So a project that
// vendors the command also gets the Go of each bundled module before it first uses one, and yet
// the command still builds while that Go is stale or missing.

package corpus

import _ "github.com/newspeak-go/newspeak/corpus/prelude"
