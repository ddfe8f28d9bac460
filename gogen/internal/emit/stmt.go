package emit

import (
	"cmp"

	"github.com/dave/jennifer/jen"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
)

func (e *emitter) block(stmts []ir.Stmt) (lines []jen.Code) {
	for _, s := range stmts {
		origin := s.Source()
		line := comments(origin.Above)
		if loop, ok := s.(*ir.For); ok && e.labels[loop] != "" {
			line.Id(e.labels[loop]).Op(":").Line()
		}
		if e.LinePath != nil && (origin.Span.Source != nil || origin.Unplaced) {
			line.Add(e.lineDirective(origin.Span))
		}
		lines = append(lines, beside(line.Add(e.stmt(s)), origin.Beside))
	}
	return lines
}

func (e *emitter) stmt(stmt ir.Stmt) *jen.Statement {
	switch s := stmt.(type) {
	case *ir.Define, *ir.Assign:
		return e.simpleStmt(s, e.expr)
	case *ir.Do:
		if s.Deferred {
			return jen.Defer().Add(e.expr(s.Call))
		}
		return e.expr(s.Call)
	case *ir.Return:
		return jen.Return(e.list(s.Values, e.expr)...)
	case *ir.If:
		return e.ifStmt(s)
	case *ir.For:
		return e.forStmt(s)
	case *ir.Switch:
		return jen.Switch(e.inHeader(s.Tag)).BlockFunc(func(g *jen.Group) {
			for _, c := range s.Cases {
				if c.Value == nil {
					g.Default().Block(e.block(c.Body)...)
				} else {
					g.Case(e.expr(c.Value)).Block(e.block(c.Body)...)
				}
			}
		})
	}
	branch, word := stmt.(*ir.Branch), jen.Break()
	if branch.Continue {
		word = jen.Continue()
	}
	if e.labelled[branch] {
		word.Id(e.labels[branch.Loop])
	}
	return word
}

func (e *emitter) simpleStmt(stmt ir.Stmt, expr func(ir.Expr) *jen.Statement) *jen.Statement {
	if s, ok := stmt.(*ir.Assign); ok {
		if step, ok := s.Values[0].(*ir.Binary); ok && len(s.Places) == 1 && step.X == s.Places[0] {
			if (step.Op == "+" || step.Op == "-") && step.Y == ir.Expr(ir.Number("1")) {
				return expr(step.X).Op(step.Op + step.Op)
			} else if s.Compound {
				return expr(step.X).Op(step.Op + "=").Add(expr(step.Y))
			}
		}
		return jen.List(e.list(s.Places, expr)...).Op("=").List(e.list(s.Values, expr)...)
	}
	s := stmt.(*ir.Define)
	if s.Values == nil {
		return jen.Var().Id(e.names[s.Vars[0]]).Add(e.expr(s.Vars[0].Type))
	}
	return jen.ListFunc(func(g *jen.Group) {
		for _, v := range s.Vars {
			if v == nil {
				g.Id("_")
			} else {
				g.Id(e.names[v])
			}
		}
	}).Op(":=").List(e.list(s.Values, expr)...)
}

func (e *emitter) ifStmt(s *ir.If) *jen.Statement {
	var header []jen.Code
	if s.Init != nil {
		header = append(header, e.simpleStmt(s.Init, e.inHeader))
	}
	result := jen.If(append(header, e.inHeader(s.Cond))...).Block(e.block(s.Then)...)
	if len(s.Else) == 0 {
		return result
	}
	// An if that has comments or a line directive keeps a line of its own.
	if next, ok := s.Else[0].(*ir.If); ok && len(s.Else) == 1 && len(next.Above) == 0 && (e.LinePath == nil || next.Span.Source == nil) {
		return result.Else().Add(e.ifStmt(next))
	}
	return result.Else().Block(e.block(s.Else)...)
}

func (e *emitter) forStmt(s *ir.For) *jen.Statement {
	var header []jen.Code
	switch {
	case s.Item != nil:
		header = append(header, jen.List(jen.Id(cmp.Or(e.names[s.Each], "_")), jen.Id(e.names[s.Item])).Op(":=").Range().Add(e.inHeader(s.Range)))
	case s.Each != nil:
		header = append(header, jen.Id(e.names[s.Each]).Op(":=").Range().Add(e.inHeader(s.Range)))
	case s.Range != nil:
		header = append(header, jen.Range().Add(e.inHeader(s.Range)))
	case s.Init != nil || s.Post != nil:
		header = []jen.Code{jen.Empty(), jen.Empty(), jen.Empty()}
		if s.Init != nil {
			header[0] = e.simpleStmt(s.Init, e.inHeader)
		}
		if s.Cond != nil {
			header[1] = e.inHeader(s.Cond)
		}
		if s.Post != nil {
			header[2] = e.simpleStmt(s.Post, e.inHeader)
		}
	case s.Cond != nil:
		header = append(header, e.inHeader(s.Cond))
	}
	return jen.For(header...).Block(e.block(s.Body)...)
}
