package tailcall

import (
	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/reconv"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A plan says which tail calls of a program bounce, and on which trampolines.
type plan struct {
	*Info
	limit  int                 // the cap on the stack factor; 0 if there is none
	frames *effects.Graph[int] // under the cap; nil if it constrains nothing

	sites   []Site
	copies  []*ir.Var // the functions that specialise has copied, once each
	classes *reconv.Classes
	numbers map[effects.Var]int // of the trampolines, by class
}

func newPlan(info *Info, limit int) *plan {
	p := &plan{Info: info, limit: limit, frames: info.cappedFrames(limit), numbers: map[effects.Var]int{}}
	for _, site := range info.sites {
		if p.bounces(site) {
			p.sites = append(p.sites, site)
		}
	}
	if len(p.sites) == 0 {
		return p
	}
	p.classes = reconv.NewClasses(info.program, info.flow)
	for _, site := range p.sites {
		p.classes.Merge(info.arrows(site))
	}
	for _, e := range info.flow.Edges {
		// A twin makes a plain call, which neither a cycle nor a cap can afford.
		if e.Escape && (p.frames != nil || info.onCycle(e.From, e.To)) {
			p.classes.Merge(e.From, e.To)
		}
	}
	for _, site := range p.sites {
		if class := p.classes.Of(info.flow.Lambda(site.Caller)); p.numbers[class] == 0 {
			p.numbers[class] = len(p.numbers) + 1
		}
	}
	return p
}

func (p *plan) bounces(site Site) bool {
	callee, caller := p.arrows(site)
	return p.onCycle(callee, caller) || p.frames != nil && p.frames.Value(callee) == p.limit
}

// onTrampoline reports whether the functions of an arrow may return a call.
func (p *plan) onTrampoline(arrow effects.Var) bool {
	return p.classes != nil && p.numbers[p.classes.Of(arrow)] != 0
}

// trampoline carries out a plan in which some call bounces.
func (p *plan) trampoline() *ir.Program {
	conv := func(class effects.Var, old ir.Conv) ir.Conv {
		old.Bounce = p.numbers[class]
		return old
	}
	return p.classes.Rebuild(conv, func(old, rebuilt ir.Expr) ir.Expr {
		if fn, ok := old.(*ir.Lambda); ok {
			return p.markBounces(fn, rebuilt.(*ir.Lambda))
		}
		return rebuilt
	})
}

// markBounces sets Bounce on the tail calls of rebuilt whose originals bounce.
func (p *plan) markBounces(old, rebuilt *ir.Lambda) *ir.Lambda {
	originals, fn := term.TailCalls(old.Body), *rebuilt
	fn.Body = ir.MapTails(fn.Body, func(e ir.Expr) ir.Expr {
		call, ok := e.(*ir.Call)
		if !ok {
			return e
		}
		marked := *call
		marked.Bounce, originals = p.bounces(Site{Call: originals[0], Caller: old}), originals[1:]
		return &marked
	})
	return &fn
}
