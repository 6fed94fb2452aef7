package expand

import (
	"cmp"
	"slices"

	"github.com/tilia-ir/tilia/internal/retype"
	"github.com/tilia-ir/tilia/ir"
)

// thunks writes lazy[t] as a ref to a state:
//
//	type thunk = Running | Done(t) | Pending(() -> t) | Once(() -> t) | Failed(exn)
//
// A force tests for Done in line, and leaves the rest to a top-level function. A
// monomorphic program gets the type and the function once for each t.
func thunks(p *ir.Program) *ir.Program {
	if !retype.Mentions(p, ir.LazyKind) {
		return p
	}
	x := &thunkExpander{states: map[int]*thunkState{}, generic: hasTypeParams(p)}
	x.types = retype.NewUniform(x.typ, x.expr)
	decls := x.types.Declare(p.Types)
	body := x.types.Expr(p.Body()).(*ir.Block)
	for _, d := range x.decls {
		d.Origin = cmp.Or(d.Origin, firstOrigin(p)) // nothing makes or forces such a thunk
	}
	q := p.WithBindings(slices.Concat(x.runners, body.Bindings))
	q.Types = append(decls, x.decls...)
	return q
}

func firstOrigin(p *ir.Program) ir.Origin {
	if len(p.Bindings) > 0 {
		return p.Bindings[0].Source()
	}
	return p.Types[0].Origin
}

func hasTypeParams(p *ir.Program) bool {
	found := slices.ContainsFunc(p.Types, func(d *ir.TypeDecl) bool { return len(d.Params) > 0 && !d.Opaque() })
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		for v := range ir.Binders(e) {
			found = found || len(v.TypeParams) > 0
		}
		return !found
	})
	return found
}

type thunkExpander struct {
	types   *retype.Uniform
	generic bool
	index   ir.TypeIndex
	states  map[int]*thunkState // by the number of the content's type; just one if generic
	decls   []*ir.TypeDecl
	runners []ir.Binding
}

// A thunkState is the data type for the thunks of one content, or of all.
type thunkState struct {
	running, done, pending, once, failed *ir.Con
	runner                               *ir.Var // nil until a force needs it
}

// thunkCode writes code at one place, for the thunks of one content.
type thunkCode struct {
	*thunkState
	at       ir.Origin
	content  ir.Type
	typeArgs []ir.Type
}

func (x *thunkExpander) code(at ir.Origin, content ir.Type) thunkCode {
	c, key := thunkCode{at: at, content: content}, 0
	if x.generic {
		c.typeArgs = []ir.Type{content}
	} else {
		key = x.index.Of(content)
	}
	if x.states[key] == nil {
		d := ir.NewData("thunk")
		if x.generic {
			d.Params = []*ir.TypeVar{{Name: "a"}}
			content = d.Params[0]
		}
		x.decls, x.states[key] = append(x.decls, d), &thunkState{
			running: d.AddCon("Running"),
			done:    d.AddCon("Done", content),
			pending: d.AddCon("Pending", ir.FuncOf(nil, content)),
			once:    d.AddCon("Once", ir.FuncOf(nil, content)),
			failed:  d.AddCon("Failed", ir.Exn),
		}
	}
	c.thunkState = x.states[key]
	c.done.Decl.Origin = cmp.Or(c.done.Decl.Origin, at)
	return c
}

func (x *thunkExpander) typ(_, t ir.Type) ir.Type {
	if ir.KindOf(t) != ir.LazyKind {
		return t
	}
	return x.code(ir.Origin{}, ir.TypeParts(t)[0]).thunkType()
}

func (x *thunkExpander) expr(_, e ir.Expr) ir.Expr {
	op, ok := e.(*ir.Op)
	if !ok || !op.Prim.IsThunk() {
		return e
	}
	c, arg := x.code(op.Origin, op.TypeArgs[0]), op.Args[0]
	switch op.Prim {
	case ir.Delay:
		return c.op(ir.RefNew, c.state(c.pending, arg))
	case ir.DelayOnce:
		return c.op(ir.RefNew, c.state(c.once, arg))
	case ir.Ready:
		return c.op(ir.RefNew, c.state(c.done, arg))
	case ir.DelayRec:
		f, t := c.variable("f", ir.FuncOf([]ir.Type{c.thunkType()}, c.content)), c.variable("thunk", c.thunkType())
		run := &ir.Lambda{Origin: c.at, Body: c.call(f, c.use(t))}
		return c.let(c.use(t), ir.Bind(f, arg), ir.Bind(t, c.op(ir.RefNew, c.state(c.running))), c.set(t, c.pending, run))
	case ir.ForceReady:
		return c.ifDone(arg, c.loop())
	}
	t := c.variable("thunk", c.thunkType())
	run := &ir.Ident{Origin: c.at, Var: x.runner(c), TypeArgs: c.typeArgs}
	return c.let(c.ifDone(c.use(t), &ir.Call{Origin: c.at, Fn: run, Args: []ir.Expr{c.use(t)}}), ir.Bind(t, arg))
}

// runner returns the function that forces a thunk that is not done.
func (x *thunkExpander) runner(c thunkCode) *ir.Var {
	if c.runner != nil {
		return c.runner
	}
	c.runner = c.variable("run_thunk", nil)
	if x.generic {
		c.runner.TypeParams = []*ir.TypeVar{{Name: "a"}}
		c = x.code(c.at, c.runner.TypeParams[0])
	}
	c.runner.Type = ir.FuncOf([]ir.Type{c.thunkType()}, c.content)
	t, v := c.variable("thunk", c.thunkType()), c.variable("value", c.content)
	f, g := c.variable("f", ir.FuncOf(nil, c.content)), c.variable("f", ir.FuncOf(nil, c.content))
	caught, kept := c.variable("e", ir.Exn), c.variable("e", ir.Exn)
	run := &ir.Try{Origin: c.at, Body: c.call(f), Var: caught, Handler: c.let(c.raise(c.use(caught)), c.set(t, c.failed, c.use(caught)))}
	body := &ir.Match{Origin: c.at, X: c.op(ir.RefGet, c.use(t)), Default: c.loop(), Arms: []ir.Arm{
		ir.Case(c.pending, []*ir.Var{f}, c.let(c.use(v), c.set(t, c.running), ir.Bind(v, run), c.set(t, c.done, c.use(v)))),
		ir.Case(c.once, []*ir.Var{g}, c.let(c.call(g), c.set(t, c.running))),
		ir.Case(c.failed, []*ir.Var{kept}, c.raise(c.use(kept))),
	}}
	def := ir.Fun{Var: c.runner, Lambda: &ir.Lambda{Origin: c.at, Params: []*ir.Var{t}, Body: body}}
	x.runners = append(x.runners, &ir.Funs{Origin: c.at, Defs: []ir.Fun{def}})
	return c.runner
}

func (c thunkCode) thunkType() ir.Type { return ir.RefOf(c.done.Decl.Of(c.typeArgs...)) }

func (c thunkCode) variable(name string, t ir.Type) *ir.Var {
	return &ir.Var{Origin: c.at, Name: name, Type: t}
}

func (c thunkCode) use(v *ir.Var) ir.Expr { return &ir.Ident{Origin: c.at, Var: v} }

func (c thunkCode) call(f *ir.Var, args ...ir.Expr) ir.Expr {
	return &ir.Call{Origin: c.at, Fn: c.use(f), Args: args}
}

func (c thunkCode) let(body ir.Expr, bindings ...ir.Binding) ir.Expr { return ir.Let(bindings, body) }

// op applies a primitive of refs to a thunk or its state.
func (c thunkCode) op(prim *ir.Prim, args ...ir.Expr) ir.Expr {
	return &ir.Op{Origin: c.at, Prim: prim, TypeArgs: ir.TypeParts(c.thunkType()), Args: args}
}

func (c thunkCode) state(con *ir.Con, args ...ir.Expr) ir.Expr {
	return &ir.Construct{Origin: c.at, Con: con, TypeArgs: c.typeArgs, Args: args}
}

func (c thunkCode) set(thunk *ir.Var, con *ir.Con, args ...ir.Expr) ir.Binding {
	return ir.Do(c.op(ir.RefSet, c.use(thunk), c.state(con, args...)))
}

func (c thunkCode) ifDone(thunk, otherwise ir.Expr) ir.Expr {
	v := c.variable("value", c.content)
	return &ir.Match{Origin: c.at, X: c.op(ir.RefGet, thunk), Arms: []ir.Arm{ir.Case(c.done, []*ir.Var{v}, c.use(v))}, Default: otherwise}
}

func (c thunkCode) raise(exn ir.Expr) ir.Expr {
	return &ir.Raise{Origin: c.at, X: exn, Type: c.content}
}

func (c thunkCode) loop() ir.Expr {
	tag := &ir.Op{Origin: c.at, Prim: ir.ExnTag, TypeArgs: []ir.Type{ir.Unit}, Args: []ir.Expr{ir.At(c.at, ir.StringLit(ir.LoopName))}}
	return c.raise(ir.At(c.at, ir.ExnMake.Of(tag, &ir.Tuple{Origin: c.at})))
}
