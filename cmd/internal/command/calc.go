package command

import (
	"fmt"
	"strings"

	"github.com/newspeak-go/newspeak/cmd/internal/calc"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
)

// Calc prints the value of the words, or runs a session if there are none. module is the path of the
// user's own definitions, if any.
func Calc(module string, words []string) error {
	switch text := strings.Join(words, " "); {
	case srcdir.IsPattern(module):
		return UsageError{fmt.Sprintf("%s is a pattern; name one file or directory", module)}
	case len(words) == 0:
		return statusOfSession(calc.Run(module))
	case strings.TrimSpace(text) == "":
		return UsageError{"the expression is empty"}
	default:
		return statusOfSession(calc.Evaluate(module, text))
	}
}
