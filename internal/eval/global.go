package eval

import (
	"reflect"
	"slices"

	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// A global is a constant or a variable.
type global struct {
	rt.Global[rt.Value]
	name    string
	initial func() rt.Value
}

func (g *global) address() *rt.Value { return g.Ptr(g.name, g.initial) }

func (w *World) global(g *sema.Global) *global {
	return remember(w, w.globals, g, func() *global {
		variable := reflect.ValueOf(w.library(g.Module)[w.names.TopLevel(g)[0]])
		return &global{initial: func() rt.Value { return fromGo(variable.Elem().Interface()) }}
	})
}

// place finds room for g, and reports whether it has yet to be initialised.
func (w *World) place(g *sema.Global) (isNew bool) {
	v := w.versions[g]
	if old := w.history[identityOf(g)]; v.global == nil && old != nil && g.Variable && old.global.address().Type() == w.closedType(g.Type.Exact()) {
		// What a variable started as no longer matters, if what it holds now still has its type.
		v.global = old.global
	}
	isNew = v.global == nil
	if isNew {
		value := w.function(g.Name, g.Value)
		v.global = &global{name: g.Name, initial: func() rt.Value { return first(value.call(nil)) }}
	}
	w.globals[g] = v.global
	return isNew
}

// closedType returns the type that x is, or nil if that depends on a value.
func (w *World) closedType(x sema.Exact) *rt.Type {
	if x.Decl == nil || x.Decl.Builtin == sema.FunctionType {
		return nil
	}
	var args []rt.Value
	for _, arg := range x.Args {
		t := w.closedType(arg)
		if t == nil {
			return nil
		}
		args = append(args, t.Value())
	}
	if args == nil {
		return w.decl(x.Decl).Get()
	}
	return w.decl(x.Decl).art(args, false)
}

// initialise follows Go's order: it keeps taking the first that uses none of those that are left.
func (w *World) initialise(left []*sema.Global, uses map[sema.Definition][]any) {
	isLeft := map[sema.Definition]bool{}
	for _, g := range left {
		isLeft[g] = true
	}
	var waits func(def sema.Definition, seen map[sema.Definition]bool) bool
	waits = func(def sema.Definition, seen map[sema.Definition]bool) bool {
		return slices.ContainsFunc(uses[def], func(used any) bool {
			inner, ok := used.(sema.Definition)
			if _, isType := inner.(*sema.Decl); !ok || isType || seen[inner] {
				return false
			}
			seen[inner] = true
			return isLeft[inner] || waits(inner, seen)
		})
	}
	for left = slices.Clone(left); len(left) > 0; {
		i := max(0, slices.IndexFunc(left, func(g *sema.Global) bool { return !waits(g, map[sema.Definition]bool{}) }))
		w.global(left[i]).address()
		delete(isLeft, left[i])
		left = slices.Delete(left, i, i+1)
	}
}
