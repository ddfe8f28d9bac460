package lower

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/optimise"
	"github.com/newspeak-go/newspeak/gogen/internal/tidy"
	"github.com/newspeak-go/newspeak/sema"
)

// A body lowers the code of one top-level declaration.
type body struct {
	*module
	name    string     // in Go, which its helpers are named after
	entryOf *sema.Proc // set if this is the way in for Go callers of that procedure
	helpers []ir.Decl
	counts  map[string]int // of helpers, by kind
	vars    map[*sema.Var]local
	loops   map[*sema.Loop]*loop
	out     []ir.Stmt // the block being written
	frame

	// The rest is for a specialisation.
	fast  *optimise.Specialisation
	dying map[sema.Expr][]*sema.Var // by the value of the return that frees them
	// ownNames holds what the procedure's own text binds, once a word loop has asked.
	ownNames map[string]bool
}

// A frame is what belongs to the Go function being written.
type frame struct {
	results    []rep
	self       *selfCalls // nil where a tail call cannot become a loop
	view       *ir.Var    // set in code that runs while a type's tables are being built
	spares     *ir.Var
	ownsSpares bool // it declares spares, rather than take it
}

// A local is a NEWSPEAK variable in Go.
type local struct {
	*ir.Var
	rep rep
}

func (m *module) newBody(name string) *body {
	return &body{
		module: m, name: name, counts: map[string]int{}, vars: map[*sema.Var]local{}, loops: map[*sema.Loop]*loop{},
		dying: map[sema.Expr][]*sema.Var{},
	}
}

// finish tidies decl, which holds f, and returns it with its helpers.
func (b *body) finish(decl ir.Decl, f *ir.Func) []ir.Decl {
	if b.fast != nil {
		tidy.Specialisation(f)
	} else {
		tidy.Func(f)
	}
	return append([]ir.Decl{decl}, b.helpers...)
}

func (b *body) emit(stmts ...ir.Stmt) { b.out = append(b.out, stmts...) }

func at(span frontend.Span) ir.Origin { return ir.Origin{Span: span} }

// block returns the statements that write emits.
func (b *body) block(write func()) []ir.Stmt {
	outer := b.out
	b.out = nil
	write()
	stmts := b.out
	b.out = outer
	return stmts
}

// inFrame returns the statements that write emits as the body of another Go function.
func (b *body) inFrame(f frame, write func()) []ir.Stmt {
	outer := b.frame
	b.frame = f
	defer func() { b.frame = outer }()
	stmts := b.block(write)
	if b.ownsSpares {
		start := &ir.Define{Vars: []*ir.Var{b.spares}, Values: []ir.Expr{pure(ir.Name{Name: "new"}, b.spares.Type.(*ir.Unary).X)}}
		stmts = append([]ir.Stmt{start}, stmts...)
	}
	return stmts
}

// hold says how Go holds a variable, where that is not how its type would have it.
func (b *body) hold(v *sema.Var, r rep) local {
	held := local{&ir.Var{
		Name: v.Name, Type: b.goType(r), Made: v.Made,
		Changes: v.Assigned || v.Stepped, Shared: v.Assigned && v.Captured,
	}, r}
	b.vars[v] = held
	return held
}

func (b *body) local(v *sema.Var) local {
	if held, ok := b.vars[v]; ok {
		return held
	}
	if storage := b.plan.Storage[v]; storage != 0 {
		return b.hold(v, rep{storage: storage})
	}
	return b.hold(v, repOf(v.Type))
}

func (b *body) temp(name string, r rep) local {
	return local{&ir.Var{Name: name, Type: b.goType(r), Made: true}, r}
}

func (b *body) define(span frontend.Span, v *ir.Var, value ir.Expr) {
	b.emit(&ir.Define{Origin: at(span), Vars: []*ir.Var{v}, Values: []ir.Expr{value}})
}

// companions looks up the tables that go with variables which have just been given their values.
func (b *body) companions(vars ...*sema.Var) {
	for _, v := range vars {
		for _, companion := range v.Companions {
			b.into(companion, discard)
		}
	}
}

// function lowers f with the given Go signature, or with its own where that is nil.
func (b *body) function(f *sema.Function, params, results []rep) *ir.Func {
	return b.functionIn(frame{results: results}, f, params)
}

func (b *body) functionIn(fr frame, f *sema.Function, params []rep) *ir.Func {
	formals := slices.Concat(f.Tables, f.Formals)
	if params == nil {
		params = repsOfVars(formals)
	}
	if fr.results == nil {
		fr.results = repsOf(f.Results)
	}
	lowered := &ir.Func{Results: b.goTypes(fr.results)}
	for i, v := range formals {
		lowered.Params = append(lowered.Params, b.hold(v, params[i]).Var)
	}
	lowered.Body = b.inFrame(fr, func() {
		b.companions(formals...)
		b.into(f.Body, discard)
	})
	return lowered
}

// needsStatements reports whether x cannot be one Go expression.
func needsStatements(x sema.Expr) bool {
	switch x := x.(type) {
	case *sema.Block, *sema.If, *sema.Loop, *sema.Case, *sema.Try, *sema.Parallel, *sema.Assign, *sema.Bind:
		return true
	case *sema.Retype:
		return needsStatements(x.X)
	}
	return x.Info().Never
}

// jumpsOut reports whether x holds a return, or leaves a loop that is not within it.
func jumpsOut(x sema.Expr) (found bool) {
	inside := map[*sema.Loop]bool{}
	sema.Inspect(x, func(x sema.Expr) bool {
		switch x := x.(type) {
		case *sema.Loop:
			inside[x] = true
		case *sema.Break:
			found = found || !inside[x.Loop]
		case *sema.Return:
			found = true
		}
		return !found
	})
	return found
}

// lift makes a helper function of what write emits, and returns the call. The helper takes the
// variables that it uses, and a pointer to those that it changes.
func (b *body) lift(x sema.Expr, results []rep, write func()) ir.Expr {
	kind, span := helperKind(x), x.Info().Span
	b.counts[kind]++
	name := b.names.Helper(b.Module, b.name, kind, b.counts[kind])
	decl := &ir.FuncDecl{Name: name, Origin: ir.Origin{Span: span, Above: []string{
		fmt.Sprintf("%s is %s that %s needs the value of.", name, helperNouns[kind], b.name),
	}}}
	b.helpers = append(b.helpers, decl)
	f := &ir.Func{Results: b.goTypes(results), ByRef: map[*ir.Var]bool{}}
	f.Body = b.inFrame(frame{results: results, view: b.view}, write)
	// The variables are not parameters yet, so tidying cannot take a store into one for dead.
	tidy.Func(f)
	var assigned map[*ir.Var]bool
	f.Params, assigned = ir.FreeVars(f.Body)
	call := &ir.Call{Func: ir.Name{Name: name}, Span: span}
	for _, v := range f.Params {
		var arg ir.Expr = v
		if assigned[v] || v.Shared {
			arg, f.ByRef[v] = addressOf(v), true
		}
		call.Args = append(call.Args, arg)
	}
	if effects := effectsOfAll(f.Body); !effects.Writes && !ir.Contains(f.Body, isFuncLiteral) && len(f.ByRef) == 0 {
		call.Effect = ir.Observes
	}
	decl.Func = f
	return call
}

func isFuncLiteral(node any) bool {
	_, ok := node.(*ir.Func)
	return ok
}

func effectsOfAll(stmts []ir.Stmt) (effects ir.Effects) {
	for _, s := range stmts {
		effects.Add(s)
	}
	return effects
}

var helperNouns = map[string]string{
	"Block": "a block", "Choice": "a choice", "Loop": "a loop", "Try": "an attempt",
	"Collect": "a collect", "Reduce": "a reduce",
}

func helperKind(x sema.Expr) string {
	switch x := x.(type) {
	case *sema.If, *sema.Case:
		return "Choice"
	case *sema.Loop:
		return "Loop"
	case *sema.Try:
		return "Try"
	case *sema.Block:
		if x.Form == "reduce" {
			return "Reduce"
		} else if x.Form != "" {
			return "Collect"
		}
	case *sema.Retype:
		return helperKind(x.X)
	}
	return "Block"
}
