package main

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// A commandLine is the arguments sorted by kind. urfave/cli is shown only the flags, because it
// stops looking for them at the first path.
type commandLine struct {
	flags    []string // after the command's name, which comes first
	operands []string
	rest     []string // what follows --
}

func splitCommandLine(app *cli.App, args []string) commandLine {
	if len(args) == 0 || app.Command(args[0]) == nil {
		return commandLine{flags: args}
	}
	c := app.Command(args[0])
	line := commandLine{flags: []string{args[0]}}
	for i := 1; i < len(args); i++ {
		switch arg := args[i]; {
		case arg == "--":
			line.rest = args[i+1:]
			return line
		case !strings.HasPrefix(arg, "-") || arg == "-" || isNegation(c, arg):
			line.operands = append(line.operands, arg)
		case takesValue(c, strings.TrimLeft(arg, "-")) && i+1 < len(args):
			line.flags = append(line.flags, arg, args[i+1])
			i++
		default:
			line.flags = append(line.flags, arg)
		}
	}
	return line
}

func takesValue(c *cli.Command, name string) bool {
	return slices.ContainsFunc(c.Flags, func(f cli.Flag) bool {
		return slices.Contains(f.Names(), name) && f.(cli.DocGenerationFlag).TakesValue()
	})
}

// paths returns the operands of a command for which -- only marks the end of the flags.
func (l *commandLine) paths() []string { return slices.Concat(l.operands, l.rest) }

// atMostOne returns the only operand, or fallback if there is none.
func atMostOne(c *cli.Context, operands []string, fallback string) (string, error) {
	switch len(operands) {
	case 0:
		return fallback, nil
	case 1:
		return operands[0], nil
	}
	if c.Command.Name == "run" {
		return "", usage(c, "unexpected %q; the program's own arguments go after --", operands[1])
	}
	return "", usage(c, "unexpected %q", operands[1])
}
