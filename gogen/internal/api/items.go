package api

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/comment"
	"github.com/newspeak-go/newspeak/gogen/internal/instance"
	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/naming"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file chooses the calls that each item of an export stands for, and names them.

// An item is one exported function or method.
type item struct {
	*sema.ExportItem
	export *sema.Export
	owner  *Type // nil in (export ...)
	call   *sema.ExportCall

	goName          string
	isMethod        bool
	params, results []*repr.Type
	code            *mir.Func
	whyTables       string // empty unless it runs on them
}

func (p *Plan) exportItem(export *sema.Export, owner *Type, source *sema.ExportItem) {
	var arities []int
	var firstRefusal *refusal
	for _, call := range source.Calls {
		if slices.Contains(arities, call.Arity) {
			continue
		}
		each := &item{ExportItem: source, export: export, owner: owner, call: call}
		if why := p.findTypes(each); why != nil {
			firstRefusal = cmp.Or(firstRefusal, why)
			continue
		}
		arities, p.items = append(arities, call.Arity), append(p.items, each)
		p.name(each)
	}
	if arities == nil {
		p.errorf(source.Span, firstRefusal.help, "%s cannot be exported: %s", source.Name, firstRefusal.reason)
	}
}

// A refusal says why a call cannot be exported, and what to do.
type refusal struct{ reason, help string }

func (p *Plan) findTypes(each *item) (why *refusal) {
	each.params, why = p.evaluateTypes(each.call.FormalTypes, "takes")
	if why != nil {
		return why
	}
	for _, t := range each.params {
		if why := p.refuseCrossing(t, "takes", false); why != nil {
			return why
		}
	}
	if each.call.ResultTypes != nil {
		each.results, why = p.evaluateTypes(each.call.ResultTypes, "gives")
	} else if code, err := p.specialiser.Root(each.Name, each.call.Function, each.params); err == nil && !code.Diverges {
		each.results = code.Results
	} else {
		why = &refusal{"the exact type of its result does not follow from its arguments", "declare the result with an exact type, such as ~x"}
	}
	for _, t := range each.results {
		why = cmp.Or(why, p.refuseCrossing(t, "gives", true))
	}
	return why
}

func (p *Plan) evaluateTypes(f *sema.Function, verb string) (types []*repr.Type, why *refusal) {
	values, err := p.static.Run(f)
	if err != nil {
		return nil, &refusal{fmt.Sprintf("a type that it %s cannot be computed when the Go is generated: %v", verb, err), "compute its types from constants alone"}
	}
	for _, v := range values {
		t, err := p.program.Types.Of(v.AsType())
		if err != nil {
			return nil, &refusal{fmt.Sprintf("it %s %s, which cannot cross into Go", verb, brief(v.AsType())), "export a procedure that calls it, and takes and gives other types"}
		}
		types = append(types, t)
	}
	return types, nil
}

func isMaybe(t *repr.Type) bool {
	return t.Name == "" && t.Decl != nil && t.Decl.Name == "Maybe" && t.Decl.Module == t.Decl.Module.Builtin(sema.ObjectType).Module
}

// refuseCrossing says why values of t cannot cross, or returns nil.
func (p *Plan) refuseCrossing(t *repr.Type, verb string, isResult bool) (why *refusal) {
	switch {
	case t.Kind < repr.Scalar || t.Name != "":
	case t.Kind == repr.Vector:
		return p.refuseCrossing(t.Elem, verb+" a vector of", false)
	case isMaybe(t) && isResult:
		return p.refuseCrossing(t.Fields[0].Type, verb+" a <Maybe> of", false)
	case isMaybe(t):
		return &refusal{fmt.Sprintf("it %s a <Maybe>, which can cross only as a result", verb), "take the value and a <boolean> instead"}
	case t.Kind == repr.Func && t.Decl == nil:
		for i, part := range slices.Concat(t.Params, t.Results) {
			why = cmp.Or(why, p.refuseCrossing(part, verb+" a function with", i >= len(t.Params)))
		}
	case t.Kind == repr.Func:
		return &refusal{fmt.Sprintf("it %s a lazy value, which cannot cross into Go", verb), "use a function of no arguments instead"}
	default:
		return &refusal{fmt.Sprintf("it %s %s, which is not exported", verb, brief(t.Object)), fmt.Sprintf("add (export-type Name %s)", brief(t.Object))}
	}
	return why
}

func (p *Plan) name(each *item) {
	each.goName = naming.Call(each.Name, each.call.Arity)
	each.isMethod = each.call.Kind == sema.ExportMethod && each.owner.Name != "byte"
	if decoder := cmp.Or(each.GoName, each.goName); each.isDecoder(decoder) {
		each.isMethod = true
	} else if each.owner != nil && !each.isMethod {
		each.goName = naming.Title(each.owner.Name) + each.goName
	}
	each.goName = cmp.Or(each.GoName, each.goName)
	key := each.goName
	if each.isMethod {
		key = each.owner.Name + "." + key
	}
	if first, isTaken := p.goNames[key]; isTaken {
		p.collision(each, key, first)
	}
	p.goNames[key] = each.Span
	p.checkInterface(each)
}

func (p *Plan) collision(each *item, key string, first frontend.Span) {
	if first == each.Span {
		other := p.items[len(p.items)-2]
		p.errorf(each.Span, fmt.Sprintf("choose one, as in (%s args: (type ...)), or list each with a go: of its own; they take %d and %d arguments",
			each.Name, other.call.Arity, each.call.Arity),
			"%s stands for more than one call, and each would be %s in Go", each.Name, key)
		return
	}
	line, _ := first.Origin().Position()
	p.errorf(each.Span, fmt.Sprintf("give it another name, as in (%s go: Name)", each.Name), "%s would be %s in Go, as is the export on line %d", each.Name, key, line)
}

// specialiseItems gives each item its code. If some need tables, so do all that use the module's variables, of which there must be only one set.
func (p *Plan) specialiseItems() {
	errs := make([]error, len(p.items))
	for i, each := range p.items {
		each.code, errs[i] = p.specialiser.Root(each.Name, each.call.Function, each.params)
	}
	startErr := p.specialiser.KeepEffects()
	p.hasTables = needsTables(startErr) || slices.ContainsFunc(errs, needsTables)
	if p.hasTables {
		p.program.Globals = nil
	} else {
		p.keep(nil, startErr, p.module.Exports[0].Form.Span, "a constant")
	}
	for i, each := range p.items {
		if needsTables(errs[i]) || errs[i] == nil && (needsTables(startErr) || p.hasTables && usesState(each.code)) {
			name := each.goName
			each.whyTables = cmp.Or(reasonFor(errs[i]), reasonFor(startErr), "shares variables with code that does")
			if each.isMethod {
				name = each.owner.Name + name
			}
			each.code, errs[i] = p.onTables(name, each.call.Function, each.call.FormalTypes, each.params, each.results)
		}
		p.keep(each.code, errs[i], each.Span, each.Name+" cannot be exported: it")
	}
}

// reasonFor says what some code does that needs tables, and where. It is empty if err is nil.
func reasonFor(err error) string {
	var needs *instance.NeedsTables
	if !errors.As(err, &needs) {
		return ""
	} else if needs.Within == "" {
		return comment.InGo(needs.Reason)
	}
	return comment.InGo(needs.Reason) + ", in " + needs.Within
}

func usesState(f *mir.Func) bool {
	return slices.ContainsFunc(mir.Reachable(f), func(g *mir.Func) bool {
		return g.Body.Contains(func(s *mir.Stmt) bool {
			return s.Global != nil || slices.ContainsFunc(s.Args, func(x mir.Operand) bool { c, ok := x.(*mir.Const); return ok && c.IsMutable() })
		})
	})
}

func (p *Plan) buildItem(each *item) {
	public := mir.Public{Name: each.goName, IsMethod: each.isMethod, Catches: each.Errors, Form: each.export.Form}
	public.Doc = comment.Sentence(each.goName, each.doc(), len(each.results) > 0, each.fallbackDoc())
	if each.whyTables != "" {
		public.Doc = append(public.Doc, "", "It runs on tables, which is slower, since it "+each.whyTables+".")
	}
	if each.isDecoder(each.goName) || each.isEncoder() {
		p.buildCodec(public, each.owner, each.code, slices.Concat(each.params, each.results))
		return
	}
	p.wrap(public, func(w *wrapper) []mir.Operand {
		w.goInts = each.GoInts
		loan := termsOf(each)
		var args []mir.Operand
		for i, t := range each.params {
			args = append(args, w.inward(w.param(each.call.Function.Formals[i].Name, w.goType(t)), t, loan))
		}
		return w.outwardResults(w.call(each.code, each.results, args...))
	})
}

// doc returns the comment of what the item calls, unless that speaks of it by another name. Where it speaks of
// a formal that is the type, it gets the type's name.
func (each *item) doc() (lines []string) {
	p := each.call.Proc
	if p != nil && p.Name != each.Name {
		return nil
	} else if p == nil || each.call.Kind != sema.ExportOfType || p.Function.Formals[0].Name == "a" {
		return each.call.Doc
	}
	formal := regexp.MustCompile(`(^| )` + regexp.QuoteMeta(p.Function.Formals[0].Name) + `([ .,]|$)`)
	for _, line := range each.call.Doc {
		lines = append(lines, formal.ReplaceAllString(line, "${1}"+each.owner.Name+"$2"))
	}
	return lines
}

// fallbackDoc says what a call does whose procedure has no comment.
func (each *item) fallbackDoc() string {
	var names []string
	for _, formal := range each.call.Function.Formals {
		names = append(names, naming.Local(formal.Name, false))
	}
	isOperator := !strings.ContainsFunc(each.Name, unicode.IsLetter)
	switch {
	case each.call.Kind == sema.ExportDist:
		return fmt.Sprintf("returns the %s of %s.", each.Name, each.owner.Name)
	case each.call.Kind == sema.ExportConstant:
		return fmt.Sprintf("returns the constant %q.", each.Name)
	case each.Name == "=" && len(names) == 2:
		return fmt.Sprintf("reports whether %s equals %s.", names[0], names[1])
	case isOperator && len(names) == 2 && len(each.results) == 1 && each.results[0].Object == rt.BooleanType:
		return fmt.Sprintf("reports whether %s %s %s.", names[0], each.Name, names[1])
	case isOperator && len(names) == 2:
		return fmt.Sprintf("returns %s %s %s.", names[0], each.Name, names[1])
	case isOperator && len(names) == 1:
		return fmt.Sprintf("returns %s%s.", each.Name, names[0])
	}
	return fmt.Sprintf("calls the procedure %q.", each.Name)
}
