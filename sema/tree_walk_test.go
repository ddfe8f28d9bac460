package sema

import (
	"go/ast"
	"go/parser"
	"go/token"
	"reflect"
	"slices"
	"testing"
)

// everyNode is checked against the source, since reflection cannot list a package's types.
var everyNode = []Expr{
	new(Literal), new(VarRef), new(GlobalRef), new(FieldRef), new(ParamRef), new(TypeLit), new(TypeOf), new(TableOf),
	new(ParentTable), new(MakeArt), new(Dist), new(Call), new(SlotCall), new(Apply), new(GoCall), new(Intrinsic), new(New),
	new(Retype), new(Save), new(Values), new(Logical), new(If), new(Block), new(Bind), new(Assign), new(Loop), new(Break),
	new(Return), new(Lambda), new(Delay), new(Case), new(Try), new(Parallel), new(invalid),
}

func TestEveryNodeIsListed(t *testing.T) {
	file, err := parser.ParseFile(token.NewFileSet(), "tree_expr.go", nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	var declared []string
	for node := range ast.Preorder(file) {
		if spec, ok := node.(*ast.TypeSpec); ok {
			if s, ok := spec.Type.(*ast.StructType); ok && len(s.Fields.List[0].Names) == 0 {
				declared = append(declared, spec.Name.Name)
			}
		}
	}
	listed := mapped(everyNode, func(x Expr) string { return reflect.TypeOf(x).Elem().Name() })
	if !slices.Equal(declared, listed) {
		t.Errorf("tree_expr.go declares\n%v\nbut everyNode has\n%v", declared, listed)
	}
}

// Each field that holds code is given a node of its own. Parts must return them all, in the order of the fields.
func TestPartsFindsEveryOperand(t *testing.T) {
	for _, x := range everyNode {
		want := fillOperands(reflect.ValueOf(x).Elem())
		if got := Parts(x); !slices.Equal(got, want) {
			t.Errorf("Parts gives %d of the %d operands of a %T, or in another order", len(got), len(want), x)
		}
	}
}

// fillOperands puts new nodes in v, and returns them.
func fillOperands(v reflect.Value) (operands []Expr) {
	switch v.Interface().(type) {
	case ExprInfo, *Loop: // the loop of a Break encloses it
	case *Bind, *Assign:
		v.Set(reflect.New(v.Type().Elem()))
		return []Expr{v.Interface().(Expr)}
	default:
		switch v.Kind() {
		case reflect.Interface:
			v.Set(reflect.ValueOf(new(Literal)))
			return []Expr{v.Interface().(Expr)}
		case reflect.Slice:
			v.Set(reflect.MakeSlice(v.Type(), 2, 2))
			return append(fillOperands(v.Index(0)), fillOperands(v.Index(1))...)
		case reflect.Struct:
			for _, field := range v.Fields() {
				operands = append(operands, fillOperands(field)...)
			}
		}
	}
	return operands
}
