package expand

import (
	"cmp"
	"slices"

	"github.com/tilia-ir/tilia/internal/derived"
	"github.com/tilia-ir/tilia/internal/retype"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/internal/uses"
	"github.com/tilia-ir/tilia/ir"
)

// thunks writes lazy[t] as ref[(thunk, () -> t)], where
//
//	type thunk = Pending | Once | Running | Done(t) | Failed(exn)
//
// The function is in the ref itself, so that overwriting it lets go of its
// variables: a cell that held it might stay in a region long after.
//
// A force tests for Done in line, and leaves the rest to a top-level function. A
// monomorphic program gets the type and the functions once for each t.
func thunks(p *ir.Program) *ir.Program {
	if !uses.Type(p, ir.LazyKind) {
		return p
	}
	x := &thunkExpander{states: map[int]*thunkState{}, generic: term.IsGeneric(p)}
	x.types = retype.NewUniform(x.typ, x.expr)
	decls := x.types.Declare(p.Types)
	body := x.types.Expr(p.Body()).(*ir.Block)
	for _, d := range x.decls {
		d.Origin = cmp.Or(d.Origin, firstOrigin(p)) // nothing makes or forces such a thunk
	}
	q := p.WithBindings(slices.Concat(x.functions, body.Bindings))
	q.Types = append(decls, x.decls...)
	return q
}

func firstOrigin(p *ir.Program) ir.Origin {
	if len(p.Bindings) > 0 {
		return p.Bindings[0].Source()
	}
	return p.Types[0].Origin
}

type thunkExpander struct {
	types     *retype.Uniform
	generic   bool
	index     ir.TypeIndex
	states    map[int]*thunkState // by the number of the content's type; just one if generic
	decls     []*ir.TypeDecl
	functions []ir.Binding
}

// A thunkState is the data type for the thunks of one content, or of all.
type thunkState struct {
	running, done, pending, once, failed *ir.Con
	runner, spent                        *ir.Var // nil until they are needed
}

// thunkCode writes code at one place, for the thunks of one content.
type thunkCode struct {
	*thunkState
	x        *thunkExpander
	at       ir.Origin
	content  ir.Type
	typeArgs []ir.Type
}

func (x *thunkExpander) code(at ir.Origin, content ir.Type) thunkCode {
	c, key := thunkCode{x: x, at: at, content: content}, 0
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
			pending: d.AddCon("Pending"),
			once:    d.AddCon("Once"),
			running: d.AddCon("Running"),
			done:    d.AddCon("Done", content),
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
		return c.op(ir.RefNew, c.contents(c.state(c.pending), arg))
	case ir.DelayOnce:
		return c.op(ir.RefNew, c.contents(c.state(c.once), arg))
	case ir.Ready:
		return c.op(ir.RefNew, c.started(c.done, arg))
	case ir.DelayRec:
		f, t := c.variable("f", ir.FuncOf([]ir.Type{c.thunkType()}, c.content)), c.variable("thunk", c.thunkType())
		run := &ir.Lambda{Origin: c.at, Body: c.call(c.use(f), c.use(t))}
		return c.let(c.use(t), ir.Bind(f, arg), ir.Bind(t, c.op(ir.RefNew, c.started(c.running))), c.set(t, c.contents(c.state(c.pending), run)))
	case ir.ForceReady:
		return c.ifDone(arg, c.loop())
	}
	t := c.variable("thunk", c.thunkType())
	return c.let(c.ifDone(c.use(t), c.call(c.function(&c.runner, "run_thunk", thunkCode.run), c.use(t))), ir.Bind(t, arg))
}

// function returns a use of the top-level function *f, which it defines if need be.
func (c thunkCode) function(f **ir.Var, name string, write func(thunkCode) *ir.Lambda) ir.Expr {
	if *f == nil {
		v, inside := c.variable(name, nil), c
		if c.x.generic {
			v.TypeParams = []*ir.TypeVar{{Name: "a"}}
			inside = c.x.code(c.at, v.TypeParams[0])
		}
		l := write(inside)
		v.Type, *f = ir.TypeOf(l), v
		c.x.functions = append(c.x.functions, &ir.Funs{Origin: c.at, Defs: []ir.Fun{{Var: v, Lambda: l}}})
	}
	return &ir.Ident{Origin: c.at, Var: *f, TypeArgs: c.typeArgs}
}

// run returns the function that forces a thunk that is not done.
func (c thunkCode) run() *ir.Lambda {
	t, f, v := c.variable("thunk", c.thunkType()), c.variable("f", ir.FuncOf(nil, c.content)), c.variable("value", c.content)
	caught, kept := c.variable("e", ir.Exn), c.variable("e", ir.Exn)
	fail := c.let(c.raise(c.use(caught)), c.set(t, c.started(c.failed, c.use(caught))))
	run := &ir.Try{Origin: c.at, Body: c.call(c.use(f)), Var: caught, Handler: fail}
	body := &ir.Match{Origin: c.at, X: c.get(c.use(t), thunkStateIndex), Default: c.loop(), Arms: []ir.Arm{
		ir.Case(c.pending, nil, c.let(c.use(v), c.set(t, c.started(c.running)), ir.Bind(v, run), c.set(t, c.started(c.done, c.use(v))))),
		ir.Case(c.once, nil, c.let(c.call(c.use(f)), c.set(t, c.started(c.running)))),
		ir.Case(c.failed, []*ir.Var{kept}, c.raise(c.use(kept))),
	}}
	return &ir.Lambda{Origin: c.at, Params: []*ir.Var{t}, Body: c.let(body, ir.Bind(f, c.get(c.use(t), thunkFunctionIndex)))}
}

const thunkStateIndex, thunkFunctionIndex = 0, 1

func (c thunkCode) thunkType() ir.Type {
	return ir.RefOf(ir.TupleOf(c.done.Decl.Of(c.typeArgs...), ir.FuncOf(nil, c.content)))
}

func (c thunkCode) contents(state, f ir.Expr) ir.Expr { return ir.At(c.at, ir.Group(state, f)) }

// started returns the contents of a thunk that has no more use for a function.
func (c thunkCode) started(con *ir.Con, args ...ir.Expr) ir.Expr {
	return c.contents(c.state(con, args...), c.function(&c.spent, "spent_thunk", func(c thunkCode) *ir.Lambda {
		return &ir.Lambda{Origin: c.at, Body: c.loop()}
	}))
}

func (c thunkCode) variable(name string, t ir.Type) *ir.Var {
	return &ir.Var{Origin: c.at, Name: name, Type: t}
}

func (c thunkCode) use(v *ir.Var) ir.Expr { return &ir.Ident{Origin: c.at, Var: v} }

func (c thunkCode) call(f ir.Expr, args ...ir.Expr) ir.Expr {
	return &ir.Call{Origin: c.at, Fn: f, Args: args}
}

func (c thunkCode) let(body ir.Expr, bindings ...ir.Binding) ir.Expr { return ir.Let(bindings, body) }

// op applies a primitive of refs to a thunk or its contents.
func (c thunkCode) op(prim *ir.Prim, args ...ir.Expr) ir.Expr {
	return &ir.Op{Origin: c.at, Prim: prim, TypeArgs: ir.TypeParts(c.thunkType()), Args: args}
}

func (c thunkCode) state(con *ir.Con, args ...ir.Expr) ir.Expr {
	return &ir.Construct{Origin: c.at, Con: con, TypeArgs: c.typeArgs, Args: args}
}

func (c thunkCode) get(thunk ir.Expr, index int) ir.Expr {
	return &ir.Select{Origin: c.at, X: c.op(ir.RefGet, thunk), Index: index}
}

func (c thunkCode) set(thunk *ir.Var, contents ir.Expr) ir.Binding {
	return ir.Do(c.op(ir.RefSet, c.use(thunk), contents))
}

func (c thunkCode) ifDone(thunk, otherwise ir.Expr) ir.Expr {
	v := c.variable("value", c.content)
	return &ir.Match{Origin: c.at, X: c.get(thunk, thunkStateIndex), Arms: []ir.Arm{ir.Case(c.done, []*ir.Var{v}, c.use(v))}, Default: otherwise}
}

func (c thunkCode) raise(exn ir.Expr) ir.Expr {
	return &ir.Raise{Origin: c.at, X: exn, Type: c.content}
}

func (c thunkCode) loop() ir.Expr {
	tag := &ir.Op{Origin: c.at, Prim: ir.ExnTag, TypeArgs: []ir.Type{ir.Unit}, Args: []ir.Expr{ir.At(c.at, ir.StringLit(derived.LoopName))}}
	return c.raise(ir.At(c.at, ir.ExnMake.Of(tag, &ir.Tuple{Origin: c.at})))
}
