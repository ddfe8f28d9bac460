package optimise

import (
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

func TestVerifierFindsEachFault(t *testing.T) {
	x, one := &sema.Var{Name: "x"}, &sema.Literal{Text: "1"}
	read := func() sema.Expr { return &sema.VarRef{Var: x} }
	steps := func(exprs ...sema.Expr) sema.Expr { return sequence(frontend.Span{}, exprs...) }
	shared, unlisted := &sema.Values{}, &sema.Call{}
	for _, c := range []struct {
		code sema.Expr
		want string // empty if the code is sound
	}{
		{steps(binding(x, one), read(), one), ""},
		{steps(read(), binding(x, one)), "x is read where it is not bound"},
		{steps(&sema.If{Cond: one, Then: binding(x, one)}, read()), "x is read where it is not bound"},
		{steps(&sema.Loop{Inits: []*sema.Bind{binding(x, one)}}, read()), "x is read where it is not bound"},
		{steps(binding(x, one), binding(x, one)), "x is bound twice"},
		{steps(binding(x, one), &sema.Assign{Places: []sema.Expr{read()}, Value: one}), "not marked so"},
		{&sema.Break{Loop: new(sema.Loop)}, "outside its loop"},
		{steps(shared, shared), "stands in two places"},
		{unlisted, "is not listed"},
	} {
		b := &body{function: &sema.Function{Body: c.code}}
		o := &optimiser{targets: map[*sema.Call]*body{unlisted: b}}
		err := o.verify(b)
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
