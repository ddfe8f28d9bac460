package golden

import (
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/gogen"
)

// A module may be bound to the runtime of a published library. The optimiser must not then need a later one.
func TestOptimiserKeepsToAnOlderRuntime(t *testing.T) {
	l := loadText(t, `
(defproc fill! ((v (art <Vector> <integer>)) (m <integer>)) (values)
  (repeat (step i 1 1 9) (set! v i (+ (mod (ref v (- i 1)) m) i))))
(defproc squares ((n <integer>)) (art <Vector> <integer>) (collect (step i 1 1 n) (* i i)))`)
	const first, second = "const IfUndefinedRunNewspeakGenAndVendorV1 = true\n", "const IfUndefinedRunNewspeakGenAndVendorV2 = true\n"
	for guards, isOld := range map[string]bool{first: true, first + second: false} {
		options := gogen.Options{Runtime: runtimePath, Optimise: true, RuntimeVersion: gogen.OlderRuntime([]byte(guards))}
		fast := l.generate(false, options)["golden/text/main_nsp_fast.go"]
		if !strings.Contains(fast, "WritableWords") {
			t.Errorf("there is no word loop for the runtime with\n%s", guards)
		}
		for _, added := range []string{"AndVendorV2", "HasSmall", "IsPackable", "Residue", "Reserve"} {
			if strings.Contains(fast, added) == isOld {
				t.Errorf("%s is used: %v, for the runtime with\n%s", added, isOld, guards)
			}
		}
	}
}
