package conventions

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"
	"testing"
)

// A walker is a pass over the typed tree that must say what it does with each kind of node, because no
// default would be right for all. Its functions have the directive in their doc comments, with its
// name, and the cases of their type switches must between them name every node.
const walkerDirective = "//newspeak:walker "

// walkers says for each whether it also meets the nodes that only the optimiser makes.
var walkers = map[string]bool{"parts": false, "specialise": false, "mentions": false, "evaluate": false, "instantiate": false, "lower": true, "liveness": true, "ownership": true, "slots": true}

func TestWalkersNameEveryNode(t *testing.T) {
	named := map[string]map[string]bool{}
	var nodes, optimiserNodes []string
	for p, file := range sourceFiles(t) {
		for _, decl := range file.Decls {
			f, ok := decl.(*ast.FuncDecl)
			if !ok || f.Doc == nil {
				continue
			}
			for _, comment := range f.Doc.List {
				if walker, ok := strings.CutPrefix(comment.Text, walkerDirective); ok {
					if _, known := walkers[walker]; !known {
						t.Errorf("%v: the walker %s is not in this test's list", p.Fset.Position(f.Pos()), walker)
					}
					if named[walker] == nil {
						named[walker] = map[string]bool{}
					}
					addCases(named[walker], f, p.TypesInfo)
				}
			}
		}
		switch p.PkgPath {
		case modulePath + "/sema":
			nodes = nodesOf(p.Types)
		case modulePath + "/gogen/internal/optimise":
			optimiserNodes = nodesOf(p.Types)
		}
	}
	if len(nodes) == 0 || len(optimiserNodes) == 0 {
		t.Fatal("found no nodes")
	}
	for walker, isAfterOptimiser := range walkers {
		want := nodes
		if isAfterOptimiser {
			want = slices.Concat(nodes, optimiserNodes)
		}
		for _, node := range want {
			if !named[walker][node] {
				t.Errorf("no function marked %s%s has a case for %s", walkerDirective, walker, node)
			}
		}
	}
}

// nodesOf returns the exported types of a package that embed ExprInfo.
func nodesOf(p *types.Package) (nodes []string) {
	for _, name := range p.Scope().Names() {
		object, ok := p.Scope().Lookup(name).(*types.TypeName)
		if !ok || !object.Exported() {
			continue
		}
		if s, ok := object.Type().Underlying().(*types.Struct); ok && s.NumFields() > 0 && s.Field(0).Embedded() && s.Field(0).Name() == "ExprInfo" {
			nodes = append(nodes, nameOf(types.NewPointer(object.Type())))
		}
	}
	return nodes
}

func nameOf(t types.Type) string { return types.TypeString(t, (*types.Package).Name) }

// addCases adds the types that f's outermost type switches name. One within a case is about a part.
func addCases(set map[string]bool, f *ast.FuncDecl, info *types.Info) {
	for _, statement := range f.Body.List {
		if s, ok := statement.(*ast.TypeSwitchStmt); ok {
			for _, clause := range s.Body.List {
				for _, x := range clause.(*ast.CaseClause).List {
					set[nameOf(info.TypeOf(x))] = true
				}
			}
		}
	}
}
