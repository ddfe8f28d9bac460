package calc

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file has the checker resolve a call whose argument types exist only at run time. It writes
// NEWSPEAK text that rebuilds each type, tests the conditional parents that the type has, and makes
// the call. For gcd on two polynomials over Z/5, that is roughly
//
//	(bind (($t0 (art <Zmodp> 5)) ($t1 (art <Poly> $t0 |x|)))
//	  (if (and (restricts? $t1 <ED>))
//	      then (lambda (($a0 $t1) ($a1 $t1)) (values <object>) (gcd $a0 $a1))
//	      else (error 0)))
//
// A first version, the probe, is only checked, to learn whether the call is legal and how many results
// it has. The lambda is then evaluated once, and serves every call with those types.

// An operand is what the checker is told of an argument.
type operand struct {
	typ    *rt.Type // nil for one of the calculator's functions
	isType bool     // the argument is typ itself
}

func (o operand) isObject() bool { return o.typ != nil && !o.isType }

// A preamble binds a variable to each type of a call, and states what is true of them.
type preamble struct {
	*library
	variables map[*rt.Type]string
	bindings  []string
	facts     []string   // what only the run time can tell, such as that a modulus is prime
	inputs    []rt.Value // the parameters of types that no literal can write
}

// opaque is an expression of which the checker knows nothing.
const opaque = "((lambda () <object> 0))"

// compile returns the function that makes the call, or nil if the checker refuses it. head is what
// stands before the arguments in the form.
func (l *library) compile(head string, operands []operand) (call *rt.Func, callbacks []int) {
	for _, signature := range l.callbackSignatures(head, operands) {
		p := &preamble{library: l, variables: map[*rt.Type]string{}}
		var formals, args, aliases []string
		for i, o := range operands {
			name, declared := fmt.Sprint("$a", i), "<type>"
			arg := name
			switch {
			case o.typ == nil:
				declared, arg = signature[i].callback(name)
			case o.isType:
				arg = p.variable(o.typ)
			default:
				declared = p.variable(o.typ)
			}
			if signature != nil && o.typ != nil {
				aliases = append(aliases, fmt.Sprintf("(%s %s)", signature[i].name, arg))
			}
			formals = append(formals, fmt.Sprintf("(%s %s)", name, declared))
			args = append(args, arg)
		}
		body := fmt.Sprintf("(%s %s)", head, strings.Join(args, " "))
		if aliases != nil {
			body = fmt.Sprintf("(bind (%s) %s)", strings.Join(aliases, " "), body)
		}
		results, ok := l.check(p.probe(formals, body))
		if !ok {
			continue
		}
		for _, w := range signature {
			callbacks = append(callbacks, w.arity())
		}
		return l.evaluate(p.factory(formals, results, body)).Func().Call(p.inputs...).Func(), callbacks
	}
	return nil, nil
}

// probe is an expression that has the values of the body. It is checked, and never run.
func (p *preamble) probe(formals []string, body string) string {
	narrowed := func(formal string) string {
		name, declared, _ := strings.Cut(formal[1:len(formal)-1], " ")
		return fmt.Sprintf("(%s (narrow-view %s %s))", name, opaque, declared)
	}
	var inputs, args []string
	for i := range p.inputs {
		inputs = append(inputs, fmt.Sprintf("($p%d %s)", i, opaque))
	}
	for _, formal := range formals {
		args = append(args, narrowed(formal))
	}
	return p.around(inputs, fmt.Sprintf("(bind (%s) %s)", strings.Join(args, " "), body))
}

// factory is a function that takes the inputs, and returns the function that makes the call.
func (p *preamble) factory(formals []string, results int, body string) string {
	var inputs []string
	for i := range p.inputs {
		inputs = append(inputs, fmt.Sprintf("($p%d <object>)", i))
	}
	call := fmt.Sprintf("(lambda (%s) (values%s) %s)", strings.Join(formals, " "), strings.Repeat(" <object>", results), body)
	return fmt.Sprintf("(lambda (%s) <object> %s)", strings.Join(inputs, " "), p.around(nil, call))
}

func (p *preamble) around(first []string, body string) string {
	if p.facts != nil {
		body = fmt.Sprintf("(if (and %s) then %s else (error 0))", strings.Join(p.facts, " "), body)
	}
	return fmt.Sprintf("(bind (%s) %s)", strings.Join(slices.Concat(first, p.bindings), " "), body)
}

// variable returns what stands for t in the form.
func (p *preamble) variable(t *rt.Type) string {
	if known, ok := p.variables[t]; ok {
		return known
	}
	name, params := rt.Parts(t)
	name, decl := p.declOf(t, name)
	var written string
	var claims []string
	switch {
	case decl == nil:
		written, claims = p.bind(p.input(t.Value(), "<type>")), p.publicBounds(t)
	case params == nil:
		written, claims = "<"+name+">", p.conditionalBounds(t, decl)
	default:
		art := "(art <" + name + ">"
		for _, v := range params {
			art += " " + p.literal(v)
		}
		written, claims = p.bind(art+")"), p.conditionalBounds(t, decl)
	}
	for _, bound := range claims {
		p.facts = append(p.facts, fmt.Sprintf("(restricts? %s <%s>)", written, bound))
	}
	p.variables[t] = written
	return written
}

func (p *preamble) bind(value string) string {
	name := fmt.Sprint("$t", len(p.bindings))
	p.bindings = append(p.bindings, fmt.Sprintf("(%s %s)", name, value))
	return name
}

func (p *preamble) input(v rt.Value, declared string) string {
	p.inputs = append(p.inputs, v)
	return fmt.Sprintf("(narrow-view $p%d %s)", len(p.inputs)-1, declared)
}

func (p *preamble) literal(v rt.Value) string {
	switch v.Type() {
	case rt.TypeType:
		return p.variable(v.AsType())
	case rt.IntegerType, rt.BooleanType:
		return v.String()
	case rt.StringType:
		return strconv.Quote(v.Text())
	case rt.SymbolType:
		if !strings.ContainsAny(v.String(), "|\r\n") {
			return "|" + v.String() + "|"
		}
	}
	return p.bind(p.input(v, p.variable(v.Type())))
}

// declOf returns the declaration of t and how to write its name, or nil if it cannot be written.
func (l *library) declOf(t *rt.Type, name string) (string, *sema.Decl) {
	for _, written := range []string{name, libraryPrefix + name} {
		if d := l.decls[written]; d != nil && t.Restricts(l.namedType(written)) && !strings.HasPrefix(t.String(), "(fresh-art") {
			return written, d
		}
	}
	return "", nil
}

// conditionalBounds names the parents that t has under a condition. Those that rename are left to
// the checker, since stating one would give t a view of it that renames nothing.
func (l *library) conditionalBounds(t *rt.Type, d *sema.Decl) (names []string) {
	type step struct {
		decl        *sema.Decl
		conditional bool
	}
	seen := map[step]bool{}
	var visit func(d *sema.Decl, conditional bool)
	visit = func(d *sema.Decl, conditional bool) {
		if seen[step{d, conditional}] {
			return
		}
		seen[step{d, conditional}] = true
		if name := l.nameOf(d); conditional && name != "" {
			if t.Restricts(l.namedType(name)) {
				names = append(names, name)
			}
			return
		}
		for _, extension := range d.Conditional {
			visit(extension, true)
		}
		for _, edge := range d.Parents {
			if edge.Parent.Builtin != sema.ObjectType && !renames(edge) {
				visit(edge.Parent, conditional)
			}
		}
	}
	visit(d, false)
	return names
}

func renames(edge *sema.Edge) bool {
	return !slices.EqualFunc(edge.Members, edge.Parent.Members, func(a, b *sema.Member) bool { return a.Name == b.Name })
}

func (l *library) nameOf(d *sema.Decl) string {
	for _, name := range []string{d.Name, libraryPrefix + d.Name} {
		if l.decls[name] == d {
			return name
		}
	}
	return ""
}

// publicBounds names the nearest ancestors of a type that has no name here.
func (l *library) publicBounds(t *rt.Type) (names []string) {
	var bounds []*sema.Decl
	for name, d := range l.decls {
		if l.nameOf(d) == name && d.HasTable() && t.Restricts(l.namedType(name)) {
			bounds = append(bounds, d)
		}
	}
	for _, d := range bounds {
		if !slices.ContainsFunc(bounds, func(other *sema.Decl) bool { return other != d && other.Restricts(d) }) {
			names = append(names, l.nameOf(d))
		}
	}
	slices.Sort(names)
	return names
}
