package command

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"syscall"
	"time"

	"github.com/newspeak-go/newspeak/cmd/internal/crash"
	"github.com/newspeak-go/newspeak/cmd/internal/gotool"
)

// RunOptions are the flags of run, and the program's own arguments.
type RunOptions struct {
	Race  bool
	NoOpt bool
	Trace []string // the names of the procedures whose calls are printed
	Args  []string
}

// Run compiles the program at path and runs it as if it were this process: it gets our standard
// streams and signals, and its exit status is ours.
func Run(path string, options RunOptions) error {
	target, program, err := loadProgram(path, options.NoOpt, options.Trace)
	if err != nil {
		return err
	}
	notes, err := program.CheckTrace()
	if err != nil {
		return err
	}
	for _, note := range notes {
		fmt.Fprintln(os.Stderr, "note:", note)
	}
	return inSandbox(program, func(ctx context.Context, box *gotool.Sandbox) error {
		box.TargetHost()
		executable := box.TempFile(executableName(target.Name(), runtime.GOOS))
		// Symbol tables take much of the time to link, and tracebacks do not use them.
		if err := compile(ctx, box, executable, raceFlag(options.Race), "-buildvcs=false", "-ldflags=-s -w"); err != nil {
			return err
		}
		stderr := crash.NewFilter(os.Stderr)
		cmd := exec.Command(executable, options.Args...)
		cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, stderr
		if len(options.Trace) > 0 {
			prepareTrace(cmd)
		}
		cmd.WaitDelay = time.Second // a process that the program started may hold the pipe open
		// A running executable can be removed, except on Windows. Then not even a kill leaves it behind.
		err := supervise(ctx, cmd, box.Close)
		if stderr.Finish(program.DefinitionAt) {
			return exitStatus(1)
		}
		return err
	})
}

// prepareTrace makes a trace the same in every run. With one core, parallel work runs in turn and
// nests under its caller. Our own standard error, unlike the filter's pipe, keeps in step with the output.
func prepareTrace(cmd *exec.Cmd) {
	cmd.Env = append(os.Environ(), "GOMAXPROCS=1")
	if runtime.GOOS != "windows" {
		cmd.Env, cmd.ExtraFiles = append(cmd.Env, "NEWSPEAK_TRACE_FD=3"), []*os.File{os.Stderr}
	}
}

// supervise runs cmd, passing signals on to it, and calls started once it is under way.
func supervise(ctx context.Context, cmd *exec.Cmd, started func()) error {
	signals := make(chan os.Signal, len(endingSignals))
	notifyEnding(signals)
	defer close(signals)
	defer signal.Stop(signals)
	if err := ctx.Err(); err != nil {
		return err
	}
	defer dieWithParent(cmd)()
	if err := cmd.Start(); err != nil {
		return err
	}
	go func() {
		for s := range signals {
			cmd.Process.Signal(s)
		}
	}()
	started()
	return statusOf(cmd.Wait())
}

// statusOf turns the failure of a child that prints its own errors into our own exit status.
func statusOf(err error) error {
	if errors.Is(err, exec.ErrWaitDelay) {
		return nil
	}
	exit, ok := errors.AsType[*exec.ExitError](err)
	if !ok {
		return err
	}
	if status, ok := exit.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		return exitStatus(signalStatus(status.Signal()))
	}
	return exitStatus(exit.ExitCode())
}
