package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestExports generates the standalone packages of one Go module, and runs the Go tests that stand beside their sources.
func TestExports(t *testing.T) {
	params := scriptParams(t)
	params.Files = []string{filepath.Join("testdata", "exports.txtar")}
	setUp := params.Setup
	params.Setup = func(env *testscript.Env) error {
		if err := os.CopyFS(filepath.Join(env.WorkDir, "m"), os.DirFS(filepath.Join("testdata", "exports"))); err != nil {
			return err
		}
		return setUp(env)
	}
	testscript.Run(t, params)
}
