package command

import (
	"fmt"
	"os"

	"github.com/newspeak-go/newspeak/cmd/internal/repl"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/cmd/internal/toplevel"
)

// Repl runs a session that starts with the module at path, if any. args are what (arguments) gives.
func Repl(path string, args []string) error {
	if srcdir.IsPattern(path) {
		return UsageError{fmt.Sprintf("%s is a pattern; name one file or directory", path)}
	}
	os.Args = append(os.Args[:1:1], args...)
	return statusOfSession(repl.Run(path))
}

func statusOfSession(ok bool, err error) error {
	if failure, isFailure := err.(toplevel.Failure); isFailure {
		fmt.Fprintln(os.Stderr, failure)
	} else if err != nil || ok {
		return err
	}
	return exitStatus(1)
}
