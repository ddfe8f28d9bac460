package command

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
	"github.com/newspeak-go/newspeak/cmd/internal/output"
	"github.com/newspeak-go/newspeak/frontend"
)

var errUnformatted = errors.New("the layout is not canonical; run `newspeak fmt` without --check")

// Format rewrites the sources at the given paths in the canonical layout, or with check prints how
// they differ from it. Trouble with one file does not keep it from the others.
func Format(paths []string, check bool) error {
	names, err := sourcesAt(paths)
	if err != nil {
		return err
	}
	var problems []error
	var verdict error
	for _, name := range names {
		err := formatFile(name, check)
		if _, interrupted := err.(signalError); interrupted {
			return err
		} else if err == errUnformatted {
			verdict = err
		} else {
			problems = append(problems, err)
		}
	}
	return errors.Join(append(problems, verdict)...)
}

// sourcesAt returns the source files that command-line paths name, sorted and once each.
func sourcesAt(paths []string) ([]string, error) {
	found, err := targets(paths)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, target := range found {
		sources, err := target.Sources()
		if err != nil {
			return nil, err
		}
		names = append(names, sources...)
	}
	slices.Sort(names)
	return slices.Compact(names), nil
}

func formatFile(name string, check bool) error {
	shown := gomod.Display(name)
	text, err := os.ReadFile(shown)
	if err != nil {
		return err
	}
	formatted, syntaxErrors := frontend.Format(shown, text)
	switch {
	case len(syntaxErrors) > 0:
		return syntaxErrors
	case check:
		return printDifference(filepath.ToSlash(shown), text, formatted)
	case bytes.Equal(text, formatted):
		return nil
	}
	err = interruptible(func(ctx context.Context) error { return output.Rewrite(ctx, name, text, formatted) })
	if err == nil {
		fmt.Println(shown)
	}
	return err
}

// FormatInput is [Format] from standard input to standard output.
func FormatInput(check bool) error {
	const name = "<stdin>"
	text, err := io.ReadAll(os.Stdin)
	if err != nil {
		return err
	}
	formatted, syntaxErrors := frontend.Format(name, text)
	switch {
	case len(syntaxErrors) > 0:
		return syntaxErrors
	case check:
		return printDifference(name, text, formatted)
	}
	_, err = os.Stdout.Write(formatted)
	return err
}

func printDifference(name string, text, formatted []byte) error {
	if bytes.Equal(text, formatted) {
		return nil
	}
	if _, err := os.Stdout.Write(diff.Diff(name, text, name, formatted)); err != nil {
		return err
	}
	return errUnformatted
}
