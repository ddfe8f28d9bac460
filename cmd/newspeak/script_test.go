package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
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

// fillModuleCache fetches the rest of our module graph. To require us takes more of it than to build us.
var fillModuleCache = sync.OnceValue(func() error {
	if said, err := exec.Command("go", "mod", "download").CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, said)
	}
	return nil
})

// scriptParams sets scripts up with the network off. Beyond testscript's own variables they get
// $REPO, the root of this repository, and $CACHEPROXY, the module cache as a GOPROXY.
func scriptParams(t *testing.T) testscript.Params {
	if err := fillModuleCache(); err != nil {
		t.Fatalf("go mod download: %v", err)
	}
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
				// Without -trimpath each script would compile its copy of the runtime again.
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
