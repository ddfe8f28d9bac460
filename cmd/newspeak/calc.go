package main

import (
	"regexp"

	"github.com/urfave/cli/v2"

	"github.com/newspeak-go/newspeak/cmd/internal/command"
)

func calcCommand(line *commandLine) *cli.Command {
	return &cli.Command{
		Name:      "calc",
		Usage:     "compute with infix algebra, and infer the types",
		UsageText: "newspeak calc [--load PATH] [EXPR]",
		Description: `Prints the value of EXPR and its type, or without one reads a line at a time. A name with no
value is an indeterminate. With piped input it prints only results, and fails if any input does.

Examples:
  newspeak calc '1/(x - 1) + 1/(x + 1)'
  newspeak calc 'factor((x^4 + 1) :: Poly(Zmodp(17), x))'
  newspeak calc --load ./gaussian`,
		Flags: []cli.Flag{&cli.StringFlag{Name: "load", Usage: "add the types and procedures of the module at `PATH`"}},
		Action: func(c *cli.Context) error {
			return command.Calc(c.String("load"), line.paths())
		},
	}
}

// isNegation reports whether an argument that starts with a dash is an expression, such as -x, for calc.
func isNegation(c *cli.Command, arg string) bool {
	return c.Name == "calc" && !regexp.MustCompile(`^(-h|-help|-load|--\pL[\pL-]+)(=.*)?$`).MatchString(arg)
}
