package eval

import (
	"cmp"
	"go/token"

	"github.com/tilia-ir/tilia/internal/derived"
	"github.com/tilia-ir/tilia/ir"
)

// A function is the code of a Lambda, or of the top level. Its parameters come
// first among the slots of its frames.
type function struct {
	params, slots int
	raises, heap  bool
	code          []instruction
	pos           []token.Pos // of each instruction
}

// An operand says where to find a value.
type operand struct {
	place place
	index int
}

type place uint8

const (
	inFrame place = iota
	inClosure
	inGlobals // constants, and the variables of the top level
)

// A compiler turns a program's trees into instructions, and its variables into
// operands.
type compiler struct {
	program *ir.Program
	typed   bool
	funcs   map[string]any
	globals []value
	homes   map[*ir.Var]home
	labels  map[*ir.Label]*joinPoint
	kinds   ir.TypeIndex // of dyns
	watcher *watcher     // nil unless values are reported
	err     error
	*scope
}

// A home is the operand for a variable in the function that binds it.
type home struct {
	owner *scope
	operand
}

// A scope is a function that is being compiled.
type scope struct {
	fn       *function
	outer    *scope
	captures []operand // in outer
	captured map[*ir.Var]operand
	live     int // slots in use
	guards   int // around the current expression
}

// A joinPoint is where a Jump goes. Its parameters are consecutive slots.
type joinPoint struct {
	pc, slot, guards int
}

// A target says what becomes of an expression's value: it is left in slot and,
// in tail position, returned.
type target struct {
	slot int
	tail bool
}

func compile(p *ir.Program, typed bool, opts Options) (main *function, globals []value, err error) {
	c := &compiler{program: p, typed: typed, funcs: opts.Funcs, watcher: newWatcher(opts.Watch), homes: map[*ir.Var]home{}, labels: map[*ir.Label]*joinPoint{}}
	c.scope = &scope{fn: &function{}}
	result := c.reserve(1)
	once, again := splitTopLevel(p)
	for _, b := range once {
		switch b := b.(type) {
		case *ir.Val:
			c.expr(b.Value, target{slot: result})
			if b.Var != nil {
				global := c.global(value{})
				c.homes[b.Var] = home{operand: global}
				c.emit(b.Pos, &setGlobal{global.index, result})
			}
			if ir.LocalRefContent(b) != nil {
				c.emit(b.Pos, &noteLocal{c.homes[b.Var].index})
			}
		case *ir.Funs:
			c.topLevelFuns(b)
		}
	}
	for _, b := range again {
		c.binding(b)
	}
	c.emit(token.NoPos, &ret{c.global(unit)})
	return c.fn, c.globals, c.err
}

// topLevelFuns makes constants of functions whose free variables are all global.
func (c *compiler) topLevelFuns(b *ir.Funs) {
	closures := make([]closure, len(b.Defs))
	for i, d := range b.Defs {
		c.homes[d.Var] = home{operand: c.global(value{object: &closures[i]})}
	}
	for i, d := range b.Defs {
		closures[i].code = c.lambda(d.Lambda).code
	}
}

func (c *compiler) emit(pos token.Pos, in instruction) {
	c.fn.code, c.fn.pos = append(c.fn.code, in), append(c.fn.pos, pos)
}

// here returns the address of the next instruction.
func (c *compiler) here() int { return len(c.fn.code) }

func (c *compiler) global(v value) operand {
	c.globals = append(c.globals, v)
	return operand{inGlobals, len(c.globals) - 1}
}

// reserve returns the first of n slots, which stay in use to the end of the
// current expression.
func (c *compiler) reserve(n int) int {
	c.live += n
	c.fn.slots = max(c.fn.slots, c.live)
	return c.live - n
}

// bind gives consecutive slots to vars, and returns the first.
func (c *compiler) bind(vars ...*ir.Var) int {
	first := c.reserve(len(vars))
	for i, v := range vars {
		c.homes[v] = home{c.scope, operand{inFrame, first + i}}
	}
	return first
}

// resolve returns the operand in s for v, which it captures if need be.
func (s *scope) resolve(v *ir.Var, h home) operand {
	if h.owner == s || h.place == inGlobals {
		return h.operand
	}
	o, ok := s.captured[v]
	if !ok {
		o = operand{inClosure, len(s.captures)}
		s.captured[v] = o
		s.captures = append(s.captures, s.outer.resolve(v, h))
	}
	return o
}

// atom returns the operand for an expression that needs no instruction.
func (c *compiler) atom(e ir.Expr) (_ operand, ok bool) {
	switch e := e.(type) {
	case *ir.Lit:
		return c.global(constant(e.Value)), true
	case *ir.Ident:
		return c.resolve(e.Var, c.homes[e.Var]), true
	case *ir.Tuple:
		if len(e.Elems) == 0 {
			return c.global(unit), true
		}
	case *ir.Construct:
		if len(e.Args) == 0 && e.At == nil {
			return c.global(value{object: &cell{con: e.Con}}), true
		}
	}
	return operand{}, false
}

func (c *compiler) operand(e ir.Expr) operand {
	o, ok := c.atom(e)
	if !ok || c.watcher != nil {
		o = operand{inFrame, c.reserve(1)}
		c.expr(e, target{slot: o.index})
	}
	return o
}

func (c *compiler) operands(es []ir.Expr) []operand {
	os := make([]operand, len(es))
	for i, e := range es {
		os[i] = c.operand(e)
	}
	return os
}

func (c *compiler) region(at ir.Expr) operand {
	if at == nil {
		return c.global(heap)
	}
	return c.operand(at)
}

func (c *compiler) expr(e ir.Expr, to target) {
	if c.watcher != nil {
		c.watched(e, to)
	} else {
		c.unwatched(e, to)
	}
}

func (c *compiler) unwatched(e ir.Expr, to target) {
	live := c.live
	switch e := e.(type) {
	case *ir.Call:
		c.emit(e.Pos, &call{to, c.operand(e.Fn), c.operands(e.Args), e.Bounce})
	case *ir.Op:
		if e.Prim.IsModal() {
			c.expr(derived.AsClosure(e), to)
		} else if e.Prim.IsControl() {
			c.control(e, to)
		} else if e.Prim == ir.Force {
			c.force(e, to)
		} else {
			c.simple(e, to)
		}
	case *ir.Match:
		c.match(e, to)
	case *ir.Block:
		for _, b := range e.Bindings {
			c.binding(b)
		}
		c.expr(e.Body, to)
	case *ir.Join:
		c.join(e, to)
	case *ir.Jump:
		c.jump(e)
	case *ir.Raise:
		c.emit(e.Pos, &raise{c.operand(e.X)})
	case *ir.Try:
		c.try(e, to)
	case *ir.LetRegion:
		c.emit(e.Pos, &enterRegions{c.bind(e.Regions...), e.Regions})
		c.guarded(e.Pos, e.Body, to)
	default:
		c.simple(e, to)
	}
	c.live = live
}

// simple compiles an expression that is one instruction after its operands.
func (c *compiler) simple(e ir.Expr, to target) {
	pos := e.Source().Pos
	if o, ok := c.atom(e); ok {
		if to.tail {
			c.emit(pos, &ret{o})
		} else {
			c.emit(pos, &move{to.slot, o})
		}
		return
	}
	switch e := e.(type) {
	case *ir.Lambda:
		c.emit(pos, &makeClosures{to.slot, []template{c.lambda(e)}})
	case *ir.Op:
		if e.Prim.IsDyn() {
			c.emit(pos, c.dyn(e, to.slot))
			break
		}
		c.emit(pos, &applyPrim{to.slot, e.Prim, c.primitive(e), c.operands(e.Args), c.typed})
	case *ir.Tuple:
		c.emit(pos, &makeTuple{to.slot, c.operands(e.Elems), e.Labels})
	case *ir.Select:
		c.emit(pos, &selectElem{to.slot, c.operand(e.X), e})
	case *ir.Construct:
		c.emit(pos, &construct{to.slot, e.Con, c.operands(e.Args), c.region(e.At)})
	case *ir.Extend:
		c.emit(pos, &extend{c.operand(e.Ctx), e, construct{to.slot, e.Con, c.operands(e.Args), c.region(e.At)}})
	}
	c.deliver(pos, to)
}

func (c *compiler) primitive(e *ir.Op) primitive {
	if e.Prim.IsThunk() {
		return thunkPrimitive(e.Prim)
	} else if e.Prim.IsClosure() {
		return closurePrimitive(e)
	}
	apply, err := primitives[e.Prim], error(nil)
	if e.Prim.IsWith() {
		apply = with(e.Prim)
	} else if !e.Prim.IsBuiltIn() {
		apply, err = c.foreign(e)
	} else if apply == nil {
		err = faultf("the interpreter has no definition of the primitive %s", e.Prim.Name)
	}
	if err != nil && c.err == nil {
		c.err = c.program.Errorf(cmp.Or(e.Prim.Pos, e.Pos), "%v", err)
	}
	return apply
}

// deliver returns the value in to.slot if it is in tail position.
func (c *compiler) deliver(pos token.Pos, to target) {
	if to.tail {
		c.emit(pos, &ret{operand{inFrame, to.slot}})
	}
}

func (c *compiler) lambda(e *ir.Lambda) template {
	s := &scope{fn: &function{params: len(e.Params), raises: e.Conv.Raises, heap: e.Conv.Heap}, outer: c.scope, captured: map[*ir.Var]operand{}}
	if c.scope = s; c.watcher != nil {
		c.watcher.lambdas[s.fn] = e
	}
	c.bind(e.Params...)
	c.expr(e.Body, target{slot: c.reserve(1), tail: true})
	c.scope = s.outer
	return template{s.fn, s.captures}
}

func (c *compiler) binding(b ir.Binding) {
	switch b := b.(type) {
	case *ir.Val:
		c.expr(b.Value, target{slot: c.bind(b.Var)})
		if b.Var == nil {
			c.live--
		}
	case *ir.Funs:
		in := &makeClosures{slot: c.live}
		for _, d := range b.Defs {
			c.bind(d.Var)
		}
		for _, d := range b.Defs {
			in.templates = append(in.templates, c.lambda(d.Lambda))
		}
		c.emit(b.Pos, in)
	}
}

// branch compiles one of several alternatives, which all go on at end.
func (c *compiler) branch(e ir.Expr, to target, end *branch) {
	c.expr(e, to)
	if !to.tail {
		c.emit(e.Source().Pos, end)
	}
}

func (c *compiler) match(e *ir.Match, to target) {
	in, end := &match{x: c.operand(e.X), otherwise: -1}, &branch{}
	c.emit(e.Pos, in)
	in.slot = c.live
	for _, arm := range e.Arms {
		c.bind(arm.Vars...)
		in.add(arm, c.here())
		c.branch(arm.Body, to, end)
		c.live = in.slot
	}
	if e.Default != nil {
		in.otherwise = c.here()
		c.expr(e.Default, to)
	}
	end.pc = c.here()
}

func (c *compiler) join(e *ir.Join, to target) {
	// A jump assigns all its parameters at once, so the points can share slots.
	first, end := c.live, &branch{}
	for _, p := range e.Points {
		c.labels[p.Label] = &joinPoint{slot: first, guards: c.guards}
	}
	c.branch(e.Body, to, end)
	for _, p := range e.Points {
		c.bind(p.Params...)
		c.labels[p.Label].pc = c.here()
		c.branch(p.Body, to, end)
		c.live = first
	}
	end.pc = c.here()
}

func (c *compiler) jump(e *ir.Jump) {
	point := c.labels[e.Label]
	c.emit(e.Pos, &jump{point, c.operands(e.Args), c.guards - point.guards})
}

func (c *compiler) try(e *ir.Try, to target) {
	in, end := &enterTry{slot: c.bind(e.Var), try: e}, &branch{}
	c.emit(e.Pos, in)
	c.guarded(e.Pos, e.Body, to)
	if !to.tail {
		c.emit(e.Pos, end)
	}
	in.handler = c.here()
	c.expr(e.Handler, to)
	end.pc = c.here()
}

// guarded compiles the body of the guard that was just entered, and leaves it.
func (c *compiler) guarded(pos token.Pos, body ir.Expr, to target) {
	c.guards++
	c.expr(body, target{slot: to.slot})
	c.guards--
	c.emit(pos, leave{})
	c.deliver(pos, to)
}
