package command

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/load"
	"github.com/newspeak-go/newspeak/cmd/internal/output"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/gogen"
)

// GenOptions are the flags of gen.
type GenOptions struct {
	Check bool // print a diff, and write nothing
	Lines bool // add line directives
	NoOpt bool
	// ShowPass names a pass of the optimiser. Its trees are printed, and nothing is written.
	ShowPass string
}

// Gen brings the Go of the modules at the given paths up to date. An error in any of them leaves
// all of them as they were.
func Gen(paths []string, options GenOptions) error {
	if pass := options.ShowPass; pass != "" && !slices.Contains(gogen.Passes(), pass) {
		return fmt.Errorf("there is no pass called %s; the passes are %s", pass, strings.Join(gogen.Passes(), ", "))
	}
	if options.ShowPass != "" && (options.NoOpt || options.Check) {
		return errors.New("--show-pass goes with neither --no-opt nor --check")
	}
	found, err := targets(paths)
	if err != nil {
		return err
	}
	session := load.NewSession(load.Writing)
	session.NoOpt, session.ShowAfter, session.Show = options.NoOpt, options.ShowPass, os.Stdout
	packages, err := session.Load(found...)
	if err != nil {
		return session.Verify(packages)
	}
	lines := gogen.NoLines
	if options.Lines {
		lines = gogen.StatementLines
	}
	files, err := session.Output(packages, lines)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(packages, (*load.Package).IsStandalone) {
		noteIgnored(options)
	}
	if options.ShowPass != "" {
		return nil
	}
	plan, err := output.NewPlan(files, srcdir.IsOurs)
	switch {
	case options.Check && len(plan) > 0:
		plan.WriteDiff(os.Stdout)
		return errors.Join(err, errors.New("the generated Go is out of date; run `newspeak gen` without --check"))
	case err != nil || options.Check:
		return err
	}
	if len(plan) > 0 && slices.ContainsFunc(packages, func(p *load.Package) bool { return p.HasSource() && !p.InGoModule() && !p.IsStandalone() }) {
		fmt.Fprintf(os.Stderr, "note: there is no go.mod here, so the output imports %s/%s; "+
			"for a copy that builds anywhere, run `go mod init` and generate again\n", bundled.ModulePath, bundled.Runtime)
	}
	return apply(session, plan)
}

// noteIgnored names the flags that a standalone package, whose Go has one form only, takes no notice of.
func noteIgnored(options GenOptions) {
	note := func(given bool, flag string) {
		if given {
			fmt.Fprintf(os.Stderr, "note: %s has no effect on a standalone package\n", flag)
		}
	}
	note(options.NoOpt, "--no-opt")
	note(options.Lines, "--lines")
}

// Vendor refreshes the copy of the runtime and bundled modules in the Go module that holds dir.
func Vendor(dir string) error {
	abs, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	if _, err := os.Stat(abs); err != nil {
		return fmt.Errorf("%s: no such directory", dir)
	}
	session := load.NewSession(load.Writing)
	files, runtime, err := session.Vendor(abs)
	if err != nil {
		return err
	}
	plan, err := output.NewPlan(files, srcdir.IsOurs)
	if err != nil {
		return err
	}
	if runtime != "" {
		fmt.Fprintf(os.Stderr, "note: this Go module needs no copy of the runtime, as it uses %s\n", runtime)
	}
	return apply(session, plan)
}

func apply(session *load.Session, plan output.Plan) error {
	if len(plan) == 0 {
		return nil
	}
	return interruptible(func(ctx context.Context) error {
		if err := plan.Apply(ctx); err != nil {
			return err
		}
		for _, dir := range session.PrivateDirs() {
			os.Remove(dir) // fails, as it should, if anything is left
		}
		for _, dir := range session.CopyDirs() {
			if output.RemoveEmptyDirs(dir) {
				os.Remove(filepath.Dir(dir)) // third_party, if we were all it held
			}
		}
		return nil
	})
}
