package eval

import (
	"github.com/tilia-ir/tilia/internal/derived"
	"github.com/tilia-ir/tilia/ir"
)

// A thunk holds its function while it is pending, its value once it is done, and
// its exception if it has failed.
type thunk struct {
	state   thunkState
	content value
	madeBy  *ir.Prim
}

type thunkState uint8

const (
	pending thunkState = iota
	running
	done
	failed
)

func (*thunk) kind() ir.Kind { return ir.LazyKind }

// thunkPrimitive returns a primitive of thunks other than Force.
func thunkPrimitive(prim *ir.Prim) primitive {
	return func(m *machine, args []value) (value, error) {
		switch prim {
		case ir.Ready:
			m.stats.ReadyThunks++
			return value{object: &thunk{done, args[0], prim}}, nil
		case ir.ForceReady:
			m.stats.ReadyForces++
			if t := args[0].object.(*thunk); t.madeBy == ir.Ready {
				return t.content, nil
			}
			return unit, faultf("force.ready is given a thunk that ready did not make")
		}
		m.stats.Thunks++
		return value{object: &thunk{pending, args[0], prim}}, nil
	}
}

// force compiles a call of the thunk's function under a handler, with an update
// on either path.
func (c *compiler) force(e *ir.Op, to target) {
	start := &startThunk{slot: to.slot, thunk: c.operand(e.Args[0])}
	start.guard = enterTry{slot: c.reserve(1), try: &ir.Try{Origin: e.Origin}}
	c.emit(e.Pos, start)
	start.guard.handler = c.here() + 2
	c.emit(e.Pos, &updateThunk{start.thunk, done, to.slot})
	c.emit(e.Pos, &start.end)
	c.emit(e.Pos, &updateThunk{start.thunk, failed, start.guard.slot})
	c.emit(e.Pos, &raise{operand{inFrame, start.guard.slot}})
	start.end.pc = c.here()
	c.deliver(e.Pos, to)
}

type startThunk struct {
	slot  int
	thunk operand
	guard enterTry
	end   branch
}

func (in *startThunk) exec(m *machine, f *frame) error {
	x := m.get(f, in.thunk)
	t, ok := x.object.(*thunk)
	switch m.stats.Forces++; {
	case !ok:
		return faultf("cannot force %s", x.describe())
	case t.state != pending && t.madeBy == ir.DelayOnce:
		return fault("a thunk that delay.once made is forced again")
	case t.state == done:
		f.slots[in.slot], f.pc = t.content, in.end.pc
		return nil
	case t.state == failed:
		return m.raise(t.content.object.(*exception))
	case t.state == running:
		return m.raise(&exception{&tag{name: derived.LoopName}, unit})
	}
	fn := t.content
	t.state, t.content = running, unit
	f.guards = &guard{catch: &in.guard, outer: f.guards}
	if t.madeBy == ir.DelayRec {
		return m.apply(fn, m.suspend(f, target{slot: in.slot}), x)
	}
	return m.apply(fn, m.suspend(f, target{slot: in.slot}))
}

// updateThunk overwrites a thunk with the value or the exception in slot.
type updateThunk struct {
	thunk operand
	state thunkState
	slot  int
}

func (in *updateThunk) exec(m *machine, f *frame) error {
	if t := m.get(f, in.thunk).object.(*thunk); t.madeBy != ir.DelayOnce {
		t.state, t.content = in.state, f.slots[in.slot]
		m.stats.Updates++
	}
	if in.state == done {
		return leave{}.exec(m, f)
	}
	return nil
}
