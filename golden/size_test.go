package golden

import (
	"fmt"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/gogen"
)

// Twice the statements in a word loop must give about twice the Go.
func TestWordLoopsAreLinear(t *testing.T) {
	statements := map[string]string{
		"stores":               "(set! v %[1]d (+ i %[2]d))",
		"stores between reads": "(set! v %[1]d (+ (ref v %[2]d) i))",
		"several vectors":      "(set! v %[1]d (ref u %[2]d)) (set! u %[1]d (* (ref v %[2]d) i))",
		"conditional stores":   "(if (> (ref v %[2]d) i) then (set! v %[1]d (+ (ref u %[2]d) i)))",
		"words":                "(set! w (+ i %[1]d) (ref w (* i %[2]d)))",
		"conditional sums":     "(if (> (ref v %[1]d) total) then (setq total (+ total %[2]d)))",
	}
	for name, statement := range statements {
		t.Run(name, func(t *testing.T) {
			size := func(count int) int {
				var body strings.Builder
				for k := range count {
					fmt.Fprintf(&body, statement+"\n", k, k+7)
				}
				text := `(defproc main () (values)
				  (bind ((u (make-vector 999 1)) (v (make-vector 999 1)) (w (make-vector 999 (integer->word 1))) (total 0))
				    (repeat (step i 0 1 9) ` + body.String() + `) (writeln u v w total)))`
				l := loadText(t, text)
				if err := l.optimisedGo().verify("main: all with a word loop"); err != nil {
					t.Fatal(err)
				}
				return len(l.generate(false, gogen.Options{Runtime: runtimePath, Optimise: true})["golden/text/main_nsp_fast.go"])
			}
			if small, large := size(60), size(120); large*10 > small*22 {
				t.Errorf("60 of them give %d bytes, and 120 give %d", small, large)
			}
		})
	}
}
