package golden

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// These random programs are those of random_program_test.go, with every type known at generation time.
//
// One eq can put all the objects of a type on the heap, and with the null integer it turns off much of the
// analysis of ranges. So only a program with an odd seed has those. And the user's procedures are never inlined
// or unrolled, so of every four seeds, two put the whole program in the prelude.

func TestStandaloneRandomPrograms(t *testing.T) {
	b := newStandaloneBatch(t)
	for seed := *firstSeed; seed < *firstSeed+*seedCount; seed++ {
		name, isBundled := fmt.Sprint("seed", seed), seed%4 >= 2
		text, trials := staticProgram(seed, seed%2 == 1, isBundled)
		export, p := b.withTrials(name, text, trials, 24)
		l, own := &loader{t: t}, text+export
		if isBundled {
			prelude := &module{dir: "corpus/prelude"}
			l.checkSources(prelude, append(l.sources(prelude), source{"random.nsp", text})...)
			l.modules, own = []*module{prelude}, export
		}
		if !strings.Contains(p.want, "\nerror: ") {
			t.Errorf("no trial of %s raises an error", name)
		}
		b.add(p, l.generateMonomorphic(name, own))
	}
	b.compare(checks{})
}

func staticProgram(seed uint64, hasIdentities, isBundled bool) (text string, trials int) {
	random := rand.New(rand.NewPCG(seed, 1984))
	text = staticPrelude(hasIdentities)
	for _, theme := range append(slices.Clone(themes), rangeTheme, orderTheme) {
		ring := pick(random, staticRings)
		rules := parseRules(commonRules + ring.rules + theme.rules + staticRules)
		rules = slices.DeleteFunc(rules, func(r rule) bool {
			has := func(part string) bool { return strings.Contains(r.text, part) }
			return slices.ContainsFunc(needTables, has) || has("(eq ") && !hasIdentities && r.kind != "body" || has("(eq {int-vector}") && isBundled
		})
		f := familyOf(random, theme, ring, rules)
		for j := range familySize {
			name := fmt.Sprintf("%s-%d", theme.name, j)
			procedure := f.procedure(name)
			if !hasIdentities || strings.Contains(procedure, "<Dual>") { // a number whose null is used needs tables for eq
				procedure = strings.ReplaceAll(procedure, "(eq ", "(guessed? ")
			}
			text += procedure + strings.ReplaceAll(f.driver("drive-"+name), " (e (dist null (art <Row> ~c)))", "")
			text += fmt.Sprintf("(defproc trial-%d ((k <integer>)) (values) (reset) (drive-%s %s k))\n", trials, name, pick(random, ring.values))
			trials++
		}
	}
	return text, trials
}

// needTables has parts of the rules that are left out.
var needTables = []string{"shelf:item", "(shelved ", "<object>", "(eq {A} {A})", "(dist null {#function})"}

func staticPrelude(hasIdentities bool) string {
	text, _, _ := strings.Cut(randomPrelude, "; With an argument")
	changes := []string{
		`(if (eq a (dist null ~a)) then "?" else "%")`, `"%"`,
		"(t <type>)", "(t <= <object>)",
		"(label <object>)", "(label <integer>)",
		"(setq shelf:item f) ", "",
		"(item <object> mutable: true) ", "",
		"(new <Shelf> item 0 ", "(new <Shelf> ",
		"(art <Frozen> row)::row", "frozen::row",
		"(defproc edges ", "(defconst frozen (art <Frozen> (vector 3 -1 (^ 2 40) 0 7 1 2 9)))\n(defproc edges ",
	}
	if !hasIdentities {
		changes = append(changes, " (dist null <integer>) ", " (- (^ 2 31) 1) (- (^ 2 31)) ")
	}
	for change := range slices.Chunk(changes, 2) {
		if !strings.Contains(text, change[0]) {
			panic("the random prelude has no " + change[0])
		}
		text = strings.ReplaceAll(text, change[0], change[1])
	}
	return text + `
(defproc reset () (values) (writeln shelf:count tally) (setq (shelf:count tally) (values 0 0)))
(defproc guessed? ((x <object>) (y <object>)) <boolean> (odd? tally))
(defproc noisy ((x <object>)) ~x (writeln "saw" x) x)
(defproc bumped ((x <integer>)) <integer> (setq tally (+ tally 1)) (setq shelf:count (- shelf:count 1)) x)
(defproc poked ((v (art <Vector> <integer>)) (x <integer>)) <integer> (set! v 1 x) (ref v 0))
(defproc clamped ((x low high <integer>)) <integer> (if (< x low) then low elseif (> x high) then high else x))
`
}

var staticResidues = []string{
	"(new septets (mod k 7))", "(new (art <Mod> (^ 2 32)) (edge k 3))", "(new (art <Mod> (- (^ 2 61) 1)) (- (^ 2 61) 2 k))",
	"(new (art <Mod> 2147483647) (mod (edge k 5) 2147483647))", "(new (art <Mod> (+ (^ 2 64) 13)) (edge k 2))", "(new (art <Mod> -7) k)",
}

var staticRings = []ring{
	{"<integer>", "<Ints>", []string{"(- k 3)"}, integerRules},
	{"<Mod>", "(art <List> ~c)", staticResidues, residueRules},
	{"<Ring>", "(art <List> ~c)", append([]string{"(+ k 1)", "(integer->word (edge k 1))", "(dual k)", "(dual " + staticResidues[2] + ")"}, staticResidues[:2]...), ""},
}

const staticRules = `
bool 1 -  (eq {int} {int})
bool 1 R  (eq {int-vector} {int-vector})
any  1 RE (try (if {bool} then (return {result}) else {T}) catch {1} (writeln {1}) {T})
stmt 1 RE (try (progn (when {bool} {break}) {stmt} (when {bool} (return {result}))) catch {1} (writeln {1}) {stmt})
stmt 1 RE (try (try {stmt} catch {1} (when {bool} (return {result})) (error "again" {1})) catch {2} (writeln {2}))
`

// Integers whose ranges are known, and end on either side of the limits of int32 and int64.
var rangeTheme = theme{"range", []string{"int", "int", "index", "int-vector", "word"}, []string{"int"}, 3, 2, false, loopRules + `
body 30 ! (bind (({1} {bounded}) ({2} {bounded})) {1=bounded}{2=bounded}(writeln {bounded} {bounded} {bool}) (writeln {bounded} {bounded}) {bounded})
body 20 ! (bind (({1} {bounded})) {1=bounded}(repeat (step {2} (- {1} 2) 1 (+ {1} 2)) {^loop}{2=bounded}(writeln {bounded} {bool})) {1})
body 20 ! (bind (({1} {bounded})) (repeat (step {2} 0 1 3) {^loop}{1=bounded}{2=bounded}(setq {1} (rem {bounded} {limit})) (writeln {1})) {1})
int  20 W! {bounded}
bool 20 W! (< {bounded} {bounded})
bool  9 W! (= {bounded} {bounded})
bool  9 W! (>= {bounded} {limit})

bounded 20 LW {@bounded}
bounded 3 LW {limit}
bounded 4 LW (mod {^leaves}{int} {limit})
bounded 4 LW (rem {^leaves}{int} {limit})
bounded 4 LW (- {limit} (mod {^leaves}{int} 3))
bounded 4 LW (min (max {^leaves}{int} (- {limit})) {limit})
bounded 2 LW (clamped {^leaves}{int} -1 {limit})
bounded 2 LW (logand {^leaves}{int} {limit})
bounded 2 LW (length {@int-vector})
bounded 6 W! (+ {bounded} {bounded})
bounded 6 W! (- {bounded} {bounded})
bounded 6 W! (* {bounded} {bounded})
bounded 4 W! (+ {bounded} {small})
bounded 4 W! (- {bounded})
bounded 3 W  (abs {bounded})
bounded 3 W  (quo {bounded} {bounded})
bounded 3 W  (rem {bounded} {bounded})
bounded 3 W  (mod {bounded} {bounded})
bounded 3 W  (mod (* {bounded} {bounded}) {limit})
bounded 2 W  (bind ((({1} {2}) (quorem {bounded} {limit}))) (- {1} {2}))
bounded 3 W  (logand {bounded} {bounded})
bounded 3 W  (logior {bounded} {bounded})
bounded 3 W  (logxor {bounded} {bounded})
bounded 4 W  (shift {bounded} {count})
bounded 2 W  (bit-length {bounded})
bounded 3 W  (word->integer (shift (integer->word {bounded}) {count}))
bounded 2 W  (word->integer (logand {word} (integer->word {limit})))
bounded 2 W  (if (odd? (shift {bounded} (- (mod {int} 70)))) then 1 else {bounded})
bounded 3 W  (ref {@int-vector} {bounded})
bounded 4 W! (bind (({1} {int})) (if (and (< {1} {limit}) (>= {1} (- {limit}))) then {1=bounded}{bounded} else 0))
bounded 4 W! (bind (({1} {bounded})) {1=bounded}(if (not (= {1} {limit})) then {bounded} else {bounded}))
bounded 4 W! (if {bool} then {bounded} else {bounded})

count 1 LW (mod {^leaves}{int} 31)
count 1 LW (mod {^leaves}{int} 65)
count 1 LW (- (mod {^leaves}{int} 65))
count 1 LW {small}
count 1 LW 31
count 1 LW 32
count 1 LW -31
count 1 LW -33
count 1 LW -64
limit 1 LW 3
limit 1 LW 46341
limit 1 LW 65536
limit 2 LW 2147483647
limit 2 LW 2147483648
limit 1 LW 4294967296
limit 1 LW 3037000500
limit 1 LW 4611686018427387904
limit 2 LW 9223372036854775807
limit 2 LW 9223372036854775808
`}

// Operands that change what the operands beside them read.
var orderTheme = theme{"order", []string{"int", "int", "int-vector", "pair", "bool"}, []string{"int", "pair"}, 4, 1, false, `
body 1 !  (progn (writeln {int} {int} {int}) {stmt} (writeln {assignables} {pair} {bool}) {T})
int  6 L! tally
int  6 L! shelf:count
int  6 L! (ref {@int-vector} 1)
int  4 L! (length {@int-vector})
int  4 L! {@pair}:x
int  6 L! (bumped {^leaves}{@int})
int  6 !  (noisy {int})
int  6 !  (poked {@int-vector} {int})
int  6 !  (progn (setq {!int} {int}) {int})
int  4 !  (progn (setq {!pair} {pair}) {int})
int  4 !  (progn (setq {!int-vector} (edges n {salt})) {int})
int  4 !  (progn (push! {@int-vector} {int}) {int})
int  4 !  (bind (({1} (lambda () <integer> {^function}(setq {!int} {int}) {int}))) (- {int} ({1}) {int} ({1})))
int  4 !  (quo {int} {int})
int  4 !  (ref {int-vector} (mod {int} 13))
int  4 !  (clamped {int} {int} {int})
int  3 !  (length (subvector {int-vector} (mod {int} 3) (mod {int} 14)))
int  3 !  (ref (make-vector (rem {int} 9) {int}) (mod {int} 2))
bool 4 !  (and {bool} (noisy {bool}))
bool 4 !  (or {bool} (< (bumped {int}) tally))
pair 4 L! (new <Pair> y {int} x {int})
stmt 9 L! (set! {int-vector} (mod {int} 13) {int})
stmt 4 L! (push! {int-vector} {int})
stmt 4 L! (setq shelf:count (+ shelf:count {int}))
stmt 4 L! (setq (tally {!int} shelf:count) (values {int} {int} {int}))
`}
