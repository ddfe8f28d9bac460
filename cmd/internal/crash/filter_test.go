package crash

import (
	"slices"
	"strings"
	"testing"
)

const (
	overflow = `runtime: goroutine stack exceeds 1000000000-byte limit
runtime: sp=0xc020160380 stack=[0xc020160000, 0xc040160000]
fatal error: stack overflow

runtime stack:
runtime.throw({0x4a1b2c?, 0x0?})
	runtime/panic.go:1094 +0x48 fp=0x7ffc sp=0x7ffc pc=0x46

goroutine 1 gp=0xc000002380 m=0 mp=0x56 [running]:
`
	leaf    = "main.Leaf({0x0?, 0x1?})\n\tdeep.nsp:2 +0x1 fp=0xc0 sp=0xc0 pc=0x4\n"
	walk    = "main.(*Tree).Walk(...)\n\tC:/my trees/deep.nsp:7\n"
	inGo    = "example.com/app/helper.Loop(0x1)\n\texample.com/app/helper/loop.go:9 +0x1d\n"
	waiting = "\ngoroutine 2 gp=0xc0 m=nil [chan receive]:\nmain.Idle()\n\tidle.nsp:1 +0x1\nmain.Idle()\n\tidle.nsp:1 +0x1\n"
	help    = "  help: " + recursionHelp + "\n"
)

func TestFilter(t *testing.T) {
	for _, test := range []struct{ name, input, want string }{
		{name: "ordinary output", input: "one\n\nruntime: is a word\nsee runtime: out of memory\nruntime"},
		{name: "a look-alike with no stack", input: "runtime: out of memory, I fear\nbut on we go\n"},
		{
			"recursion", "before\n" + overflow + leaf + walk + walk + "...99 frames elided...\n" + walk + waiting,
			"before\nC:/my trees/deep.nsp:7: error: stack overflow in walk\n" + help,
		},
		{
			"recursion in Go", overflow + inGo + inGo + walk + leaf + waiting,
			"C:/my trees/deep.nsp:7: error: stack overflow in walk\n" +
				"  note: the recursion is in the Go function example.com/app/helper.Loop\n" + help,
		},
		{
			"memory", "fatal error: runtime: out of memory\n\ngoroutine 1 [running]:\n" + inGo + leaf,
			"deep.nsp:2: error: out of memory in main.Leaf\n",
		},
	} {
		for _, size := range []int{1, 7, len(test.input)} {
			var got strings.Builder
			f := NewFilter(&got)
			for chunk := range slices.Chunk([]byte(test.input), size) {
				f.Write(chunk)
			}
			crashed := f.Finish(func(_ string, line int) string { return map[int]string{7: "walk"}[line] })
			want := test.want
			if want == "" {
				want = test.input
			}
			if got.String() != want || crashed != (test.want != "") {
				t.Errorf("%s, in writes of %d: crashed is %v, and the output is\n%s\nwant\n%s", test.name, size, crashed, &got, want)
			}
		}
	}
}

func TestPromptIsNotHeldBack(t *testing.T) {
	var got strings.Builder
	NewFilter(&got).Write([]byte("name? "))
	if got.String() != "name? " {
		t.Errorf("got %q", &got)
	}
}
