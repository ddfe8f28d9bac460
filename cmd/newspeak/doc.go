package main

import (
	"github.com/urfave/cli/v2"

	"github.com/newspeak-go/newspeak/cmd/internal/command"
)

func docCommand(line *commandLine) *cli.Command {
	return &cli.Command{
		Name:      "doc",
		Usage:     "describe a module, a type, or the procedures of a name",
		UsageText: "newspeak doc [MODULE [NAME]]\nnewspeak doc --html DIR [MODULE]",
		Description: `MODULE is a bundled module such as algebra or prelude, a path, or an import path.
It is "." if left out. Private definitions are not shown.

Examples:
  newspeak doc algebra
  newspeak doc algebra Poly         a type, and every operation that applies to it
  newspeak doc algebra gcd          every procedure of a name
  newspeak doc algebra Poly.gcd     one operation of a type
  newspeak doc --html site ./shapes`,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "html", TakesFile: true, Usage: "write a searchable reference into `DIR`"},
		},
		Action: func(c *cli.Context) error {
			operands := line.paths()
			module, name := ".", ""
			if len(operands) > 0 {
				module, operands = operands[0], operands[1:]
			}
			if len(operands) > 0 && !c.IsSet("html") {
				name, operands = operands[0], operands[1:]
			}
			switch {
			case len(operands) > 0:
				return usage(c, "unexpected %q", operands[0])
			case !c.IsSet("html"):
				return command.Doc(module, name)
			case c.String("html") == "":
				return usage(c, "--html needs a directory")
			}
			return command.DocHTML(module, c.String("html"))
		},
	}
}
