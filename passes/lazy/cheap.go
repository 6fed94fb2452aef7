package lazy

import (
	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// residuals finds the variables that a thunk of the paper's set R may reach: one
// that is not cheap and safe in itself, or that forces another such. The solution
// is the least, so thunks that force only one another are not in it.
func (in *inference) residuals(maxSize int, loops map[*ir.Join]bool) *effects.Graph[*cause] {
	g := newCauses()
	for to := range effects.Var(in.flows.Len()) {
		for _, from := range in.flows.Members(to) {
			g.Flow(from, to, effects.Reason{})
		}
		if op := in.foreign[to]; op != nil {
			g.AtLeast(to, &cause{op.Pos, "it may force an unknown thunk"}, effects.Reason{})
		}
	}
	for _, thunk := range in.thunks {
		label := in.exprs[thunk].top()
		forces, why := in.speculate(thunk, maxSize, loops)
		if why != "" {
			g.AtLeast(label, &cause{thunk.Pos, why}, effects.Reason{})
		}
		for _, force := range forces {
			g.Flow(in.forced[force], label, effects.Reason{})
		}
	}
	g.Solve()
	return g
}

// speculate returns the exposed forces of a thunk, or why it could not run early
// even if those were free.
func (in *inference) speculate(thunk *ir.Op, maxSize int, loops map[*ir.Join]bool) (forces []*ir.Op, why string) {
	code, _ := thunk.Args[0].(*ir.Lambda)
	id, named := thunk.Args[0].(*ir.Ident)
	if named {
		code = in.defs[id.Var]
	}
	if thunk.Prim == ir.DelayRec {
		return nil, "it is circular"
	} else if code == nil {
		return nil, "its function is unknown"
	}
	size := 0
	ir.Inspect(code.Body, func(e ir.Expr) bool {
		if size++; why == "" && size > maxSize {
			why = "it is too large"
		}
		if why == "" {
			why = obstacle(e, loops)
		}
		if op, ok := e.(*ir.Op); ok && isForce(op) {
			forces = append(forces, op)
		} else if ok && named && why == "" && op.Prim.IsThunk() && op.Prim != ir.Ready {
			// Those may run early too, and through names they can do so without end.
			why = "its function " + id.Var.Name + " makes more thunks"
		}
		_, suspended := e.(*ir.Lambda)
		return why == "" && !suspended
	})
	if why != "" {
		return nil, why
	}
	return forces, ""
}

// obstacle says why the node e, apart from its operands, is not cheap and safe.
func obstacle(e ir.Expr, loops map[*ir.Join]bool) string {
	switch e := e.(type) {
	case *ir.Call:
		return "it calls a function"
	case *ir.Raise:
		return "it may raise"
	case *ir.Extend, *ir.LetRegion:
		return "it has an effect"
	case *ir.Join:
		if loops[e] {
			return "it has a loop"
		}
	case *ir.Op:
		switch p := e.Prim; {
		case p.IsThunk() || p.IsClosure():
		case p.Effects != 0:
			return "its " + p.Name + " has an effect"
		case len(p.Raises) > 0 && !term.DividesSafely(e):
			return "its " + p.Name + " may raise"
		case !p.IsBuiltIn() || takesLong(e):
			return "its " + p.Name + " may take long"
		}
	}
	return ""
}

// takesLong reports whether the time for a pure built-in primitive grows with its
// operands.
func takesLong(e *ir.Op) bool {
	switch e.Prim {
	case ir.StringConcat, ir.StringLt, ir.StringLe, ir.IntShow:
		return true
	case ir.Eq, ir.Ne:
		named, ok := e.TypeArgs[0].(*ir.Named)
		return !ok || named.Decl.IsBoxed() || named.Decl == ir.String.Decl
	}
	return false
}
