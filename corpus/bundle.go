// Package corpus holds the NEWSPEAK modules that are bundled with the newspeak command.
package corpus

//go:generate go run -tags newspeak_bootstrap ../cmd/newspeak gen ./...

import "embed"

// Bundle has one directory for each bundled module. To bundle another, name it here and run make generate.
//
//go:embed prelude algebra/*.nsp algebra/*.go
var Bundle embed.FS
