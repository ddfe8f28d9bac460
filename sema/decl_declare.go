package sema

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// Each part of a declaration is worked out on first use, and guarded by a progress so that a cycle ends.
// declareAll then asks for all of them, so that errors are found in what nothing uses.

// A declarer works out the parts of declarations: parameters, members, fields and signatures.
type declarer struct{ *context }

func (cx *context) declarations() declarer { return declarer{cx} }

// declareAll works out every signature and layout, on which the checking of all code rests.
func (dc declarer) declareAll() {
	for _, d := range dc.decls {
		dc.paramSpecs(d)
		dc.members(d)
		dc.fields(d)
	}
	for _, p := range dc.procs {
		dc.signatureOf(p)
	}
	dc.checkOverloads()
	dc.declaring = false
	for _, check := range dc.deferred {
		check()
	}
	dc.assignLayouts()
	dc.findMain()
}

func (dc declarer) findMain() {
	for _, p := range dc.module.procs["main"] {
		if sig := p.sig; len(sig.Formals) == 0 && len(sig.Results) == 0 {
			dc.module.Main = p
		} else if len(sig.Formals) > 0 {
			dc.errorf(p.formals.Span, "main takes no arguments").Help = "(arguments) gives those of the program"
		} else if sig.Results[0].Valid() {
			dc.errorf(p.result.Span, "main has no result").Help = "write (defproc main () (values) ...)"
		}
	}
}

// signatureOf returns the signature of p, or nil while that is being worked out.
func (dc declarer) signatureOf(p *Proc) *solver.Signature {
	if p.sig != nil || !p.sigState.begin() {
		return p.sig
	}
	defer p.sigState.finish()
	dc = dc.topLevel().declarations()
	formals, ok := dc.readFormals(p.formals)
	if !ok {
		dc.unusable[p.Name] = true
		p.sig, p.bodyState = &solver.Signature{Formals: []*solver.Formal{{Spec: &solver.Spec{}}}}, finished
		return p.sig
	}
	p.sig = dc.types().signature(formals, p.result)
	p.Qualifiers = qualifiersOf(p.sig)
	return p.sig
}

// checkOverloads reports procedures that no call could tell apart.
func (dc declarer) checkOverloads() {
	seen := map[string][]*Proc{}
	for _, p := range dc.procs {
		if !p.sig.Valid() {
			continue
		}
		key := p.Name
		for _, f := range p.sig.Formals {
			key += fmt.Sprintf(" %p", f.Spec.Declared())
		}
		if i := slices.IndexFunc(seen[key], func(other *Proc) bool {
			return dc.solver.Covers(other.sig, p.sig) && dc.solver.Covers(p.sig, other.sig)
		}); i >= 0 {
			dc.alreadyDefined(p.Form.Items[1], p.Name+" with these types of arguments", seen[key][i].Span)
			dc.module.procs[p.Name] = slices.DeleteFunc(dc.module.procs[p.Name], func(other *Proc) bool { return other == p })
			continue
		}
		seen[key] = append(seen[key], p)
	}
}
