// Newspeak compiles NEWSPEAK to Go. Run `newspeak --help` for its commands.
//
// This package only parses the command line. It separates flags from operands (args.go), has
// urfave/cli parse the flags (commands.go), and calls package command. So `newspeak gen a --check`
// becomes command.Gen([]string{"a"}, command.GenOptions{Check: true}).
package main

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/newspeak-go/newspeak/cmd/internal/command"
)

func main() {
	paceCollector()
	os.Exit(command.Report(os.Stderr, run(os.Args[1:])))
}

const description = `A module is a directory of .nsp files, or one file named on the command line.
PATH is "." if left out, and DIR/... is every module below DIR. Flags may
stand before or after paths. The exit status is 0 for success, 1 for an error
in the program or a failed check, and 2 for wrong usage.

Examples:
  newspeak run hello.nsp            compile and run one file
  newspeak gen ./...                write the Go for every module in the tree
  newspeak gen --check ./...        in CI: fail if that Go is out of date
  newspeak test ./...               run every deftest
  newspeak calc 'factor(x^6 - 1)'   compute with the algebra library
  newspeak help gen                 more about one command`

// recoverFault turns a panic into a report, since a goroutine dump is of no use to a user.
func recoverFault(err *error) {
	if fault := recover(); fault != nil {
		if os.Getenv("GOTRACEBACK") != "" {
			panic(fault)
		}
		*err = fmt.Errorf("internal fault in newspeak: %v; please report it with the source and the output under GOTRACEBACK=1", fault)
	}
}

func run(args []string) (err error) {
	defer recoverFault(&err)
	app := &cli.App{
		Name:            "newspeak",
		HelpName:        "newspeak",
		Usage:           "compile NEWSPEAK to readable Go",
		UsageText:       "newspeak COMMAND [FLAG...] [PATH...]",
		Description:     description,
		HideHelpCommand: true, // it would take a directory named h or help for a request
		Flags:           []cli.Flag{cli.HelpFlag, boolFlag("version", "print the version")},
		Action:          noCommand,
		OnUsageError:    wrongFlag,
		ExitErrHandler:  func(*cli.Context, error) {}, // main sets the status
	}
	var line commandLine
	app.Commands = commands(&line)
	for _, c := range app.Commands {
		c.HideHelpCommand = true
		c.OnUsageError = wrongFlag
	}
	line = splitCommandLine(app, args)
	return app.Run(append([]string{app.Name}, line.flags...))
}

func noCommand(c *cli.Context) error {
	switch {
	case c.Args().Present():
		return unknownCommand(c.App, c.Args().First())
	case c.Bool("version"):
		return printVersion()
	}
	cli.HelpPrinter(os.Stderr, cli.AppHelpTemplate, c.App)
	return command.UsageError{Message: "name a command"}
}

func unknownCommand(app *cli.App, name string) error {
	hint := "`newspeak --help` lists the commands"
	if strings.HasSuffix(name, ".nsp") {
		hint = fmt.Sprintf("did you mean `newspeak run %s`?", name)
	} else if similar := similarCommand(app, name); similar != "" {
		hint = fmt.Sprintf("did you mean `newspeak %s`?", similar)
	}
	return command.UsageError{Message: fmt.Sprintf("unknown command %q; %s", name, hint)}
}

// similarCommand returns the command that starts as name does, such as gen for generate.
func similarCommand(app *cli.App, name string) string {
	for _, c := range app.Commands {
		if strings.HasPrefix(name, c.Name[:3]) {
			return c.Name
		}
	}
	return ""
}

func wrongFlag(c *cli.Context, err error, _ bool) error {
	if c.Command.Name == "run" {
		err = fmt.Errorf("%w; the program's own arguments go after --", err)
	}
	return usage(c, "%v", err)
}

func usage(c *cli.Context, format string, args ...any) error {
	return command.UsageError{Message: fmt.Sprintf(format, args...) + "\nusage: " + c.Command.UsageText}
}

func printVersion() error {
	version := "(unknown)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		version = info.Main.Version
	}
	_, err := fmt.Printf("newspeak %s %s %s/%s\n", version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return err
}
