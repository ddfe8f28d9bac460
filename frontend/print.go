package frontend

import (
	"strconv"
	"strings"
)

// String returns the form as one line of source, without its comments.
func (n *Node) String() string {
	var out strings.Builder
	n.print(&out)
	return out.String()
}

func (n *Node) print(out *strings.Builder) {
	switch n.Kind {
	case List:
		out.WriteByte('(')
		for i, item := range n.Items {
			if i > 0 {
				out.WriteByte(' ')
			}
			item.print(out)
		}
		out.WriteByte(')')
	case TypeName:
		out.WriteString("<" + n.Text + ">")
	case Keyword:
		out.WriteString(n.Text + ":")
	case String:
		out.WriteString(strconv.Quote(n.Text))
	case Symbol:
		if n.Text != "" && illegalRune(n.Text, "") == nil {
			out.WriteString("'" + n.Text)
		} else {
			out.WriteString("|" + n.Text + "|")
		}
	case Field:
		n.Items[0].print(out)
		out.WriteString(":" + n.Text)
	case Param:
		n.Items[0].print(out)
		out.WriteString("::" + n.Text)
	case TypeOf:
		out.WriteByte('~')
		n.Items[0].print(out)
	default:
		out.WriteString(n.Text)
	}
}
