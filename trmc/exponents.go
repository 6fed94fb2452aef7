package trmc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// Exponents returns the instance whose frames are all the same call, g(□). A
// context is their number (section 4.7). The function g may have effects, may be
// the recursive one itself, and may take other arguments that never change.
func Exponents() Instance {
	return Instance{Name: "exponents", New: func(c *Cycle) Contexts { return &exponents{Cycle: c} }}
}

type exponents struct {
	*Cycle
	frame  Frame // the first to be accepted
	repeat *ir.Ident
}

func (x *exponents) Accepts(f Frame) (bool, string) {
	call, ok := f.Expr.(*ir.Call)
	if !ok || f.IsHole(call.Fn) || !ir.Identical(f.Hole.Type, ir.TypeOf(call)) {
		return false, ""
	}
	operands := slices.Collect(ir.Children(call))
	if slices.ContainsFunc(operands, func(e ir.Expr) bool { return !f.IsHole(e) && x.Local(term.Var(e)) }) {
		return false, ""
	}
	if x.frame.Expr == nil {
		x.frame = f
	}
	same := func(a, b ir.Expr) bool { return f.IsHole(a) && x.frame.IsHole(b) || sameAtom(a, b) }
	return slices.EqualFunc(operands, slices.Collect(ir.Children(x.frame.Expr)), same), "other recursive calls are under another call"
}

func sameAtom(a, b ir.Expr) bool {
	same := false
	switch a := a.(type) {
	case *ir.Lit:
		b, ok := b.(*ir.Lit)
		same = ok && a.Value == b.Value
	case *ir.Ident:
		b, ok := b.(*ir.Ident)
		same = ok && a.Var == b.Var && slices.EqualFunc(a.TypeArgs, b.TypeArgs, ir.Identical)
	case *ir.Construct:
		b, ok := b.(*ir.Construct)
		same = ok && a.Con == b.Con
	}
	return same
}

func (*exponents) Types(_, _ ir.Type) []ir.Type { return []ir.Type{ir.Int} }
func (*exponents) Empty(ir.Type) Context        { return Context{ir.IntLit(0)} }

func (*exponents) Extend(k Context, _ Frame) ([]ir.Binding, Context) {
	return nil, Context{ir.IntAddWrap.Of(k[0], ir.IntLit(1))}
}

func (x *exponents) Apply(k Context, value ir.Expr) ir.Expr {
	if x.repeat == nil {
		count, hole := x.NewVar("k", ir.Int), x.frame.Hole
		x.repeat = x.Define("apply", []*ir.Var{count, hole}, hole.Type, func() ir.Expr {
			fewer := Context{ir.IntSubWrap.Of(ir.Use(count), ir.IntLit(1))}
			return ir.If(ir.Eq.Of(ir.Use(count), ir.IntLit(0)), ir.Use(hole), x.Translate(x.frame.Expr, fewer))
		})
	}
	return ir.Apply(x.repeat, k[0], value)
}
