package golden

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A random program is some families of procedures, with a driver for each procedure. A family has
// one theme and uses only some of its rules, since most of the optimiser is for code that does little.
//
// Every procedure takes c, a ring element that settles the type of its items, and n, which bounds
// its recursion. All loops are short too, so the cost of a procedure is known as it is written.
const (
	familySize = 4
	maxFuel    = 4
	maxCost    = 4000 // of one call, in forms evaluated
)

func randomProgram(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 1983))
	var text, trials strings.Builder
	text.WriteString(randomPrelude)
	for _, theme := range themes {
		f := newFamily(random, theme)
		for j := range familySize {
			name := fmt.Sprintf("%s-%d", theme.name, j)
			text.WriteString(f.procedure(name) + f.driver("drive-"+name))
			for range min(2, len(f.ring.values)) {
				fmt.Fprintf(&trials, "\n  (attempt \"%s.%d\" (lambda ((k <integer>)) (values) (drive-%[1]s %[3]s k)))",
					name, trials.Len(), pick(random, f.ring.values))
			}
		}
	}
	return text.String() + "\n(defproc main () (values)" + trials.String() + ")\n"
}

func pick[T any](random *rand.Rand, from []T) T { return from[random.IntN(len(from))] }

// A family writes procedures that may call those before them.
type family struct {
	*rand.Rand
	theme
	ring  ring
	rules map[string][]rule // by kind
	procs []*procedure
	names int

	// Of the procedure being written.
	self            *procedure
	cost, selfCalls int
	relays          bool
}

type procedure struct {
	name    string
	formals []string // their kinds, after c and n
	result  string
	cost    int
	// offWords is set if a word loop could not take it in.
	offWords bool
}

type variable struct {
	name, kind string
	assignable bool
}

// A scope is what a form may use.
type scope struct {
	vars     []variable
	depth    int // how many more levels of rules
	indent   int
	rounds   int    // how often the form may run in one call
	result   string // the kind that return takes, if it is allowed
	canBreak bool
	recurs   bool // n is known to be positive, and m is one less
	onWords  bool // it is in a loop that should run on machine words
}

func newFamily(random *rand.Rand, t theme) *family {
	// Looking up a table is an effect, as far as the optimiser knows.
	suited := preferably(rings, func(r ring) bool { return !t.pure || r.list == "~e" })
	ring := pick(random, suited)
	return familyOf(random, t, ring, parseRules(commonRules+ring.rules+t.rules))
}

// familyOf returns a family that uses some of the rules.
func familyOf(random *rand.Rand, t theme, over ring, rules []rule) *family {
	f := &family{Rand: random, theme: t, ring: over, rules: map[string][]rule{}}
	for _, r := range rules {
		if r.has('L') || r.has('!') || f.IntN(3) > 0 {
			if r.has('E') && t.pure || r.has('R') && f.IntN(2) > 0 {
				continue
			}
			f.rules[r.kind] = append(f.rules[r.kind], r)
		}
	}
	return f
}

func (f *family) fresh() string {
	f.names++
	return fmt.Sprint("x", f.names)
}

func (f *family) typeOf(kind string) string {
	return strings.ReplaceAll(kindTypes[kind], "LIST", f.ring.list)
}

func (f *family) procedure(name string) string {
	p := &procedure{name: name, result: pick(f.Rand, f.results)}
	p.formals = []string{p.result}
	for range 1 + f.IntN(f.formals) {
		p.formals = append(p.formals, pick(f.Rand, f.kinds))
	}
	s := scope{depth: 4, indent: 1, rounds: 1, result: p.result}
	formals, args := f.ring.formals()+" (n <integer>)", f.ring.arguments()+" n"
	for _, kind := range p.formals {
		v := variable{f.fresh(), kind, f.IntN(f.assigned) == 0}
		s.vars, formals, args = append(s.vars, v), fmt.Sprintf("%s (%s %s)", formals, v.name, f.typeOf(kind)), args+" "+v.name
	}
	f.self, f.cost, f.selfCalls, f.relays = p, 0, 0, false
	body := f.apply("body", p.result, s)
	for range maxFuel + 1 {
		p.cost = f.cost + f.selfCalls*p.cost
	}
	f.procs = append(f.procs, p)
	define := func(name, body string) string {
		return fmt.Sprintf("\n(defproc %s (%s) %s\n  %s)\n", name, formals, f.typeOf(p.result), body)
	}
	if f.relays {
		return define(name, body) + define(name+"-again", fmt.Sprintf("(if (= n 1) then %s else (%s %s))", s.vars[0].name, name, args))
	}
	return define(name, body)
}

// driver calls the last procedure. It keeps some of the arguments, to see whether they change.
func (f *family) driver(name string) string {
	p, s := f.self, scope{indent: 1, rounds: 1}
	var bindings, args, after string
	for _, kind := range p.formals {
		arg := f.fill(pick(f.Rand, inputs[kind]), kind, s)
		i := slices.IndexFunc(s.vars, func(v variable) bool { return v.kind == kind })
		if i >= 0 && f.IntN(4) == 0 {
			arg = s.vars[i].name
		} else if strings.HasSuffix(kind, "vector") || f.IntN(4) == 0 {
			v := variable{name: f.fresh(), kind: kind}
			bindings, arg, s.vars = bindings+fmt.Sprintf("\n         (%s %s)", v.name, arg), v.name, append(s.vars, v)
			after += " " + v.name + pick(f.Rand, partsOf(kind))
		}
		args += " " + arg
	}
	return fmt.Sprintf("\n(defproc %s ((c %s) (k <integer>)) (values)\n  (bind ((n (- %d (quo (mod k 9) 6))) (e (dist null (art <Row> ~c)))%s)\n    (writeln (%s %s n%s)%s)))\n",
		name, f.ring.declared, maxFuel, bindings, p.name, f.ring.arguments(), args, after)
}

func partsOf(kind string) []string {
	return append(map[string][]string{"list": {":next"}, "lists": {":next", ":item"}}[kind], "")
}

// form writes a random form of a kind.
func (f *family) form(kind string, s scope) string {
	f.cost += s.rounds
	s.indent++
	return f.apply(kind, kind, s)
}

// apply writes a form of a kind by one of the rules for a heading.
func (f *family) apply(heading, kind string, s scope) string {
	rules := f.rules[heading]
	if heading == kind && kindTypes[kind] != "" {
		rules = slices.Concat(rules, f.rules["any"])
	} else if heading == "body" {
		rules = slices.Concat(rules, f.rules[kind+"-body"])
	}
	isValue := heading == kind && kindTypes[kind] != ""
	wantLeaf := s.depth <= 0 || isValue && f.IntN(1+s.depth*s.depth) == 0 || s.onWords && !isScalar(kind)
	var usable []rule
	for _, r := range rules {
		if (r.has('L') || !wantLeaf) && f.allows(r, kind, s) {
			usable = append(usable, slices.Repeat([]rule{r}, r.weight)...)
		}
	}
	// A leaf that needs no variable is a last resort, or few values would flow anywhere.
	usable = preferably(usable, func(r rule) bool { return !r.has('Z') })
	if isValue && !wantLeaf {
		usable = preferably(usable, func(r rule) bool { return !r.has('L') })
	}
	r := pick(f.Rand, usable)
	f.self.offWords = f.self.offWords || !r.has('W') && !r.has('Z')
	s.depth--
	return f.fill(r.text, kind, s)
}

// preferably returns the items that pass a test, or all of them if none does.
func preferably[T any](items []T, test func(T) bool) []T {
	if passed := slices.DeleteFunc(slices.Clone(items), func(x T) bool { return !test(x) }); len(passed) > 0 {
		return passed
	}
	return items
}

func isScalar(kind string) bool {
	return !slices.Contains([]string{"list", "lists", "tree"}, kind) && !strings.HasSuffix(kind, "vector")
}

func (f *family) allows(r rule, kind string, s scope) bool {
	if s.onWords && !r.has('W') && !r.has('Z') {
		return false
	}
	for _, hole := range holes(r.text) {
		ok := true
		switch {
		case hole == "call":
			ok = len(f.callees(kind, s)) > 0
		case hole == "^recursive":
			s.recurs = true
		case hole == "self" || hole == "relay" || hole == "descend":
			ok = s.recurs && s.rounds == 1 && f.selfCalls < 2 && kind == f.self.result &&
				(hole != "descend" || kind == "list" || kind == "lists" || len(s.find("@rest", kind)) > 0)
		case hole == "result":
			ok = s.result != ""
		case hole == "break":
			ok = s.canBreak
		case hole[0] == '@' || hole[0] == '!':
			ok = len(s.find(hole, kind)) > 0
		}
		if !ok {
			return false
		}
	}
	return true
}

func holes(text string) (found []string) {
	for _, part := range strings.Split(text, "{")[1:] {
		hole, _, _ := strings.Cut(part, "}")
		found = append(found, hole)
	}
	return found
}

// find returns the variables for a hole that begins with @ or !.
func (s scope) find(hole, kind string) []variable {
	if hole[1:] != "T" {
		kind = hole[1:]
	}
	return slices.DeleteFunc(slices.Clone(s.vars), func(v variable) bool {
		return v.kind != kind && (kind != "A" || kindTypes[v.kind] == "" || s.onWords && !isScalar(v.kind)) || hole[0] == '!' && !v.assignable
	})
}

func (f *family) callees(kind string, s scope) []*procedure {
	return slices.DeleteFunc(slices.Clone(f.procs), func(p *procedure) bool {
		return p.result != kind || p.cost*s.rounds > maxCost || s.onWords && p.offWords
	})
}

// fill writes a rule with its holes filled. random_rules_test.go says what they mean.
func (f *family) fill(text, kind string, s scope) string {
	kinds := map[string]string{"T": kind, "A": pick(f.Rand, f.kinds)}
	if s.onWords || strings.Contains(text, "{^words}") {
		kinds["A"] = pick(f.Rand, preferably(f.kinds, isScalar))
	}
	resolve := func(kind string) string {
		if kinds[kind] != "" {
			return kinds[kind]
		}
		return kind
	}
	names := map[byte]string{'0': ""}
	if len(s.vars) > 0 {
		names['0'] = s.vars[0].name
	}
	parts := strings.Split(text, "{")
	out, last := parts[0], ""
	for _, part := range parts[1:] {
		hole, after, _ := strings.Cut(part, "}")
		var filled string
		switch first := hole[0]; {
		case first >= '0' && first <= '9':
			if names[first] == "" {
				names[first] = f.fresh()
			}
			if len(hole) == 1 {
				filled = names[first]
				break
			}
			assignable := hole[1] == '!' || hole[1] == ':' && f.IntN(f.assigned) == 0
			s.vars = append(slices.Clip(s.vars), variable{names[first], resolve(hole[2:]), assignable})
		case first == '@' || first == '!':
			v := pick(f.Rand, s.find(hole, kind))
			if filled, last = v.name, v.name; hole[1:] == "A" {
				kinds["A"] = v.kind
			}
		case hole == "it":
			filled = last
		case first == '#':
			out += f.typeOf(resolve(hole[1:]))
		case first == '^':
			s = s.entering(hole[1:])
		default:
			filled = f.part(resolve(hole), kind, s)
		}
		// Many lines make the position of an error say more.
		if len(filled) > 12 && strings.HasSuffix(out, " ") {
			out = strings.TrimSuffix(out, " ") + "\n" + strings.Repeat("  ", s.indent+1)
		}
		out += filled + after
	}
	return out
}

func (s scope) entering(what string) scope {
	switch what {
	case "loop":
		s.rounds, s.canBreak = s.rounds*6, false
	case "breakable":
		s.canBreak = true
	case "words":
		s.onWords, s.depth = true, 3
	case "function":
		s.rounds, s.result, s.canBreak = s.rounds*2, "", false
		// A function that is stored in a variable that it calls would never end.
		s.vars = slices.DeleteFunc(slices.Clone(s.vars), func(v variable) bool { return v.kind == "function" && v.assignable })
	case "recursive":
		s.recurs, s.depth = true, 3
	case "short":
		s.depth = 2
	case "parallel":
		s = s.entering("function")
		s.vars = slices.Clone(s.vars)
		for i := range s.vars {
			s.vars[i].assignable = false
		}
	case "leaves":
		s.depth = 0
	default:
		panic("unknown context " + what)
	}
	return s
}

// part fills a hole that stands for a form, in a rule for the given kind.
func (f *family) part(hole, kind string, s scope) string {
	switch hole {
	case "call":
		p := pick(f.Rand, f.callees(kind, s))
		f.cost += p.cost * s.rounds
		return f.call(p, fmt.Sprint(maxFuel), p.formals, s)
	case "self":
		f.selfCalls++
		return f.call(f.self, "m", f.self.formals, s)
	case "relay":
		f.selfCalls++
		f.relays = true
		return f.call(&procedure{name: f.self.name + "-again", result: kind}, "m", f.self.formals, s)
	case "descend":
		f.selfCalls++
		s.depth = min(s.depth, f.IntN(3))
		rest := s.vars[0].name + ":next"
		if kind == "tree" {
			rest = pick(f.Rand, s.find("@rest", kind)).name
		}
		return f.call(f.self, "m "+rest, f.self.formals[1:], s)
	case "result":
		return f.form(s.result, s)
	case "break":
		return "(return-from-do)"
	case "assignables":
		var names []string
		for _, v := range s.find("!A", "") {
			names = append(names, v.name)
		}
		return strings.Join(names, " ")
	case "salt":
		return fmt.Sprint(f.IntN(100))
	}
	return f.form(hole, s)
}

func (f *family) call(p *procedure, first string, kinds []string, s scope) string {
	text := fmt.Sprintf("(%s %s %s", p.name, f.ring.arguments(), first)
	for _, kind := range kinds {
		text += " {" + kind + "}"
	}
	return f.fill(text+")", p.result, s)
}
