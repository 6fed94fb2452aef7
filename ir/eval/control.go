package eval

import (
	"go/token"
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// An operation is known by its name.
type operation string

func (operation) kind() ir.Kind { return ir.OperationKind }

// A prompt is a handle whose body is running. The body's frames end in no
// caller, so that a resumption can put them on any other frames without a copy.
// Prompts are immutable.
type prompt struct {
	operands []value // of the handle
	point            // of the handle
	outer    *prompt
}

// A continuation is what the function for a callcc or a resumption goes on with.
type continuation struct {
	point
	prompt *prompt // the innermost
	upTo   *prompt // the outermost that a resumption holds; nil for a callcc
	base   int64   // of the machine, for a callcc
	heap   bool    // it was promised to have all its frames on the heap
}

func (*continuation) kind() ir.Kind { return ir.UnknownKind }

// splitTopLevel returns the bindings of p whose variables are globals, and those
// that may run again. A local ref never does.
func splitTopLevel(p *ir.Program) (once, again []ir.Binding) {
	if !reenters(p) {
		return p.Bindings, nil
	}
	for _, b := range p.Bindings {
		if ir.LocalRefContent(b) != nil {
			once = append(once, b)
		} else {
			again = append(again, b)
		}
	}
	return once, again
}

// reenters reports whether a top-level binding of p might run twice, so that its
// variable cannot be one global.
func reenters(p *ir.Program) bool {
	return term.ContainsPrim(p.Body(), func(p *ir.Prim) bool { return p == ir.Callcc })
}

func (c *compiler) control(e *ir.Op, to target) {
	in := &control{to, e.Prim, c.operands(e.Args)}
	// A switch restores its resource afterwards, and an operation is a plain value.
	if e.Prim == ir.UseHeap || e.Prim == ir.UseStack || e.Prim == ir.NewOperation {
		in.tail = false
		defer c.deliver(e.Pos, to)
	}
	c.emit(e.Pos, in)
}

type control struct {
	target
	prim *ir.Prim
	args []operand
}

func (in *control) exec(m *machine, f *frame) error {
	args := m.collect(f, in.args)
	if i := misfit(in.prim, args); i >= 0 {
		return faultf("argument %d of %s is %s, not %s", i+1, in.prim.Name, args[i].describe(), kindNames[ir.KindOf(in.prim.Params[i])])
	}
	switch in.prim {
	case ir.NewOperation:
		f.slots[in.slot] = value{object: operation(args[0].text())}
		return nil
	case ir.UseHeap, ir.UseStack:
		if f.code.heap != (in.prim == ir.UseHeap) {
			m.stats.Switches++
		}
		return m.apply(args[0], m.suspend(f, in.target))
	case ir.Throw:
		return m.apply(args[0], m.suspend(f, in.target), args[1])
	case ir.Callcc:
		k := &continuation{point: m.suspend(f, in.target).share(), prompt: m.prompt, base: m.base, heap: onHeap(args[0])}
		return m.apply(args[0], k.point, k.function())
	case ir.Perform:
		return in.perform(m, f, args[0], args[1])
	}
	m.prompt = &prompt{operands: args, point: m.suspend(f, in.target).share(), outer: m.prompt}
	return m.apply(args[0], point{depth: m.prompt.depth + 1})
}

func (in *control) perform(m *machine, f *frame, op, x value) error {
	for p := m.prompt; p != nil; p = p.outer {
		for i := 2; i < len(p.operands); i += 2 {
			if clause := p.operands[i+1]; p.operands[i] == op {
				k := &continuation{point: m.suspend(f, in.target).share(), prompt: m.prompt, upTo: p, heap: onHeap(clause)}
				m.prompt = p.outer
				return m.apply(clause, p.point, x, k.function())
			}
		}
	}
	return m.raise(&exception{&tag{name: "Unhandled"}, unit})
}

func onHeap(fn value) bool { return fn.object.(*closure).code.heap }

// apply calls a function for a control operator.
func (m *machine) apply(fn value, at point, args ...value) error {
	c := fn.object.(*closure)
	if len(args) != c.code.params {
		return faultf("the function takes %d arguments, not %d", c.code.params, len(args))
	}
	g := m.newFrame(c)
	copy(g.slots, args)
	g.goDepth = at.depth
	return m.enter(g, at)
}

func (at point) share() point {
	if at.caller != nil {
		at.caller.shared = true
	}
	return at
}

// function returns k as a function of one argument.
func (k *continuation) function() value {
	return value{object: &closure{code: &function{params: 1, slots: 1, code: []instruction{k}, pos: []token.Pos{token.NoPos}}}}
}

// exec is the code of [continuation.function].
func (k *continuation) exec(m *machine, f *frame) error {
	x, at, pinned := f.slots[0], f.point, k.pinned
	m.release(f)
	if k.upTo == nil {
		if k.base != m.base {
			return fault("cannot throw to a continuation across the frames of Go")
		}
		m.prompt = k.prompt
	} else {
		var inner []*prompt
		for p := k.prompt; p != k.upTo; p = p.outer {
			inner, pinned = append(inner, p), pinned || p.pinned
		}
		m.prompt = &prompt{k.upTo.operands, at.share(), m.prompt}
		for _, p := range slices.Backward(inner) {
			m.prompt = &prompt{p.operands, p.point, m.prompt}
		}
	}
	if k.heap && pinned {
		return fault("the continuation holds a frame that is on the stack")
	}
	return m.deliver(x, k.point)
}

// deliver returns x to a point.
func (m *machine) deliver(x value, at point) error {
	if p := m.prompt; at.caller == nil && p != nil {
		m.prompt = p.outer
		return m.apply(p.operands[1], p.point, x)
	}
	if m.activate(at.caller); m.frame != nil {
		m.frame.slots[at.result] = x
	}
	return nil
}

// unwindTo goes to the frame that awaits a value at a point, past any prompts.
func (m *machine) unwindTo(at point) {
	for at.caller == nil && m.prompt != nil {
		at, m.prompt = m.prompt.point, m.prompt.outer
	}
	m.activate(at.caller)
}

// activate makes f the top frame, or a copy if a continuation keeps it.
func (m *machine) activate(f *frame) {
	if m.frame = f; f != nil && f.shared {
		g := m.newFrame(f.closure)
		copy(g.slots, f.slots)
		g.pc, g.guards, g.point, g.goDepth, g.raises = f.pc, f.guards, f.point.share(), f.goDepth, f.raises
		m.frame = g
	}
}
