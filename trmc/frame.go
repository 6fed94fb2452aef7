package trmc

import (
	"cmp"
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A split takes an expression apart: it is the same as running lifted, then
// hole, and then the frame on the result of that.
type split struct {
	lifted []ir.Binding
	hole   ir.Expr
	frame  Frame
	// obstacle is the first thing after the hole that cannot run ahead of it,
	// other than the frame's own operation.
	obstacle ir.Expr
}

// A splitter finds the outermost frame around the subexpressions that it wants.
// This is the function extract of section 7.
type splitter struct {
	*Cycle
	wants func(ir.Expr) bool
	first bool // the hole is the first that is wanted, and not the last
}

// split returns nil unless something that is wanted is in a hole of e.
func (s splitter) split(e ir.Expr) *split {
	switch e := e.(type) {
	case *ir.Block:
		return s.block(e)
	case *ir.Match:
		return s.match(e)
	case *ir.Call, *ir.Op, *ir.Tuple, *ir.Select, *ir.Construct, *ir.Jump, *ir.Raise:
		out := &split{}
		if out.frame.Expr = s.operation(e, e, out); out.hole != nil {
			return out
		}
	}
	return nil
}

// choose returns the index of the hole among n candidates, or -1.
func (s splitter) choose(n int, candidate func(int) ir.Expr) int {
	for i := range n {
		if !s.first {
			i = n - 1 - i
		}
		if e := candidate(i); e != nil && s.wants(e) {
			return i
		}
	}
	return -1
}

// operation returns e, which is or lies in the frame whole, with atoms for its
// operands.
func (s splitter) operation(whole, e ir.Expr, out *split) ir.Expr {
	operands := slices.Collect(ir.Children(e))
	hole := s.choose(len(operands), func(i int) ir.Expr { return operands[i] })
	if hole < 0 {
		return e
	}
	for i, x := range operands {
		switch {
		case i == hole && continuesCell(whole, x):
			operands[i] = s.operation(whole, x, out)
		case i == hole:
			out.hole, out.frame.Hole = x, s.varFor(x, "result")
			operands[i] = ir.At(x.Source(), ir.Use(out.frame.Hole))
		case isAtom(x):
		case i > hole && s.r.obstacles.in(x) != nil:
			out.obstacle = cmp.Or(out.obstacle, s.r.obstacles.in(x))
		default:
			v := s.varFor(x, "field")
			out.lifted, operands[i] = append(out.lifted, ir.Bind(v, x)), ir.At(v.Origin, ir.Use(v))
		}
	}
	return withChildren(e, operands)
}

// continuesCell reports whether x belongs to the constructor frame whole, which
// reaches down through tuples and cells to the next value of its own type.
func continuesCell(whole, x ir.Expr) bool {
	cell, ok := whole.(*ir.Construct)
	if !ok {
		return false
	}
	switch x := x.(type) {
	case *ir.Tuple:
		return true
	case *ir.Construct:
		return x.Con.Decl != cell.Con.Decl
	}
	return false
}

func (s splitter) varFor(e ir.Expr, name string) *ir.Var {
	v := s.NewVar(name, ir.TypeOf(e))
	v.Origin = cmp.Or(e.Source(), v.Origin)
	return v
}

func (s splitter) block(e *ir.Block) *split {
	if !s.first && s.wants(e.Body) {
		return nil
	}
	i := s.choose(len(e.Bindings), func(i int) ir.Expr {
		if b, ok := e.Bindings[i].(*ir.Val); ok {
			return b.Value
		}
		return nil
	})
	if i < 0 {
		return nil
	}
	b, rest := e.Bindings[i].(*ir.Val), ir.Let(e.Bindings[i+1:], e.Body)
	out := &split{lifted: e.Bindings[:i:i], hole: b.Value, frame: Frame{b.Var, rest}}
	if s.first && b.Var != nil {
		return out
	}
	out.frame.Hole = s.varFor(b.Value, "result")
	if !s.first {
		named := &ir.Val{Origin: b.Origin, Var: b.Var, Value: ir.Use(out.frame.Hole)}
		out.frame.Expr = &ir.Block{Origin: e.Origin, Bindings: slices.Concat([]ir.Binding{named}, e.Bindings[i+1:]), Body: e.Body}
		out.obstacle = s.r.obstacles.in(rest)
	}
	return out
}

func (s splitter) match(e *ir.Match) *split {
	inArms := false
	term.EachTailChild(e, func(arm ir.Expr) { inArms = inArms || !s.first && s.wants(arm) })
	if inArms || !s.wants(e.X) {
		return nil
	}
	rest, hole := *e, s.varFor(e.X, "result")
	rest.X = ir.Use(hole)
	return &split{hole: e.X, frame: Frame{hole, &rest}, obstacle: s.r.obstacles.in(&rest)}
}
