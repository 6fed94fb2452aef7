package contalloc

import (
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// diverging returns the known functions on the heap that never return, as a
// scheduler does not, and are only ever called by name. They need no frame, and
// their callers need not make one.
func diverging(p *ir.Program) map[*ir.Var]bool {
	candidates, values := term.Functions(p.Body()), usesAsValues(p.Body())
	diverges, callers := map[*ir.Var]bool{}, map[*ir.Var][]*ir.Var{}
	for _, d := range candidates {
		diverges[d.Var] = d.Lambda.Conv.Heap && values[d.Var] == 0
	}
	var returning []*ir.Var
	for _, d := range candidates {
		if !diverges[d.Var] {
			continue
		}
		callees, only := finalCallees(d.Lambda.Body)
		for _, f := range callees {
			callers[f], only = append(callers[f], d.Var), only && diverges[f]
		}
		if !only {
			returning = append(returning, d.Var)
		}
	}
	for ; len(returning) > 0; returning = returning[1:] {
		if f := returning[0]; diverges[f] {
			diverges[f], returning = false, append(returning, callers[f]...)
		}
	}
	return diverges
}

// finalCallees returns the variables that the exits of e call, and whether e has
// no other way to give a value.
func finalCallees(e ir.Expr) (callees []*ir.Var, only bool) {
	only = true
	ir.MapExits(e, func(e ir.Expr) ir.Expr {
		switch e := e.(type) {
		case *ir.Raise, *ir.Jump:
		case *ir.Op:
			only = only && onlyThrows(e)
		case *ir.Call:
			id, named := e.Fn.(*ir.Ident)
			if only = only && named; named {
				callees = append(callees, id.Var)
			}
		default:
			only = false
		}
		return e
	})
	return callees, only
}

// dropFrames gives the diverging functions of p types without a frame.
func (c *converter) dropFrames(p *ir.Program) {
	c.diverges = diverging(p)
	for f, diverges := range c.diverges {
		if diverges {
			c.frameless[c.values[f]] = true
		}
	}
}
