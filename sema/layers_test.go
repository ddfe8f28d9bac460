package sema_test

import (
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/tools/go/packages"
)

// families lists the prefixes of the package's files, each after all that it may call.
var families = []string{"tree", "scope", "decl", "call", "elab", "body", "table", "api", "query", "check"}

// noteOwners gives the one family that may write each kind of notes.
var noteOwners = map[string]string{"declNotes": "decl", "conditionNotes": "body", "tableNotes": "table"}

// maxMethods bounds the method set of a type, with the methods that it gets by embedding.
const maxMethods = 150

var loadOnce = sync.OnceValues(func() ([]*packages.Package, error) {
	mode := packages.NeedName | packages.NeedImports | packages.NeedSyntax | packages.NeedTypes | packages.NeedTypesInfo
	return packages.Load(&packages.Config{Mode: mode}, ".", "./internal/solver")
})

func load(t *testing.T, name string) *packages.Package {
	t.Helper()
	loaded, err := loadOnce()
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatal("loading the checker: ", err)
	}
	return loaded[slices.IndexFunc(loaded, func(p *packages.Package) bool { return p.Name == name })]
}

func familyAt(p *packages.Package, pos token.Pos) string {
	name := strings.TrimSuffix(filepath.Base(p.Fset.File(pos).Name()), ".go")
	family, _, _ := strings.Cut(name, "_")
	return family
}

func TestFamiliesCallOnlyEarlierOnes(t *testing.T) {
	p := load(t, "sema")
	for _, file := range p.Syntax {
		if family := familyAt(p, file.Pos()); family != "doc" && !slices.Contains(families, family) {
			t.Errorf("%v: the file is in none of the families %v", p.Fset.Position(file.Pos()), families)
		}
	}
	across := 0
	for use, object := range p.TypesInfo.Uses {
		_, isFunc := object.(*types.Func)
		_, isVar := object.(*types.Var)
		if object.Pkg() != p.Types || !isFunc && !(isVar && object.Parent() == p.Types.Scope()) {
			continue
		}
		from, to := familyAt(p, use.Pos()), familyAt(p, object.Pos())
		if from != to {
			across++
		}
		if slices.Index(families, from) < slices.Index(families, to) {
			t.Errorf("%v: %s may not use %s, which is in %s", p.Fset.Position(use.Pos()), from, object.Name(), to)
		}
	}
	if across == 0 {
		t.Error("found no use of one family by another")
	}
}

func TestNotesHaveOneWriter(t *testing.T) {
	p := load(t, "sema")
	written := map[string]bool{}
	// check follows a place such as d.filled.fills[m] inward, to see whether it lies within notes.
	var check func(place ast.Expr)
	check = func(place ast.Expr) {
		switch place := place.(type) {
		case *ast.IndexExpr:
			check(place.X)
		case *ast.SelectorExpr:
			if named, ok := p.TypesInfo.TypeOf(place.X).(*types.Named); ok {
				notes := named.Obj().Name()
				written[notes] = true
				if owner := noteOwners[notes]; owner != "" && owner != familyAt(p, place.Pos()) {
					t.Errorf("%v: only the %s files may write %s", p.Fset.Position(place.Pos()), owner, notes)
				}
				check(place.X)
			}
		}
	}
	for _, file := range p.Syntax {
		for node := range ast.Preorder(file) {
			if assign, ok := node.(*ast.AssignStmt); ok {
				for _, place := range assign.Lhs {
					check(place)
				}
			}
		}
	}
	for notes := range noteOwners {
		if !written[notes] {
			t.Errorf("nothing writes %s", notes)
		}
	}
}

func TestNoTypeHasTooManyMethods(t *testing.T) {
	for _, name := range []string{"sema", "solver"} {
		scope := load(t, name).Types.Scope()
		for _, typeName := range scope.Names() {
			if object, ok := scope.Lookup(typeName).(*types.TypeName); ok {
				if count := types.NewMethodSet(types.NewPointer(object.Type())).Len(); count > maxMethods {
					t.Errorf("%s.%s has %d methods: give some of its work to a type of its own", name, typeName, count)
				}
			}
		}
	}
}

func TestSolverImportsOnlyTheStandardLibrary(t *testing.T) {
	for path := range load(t, "solver").Imports {
		if strings.Contains(path, ".") {
			t.Errorf("the solver imports %s", path)
		}
	}
}
