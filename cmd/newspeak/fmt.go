package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/newspeak-go/newspeak/cmd/internal/command"
)

func fmtCommand(line *commandLine) *cli.Command {
	return &cli.Command{
		Name:      "fmt",
		Usage:     "rewrite sources in the canonical layout",
		UsageText: "newspeak fmt [--check] [PATH...]",
		Description: `Changes only white space, and names the files that it rewrites. A file with a syntax
error is reported and left as it is. The path - formats standard input to standard output.

Examples:
  newspeak fmt ./...
  newspeak fmt --check ./...
  newspeak fmt - < poly.nsp`,
		Flags: []cli.Flag{boolFlag("check", "write nothing; print a diff of what would change, and fail if anything would")},
		Action: func(c *cli.Context) error {
			paths := line.paths()
			switch {
			case !slices.Contains(paths, "-"):
				return command.Format(paths, c.Bool("check"))
			case len(paths) > 1:
				return usage(c, "- stands for standard input, and cannot be mixed with paths")
			}
			return command.FormatInput(c.Bool("check"))
		},
	}
}
