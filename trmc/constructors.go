package trmc

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// Constructors returns the instance whose frames are constructors, with the hole
// in a field or in a tuple there (sections 5 and 7). A context is the cells built
// so far, and is updated in place. Where control may not be linear, [Hybrid] or
// closures stand in for that.
func Constructors() Instance { return Instance{Name: "constructors", New: newCells, polymorphic: true} }

// newCells returns the best contexts for constructor frames that are safe in c.
func newCells(c *Cycle) Contexts {
	switch {
	case c.Linear():
		return inPlace{}
	case c.r.ClosureContexts:
		return cellClosures{}
	}
	return &reusable{&hybrid{Cycle: c}}
}

// reusable contexts are hybrid, unless some frame can only be kept as a closure.
type reusable struct{ Contexts }

func (r *reusable) Accepts(f Frame) (bool, string) {
	ok, whyNot := cellClosures{}.Accepts(f)
	if !ok {
		return false, whyNot
	}
	if fits, _ := r.Contexts.Accepts(f); !fits {
		r.Contexts = cellClosures{}
	}
	return true, ""
}

// cellsOf returns the cells of a constructor frame, the outermost first, as
// extensions of no context.
func cellsOf(f Frame) (cells []*ir.Extend, whyNot string) {
	if _, ok := f.Expr.(*ir.Tuple); ok {
		return nil, "the tuple around it is in no cell"
	}
	leads := func(e ir.Expr) bool {
		_, isTuple := e.(*ir.Tuple)
		return f.IsHole(e) || !isAtom(e) && !isTuple
	}
	for e := f.Expr; !f.IsHole(e); {
		cell, ok := e.(*ir.Construct)
		if !ok {
			return nil, ""
		}
		extend := &ir.Extend{Origin: cell.Origin, Con: cell.Con, TypeArgs: cell.TypeArgs}
		cells, e = append(cells, extend), extend.SetFields(cell.Args, leads)
	}
	return cells, ""
}

// extendAll returns k with cells in its hole.
func extendAll(k ir.Expr, cells []*ir.Extend) ir.Expr {
	for _, cell := range cells {
		extend := *cell
		extend.Ctx, extend.Args, k = k, slices.Clone(cell.Args), &extend
	}
	return k
}

type inPlace struct{}

func (inPlace) Accepts(f Frame) (bool, string) {
	cells, whyNot := cellsOf(f)
	return len(cells) > 0, whyNot
}

func (inPlace) Types(result, hole ir.Type) []ir.Type { return []ir.Type{ir.ContextOf(result, hole)} }

func (inPlace) Empty(result ir.Type) Context {
	return Context{&ir.Op{Prim: ir.ContextEmpty, TypeArgs: []ir.Type{result}}}
}

func (inPlace) Extend(k Context, f Frame) ([]ir.Binding, Context) {
	cells, _ := cellsOf(f)
	return nil, Context{extendAll(k[0], cells)}
}

func (inPlace) Apply(k Context, x ir.Expr) ir.Expr { return ir.ContextApply.Of(k[0], x) }
