package conventions

import (
	"go/ast"
	"go/constant"
	"go/token"
	"testing"

	"github.com/newspeak-go/newspeak/internal/primitive"
)

func TestEffectsStandOnTheirOwnLines(t *testing.T) {
	for p, file := range sourceFiles(t) {
		for node := range ast.Preorder(file) {
			var header ast.Stmt
			switch s := node.(type) {
			case *ast.IfStmt:
				header = s.Init
			case *ast.SwitchStmt:
				header = s.Init
			case *ast.TypeSwitchStmt:
				header = s.Init
			}
			if assign, ok := header.(*ast.AssignStmt); header != nil && !(ok && assign.Tok == token.DEFINE) {
				t.Errorf("%v: only a declaration may stand before the condition", p.Fset.Position(header.Pos()))
			}
		}
	}
}

// A pass may ask whether a procedure is primitive, and may hand its Primitive to the table.
func TestPrimitivesAreNotRecognisedByName(t *testing.T) {
	lookups := 0
	for p, file := range sourceFiles(t) {
		isEmpty := func(x ast.Expr) bool {
			value := p.TypesInfo.Types[x].Value
			return value != nil && constant.StringVal(value) == ""
		}
		ast.PreorderStack(file, nil, func(node ast.Node, stack []ast.Node) bool {
			field, ok := node.(*ast.SelectorExpr)
			if !ok || field.Sel.Name != "Primitive" || p.TypesInfo.Selections[field] == nil {
				return true
			}
			switch parent := stack[len(stack)-1].(type) {
			case *ast.BinaryExpr:
				ok = isEmpty(parent.Y)
			case *ast.CallExpr:
				callee, isQualified := parent.Fun.(*ast.SelectorExpr)
				ok = isQualified && p.TypesInfo.Uses[callee.Sel].Pkg().Name() == "primitive"
				lookups++
			case *ast.AssignStmt:
				ok = parent.Lhs[0] == field
			default:
				ok = false
			}
			if !ok {
				t.Errorf("%v: look the primitive up with primitive.Named, and compare entries", p.Fset.Position(field.Pos()))
			}
			return true
		})
		for node := range ast.Preorder(file) {
			literal, ok := node.(*ast.BasicLit)
			if !ok || literal.Kind != token.STRING || p.Name == "primitive" {
				continue
			}
			if entry := primitive.Named(constant.StringVal(constant.MakeFromLiteral(literal.Value, token.STRING, 0))); entry != nil {
				if _, isMethod := entry.Method(); isMethod {
					t.Errorf("%v: %s is the name of a primitive", p.Fset.Position(literal.Pos()), literal.Value)
				}
			}
		}
	}
	if lookups == 0 {
		t.Error("found no lookup of a primitive")
	}
}
