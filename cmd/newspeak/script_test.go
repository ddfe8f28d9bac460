package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"newspeak": main})
}

func TestScripts(t *testing.T) {
	params := scriptParams(t)
	params.Dir = filepath.Join("testdata", "script")
	testscript.Run(t, params)
}

// scriptParams sets scripts up with the network off. Beyond testscript's own variables they get
// $REPO, the root of this repository, and $CACHEPROXY, the module cache as a GOPROXY.
func scriptParams(t *testing.T) testscript.Params {
	var goEnv struct{ GOCACHE, GOMODCACHE, GOMOD string }
	out, err := exec.Command("go", "env", "-json", "GOCACHE", "GOMODCACHE", "GOMOD").Output()
	if err == nil {
		err = json.Unmarshal(out, &goEnv)
	}
	if err != nil {
		t.Fatalf("go env: %v", err)
	}
	return testscript.Params{
		RequireUniqueNames: true,
		Cmds:               scriptCommands,
		Setup: func(env *testscript.Env) error {
			home := filepath.Join(env.WorkDir, ".home")
			env.Vars = append(env.Vars,
				"REPO="+filepath.Dir(goEnv.GOMOD),
				"CACHEPROXY=file://"+filepath.ToSlash(filepath.Join(goEnv.GOMODCACHE, "cache", "download")),
				"HOME="+home,
				"GOCACHE="+goEnv.GOCACHE,
				"GOMODCACHE="+goEnv.GOMODCACHE,
				"GOPROXY=off",
				"GOSUMDB=off",
				"GOTOOLCHAIN=local",
				"GIT_ALLOW_PROTOCOL=file",
				// Without -trimpath each script would compile its copy of the runtime afresh.
				"GOFLAGS=-trimpath -buildvcs=false -modcacherw",
			)
			return turnTelemetryOff(home)
		},
	}
}

// turnTelemetryOff keeps the go command from writing under a script's home, even after it has exited.
func turnTelemetryOff(home string) error {
	for _, config := range []string{".config", "Library/Application Support"} {
		dir := filepath.Join(home, config, "go", "telemetry")
		if err := os.MkdirAll(dir, 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dir, "mode"), []byte("off"), 0o666); err != nil {
			return err
		}
	}
	return nil
}
