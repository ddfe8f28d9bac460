package sema

import "github.com/newspeak-go/newspeak/frontend"

// CheckBody gives a Body to the Function of a defproc or defgo that [Config.Bodies] passed over, so that an
// importer pays only for the code that it looks into. It reports whether p has a body now.
// It may not be called from two goroutines at once.
func (p *Proc) CheckBody() bool {
	if p.Function == nil {
		return false
	}
	if p.Function.Body != nil || p.Form == nil || p.Form.Head() != "defproc" && p.goTarget == nil {
		return p.Function.Body != nil
	}
	if p.goTarget == nil && len(p.body) == 0 && p.Form.Span.Expansion == nil {
		whole := frontend.Unabridged(p.Form)
		if whole == nil {
			return false
		}
		p.body = whole.Items[len(p.Form.Items):]
	}
	u, heading := p.Module.unit, p.Function
	config, diagnostics := u.config, u.diagnostics
	defer func() { u.config, u.diagnostics = config, diagnostics }()
	u.config.Bodies, u.config.Index, u.config.Expander, u.diagnostics = nil, nil, new(frontend.Expander), nil
	p.bodyState = notBegun
	u.topLevel().code().checkProc(p)
	if len(u.diagnostics) > 0 {
		p.Function = heading
	}
	return p.Function.Body != nil
}
