package closconv

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// group converts the members of a local group of functions.
//
// No closure is circular. Inside the group a member is built again where it is
// used, so each holds the variables of those that it can reach, and of no others.
func (c *converter) group(old, rebuilt *ir.Funs) []ir.Binding {
	var members []*member
	byVar, rest := map[*ir.Var]*member{}, &ir.Funs{Origin: rebuilt.Origin}
	for i, d := range rebuilt.Defs {
		if m := c.member(old.Defs[i].Lambda, d.Lambda, d.Var); m != nil {
			members, byVar[d.Var] = append(members, m), m
		} else {
			rest.Defs = append(rest.Defs, d)
		}
	}
	if members == nil {
		return []ir.Binding{rebuilt}
	}
	c.captureTogether(members)
	for _, m := range members {
		m.form.declare(m)
	}
	var bindings []ir.Binding
	if rest.Defs != nil {
		bindings = append(bindings, ir.MapBinding(rest, func(e ir.Expr) ir.Expr { return rebuildMembers(e, byVar, nil) }))
	}
	for _, m := range members {
		m.form.define(m, byVar)
		bindings = append(bindings, ir.Bind(m.self, m.form.value(m, m.lambda.Origin)))
	}
	return bindings
}

func (c *converter) captureTogether(members []*member) {
	index, free, uses := map[*ir.Var]int{}, make([][]*ir.Var, len(members)), make([][]int, len(members))
	for i, m := range members {
		index[m.self] = i
	}
	for i, m := range members {
		for _, v := range ir.FreeVars(m.lambda) {
			if j, ok := index[v]; ok {
				uses[i] = append(uses[i], j)
			} else {
				free[i] = append(free[i], v)
			}
		}
	}
	for _, component := range effects.Components(len(members), func(i int) []int { return uses[i] }) {
		var all []*ir.Var
		seen := map[*ir.Var]bool{}
		for _, i := range component {
			needed := free[i]
			for _, j := range uses[i] {
				needed = append(slices.Clip(needed), members[j].captured...)
			}
			for _, v := range needed {
				if !seen[v] {
					seen[v], all = true, append(all, v)
				}
			}
		}
		for _, i := range component {
			members[i].captured = c.capturable(members[i], all)
		}
	}
}

// rebuildMembers puts a closure for each use in e of a member of group, but for
// except. A call of such a closure goes straight to its code.
func rebuildMembers(e ir.Expr, group map[*ir.Var]*member, except *ir.Var) ir.Expr {
	if len(group) == 0 {
		return e
	}
	return ir.Rewrite(e, func(e ir.Expr) ir.Expr {
		switch e := e.(type) {
		case *ir.Ident:
			if m := group[e.Var]; m != nil && e.Var != except {
				return m.form.value(m, e.Origin)
			}
		case *ir.Call:
			if pair, ok := e.Fn.(*ir.Op); ok && pair.Prim.IsClosure() {
				call := *e
				call.Fn, call.Args = pair.Args[0], slices.Concat(pair.Args[1:], e.Args)
				return &call
			}
		}
		return e
	})
}

// rename returns a new variable for each of vars, and notes it in s.
func rename(s ir.Subst, vars []*ir.Var) []*ir.Var {
	fresh := make([]*ir.Var, len(vars))
	for i, v := range vars {
		fresh[i] = v.Fresh()
		s.Vars[v] = ir.Use(fresh[i])
	}
	return fresh
}

func usesAt(at ir.Origin, vars []*ir.Var) []ir.Expr {
	es := make([]ir.Expr, len(vars))
	for i, v := range vars {
		es[i] = &ir.Ident{Origin: at, Var: v}
	}
	return es
}
