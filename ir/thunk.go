package ir

import "slices"

var lazyDecl = predeclare("lazy", LazyKind, "a")

// LazyOf returns lazy[elem], the type of thunks that give an elem.
func LazyOf(elem Type) *Named { return lazyDecl.Of(elem) }

// A thunk is a computation that runs when it is first forced, and at most once.
//
// Delay(f) suspends f(), and DelayRec(f) suspends f applied to the thunk itself.
// Ready(x) is a thunk that has its value already. Force(t) runs t if need be, and
// gives its value. If the run raises, that force and every later one raise the
// same exception. A thunk lets go of its function when it starts, and a force
// before it has ended raises an exception named Loop.
//
// DelayOnce and ForceReady are Delay and Force with a promise. The thunk of the
// first is forced at most once, so need not keep its value. The operand of the
// second was made by Ready.
var (
	Delay      = thunk("delay.of", LazyOf(alpha), FuncOf(nil, alpha)).does(Creates)
	DelayRec   = thunk("delay.rec", LazyOf(alpha), FuncOf([]Type{LazyOf(alpha)}, alpha)).does(Creates)
	DelayOnce  = thunk("delay.once", LazyOf(alpha), FuncOf(nil, alpha)).does(Creates)
	Ready      = thunk("ready", LazyOf(alpha), alpha)
	Force      = thunk("force", alpha, LazyOf(alpha)).does(Reads | Writes)
	ForceReady = thunk("force.ready", alpha, LazyOf(alpha)).does(Guarded)

	thunkPrims = []*Prim{Delay, DelayRec, DelayOnce, Ready, Force, ForceReady}
)

func thunk(name string, result, param Type) *Prim {
	return &Prim{Name: name, TypeParams: []*TypeVar{alpha}, Params: []Type{param}, Result: result, form: thunkPrim}
}

// Suspend returns the thunk that suspends e.
func Suspend(e Expr) *Op { return At(originOf(e), Delay.Of(At(originOf(e), Fn(nil, e)))) }

// IsThunk reports whether p makes or forces a thunk.
func (p *Prim) IsThunk() bool { return p.form == thunkPrim }

// Calls reports whether p runs functions of the program, and so may do and raise
// whatever they do.
func (p *Prim) Calls() bool { return p.IsControl() || p == Force || p == Unbox }

// thunkOp parses a primitive of thunks. A plain delay(e) is delay.of(fn() => e).
func (p *parser) thunkOp() Expr {
	start := p.peek()
	name := start.text
	if p.next++; p.accept(".") {
		name += "." + p.name().text
	}
	e := &Op{Origin: p.origin(start), TypeArgs: p.typeArgs(), Args: p.args()}
	if name == "delay" {
		name = Delay.Name
		for i, arg := range e.Args {
			e.Args[i] = &Lambda{Origin: e.Origin, Body: arg}
		}
	}
	i := slices.IndexFunc(thunkPrims, func(p *Prim) bool { return p.Name == name })
	if i < 0 {
		p.failf(start, "undefined: %s", name)
	}
	e.Prim = thunkPrims[i]
	return p.op(e)
}

// spelling returns the name and the operands with which e is printed.
func (e *Op) spelling() (name string, args []Expr) {
	if e.Prim == Delay && len(e.Args) == 1 {
		if l, ok := e.Args[0].(*Lambda); ok && len(l.Params) == 0 && l.Conv == (Conv{}) && l.Traits == nil {
			return "delay", []Expr{l.Body}
		}
	}
	return e.Prim.Name, e.Args
}
