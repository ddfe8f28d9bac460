package instance

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/internal/eval"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file writes out check-laws for one type: a call of rt.TryLaw for each law of the type, in each view.

// Laws returns a function that tries the laws of t on a vector of samples, or nil if t has none.
// It leaves out those that need tables, and names them.
func (s *Specialiser) Laws(t *repr.Type) (f *mir.Func, leftOut []string, err error) {
	samples, err := s.Program.Types.Of(rt.VectorOf(t.Object))
	if err != nil {
		return nil, nil, err
	}
	f, err = s.build("check-laws", []*repr.Type{samples}, func(b *body, args []value) []value {
		leftOut = b.checkLaws(args[0], true)
		return nil
	})
	if err != nil || len(f.Body) == 1 {
		return nil, leftOut, err
	}
	f.Subject, f.Params[0].Name, f.AlwaysInline, f.KeepsShape = t, "samples", false, true
	return f, leftOut, nil
}

func (b *body) checkLaws(samples value, mayLeaveOut bool) (leftOut []string) {
	vector := b.operand(samples)
	t := vector.TypeOf().Elem
	var quote mir.Operand
	for _, law := range Definitions[*sema.Law](b.modules...) {
		if !b.static.Restricts(t.Object, law.Bound) {
			continue
		}
		views := [][]value{nil}
		if law.Bound.HasTable() {
			views = mapped(b.static.Views(t.Object, law.Bound), func(table rt.Value) []value { return []value{known(table)} })
		}
		if quote == nil {
			quote = b.closure(b.Program.Types.Func([]*repr.Type{t}, []*repr.Type{b.builtin(rt.StringType)}), func(args []value) { b.finish(b.quote(args[0])) })
			quote.(*mir.Value).Name = "show"
		}
		for _, tables := range views {
			before := *b
			err := catch(func() { b.tryLaw(law, tables, vector, quote) })
			if mayLeaveOut && errors.As(err, new(*NeedsTables)) {
				*b, leftOut = before, append(leftOut, law.Name)
			} else if err != nil {
				panic(stop{err})
			}
		}
	}
	return slices.Compact(leftOut)
}

func (b *body) tryLaw(law *sema.Law, tables []value, samples, quote mir.Operand) {
	t, integer, types := samples.TypeOf().Elem, b.builtin(rt.IntegerType), b.Program.Types
	c := &callee{source: law.Check, words: []string{"law", law.Name}, tables: tables}
	title := fmt.Sprintf("%v breaks the law %s of %v", t, law.Name, law.Bound)
	if tables != nil {
		if renamings := b.static.AllRenamings(tables[0].known); renamings != nil {
			title += ", viewed so that " + strings.Join(mapped(renamings, func(r eval.Renaming) string { return r.Inherited + " is " + r.Own }), ", ")
			c.words = append(c.words, "with", renamings[0].Own)
		}
	}
	var formals []string
	check := b.closure(types.Func([]*repr.Type{types.Slice(t), types.Slice(integer)}, nil), func(tuple []value) {
		tuple[0].operand.(*mir.Value).Name, tuple[1].operand.(*mir.Value).Name = "x", "n"
		var args []value
		for i, formal := range law.Check.Formals {
			from, mark := tuple[0].operand, ""
			if law.Counts[i] {
				from, mark = tuple[1].operand, "#"
			}
			formals = append(formals, mark+formal.Name)
			args = append(args, dynamic(b.Value(mir.Get, from.TypeOf().Elem, from, b.Program.Constants.Int(i))))
		}
		b.callFunction(c, args)
	})
	args := []mir.Operand{b.operand(b.text(title)), b.operand(b.text(strings.Join(formals, " "))), samples, quote, check}
	b.Native(mir.Native{Name: "TryLaw", Effect: mir.Anything}, args)
}
