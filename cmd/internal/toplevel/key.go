package toplevel

// This file decides which earlier definition a new one replaces. Procedures are overloaded, so the key
// of one includes the types of its formals, with their names replaced by positions. Then
// (f ((a b <T>))) replaces (f ((x <T>) (y ~x))), and leaves (f ((x <T>) (y <T>))) alone.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
)

// nameOf returns what a definition defines, as code would write it.
func nameOf(form *frontend.Node) string {
	switch head := form.Head(); {
	case len(form.Items) < 2:
		return ""
	case head == "deftype" || head == "defsubdomain":
		return "<" + form.Items[1].Text + ">"
	}
	return form.Items[1].String()
}

// keyOf is the same for two definitions if the later is meant to replace the earlier.
func keyOf(form *frontend.Node) string {
	head, name := form.Head(), nameOf(form)
	switch head {
	case "deftype", "defsubdomain":
		return name
	case "defconst", "defvar":
		return "global " + name
	case "defproc", "defgo", "deflaw":
		if len(form.Items) > 2 {
			return strings.Replace(head, "defgo", "defproc", 1) + " " + name + domainOf(form.Items[2])
		}
	case "extend":
		return head + " " + name + parentsIn(form)
	case "import", "inspect", "export":
		return form.String()
	}
	return head + " " + name
}

// domainOf writes the types of a list of formals, with positions in place of their names.
func domainOf(formals *frontend.Node) string {
	type formal struct {
		written []*frontend.Node
		tiedTo  int // the formal whose type it shares, if it has none written
	}
	var list []formal
	positions := map[string]int{}
	for _, group := range formals.Items {
		count := len(group.Items) - 1
		if bound := slices.IndexFunc(group.Items, func(n *frontend.Node) bool { return n.Is("<=") }); bound >= 0 {
			count = bound
		}
		for i := range max(count, 0) {
			positions[group.Items[i].Text] = len(list)
			list = append(list, formal{tiedTo: len(list) - i})
			if i == 0 {
				list[len(list)-1].written = group.Items[count:]
			}
		}
	}
	var write func(n *frontend.Node) string
	write = func(n *frontend.Node) string {
		if position, ok := positions[n.Text]; ok && n.Kind == frontend.Name {
			return fmt.Sprint("#", position)
		}
		text := fmt.Sprint(n.Kind, n.Text)
		for _, item := range n.Items {
			text += "(" + write(item) + ")"
		}
		return text
	}
	var text strings.Builder
	for _, f := range list {
		text.WriteString(" ")
		if f.written == nil {
			fmt.Fprintf(&text, "%v(#%d)", frontend.TypeOf, f.tiedTo)
		}
		for _, n := range f.written {
			text.WriteString(write(n))
		}
	}
	return text.String()
}

func parentsIn(extend *frontend.Node) (text string) {
	for i, n := range extend.Items[:len(extend.Items)-1] {
		if n.Kind != frontend.Keyword || n.Text != "restricts" {
			continue
		}
		for _, clause := range extend.Items[i+1].Items {
			if len(clause.Items) > 0 {
				text += " " + clause.Items[0].String()
			}
		}
	}
	return text
}
