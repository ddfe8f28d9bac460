package eval

import (
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// A procedure takes tables and then arguments. It returns its first value, and any others.
type procedure func(inputs []rt.Value) (first rt.Value, more []rt.Value)

func first(value rt.Value, _ []rt.Value) rt.Value { return value }

func all(count int, first rt.Value, more []rt.Value) []rt.Value {
	if count == 0 {
		return nil
	}
	return append([]rt.Value{first}, more[:count-1]...)
}

// A function is interpreted code.
type function struct {
	world  *World
	name   string
	source *sema.Function
	// derived is set for code that the checker has made, whose errors are blamed on its caller.
	derived bool
	// given has the nodes whose values are known beforehand.
	given map[sema.Expr]rt.Value

	once     sync.Once
	body     code
	size     int   // of its frame
	cost     int64 // in stack, as the depth of its closures
	captures []capture
}

func (w *World) function(name string, source *sema.Function) *function {
	return remember(w, w.functions, source, func() *function { return &function{world: w, name: name, source: source} })
}

// A frame is the state of one call.
type frame struct {
	function *function
	slots    []rt.Value
	more     []rt.Value     // the values after the first, of the code that ran last
	jump     jump           // under way, so that enclosing code must pass on what it is given
	next     *frame         // a call to make in place of returning
	at       *frontend.Span // of the last operation that could fail
	view     *rt.View       // set while a type's tables are being built
}

// A jump is a return, or the number of the loop that is being left.
type jump int

const (
	noJump jump = iota
	returning
	firstLoop
)

// code evaluates an expression, and returns its first value.
type code func(*frame) rt.Value

func (fn *function) newFrame() *frame {
	fn.once.Do(func() { newCompiler(fn, nil).compile() })
	return &frame{function: fn, slots: make([]rt.Value, fn.size)}
}

func (fn *function) call(inputs []rt.Value) (rt.Value, []rt.Value) {
	f := fn.newFrame()
	copy(f.slots, inputs)
	return f.run()
}

// Go cannot recover from running out of stack, so recursion is stopped before that. The counts are
// for the whole program, because compiled code that calls back says nothing of its goroutine.
var (
	stackUsed atomic.Int64
	unwound   atomic.Int32 // frames that the error under way has left
)

const (
	maxStack     = 3_000_000 // closures, which take about 400 MB
	tracedFrames = 16
)

// An Overflow is what runaway recursion panics with. It is no *rt.Error, so that try cannot catch it.
type Overflow struct{ Place, Procedure string }

func (o Overflow) Error() string {
	return fmt.Sprintf("%s: error: stack overflow: the recursion in %s is too deep", o.Place, o.Procedure)
}

// run evaluates f's function, and then each that is called in tail position.
func (f *frame) run() (rt.Value, []rt.Value) {
	cost, ended := f.function.cost, false
	defer func() {
		stackUsed.Add(-cost)
		if !ended && unwound.Add(1) <= tracedFrames {
			panic(f.blame(recover()))
		}
	}()
	if stackUsed.Add(cost) > maxStack && !f.function.derived {
		panic(Overflow{placeOf(f.function.source.Body.Info().Span), f.function.name})
	}
	if unwound.Load() != 0 {
		unwound.Store(0)
	}
	for {
		rt.Poll()
		f.function.world.static.burn()
		value := f.function.body(f)
		if f.next == nil {
			ended = true
			return value, f.more
		}
		f = f.next
		if f.function.cost > cost {
			stackUsed.Add(f.function.cost - cost)
			cost = f.function.cost
		}
	}
}

// blame adds f's place to an error.
func (f *frame) blame(raised any) any {
	if err, ok := raised.(*rt.Error); ok && f.at != nil && !f.function.derived && f.at.Source != nil {
		return err.From(placeOf(*f.at))
	}
	return raised
}

func placeOf(span frontend.Span) string {
	span = span.Origin()
	line, _ := span.Position()
	return fmt.Sprintf("%s:%d", span.Source.Name, line)
}
