// Package command does what each newspeak subcommand says, once its flags are parsed.
//
// Most resolve their paths (package srcdir), check the modules (load), and then write the Go (output)
// or run the go command on it (gotool). Each returns an error, which [Report] turns into text and an
// exit status. For example, [Check] returns frontend.Diagnostics for a type error, which gives 1, and
// [Build] returns a [UsageError] for a pattern, which gives 2.
package command

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/newspeak-go/newspeak/cmd/internal/load"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/frontend"
)

// A UsageError says that the command line is wrong, as opposed to the user's program.
type UsageError struct{ Message string }

func (e UsageError) Error() string { return e.Message }

// An exitStatus ends a command that has already printed its messages.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprint("exit status ", int(s)) }

// A signalError is the cause of a cancelled context.
type signalError struct{ signal syscall.Signal }

func (e signalError) Error() string { return e.signal.String() }

// Report prints a command's error, and returns the exit status for it.
func Report(w io.Writer, err error) int {
	if err == nil {
		return 0
	}
	switch err := err.(type) {
	case exitStatus:
		return int(err)
	case signalError:
		return signalStatus(err.signal)
	case frontend.Diagnostics:
		err.Render(w)
	case UsageError:
		fmt.Fprintln(w, "newspeak:", err)
		return 2
	case interface{ Unwrap() []error }:
		for _, each := range err.Unwrap() {
			Report(w, each)
		}
	default:
		frontend.Diagnostics{{Message: err.Error()}}.Render(w)
	}
	return 1
}

// signalStatus is the status that a shell reports for a process killed by a signal.
func signalStatus(s syscall.Signal) int { return 128 + int(s) }

// endingSignals would end the process before it could clear up.
var endingSignals = []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}

// notifyEnding relays the ending signals, except those that the parent, such as nohup, has us ignore.
func notifyEnding(c chan<- os.Signal) {
	for _, s := range endingSignals {
		if !signal.Ignored(s) {
			signal.Notify(c, s)
		}
	}
}

// interruptible runs work, which makes files that it must clear up, with a context that the ending
// signals cancel. If one does and the work fails, the signal is the error. Elsewhere a signal just
// kills the process, so that no long computation has to watch for it.
func interruptible(work func(ctx context.Context) error) error {
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	signals := make(chan os.Signal, 1)
	notifyEnding(signals)
	defer signal.Stop(signals)
	go func() {
		select {
		case s := <-signals:
			cancel(signalError{s.(syscall.Signal)})
		case <-ctx.Done():
		}
	}()
	err := work(ctx)
	if _, settled := errors.AsType[exitStatus](err); err != nil && !settled && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

// targets resolves command-line paths. With none, the target is the working directory.
func targets(paths []string) ([]srcdir.Target, error) {
	if len(paths) == 0 {
		paths = []string{"."}
	}
	return srcdir.Targets(paths)
}

// Check reports every error in the modules at the given paths.
func Check(paths []string) error {
	found, err := targets(paths)
	if err != nil {
		return err
	}
	session := load.NewSession(load.Checking)
	session.NoOpt = true // the optimiser finds no errors
	packages, _ := session.Load(found...)
	return session.Verify(packages)
}
