package trmc

import "github.com/tilia-ir/tilia/ir"

// Closures returns the instance that takes any evaluation context and keeps it as
// a function: continuation-passing style (sections 4.1 and 4.2).
func Closures() Instance {
	return Instance{Name: "closures", General: true, New: func(c *Cycle) Contexts { return closures{cycle: c} }}
}

// functions has the operations on contexts that are functions.
type functions struct{}

func (functions) Types(result, hole ir.Type) []ir.Type {
	return []ir.Type{ir.FuncOf([]ir.Type{hole}, result)}
}

func (functions) Empty(result ir.Type) Context {
	x := ir.NewVar("result", result)
	return Context{ir.Fn([]*ir.Var{x}, ir.Use(x))}
}

func (functions) Apply(k Context, x ir.Expr) ir.Expr { return ir.Apply(k[0], x) }

type closures struct {
	functions
	cycle *Cycle
}

func (closures) Accepts(Frame) (bool, string) { return true, "" }

func (c closures) Extend(k Context, f Frame) ([]ir.Binding, Context) {
	return nil, Context{ir.Fn([]*ir.Var{f.Hole}, c.cycle.Translate(f.Expr, k))}
}

// cellClosures keeps constructor frames as functions (section 6.2).
type cellClosures struct{ functions }

func (cellClosures) Accepts(f Frame) (bool, string) { return inPlace{}.Accepts(f) }

func (c cellClosures) Extend(k Context, f Frame) ([]ir.Binding, Context) {
	return nil, Context{ir.Fn([]*ir.Var{f.Hole}, c.Apply(k, f.Expr))}
}
