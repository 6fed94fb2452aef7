package eval

import (
	"go/token"

	"github.com/tilia-ir/tilia/ir"
)

// closurePrimitive returns the primitive of e, which is an [ir.Closure]. Its
// results capture the code and the environment, and tail-call the one on the other.
func closurePrimitive(e *ir.Op) primitive {
	arity := len(e.Prim.Result.(*ir.FuncType).Params)
	enter := &call{target: target{tail: true}, fn: operand{inClosure, 0}, args: []operand{{inClosure, 1}}}
	for i := range arity {
		enter.args = append(enter.args, operand{inFrame, i})
	}
	code := &function{params: arity, slots: arity, code: []instruction{enter}, pos: []token.Pos{e.Pos}}
	return binary(func(fn, env value) value { return value{object: &closure{code, []value{fn, env}}} })
}
