package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/newspeak-go/newspeak/cmd/internal/command"
)

func boolFlag(name, usage string, aliases ...string) cli.Flag {
	return &cli.BoolFlag{Name: name, Aliases: aliases, Usage: usage, DisableDefaultText: true}
}

func raceFlag() cli.Flag { return boolFlag("race", "detect data races, as Go's -race does") }

func noOptFlag() cli.Flag {
	return boolFlag("no-opt", "use the plain translation alone, with no specialised procedures")
}

// commands lists the subcommands. They read their operands from line, which is filled in later.
func commands(line *commandLine) []*cli.Command {
	// withOperand makes the action of a command that takes at most one operand.
	withOperand := func(fallback string, action func(c *cli.Context, operand string) error) cli.ActionFunc {
		return func(c *cli.Context) error {
			operand, err := atMostOne(c, line.paths(), fallback)
			if err != nil {
				return err
			}
			return action(c, operand)
		}
	}
	return []*cli.Command{{
		Name:      "run",
		Usage:     "compile a program and run it",
		UsageText: "newspeak run [--no-opt] [--race] [--trace NAME] [PATH] [-- ARG...]",
		Description: `Works in a Go module or outside one, and leaves no file behind. The program gets
standard input, signals and what follows --, and its exit status is passed on.

Examples:
  newspeak run hello.nsp
  newspeak run ./sieve -- 1000 -5
  newspeak run --race
  newspeak run --trace gcd --trace algebra.quorem`,
		Flags: []cli.Flag{
			noOptFlag(),
			raceFlag(),
			&cli.StringSliceFlag{Name: "trace", Usage: "print the calls and results of every procedure called `NAME`"},
		},
		Action: func(c *cli.Context) error {
			path, err := atMostOne(c, line.operands, ".")
			if err != nil {
				return err
			}
			trace := c.StringSlice("trace")
			if slices.Contains(trace, "") {
				return usage(c, "--trace needs the name of a procedure")
			}
			return command.Run(path, command.RunOptions{NoOpt: c.Bool("no-opt"), Race: c.Bool("race"), Trace: trace, Args: line.rest})
		},
	}, {
		Name:      "check",
		Usage:     "report every error, and write nothing",
		UsageText: "newspeak check [--json] [PATH...]",
		Description: `Examples:
  newspeak check poly.nsp
  newspeak check ./...
  newspeak check --json ./... | jq -r '.[].message'`,
		Flags: []cli.Flag{boolFlag("json", "print the errors on standard output, as a JSON array")},
		Action: func(c *cli.Context) error {
			if c.Bool("json") {
				return command.CheckJSON(line.paths())
			}
			return command.Check(line.paths())
		},
	}, {
		Name:      "gen",
		Usage:     "write NAME_nsp.go beside each source",
		UsageText: "newspeak gen [--check] [--lines] [--no-opt] [PATH...]",
		Description: `Also removes output whose source is gone and, unless go.mod requires newspeak,
keeps a copy of the runtime under third_party/newspeak.

Examples:
  newspeak gen ./...
  newspeak gen --check ./...
  //go:generate newspeak gen`,
		Flags: []cli.Flag{
			boolFlag("check", "write nothing; print a diff of what is out of date, and fail if anything is"),
			boolFlag("lines", "add //line directives, for debuggers and profiles"),
			noOptFlag(),
			// This is for work on the compiler, so users are promised nothing about it.
			&cli.StringFlag{Name: "show-pass", Hidden: true, Usage: "write nothing; print the optimiser's trees after the pass `NAME`"},
		},
		Action: func(c *cli.Context) error {
			return command.Gen(line.paths(), command.GenOptions{
				Check: c.Bool("check"), Lines: c.Bool("lines"), NoOpt: c.Bool("no-opt"), ShowPass: c.String("show-pass"),
			})
		},
	}, {
		Name:      "build",
		Usage:     "compile a program to an executable",
		UsageText: "newspeak build [-o OUT] [--no-opt] [--race] [PATH]",
		Description: `Honours GOOS and GOARCH, and writes nothing but the executable.

Examples:
  newspeak build -o hello hello.nsp
  GOARCH=arm64 newspeak build ./sieve -o sieve-arm64`,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, TakesFile: true,
				Usage: "write the executable to `OUT`, or into it if it is a directory"},
			noOptFlag(),
			raceFlag(),
		},
		Action: withOperand(".", func(c *cli.Context, path string) error {
			return command.Build(path, command.BuildOptions{Output: c.String("output"), NoOpt: c.Bool("no-opt"), Race: c.Bool("race")})
		}),
	}, {
		Name:      "test",
		Usage:     "run the tests of modules",
		UsageText: "newspeak test [-v] [--no-opt] [--race] [--run PATTERN] [PATH...]",
		Description: `Runs each deftest, and any Go tests beside them, and reports as go test does.

Examples:
  newspeak test ./...
  newspeak test -v --run gcd-works poly`,
		Flags: []cli.Flag{
			boolFlag("verbose", "name each test as it runs", "v"),
			noOptFlag(),
			raceFlag(),
			&cli.StringFlag{Name: "run", Usage: "run only the tests whose names match the regular expression `PATTERN`"},
		},
		Action: func(c *cli.Context) error {
			return command.Test(line.paths(), command.TestOptions{Verbose: c.Bool("verbose"), NoOpt: c.Bool("no-opt"), Race: c.Bool("race"), Run: c.String("run")})
		},
	}, replCommand(line), calcCommand(line), fmtCommand(line), docCommand(line), lspCommand(line), {
		Name:      "vendor",
		Usage:     "refresh the copy of the runtime under third_party/newspeak",
		UsageText: "newspeak vendor [DIR]",
		Description: `Leaves in the Go module that holds DIR just the packages that its Go imports.

Examples:
  newspeak vendor`,
		Action: withOperand(".", func(_ *cli.Context, dir string) error { return command.Vendor(dir) }),
	}, {
		Name:      "completion",
		Usage:     "print a script that completes commands and flags in a shell",
		UsageText: "newspeak completion bash|zsh|fish",
		Description: `Examples:
  source <(newspeak completion bash)
  source <(newspeak completion zsh)
  newspeak completion fish | source`,
		Action: withOperand("", printCompletion),
	}, {
		Name:      "version",
		Usage:     "print the version",
		UsageText: "newspeak version",
		Action: func(c *cli.Context) error {
			if extra := line.paths(); len(extra) > 0 {
				return usage(c, "unexpected %q", extra[0])
			}
			return printVersion()
		},
	}, {
		Name:      "help",
		Usage:     "describe all commands, or one",
		UsageText: "newspeak help [COMMAND]",
		Action: withOperand("", func(c *cli.Context, name string) error {
			switch {
			case name == "":
				return run([]string{"--help"})
			case c.App.Command(name) == nil:
				return unknownCommand(c.App, name)
			}
			return run([]string{name, "--help"})
		}),
	}}
}
