// Package rtextra holds what only standalone packages need at run time. Nothing imports it for that:
// package private merges its files with those of rt, in the copy that each such package keeps under
// internal/rt. So it may declare no name that rt does, and must import rt under that name.
package rtextra

import "embed"

// Source holds this package's own files. The copy lacks it.
//
//go:embed *.go
var Source embed.FS
