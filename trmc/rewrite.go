package trmc

import (
	"cmp"
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// rewrite works from the inside out, so that no function is rewritten twice.
func (r *rewriter) rewrite(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Block:
		return r.block(e)
	case *ir.Lambda:
		if r.checkTraits(e); e.Traits != nil && e.Traits.Force != "" {
			r.faultf(e.Pos, "cannot use the instance %s for this function: it is not recursive", e.Traits.Force)
		}
		return r.lambda(e)
	case *ir.Call:
		if depth, ok := r.open[term.Var(e.Fn)]; ok && depth < r.depth && !r.tails[e] {
			r.remarkf(e.Pos, "the call of %s keeps its frame: it is in an inner function", term.Var(e.Fn).Name)
		}
		return r.children(e)
	}
	return ir.MapChildren(e, r.rewrite)
}

func (r *rewriter) children(e ir.Expr) ir.Expr {
	n := ir.MapChildren(e, r.rewrite)
	if n != e {
		r.source[n] = e
	}
	return n
}

func (r *rewriter) lambda(e *ir.Lambda) *ir.Lambda {
	for _, call := range term.TailCalls(e.Body) {
		r.tails[call] = true
	}
	r.depth++
	defer func() { r.depth-- }()
	return r.children(e).(*ir.Lambda)
}

// within runs f in the scope of the type parameters of v, which may be nil.
func (r *rewriter) within(v *ir.Var, f func()) {
	outer := r.typeVars
	if v != nil {
		r.typeVars = append(outer, v.TypeParams...)
	}
	f()
	r.typeVars = outer
}

func (r *rewriter) block(e *ir.Block) ir.Expr {
	bindings := slices.Clone(e.Bindings)
	for i, b := range bindings {
		switch b := b.(type) {
		case *ir.Funs:
			bindings[i] = r.funs(b)
			for _, d := range b.Defs {
				r.noteLaws(d.Var, d.Lambda)
			}
		case *ir.Val:
			r.within(b.Var, func() { bindings[i] = ir.MapBinding(b, r.rewrite) })
			if l, ok := b.Value.(*ir.Lambda); ok && b.Var != nil {
				r.noteLaws(b.Var, l)
			}
		}
	}
	body := r.rewrite(e.Body)
	if body == e.Body && slices.Equal(bindings, e.Bindings) {
		return e
	}
	return &ir.Block{Origin: e.Origin, Bindings: bindings, Body: body}
}

// noteLaws makes v an operator from here on. Its own definition cannot rely on its
// laws, which might make it loop.
func (r *rewriter) noteLaws(v *ir.Var, l *ir.Lambda) {
	if l.Traits.HasLaws() && lawsFault(l) == "" {
		r.operators[v] = l
	}
}

// functionsOf returns the functions of b, with those inside them rewritten.
func (r *rewriter) functionsOf(b *ir.Funs) (functions []*function) {
	for _, d := range b.Defs {
		r.open[d.Var] = r.depth + 1
	}
	for _, d := range b.Defs {
		r.checkTraits(d.Lambda)
		r.within(d.Var, func() { d.Lambda = r.lambda(d.Lambda) })
		traits := cmp.Or(d.Lambda.Traits, &ir.Traits{})
		functions = append(functions, &function{Fun: d, traits: *traits, result: d.Var.Type.(*ir.FuncType).Result, body: d.Lambda.Body})
	}
	for _, d := range b.Defs {
		delete(r.open, d.Var)
	}
	return functions
}

func (r *rewriter) funs(b *ir.Funs) ir.Binding {
	functions := r.functionsOf(b)
	var cycles []*Cycle
	whyNot := map[*function]string{}
	for _, recursion := range recursions(functions) {
		c := r.newCycle(recursion)
		for _, f := range recursion {
			f.body = c.sinkCalls(f.body)
		}
		cycles = append(cycles, r.plan(recursion)...)
		c.explain(whyNot)
	}
	for _, c := range cycles {
		c.translator.declareWorkers()
	}
	out := &ir.Funs{Origin: b.Origin}
	for _, f := range functions {
		if f.cycle != nil {
			out.Defs = append(out.Defs, f.cycle.translator.wrapperAndWorker(f)...)
			continue
		}
		if out.Defs = append(out.Defs, f.Fun); r.isKnown(f.traits.Force) {
			why := cmp.Or(whyNot[f], "none of its recursive calls is in a context")
			r.faultf(f.Var.Pos, "cannot use the instance %s for %s: %s", f.traits.Force, f.Var.Name, why)
		}
	}
	for _, c := range cycles {
		out.Defs = append(out.Defs, c.translator.helperFunctions()...)
	}
	if slices.Equal(out.Defs, b.Defs) {
		return b
	}
	return out
}
