package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/internal/uses"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// FramesOptions adjust [Frames]. There are none so far.
type FramesOptions struct {
	_ [0]func() // leaves room for fields of any type
}

// Frames returns the pass "frames", which carries out what [Pass] has decided
// and leaves no control operator. A function on the heap gets its continuation
// as a parameter, and ends in a tail call. Others stay as they are, but for the
// operators in them. The frames are cells of data types, whose references are counted
// so that they can be used again.
func Frames(FramesOptions) passes.Pass {
	return passes.Pass{
		Name:     "frames",
		Doc:      "give the functions that may be captured their frames on the heap",
		Needs:    []*passes.Property{passes.Monomorphic, Allocated},
		Before:   []*passes.Property{passes.Unwound, passes.Trampolined},
		Expanded: true,
		Run:      frames,
	}
}

// A converter rewrites code on the stack by [converter.direct], and code on the
// heap by [converter.tail].
type converter struct {
	*survey
	*retyper
	rt         *runtime
	derivation *derivation
	points     map[*ir.Label]*ir.Var // the join points that have become functions
	frameless  map[ir.Expr]bool      // the functions that diverge
	frames     map[*ir.Var]bool      // those that hold the rest of a block
}

func frames(u *passes.Unit) (*ir.Program, error) {
	if !uses.Control(u.Program) {
		return u.Program, nil
	}
	p, mark, err := makeClosures(u.Program)
	if err != nil {
		return nil, err
	}
	return recycle(u, p, mark)
}

// makeClosures removes the control operators. The frames in its result, and the functions
// that were on the heap, have the given traits.
func makeClosures(source *ir.Program) (_ *ir.Program, mark *ir.Traits, _ error) {
	first := ir.FirstControl(source)
	d, err := derive(source)
	if err != nil {
		return nil, nil, err
	}
	c := &converter{
		survey: newSurvey(d.catalogue), retyper: d.lowered, derivation: d,
		points: map[*ir.Label]*ir.Var{}, frameless: map[ir.Expr]bool{}, frames: map[*ir.Var]bool{},
	}
	c.dropFrames(source)
	c.rt = newRuntime(first.Origin, c.features(source))
	body := c.direct(source.Body()).(*ir.Block)
	support := c.rt.finish()
	body = ir.Rewrite(body, c.rt.inlinePerform).(*ir.Block)
	body = term.Block(c.rt.placeFrames(body.Bindings, c.frames)...)
	p := source.WithBindings(slices.Concat(needed(support, body), body.Bindings))
	p.Resumable = resumable(source)
	p.Types = append(c.decls.All(p.Types), c.rt.decls...)
	return p.WithBody(withOrigins(p.Body(), first.Origin)), c.rt.mark, checkLocalRefs(source, p)
}

// features says which parts of the runtime a program needs.
type features struct {
	escapes  bool // some callcc is on the stack
	handlers bool // some effect is handled or performed
	resumes  bool // some clause captures its resumption
	catches  bool // the body of some try needs the heap
}

func (c *converter) features(p *ir.Program) (f features) {
	f.resumes = slices.ContainsFunc(c.operations, func(o *operation) bool { return o.captures })
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Op:
			f.escapes = f.escapes || e.Prim == ir.Callcc && !onHeap(e.Args[0])
			f.handlers = f.handlers || e.Prim.IsHandle() || e.Prim == ir.Perform
		case *ir.Try:
			f.catches = f.catches || c.of(e.Body).heap
		case *ir.Join:
			c.of(e)
		}
		return true
	})
	return f
}

// direct converts an expression that needs no heap, other than in its functions.
func (c *converter) direct(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Lambda:
		if c.frameless[e] {
			return ir.At(e.Origin, c.rt.heapFn(c.Vars(e.Params), c.tail(e.Body, toFrame(c.rt.dead(c.typ(ir.TypeOf(e.Body)))))))
		}
		if e.Conv.Heap {
			return c.rt.heapFunction(e.Origin, c.Vars(e.Params), c.typ(ir.TypeOf(e.Body)), func(k *ir.Var) ir.Expr {
				return c.tail(e.Body, toFrame(k))
			})
		}
	case *ir.Op:
		if e.Prim.IsControl() {
			return c.operator(e)
		}
	case *ir.Try:
		n := *e
		n.Body, n.Handler = c.direct(e.Body), c.direct(e.Handler)
		n.Handler = c.guard(e, n.Handler)
		return &n
	}
	return ir.MapChildren(c.Node(e), c.direct)
}

// guard keeps the converted handler of a try from seeing an escape or an abort.
func (c *converter) guard(try *ir.Try, handler ir.Expr) ir.Expr {
	if !c.derivation.graph.Value(c.derivation.tries[try]).covers(unwinds) {
		return handler
	}
	return c.rt.unlessUnwinding(try.Var, handler)
}

func (c *converter) operator(e *ir.Op) ir.Expr {
	switch e.Prim {
	case ir.NewOperation:
		return c.direct(e.Args[0])
	case ir.UseStack:
		return c.direct(bodyOf(e.Args[0]))
	case ir.UseHeap:
		return c.rt.drive(e.Origin, c.typ(e.TypeArgs[0]), func(k *ir.Var) ir.Expr { return c.tail(bodyOf(e.Args[0]), toFrame(k)) })
	case ir.Callcc:
		return c.escape(e)
	case ir.Throw:
		call := ir.At(e.Origin, ir.Apply(c.direct(e.Args[0]), c.direct(e.Args[1])))
		if isNever(e.TypeArgs[1]) {
			return call
		}
		return then(call, unreachable(c.typ(e.TypeArgs[1])))
	case ir.Perform:
		return ir.Apply(ir.Use(c.performer(e.Args[0]).function), c.direct(e.Args[1]))
	}
	return c.handleOnStack(e)
}

// escape converts a callcc on the stack. Its continuation leaves its value in a
// cell and raises the one exception for escapes, which the first callcc with a
// full cell takes to be its own.
func (c *converter) escape(e *ir.Op) ir.Expr {
	s, t, k := sequence{origin: e.Origin}, c.typ(e.TypeArgs[0]), c.Var(e.Args[0].(*ir.Lambda).Params[0])
	optional := c.rt.optional(t)
	cell := s.val("escaped", ir.RefNew.Of(optional.none()))
	x, raised := s.variable("x", t), s.variable("e", ir.Exn)
	s.bind(k, ir.Fn([]*ir.Var{x}, then(
		set(cell, optional.some(ir.Use(x))),
		raise(ir.ExnMake.Of(ir.Use(c.rt.escape), ir.Group()), k.Type.(*ir.FuncType).Result))))
	return s.in(&ir.Try{Origin: e.Origin, Body: c.direct(bodyOf(e.Args[0])), Var: raised, Handler: ir.If(
		ir.ExnIs.Of(ir.Use(c.rt.escape), ir.Use(raised)),
		optional.valueOr(s.origin, get(cell), raise(ir.Use(raised), t)),
		raise(ir.Use(raised), t))})
}

// withOrigins gives each node that has no origin that of the node around it.
func withOrigins(e ir.Expr, outer ir.Origin) ir.Expr {
	if e.Source() == (ir.Origin{}) {
		e = ir.At(outer, e)
	}
	return ir.MapChildren(e, func(child ir.Expr) ir.Expr { return withOrigins(child, e.Source()) })
}
