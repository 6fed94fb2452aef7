package contalloc

import (
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A box is the data type Empty | Done(t) | Failed(exn).
type box struct{ empty, done, failed *ir.Con }

func (rt *runtime) box(t ir.Type) *box {
	key := rt.index.Of(t)
	if rt.boxes[key] == nil {
		d := rt.declare("outcome")
		rt.boxes[key] = &box{d.AddCon("Empty"), d.AddCon("Done", t), d.AddCon("Failed", ir.Exn)}
	}
	return rt.boxes[key]
}

// attempt is a try whose body has more to do after it, outside the try: it goes
// on with done and the value in x, or with failed and the exception in e.
func (rt *runtime) attempt(body ir.Expr, x *ir.Var, done ir.Expr, e *ir.Var, failed ir.Expr) ir.Expr {
	b, caught := rt.box(x.Type), e.Fresh()
	return &ir.Match{
		X:       &ir.Try{Body: b.done.Of(body), Var: caught, Handler: b.failed.Of(ir.Use(caught))},
		Arms:    []ir.Arm{ir.Case(b.done, []*ir.Var{x}, done), ir.Case(b.failed, []*ir.Var{e}, failed)},
		Default: unreachable(ir.TypeOf(done)),
	}
}

// An optional is a t or nothing: a flag and a t, if some t costs nothing to make,
// or else a box.
type optional struct {
	rt  *runtime
	typ ir.Type
}

func (rt *runtime) optional(t ir.Type) optional { return optional{rt, t} }

func (o optional) filler() ir.Expr { return term.Filler(ir.Origin{}, o.typ) }

func (o optional) none() ir.Expr {
	if filler := o.filler(); filler != nil {
		return ir.Group(ir.BoolLit(false), filler)
	}
	return o.rt.box(o.typ).empty.Of()
}

func (o optional) some(x ir.Expr) ir.Expr {
	if o.filler() != nil {
		return ir.Group(ir.BoolLit(true), x)
	}
	return o.rt.box(o.typ).done.Of(x)
}

func (o optional) valueOr(origin ir.Origin, x, otherwise ir.Expr) ir.Expr {
	s := sequence{origin: origin}
	if o.filler() != nil {
		pair := s.name(x)
		return s.in(ir.If(ir.Elem(pair, 0), ir.Elem(pair, 1), otherwise))
	}
	value := s.variable("x", o.typ)
	return &ir.Match{X: x, Arms: []ir.Arm{ir.Case(o.rt.box(o.typ).done, []*ir.Var{value}, ir.Use(value))}, Default: otherwise}
}
