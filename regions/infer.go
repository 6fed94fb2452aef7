package regions

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// Levels stand in for the free variables of the type environment. The heap is at
// level 0. In a body at level n, a named function has its signature at n+1 and its
// own body at n+2; any other function has its type at n and its body at n+1. So a
// variable still at the level of a signature is generic, and one still at the
// level of a body is not observable outside it.
const heapLevel = 0

// A function is a lambda, a polymorphic value, or the code of a top-level binding.
type function struct {
	outer   *function
	self    *ir.Var // if it is named
	node    int
	level   int   // of its body
	heap    cause // if all that it mentions is on the heap
	latent  effects.Var
	touched []effects.Var // what its body reads and calls: its effect (φ) before masking
	filled  []effects.Var // what its body allocates in: the rest of that effect
}

// A node records what was inferred for one expression. Nodes are numbered in the
// order of ir.Inspect, so those of a subtree are consecutive.
type node struct {
	expr     ir.Expr
	parent   int
	last     int // of its subtree
	fn       *function
	shape    shape
	mentions []effects.Var // in its own effect, or elsewhere outside its shape

	typeArgs  []shape // of an Ident or Op
	view      shape   // of a lasting variable, before its type arguments are applied
	site      *site
	allocates bool // in region
	region    effects.Var
	unbounded bool // it is a tail call that must stay one
}

// A binder is what is known of a variable.
type binder struct {
	shape
	from int // the first node in its scope
}

// An inference annotates a program, one top-level binding at a time.
type inference struct {
	opts   Options
	tails  tailCalls
	store  effects.Store
	layout layout
	cells  []ir.Type // by variable: the type that a region holds; nil for an effect

	unfit map[*ir.TypeDecl]string // why each of these has no cells in regions

	nodes    []node
	lambdas  []*function
	bound    map[*ir.Var]binder
	schemes  map[*ir.Var]*scheme
	lasting  map[*ir.Var]bool // top-level and polymorphic values, which are all on the heap
	typeVars map[*ir.TypeVar]typeVar
	reads    map[effects.Var]*ir.TypeVar // the type variable of each such effect
	labels   map[*ir.Label]*ir.Point
	results  map[*ir.Label]shape
	returned map[*ir.Lambda]ir.Type // of each that another returns: ir.TypeOf would rebuild a curried type at every level

	confined []confined
	banished []banished
	gaveUp   []int // the functions whose schemes grew too large

	fn   *function
	at   int   // the node being inferred
	task *task // of the current named function or top-level binding
}

func infer(u *passes.Unit, opts Options) (*inference, error) {
	tails, err := findTailCalls(u, opts)
	if err != nil {
		return nil, err
	}
	top, body := &function{level: heapLevel}, u.Program.Body()
	in := &inference{
		opts: opts, tails: tails, layout: newLayout(), unfit: unfitTypes(u.Program),
		bound: map[*ir.Var]binder{}, schemes: map[*ir.Var]*scheme{}, lasting: map[*ir.Var]bool{},
		typeVars: map[*ir.TypeVar]typeVar{}, reads: map[effects.Var]*ir.TypeVar{},
		labels: map[*ir.Label]*ir.Point{}, results: map[*ir.Label]shape{}, returned: map[*ir.Lambda]ir.Type{},
		nodes: append(make([]node, 0, u.Program.Size()), node{expr: body, fn: top}),
	}
	for _, b := range body.Bindings {
		in.fn, in.task = top, &task{}
		if val, ok := b.(*ir.Val); ok && ir.Functions(b) == nil {
			in.fn = &function{level: heapLevel + 1}
			if in.binding(b); val.Var != nil && !in.lasting[val.Var] {
				in.toHeap(in.bound[val.Var].vars, inGlobal)
				in.lasting[val.Var] = true
			}
		} else {
			in.binding(b)
		}
		if err := in.solve(u.Context, in.task); err != nil {
			return nil, err
		}
	}
	in.fn = top
	in.expr(body.Body, false)
	in.nodes[0].last = len(in.nodes) - 1
	return in, nil
}

func (in *inference) bind(v *ir.Var, s shape) { in.bound[v] = binder{s, len(in.nodes)} }

// expose applies the rule of a function that can have no regions to vars.
func (in *inference) expose(vars []effects.Var) {
	if in.fn.heap == inPolymorphicValue {
		vars = slices.DeleteFunc(slices.Clone(vars), func(v effects.Var) bool { return in.reads[v] != nil })
	}
	if in.fn.heap != "" {
		in.toHeap(vars, in.fn.heap)
	}
}

func (in *inference) mention(vars ...effects.Var) {
	in.expose(vars)
	in.nodes[in.at].mentions = append(in.nodes[in.at].mentions, vars...)
}

// touch adds reads and calls to the effect of the current node.
func (in *inference) touch(vars ...effects.Var) {
	in.mention(vars...)
	in.fn.touched = append(in.fn.touched, vars...)
}

// visit makes a node for e, and infers its shape with rule.
func (in *inference) visit(e ir.Expr, rule func() shape) shape {
	parent := in.at
	in.at = len(in.nodes)
	in.nodes = append(in.nodes, node{expr: e, parent: parent, fn: in.fn})
	s := rule()
	in.expose(s.vars)
	in.nodes[in.at].shape, in.nodes[in.at].last = s, len(in.nodes)-1
	in.at = parent
	return s
}

// lambda is rule 15, with the masking of rule 20: the effect of a call is what
// the body touches that can be observed outside it.
func (in *inference) lambda(e *ir.Lambda, s shape, fn *function) {
	parts := in.parts(s)
	for i, param := range e.Params {
		in.bind(param, parts[i])
	}
	fn.outer, fn.node, fn.latent = in.fn, in.at, s.vars[0]
	if e.Conv.Heap || in.tails.LoopsThroughHandler(e) {
		fn.heap = underControl
		in.toHeap(s.vars, fn.heap)
	}
	in.fn, in.lambdas = fn, append(in.lambdas, fn)
	result := parts[len(e.Params)]
	term.EachTail(e.Body, func(tail ir.Expr) {
		if l, ok := tail.(*ir.Lambda); ok {
			in.returned[l] = result.typ
		}
	})
	in.unify(in.expr(e.Body, true), result)
	in.fn = fn.outer
	effect := slices.Concat(fn.touched, fn.filled)
	in.task.steps = append(in.task.steps, func() {
		in.store.Reach(effect, func(v effects.Var) bool {
			level := in.store.Level(v)
			if heapLevel < level && level < fn.level {
				in.store.Include(fn.latent, v)
			}
			return level >= fn.level
		})
	})
}

func (in *inference) binding(b ir.Binding) {
	if defs := ir.Functions(b); defs != nil {
		in.functions(defs)
	} else if val := b.(*ir.Val); val.Var != nil && len(val.Var.TypeParams) > 0 {
		in.constant(val)
	} else if value := in.expr(val.Value, false); val.Var != nil {
		in.bind(val.Var, value)
	}
}

func (in *inference) expr(e ir.Expr, tail bool) shape {
	return in.visit(e, func() shape { return in.rule(e, tail) })
}

func (in *inference) rule(e ir.Expr, tail bool) shape {
	switch e := e.(type) {
	case *ir.Ident:
		return in.variable(e, false)
	case *ir.Lambda:
		t := in.returned[e]
		if t == nil {
			t = ir.TypeOf(e)
		}
		s := in.fresh(t, in.fn.level)
		in.lambda(e, s, &function{level: in.fn.level + 1})
		return s
	case *ir.Call:
		return in.call(e, tail && (e.MustTail || in.tails.Unbounded(e)))
	case *ir.Op:
		return in.op(e)
	case *ir.Tuple:
		t, elems := &ir.TupleType{Labels: e.Labels}, make([]shape, len(e.Elems))
		for i, elem := range e.Elems {
			elems[i] = in.expr(elem, false)
			t.Elems = append(t.Elems, elems[i].typ)
		}
		return in.assemble(t, nil, elems...)
	case *ir.Select:
		return in.parts(in.expr(e.X, false))[e.ElemIndex()]
	case *ir.Construct:
		s := in.fresh(ir.TypeOf(e), in.fn.level)
		if len(e.Args) > 0 {
			in.cell(s, in.fields(s, e.Con), e.Args)
		}
		return s
	case *ir.Extend:
		return in.extend(e)
	case *ir.Match:
		return in.match(e, tail)
	case *ir.Block:
		for _, b := range e.Bindings {
			in.binding(b)
		}
		return in.expr(e.Body, tail)
	case *ir.Join:
		return in.join(e, tail)
	case *ir.Jump:
		for i, arg := range e.Args {
			in.unify(in.expr(arg, false), in.bound[in.labels[e.Label].Params[i]].shape)
		}
		return in.results[e.Label]
	case *ir.Raise:
		in.expr(e.X, false)
		return in.fresh(e.Type, in.fn.level)
	case *ir.Try:
		s := in.expr(e.Body, false)
		in.bind(e.Var, shape{typ: ir.Exn})
		in.unify(in.expr(e.Handler, tail), s)
		return s
	}
	return shape{typ: ir.TypeOf(e)} // a literal
}

// call is rule 16. A loop, that is a function's tail call of itself, passes on its
// own regions: any others would have to be bound around the call.
func (in *inference) call(e *ir.Call, unbounded bool) shape {
	var fn shape
	if (unbounded || in.opts.NoPolymorphicRecursion) && isSelfCall(e, in.fn.self) {
		fn = in.visit(e.Fn, func() shape { return in.variable(e.Fn.(*ir.Ident), true) })
	} else {
		fn = in.expr(e.Fn, false)
	}
	parts := in.parts(fn)
	for i, arg := range e.Args {
		in.unify(in.expr(arg, false), parts[i])
	}
	in.touch(fn.vars[0])
	in.nodes[in.at].unbounded = unbounded
	return parts[len(e.Args)]
}

// isSelfCall reports whether e calls self at its own type parameters.
func isSelfCall(e *ir.Call, self *ir.Var) bool {
	id, ok := e.Fn.(*ir.Ident)
	return ok && id.Var == self && slices.Equal(id.TypeArgs, term.AsTypes(self.TypeParams))
}

// control puts on the heap all that a control operator is given or gives, and all
// that its functions touch outside themselves: these may run at any depth of the
// stack, or after it.
func (in *inference) control(e *ir.Op) shape {
	for _, arg := range e.Args {
		in.toHeap(in.expr(arg, false).vars, underControl)
	}
	return in.onHeap(ir.TypeOf(e), underControl)
}

func (in *inference) op(e *ir.Op) shape {
	if e.Prim.IsControl() {
		return in.control(e)
	}
	if e.Prim == ir.Eq || e.Prim == ir.Ne { // what is compared need not share regions
		for _, arg := range e.Args {
			in.touch(in.expr(arg, false).vars...)
		}
		return shape{typ: ir.Bool}
	}
	typeArgs := in.freshAll(e.TypeArgs)
	in.nodes[in.at].typeArgs = typeArgs
	for _, s := range typeArgs {
		switch e.Prim {
		case ir.ExnMake, ir.ExnPayload:
			in.toHeap(s.vars, inPayload)
		case ir.ContextApply, ir.ContextRoot:
			in.touch(s.vars...)
		case ir.RefSet, ir.ArraySet: // or a closure could hand on cells that its type does not show
			in.touch(s.vars...)
		}
		if !e.Prim.IsBuiltIn() {
			in.toHeap(s.vars, seenByGo)
		}
	}
	for i, arg := range e.Args {
		in.unify(in.expr(arg, false), in.formal(e.Prim, e.Prim.Params[i], typeArgs))
	}
	return in.formal(e.Prim, e.Prim.Result, typeArgs)
}

// cell infers the fields of a new cell of shape s, and allocates it.
func (in *inference) cell(s shape, fields []shape, args []ir.Expr) {
	for i, arg := range args {
		in.unify(in.expr(arg, false), fields[i])
	}
	if in.layout.of(s.typ).own > 0 && in.unfit[s.typ.(*ir.Named).Decl] == "" {
		in.mention(s.vars[0])
		in.fn.filled = append(in.fn.filled, s.vars[0])
		in.nodes[in.at].allocates, in.nodes[in.at].region = true, s.vars[0]
	}
}

func (in *inference) extend(e *ir.Extend) shape {
	k := in.parts(in.expr(e.Ctx, false))
	root, cell := k[0], k[1]
	args, hole := ir.SplitFields(e, in.fields(cell, e.Con), func(tuple shape, _ ir.PathStep) []shape { return in.parts(tuple) })
	in.touch(root.vars...) // the cell with the old hole is somewhere in the root
	in.cell(cell, args, e.Args)
	return in.assemble(ir.ContextOf(root.typ, hole.typ), nil, root, hole)
}

func (in *inference) match(e *ir.Match, tail bool) shape {
	x := in.expr(e.X, false)
	if ir.KindOf(x.typ) == ir.DataKind && in.layout.of(x.typ).own > 0 {
		in.touch(x.vars[0])
	}
	var branches []shape
	for _, arm := range e.Arms {
		if arm.Con != nil {
			for i, field := range in.fields(x, arm.Con) {
				in.bind(arm.Vars[i], field)
			}
		}
		branches = append(branches, in.expr(arm.Body, tail))
	}
	if e.Default != nil {
		branches = append(branches, in.expr(e.Default, tail))
	}
	for _, branch := range branches[1:] {
		in.unify(branch, branches[0])
	}
	return branches[0]
}

// join mentions the parameters at the Join itself, so that what one round of a
// loop passes to the next is in a region bound outside the loop.
func (in *inference) join(e *ir.Join, tail bool) shape {
	result := in.fresh(e.Points[0].Label.Type, in.fn.level)
	for i, point := range e.Points {
		in.labels[point.Label], in.results[point.Label] = &e.Points[i], result
		for _, param := range point.Params {
			in.bind(param, in.fresh(param.Type, in.fn.level))
			in.mention(in.bound[param].vars...)
		}
	}
	for body := range ir.Children(e) {
		in.unify(in.expr(body, tail), result)
	}
	return result
}
