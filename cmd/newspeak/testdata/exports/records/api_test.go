package records

import (
	"encoding/json"
	"fmt"
	"testing"

	"example.com/m/check"
)

func TestRecords(t *testing.T) {
	s := NewSegment(At(1, 2), At(4, -2), "a")
	check.Text(t, "7 0 (new <Place> x 1 y 2)", s.Extent(), Segment{}.Extent(), fmt.Sprintf("%#v", At(1, 2)))
	check.Text(t, "6 (circle radius 0.5) null", check.Must(ShapeBox(2, 3).Area()), ShapeCircle(0.5), Shape{})
	check.Fails(t, check.Error(Shape{}.Area()), "null")
	stack := StackEmpty().Pushed(1)
	check.Text(t, "3 1 null", check.Must(stack.Pushed(2).Total()), check.Must(stack.Total()), Stack{})
	check.Fails(t, check.Error(Stack{}.Pushed(1).Total()), "null")
}

func TestVectorFieldIsPrivate(t *testing.T) {
	items := []uint64{1, 2}
	row := RowRow(items)
	items[0], row.Items()[1] = 0, 0
	check.Text(t, "[1 2] []", row.Items(), Row{}.Items())
}

func TestEncodings(t *testing.T) {
	check.Fails(t, check.Error(json.Marshal([]Place{{}})), "no encoding")
	check.Fails(t, json.Unmarshal([]byte("{}"), new(Place)), "no encoding")
	var e Even
	check.Text(t, "<nil>", json.Unmarshal([]byte(`"258"`), &e))
	check.Text(t, `"258" [1 2]`, string(check.Must(json.Marshal(e))), check.Must(e.MarshalBinary()))
	check.Fails(t, e.UnmarshalBinary([]byte{3}), "3 is odd")
	check.Text(t, "even 258", e)
	check.Read[Names](t, "[a, b]")
	check.Read[Names](t, Names{}.String())
}
