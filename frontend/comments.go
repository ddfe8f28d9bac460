package frontend

import "strings"

// This file attaches comments to nodes. The scanner skips them, so they are read afterwards from the
// gaps, which are the white space and comments between two tokens. A comment on the first line of
// a gap belongs to the form before it, and the others to the form after it, or else to the list:
//
//	(f ; f.Beside
//	   ; x.Above
//	   x
//	   ; the list's Below
//	   )

// attachComments hands the comments between a list's parentheses to its items.
func attachComments(list *Node) {
	text := list.Span.Source.Text
	start, end := list.Span.Start+1, list.Span.End-1
	for i, item := range list.Items {
		item.Above = commentLines(text[start:item.Span.Start], i > 0)
		start = item.Span.End
		next := end
		if i+1 < len(list.Items) {
			next = list.Items[i+1].Span.Start
		}
		item.Beside = commentBeside(text[start:next])
	}
	list.Below = commentsBelow(text[start:end], len(list.Items) > 0)
}

// commentBeside returns the comment on the first line of a gap.
func commentBeside(gap string) string {
	line, _, _ := strings.Cut(gap, "\n")
	comment, _ := cutComment(line)
	return comment
}

// commentLines returns the comments of a gap, and the blank lines among and after them. After a
// form, the first line is left to commentBeside.
func commentLines(gap string, afterForm bool) []string {
	if afterForm {
		_, gap, _ = strings.Cut(gap, "\n")
	}
	var lines []string
	for line := range strings.Lines(gap) {
		if comment, ok := cutComment(line); ok {
			lines = append(lines, comment)
		} else if len(lines) > 0 && strings.HasSuffix(line, "\n") {
			lines = append(lines, BlankLine)
		}
	}
	return lines
}

// commentsBelow is commentLines for a gap that no form follows, and drops its trailing blank lines.
func commentsBelow(gap string, afterForm bool) []string {
	return commentLines(strings.TrimRight(gap, spaces), afterForm)
}

func cutComment(line string) (comment string, ok bool) {
	_, comment, ok = strings.Cut(line, ";")
	return strings.TrimRight(strings.TrimPrefix(strings.TrimLeft(comment, ";"), " "), spaces), ok
}
