package calc

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/newspeak-go/newspeak/cmd/internal/toplevel"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// libraryPrefix reaches the library's names even if the user's module has the same ones.
const libraryPrefix = "algebra."

// A library is what the algebra library, the prelude and the user's module define.
type library struct {
	session    *toplevel.Session
	operations map[string]*operation
	decls      map[string]*sema.Decl
	constants  map[string]bool

	checking sync.Mutex // over the session, since a user's module may call back from parallel work
	cache    sync.Map   // the values of names, and the answers to questions about types
}

// An operation is the procedures and functional parameters of one name.
type operation struct {
	procs   []*frontend.Node // their definitions
	arities []int
}

func openLibrary(path string) (*library, error) {
	session, err := toplevel.Open(path)
	if err != nil {
		return nil, err
	}
	imports, _ := frontend.Parse("calc", []byte("(import algebra) (import algebra as: algebra)"))
	outcome, err := session.Define(imports.Forms...)
	if err == nil && outcome.Errors != nil {
		err = outcome.Errors
	}
	if err != nil {
		return nil, err
	}
	l := &library{session: session, operations: map[string]*operation{}, decls: map[string]*sema.Decl{}, constants: map[string]bool{}}
	l.catalogue(session.Module())
	return l, nil
}

// catalogue records the definitions that the module can name.
func (l *library) catalogue(top *sema.Module) {
	prefixes := map[string][]string{} // with which each name can be written
	for _, word := range top.Vocabulary(true) {
		if strings.HasPrefix(word, "<") && strings.HasSuffix(word, ">") {
			word = word[1 : len(word)-1]
		}
		cut := strings.LastIndex(word, ".") + 1
		prefixes[word[cut:]] = append(prefixes[word[cut:]], word[:cut])
	}
	modules := []*sema.Module{top}
	for _, file := range top.Files {
		modules = append(modules, file.Imports...)
	}
	modules = append(modules, top.Builtin(sema.IntegerType).Module)
	for i, m := range modules {
		if slices.Index(modules, m) < i {
			continue
		}
		for _, file := range m.Files {
			for _, def := range file.Definitions {
				if head := def.Head(); head.Form != nil && (m == top || !head.Internal) {
					l.record(def, prefixes)
				}
			}
			for _, form := range file.Syntax.Forms {
				if form.Head() == "defprimitive" && prefixes[form.Items[1].Text] != nil {
					l.recordProc(form.Items[1].Text, form)
				}
			}
		}
	}
	for b := sema.ObjectType; b < sema.FunctionType; b++ {
		l.record(top.Builtin(b), prefixes)
	}
}

func (l *library) recordArity(name string, formals int) *operation {
	if l.operations[name] == nil {
		l.operations[name] = new(operation)
	}
	o := l.operations[name]
	if !slices.Contains(o.arities, formals) {
		o.arities = append(o.arities, formals)
	}
	return o
}

func (l *library) recordProc(name string, form *frontend.Node) {
	o := l.recordArity(name, len(formalsOf(form)))
	o.procs = append(o.procs, form)
}

func (l *library) record(def sema.Definition, prefixes map[string][]string) {
	for _, prefix := range prefixes[def.Head().Name] {
		name := prefix + def.Head().Name
		if prefix == libraryPrefix && def.Head().Module.Name != "algebra" {
			continue
		}
		switch def := def.(type) {
		case *sema.Proc:
			if def.Role == sema.Written {
				l.recordProc(name, def.Form)
			}
		case *sema.Global:
			l.constants[name] = true
		case *sema.Decl:
			if l.decls[name] == nil && def.Bases == nil {
				l.decls[name] = def
			}
			for _, m := range def.Members {
				if m.Shape != nil {
					l.recordArity(m.Name, len(m.Shape.Formals))
				}
			}
		}
	}
}

// has reports whether a word, or a type in its angle brackets, means anything here.
func (l *library) has(word string) bool {
	return l.operations[word] != nil || l.constants[word] || l.decls[word] != nil ||
		strings.HasPrefix(word, "<") && l.decls[strings.Trim(word, "<>")] != nil
}

// spelling returns the library's form of a name, which may have been written with _ for -.
func (l *library) spelling(name string) string {
	if hyphenated := strings.ReplaceAll(name, "_", "-"); !l.has(name) && l.has(hyphenated) {
		return hyphenated
	}
	return name
}

// names lists what can be written by name.
func (l *library) names() []string {
	names := slices.Concat(slices.Collect(maps.Keys(l.operations)), slices.Collect(maps.Keys(l.decls)), slices.Collect(maps.Keys(l.constants)))
	return slices.DeleteFunc(names, func(name string) bool { return strings.HasPrefix(name, libraryPrefix) || !startsWithLetter(name) })
}

// check returns the number of values of a NEWSPEAK expression, or false if the checker refuses it.
func (l *library) check(text string) (results int, ok bool) {
	file, errors := frontend.Parse("calc", []byte(text))
	if len(errors) > 0 {
		return 0, false
	}
	l.checking.Lock()
	defer l.checking.Unlock()
	f, errors := l.session.Module().Expression(file.Forms[0])
	return len(f.Results), len(errors) == 0
}

// evaluate returns the value of a NEWSPEAK expression that the calculator has written.
func (l *library) evaluate(text string) rt.Value {
	if v, ok := l.cache.Load(text); ok {
		return v.(rt.Value)
	}
	file, errors := frontend.Parse("calc", []byte(text))
	if len(errors) > 0 {
		rt.Check(errors)
	}
	l.checking.Lock()
	defer l.checking.Unlock()
	values, err := l.session.Evaluate(file.Forms[0])
	if failure, ok := err.(toplevel.Failure); ok && failure.Cause == nil {
		panic(rt.Interrupted{}) // nothing else can stop so small an expression
	}
	rt.Check(err)
	l.cache.Store(text, values[0])
	return values[0]
}

func (l *library) namedType(name string) *rt.Type { return l.evaluate("<" + name + ">").AsType() }

// formalTypes returns the domains that the procedures of a name write in full among their formals.
func (l *library) formalTypes(name string, arity int) (types []*rt.Type) {
	if l.operations[name] == nil {
		return nil
	}
	for _, proc := range l.operations[name].procs {
		formals := formalsOf(proc)
		for _, f := range formals {
			written := f.typ.String()
			if d := l.decls[strings.Trim(written, "<>")]; len(formals) != arity || d != nil && len(d.Params) > 0 || strings.ContainsAny(written, "~:_=") {
				continue
			}
			// What depends on another formal, or is private, does not evaluate here.
			_ = rt.Try(func() {
				if t := l.evaluate(written); t.Type() == rt.TypeType && t.AsType().IsDomain() && !slices.Contains(types, t.AsType()) {
					types = append(types, t.AsType())
				}
			})
		}
	}
	return types
}

// is reports whether t restricts one of the library's types.
func (l *library) is(t *rt.Type, bound string) bool {
	return t.Restricts(l.namedType(libraryPrefix + bound))
}

type typeQuery struct {
	procedure string
	s, t      *rt.Type
}

// query calls one of the library's procedures on one type, or on two. It caches the answer.
func (l *library) query(procedure string, s, t *rt.Type) rt.Value {
	q := typeQuery{procedure, s, t}
	if answer, ok := l.cache.Load(q); ok {
		return answer.(rt.Value)
	}
	formals, args := "<type>", []rt.Value{s.Value()}
	if t != nil {
		formals, args = "<type> <type>", append(args, t.Value())
	}
	answer := l.evaluate(fmt.Sprintf("(function %s%s (%s))", libraryPrefix, procedure, formals)).Func().Call(args...)
	l.cache.Store(q, answer)
	return answer
}

// noType is what the library gives when there is no such type.
var noType = rt.ObjectType

func (l *library) common(s, t *rt.Type) *rt.Type { return l.query("common-type", s, t).AsType() }
func (l *library) component(t *rt.Type) *rt.Type { return l.query("component-type", t, nil).AsType() }
func (l *library) withInverses(t *rt.Type) *rt.Type {
	return l.query("with-inverses", t, nil).AsType()
}

func (l *library) withComponent(t, component *rt.Type) *rt.Type {
	return l.query("with-component", t, component).AsType()
}

func (l *library) enlargements(t *rt.Type) (larger []*rt.Type) {
	for v := range l.query("enlargements", t, nil).Vector().All() {
		larger = append(larger, v.AsType())
	}
	return larger
}

// convert panics with an *rt.Error if x has no meaning in t.
func (l *library) convert(t *rt.Type, x rt.Value) rt.Value {
	if x.Type() == t {
		return x
	}
	return l.evaluate("(lambda ((t <type>) (x <object>)) <object> (algebra.convert t x))").Func().Call(t.Value(), x)
}

func (l *library) retract(x rt.Value) rt.Value {
	return l.evaluate("(function algebra.retract (<object>))").Func().Call(x)
}

func (l *library) indeterminate(name string) rt.Value {
	const generator = "(lambda ((x <symbol>)) <object> (algebra.monomial (art <algebra.Poly> <integer> x) 1 1))"
	return l.evaluate(generator).Func().Call(rt.NewSymbol(name).Value())
}

// matrix takes a vector of entries, row by row. It panics with an *rt.Error if they are of no ring.
func (l *library) matrix(rows, columns int, entries rt.Value) rt.Value {
	const build = "(lambda ((v <Vector>) (m n <integer>)) <object> (algebra.matrix (art <algebra.Matrix> v::t m n) v))"
	return l.evaluate(build).Func().Call(entries, rt.FromGoInt(rows).Value(), rt.FromGoInt(columns).Value())
}

// constant reads a constant or a variable of the user's module, as it is now.
func (l *library) constant(name string) rt.Value {
	return l.evaluate("(lambda () <object> " + name + ")").Func().Call()
}
