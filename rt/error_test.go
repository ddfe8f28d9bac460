package rt

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

func TestTryAndCheck(t *testing.T) {
	if err := Try(func() { Check(nil) }); err != nil {
		t.Errorf("got %v", err)
	}
	err := Try(func() { Check(io.EOF) })
	if _, ok := err.(*Error); !ok || !errors.Is(err, io.EOF) || err.Error() != "EOF" {
		t.Errorf("got %#v", err)
	}
	if again := Try(func() { Check(err) }); again != err {
		t.Errorf("an *Error was wrapped: %#v", again)
	}
}

func TestTryPassesOtherPanics(t *testing.T) {
	defer func() {
		if raised := recover(); raised != io.EOF {
			t.Errorf("got %v", raised)
		}
	}()
	t.Errorf("Try returned %v", Try(func() { panic(io.EOF) }))
}

// withoutDirectories leaves the base of each path, since -trimpath changes the rest.
func withoutDirectories(report string) string {
	return regexp.MustCompile(`\S*[/\\]`).ReplaceAllString(report, "")
}

func TestErrorReport(t *testing.T) {
	divide := func() { NewInt(1).Quo(Int{}) }
	long := "long.nsp:1: error: division by zero\n"
	for line := 2; line <= 1+reportedCallers; line++ {
		long += fmt.Sprintf("  called from long.nsp:%d\n", line)
	}
	for _, c := range []struct {
		body func()
		want string
	}{
		{divide, "error: division by zero\n"},
		{func() { viaGenerated(divide) }, "poly_nsp.go:30: error: division by zero\n"},
		{func() { viaSource(3, func() { viaGenerated(divide) }) }, "poly.nsp:12: error: division by zero\n  called from poly.nsp:14\n"},
		{func() { viaSource(100_000, divide) }, "poly.nsp:12: error: division by zero\n  called from poly.nsp:14\n"},
		{func() { viaManyLines(divide) }, long},
	} {
		var got strings.Builder
		Try(c.body).(*Error).report(&got)
		if withoutDirectories(got.String()) != c.want {
			t.Errorf("got\n%swant\n%s", &got, c.want)
		}
	}
}

func TestShortPath(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	inside, outside := filepath.Join("src", "a.nsp"), filepath.Join(filepath.Dir(dir), "b.nsp")
	if got := shortPath(filepath.Join(dir, inside)); got != inside {
		t.Errorf("got %s, want %s", got, inside)
	}
	if got := shortPath(outside); got != outside {
		t.Errorf("got %s, want %s", got, outside)
	}
}

func TestMainReportsAndExits(t *testing.T) {
	programs := map[string]func(){
		"division by zero":       func() { Main(func() { viaSource(0, func() { WordQuo(1, 0) }) }) },
		"made without a stack":   func() { Main(func() { viaSource(0, func() { panic(&Error{Message: "made without a stack"}) }) }) },
		"Go code panicked: oops": func() { Main(func() { viaSource(0, func() { panic("oops") }) }) },
		"EOF":                    func() { Init(func() int { viaSource(0, func() { Check(io.EOF) }); return 0 }) },
	}
	const variable = "RT_TEST_FAILING_PROGRAM"
	if program := programs[os.Getenv(variable)]; program != nil {
		program()
		return
	}
	Main(func() {})
	if got := Init(func() int { return 7 }); got != 7 {
		t.Errorf("Init gave %d", got)
	}
	for message := range programs {
		var stderr strings.Builder
		cmd := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		cmd.Env, cmd.Stderr = append(os.Environ(), variable+"="+message), &stderr
		if err := cmd.Run(); cmd.ProcessState == nil {
			t.Skipf("cannot start a %s process: %v", runtime.GOARCH, err)
		}
		want := "poly.nsp:12: error: " + message + "\n"
		if status := cmd.ProcessState.ExitCode(); status != 1 || withoutDirectories(stderr.String()) != want {
			t.Errorf("got status %d and %q, want 1 and %q", status, &stderr, want)
		}
	}
}

// The rest of this file poses as generated code.

//line poly.nsp:10
func viaSource(depth int, f func()) {
	if depth == 0 {
		f()
	} else {
		viaSource(depth-1, f)
	}
}

//line poly_nsp.go:30
func viaGenerated(f func()) { f() }

func viaManyLines(f func()) {
//line long.nsp:1
	a := func() { f() }
	b := func() { a() }
	c := func() { b() }
	d := func() { c() }
	e := func() { d() }
	g := func() { e() }
	h := func() { g() }
	i := func() { h() }
	j := func() { i() }
	j()
}
