package golden

import (
	"fmt"
	"strings"
	"testing"
)

// corners are what random programs seldom or never do. Each is the body of a trial, in which k is from 0 to 3.
var corners = []string{
	// A read-only vector refuses a store, by whatever way it comes to it.
	`(set! primes::row k 1)`,
	`(stored (chosen k primes::row) (* k k))`,
	`(stored (chosen k none::row) 0)`,
	`(push! (chosen k primes::row) k) (writeln primes::row)`,
	`(push! (chosen k (dist null <Holder>):row) k)`,
	`(stored (new <Holder> row (chosen k primes::row)):row 0)`,
	`(stored (ref (ref (vector rows::rows (vector (vector k))) (mod k 2)) 0) 0)`,
	`(setq kept (chosen k primes::row)) (stored kept 1)`,
	`(bind ((f (if (odd? k) then (lambda () Integers primes::row) else (lambda () Integers (vector k))))) (stored (f) 0))`,
	`(stored (force (delay (chosen k primes::row))) 0)`,
	`(stored (try (chosen k primes::row) catch m (vector 1)) 0)`,
	`(stored (subvector primes::row 0 k) 0)`,
	// Two empty vectors are not eq, even in code that is no procedure's own.
	`(writeln (are-same? (make-vector k 0) (make-vector k 0)))`,
	// An operand is evaluated before the operation checks or reads the others.
	`(writeln (make-vector (- 1 k) (noisy k)))`,
	`(writeln (make-vector (- 1 k) (quo 1 (- k 2))))`,
	`(bind ((v (vector 1 2))) (writeln (subvector v 0 (grown v k))))`,
}

const cornersPrelude = `(defconst Integers (art <Vector> <integer>))
(deftype Table params: ((row Integers)) lex: ())
(deftype Tables params: ((rows (art <Vector> Integers))) lex: ())
(deftype Holder lex: ((row Integers)))
(defconst primes (art <Table> (vector 2 3 5)))
(defconst none (art <Table> (make-vector 0 0)))
(defconst rows (art <Tables> (vector (vector 1 2) (vector 3))))
(defvar kept (vector 0 0))
(defconst are-same? (lambda ((u v Integers)) <boolean> (eq u v)))
(defproc chosen ((k <integer>) (v Integers)) Integers (if (odd? k) then v elseif (= k 0) then (make-vector 0 0) else (vector 2 3 5)))
(defproc stored ((v Integers) (i <integer>)) (values) (set! v i 7) (writeln v))
(defproc noisy ((k <integer>)) <integer> (writeln "saw" k) k)
(defproc grown ((v Integers) (k <integer>)) <integer> (repeat (step i 1 1 k) (push! v i)) (+ k 2))
`

func TestStandaloneCorners(t *testing.T) {
	b := newStandaloneBatch(t)
	var text strings.Builder
	for i, body := range corners {
		fmt.Fprintf(&text, "(defproc trial-%d ((k <integer>)) (values) %s)\n", i, body)
	}
	export, p := b.withTrials("corners", cornersPrelude+text.String(), len(corners), 4)
	b.add(p, b.generateMonomorphic(p.name, cornersPrelude+text.String()+export))
	b.compare(true)
}
