package lower

import (
	"fmt"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/sema"
)

// This file is how a word loop stores into vectors, although an iteration that leaves must have
// changed nothing.
//
// A store waits until the next read of a vector, or else the end of its block. That is usually past
// the last test, and then it is a plain assignment. One that a test still follows is logged, and
// undone if the iteration leaves. Either way its code has a fixed size.
//
//	for ; i <= last; i++ {
//		cells[logged], previous[logged] = &aWords[i], aWords[i]
//		logged++
//		aWords[i] = sum
//		sum2, fits := rt.AddSmall(sum, bWords[i])
//		if !fits { break }
//		logged = 0
//	}
//	for ; logged > 0; logged-- { *cells[logged-1] = previous[logged-1] }

type wordStores struct {
	written    []sema.Expr // the vectors that the loop stores into
	waiting    []ir.Stmt
	storeCount int // so far, which tells reads of the same element apart
}

func (w *wordLoop) store(cell *ir.Index, word ir.Expr) {
	w.waiting = append(w.waiting, setTo(cell, word))
	w.storeCount++
}

func (w *wordLoop) flushStores() {
	w.emit(w.waiting...)
	w.waiting = nil
}

// withUndo returns the loop, with a log for those of its stores that are exposed.
func (w *wordLoop) withUndo(exposed map[ir.Stmt]bool) []ir.Stmt {
	cells, previous := &ir.Var{Name: "cells", Made: true}, &ir.Var{Name: "previous", Made: true}
	logged := &ir.Var{Name: "logged", Type: ir.Name{Name: "int"}, Made: true, Changes: true}
	entry := func(log *ir.Var, back int64) ir.Expr { return &ir.Index{X: log, Index: offset(logged, -back)} }
	size := 0
	w.stmt.Body = ir.Rewrite(w.stmt.Body, func(s ir.Stmt) []ir.Stmt {
		store, ok := s.(*ir.Assign)
		if !ok || !exposed[s] || isVar(store.Places[0]) {
			return []ir.Stmt{s}
		}
		size++
		cell := store.Places[0]
		log := &ir.Assign{Places: []ir.Expr{entry(cells, 0), entry(previous, 0)}, Values: []ir.Expr{addressOf(cell), cell}}
		return []ir.Stmt{log, setTo(logged, offset(logged, 1)), s}
	})
	if size == 0 {
		return []ir.Stmt{w.stmt}
	}
	array, word := fmt.Sprintf("[%d]", size), ir.Name{Name: "int64"}
	cells.Type, previous.Type = &ir.Unary{Op: array, X: pointerTo(word)}, &ir.Unary{Op: array, X: word}
	w.stmt.Body = append(w.stmt.Body, setTo(logged, number(0)))
	undo := &ir.For{
		Origin: ir.Origin{Above: []string{"Undo the stores of an unfinished iteration."}},
		Cond:   &ir.Binary{X: logged, Op: ">", Y: number(0)},
		Post:   setTo(logged, offset(logged, -1)).(*ir.Assign),
		Body:   []ir.Stmt{setTo(&ir.Unary{Op: "*", X: entry(cells, 1)}, entry(previous, 1))},
	}
	declare := func(v *ir.Var) ir.Stmt { return &ir.Define{Vars: []*ir.Var{v}} }
	return []ir.Stmt{declare(cells), declare(previous), declare(logged), w.stmt, undo}
}
