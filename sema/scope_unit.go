package sema

import (
	"strconv"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// A unit is the module being checked, with all that the parts of the checker share.
type unit struct {
	module      *Module
	config      Config
	diagnostics frontend.Diagnostics
	foreign     foreignSyntax  // the latest
	rootSolver  *solver.Solver // knows no facts

	decls      []*Decl // types and extensions, parents first once the hierarchy is settled
	procs      []*Proc
	globals    []*Global
	subdomains []*Subdomain
	laws       []*Law
	tests      []*Test
	parts      map[Definition][]Definition // that the checker has made
	// unusable holds the names whose definitions could not be read, so that uses of them are not errors too.
	unusable   map[string]bool
	expansions map[*frontend.Node]*frontend.Node

	// Until declaring is false, checks that need the whole hierarchy wait in deferred.
	declaring bool
	deferred  []func()

	// checkGlobal is the one way from declarations to code: a signature may name a constant, whose
	// type is that of its value.
	checkGlobal func(*Global)
	computing   []string // the constants that are being checked, outermost first

	overloadIndexes map[overloadSet]*overloadIndex
	assigned        map[*frontend.Node]bool    // by the name that declares the variable
	functions       map[string]*solver.Unknown // the value of each procedure that is used as one
	artUses         map[*frontend.Node]*Decl
	tableUses       uses // what the code in tables uses
}

func (u *unit) checksBodyOf(def Definition) bool {
	return u.config.Bodies == nil || u.config.Bodies(def.Head().Span.Origin().Source)
}

// afterDeclaring runs a check once every type is known.
func (cx *context) afterDeclaring(check func(*context)) {
	if !cx.declaring {
		check(cx)
		return
	}
	later := cx.topLevel()
	cx.deferred = append(cx.deferred, func() { check(later) })
}

func (u *unit) builtin(b Builtin) *Decl { return u.module.prelude.builtins[b] }

// literal returns a constant of a built-in type.
func (u *unit) literal(span frontend.Span, b Builtin, text string) Expr {
	t := u.rootSolver.Scalar(b)
	if text != "-0" || b != RealType { // an art keeps 0.0 in its place
		t.Value = solver.Constant{Type: t.Declared(), Text: text}
	}
	return &Literal{valued(span, t), text}
}

var literalTypes = map[frontend.Kind]Builtin{
	frontend.Integer: IntegerType, frontend.Real: RealType, frontend.String: StringType,
	frontend.Symbol: SymbolType, frontend.Boolean: BooleanType,
}

// literalNode returns the constant that n is, or nil.
func (u *unit) literalNode(n *frontend.Node) Expr {
	b, ok := literalTypes[n.Kind]
	if !ok {
		return nil
	}
	if b == RealType {
		x, _ := strconv.ParseFloat(n.Text, 64)
		return u.literal(n.Span, b, strconv.FormatFloat(x, 'g', -1, 64))
	}
	return u.literal(n.Span, b, n.Text)
}

// placeAfter puts a definition that the checker made behind the one that it is part of.
func (u *unit) placeAfter(def, whole Definition) { u.parts[whole] = append(u.parts[whole], def) }
