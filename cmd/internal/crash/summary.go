package crash

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A frame is one call on the stack of the goroutine at fault.
type frame struct {
	function, file string
	line           int
}

var (
	// The runtime's own stack, where it found the fault, is printed first and may be goroutine 0.
	goroutineStack = regexp.MustCompile(`(?m)^goroutine [1-9].*:\n((?:.+\n)+)`)
	frameLines     = regexp.MustCompile(`(?m)^(\S+)\(.*\)\n\t(.+?):(\d+)(?: .*)?$`)
)

// parseFrames returns the innermost calls first.
func parseFrames(dump []byte) []frame {
	stack := goroutineStack.FindSubmatch(dump)
	if stack == nil {
		return nil
	}
	var frames []frame
	for _, m := range frameLines.FindAllStringSubmatch(string(stack[1]), -1) {
		line, _ := strconv.Atoi(m[3])
		frames = append(frames, frame{m[1], m[2], line})
	}
	return frames
}

// maxCalls bounds how much of a long cycle of calls a summary lists.
const maxCalls = 4

func summarize(c cause, frames []frame, procedureAt func(file string, line int) string) string {
	count := map[frame]int{}
	for _, f := range frames {
		count[f]++
	}
	var source, recursive []frame
	for _, f := range frames {
		if strings.HasSuffix(f.file, ".nsp") && !slices.Contains(source, f) {
			source = append(source, f)
			if count[f] > 1 {
				recursive = append(recursive, f)
			}
		}
	}
	name := func(f frame) string {
		if procedure := procedureAt(f.file, f.line); procedure != "" {
			return procedure
		}
		return f.function
	}

	var b strings.Builder
	// Which call of a cycle found the stack full is chance, so list them in source order.
	slices.SortFunc(recursive, func(x, y frame) int {
		if x.file != y.file {
			return strings.Compare(x.file, y.file)
		}
		return x.line - y.line
	})
	if len(recursive) > 0 {
		first := recursive[0]
		fmt.Fprintf(&b, "%s:%d: error: %s in %s\n", first.file, first.line, c.message, name(first))
		for _, f := range recursive[1:min(len(recursive), maxCalls)] {
			fmt.Fprintf(&b, "  note: the recursion also passes through %s at %s:%d\n", name(f), f.file, f.line)
		}
	} else {
		if len(source) > 0 {
			fmt.Fprintf(&b, "%s:%d: error: %s in %s\n", source[0].file, source[0].line, c.message, name(source[0]))
		} else {
			fmt.Fprintf(&b, "error: %s\n", c.message)
		}
		if f := slices.MaxFunc(frames, func(x, y frame) int { return count[x] - count[y] }); count[f] > 1 {
			fmt.Fprintf(&b, "  note: the recursion is in the Go function %s\n", f.function)
		}
	}
	if c.help != "" {
		fmt.Fprintf(&b, "  help: %s\n", c.help)
	}
	return b.String()
}
