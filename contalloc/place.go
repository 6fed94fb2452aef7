package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

const (
	maxFrameNesting = 12 // frames inside one another
	maxFusedFrame   = 48 // nodes
	maxFusedClauses = 2  // that capture, for each of which a fused perform has code of its own
)

// A placer moves some frames from where the conversion has put them.
//
//   - One that is nested too deep is made by a function at the top level. A block with
//     many calls on the heap would otherwise give code that is as deep as it is long.
//   - A small one that only a perform uses is copied into the resumption there, so that
//     the two are one closure.
type placer struct {
	hoister
	rt     *runtime
	frames map[*ir.Var]bool
	users  map[*ir.Var]*performer // of the frames that may be fused
	fused  map[*ir.Var]*ir.Lambda
	depth  int
}

// placeFrames rewrites the converted bindings of a program, in which the variables
// of frames are those of the given set.
func (rt *runtime) placeFrames(program []ir.Binding, frames map[*ir.Var]bool) []ir.Binding {
	pl := &placer{
		hoister: newHoister(term.BoundBy(slices.Concat(rt.bindings, program)...)),
		rt:      rt, frames: frames, users: map[*ir.Var]*performer{}, fused: map[*ir.Var]*ir.Lambda{},
	}
	pl.findUsers(term.Block(program...))
	return pl.rewrite(program, pl.expr)
}

func (pl *placer) findUsers(program ir.Expr) {
	uses, performers := term.CountUses(program), map[*ir.Var]*performer{}
	for _, p := range pl.rt.performed {
		if n := len(p.capturing()); 0 < n && n <= maxFusedClauses {
			performers[p.function] = p
		}
	}
	ir.Inspect(program, func(e ir.Expr) bool {
		if callee, k := performCall(e); performers[callee] != nil && pl.frames[k] && uses[k] == 1 {
			pl.users[k] = performers[callee]
		}
		return true
	})
}

// performCall returns the two variables of e, if it has the form callee(x, k).
func performCall(e ir.Expr) (callee, k *ir.Var) {
	if call, ok := e.(*ir.Call); ok && len(call.Args) == 2 {
		return term.Var(call.Fn), term.Var(call.Args[1])
	}
	return nil, nil
}

func (pl *placer) expr(e ir.Expr) ir.Expr {
	if _, k := performCall(e); pl.fused[k] != nil {
		return pl.users[k].fuse(pl.rt, e.Source(), pl.expr(e.(*ir.Call).Args[0]), pl.fused[k])
	}
	block, ok := e.(*ir.Block)
	if !ok {
		return ir.MapChildren(e, pl.expr)
	}
	s := sequence{origin: block.Origin}
	for _, b := range block.Bindings {
		val, ok := b.(*ir.Val)
		if !ok || !pl.frames[val.Var] {
			s.bindings = append(s.bindings, ir.MapBinding(b, pl.expr))
			continue
		}
		frame := pl.frame(val.Value)
		if fn, ok := frame.(*ir.Lambda); ok && pl.users[val.Var] != nil && term.Size(fn) <= maxFusedFrame {
			pl.fused[val.Var] = fn
		} else {
			s.bindings = append(s.bindings, &ir.Val{Origin: val.Origin, Var: val.Var, Value: frame})
		}
	}
	return s.in(pl.expr(block.Body))
}

func (pl *placer) frame(e ir.Expr) ir.Expr {
	pl.depth++
	e = pl.expr(e)
	if pl.depth--; pl.depth == 0 || pl.depth%maxFrameNesting != 0 {
		return e
	}
	// To pass a context on would be to use it, where a closure only holds it.
	free := slices.DeleteFunc(ir.FreeVars(e), func(v *ir.Var) bool { return pl.global[v] })
	if slices.ContainsFunc(free, func(v *ir.Var) bool { return ir.HoldsContext(v.Type) }) {
		return e
	}
	fn := ir.Subst{}.Apply(ir.At(e.Source(), ir.Fn(free, e))).(*ir.Lambda)
	maker := &ir.Var{Origin: e.Source(), Name: "new_frame", Type: ir.TypeOf(fn)}
	pl.hoist(ir.Fun{Var: maker, Lambda: fn})
	return ir.At(e.Source(), ir.Apply(ir.Use(maker), ir.Uses(free)...))
}
