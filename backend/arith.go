package backend

import (
	"math"
	"math/bits"

	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/ir"
)

// integer emits checked arithmetic. With a constant operand a check is one
// comparison, or none.
func (p primCall) integer() (x operand, ok bool) {
	switch p.op.Prim {
	case ir.IntAdd, ir.IntMul:
		if p.args[0].constant {
			p.args[0], p.args[1] = p.args[1], p.args[0]
		}
		if p.op.Prim == ir.IntMul {
			return p.multiply(), true
		}
		return p.add("+"), true
	case ir.IntSub:
		return p.add("-"), true
	case ir.IntNeg:
		p.check(binary(p.variableArg(0), "==", integer(math.MinInt64)), ir.ExnOverflow)
		return unary("-", p.args[0]), true
	case ir.IntDiv, ir.IntMod, ir.IntQuot, ir.IntRem:
		return p.divide(), true
	}
	return x, false
}

func (p primCall) add(op string) operand {
	a, b := p.variableArg(0), p.atomArg(1)
	if c := b.value.Int(); b.constant {
		rises := c > 0 == (op == "+")
		if op == "-" {
			c = -c // wraps for the least int, as do the bounds, and rightly
		}
		if c != 0 && rises {
			p.check(binary(a, ">", integer(math.MaxInt64-c)), ir.ExnOverflow)
		} else if c != 0 {
			p.check(binary(a, "<", integer(math.MinInt64-c)), ir.ExnOverflow)
		}
		return binary(a, op, b)
	}
	result := p.define(p.hint, binary(a, op, b).code()).fresh()
	// Overflow shows in the signs: a sum's differs from both operands', and a
	// difference's from that of a, as does that of b.
	other := binary(result, "^", b)
	if op == "-" {
		other = binary(a, "^", b)
	}
	p.check(binary(binary(binary(result, "^", a), "&", other), "<", integer(0)), ir.ExnOverflow)
	return result
}

func (p primCall) multiply() operand {
	if c := p.args[1].value.Int(); c > 0 {
		a := p.variableArg(0)
		if c > 1 {
			p.check(binary(binary(a, ">", integer(math.MaxInt64/c)), "||", binary(a, "<", integer(math.MinInt64/c))), ir.ExnOverflow)
		}
		return binary(a, "*", p.args[1])
	}
	results := p.defineAll([]string{p.hint, "overflowed"}, p.use("multiply").Call(codes(p.args)...))
	p.check(results[1].operand(), ir.ExnOverflow)
	return results[0].fresh()
}

func (p primCall) divide() operand {
	prim, c := p.op.Prim, p.args[1].value.Int()
	if c == 0 || c == -1 { // or not a constant
		b := p.variableArg(1)
		p.check(binary(b, "==", integer(0)), ir.ExnDiv)
		if prim == ir.IntDiv || prim == ir.IntQuot {
			p.check(call(p.use("quotientOverflows"), p.variableArg(0), b), ir.ExnOverflow)
		}
	}
	powerOfTwo := c > 0 && c&(c-1) == 0
	switch {
	case prim == ir.IntQuot:
		return p.operator("/")
	case prim == ir.IntRem:
		return p.operator("%")
	case prim == ir.IntDiv && powerOfTwo:
		return binary(p.computed(0), ">>", constant(jen.Lit(bits.TrailingZeros64(uint64(c)))))
	case prim == ir.IntDiv && c > 0:
		return call(p.use("positiveDiv"), p.args...)
	case prim == ir.IntDiv:
		return call(p.use("floorDiv"), p.args...)
	case powerOfTwo:
		return binary(p.computed(0), "&", integer(c-1))
	case c > 0:
		return call(p.use("positiveMod"), p.args...)
	}
	return call(p.use("floorMod"), p.args...)
}
