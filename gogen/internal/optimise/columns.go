package optimise

// This file holds a confined vector of records as one vector for each field, its columns. That is a
// structure of arrays. The records are then never made, and a column of numbers is packed, so loops over
// it run on machine words. confined.go says which vectors to split.
//
//	(set! v i (new <Pair> x (ref v j):y y 0))    →    (bind ((x (ref v-y j))) (set! v-x i x) (set! v-y i 0))
//
// A read makes a new record from the columns, and a store takes one apart. records.go then removes those
// records. A body that is passed the vector is cloned, and takes the columns. The columns have one length, so
// a bad index fails at the first, with the same message. A column of nested records is split in turn.

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// A columnSet is the variables that stand for one vector.
type columnSet struct {
	record  *Known
	columns []*sema.Var
}

// A columnSplitter rewrites one body.
type columnSplitter struct {
	*host
	sets map[*sema.Var]*columnSet
	// clones holds the bodies that take columns. They come from originals, as those were analysed.
	clones    map[splitKey]*body
	originals map[*body]*body
	// siblings gives the read of a record that each read of a column is part of.
	siblings map[sema.Expr]*sema.Call
}

func (o *optimiser) splitVectors() {
	clones := map[splitKey]*body{}
	written := len(o.bodyList)
	o.splitVectorsIn(o.bodyList[:written], clones)
	// The clones may have vectors of their own. Going further could follow a recursion for ever.
	o.splitVectorsIn(o.bodyList[written:], clones)
}

func (o *optimiser) splitVectorsIn(bodies []*body, clones map[splitKey]*body) {
	for _, b := range bodies {
		for range maxDepth {
			vectors := o.confinedVectors(b)
			if len(vectors) == 0 {
				break
			}
			s := &columnSplitter{clones: clones, originals: map[*body]*body{b: o.clone(b)}}
			s.on(o.newHost(b)).split(vectors)
		}
	}
}

// on returns a splitter for another body, which shares the clones of s.
func (s *columnSplitter) on(h *host) *columnSplitter {
	return &columnSplitter{h, map[*sema.Var]*columnSet{}, s.clones, s.originals, map[sema.Expr]*sema.Call{}}
}

// split rewrites the body for some of its variables.
func (s *columnSplitter) split(vectors []*sema.Var) {
	for _, v := range vectors {
		s.sets[v] = s.newColumns(v, s.recordOf(v))
	}
	f := s.body.function
	var formals []*sema.Var
	for _, v := range f.Formals {
		if set := s.sets[v]; set != nil {
			formals = append(formals, set.columns...)
		} else {
			formals = append(formals, v)
		}
	}
	f.Formals = formals
	s.rewrite(&f.Body)
	s.splitRecords()
	s.dropUnreadColumns()
	s.gain()
	s.body.gainsInLoop = s.body.gainsInLoop || loopDepth(f.Body) > 0
}

func (s *columnSplitter) newColumns(v *sema.Var, record *Known) *columnSet {
	set := &columnSet{record: record}
	s.relyOn(set.record.Decl.Module)
	s.relyOn(set.record.Decl.Layout.Module)
	vector := s.module.Builtin(sema.VectorType)
	for _, f := range set.record.Decl.Fields {
		column := &sema.Var{Type: vector.ObjectType(), Made: true, Assigned: v.Assigned}
		s.kinds[column] = s.knownType(vector, []*Known{s.fieldType(set.record, f)})
		set.columns = append(set.columns, column)
	}
	set.nameAfter(v)
	return set
}

func (set *columnSet) nameAfter(v *sema.Var) {
	for i, column := range set.columns {
		column.Name = v.Name + "-" + set.record.Decl.Fields[i].Name
	}
}

func (s *columnSplitter) setOf(x sema.Expr) *columnSet {
	if read, ok := x.(*sema.VarRef); ok {
		return s.sets[read.Var]
	}
	return nil
}

func (s *columnSplitter) rewrite(slot *sema.Expr) {
	switch x := (*slot).(type) {
	case *sema.Loop:
		s.loop(x)
	case *sema.FieldRef:
		if read, ok := x.X.(*sema.Call); ok && PrimitiveOf(read) == primitive.VectorRef && s.setOf(read.Args[0]) != nil {
			set := s.setOf(read.Args[0])
			*slot = s.element(read.Span, set.columns[fieldIndex(set.record, x.Field)], read.Args[1])
		}
	}
	for _, part := range slotsOf(*slot) {
		s.rewrite(part)
	}
	switch x := (*slot).(type) {
	case *sema.Bind:
		*slot = s.bind(x)
	case *sema.Assign:
		*slot = s.assign(x)
	case *sema.Call:
		*slot = s.call(x)
	case *sema.Loop:
		s.recount(x)
	}
}

// loop gives a loop over the elements an index, since there are no elements to give it.
func (s *columnSplitter) loop(x *sema.Loop) {
	s.renameInits(x)
	if s.setOf(x.Over) != nil {
		s.giveIndex(x)
		s.renameInits(x)
	}
}

func (s *columnSplitter) renameInits(x *sema.Loop) {
	var inits []*sema.Bind
	for _, init := range x.Inits {
		if s.setOf(init.Value) != nil {
			inits = append(inits, s.rename(init.Vars[0], init.Value.(*sema.VarRef))...)
		} else {
			inits = append(inits, init)
		}
	}
	x.Inits = inits
}

// rename binds v to the vector that x reads, which is split. They share their columns if neither is assigned.
// Otherwise each column has a binding of its own, so that it can be split in turn.
func (s *columnSplitter) rename(v *sema.Var, x *sema.VarRef) (binds []*sema.Bind) {
	set := s.sets[x.Var]
	if x.Var.Made && !v.Made {
		set.nameAfter(v)
	}
	s.sets[v] = set
	if v.Assigned || x.Var.Assigned {
		s.sets[v] = s.newColumns(v, set.record)
		for i, column := range s.sets[v].columns {
			binds = append(binds, binding(column, s.read(x.Span, set.columns[i])))
		}
	}
	return binds
}

func (s *columnSplitter) assign(x *sema.Assign) sema.Expr {
	set, value := s.setOf(x.Places[0]), runOf(x.Value)
	if set == nil {
		return x
	}
	for i, from := range s.reads(x.Span, s.setOf(value.tail).columns) {
		value.steps = append(value.steps, &sema.Assign{ExprInfo: x.ExprInfo, Places: s.reads(x.Span, set.columns[i:i+1]), Value: from})
	}
	return sequence(x.Span, value.steps...)
}

func (s *columnSplitter) bind(x *sema.Bind) sema.Expr {
	set, value := s.sets[x.Vars[0]], runOf(x.Value)
	if s.setOf(value.tail) != nil {
		binds := asExprs(s.rename(x.Vars[0], value.tail.(*sema.VarRef)))
		return sequence(x.Span, append(slices.Concat(value.steps, binds), sequence(x.Span))...)
	}
	if set == nil {
		return x
	}
	span, vector := x.Value.Info().Span, set.columns[0].Type
	var steps []sema.Expr
	var making func(column int) sema.Expr
	if call, ok := x.Value.(*sema.Call); ok {
		length := s.saved(&steps, "length", call.Args[0])
		field := s.fields(&steps, set, call.Args[1])
		making = func(i int) sema.Expr { return s.primitiveCall(span, primitive.MakeVector, vector, length(), field(i)) }
	} else {
		items := x.Value.(*sema.Intrinsic).Args
		var fields []func(int) sema.Expr
		for _, item := range items[:len(items)-1] {
			fields = append(fields, s.fields(&steps, set, item))
		}
		making = func(i int) sema.Expr {
			list := &sema.Intrinsic{ExprInfo: valued(span, vector), Op: primitive.OpVector}
			for _, field := range fields {
				list.Args = append(list.Args, field(i))
			}
			list.Args = append(list.Args, s.typeLit(span, s.kinds[set.columns[i]].Params[0].Decl))
			return list
		}
	}
	for i, column := range set.columns {
		made := making(i)
		s.kinds[made], steps = s.kinds[column], append(steps, binding(column, made))
	}
	return sequence(x.Span, steps...)
}

// saved evaluates x among the steps, and returns a way to use its value.
func (s *columnSplitter) saved(steps *[]sema.Expr, name string, x sema.Expr) func() sema.Expr {
	use, bound := s.once(name, x.Info().Types[0], x)
	*steps = append(*steps, bound)
	return use
}

// fields is saved for a record, of which only the fields are used.
func (s *columnSplitter) fields(steps *[]sema.Expr, set *columnSet, x sema.Expr) func(int) sema.Expr {
	d := set.record.Decl
	s.kinds[x] = set.record
	record, bound := s.once(d.Name, d.ObjectType(), x)
	*steps = append(*steps, bound)
	return func(i int) sema.Expr {
		k := s.fieldType(set.record, d.Fields[i])
		read := &sema.FieldRef{ExprInfo: valued(x.Info().Span, k.Decl.ObjectType()), X: record(), Of: d, Field: d.Fields[i]}
		s.kinds[read] = k
		return read
	}
}

func (s *columnSplitter) element(span frontend.Span, column *sema.Var, index sema.Expr) sema.Expr {
	k := s.kinds[column].Params[0]
	read := s.primitiveCall(span, primitive.VectorRef, k.Decl.ObjectType(), s.read(span, column), index)
	s.kinds[read] = k
	return read
}

func (s *columnSplitter) call(x *sema.Call) sema.Expr {
	if s.targets[x] != nil {
		s.passColumns(x)
		return x
	}
	if len(x.Args) == 0 || s.setOf(x.Args[0]) == nil {
		return x
	}
	set, op, span := s.setOf(x.Args[0]), PrimitiveOf(x), x.Span
	if op == primitive.VectorLength {
		x.Args[0] = s.read(span, set.columns[0])
		return x
	}
	var steps []sema.Expr
	var index func() sema.Expr
	if op != primitive.VectorPush {
		index = s.saved(&steps, "index", x.Args[1])
	}
	if op == primitive.VectorRef {
		d := set.record.Decl
		record := &sema.New{ExprInfo: valued(span, d.ObjectType()), Table: s.constantTable(set.record, view{root: d})(), Decl: d, Fields: d.Fields}
		for _, column := range set.columns {
			read := s.element(span, column, index())
			record.Values, s.siblings[read] = append(record.Values, read), x
		}
		result := sequence(span, append(steps, record)...)
		s.kinds[record], s.kinds[result] = set.record, set.record
		return result
	}
	field := s.fields(&steps, set, x.Args[len(x.Args)-1])
	for i, column := range set.columns {
		store := &sema.Call{ExprInfo: x.ExprInfo, Proc: x.Proc, Args: []sema.Expr{s.read(span, column)}}
		if index != nil {
			store.Args = append(store.Args, index())
		}
		store.Args, steps = append(store.Args, field(i)), append(steps, store)
	}
	return sequence(span, steps...)
}

// passColumns sends a call that passes vectors which are split to a body that takes their columns.
func (s *columnSplitter) passColumns(x *sema.Call) {
	var positions []int
	var args []sema.Expr
	for i, arg := range x.Args {
		if set := s.setOf(arg); set != nil {
			positions, args = append(positions, i), append(args, s.reads(arg.Info().Span, set.columns)...)
		} else {
			args = append(args, arg)
		}
	}
	if positions == nil {
		return
	}
	callee := s.targets[x]
	key := keyFor(callee, positions)
	if s.clones[key] == nil {
		if s.originals[callee] != nil {
			callee = s.originals[callee]
		}
		twin := s.clone(callee)
		s.clones[key], s.bodyList, twin.takesColumns = twin, append(s.bodyList, twin), true
		var vectors []*sema.Var
		for _, i := range positions {
			vectors = append(vectors, twin.function.Formals[i])
		}
		s.on(s.newHost(twin)).split(vectors)
	}
	x.Args, s.targets[x] = args, s.clones[key]
}

// TakesColumns reports whether c takes a vector of records as one vector for each field.
func (c *Specialisation) TakesColumns() bool { return c.body.takesColumns }
