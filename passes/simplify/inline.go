package simplify

import (
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// maxCopyDepth ends the inlining of a function that reaches itself through data.
const maxCopyDepth = 16

// leafFactor is how many times larger a function may be, and still be copied into a loop, if
// it calls no other. A call there makes the loop save all its registers.
const leafFactor = 2

// A knownFunction is a function in scope, and what the reducer may do with it.
type knownFunction struct {
	ir.Fun
	moves   bool // Lambda is still input, and waits for its only call
	breaker bool
	alone   bool // its Funs defines nothing else

	// The rest is worked out at the first call.
	examined  bool
	unfolding *ir.Lambda // to copy in place of a call, or nil
	size      int
	small     bool
	leaf      bool  // it calls nothing, and is small enough to copy into a loop
	operators []int // the parameters for which a known function makes a copy pay
}

func (r *reducer) funs(b *ir.Funs) {
	var kept []ir.Fun
	for _, d := range b.Defs {
		f := &knownFunction{Fun: d, alone: len(b.Defs) == 1, examined: true}
		if u := r.vars[d.Var]; u != nil && u.definition != nil {
			f.moves, f.breaker = u.moves, u.breaker
		}
		r.functions[d.Var] = f
	}
	for _, d := range b.Defs {
		f := r.functions[d.Var]
		if f.moves {
			continue
		}
		outer, name, inLoop, l := r.lambda, r.name, r.inLoop, *d.Lambda
		r.lambda, r.name, r.inLoop = d.Lambda, strings.TrimSuffix(d.Var.Name, anonymous), false
		l.Body = r.scope(l.Body)
		r.lambda, r.name, r.inLoop = outer, name, inLoop
		f.Lambda, f.examined = &l, false // from now on it can be copied
		kept = append(kept, f.Fun)
	}
	if len(kept) > 0 {
		r.out = append(r.out, &ir.Funs{Origin: b.Origin, Defs: kept})
	}
}

func (r *reducer) call(e *ir.Call) ir.Expr {
	if l, ok := e.Fn.(*ir.Lambda); ok && !staysFunction(l) {
		return r.enter(l, e.Args)
	}
	out := &ir.Call{Origin: e.Origin, Fn: r.atom(e.Fn), MustTail: e.MustTail}
	f := r.functions[term.Var(out.Fn)]
	if f != nil {
		if f.moves {
			return r.enter(f.Lambda, e.Args)
		}
		r.examine(f)
		if (f.small || f.leaf && r.inLoop) && r.afford(e, f, &r.inlineBudget) {
			return r.enterCopy(f, out.Fn, e.Args)
		}
	}
	out.Args = r.atoms(e.Args)
	if f != nil && slices.ContainsFunc(f.operators, func(i int) bool { return r.functions[term.Var(out.Args[i])] != nil }) {
		if r.afford(e, f, &r.specializeBudget) {
			return r.enterCopy(f, out.Fn, out.Args)
		}
	}
	return out
}

func (r *reducer) afford(call *ir.Call, f *knownFunction, budget *int) bool {
	if r.depth >= maxCopyDepth {
		return false
	}
	if *budget < f.size {
		r.decline(call.Pos, f.Var.Name, "copied here: the program has grown as much as it may")
		return false
	}
	*budget -= f.size
	return true
}

// enter reduces the body of l in place of a call.
func (r *reducer) enter(l *ir.Lambda, args []ir.Expr) ir.Expr {
	r.changed = true
	r.bindAll(l.Params, args)
	return r.expr(l.Body)
}

func (r *reducer) enterCopy(f *knownFunction, fn ir.Expr, args []ir.Expr) ir.Expr {
	l := r.copy(f.unfolding, ir.BindTypes(f.Var.TypeParams, fn.(*ir.Ident).TypeArgs))
	r.changed = true
	r.bindAll(l.Params, args)
	r.depth++
	defer func() { r.depth-- }()
	return r.expr(l.Body)
}

// copy turns a piece of output into input, with new binders and their census.
func (r *reducer) copy(l *ir.Lambda, types ir.TypeSubst) *ir.Lambda {
	l = r.tidy(ir.Subst{Types: types}.Apply(l)).(*ir.Lambda)
	r.planMoves()
	return l
}

// examine decides whether and when a reduced function is worth copying.
func (r *reducer) examine(f *knownFunction) {
	if f.examined {
		return
	}
	f.examined = true
	if demandsTailCall(f.Lambda) {
		r.decline(f.Var.Pos, f.Var.Name, "inlined: it makes a call that must stay a tail call")
		return
	}
	if traits := f.Lambda.Traits; traits.HasLaws() || traits != nil && !f.breaker {
		r.decline(f.Var.Pos, f.Var.Name, "inlined: trmc needs what is declared of it")
		return
	}
	params := f.Lambda.Params
	limit := r.InlineSize + 2*len(params)
	leaf := !f.breaker && isLeaf(f.Lambda)
	if leaf {
		limit *= leafFactor
	}
	higherOrder := slices.ContainsFunc(params, func(p *ir.Var) bool { return ir.KindOf(p.Type) == ir.FuncKind })
	if higherOrder {
		limit = max(limit, r.SpecializeSize)
	}
	limit *= 4 // for the names of operands, and dead code
	if f.breaker && (!higherOrder || !f.alone || polymorphic(f.Var)) || !term.Within(f.Lambda, limit) {
		return
	}

	c := r.newCensus()
	c.of(f.Var).uses++
	l := c.funs(nil, &ir.Funs{Defs: []ir.Fun{f.Fun}})[0].(*ir.Funs).Defs[0].Lambda
	u := c.of(f.Var)
	f.unfolding, f.size = l, u.size
	f.small = !f.breaker && r.small(u.size, len(params))
	f.leaf = leaf && r.small(u.size/leafFactor, len(params))
	// Without a loop to speed up, a copy saves little.
	if f.small || u.size > r.SpecializeSize || !f.breaker && u.size > r.SpecializeSize/2 {
		return
	}
	for i, p := range params {
		pu := c.of(p)
		if ir.KindOf(p.Type) == ir.FuncKind && c.invariant(u, p) && (pu.calls > 0 || f.breaker && pu.uses > pu.passed) {
			f.operators = append(f.operators, i)
		}
	}
	if f.breaker && len(f.operators) > 0 {
		f.unfolding = localLoop(f.Var, l, func(p *ir.Var) bool { return ir.KindOf(p.Type) == ir.FuncKind && c.invariant(u, p) })
	}
}

func isLeaf(l *ir.Lambda) bool {
	return runsOnly(l.Body, func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Call, *ir.Lambda:
			return false
		case *ir.Op:
			return !e.Prim.Calls()
		}
		return true
	})
}

// localLoop returns a function that is equal to the recursive function f but is
// not recursive itself: the static argument transformation.
//
//	fn(g, xs) => let fun f(xs) = ... g(x) ... f(rest) ... in f(xs) end
func localLoop(f *ir.Var, l *ir.Lambda, static func(*ir.Var) bool) *ir.Lambda {
	outer := slices.Clone(l.Params)
	var varying []int
	for i, p := range l.Params {
		if !static(p) {
			outer[i], varying = p.Fresh(), append(varying, i)
		}
	}
	params := pick(l.Params, varying)
	loop := withParams(f, params)
	callLoop := func(at ir.Origin, args []ir.Expr) ir.Expr {
		return &ir.Call{Origin: at, Fn: use(at, loop), Args: pick(args, varying)}
	}
	body := ir.Rewrite(l.Body, func(e ir.Expr) ir.Expr {
		if call, ok := e.(*ir.Call); ok && term.Var(call.Fn) == f {
			return callLoop(call.Origin, call.Args)
		}
		return e
	})
	def := &ir.Funs{Origin: l.Origin, Defs: []ir.Fun{{Var: loop, Lambda: &ir.Lambda{Origin: l.Origin, Params: params, Body: body, Traits: l.Traits}}}}
	return &ir.Lambda{Origin: l.Origin, Params: outer, Body: ir.Let([]ir.Binding{def}, callLoop(l.Origin, ir.Uses(outer)))}
}
