package regions

import (
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A tally bounds how many cells an expression puts in each region that is open
// around it: 1, or many.
type tally map[*ir.Var]int

const many = 2

// multiplicities finds the regions that get at most one cell (Birkedal, Tofte and
// Vejlstrup, "From Region Inference to von Neumann Machines via Region
// Representation Inference"). One that is passed to a function has many.
type multiplicities struct {
	repeats int             // the functions and loops around the current node
	open    map[*ir.Var]int // repeats at its letregion
	loops   map[*ir.Join]bool
	single  map[*ir.Var]bool
}

// markSingleCells puts region.only at the allocations in such regions.
func markSingleCells(prog *ir.Program) *ir.Program {
	m := &multiplicities{open: map[*ir.Var]int{}, loops: term.Loops(prog.Body()), single: map[*ir.Var]bool{}}
	if m.count(prog.Body()); len(m.single) == 0 {
		return prog
	}
	only := func(at ir.Expr) ir.Expr { return ir.At(at.Source(), ir.RegionOnly.Of(at)) }
	return prog.WithBody(ir.Rewrite(prog.Body(), func(e ir.Expr) ir.Expr {
		if c, ok := e.(*ir.Construct); ok && m.single[term.Var(c.At)] {
			marked := *c
			marked.At = only(c.At)
			return &marked
		}
		return e
	}))
}

func (m *multiplicities) count(e ir.Expr) (t tally) {
	switch e := e.(type) {
	case *ir.Ident:
		if _, ok := m.open[e.Var]; ok {
			return tally{e.Var: many}
		}
	case *ir.Construct:
		if at, ok := m.open[term.Var(e.At)]; ok && at == m.repeats {
			t = tally{term.Var(e.At): 1}
			for _, arg := range e.Args {
				t = merge(t, m.count(arg), sum)
			}
			return t
		}
	case *ir.Lambda:
		return m.repeated(e.Body)
	case *ir.LetRegion:
		for _, r := range e.Regions {
			m.open[r] = m.repeats
		}
		t = m.count(e.Body)
		for _, r := range e.Regions {
			if t[r] == 1 {
				m.single[r] = true
			}
			delete(t, r)
		}
		return t
	case *ir.Match:
		for _, arm := range e.Arms {
			t = merge(t, m.count(arm.Body), either)
		}
		if e.Default != nil {
			t = merge(t, m.count(e.Default), either)
		}
		return merge(t, m.count(e.X), sum)
	case *ir.Join:
		count := m.count
		if m.loops[e] {
			count = m.repeated
		}
		for _, p := range e.Points {
			t = merge(t, count(p.Body), either)
		}
		return merge(t, m.count(e.Body), sum)
	}
	for child := range ir.Children(e) {
		t = merge(t, m.count(child), sum)
	}
	return t
}

// repeated counts for an expression that may run any number of times.
func (m *multiplicities) repeated(e ir.Expr) tally {
	m.repeats++
	defer func() { m.repeats-- }()
	return m.count(e)
}

func sum(a, b int) int    { return min(a+b, many) }
func either(a, b int) int { return max(a, b) }

// merge combines two tallies in the larger, which it returns.
func merge(a, b tally, combine func(a, b int) int) tally {
	if len(a) < len(b) {
		a, b = b, a
	}
	for r, n := range b {
		a[r] = combine(a[r], n)
	}
	return a
}
