package checks

import (
	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/derived"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes/flow"
)

// A place holds a dyn, and all that is put in it or taken out is in sight: a variable,
// the result of a function that is only called, or the content of a ref that is only
// read and set.
type place struct {
	kinds   kinds
	id      effects.Var // in places.boxed
	sources []*place    // those that are copied to it
}

// places finds which places to unbox.
type places struct {
	values func(ir.Expr) flow.Set

	all       []*place
	functions map[*ir.Var]*ir.Lambda // those that are only called
	labels    map[*ir.Label][]*ir.Var
	vars      map[*ir.Var]*place
	results   map[*ir.Var]*place
	contents  map[*ir.Var]*place
	anywhere  *place // stands for every other place of a dyn
	opened    *place // stands for the operand of a dyn.as

	boxed *effects.Graph[bool]
}

func findPlaces(body ir.Expr, values func(ir.Expr) flow.Set) *places {
	ps := &places{
		values: values, functions: map[*ir.Var]*ir.Lambda{}, labels: map[*ir.Label][]*ir.Var{},
		vars: map[*ir.Var]*place{}, results: map[*ir.Var]*place{}, contents: map[*ir.Var]*place{},
		boxed: effects.NewGraph(effects.Lattice[bool]{
			Join:   func(a, b bool) bool { return a || b },
			Covers: func(a, b bool) bool { return a || !b },
		}),
	}
	ps.anywhere, ps.opened = ps.newPlace(), &place{}
	ps.declareResults(ps.declare(body))
	ps.visit(body, ps.anywhere)
	for _, p := range ps.all {
		if len(p.kinds) != 1 || p.kinds[0] == nil {
			ps.keepBoxed(p)
		}
		// Boxing an immediate is free, and a float would have been boxed when it was made.
		// Any other value must not be boxed again each time it is passed on.
		for _, from := range p.sources {
			if len(from.kinds) == 1 && !derived.Immediate(from.kinds[0]) && ir.KindOf(from.kinds[0]) != ir.FloatKind {
				ps.boxed.Flow(p.id, from.id, effects.Reason{})
			}
		}
	}
	ps.boxed.Solve()
	return ps
}

// kind returns the type that p is to hold, or nil if it stays a dyn or is no place.
func (ps *places) kind(p *place) ir.Type {
	if p == nil || ps.boxed.Value(p.id) {
		return nil
	}
	return p.kinds[0]
}

func (ps *places) newPlace() *place {
	p := &place{id: effects.Var(len(ps.all))}
	ps.all = append(ps.all, p)
	return p
}

func (ps *places) keepBoxed(p *place) { ps.boxed.AtLeast(p.id, true, effects.Reason{}) }

func isDyn(t ir.Type) bool { return ir.KindOf(t) == ir.DynKind }

func (ps *places) declareVars(vars ...*ir.Var) {
	for _, v := range vars {
		if v != nil && isDyn(v.Type) {
			ps.vars[v] = ps.newPlace()
		}
	}
}

// declare makes the places of variables and refs, and lists the functions whose results
// are places.
func (ps *places) declare(body ir.Expr) (returning []ir.Fun) {
	passedOn := passedOn(body)
	ir.Inspect(body, func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Join:
			for _, p := range e.Points {
				ps.labels[p.Label] = p.Params
				ps.declareVars(p.Params...)
			}
		case *ir.Block:
			for _, b := range e.Bindings {
				if val, ok := b.(*ir.Val); ok {
					ps.declareVars(val.Var)
					if op, ok := val.Value.(*ir.Op); ok && op.Prim == ir.RefNew && isDyn(op.TypeArgs[0]) && val.Var != nil && !passedOn[val.Var] {
						ps.contents[val.Var] = ps.newPlace()
					}
				}
				for _, f := range ir.Functions(b) {
					if passedOn[f.Var] || f.Lambda.Traits != nil {
						continue
					}
					ps.functions[f.Var] = f.Lambda
					if ps.declareVars(f.Lambda.Params...); isDyn(f.Var.Type.(*ir.FuncType).Result) {
						returning = append(returning, f)
					}
				}
			}
		}
		return true
	})
	return returning
}

// passedOn finds the variables that are used other than to be called, read or set.
func passedOn(body ir.Expr) map[*ir.Var]bool {
	uses := map[*ir.Var]int{}
	ir.Inspect(body, func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Ident:
			uses[e.Var]++
		case *ir.Call:
			uses[term.Var(e.Fn)]--
		case *ir.Op:
			if e.Prim == ir.RefGet || e.Prim == ir.RefSet {
				uses[term.Var(e.Args[0])]--
			}
		}
		return true
	})
	passed := map[*ir.Var]bool{}
	for v, n := range uses {
		passed[v] = n > 0
	}
	return passed
}

// declareResults keeps every tail call that may be on a cycle a tail call. The functions
// of a known cycle share one place. A result stays boxed if the function, or one that
// it ends in, makes a tail call that is not known.
func (ps *places) declareResults(funs []ir.Fun) {
	number := map[*ir.Var]int{}
	for i, f := range funs {
		number[f.Var] = i
	}
	callees, open := make([][]int, len(funs)), make([]bool, len(funs))
	for i, f := range funs {
		term.EachTail(f.Lambda.Body, func(e ir.Expr) {
			switch e := e.(type) {
			case *ir.Call:
				if j, known := number[term.Var(e.Fn)]; known {
					callees[i] = append(callees[i], j)
				} else {
					open[i] = true
				}
				open[i] = open[i] || e.MustTail
			case *ir.Op:
				open[i] = open[i] || e.Prim.Calls()
			}
		})
	}
	for _, cycle := range effects.Components(len(funs), func(i int) []int { return callees[i] }) {
		result, isOpen := ps.newPlace(), false
		for _, i := range cycle {
			ps.results[funs[i].Var], isOpen = result, isOpen || open[i]
			for _, j := range callees[i] {
				isOpen = isOpen || open[j]
			}
		}
		if isOpen {
			for _, i := range cycle {
				open[i] = true
			}
			ps.keepBoxed(result)
		}
	}
}

// source returns the place whose value e is, or nil.
func (ps *places) source(e ir.Expr) *place {
	switch e := e.(type) {
	case *ir.Ident:
		return ps.vars[e.Var]
	case *ir.Call:
		return ps.results[term.Var(e.Fn)]
	case *ir.Op:
		if e.Prim == ir.RefGet {
			return ps.contents[term.Var(e.Args[0])]
		}
	}
	return nil
}

// destination returns the place to which e gives its operand number i, or nil.
func (ps *places) destination(e ir.Expr, i int) *place {
	switch e := e.(type) {
	case *ir.Call:
		if l := ps.functions[term.Var(e.Fn)]; l != nil && i > 0 {
			return ps.vars[l.Params[i-1]]
		}
	case *ir.Jump:
		return ps.vars[ps.labels[e.Label][i]]
	case *ir.Op:
		if e.Prim == ir.RefSet && i == 1 {
			return ps.contents[term.Var(e.Args[0])]
		}
	}
	return nil
}

// store notes that the values of e are put in a place, which may be nil. They count even
// if a later operand never returns, since each is unboxed as soon as it is computed.
func (ps *places) store(e ir.Expr, to *place) {
	if to == nil {
		ps.visit(e, ps.anywhere)
		return
	}
	for _, k := range kindsOf(ps.values(e)) {
		to.kinds = to.kinds.with(k)
	}
	ps.visit(e, to)
}

func (ps *places) visit(e ir.Expr, to *place) {
	switch e := e.(type) {
	case *ir.Block:
		for _, b := range e.Bindings {
			ps.binding(b)
		}
		ps.visit(e.Body, to)
	case *ir.Match, *ir.Join, *ir.Try, *ir.LetRegion:
		for child := range ir.Children(e) {
			ps.visit(child, to) // a matched dyn, which only a default can take, does no harm
		}
	default:
		from := ps.source(e)
		if call, ok := e.(*ir.Call); ok && call.MustTail && from != nil {
			ps.keepBoxed(from)
		} else if from != nil {
			to.sources = append(to.sources, from)
		}
		i := 0
		for child := range ir.Children(e) {
			if op, ok := e.(*ir.Op); ok && op.Prim == ir.DynAs {
				ps.visit(child, ps.opened)
			} else {
				ps.store(child, ps.destination(e, i))
			}
			i++
		}
	}
}

func (ps *places) binding(b ir.Binding) {
	funs := ir.Functions(b)
	for _, f := range funs {
		ps.store(f.Lambda.Body, ps.results[f.Var])
	}
	switch val, _ := b.(*ir.Val); {
	case funs != nil || val == nil:
	case val.Var == nil:
		ps.visit(val.Value, ps.opened)
	case ps.contents[val.Var] != nil:
		ps.store(val.Value.(*ir.Op).Args[0], ps.contents[val.Var])
	default:
		ps.store(val.Value, ps.vars[val.Var])
	}
}
