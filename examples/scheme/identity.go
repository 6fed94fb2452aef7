package main

import "github.com/tilia-ir/tilia/ir"

// Functions of the IR have no equality. In a program that may compare two procedures,
// each is wrapped with a ref, which is made when its lambda is evaluated.

// identified returns the procedure whose code is a dyn.
func (l *lowerer) identified(code ir.Expr, identity func() ir.Expr) ir.Expr {
	if !l.identities.Procedures {
		return code
	}
	return ir.DynOf.At(identifiedKind, &ir.Tuple{Elems: []ir.Expr{code, identity()}, Labels: identifiedKind.Labels})
}

func newIdentity(at expr) ir.Expr { return ir.At(origin(at), ir.RefNew.At(ir.Unit, ir.Group())) }

// identityOf returns a new identity, except that all uses of a primitive share one.
func (l *lowerer) identityOf(e *lambda) ir.Expr {
	if e.builtin == "" {
		return newIdentity(e)
	}
	if l.builtinIdentities[e.builtin] == nil {
		l.builtinIdentities[e.builtin] = l.constants.declare("identity", newIdentity(e))
	}
	return ir.Use(l.builtinIdentities[e.builtin])
}

// nameIdentities binds the identities of procedures that variables always hold.
func (l *lowerer) nameIdentities(procedures []*variable) (s sequence) {
	if l.identities.Procedures {
		for _, v := range procedures {
			l.namedIdentities[v] = s.declare("identity", newIdentity(v.procedure()))
		}
	}
	return s
}
