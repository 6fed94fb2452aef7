package backend

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A function can have too many variables alive for any part of it to move. Then runs of
// its bindings move, and each returns a bundle: a ref of the values that are used after
// the run. A bundle keeps all its values alive for as long as any one is needed.
type bundler struct {
	*splitter
	uses  map[*ir.Var]int
	homes map[*ir.Var]home
}

// A home is the place in a bundle that stands for a variable.
type home struct {
	bundle *ir.Var
	index  int
}

// bundle moves runs of bindings out of the blocks in the code of one Go function.
func (s *splitter) bundle(e ir.Expr, raises bool) ir.Expr {
	b := &bundler{s, term.CountUses(e), map[*ir.Var]home{}}
	moved, _ := b.expr(e, raises)
	return moved
}

// expr also returns the size of its result, which is over huge if that cannot move.
func (b *bundler) expr(e ir.Expr, raises bool) (_ ir.Expr, size int) {
	size = weight(e)
	switch e := e.(type) {
	case *ir.Ident:
		if ir.HoldsContext(e.Var.Type) {
			size += b.huge
		}
		return b.use(e), size
	case *ir.Lambda:
		return ir.Rewrite(e, b.use), size
	case *ir.Block:
		return b.block(e, raises)
	case *ir.Op:
		if e.Prim.IsExport() {
			size += b.huge
		}
	}
	first := true
	e = ir.MapChildren(e, func(child ir.Expr) ir.Expr {
		inner := raises
		if try, ok := e.(*ir.Try); ok && first {
			inner, first = try.Direct, false
		}
		child, n := b.expr(child, inner)
		size += n
		return child
	})
	return e, size
}

// use reads a variable from its bundle, if it has one.
func (b *bundler) use(e ir.Expr) ir.Expr {
	if id, ok := e.(*ir.Ident); ok {
		if h, ok := b.homes[id.Var]; ok {
			return ir.At(id.Origin, ir.Elem(ir.At(id.Origin, ir.RefGet.Of(ir.At(id.Origin, ir.Use(h.bundle)))), h.index))
		}
	}
	return e
}

func (b *bundler) block(e *ir.Block, raises bool) (_ ir.Expr, size int) {
	var (
		done, run []ir.Binding
		length    int // of run
	)
	stay := func() { done, size, run, length = append(done, run...), size+length, nil, 0 }
	for _, binding := range e.Bindings {
		n := 1
		binding = ir.MapBinding(binding, func(value ir.Expr) ir.Expr {
			value, m := b.expr(value, raises)
			n += m
			return value
		})
		run, length = append(run, binding), length+n
		if val, ok := binding.(*ir.Val); n > b.huge || ok && val.Var != nil && ir.HoldsContext(val.Var.Type) {
			stay()
		} else if length > b.part {
			bundle, call := b.moveRun(run, raises)
			done, size, run, length = append(done, ir.Bind(bundle, call)), size+2+len(call.Args), nil, 0
		}
	}
	stay()
	body, n := b.expr(e.Body, raises)
	return &ir.Block{Origin: e.Origin, Bindings: done, Body: body}, size + n
}

// moveRun returns the call that stands for run, and the variable for its bundle.
func (b *bundler) moveRun(run []ir.Binding, raises bool) (*ir.Var, *ir.Call) {
	block := &ir.Block{Origin: run[0].Source(), Bindings: run, Body: ir.Group()}
	inside := term.CountUses(block)
	later := slices.DeleteFunc(slices.Collect(ir.Binders(block)), func(v *ir.Var) bool { return b.uses[v] <= inside[v] })
	var bundle *ir.Var
	if len(later) > 0 {
		block.Body = ir.At(block.Origin, ir.RefNew.Of(ir.Group(ir.Uses(later)...)))
		bundle = &ir.Var{Origin: block.Origin, Name: "bundle", Type: ir.TypeOf(block.Body)}
	}
	for i, v := range later {
		b.homes[v] = home{bundle, i}
	}
	return bundle, b.partFor(block, b.locals(block), raises)
}
