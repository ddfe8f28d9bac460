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
	// An operand may leave by a jump, even by a tail call within a tail call.
	`(writeln (descended k 0))`,
	`(case (if (odd? k) then (return) else (variant (art <Maybe> <integer>) just val k)) (just (x) (writeln x)) (failed () (writeln)))`,
	// Code whose results are never used is dropped, and its effects are not.
	`(bind ((v (vector 'a))) (repeat (step i 1 1 k) (push! v (named i))))`,
	`(bind (((q r) (quorem 7 (+ k 1)))) (writeln (- (refused q) r)))`,
	// A loop sees its vector grow, and sees stores into it.
	`(bind ((v (vector 1 2))) (repeat (in x v) (when (< x k) (push! v (+ x 1)))) (writeln v))`,
	`(bind ((v (vector 1.5 2.5))) (repeat (in x v) (when (< (length v) (+ k 2)) (push! v x)) (set! v 1 0.5) (writeln x)))`,
	`(repeat (in x kept) (setq kept (vector k k k)) (writeln x))`,
	// A store is not dead if a function value, a handler or the next iteration can see it.
	`(bind ((x 0) (f (lambda () <integer> 0))) (repeat (step i 0 1 k) (setq x i) (writeln (f)) (setq x 9) (setq f (lambda () <integer> x))))`,
	`(bind ((x 0)) (try (progn (setq x 1) (noisy (quo 1 k)) (setq x 2)) catch m (writeln x)) (writeln x))`,
	`(bind ((x 0)) (repeat (step i 0 1 3) (repeat (step j 0 1 1) (when (= j k) (return-from-do)) (writeln x) (setq x j)) (setq x (+ i 5))))`,
	// Only eq tells the null integer from 0, so it shows which operations pass their operand on.
	`(bind ((x (or-null k))) (writeln (null? x) (null? (max (min x 5) 0)) (null? (min (max x 0) 5)) (null? (min 5 (max 0 x))) (null? (max 0 (min 5 x)))))`,
	`(bind ((x (or-null k))) (writeln (null? (mod x 7)) (null? (rem x 7)) (null? (abs (rem x 7))) (null? (logand x 7)) (null? (mod x 1))))`,
	`(bind ((x (or-null k))) (writeln (null? (+ x 0)) (null? (* x 1)) (null? (logior x 0)) (null? (shift x 0)) (null? (quo x 1)) (null? (- (+ x 1) 1))))`,
	`(bind ((x (or-null k)) (v (make-vector x 1))) (writeln (null? (length v)) (ref (vector 4 5 6 7) x) (null? x)))`,
	// Go must not treat reals and words as it does constants.
	`(bind ((x (/ (integer->real (- k 1)) 0.0))) (writeln x (= x x) (< x 0.0) (not (< x 0.0)) (>= x 0.0) (* x 0.0) (eq x x) (- (* 0.0 (integer->real k)))))`,
	`(bind ((w (integer->word (- k)))) (writeln (- w) (lognot w) (logxor w (dist zero <word>)) (logand w (dist zero <word>)) (shift w 64) (shift w -64) (shift w 63)))`,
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
(defproc descended ((k sum <integer>)) <integer>
  (if (<= k 0) then sum else (descended (- k 1) (if (odd? k) then (return (descended (- k 1) (+ sum 10))) else (+ sum 1)))))
(defproc named ((k <integer>)) <symbol> (noisy k) 'b)
(defproc refused ((k <integer>)) <integer> (bind ((v (vector k))) (if (= (length v) 1) then (error "refused" k) else k)))
(defproc or-null ((k <integer>)) <integer> (if (= k 1) then (dist null <integer>) else k))
(defproc null? ((x <integer>)) <boolean> (eq x (dist null <integer>)))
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
	b.compare(checks{cross: true, lint: true})
}
