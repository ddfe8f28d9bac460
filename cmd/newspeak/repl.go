package main

import (
	"github.com/urfave/cli/v2"

	"github.com/newspeak-go/newspeak/cmd/internal/command"
)

func replCommand(line *commandLine) *cli.Command {
	return &cli.Command{
		Name:      "repl",
		Usage:     "evaluate expressions and definitions as you type them",
		UsageText: "newspeak repl [PATH] [-- ARG...]",
		Description: `Starts with the definitions of the module at PATH, if one is given, and needs no Go
toolchain. With piped input it prints only results, and fails if any input does.

Examples:
  newspeak repl
  newspeak repl ./poly
  echo '(^ 2 100)' | newspeak repl`,
		Action: func(c *cli.Context) error {
			path, err := atMostOne(c, line.operands, "")
			if err != nil {
				return err
			}
			return command.Repl(path, line.rest)
		},
	}
}
