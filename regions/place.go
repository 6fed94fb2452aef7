package regions

import (
	"cmp"
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// A placement says which regions exist when the program runs, and where each is
// bound. Its slices are indexed by representative variable.
type placement struct {
	*inference

	generic []bool // a parameter of some function's scheme
	filled  []bool // something allocates in it; a region that is only read needs no name
	evicted []bool // local, but needed by an unbounded tail call
	exists  []bool // filled, and not always the heap

	spans  []span
	scope  map[effects.Var]int   // the node where each local region is bound
	scopes map[int][]effects.Var // the reverse

	passed map[*scheme][]int            // the results of parameters
	free   map[int]map[effects.Var]bool // and of typeAt
}

// A span is the first and the last node that can reach a variable.
type span struct{ first, last int }

func place(u *passes.Unit, in *inference) *placement {
	n := in.store.Len()
	p := &placement{
		inference: in, generic: make([]bool, n), filled: make([]bool, n), evicted: make([]bool, n), exists: make([]bool, n),
		scope: map[effects.Var]int{}, scopes: map[int][]effects.Var{}, passed: map[*scheme][]int{}, free: map[int]map[effects.Var]bool{},
	}
	actuals, formals := p.regionArguments()
	var allocated, local []effects.Var
	for _, n := range p.nodes {
		if n.allocates {
			allocated = append(allocated, p.store.Find(n.region))
		}
	}
	spread(allocated, actuals, p.filled)
	p.evict(u)
	p.findSpans()
	for v := range effects.Var(n) {
		if p.filled[v] && !p.generic[v] && !p.evicted[v] && p.store.Level(v) > heapLevel {
			scope := p.scopeOf(v)
			p.scope[v], p.scopes[scope], local = scope, append(p.scopes[scope], v), append(local, v)
		}
	}
	spread(local, formals, p.exists)
	for v := range p.exists {
		p.exists[v] = p.exists[v] && p.filled[v]
	}
	return p
}

// regionArguments finds the generic regions. It returns what each is
// instantiated with, and the reverse.
func (p *placement) regionArguments() (actuals, formals map[effects.Var][]effects.Var) {
	actuals, formals = map[effects.Var][]effects.Var{}, map[effects.Var][]effects.Var{}
	for _, scheme := range p.schemes {
		for _, v := range scheme.Vars {
			if p.store.Level(v) == scheme.Level {
				p.generic[p.store.Find(v)] = true
			}
		}
	}
	for _, n := range p.nodes {
		if n.site == nil {
			continue
		}
		for i, actual := range n.site.vars() {
			if formal := p.store.Find(n.site.scheme.Vars[i]); p.cells[formal] != nil && p.store.Level(formal) == n.site.scheme.Level {
				actual = p.store.Find(actual)
				actuals[formal], formals[actual] = append(actuals[formal], actual), append(formals[actual], formal)
			}
		}
	}
	return actuals, formals
}

// spread marks every variable that edges lead to from the given ones.
func spread(from []effects.Var, edges map[effects.Var][]effects.Var, marks []bool) {
	for work := slices.Clone(from); len(work) > 0; {
		v := work[len(work)-1]
		if work = work[:len(work)-1]; !marks[v] {
			marks[v], work = true, append(work, edges[v]...)
		}
	}
}

// siteOf returns the use of a named function that the node i calls, if any.
func (p *placement) siteOf(i int) *site {
	if _, ok := p.nodes[i].expr.(*ir.Call); !ok {
		return nil
	}
	return p.nodes[i+1].site
}

// evict sends to the heap the local regions that an unbounded tail call needs,
// since they could end neither before the call nor after it.
func (p *placement) evict(u *passes.Unit) {
	for i, n := range p.nodes {
		if !n.unbounded {
			continue
		}
		needed := slices.Clone(p.nodes[i+1].shape.vars)
		if !p.opts.NoDanglingPointers { // it may be given cells that it never reads
			needed = needed[:1]
		}
		if use := p.siteOf(i); use != nil {
			for j, actual := range use.vars() {
				if p.filled[p.store.Find(use.scheme.Vars[j])] {
					needed = append(needed, actual)
				}
			}
		}
		p.store.Reach(needed, func(v effects.Var) bool {
			local := p.store.Level(v) == n.fn.level
			if local && p.filled[v] && !p.evicted[v] {
				p.evicted[v] = true
				u.Remarkf(n.expr.Source().Pos, "cells of %v stay on the heap: this tail call needs them, and may be one of any number in a row", p.cells[v])
			}
			return local
		})
	}
}

// findSpans finds where each variable is mentioned, itself or through an effect
// that includes it.
func (p *placement) findSpans() {
	direct := make([]span, p.store.Len())
	var mentioned []effects.Var
	note := func(vars []effects.Var, at int) {
		for _, v := range vars {
			if v = p.store.Find(v); p.store.Level(v) == heapLevel {
				continue
			}
			if direct[v].first == 0 {
				direct[v].first, mentioned = at, append(mentioned, v)
			}
			direct[v].last = at
		}
	}
	for i, n := range p.nodes {
		note(n.shape.vars, i)
		note(n.mentions, i)
		if use := cmp.Or(n.site, p.siteOf(i)); use != nil {
			note(use.vars(), i)
		}
	}
	p.spans = make([]span, len(direct))
	// Taking the variables from the extreme inwards, the first to reach another settles it.
	settle := func(end func(*span) *int) {
		for _, from := range mentioned {
			p.store.Reach([]effects.Var{from}, func(v effects.Var) bool {
				unsettled := *end(&p.spans[v]) == 0
				if unsettled {
					*end(&p.spans[v]) = *end(&direct[from])
				}
				return unsettled
			})
		}
	}
	settle(func(s *span) *int { return &s.first })
	slices.SortStableFunc(mentioned, func(a, b effects.Var) int { return direct[b].last - direct[a].last })
	settle(func(s *span) *int { return &s.last })
}

// scopeOf is rule 20. It returns the smallest node of the region's own function
// that holds every mention of it, and does not have it in its type.
func (p *placement) scopeOf(v effects.Var) int {
	i, level := p.spans[v].first, p.store.Level(v)
	for i > 0 && (p.nodes[i].last < p.spans[v].last || p.nodes[i].fn.level != level || p.typeAt(i)[v]) {
		i = p.nodes[i].parent
	}
	return i
}

// typeAt returns the variables that are free in the type of the node i, but for
// those on the heap.
func (p *placement) typeAt(i int) map[effects.Var]bool {
	if vars := p.nodes[i].shape.vars; p.free[i] == nil && len(vars) > 0 {
		free := map[effects.Var]bool{}
		p.store.Reach(vars, func(v effects.Var) bool {
			free[v] = p.store.Level(v) > heapLevel
			return free[v]
		})
		p.free[i] = free
	}
	return p.free[i]
}

// parameters returns the positions in scheme.Vars of the regions that its
// function is passed.
func (p *placement) parameters(scheme *scheme) []int {
	positions, ok := p.passed[scheme]
	if ok {
		return positions
	}
	var seen []effects.Var
	for i, v := range scheme.Vars {
		if v = p.store.Find(v); p.exists[v] && p.store.Level(v) == scheme.Level && !slices.Contains(seen, v) {
			positions, seen = append(positions, i), append(seen, v)
		}
	}
	p.passed[scheme] = positions
	return positions
}
