package eval

import (
	"fmt"
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// An instruction is one step of the function that runs in f, the top frame.
type instruction interface {
	exec(m *machine, f *frame) error
}

type move struct {
	slot int
	from operand
}

func (in *move) exec(m *machine, f *frame) error {
	f.slots[in.slot] = m.get(f, in.from)
	return nil
}

type setGlobal struct{ global, slot int }

func (in *setGlobal) exec(m *machine, f *frame) error {
	m.globals[in.global] = f.slots[in.slot]
	return nil
}

type branch struct{ pc int }

func (in *branch) exec(_ *machine, f *frame) error {
	f.pc = in.pc
	return nil
}

type jump struct {
	to     *joinPoint
	args   []operand
	leaves int // guards
}

func (in *jump) exec(m *machine, f *frame) error {
	copy(f.slots[in.to.slot:], m.borrow(f, in.args))
	f.pc = in.to.pc
	for range in.leaves {
		if err := (leave{}).exec(m, f); err != nil {
			return err
		}
	}
	return nil
}

type call struct {
	target
	fn     operand
	args   []operand
	bounce bool
}

func (in *call) exec(m *machine, f *frame) error {
	fn := m.get(f, in.fn)
	c, ok := fn.object.(*closure)
	if !ok {
		return faultf("cannot call %s", fn.describe())
	}
	if len(in.args) != c.code.params {
		return faultf("the function takes %d arguments, not %d", c.code.params, len(in.args))
	}
	if c.code.heap && !f.code.heap {
		return fault("a function on the stack calls one on the heap without use.heap")
	}
	g := m.newFrame(c)
	for i, o := range in.args {
		g.slots[i] = m.get(f, o)
	}
	if g.goDepth = f.goDepth + 1; in.bounce {
		g.goDepth--
	}
	if in.tail {
		g.raises = g.raises && f.raises
	}
	return m.enter(g, m.suspend(f, in.target))
}

// suspend returns the point at which the value for to is awaited. In tail
// position that is the end of f.
func (m *machine) suspend(f *frame, to target) point {
	if to.tail {
		at := f.point
		m.release(f)
		return at
	}
	if f.code.heap {
		m.stats.HeapFrames++
	}
	return point{caller: f, result: to.slot, depth: f.depth + 1, pinned: f.pinned || !f.code.heap && f.depth > 1}
}

// enter starts the frame g, which is to return to at.
func (m *machine) enter(g *frame, at point) error {
	g.point = at
	if g.depth > m.opts.MaxFrames {
		return fmt.Errorf("%w: more than %d frames on the stack", ErrLimit, m.opts.MaxFrames)
	}
	m.frame = g
	m.stats.Calls++
	m.stats.MaxFrames = max(m.stats.MaxFrames, g.depth)
	m.stats.MaxGoFrames = max(m.stats.MaxGoFrames, g.goDepth)
	return nil
}

type ret struct{ x operand }

func (in *ret) exec(m *machine, f *frame) error {
	if m.bypass.endsAt(f) {
		return m.brokenBypass()
	}
	x, at := m.get(f, in.x), f.point
	m.release(f)
	return m.deliver(x, at)
}

// A template is a closure's code, and where its maker finds what it captures.
type template struct {
	code     *function
	captures []operand
}

// makeClosures fills consecutive slots with closures, which may capture those slots.
type makeClosures struct {
	slot      int
	templates []template
}

func (in *makeClosures) exec(m *machine, f *frame) error {
	for i, t := range in.templates {
		f.slots[in.slot+i] = value{object: &closure{code: t.code}}
	}
	for i, t := range in.templates {
		f.slots[in.slot+i].object.(*closure).captured = m.collect(f, t.captures)
	}
	return nil
}

type applyPrim struct {
	slot  int
	prim  *ir.Prim
	apply primitive
	args  []operand
	typed bool // so the checker has seen to the arguments
}

func (in *applyPrim) exec(m *machine, f *frame) error {
	args := m.borrow(f, in.args)
	if !in.typed {
		if i := misfit(in.prim, args); i >= 0 {
			return faultf("argument %d of %s is %s, not %s", i+1, in.prim.Name, args[i].describe(), kindNames[ir.KindOf(in.prim.Params[i])])
		}
	}
	if m.bypass != nil && in.prim.Effects&ir.Writes != 0 {
		return m.brokenBypass()
	}
	v, err := in.apply(m, args)
	if r, ok := err.(raised); ok {
		return m.raise(&exception{m.predefined(r.tag), unit})
	}
	f.slots[in.slot] = v
	return err
}

type makeTuple struct {
	slot   int
	elems  []operand
	labels []string
}

func (in *makeTuple) exec(m *machine, f *frame) error {
	f.slots[in.slot] = value{object: &tuple{m.collect(f, in.elems), in.labels}}
	return nil
}

type selectElem struct {
	slot int
	x    operand
	*ir.Select
}

func (in *selectElem) exec(m *machine, f *frame) error {
	x := m.get(f, in.x)
	t, ok := x.object.(*tuple)
	if !ok {
		return faultf("cannot select from %s", x.describe())
	}
	i := in.Index
	if in.Label != "" {
		if i = slices.Index(t.labels, in.Label); i < 0 {
			return faultf("the record has no field %s", in.Label)
		}
	}
	if i < 0 || i >= len(t.elems) {
		return faultf("a tuple of %d elements has no element %d", len(t.elems), i)
	}
	f.slots[in.slot] = t.elems[i]
	return nil
}

// match goes to the arm for x, with x's fields in the slots from slot on.
type match struct {
	x         operand
	slot      int
	decl      *ir.TypeDecl // of the arms' constructors
	cons      map[int]int  // addresses, by constructor index
	kind      ir.Kind      // of the arms' constants
	constants map[value]int
	otherwise int // -1 if there is no default
}

func (in *match) add(arm ir.Arm, pc int) {
	if arm.Con != nil {
		if in.cons == nil {
			in.decl, in.cons = arm.Con.Decl, map[int]int{}
		}
		in.cons[arm.Con.Index] = pc
		return
	}
	v := constant(arm.Value)
	if in.constants == nil {
		in.kind, in.constants = v.kind(), map[value]int{}
	}
	in.constants[v] = pc
}

func (in *match) exec(m *machine, f *frame) error {
	x := m.get(f, in.x)
	pc, found := 0, false
	switch {
	case in.cons != nil:
		c, ok := x.object.(*cell)
		if !ok || c.con.Decl != in.decl {
			return faultf("cannot match %s against constructors of %s", x.describe(), in.decl.Name)
		}
		if err := m.touch(c, "read"); err != nil {
			return err
		}
		if pc, found = in.cons[c.con.Index]; found {
			copy(f.slots[in.slot:], c.fields)
		}
	case in.constants != nil:
		if x.kind() != in.kind {
			return faultf("cannot match %s against %s", x.describe(), kindNames[in.kind])
		}
		pc, found = in.constants[x]
	}
	if !found {
		if pc = in.otherwise; pc < 0 {
			return faultf("no arm matches %s", x.describe())
		}
	}
	f.pc = pc
	return nil
}
