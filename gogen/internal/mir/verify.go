package mir

import (
	"errors"
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/repr"
)

// Verify returns the first way in which f breaks the rules of the normal form, or nil: each value is
// defined once and used within its scope, types agree, and every block ends as its statement needs.
func (f *Func) Verify() error {
	v := &verifier{defined: map[any]bool{}, inScope: map[any]bool{}, results: f.Results}
	for _, param := range f.Params {
		v.define(param)
	}
	v.block(f.Body, nil)
	v.require(f.Body.Leaves(), "the body does not end in a return")
	return v.err
}

type verifier struct {
	defined, inScope map[any]bool // of values, cells and loops
	scope            []any
	results          []*repr.Type
	at               *Stmt
	err              error
}

func (v *verifier) require(holds bool, fault string) {
	if holds || v.err != nil {
		return
	}
	v.err = errors.New(fault)
	if v.at != nil {
		v.err = fmt.Errorf("at %v: %w", v.at.Op, v.err)
	}
}

func (v *verifier) define(thing any) {
	v.require(!v.defined[thing], "something is defined twice")
	v.defined[thing], v.inScope[thing], v.scope = true, true, append(v.scope, thing)
}

// within runs check, and then takes what it has defined out of scope.
func (v *verifier) within(check func()) {
	depth := len(v.scope)
	check()
	for _, thing := range v.scope[depth:] {
		delete(v.inScope, thing)
	}
	v.scope = v.scope[:depth]
}

// block checks b, which must yield the given results unless it leaves.
func (v *verifier) block(b Block, yields []*Value) {
	v.within(func() {
		for i, s := range b {
			v.stmt(s)
			v.at = s
			v.require(i == len(b)-1 || s.Op != Yield && !b[:i+1].Leaves(), "code follows the end of a block")
			v.require(s.Op != Yield || len(yields) > 0 && slices.Equal(TypesOf(s.Args), TypesOf(yields)), "the values are not those of the if")
		}
		v.require(len(yields) == 0 || b.Leaves() || len(b) > 0 && b.Last().Op == Yield, "a branch has no values")
	})
}

func (v *verifier) stmt(s *Stmt) {
	v.at = s
	info := ops[s.Op]
	v.require(info.args == variadic || info.args == len(s.Args), "the number of operands is wrong")
	v.require(info.blocks == len(s.Blocks), "the number of blocks is wrong")
	for _, x := range s.Args {
		_, isConst := x.(*Const)
		v.require(isConst || v.inScope[x], "an operand is out of scope")
	}
	if s.Op == Declare {
		v.define(s.Cells[0])
	}
	for _, cell := range s.Cells {
		v.require(v.inScope[cell], "a cell is out of scope")
	}
	if v.err != nil {
		return
	}
	v.types(s)
	v.nested(s)
	for _, result := range s.Results {
		v.define(result)
	}
}

func (v *verifier) nested(s *Stmt) {
	switch s.Op {
	case If:
		v.block(s.Blocks[0], s.Results)
		v.block(s.Blocks[1], s.Results)
	case Loop:
		v.within(func() {
			v.define(s)
			v.block(s.Blocks[0], nil)
		})
	case Lambda:
		outer := v.results
		v.results = s.Result().Type.Results
		v.within(func() {
			for _, param := range s.Params {
				v.define(param)
			}
			v.block(s.Blocks[0], nil)
		})
		v.results = outer
		v.require(s.Blocks[0].Leaves(), "a lambda does not end in a return")
	}
}

func (v *verifier) types(s *Stmt) {
	args, results := TypesOf(s.Args), TypesOf(s.Results)
	agree := func(got []*repr.Type, want ...*repr.Type) { v.require(slices.Equal(got, want), "types differ") }
	switch s.Op {
	case Declare, Store:
		agree(args, TypesOf(s.Cells)[:len(args)]...)
	case Load:
		agree(results, s.Cells[0].Type)
	case Call:
		agree(args, TypesOf(s.Callee.Params)...)
		agree(results, s.Callee.Results...)
	case Apply:
		agree(args[1:], args[0].Params...)
		agree(results, args[0].Results...)
	case Return:
		agree(args, v.results...)
	case Break, Continue:
		v.require(v.inScope[s.Loop], "it is outside its loop")
		v.require(s.Op == Continue || slices.Equal(args, TypesOf(s.Loop.Results)), "the values are not those of the loop")
	case GetField, SetField:
		v.require(slices.Contains(args[0].Fields, s.Field), "the record has no such field")
		agree(append(args[1:], results...), s.Field.Type)
	case Get:
		agree(results, args[0].Elem)
	case Put, Push, Append:
		agree(args[len(args)-1:], args[0].Elem)
	case If:
		v.require(args[0].Kind == repr.Boolean, "the test is no boolean")
	}
}
