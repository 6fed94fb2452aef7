package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// maxFreeDepth is how far a dead structure is taken apart. The rest is left to the
// collector, so giving up a reference takes constant stack.
const maxFreeDepth = 16

// A dropper writes the code that takes references and gives them up.
type dropper struct {
	*ownership
	functions map[*ir.TypeDecl]*ir.Var // free(x, depth); nil for a type whose fields own nothing
	wanted    []*ir.TypeDecl
	// closed is set in the first content of a local ref, which can name no function.
	closed bool
}

func (d *dropper) retain(s *sequence, v *ir.Var) {
	d.eachCell(s, v, func(cell *ir.Var) ir.Expr { return ir.RefcountRetain.Of(ir.Use(cell)) })
}

// retained returns e, of type t, with references of its own.
func (d *dropper) retained(e ir.Expr, t ir.Type) ir.Expr {
	if d.counted[declOf(t)] {
		return ir.At(e.Source(), ir.RefcountRetain.Of(e))
	} else if !d.owning(t) {
		return e
	}
	s := sequence{origin: e.Source()}
	v := s.val("t", e)
	d.retain(&s, v)
	return s.in(ir.Use(v))
}

func (d *dropper) drop(s *sequence, vars ...*ir.Var) {
	for _, v := range vars {
		d.eachCell(s, v, func(cell *ir.Var) ir.Expr { return d.release(cell, ir.IntLit(maxFreeDepth)) })
	}
}

// dropping returns e after code that drops vars.
func (d *dropper) dropping(vars []*ir.Var, e ir.Expr) ir.Expr {
	s := sequence{origin: e.Source()}
	d.drop(&s, vars...)
	return s.in(e)
}

func (d *dropper) release(cell *ir.Var, depth ir.Expr) ir.Expr {
	var free ir.Expr = ir.RefcountFree.Of(ir.Use(cell))
	if !d.closed {
		if f := d.freeFunction(declOf(cell.Type)); f != nil {
			free = ir.Apply(ir.Use(f), ir.Use(cell), depth)
		}
	}
	return ir.If(ir.RefcountRelease.Of(ir.Use(cell)), free, ir.Group())
}

func (d *dropper) freeFunction(decl *ir.TypeDecl) *ir.Var {
	f, ok := d.functions[decl]
	if !ok && slices.ContainsFunc(term.Fields(decl), d.owning) {
		f = &ir.Var{Origin: decl.Origin, Name: "free_" + decl.Name, Type: ir.FuncOf([]ir.Type{decl.Of(), ir.Int}, ir.Unit)}
		d.wanted = append(d.wanted, decl)
	}
	d.functions[decl] = f
	return f
}

// definitions returns the functions that the code written so far needs.
func (d *dropper) definitions() []ir.Binding {
	if len(d.wanted) == 0 {
		return nil
	}
	funs := &ir.Funs{Origin: d.wanted[0].Origin}
	for i := 0; i < len(d.wanted); i++ {
		decl := d.wanted[i]
		funs.Defs = append(funs.Defs, ir.Fun{Var: d.functions[decl], Lambda: withOrigins(d.define(decl), decl.Origin).(*ir.Lambda)})
	}
	return []ir.Binding{funs}
}

func (d *dropper) define(decl *ir.TypeDecl) *ir.Lambda {
	s := sequence{origin: decl.Origin}
	x, depth := s.variable("x", decl.Of()), s.variable("depth", ir.Int)
	free := ir.RefcountFree.Of(ir.Use(x))
	return ir.Fn([]*ir.Var{x, depth}, d.inFields(decl.Origin, x, free, func(cell *ir.Var) ir.Expr {
		return d.release(cell, ir.IntSubWrap.Of(ir.Use(depth), ir.IntLit(1)))
	}, func(releases ir.Expr) ir.Expr {
		return then(free, ir.If(ir.IntGt.Of(ir.Use(depth), ir.IntLit(0)), releases, ir.Group()))
	}))
}
