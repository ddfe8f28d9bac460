package release

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestCommandsAndFlagsOnlyGrow(t *testing.T) {
	t.Parallel()
	current := commandLines(t, newspeak(t))
	readLedger(t, "testdata", "commands.txt").check(t, current, memberOf(current))
}

// commandLines returns a line for each command and for each spelling of its flags, such as
// "newspeak build -o VALUE". It reads them from --help.
func commandLines(t *testing.T, executable string) []string {
	overview := output(t, exec.Command(executable, "--help"))
	found := flagLines("newspeak", overview)
	for _, command := range helpEntries(overview, "COMMANDS") {
		found = append(found, "newspeak "+command)
		if help := output(t, exec.Command(executable, command, "--help")); help != overview { // as that of help is
			found = append(found, flagLines("newspeak "+command, help)...)
		}
	}
	return found
}

func flagLines(command, help string) (found []string) {
	for _, spelling := range helpEntries(help, "OPTIONS") {
		flag, _, takesValue := strings.Cut(spelling, " ")
		if takesValue {
			flag += " VALUE"
		}
		found = append(found, command+" "+flag)
	}
	return found
}

// helpEntries returns the left column of a section of the help, cut at commas. A flag that may be
// repeated is shown a second time, in brackets.
func helpEntries(help, heading string) (entries []string) {
	section := regexp.MustCompile(heading + `:\n(   .*\n)+`).FindString(help)
	for _, row := range regexp.MustCompile(`(?m)^   (\S.*?)( \[|  |$)`).FindAllStringSubmatch(section, -1) {
		entries = append(entries, strings.Split(row[1], ", ")...)
	}
	return entries
}

func TestUsage(t *testing.T) {
	t.Parallel()
	path := filepath.Dir(newspeak(t)) + string(filepath.ListSeparator) + os.Getenv("PATH")
	cache := strings.TrimSpace(output(t, exec.Command("go", "env", "GOCACHE")))
	eachRelease(t, func(t *testing.T, dir string) {
		testscript.Run(t, testscript.Params{
			Files: []string{filepath.Join(dir, "usage.txtar")},
			Setup: func(env *testscript.Env) error {
				env.Vars = append(env.Vars, "PATH="+path, "GOCACHE="+cache, "GOPROXY=off")
				env.Vars = append(env.Vars, goSettings...)
				return nil
			},
		})
	})
}
