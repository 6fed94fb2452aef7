package simplify

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A continuation stands for what happens to the value of an expression that is
// not in tail position, or of a function's body. Every call in tail position
// within that expression returns to it.
type continuation struct {
	root  ir.Expr
	code  *code
	owner *candidate    // if root is the body of one of its functions
	into  *continuation // once the owner is contified
}

func (k *continuation) find() *continuation {
	return host(k, func(k *continuation) **continuation { return &k.into })
}

// A candidate is a group of functions that are only ever called. It becomes a
// Join if its members call one another in tail position only, and all other
// calls return to one continuation.
type candidate struct {
	funs    *ir.Funs
	bodies  []*continuation
	open    bool            // the walk is inside its functions
	inner   []*continuation // of the calls inside its functions
	entries []entry
}

type entry struct {
	call *ir.Call
	k    *continuation
}

type contifier struct {
	*census
	candidates map[*ir.Var]*candidate

	targets map[*ir.Var]*ir.Label
	around  map[ir.Expr][]*ir.Funs // the groups to put around a node, innermost first
}

// contify turns functions that always return to the same place into join points.
func contify(c *census, program []ir.Binding) ([]ir.Binding, bool) {
	k := &contifier{
		census:     c,
		candidates: map[*ir.Var]*candidate{},
		targets:    map[*ir.Var]*ir.Label{},
		around:     map[ir.Expr][]*ir.Funs{},
	}
	whole := term.Block(program...)
	k.operand(whole, c.top)
	if len(k.targets) == 0 {
		return nil, false
	}
	return k.rewrite(whole).(*ir.Block).Bindings, true
}

func (k *contifier) operand(e ir.Expr, in *code) {
	if !atomic(e) {
		k.collect(e, &continuation{root: e, code: in})
	}
}

func (k *contifier) collect(e ir.Expr, to *continuation) {
	switch e := e.(type) {
	case *ir.Block:
		k.collectBlock(e, to)
		return
	case *ir.Lambda:
		k.operand(e.Body, &code{limit: maxFunctionSize})
		return
	case *ir.Call:
		if g := k.candidates[term.Var(e.Fn)]; g != nil && g.open {
			g.inner = append(g.inner, to)
		} else if g != nil {
			g.entries = append(g.entries, entry{e, to})
		}
	}
	first := true
	for child := range ir.Children(e) {
		if term.PassesTail(e, first) {
			k.collect(child, to)
		} else {
			k.operand(child, to.code)
		}
		first = false
	}
}

func (k *contifier) collectBlock(e *ir.Block, to *continuation) {
	var groups []*candidate
	for _, b := range e.Bindings {
		switch b := b.(type) {
		case *ir.Val:
			k.operand(b.Value, to.code)
		case *ir.Funs:
			g := &candidate{funs: b, open: true}
			if !slices.ContainsFunc(b.Defs, k.unfit) {
				groups = append(groups, g)
				for _, d := range b.Defs {
					k.candidates[d.Var] = g
				}
			}
			for _, d := range b.Defs {
				body := &continuation{root: d.Lambda.Body, code: k.of(d.Var).code, owner: g}
				g.bodies = append(g.bodies, body)
				k.collect(d.Lambda.Body, body)
			}
			g.open = false
		}
	}
	k.collect(e.Body, to)
	// Later groups go first: once one is a Join, the tail calls in it return to
	// the same place as it does.
	for _, g := range slices.Backward(groups) {
		k.decide(g, e, to)
	}
}

func (k *contifier) unfit(d ir.Fun) bool {
	return polymorphic(d.Var) || k.of(d.Var).escapes() || staysFunction(d.Lambda)
}

// decide contifies g if it can. Its Funs is in block, which returns to after.
func (k *contifier) decide(g *candidate, block *ir.Block, after *continuation) {
	to, first := g.entries[0].k.find(), k.of(g.funs.Defs[0].Var)
	if slices.ContainsFunc(g.inner, func(c *continuation) bool { return c.find().owner != g }) ||
		slices.ContainsFunc(g.entries, func(e entry) bool { return e.k.find() != to }) ||
		len(g.funs.Defs) == 1 && len(g.entries) > 1 && k.betterCopied(first) {
		return
	}
	codes := make([]*code, len(g.bodies))
	for i, body := range g.bodies {
		codes[i] = body.code
	}
	if !to.code.absorb(codes...) {
		return
	}
	for i, d := range g.funs.Defs {
		g.bodies[i].into = to
		k.targets[d.Var] = &ir.Label{Name: d.Var.Name, Type: resultOf(d.Var)}
	}
	place := to.root
	if len(g.entries) == 1 {
		place = g.entries[0].call
	} else if to == after {
		place = block.Body // the root is outside the scope of the group's free variables
	}
	k.around[place] = append(k.around[place], g.funs)
}

// betterCopied reports whether f is left for the reducer to inline or specialise.
func (k *contifier) betterCopied(f *usage) bool {
	return k.inlines(f) || f.size <= k.SpecializeSize && slices.ContainsFunc(f.params, func(p *ir.Var) bool {
		return k.of(p).calls > 0 && k.invariant(f, p)
	})
}

func (k *contifier) rewrite(e ir.Expr) ir.Expr {
	var out ir.Expr
	switch e := e.(type) {
	case *ir.Block:
		bindings := slices.DeleteFunc(slices.Clone(e.Bindings), func(b ir.Binding) bool {
			funs, ok := b.(*ir.Funs)
			return ok && k.targets[funs.Defs[0].Var] != nil
		})
		out = ir.MapChildren(&ir.Block{Origin: e.Origin, Bindings: bindings, Body: e.Body}, k.rewrite)
	case *ir.Call:
		call := ir.MapChildren(e, k.rewrite).(*ir.Call)
		out = call
		if l := k.targets[term.Var(e.Fn)]; l != nil {
			out = &ir.Jump{Origin: e.Origin, Label: l, Args: call.Args}
		}
	default:
		out = ir.MapChildren(e, k.rewrite)
	}
	for _, funs := range k.around[e] {
		out = k.join(funs, out)
	}
	return out
}

func (k *contifier) join(group *ir.Funs, body ir.Expr) ir.Expr {
	join := &ir.Join{Origin: group.Defs[0].Lambda.Origin, Body: body}
	for _, d := range group.Defs {
		join.Points = append(join.Points, ir.Point{Label: k.targets[d.Var], Params: d.Lambda.Params, Body: k.rewrite(d.Lambda.Body)})
	}
	return join
}
