package infer

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

func (c *checker) bindings(bindings []ir.Binding) []ir.Binding {
	out := make([]ir.Binding, len(bindings))
	for i, b := range bindings {
		if c.err == nil {
			c.err = c.ctx.Err()
		}
		if c.err != nil {
			break
		}
		switch b := b.(type) {
		case *ir.Val:
			out[i] = c.val(b)
		case *ir.Funs:
			out[i] = c.funs(b)
		}
	}
	return out
}

func (c *checker) val(b *ir.Val) *ir.Val {
	out := &ir.Val{Origin: b.Origin}
	if b.Var == nil {
		out.Value, _ = c.infer(b.Value)
		return out
	}
	v := &variable{out: b.Var.Fresh()}
	scope, firstSelection := c.enter(), len(c.selections)
	declared := c.rigids(b.Var, scope)
	g := &goal{role: role{as: definitionOf, name: b.Var.Name}}
	if b.Var.Type != nil {
		g.set(c.given(b.Var.Type))
	}
	outer := c.open(v, scope)
	out.Var, out.Value = v.out, c.check(b.Value, g)
	c.fill(&v.out.Type, g.want, b.Var.Pos)
	c.close(outer)
	if c.err != nil {
		return out
	}

	// Most types have nothing to generalise, and asking that first keeps nested
	// blocks from being searched by IsValue again and again.
	v.scheme = c.generalize(g.want, scope, declared)
	if len(v.params) > 0 && ir.IsValue(b.Value) {
		c.pinSelections(firstSelection, scope)
		c.contract(scope, v.scheme)
		v.scheme = c.generalize(g.want, scope, declared)
	} else {
		v.params = declared
	}
	c.vars[b.Var] = v
	return out
}

// rigids makes the declared type parameters of v and brings them into scope.
func (c *checker) rigids(v *ir.Var, scope int) (params []effects.Var) {
	for _, a := range v.TypeParams {
		r := &rigid{name: a.Name, scope: scope, owners: map[*ir.Var]bool{v: true}}
		params = append(params, c.add(term{rigid: r}, c.now()+1))
	}
	c.bringIntoScope(v, params)
	return params
}

func (c *checker) bringIntoScope(v *ir.Var, params []effects.Var) {
	for i, a := range v.TypeParams {
		c.typeVars[a] = params[i]
	}
}

// funs infers a group. A function whose type is given in full can be used before
// its body is seen, so no function depends on it.
func (c *checker) funs(b *ir.Funs) *ir.Funs {
	complete := make([]bool, len(b.Defs))
	for i, d := range b.Defs {
		v := &variable{out: d.Var.Fresh()}
		c.vars[d.Var] = v
		if f, ok := d.Var.Type.(*ir.FuncType); ok && f.Result != nil {
			sig := c.signature(d, c.enter())
			v.scheme = c.generalize(sig.body, sig.scope, sig.params)
			complete[i] = len(v.params) == len(sig.params)
		}
	}
	out := &ir.Funs{Origin: b.Origin, Defs: make([]ir.Fun, len(b.Defs))}
	components := effects.Components(len(b.Defs), func(i int) []int {
		return slices.DeleteFunc(c.siblings[b.Defs[i].Var], func(j int) bool { return complete[j] })
	})
	for _, members := range components {
		if c.err == nil {
			c.component(b.Defs, out.Defs, members, complete[members[0]])
		}
	}
	return out
}

// signature returns what d says of its own type, over its declared parameters.
func (c *checker) signature(d ir.Fun, scope int) scheme {
	declared := c.rigids(d.Var, scope)
	t := c.function(c.givenAll(ir.TypesOf(d.Lambda.Params)), c.unknown(), d.Lambda.Conv)
	if d.Var.Type != nil {
		c.agree(d.Var, c.given(d.Var.Type), t)
	}
	return scheme{scope, declared, t}
}

// component infers the given members of defs, which call one another, into out.
func (c *checker) component(defs, out []ir.Fun, members []int, complete bool) {
	scope, firstSelection := c.enter(), len(c.selections)
	signatures := make([]scheme, len(members))
	var open []*variable
	for k, i := range members {
		signatures[k] = c.signature(defs[i], scope)
		if v := c.vars[defs[i].Var]; !complete {
			v.scheme, v.open, open = signatures[k], true, append(open, v)
		}
	}
	for k, i := range members {
		out[i] = c.fun(defs[i], signatures[k], complete)
	}
	c.settle(open, firstSelection, scope)
	// An occurrence has an argument for each parameter, so those must stay as they are.
	if !slices.ContainsFunc(open, func(v *variable) bool { return len(v.occurrences) > 0 }) {
		c.contract(scope, signatures...)
	}
	for k, i := range members {
		if v := c.vars[defs[i].Var]; !complete {
			v.scheme, v.open = c.generalize(v.body, scope, signatures[k].params), false
		}
	}
}

func (c *checker) fun(d ir.Fun, sig scheme, complete bool) ir.Fun {
	v := c.vars[d.Var]
	if complete {
		v = &variable{out: v.out, scheme: sig} // uses go on seeing the first scheme
	}
	defer c.close(c.open(v, sig.scope))
	c.bringIntoScope(d.Var, sig.params)
	c.fill(&v.out.Type, sig.body, d.Var.Pos)

	parts := c.term(sig.body).parts
	g := &goal{role: role{as: resultOf, name: d.Var.Name}}
	g.set(parts[len(parts)-1])
	lambda := *d.Lambda
	lambda.Params = c.monomorphicAll(d.Lambda.Params, parts)
	lambda.Body = c.check(d.Lambda.Body, g)
	return ir.Fun{Var: v.out, Lambda: &lambda}
}

// siblingUses returns, for each function of a group, the numbers of the functions
// of that group that it mentions. One walk serves all groups, however they nest.
func siblingUses(p *ir.Program) map[*ir.Var][]int {
	type group struct{ inside *ir.Var }
	type member struct {
		group *group
		index int
	}
	uses, members := map[*ir.Var][]int{}, map[*ir.Var]member{}
	var visit func(ir.Expr) bool
	visitFuns := func(b *ir.Funs) {
		g := &group{}
		for i, d := range b.Defs {
			members[d.Var] = member{g, i}
		}
		for _, d := range b.Defs {
			g.inside = d.Var
			ir.Inspect(d.Lambda, visit)
		}
		g.inside = nil
	}
	visit = func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Ident:
			if m, ok := members[e.Var]; ok && m.group.inside != nil {
				uses[m.group.inside] = append(uses[m.group.inside], m.index)
			}
		case *ir.Block:
			for _, b := range e.Bindings {
				switch b := b.(type) {
				case *ir.Val:
					ir.Inspect(b.Value, visit)
				case *ir.Funs:
					visitFuns(b)
				}
			}
			ir.Inspect(e.Body, visit)
			return false
		}
		return true
	}
	visit(p.Body())
	return uses
}
