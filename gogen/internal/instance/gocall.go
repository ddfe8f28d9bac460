package instance

import (
	"fmt"
	"go/types"
	"path"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/naming"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/gogen/internal/rtextra"
	"github.com/newspeak-go/newspeak/internal/eval"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file walks the calls of Go functions that a defgo makes.

// libraryGo gives, for each Go function of the library, the one of the private runtime that does the same on slices.
var libraryGo = map[string]string{
	"bigProbablyPrime": "ProbablyPrime", "bigPowerMod": "PowerMod", "bigInverseMod": "InverseMod",
	"bigToLimbs": "ToLimbs", "bigFromLimbs": "FromLimbs", "bigMulLimbs": "MulLimbs",
}

// LibraryGo returns the same functions for the evaluator.
func LibraryGo() eval.Symbols {
	words := func(v *rt.Vector) []uint64 { return rtextra.VectorElements(v.Value(), rt.Value.Word) }
	vector := func(limbs []uint64) *rt.Vector { return rt.FromGoSlice(rt.WordType, limbs, rt.WordValue) }
	return eval.Symbols{
		"bigProbablyPrime": rtextra.ProbablyPrime, "bigPowerMod": rtextra.PowerMod, "bigInverseMod": rtextra.InverseMod,
		"bigToLimbs":   func(x rt.Int) *rt.Vector { return vector(rtextra.ToLimbs(x)) },
		"bigFromLimbs": func(v *rt.Vector) rt.Int { return rtextra.FromLimbs(words(v)) },
		"bigMulLimbs":  func(u, v *rt.Vector) *rt.Vector { return vector(rtextra.MulLimbs(words(u), words(v))) },
	}
}

func (b *body) libraryGoCall(p *sema.Proc, name string, args []value) []value {
	result := rt.VectorOf(rt.WordType)
	if d := p.Function.Results[0].Decl(); d.Builtin != sema.VectorType {
		result = b.static.Named(d)
	}
	return []value{dynamic(b.Runtime(libraryGo[name], mir.Reads|mir.Allocates, b.representation(result), b.operands(args)...))}
}

func (b *body) refuse(message, help string) {
	panic(stop{frontend.Diagnostics{{Span: b.Span, Message: message, Help: help}}})
}

// goPackage returns the package of something that a defgo names. An empty path is its module's own, unless the name is Go's.
func (b *body) goPackage(importPath, name string) ir.Package {
	if importPath != "" {
		return ir.Package{Path: importPath, Name: naming.Local(path.Base(importPath), true), Guessed: true}
	}
	if home := b.instance.Of; home != nil && home.Module != b.root && types.Universe.Lookup(name) == nil {
		b.refuse(fmt.Sprintf("a standalone module takes in no Go from %s, so it cannot call its %s", path.Base(home.Module.Path), name),
			"move the function to a Go package of its own, and name that by its import path in the defgo")
	}
	return mir.OwnPackage
}

func (b *body) goCall(x *sema.GoCall, args []value) []value {
	f, types := x.Func, b.Program.Types
	var operands []mir.Operand
	var loans []func()
	for i, arg := range args {
		own := b.operand(arg)
		operands = append(operands, b.toGo(own, f.Params[i]))
		if lent := operands[i]; f.Params[i].Crossing == sema.Slice && !(arg.isKnown() && arg.isFrozen) {
			loans = append(loans, func() {
				back := b.Converter(lent.TypeOf().Elem, own.TypeOf().Elem, func(x mir.Operand) mir.Operand {
					return b.fromGo(x, *f.Params[i].Element, own.TypeOf().Elem)
				})
				b.Native(mir.Native{Name: "MapInto", Effect: mir.Anything}, []mir.Operand{own, lent, back})
			})
		}
	}
	var own, foreign []*repr.Type
	for i, result := range f.Results {
		own = append(own, b.ownType(x.Types[i].Decl(), result))
		foreign = append(foreign, b.goType(result, own[i]))
	}
	if f.Fails {
		foreign = append(foreign, types.Predeclared("error"))
	}
	results := b.Native(mir.Native{Package: b.goPackage(f.Path, f.Name), Name: f.Name, Effect: mir.Anything}, operands, foreign...)
	for _, giveBack := range loans {
		giveBack()
	}
	if f.Fails {
		results[len(own)].(*mir.Value).Name = "err"
		b.Native(mir.Native{Name: "Check", Effect: mir.Fails}, results[len(own):])
	}
	var values []value
	for i, t := range own {
		values = append(values, dynamic(b.fromGo(results[i], f.Results[i], t)))
	}
	return values
}

func (b *body) ownType(d *sema.Decl, t sema.GoType) *repr.Type {
	if t.Crossing == sema.Slice {
		return b.representation(rt.VectorOf(b.static.Named(b.root.Builtin(t.ElementType))))
	} else if d.HasTable() || len(d.Params) > 0 || d.Builtin == sema.ObjectType {
		b.refuseRuntimeType()
	}
	return b.representation(b.static.Named(d))
}

func (b *body) refuseRuntimeType() {
	b.refuse("this Go function takes or gives a type of the runtime, which a standalone package keeps to itself",
		"use Go's own types, such as *big.Int, int, string, []byte and slices of those")
}

// goType returns the Go type that a value of own crosses as.
func (b *body) goType(t sema.GoType, own *repr.Type) *repr.Type {
	types := b.Program.Types
	switch {
	case t.Crossing == sema.BigInteger:
		return types.BigInt()
	case t.Crossing == sema.ByteSlice:
		return types.Slice(types.Predeclared("byte"))
	case t.Crossing == sema.Slice:
		return types.Slice(b.goType(*t.Element, own.Elem))
	case t.Crossing == sema.Convert, t.Crossing == sema.GoInteger:
		if pkg := b.goPackage(t.Path, t.Name); pkg != mir.OwnPackage {
			return types.Imported(pkg, t.Name)
		}
		return types.Predeclared(t.Name)
	case t.Crossing == sema.AsValue || own.Kind != repr.Boolean && own.Kind != repr.Word && own.Kind != repr.Real && own.Kind != repr.String:
		b.refuseRuntimeType()
	}
	return own
}

func (b *body) toGo(x mir.Operand, t sema.GoType) mir.Operand {
	foreign := b.goType(t, x.TypeOf())
	switch t.Crossing {
	case sema.BigInteger:
		return b.Native(mir.IntToBig, []mir.Operand{x}, foreign)[0]
	case sema.GoInteger:
		return b.Native(mir.Native{Name: "ToGoInt", Instantiate: true, Effect: mir.Fails}, []mir.Operand{x}, foreign)[0]
	case sema.Convert, sema.ByteSlice:
		return b.Value(mir.Convert, foreign, x)
	case sema.Slice:
		return b.MapVector(x, foreign, func(element mir.Operand) mir.Operand { return b.toGo(element, *t.Element) })
	}
	return x
}

func (b *body) fromGo(x mir.Operand, t sema.GoType, own *repr.Type) mir.Operand {
	switch t.Crossing {
	case sema.BigInteger:
		return b.Native(mir.IntFromBig, []mir.Operand{x}, own)[0]
	case sema.GoInteger:
		return b.Runtime("FromGoInt", 0, own, x)
	case sema.Convert, sema.ByteSlice:
		return b.Value(mir.Convert, own, x)
	case sema.Slice:
		return b.MapVector(x, own, func(element mir.Operand) mir.Operand { return b.fromGo(element, *t.Element, own.Elem) })
	}
	return x
}
