package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// A varSet holds the numbers of some variables, in order. It is never changed.
type varSet []int

func (s varSet) has(n int) bool {
	_, found := slices.BinarySearch(s, n)
	return found
}

func (s varSet) minus(t varSet) varSet {
	if !slices.ContainsFunc(s, t.has) {
		return s
	}
	return slices.DeleteFunc(slices.Clone(s), t.has)
}

func (s varSet) union(t varSet) varSet {
	if t = t.minus(s); len(t) == 0 {
		return s
	}
	all := slices.Concat(s, t)
	slices.Sort(all)
	return all
}

// A liveness finds which variables of some types an expression needs.
type liveness struct {
	tracked func(ir.Type) bool
	vars    []*ir.Var
	numbers map[*ir.Var]int
	known   map[ir.Expr]needs // of functions and joins
}

// needs are the free variables of an expression, and the labels outside it that it jumps to.
type needs struct {
	vars   varSet
	labels []*ir.Label
}

func newLiveness(tracked func(ir.Type) bool) *liveness {
	return &liveness{tracked: tracked, numbers: map[*ir.Var]int{}, known: map[ir.Expr]needs{}}
}

func (l *liveness) number(v *ir.Var) int {
	n, ok := l.numbers[v]
	if !ok {
		n = len(l.vars)
		l.numbers[v], l.vars = n, append(l.vars, v)
	}
	return n
}

func (l *liveness) has(s varSet, v *ir.Var) bool {
	n, ok := l.numbers[v]
	return ok && s.has(n)
}

func (l *liveness) with(s varSet, v *ir.Var) varSet { return s.union(varSet{l.number(v)}) }

func (l *liveness) without(s varSet, vars ...*ir.Var) varSet {
	for _, v := range vars {
		if l.has(s, v) {
			s = s.minus(varSet{l.numbers[v]})
		}
	}
	return s
}

func (l *liveness) members(s varSet) []*ir.Var {
	return mapped(s, func(n int) *ir.Var { return l.vars[n] })
}

func (l *liveness) free(root ir.Expr) needs {
	all, ok := l.known[root]
	if ok {
		return all
	}
	bound, labels := map[*ir.Var]bool{}, map[*ir.Label]bool{}
	if join, ok := root.(*ir.Join); ok {
		for _, p := range join.Points {
			labels[p.Label] = true
		}
	}
	jumpsTo := func(targets ...*ir.Label) {
		for _, label := range targets {
			if !labels[label] {
				labels[label], all.labels = true, append(all.labels, label)
			}
		}
	}
	ir.Inspect(root, func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Ident:
			if l.tracked(e.Var.Type) {
				all.vars = append(all.vars, l.number(e.Var))
			}
		case *ir.Jump:
			jumpsTo(e.Label)
		case *ir.Lambda, *ir.Join:
			if e != root {
				inner := l.free(e)
				all.vars = append(all.vars, inner.vars...)
				jumpsTo(inner.labels...)
				return false
			}
		}
		for v := range ir.Binders(e) {
			if l.tracked(v.Type) {
				bound[v] = true
			}
		}
		return true
	})
	slices.Sort(all.vars)
	all.vars = slices.DeleteFunc(slices.Compact(all.vars), func(n int) bool { return bound[l.vars[n]] })
	l.known[root] = all
	return all
}

// pointNeeds returns what each point of e needs besides its parameters, given what the
// points around e do.
func (l *liveness) pointNeeds(e *ir.Join, outer map[*ir.Label]varSet) []varSet {
	sets, index := make([]varSet, len(e.Points)), map[*ir.Label]int{}
	for i, p := range e.Points {
		index[p.Label] = i
	}
	var work []int
	sources := make([][]int, len(e.Points))
	for i, p := range e.Points {
		own := l.free(p.Body)
		sets[i], work = l.without(own.vars, p.Params...), append(work, i)
		for _, label := range own.labels {
			if j, ok := index[label]; ok {
				sources[j] = append(sources[j], i)
			} else {
				sets[i] = sets[i].union(outer[label])
			}
		}
	}
	for ; len(work) > 0; work = work[1:] {
		for _, i := range sources[work[0]] {
			if grown := sets[i].union(sets[work[0]]); len(grown) > len(sets[i]) {
				sets[i], work = grown, append(work, i)
			}
		}
	}
	return sets
}
