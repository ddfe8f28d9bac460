package command

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"go/build"
	"os"
	"path/filepath"
	"strings"

	"github.com/newspeak-go/newspeak/cmd/internal/gotool"
	"github.com/newspeak-go/newspeak/cmd/internal/load"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
)

// BuildOptions are the flags of build.
type BuildOptions struct {
	Output string // the executable, or a directory for it
	Race   bool
	NoOpt  bool
}

// Build compiles the program at path to an executable, for the system that GOOS and GOARCH name.
func Build(path string, options BuildOptions) error {
	target, program, err := loadProgram(path, options.NoOpt, nil)
	if err != nil {
		return err
	}
	out := options.Output
	if out == "" || isDir(out) || os.IsPathSeparator(out[len(out)-1]) {
		out = filepath.Join(out, executableName(target.Name(), build.Default.GOOS))
		if isDir(out) {
			return UsageError{fmt.Sprintf("%s is a directory; name the executable with -o", out)}
		}
	}
	out, err = filepath.Abs(out)
	if err != nil {
		return err
	}
	return inSandbox(program, func(ctx context.Context, box *gotool.Sandbox) error {
		return compile(ctx, box, out, raceFlag(options.Race))
	})
}

// loadProgram loads the one module at path, which must be a command.
func loadProgram(path string, noOpt bool, trace []string) (target srcdir.Target, program load.Program, err error) {
	if srcdir.IsPattern(path) {
		return target, program, UsageError{fmt.Sprintf("%s is a pattern; name one file or directory", path)}
	}
	found, err := srcdir.Targets([]string{cmp.Or(path, ".")})
	if err != nil {
		return target, program, err
	}
	session := load.NewSession(load.Running)
	session.NoOpt, session.Trace = noOpt, trace
	packages, err := session.Load(found...)
	if err != nil {
		return target, program, err
	}
	if !packages[0].IsCommand() {
		return target, program, fmt.Errorf("%s is not a program; one starts at (defproc main () (values) ...)", found[0])
	}
	program, err = packages[0].Program(false)
	return found[0], program, err
}

func inSandbox(program load.Program, work func(context.Context, *gotool.Sandbox) error) error {
	return interruptible(func(ctx context.Context) error {
		box, err := program.Sandbox()
		if err != nil {
			return err
		}
		defer box.Close()
		return work(ctx, box)
	})
}

func compile(ctx context.Context, box *gotool.Sandbox, out string, flags ...string) error {
	cmd, err := box.Command(ctx, "build", append(flags, "-o", out, ".")...)
	if err != nil {
		return err
	}
	var said bytes.Buffer
	cmd.Stdout, cmd.Stderr = &said, &said
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("go build failed:\n%s", cmp.Or(strings.TrimSpace(said.String()), err.Error()))
	}
	return nil
}

// raceFlag is explicit either way, so that the command line overrides GOFLAGS.
func raceFlag(race bool) string { return fmt.Sprint("-race=", race) }

func executableName(name, goos string) string {
	if goos == "windows" {
		return name + ".exe"
	}
	return name
}

func isDir(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.IsDir()
}
