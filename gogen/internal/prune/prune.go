// Package prune removes from Go packages all that a program does not reach.
//
// It is a mark and sweep over declarations. The roots are the packages that are kept whole. A live
// declaration marks each one that it mentions. A member, which is a method or an unexported field, is
// live once its type is, and something mentions it or an interface may call it (mentions.go). The
// sweep cuts the rest out of the text, so what stays keeps its comments (sweep.go). For a root that says
//
//	fmt.Println(rt.NewInt(2).Neg())
//
// NewInt, Int and Int.Neg stay with all that they call, as do Int.String and Int.Format, which fmt
// may call. Int.Add goes.
//
// No other package is read, so go/types knows only part of the program (resolve.go). Where it cannot say
// what a name means, all that have that name are marked.
//
// An initialiser runs only if its variable is live. One that is wanted for its effect must be
// an init function, or be written "var _ = f()": these are live if anything in their package is.
package prune

import (
	"go/ast"
	"go/token"
	"go/types"
)

// A Package is the text of a Go package.
type Package struct {
	Path  string
	Files map[string][]byte // by base name
	// Whole makes every declaration a root. Such a package may have tests, and is left as it is.
	Whole bool
	// Keep lists the top-level names that are roots too.
	Keep []string
}

// Program returns the live files of the packages that are not kept whole, by import path and base
// name. It leaves out a file or a package in which nothing is live.
func Program(packages []Package) (map[string]map[string][]byte, error) {
	p := &program{
		fset: token.NewFileSet(), units: map[string]*unit{},
		at: map[token.Pos]*declaration{}, members: map[string][]*declaration{}, wantedNames: map[string]bool{},
	}
	if err := p.parse(packages); err != nil {
		return nil, err
	}
	p.resolve()
	for _, u := range p.order {
		p.declare(u)
	}
	p.markAll()
	return p.sweep()
}

type program struct {
	fset  *token.FileSet
	units map[string]*unit // by import path
	order []*unit
	info  *types.Info
	// foreign holds stand-ins for the imported packages that are not part of the program.
	foreign map[string]*types.Package

	at          map[token.Pos]*declaration // the members, by the position of their names
	members     map[string][]*declaration  // by name
	wantedNames map[string]bool            // of the members that are wanted whatever their type
	queue       []*declaration             // live, and not yet searched
}

// A unit is one package, with the files that share its name.
type unit struct {
	Package
	files        []*file
	types        *types.Package
	declarations []*declaration
	named        map[string][]*declaration // more than one, under build constraints
	live         bool
}

type file struct {
	unit   *unit
	name   string
	syntax *ast.File
	// imported holds the import paths by the names that the file knows them by.
	imported map[string]string
	// usedImports holds those of the names that live code mentions.
	usedImports map[string]bool
	parts       map[ast.Node]*declaration // by function, spec, or name of a field
}

// A declaration is the least that can be removed.
type declaration struct {
	file  *file
	name  string     // of a type
	code  []ast.Node // where its mentions are
	twins []*declaration
	// owners is the type of a member. members is the converse.
	owners, members []*declaration
	fieldCount      int
	isAssertion     bool // as var _ I = (*T)(nil) is
	isField         bool
	atStart         bool // it runs for its effect
	wanted, live    bool
}

func (p *program) markAll() {
	for _, name := range alwaysCalled {
		p.wantMembers(name)
	}
	for _, u := range p.order {
		for _, name := range u.Keep {
			p.want(u.named[name]...)
		}
		for _, f := range u.files {
			if u.Whole {
				p.want(&declaration{file: f, code: nodes(f.syntax.Decls)})
			}
		}
	}
	for len(p.queue) > 0 {
		for len(p.queue) > 0 {
			d := p.queue[0]
			p.queue = p.queue[1:]
			p.search(d)
		}
		p.keepSizes()
		p.keepAssertions()
	}
}

// want notes that live code mentions the declarations.
func (p *program) want(list ...*declaration) {
	for _, d := range list {
		d.wanted = true
		if d.live || len(d.owners) > 0 && !d.owners[0].live {
			continue
		}
		d.live = true
		p.queue = append(p.queue, d)
		for _, member := range d.members {
			if member.wanted {
				p.want(member)
			}
		}
		p.want(d.twins...)
		p.start(d.file.unit)
	}
}

// start marks what runs when a package is imported.
func (p *program) start(u *unit) {
	if u.live {
		return
	}
	u.live = true
	for _, d := range u.declarations {
		if d.atStart {
			p.want(d)
		}
	}
}

func (p *program) wantMembers(name string) {
	if !p.wantedNames[name] {
		p.wantedNames[name] = true
		p.want(p.members[name]...)
	}
}

func (p *program) wantFields(list []*declaration) {
	for _, d := range list {
		for _, member := range d.members {
			if member.isField {
				p.want(member)
			}
		}
	}
}

// keepSizes leaves a struct one field, since pointers to empty structs need not differ.
func (p *program) keepSizes() {
	for _, u := range p.order {
		for _, d := range u.declarations {
			var last *declaration
			for _, member := range d.members {
				if member.isField && (last == nil || !last.live) {
					last = member
				}
			}
			if d.live && last != nil {
				p.want(last)
			}
		}
	}
}

// keepAssertions keeps those that are about live declarations alone. They tell a linter why a method is there.
func (p *program) keepAssertions() {
	for _, u := range p.order {
		for _, d := range u.declarations {
			if d.isAssertion && u.live && !u.namesDead(d.code[0]) {
				p.want(d)
			}
		}
	}
}

func (u *unit) namesDead(code ast.Node) bool {
	for n := range ast.Preorder(code) {
		if name, ok := n.(*ast.Ident); ok && len(u.named[name.Name]) > 0 && !u.named[name.Name][0].live {
			return true
		}
	}
	return false
}

func nodes[T ast.Node](list []T) []ast.Node {
	all := make([]ast.Node, len(list))
	for i, n := range list {
		all[i] = n
	}
	return all
}
