package rt

import "embed"

// Source holds this package's own files, from which the newspeak command makes the copy that it
// keeps under third_party. Programs have no use for it, and that copy lacks it.
//
//go:embed *.go
var Source embed.FS
