package regions

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/tailcall"
)

// Levels stand in for the free variables of the type environment. The heap is at
// level 0. In a body at level n, a named function has its signature at n+1 and its
// own body at n+2; any other function has its type at n and its body at n+1. So a
// variable still at the level of a signature is generic, and one still at the
// level of a body is not observable outside it.
const heapLevel = 0

// maxDataSlots bounds how many regions and effects annotate one data type, and so
// how many regions a function may need. A type that reaches more is on the heap,
// as are the parts of a tuple or function type that would have more than maxSlots.
const (
	maxDataSlots = 12
	maxSlots     = 128
)

// A shape is an annotated type (μ): a region variable (ρ) for each data type in
// it, and an effect variable (ε) for each arrow. An effect is the set of the
// regions that a call may read or allocate in, and of the effects that it incurs.
type shape struct {
	typ  ir.Type
	vars []effects.Var
}

// A function is a lambda, or the code of a top-level binding.
type function struct {
	self    *ir.Var // if it is named
	level   int     // of its body
	heap    bool    // it can end no region in time, so all that it mentions is on the heap
	latent  effects.Var
	touched []effects.Var // its body's effect (φ), before masking
}

// A site is a use of a named function, where its scheme is instantiated.
type site struct {
	scheme   *effects.Scheme
	instance []effects.Var
	own      bool // the instance is the scheme itself
}

func (s *site) vars() []effects.Var {
	if s.own {
		return s.scheme.Vars
	}
	return s.instance
}

// A node records what was inferred for one expression. Nodes are numbered in the
// order of ir.Inspect, so those of a subtree are consecutive.
type node struct {
	expr     ir.Expr
	parent   int
	last     int // of its subtree
	level    int
	mentions []effects.Var // in its type or its own effect

	allocates bool // in region
	region    effects.Var
	site      *site
	unbounded bool // it is a tail call that must stay one
	latent    effects.Var
}

// An inference annotates a program, one top-level binding at a time.
type inference struct {
	opts   Options
	tails  *tailcall.Info
	store  effects.Store
	layout effects.Layout
	cells  []ir.Type // by variable: the type that a region holds; nil for an effect

	unfit map[*ir.TypeDecl]string // why each of these has no cells in regions

	nodes   []node
	shapes  map[*ir.Var]shape
	schemes map[*ir.Var]*effects.Scheme
	labels  map[*ir.Label]*ir.Point
	results map[*ir.Label]shape
	global  map[*ir.Var]bool

	fn    *function
	at    int   // the node being inferred
	task  *task // of the current named function or top-level binding
	tasks map[*ir.Var]*task
}

func infer(u *passes.Unit, tails *tailcall.Info, opts Options) (*inference, error) {
	in := &inference{
		opts: opts, tails: tails, layout: effects.Layout{DataSlots: maxDataSlots, MaxSlots: maxSlots}, unfit: unfitTypes(u.Program),
		shapes: map[*ir.Var]shape{}, schemes: map[*ir.Var]*effects.Scheme{}, global: map[*ir.Var]bool{},
		labels: map[*ir.Label]*ir.Point{}, results: map[*ir.Label]shape{},
		tasks: map[*ir.Var]*task{}, nodes: []node{{expr: u.Program.Body()}},
	}
	for _, b := range u.Program.Bindings {
		in.task = &task{}
		if val, ok := b.(*ir.Val); ok && ir.Functions(b) == nil {
			in.fn = &function{level: heapLevel + 1}
			if value := in.expr(val.Value, false); val.Var != nil {
				in.toHeap(value.vars)
				in.shapes[val.Var], in.global[val.Var] = value, true
			}
		} else {
			in.fn = &function{level: heapLevel}
			in.functions(ir.Functions(b))
		}
		if err := in.solve(u.Context, in.task); err != nil {
			return nil, err
		}
	}
	in.nodes[0].last = len(in.nodes) - 1
	return in, nil
}

func (in *inference) newVar(cell ir.Type, level int) effects.Var {
	if ir.KindOf(cell) != ir.DataKind {
		cell = nil
	}
	in.cells = append(in.cells, cell)
	return in.store.New(level)
}

func (in *inference) fresh(t ir.Type, level int) shape {
	s := shape{typ: t}
	for _, slot := range in.layout.Slots(t) {
		s.vars = append(s.vars, in.newVar(slot.Type, level))
	}
	return s
}

func (in *inference) parts(s shape) []shape {
	var parts []shape
	if in.layout.Collapsed(s.typ) {
		for _, t := range ir.TypeParts(s.typ) {
			parts = append(parts, in.fresh(t, heapLevel))
		}
		return parts
	}
	vars := in.layout.Parts(s.typ, s.vars)
	for i, t := range ir.TypeParts(s.typ) {
		parts = append(parts, shape{t, vars[i]})
	}
	return parts
}

func (in *inference) field(data shape, t ir.Type) shape {
	if len(data.vars) == 0 {
		return in.fresh(t, heapLevel)
	}
	return shape{t, in.layout.Field(data.typ, data.vars, t)}
}

func (in *inference) unify(a, b shape) { in.store.UnifyAll(a.vars, b.vars) }

func (in *inference) toHeap(vars []effects.Var) {
	for _, v := range vars {
		in.store.Lower(v, heapLevel)
	}
}

func (in *inference) mention(vars ...effects.Var) {
	if in.fn.heap {
		in.toHeap(vars)
	}
	in.nodes[in.at].mentions = append(in.nodes[in.at].mentions, vars...)
}

// touch adds to the effect of the current node.
func (in *inference) touch(vars ...effects.Var) {
	in.mention(vars...)
	in.fn.touched = append(in.fn.touched, vars...)
}

// visit makes a node for e, and infers its shape with rule.
func (in *inference) visit(e ir.Expr, rule func() shape) shape {
	parent := in.at
	in.at = len(in.nodes)
	in.nodes = append(in.nodes, node{expr: e, parent: parent, level: in.fn.level})
	s := rule()
	in.mention(s.vars...)
	in.nodes[in.at].last = len(in.nodes) - 1
	in.at = parent
	return s
}

// functions is rule 18.
func (in *inference) functions(defs []ir.Fun) {
	level := in.fn.level + 1
	for _, d := range defs {
		in.shapes[d.Var] = in.fresh(d.Var.Type, level)
		in.schemes[d.Var] = &effects.Scheme{Level: level, Vars: in.shapes[d.Var].vars}
		in.tasks[d.Var] = &task{}
	}
	outer := in.task
	defer func() { in.task = outer }()
	for _, d := range defs {
		in.task = in.tasks[d.Var]
		outer.needs = append(outer.needs, in.task)
		in.visit(d.Lambda, func() shape {
			s := in.shapes[d.Var]
			in.lambda(d.Lambda, s, &function{self: d.Var, level: level + 1})
			return s
		})
		scheme := in.schemes[d.Var]
		in.task.steps = append(in.task.steps, func() { in.store.Generalise(scheme, in.regionKind) })
	}
}

func (in *inference) regionKind(v effects.Var) (kind int, ok bool) {
	if in.cells[v] == nil {
		return 0, false
	}
	return in.layout.Key(in.cells[v]), true
}

// lambda is rule 15, with the masking of rule 20: the effect of a call is what
// the body touches that can be observed outside it.
func (in *inference) lambda(e *ir.Lambda, s shape, fn *function) {
	parts := in.parts(s)
	for i, param := range e.Params {
		in.shapes[param] = parts[i]
	}
	outer := in.fn
	in.fn, fn.latent, fn.heap = fn, s.vars[0], e.Conv.Heap || in.tails.LoopsThroughHandler(e)
	if fn.heap {
		in.toHeap(s.vars)
	}
	in.unify(in.expr(e.Body, true), parts[len(e.Params)])
	in.fn = outer
	in.task.steps = append(in.task.steps, func() {
		in.store.Reach(fn.touched, func(v effects.Var) bool {
			level := in.store.Level(v)
			if heapLevel < level && level < fn.level {
				in.store.Include(fn.latent, v)
			}
			return level >= fn.level
		})
	})
}

// variable is rules 14 and 19.
func (in *inference) variable(v *ir.Var, ownRegions bool) shape {
	s, level := in.shapes[v], in.fn.level
	if scheme := in.schemes[v]; scheme != nil {
		use := &site{scheme: scheme, own: ownRegions}
		if in.nodes[in.at].site = use; !ownRegions {
			s = in.fresh(s.typ, level)
			use.instance, in.task.needs = s.vars, append(in.task.needs, in.tasks[v])
			in.task.steps = append(in.task.steps, func() {
				use.instance = in.store.Instantiate(scheme, use.instance, func(like effects.Var) effects.Var {
					return in.newVar(in.cells[like], level)
				})
			})
		}
		return s
	}
	if !in.global[v] || slices.ContainsFunc(s.vars, func(v effects.Var) bool { return in.cells[v] == nil }) {
		return s
	}
	// The heap outlives every region, so immutable top-level data can pass for
	// being in any. Otherwise one such value would draw all that is unified with it
	// to the heap. What a top-level closure returns is left out, since it can die,
	// and a stale pointer in a pooled page would then keep it.
	loose := in.fresh(s.typ, level)
	for i, slot := range in.layout.Slots(s.typ) {
		if slot.Variance != effects.Covariant {
			loose.vars[i] = s.vars[i]
		}
	}
	return loose
}

func (in *inference) expr(e ir.Expr, tail bool) shape {
	return in.visit(e, func() shape { return in.rule(e, tail) })
}

func (in *inference) rule(e ir.Expr, tail bool) shape {
	switch e := e.(type) {
	case *ir.Ident:
		return in.variable(e.Var, false)
	case *ir.Lambda:
		s := in.fresh(ir.TypeOf(e), in.fn.level)
		in.lambda(e, s, &function{level: in.fn.level + 1})
		return s
	case *ir.Call:
		return in.call(e, tail && (e.MustTail || in.tails.Unbounded(e)))
	case *ir.Op:
		return in.op(e)
	case *ir.Tuple:
		t := &ir.TupleType{Labels: e.Labels}
		var vars []effects.Var
		for _, elem := range e.Elems {
			s := in.expr(elem, false)
			t.Elems, vars = append(t.Elems, s.typ), append(vars, s.vars...)
		}
		if in.layout.Collapsed(t) {
			in.toHeap(vars)
			vars = nil
		}
		return shape{t, vars}
	case *ir.Select:
		return in.parts(in.expr(e.X, false))[e.Position()]
	case *ir.Construct:
		s := in.fresh(ir.TypeOf(e), in.fn.level)
		in.cell(s, e.Con.Fields, e.Args)
		return s
	case *ir.Extend:
		return in.extend(e)
	case *ir.Match:
		return in.match(e, tail)
	case *ir.Block:
		for _, b := range e.Bindings {
			if defs := ir.Functions(b); defs != nil {
				in.functions(defs)
			} else {
				in.shapes[b.(*ir.Val).Var] = in.expr(b.(*ir.Val).Value, false)
			}
		}
		return in.expr(e.Body, tail)
	case *ir.Join:
		return in.join(e, tail)
	case *ir.Jump:
		for i, arg := range e.Args {
			in.unify(in.expr(arg, false), in.shapes[in.labels[e.Label].Params[i]])
		}
		return in.results[e.Label]
	case *ir.Raise:
		in.expr(e.X, false)
		return in.fresh(e.Type, in.fn.level)
	case *ir.Try:
		s := in.expr(e.Body, false)
		in.shapes[e.Var] = shape{typ: ir.Exn}
		in.unify(in.expr(e.Handler, tail), s)
		return s
	}
	return shape{typ: ir.TypeOf(e)} // a literal
}

// call is rule 16. A loop, that is a function's tail call of itself, passes on its
// own regions: any others would have to be bound around the call.
func (in *inference) call(e *ir.Call, unbounded bool) shape {
	var fn shape
	if id, ok := e.Fn.(*ir.Ident); ok && id.Var == in.fn.self && (unbounded || in.opts.MonomorphicRecursion) {
		fn = in.visit(id, func() shape { return in.variable(id.Var, true) })
	} else {
		fn = in.expr(e.Fn, false)
	}
	parts := in.parts(fn)
	for i, arg := range e.Args {
		in.unify(in.expr(arg, false), parts[i])
	}
	in.touch(fn.vars[0])
	in.nodes[in.at].unbounded, in.nodes[in.at].latent = unbounded, fn.vars[0]
	return parts[len(e.Args)]
}

// control puts on the heap all that a control operator is given or gives, and all
// that its functions touch outside themselves: these may run at any depth of the
// stack, or after it.
func (in *inference) control(e *ir.Op) shape {
	for _, arg := range e.Args {
		in.toHeap(in.expr(arg, false).vars)
	}
	return in.fresh(ir.TypeOf(e), heapLevel)
}

func (in *inference) op(e *ir.Op) shape {
	if e.Prim.IsControl() {
		return in.control(e)
	}
	typeArgs := make([][]effects.Var, len(e.TypeArgs))
	for i, t := range e.TypeArgs {
		typeArgs[i] = in.fresh(t, in.fn.level).vars
		switch e.Prim {
		case ir.ExnMake, ir.ExnPayload: // a payload outlives the regions that its exception leaves
			in.toHeap(typeArgs[i])
		case ir.Eq, ir.Ne, ir.ContextApply, ir.ContextRoot:
			in.touch(typeArgs[i]...)
		}
		if !e.Prim.BuiltIn() { // code outside the program may keep what it is given
			in.toHeap(typeArgs[i])
		}
	}
	params, result := in.layout.Signature(e, typeArgs)
	for i, arg := range e.Args {
		in.store.UnifyAll(in.expr(arg, false).vars, params[i])
	}
	return shape{ir.TypeOf(e), result}
}

// cell infers the fields of a new cell of shape s, and allocates it.
func (in *inference) cell(s shape, fields []ir.Type, args []ir.Expr) {
	for i, arg := range args {
		in.unify(in.expr(arg, false), in.field(s, fields[i]))
	}
	_, isExtend := in.nodes[in.at].expr.(*ir.Extend)
	if len(s.vars) > 0 && (isExtend || len(args) > 0) && in.unfit[s.typ.(*ir.Named).Decl] == "" {
		in.touch(s.vars[0])
		in.nodes[in.at].allocates, in.nodes[in.at].region = true, s.vars[0]
	}
}

func (in *inference) extend(e *ir.Extend) shape {
	k := in.parts(in.expr(e.Ctx, false))
	root, cell := k[0], k[1]
	args, holeType := e.Types()
	in.touch(root.vars...) // the cell with the old hole is somewhere in the root
	in.cell(cell, args, e.Args)
	hole := in.field(cell, holeType)
	return shape{ir.ContextOf(root.typ, hole.typ), append(root.vars, hole.vars...)}
}

func (in *inference) match(e *ir.Match, tail bool) shape {
	x := in.expr(e.X, false)
	if ir.KindOf(x.typ) == ir.DataKind && len(x.vars) > 0 {
		in.touch(x.vars[0])
	}
	var branches []shape
	for _, arm := range e.Arms {
		for _, v := range arm.Vars {
			in.shapes[v] = in.field(x, v.Type)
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
			in.shapes[param] = in.fresh(param.Type, in.fn.level)
			in.mention(in.shapes[param].vars...)
		}
	}
	for body := range ir.Children(e) {
		in.unify(in.expr(body, tail), result)
	}
	return result
}
