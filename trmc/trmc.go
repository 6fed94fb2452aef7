package trmc

import (
	"cmp"
	"fmt"
	"go/token"
	"slices"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/tailcall"
)

// Options adjust the pass.
type Options struct {
	// UnrollSize is the size in nodes up to which functions are copied in order
	// to keep their tail calls to other functions. Larger ones that would need
	// it are left alone. The default is 1000; if negative, none is copied.
	UnrollSize int
}

// Pass returns the trmc pass.
func Pass(opts Options) passes.Pass {
	opts.UnrollSize = cmp.Or(opts.UnrollSize, 1000)
	return passes.Pass{
		Name:   "trmc",
		Doc:    "turn recursion under constructors into tail recursion",
		Needs:  []*passes.Property{passes.Typed},
		Before: []*passes.Property{passes.Placed, passes.Unwound, passes.Trampolined},
		Run:    func(u *passes.Unit) (*ir.Program, error) { return run(u, opts) },
	}
}

type rewriter struct {
	Options
	unit      *passes.Unit
	instance  instance
	obstacles obstacles
	tailCalls *tailcall.Info // nil for a polymorphic program
	remarked  map[remark]bool
	unrolling int // enclosing functions that are being copied
}

type remark struct {
	pos  token.Pos
	text string
}

func run(u *passes.Unit, opts Options) (*ir.Program, error) {
	r := &rewriter{Options: opts, unit: u, obstacles: obstacles{}, remarked: map[remark]bool{}}
	r.instance = constructors{r.obstacles}
	if passes.Monomorphic.Holds(u.Program) {
		var err error
		if r.tailCalls, err = tailcall.Analysis.Of(u); err != nil {
			return nil, err
		}
	}
	return u.Program.WithBindings(r.rewrite(u.Program.Body()).(*ir.Block).Bindings), nil
}

// rewrite works from the outside in, so that each function is planned on the
// very calls that the analysis of tail calls knows.
func (r *rewriter) rewrite(e ir.Expr) ir.Expr {
	block, ok := e.(*ir.Block)
	if !ok {
		return ir.MapChildren(e, r.rewrite)
	}
	bindings := slices.Clone(block.Bindings)
	for i, b := range bindings {
		if funs, ok := b.(*ir.Funs); ok {
			bindings[i] = r.funs(funs)
		} else {
			bindings[i] = ir.MapBinding(b, r.rewrite)
		}
	}
	body := r.rewrite(block.Body)
	if body == block.Body && slices.Equal(bindings, block.Bindings) {
		return block
	}
	return &ir.Block{Origin: block.Origin, Bindings: bindings, Body: body}
}

func (r *rewriter) funs(b *ir.Funs) ir.Binding {
	g := r.plan(b)
	for _, f := range g.functions {
		r.explain(g, f)
	}
	if !slices.ContainsFunc(g.functions, func(f *function) bool { return f.worker != nil }) {
		return ir.MapBinding(b, r.rewrite)
	}
	out := &ir.Funs{Origin: b.Origin}
	for _, f := range g.functions {
		if f.worker == nil {
			out.Defs = append(out.Defs, ir.Fun{Var: f.Var, Lambda: r.rewrite(f.Lambda).(*ir.Lambda)})
		} else {
			out.Defs = append(out.Defs, r.split(g, f)...)
		}
	}
	return out
}

// split returns the wrapper and the worker of f.
func (r *rewriter) split(g *group, f *function) []ir.Fun {
	at, params := f.Lambda.Origin, f.Lambda.Params
	k := &ir.Var{Origin: at, Name: "k", Type: r.instance.contextType(f.result)}
	var wrapper *ir.Lambda
	if f.unrolled {
		r.unrolling++
		defer func() { r.unrolling-- }()
		first := &ir.Lambda{Origin: at, Params: params, Body: r.rewrite(r.translate(g, f, nil))}
		wrapper = ir.Subst{}.Apply(first).(*ir.Lambda)
	} else {
		wrapper = &ir.Lambda{Origin: at}
		for _, p := range params {
			wrapper.Params = append(wrapper.Params, p.Fresh())
		}
		self := &ir.Ident{Origin: at, Var: f.Var}
		for _, a := range f.Var.TypeParams {
			self.TypeArgs = append(self.TypeArgs, a)
		}
		wrapper.Body = f.callWorker(&ir.Call{Origin: at, Fn: self, Args: ir.Uses(wrapper.Params)}, r.instance.empty(at, f.result))
	}
	body := r.bypassWrappers(g, r.rewrite(r.translate(g, f, &ir.Ident{Origin: at, Var: k})))
	worker := &ir.Lambda{Origin: at, Params: append(slices.Clip(params), k), Body: body}
	return []ir.Fun{{Var: f.Var, Lambda: wrapper}, {Var: f.worker, Lambda: worker}}
}

// bypassWrappers inlines the wrappers that do nothing but call their worker.
func (r *rewriter) bypassWrappers(g *group, e ir.Expr) ir.Expr {
	return ir.Rewrite(e, func(e ir.Expr) ir.Expr {
		if call, f := g.callee(e); f != nil && f.worker != nil && !f.unrolled {
			return f.callWorker(call, r.instance.empty(call.Origin, ir.TypeOf(call)))
		}
		return e
	})
}

// remarkf makes a remark once, though an unrolled body is rewritten twice.
func (r *rewriter) remarkf(pos token.Pos, format string, args ...any) {
	if m := (remark{pos, fmt.Sprintf(format, args...)}); !r.remarked[m] {
		r.remarked[m] = true
		r.unit.Remarkf(pos, "%s", m.text)
	}
}
