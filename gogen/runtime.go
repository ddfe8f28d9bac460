package gogen

import (
	"bytes"

	"github.com/newspeak-go/newspeak/gogen/internal/emit"
)

// latestRuntime is the format version of the runtime that comes with this generator.
const latestRuntime = 2

// OlderRuntime returns [Options.RuntimeVersion] for the runtime whose guards are declared in the given Go.
func OlderRuntime(source []byte) int {
	declares := func(version int) bool { return bytes.Contains(source, []byte(emit.RuntimeGuard(version))) }
	for version := 1; version < latestRuntime; version++ {
		if declares(version) && !declares(version+1) {
			return version
		}
	}
	return 0
}
