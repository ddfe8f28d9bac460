package emit

import (
	"slices"
	"strconv"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/naming"
)

// A namer names the variables and labels of one declaration. No variable shadows another, or
// anything that the declaration mentions, so the names depend on nothing outside it.
type namer struct {
	*emitter
	taken    map[string]bool // mentioned, or in scope
	wanted   map[string]bool // by the user's variables, which the compiler's keep clear of
	reusable map[string]bool // in scope, and held by a transient variable
	declared []string
	// enclosing holds the loops and switches around the statement; a switch is nil.
	enclosing []*ir.For
}

func (e *emitter) nameLocals(decl ir.Decl) {
	e.names, e.labels, e.labelled = map[*ir.Var]string{}, map[*ir.For]string{}, map[*ir.Branch]bool{}
	n := &namer{emitter: e, taken: map[string]bool{}, wanted: map[string]bool{}, reusable: map[string]bool{}}
	walkDecl(decl, func(node any) bool {
		if name, ok := node.(ir.Name); ok && name.Package.Path == "" {
			n.taken[name.Name] = true
		} else if ok {
			n.taken[e.aliases[name.Package.Path]] = true
		}
		for _, v := range ir.Declared(node) {
			if v != nil && !v.Made {
				n.wanted[naming.Local(v.Name, false)] = true
			}
		}
		return true
	})
	switch d := decl.(type) {
	case *ir.FuncDecl:
		if d.Receiver != nil && d.Receiver.Name != "" {
			n.declare(d.Receiver)
		}
		n.expr(d.Func)
	case *ir.VarDecl:
		n.expr(d.Value)
	}
}

func (n *namer) declare(vars ...*ir.Var) {
	// Go lets := assign to an old variable, if it also declares a new one.
	hasNew := slices.ContainsFunc(vars, func(v *ir.Var) bool { return v != nil && !v.Transient })
	for _, v := range vars {
		if v == nil {
			continue
		}
		base := naming.Local(v.Name, v.Made)
		name := base
		if v.Transient && hasNew && n.reusable[name] {
			n.names[v] = name
			continue
		}
		// A helper's parameter is called what its caller calls it.
		if earlier := n.earlier[v]; earlier != "" && !n.taken[earlier] {
			name = earlier
		}
		if last := base[len(base)-1]; last >= '0' && last <= '9' {
			base += "_"
		}
		for count := 2; n.taken[name] || (v.Made || count > 2) && n.wanted[name]; count++ {
			name = base + strconv.Itoa(count)
		}
		n.earlier[v], n.reusable[name] = name, v.Transient
		n.names[v], n.taken[name], n.declared = name, true, append(n.declared, name)
	}
}

// scope runs visit, and then frees the names that it declared.
func (n *namer) scope(visit func()) {
	depth := len(n.declared)
	visit()
	for _, name := range n.declared[depth:] {
		delete(n.taken, name)
		delete(n.reusable, name)
	}
	n.declared = n.declared[:depth]
}

// expr names the variables of the function literals in x, which is an expression or a simple statement.
func (n *namer) expr(x any) {
	ir.Walk(x, func(node any) bool {
		f, ok := node.(*ir.Func)
		if ok {
			n.scope(func() {
				n.declare(ir.Declared(f)...)
				n.block(f.Body)
			})
		}
		return !ok
	})
}

func (n *namer) block(stmts []ir.Stmt) {
	n.scope(func() {
		for _, s := range stmts {
			n.stmt(s)
		}
	})
}

func (n *namer) stmt(s ir.Stmt) {
	switch s := s.(type) {
	case *ir.If:
		n.scope(func() {
			if s.Init != nil {
				n.stmt(s.Init)
			}
			n.expr(s.Cond)
			n.block(s.Then)
			n.block(s.Else)
		})
	case *ir.For:
		n.scope(func() { n.loop(s) })
	case *ir.Switch:
		n.enclosing = append(n.enclosing, nil)
		for _, c := range s.Cases {
			n.block(c.Body)
		}
		n.enclosing = n.enclosing[:len(n.enclosing)-1]
	case *ir.Branch:
		n.branch(s)
	default:
		n.expr(s)
		n.declare(ir.Declared(s)...)
	}
}

func (n *namer) loop(s *ir.For) {
	if s.Init != nil {
		n.stmt(s.Init)
	}
	if s.Post != nil {
		n.stmt(s.Post)
	}
	n.expr(s.Cond)
	n.expr(s.Range)
	n.declare(s.Each, s.Item)
	n.enclosing = append(n.enclosing, s)
	n.block(s.Body)
	n.enclosing = n.enclosing[:len(n.enclosing)-1]
}

// branch gives a loop a label if a plain break or continue would mean something nearer.
func (n *namer) branch(s *ir.Branch) {
	i := len(n.enclosing) - 1
	for s.Continue && n.enclosing[i] == nil {
		i--
	}
	if n.enclosing[i] == s.Loop {
		return
	}
	if n.labels[s.Loop] == "" {
		label := "loop"
		if len(n.labels) > 0 {
			label += strconv.Itoa(len(n.labels) + 1)
		}
		n.labels[s.Loop] = label
	}
	n.labelled[s] = true
}
