package api

import (
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/gogen/internal/comment"
	"github.com/newspeak-go/newspeak/gogen/internal/instance"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/naming"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file makes the Go tests: one for each deftest, and a test and a fuzz target for the laws of each exported type.
//
// Laws need samples. Those of a library type are built from random numbers. A user's type may have
// invariants, so its samples are what the exported procedures make of its constants and of other samples.

// A test is a deftest, or the laws of a type.
type test struct {
	code   *mir.Func
	source *sema.Test
	// The rest is for laws.
	of      *Type
	leftOut []string
}

// A sampler is the ways to make objects of a type.
type sampler struct {
	examples []*mir.Const
	random   *mir.Func // takes a source of integers; nil for a type of the user's
	fn       *mir.Func // once it is built
}

func (p *Plan) planTests() {
	for _, source := range instance.Definitions[*sema.Test](p.module) {
		code, err := p.specialiser.Test(source)
		if needsTables(err) || err == nil && p.hasTables && usesState(code) {
			code, err = p.onTables("Test"+naming.Title(source.Name), source.Body, nil, nil, nil)
		}
		p.tests = append(p.tests, test{code: p.keep(code, err, source.Span, "this test"), source: source})
	}
	p.samplers = map[*repr.Type]*sampler{}
	for _, t := range p.Types {
		p.planSampler(t)
		if code, leftOut, err := p.specialiser.Laws(t.Type); code != nil || err != nil {
			p.tests = append(p.tests, test{code: p.keep(code, err, t.Export.Span, "a law of this type"), of: t, leftOut: leftOut})
		}
	}
}

func (p *Plan) planSampler(t *Type) {
	s, integer := new(sampler), p.builtin(rt.IntegerType)
	p.samplers[t.Type] = s
	s.examples, _ = p.specialiser.Examples(t.Type) // a sampler does without what cannot be made
	if !p.restricts(t.Type, "Ring") && !(p.restricts(t.Type, "AbelianGroup") && t.Decl.Module == p.library.Algebra) {
		return
	}
	next, _ := p.program.Types.Of(rt.FuncType("(fcn (#) #)", integer.Object.Value(), integer.Object.Value()))
	if random, err := p.specialiser.Helper("sample", t.Type, next); err == nil {
		s.random = p.keep(random, nil, t.Export.Span, "")
	}
}

var testingPackage = ir.Package{Path: "testing", Name: "testing"}

func (p *Plan) testingType(name string) *repr.Type {
	return p.program.Types.Pointer(p.program.Types.Imported(testingPackage, name))
}

// testName returns a name that nothing else has.
func (p *Plan) testName(name string) string {
	for _, isTaken := p.goNames[name]; isTaken; _, isTaken = p.goNames[name] {
		name += "_"
	}
	p.goNames[name] = p.module.Exports[0].Span
	return name
}

func (p *Plan) buildTests() {
	for _, each := range p.tests {
		if each.source == nil {
			p.buildLaws(each)
			continue
		}
		name := p.testName("Test" + naming.Call(each.source.Name, 0))
		public := mir.Public{Name: name, IsTest: true, Form: each.source.Form, Doc: comment.Sentence(name, nil, false, "is the test "+each.source.Name+".")}
		p.wrap(public, func(w *wrapper) []mir.Operand {
			t := w.param("t", w.testingType("T"))
			body := w.Lambda(w.program.Types.Func(nil, nil), func([]mir.Operand) []mir.Operand { return w.call(each.code, nil) })
			return w.Native(mir.Native{Name: "Test", Effect: mir.Anything}, []mir.Operand{t, body})
		})
	}
}

func (p *Plan) buildLaws(laws test) {
	t, types := laws.of, p.program.Types
	check := p.private("try-laws", func(w *wrapper) []mir.Operand {
		args := []mir.Operand{w.param("t", w.testingType("T")), w.param("data", w.byteSlice())}
		samples := laws.code.Params[0].Type
		return w.Native(mir.Native{Name: "TestLaws", Effect: mir.Anything}, append(args,
			w.Converter(w.samplerType(), t.Type, func(s mir.Operand) mir.Operand { return w.sample(t.Type, s) }),
			w.Converter(t.Type, w.builtin(rt.StringType), func(x mir.Operand) mir.Operand { return w.call(t.show, []*repr.Type{w.builtin(rt.StringType)}, x)[0] }),
			w.Lambda(types.Func([]*repr.Type{types.Slice(t.Type)}, nil), func(slice []mir.Operand) []mir.Operand {
				return w.call(laws.code, nil, w.Value(mir.Convert, samples, slice[0]))
			})))
	})
	check.Subject = t.Type
	name := naming.Title(t.Name) + "Laws"
	public := mir.Public{Name: p.testName("Test" + name), IsTest: true, Form: t.Export.Form}
	public.Doc = []string{fmt.Sprintf("%s tries the laws of %s on samples that are the same in every run.", public.Name, t.Name)}
	if laws.leftOut != nil {
		public.Doc = append(public.Doc, "It leaves out those that make types at run time: "+strings.Join(laws.leftOut, ", ")+".")
	}
	p.wrap(public, func(w *wrapper) []mir.Operand {
		return w.call(check, nil, w.param("t", w.testingType("T")), w.program.Constants.Blank(w.byteSlice()))
	})
	public.Name = p.testName("Fuzz" + name)
	public.Doc = []string{fmt.Sprintf("%s tries the laws of %s on samples that the fuzzer steers.", public.Name, t.Name)}
	p.wrap(public, func(w *wrapper) []mir.Operand {
		f := w.param("f", w.testingType("F"))
		seed := w.Value(mir.Convert, w.byteSlice(), w.program.Constants.Text("seed"))
		w.Native(mir.Native{Name: "Add", Method: true, Effect: mir.Anything}, []mir.Operand{f, seed})
		target := w.Lambda(types.Func(mir.TypesOf(check.Params), nil), func(args []mir.Operand) []mir.Operand {
			args[0].(*mir.Value).Name, args[1].(*mir.Value).Name = "t", "data"
			return w.call(check, nil, args...)
		})
		return w.Native(mir.Native{Name: "Fuzz", Method: true, Effect: mir.Anything}, []mir.Operand{f, target})
	})
}

func (p *Plan) samplerType() *repr.Type {
	return p.program.Types.Pointer(p.program.Types.Imported(mir.RuntimePackage, "Sampler"))
}

// samplerMethods names the method of rt.Sampler for each built-in type that it has one for.
var samplerMethods = map[repr.Kind]string{repr.Integer: "Small", repr.Word: "Word", repr.Boolean: "Bool"}

func (p *Plan) canSample(t *repr.Type) bool {
	return samplerMethods[t.Kind] != "" || p.samplers[t] != nil || t.Kind == repr.Vector && p.canSample(t.Elem)
}

// sample adds the making of a value of t, with choices from the sampler s.
func (w *wrapper) sample(t *repr.Type, s mir.Operand) mir.Operand {
	switch {
	case samplerMethods[t.Kind] != "":
		return w.Native(mir.Native{Name: samplerMethods[t.Kind], Method: true, Effect: mir.Anything}, []mir.Operand{s}, t)[0]
	case t.Kind == repr.Vector:
		return w.Runtime("Samples", mir.Anything, t, s, w.maker(t.Elem, func() mir.Operand { return w.sample(t.Elem, s) }))
	}
	own := w.samplers[t]
	if own.fn == nil {
		own.fn = &mir.Func{Words: []string{"sample"}, Subject: t, Results: []*repr.Type{t}}
		w.fill(own.fn, func(w *wrapper) []mir.Operand {
			s := w.param("s", w.samplerType())
			return []mir.Operand{w.Native(mir.Native{Name: "Sample", Instantiate: true, Effect: mir.Anything}, append([]mir.Operand{s}, w.makers(t, s)...), t)[0]}
		})
	}
	return w.call(own.fn, nil, s)[0]
}

func (w *wrapper) maker(t *repr.Type, build func() mir.Operand) mir.Operand {
	return w.Lambda(w.program.Types.Func(nil, []*repr.Type{t}), func([]mir.Operand) []mir.Operand { return []mir.Operand{build()} })
}

func (w *wrapper) makers(t *repr.Type, s mir.Operand) (makers []mir.Operand) {
	own := w.samplers[t]
	if own.random != nil {
		makers = append(makers, w.maker(t, func() mir.Operand {
			next := w.Lambda(own.random.Params[0].Type, func(limit []mir.Operand) []mir.Operand {
				return w.Native(mir.Native{Name: "Below", Method: true, Effect: mir.Anything}, append([]mir.Operand{s}, limit...), limit[0].TypeOf())
			})
			return w.call(own.random, []*repr.Type{t}, next)[0]
		}))
	}
	if own.random != nil && w.isAllLibrary(t) {
		return makers
	}
	for _, example := range own.examples {
		makers = append(makers, w.maker(t, func() mir.Operand { return example }))
	}
	for _, each := range w.items {
		at := slices.Index(each.results, t)
		if at < 0 || len(each.params) == 0 || slices.ContainsFunc(each.params, func(param *repr.Type) bool { return !w.canSample(param) }) ||
			each.code.Effect&mir.Writes != 0 && usesState(each.code) {
			continue
		}
		makers = append(makers, w.maker(t, func() mir.Operand {
			var args []mir.Operand
			for _, param := range each.params {
				args = append(args, w.sample(param, s))
			}
			return w.call(each.code, each.results, args...)[at]
		}))
	}
	return makers
}
