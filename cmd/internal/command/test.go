package command

import (
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"

	"github.com/newspeak-go/newspeak/cmd/internal/crash"
	"github.com/newspeak-go/newspeak/cmd/internal/gotool"
	"github.com/newspeak-go/newspeak/cmd/internal/load"
)

// TestOptions are the flags of test.
type TestOptions struct {
	Verbose bool
	Race    bool
	NoOpt   bool
	Run     string // a regular expression that selects tests by name
}

// Test runs the tests of the modules at the given paths, through go test.
func Test(paths []string, options TestOptions) error {
	// Vet is for hand-written Go, and cannot run on files that are not on disk.
	flags := []string{"-vet=off", "-buildvcs=false", raceFlag(options.Race), fmt.Sprint("-v=", options.Verbose)}
	if options.Run != "" {
		if _, err := regexp.Compile(options.Run); err != nil {
			return UsageError{"--run: " + err.Error()}
		}
		flags = append(flags, "-run="+goTestPattern(options.Run))
	}
	found, err := targets(paths)
	if err != nil {
		return err
	}
	session := load.NewSession(load.Running)
	session.NoOpt = options.NoOpt
	packages, err := session.Load(found...)
	if err != nil {
		return session.Verify(packages)
	}
	var failure error
	for _, p := range packages {
		if !p.HasSource() {
			continue
		}
		err := goTest(p, flags)
		if _, failed := errors.AsType[exitStatus](err); failed {
			failure = exitStatus(1)
		} else if err != nil {
			return err
		}
	}
	return failure
}

func goTest(p *load.Package, flags []string) error {
	program, err := p.Program(true)
	if err != nil {
		return err
	}
	return inSandbox(program, func(ctx context.Context, box *gotool.Sandbox) error {
		box.TargetHost()
		cmd, err := box.Command(ctx, "test", append(flags, ".")...)
		if err != nil {
			return err
		}
		stdout := crash.NewFilter(os.Stdout)
		cmd.Stdout, cmd.Stderr = stdout, os.Stderr
		err = cmd.Run()
		if stdout.Finish(program.DefinitionAt) {
			fmt.Printf("FAIL\t%s\n", p.Path)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		return statusOf(err)
	})
}

// patternPart matches what goTestPattern rewrites, and the classes and escapes it must step over.
var patternPart = regexp.MustCompile(`\[(?:\\.|[^\]\\])*\]|\\.|-|\^`)

// goTestPattern lets a pattern written for the deftest gcd-works find the Go test TestGcdWorks.
func goTestPattern(pattern string) string {
	return "(?i:" + patternPart.ReplaceAllStringFunc(pattern, func(part string) string {
		switch part {
		case "-":
			return "_?"
		case "^":
			return "^(?:Test)?"
		}
		return part
	}) + ")"
}
