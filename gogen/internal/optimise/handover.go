package optimise

// This file specialises a procedure for a lambda that it applies, where the procedure cannot be inlined.
// The body takes the variables that the lambda captures as further arguments, which is right only if
// nothing assigns them:
//
//	(sift! v 0 (lambda (a b) (< (* a k) b)))    →    (sift! v 0 before? k), whose body has (< (* a k) b)

import (
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/sema"
)

// Lambdas has, for each formal that the specialisation knows to be one lambda, the procedure that makes it.
func (c *Specialisation) Lambdas() []*sema.Proc {
	writers := make([]*sema.Proc, len(c.body.given))
	for i, given := range c.body.given {
		if given != nil {
			writers[i] = given.writer
		}
	}
	return writers
}

// A handover is the lambdas among the arguments of one call, as the body that takes them in needs them.
type handover struct {
	closures []*closure  // by formal
	captured []sema.Expr // the further arguments
	views    []view      // of those
	key      string      // the same for calls that can share a body
}

// givenClosures is appliedClosures for those lambdas that a body of p can take in.
func (s *specialiser) givenClosures(p *sema.Proc, args []sema.Expr) []*closure {
	// An error in the lambda must name its line, and so must the code round it.
	if s.body.proc == nil || s.accessTo(p.Module) < OpenWithLines || s.accessTo(s.body.proc.Module) < OpenWithLines {
		return nil
	}
	if s.shapeOf(p.Function).size > maxApplierSize {
		return nil
	}
	given := s.appliedClosures(p, args)
	for i, c := range given {
		if c != nil && (s.shapeOf(c.code).leavesEarly || slices.ContainsFunc(c.captures, func(v capture) bool { return v.source.Assigned })) {
			given[i] = nil
		}
	}
	if !slices.ContainsFunc(given, func(c *closure) bool { return c != nil }) {
		return nil
	}
	return given
}

// capturedBy returns the further arguments for a body that has taken in these lambdas.
func capturedBy(given []*closure) (args []sema.Expr) {
	for _, c := range given {
		if c != nil {
			for _, captured := range c.captures {
				args = append(args, captured.read())
			}
		}
	}
	return args
}

// handOver returns nil if no lambda among args can be taken in by a body of p.
func (s *specialiser) handOver(p *sema.Proc, args []sema.Expr) *handover {
	given := s.givenClosures(p, args)
	if given == nil {
		return nil
	}
	h := &handover{closures: given, captured: capturedBy(given)}
	for i, c := range given {
		if c == nil {
			continue
		}
		var known []string
		for root, k := range c.known {
			known = append(known, fmt.Sprintf("%p=%p", root, k))
		}
		slices.Sort(known)
		h.key += fmt.Sprintf("(%d %p %s)", i, c.code, strings.Join(known, " "))
	}
	for _, x := range h.captured {
		t, v := x.Info().Types[0], s.viewOf(x)
		h.views, h.key = append(h.views, v), h.key+fmt.Sprintf("%p %p %p ", t.Decl(), t.Table(), s.kinds[x])
		if t.Table() != nil {
			h.key += v.key(t.Table())
		}
	}
	return h
}

// takeIn gives b, whose tree is still to be built, a formal for each variable that the lambdas capture.
func (b *body) takeIn(h *handover) {
	s, f, next := b.start, b.function, 0
	b.given, b.gains = make([]*closure, len(h.closures)), true
	for i, c := range h.closures {
		if c == nil {
			continue
		}
		own := &closure{code: c.code, known: c.known, writer: c.writer}
		for _, captured := range c.captures {
			arg := h.captured[next]
			v := &sema.Var{Name: captured.source.Name, Type: arg.Info().Types[0], Made: true}
			s.kinds[v], s.views[v] = s.kinds[arg], h.views[next]
			f.Formals, b.types, next = append(f.Formals, v), append(b.types, s.kinds[arg]), next+1
			own.captures = append(own.captures, capture{captured.source, func() sema.Expr { return s.read(b.source.Body.Info().Span, v) }})
		}
		b.given[i], s.closures[f.Formals[i]] = own, own
	}
}
