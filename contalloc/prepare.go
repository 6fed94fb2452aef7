package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// maxCopied is the size up to which a function that several control operators
// share is copied into each.
const maxCopied = 200

// A preparer writes out the function operands of every control operator as
// lambdas, so that each can have a resource of its own. It drops any earlier
// switches, and each callcc whose throws are only its results.
//
// A throw of type never becomes the call that it is. Only such a throw can be on a
// cycle of tail calls, as what it calls can tail-call nothing of another type.
type preparer struct {
	uses   map[*ir.Var]int
	values map[*ir.Var]*ir.Lambda // prepared, and not in the scope of their own variables
	moved  map[*ir.Var]int

	hasHandlers bool
}

func prepare(p *ir.Program) *ir.Program {
	r := preparer{uses: term.CountUses(p.Body()), values: map[*ir.Var]*ir.Lambda{}, moved: map[*ir.Var]int{}}
	r.hasHandlers = term.ContainsPrim(p.Body(), (*ir.Prim).IsHandle)
	var top sequence
	for _, b := range r.block(p.Body()).Bindings {
		if top.origin = b.Source(); asExport(b) != nil {
			// Its operand may be computed on the heap, where it cannot stand itself.
			b = ir.MapBinding(b, func(export ir.Expr) ir.Expr { return ir.MapChildren(export, top.name) })
		} else if ir.Functions(b) == nil {
			// A node that binds nothing may stand at several places, but this value must
			// be known by its identity.
			b = ir.MapBinding(b, ir.Subst{}.Apply)
		}
		top.bindings = append(top.bindings, b)
	}
	return p.WithBindings(top.bindings)
}

func (r *preparer) expr(e ir.Expr) ir.Expr {
	if block, ok := e.(*ir.Block); ok {
		if block = r.block(block); len(block.Bindings) == 0 {
			return block.Body
		}
		return block
	}
	e = ir.MapChildren(e, r.expr)
	op, ok := e.(*ir.Op)
	if ok && op.Prim == ir.Throw && isNever(op.TypeArgs[1]) {
		return &ir.Call{Origin: op.Origin, Fn: op.Args[0], Args: op.Args[1:]}
	}
	if !ok || len(calledOperands(op)) == 0 {
		return e
	}
	s, n := sequence{origin: op.Origin}, *op
	n.Args = slices.Clone(op.Args)
	for _, i := range calledOperands(op) {
		n.Args[i] = r.literal(s.name(op.Args[i]))
	}
	switch n.Prim {
	case ir.UseHeap, ir.UseStack:
		return s.in(bodyOf(n.Args[0]))
	case ir.Callcc:
		if !r.hasHandlers || !term.Contains(n.Args[0], mayPerform) {
			return s.in(withoutFinalThrows(&n))
		}
	}
	return s.in(&n)
}

func (r *preparer) block(e *ir.Block) *ir.Block {
	n := &ir.Block{Origin: e.Origin}
	for _, b := range e.Bindings {
		b = ir.MapBinding(b, r.expr)
		for _, d := range ir.Functions(b) {
			r.values[d.Var] = d.Lambda
		}
		n.Bindings = append(n.Bindings, b)
	}
	n.Body = r.expr(e.Body)
	n.Bindings = slices.DeleteFunc(n.Bindings, func(b ir.Binding) bool {
		defs := ir.Functions(b)
		return len(defs) == 1 && r.moved[defs[0].Var] > 0 && r.moved[defs[0].Var] == r.uses[defs[0].Var]
	})
	return n
}

// literal returns a lambda for a lambda or a variable.
func (r *preparer) literal(fn ir.Expr) ir.Expr {
	id, ok := fn.(*ir.Ident)
	if !ok {
		return fn
	}
	if l := r.values[id.Var]; l != nil && (r.uses[id.Var] == 1 || term.Size(l) <= maxCopied) {
		r.moved[id.Var]++
		return ir.Subst{}.Apply(l)
	}
	return forward(id, func(e ir.Expr) ir.Expr { return e })
}

// forward returns a function that calls fn, with pass applied to each argument
// and to the result.
func forward(fn *ir.Ident, pass func(ir.Expr) ir.Expr) *ir.Lambda {
	l := &ir.Lambda{Origin: fn.Origin}
	call := &ir.Call{Origin: fn.Origin, Fn: fn}
	for _, t := range arrowOf(fn).Params {
		param := &ir.Var{Origin: fn.Origin, Name: "x", Type: t}
		l.Params, call.Args = append(l.Params, param), append(call.Args, pass(ir.At(fn.Origin, ir.Use(param))))
	}
	l.Body = pass(call)
	return l
}

func mayPerform(e ir.Expr) bool { return term.Is[*ir.Call](e) || term.IsOp(e, ir.Perform) }

// withoutFinalThrows rewrites callcc(fn(k) => throw(k, x)) to x, at every tail. No
// resumption may hold the body: it would return x to whoever resumes it, where the
// throw leaves that caller behind.
func withoutFinalThrows(callcc *ir.Op) ir.Expr {
	fn := *callcc.Args[0].(*ir.Lambda)
	k := fn.Params[0]
	var result func(ir.Expr) ir.Expr
	result = func(e ir.Expr) ir.Expr {
		if throw, ok := e.(*ir.Op); ok && throw.Prim == ir.Throw && isVar(throw.Args[0], k) {
			return ir.MapTails(throw.Args[1], result)
		}
		return e
	}
	fn.Body = ir.MapTails(fn.Body, result)
	if !term.Contains(fn.Body, func(e ir.Expr) bool { return isVar(e, k) }) {
		return bodyOf(&fn)
	}
	callcc.Args[0] = &fn
	return callcc
}
