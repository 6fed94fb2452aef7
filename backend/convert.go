package backend

import (
	"slices"

	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A bridge emits a Go function that converts values to and from their shapes.
// The operands that it converts must be variables that never change, or their fields.
type bridge struct {
	*function
	shared operand // what the state of a function that Go calls is made from
}

// newBridge starts a top-level Go function.
func (g *emitter) newBridge() bridge {
	g.names.startFunction()
	return bridge{function: g.newFunction(nil), shared: unary("&", variableNamed(topName))}
}

func variableNamed(name string) operand { return operand{expr: jen.Id(name), atom: true} }

// param returns a new parameter and its declaration.
func (b bridge) param(hint string, t jen.Code) (operand, jen.Code) {
	name := b.names.local(hint)
	return variableNamed(name), jen.Id(name).Add(t)
}

// statements returns the body of a function literal inside b.
func (b bridge) statements(write func(inner bridge)) []jen.Code {
	inner := bridge{b.nested(nil), b.shared}
	body, _ := inner.body(func() bool { write(inner); return true })
	return body
}

func (b bridge) thunk(write func(inner bridge)) jen.Code {
	return jen.Func().Params().Block(b.statements(write)...)
}

// toGo converts x to the shape s.
func (b bridge) toGo(s *shape, x operand) operand {
	if s.asIs {
		return x
	}
	switch ir.KindOf(s.typ) {
	case ir.DataKind:
		return compound(jen.Add(s.goType).Values(x.code()))
	case ir.ArrayKind:
		elem := s.parts[0]
		return b.convertSlice(x, b.goType(elem.typ).code(), elem.goType, func(x operand) operand { return b.toGo(elem, x) })
	case ir.TupleKind:
		var fields []jen.Code
		for i, name := range goFields(s.typ.(*ir.TupleType)) {
			fields = append(fields, jen.Id(name).Op(":").Add(b.toGo(s.parts[i], field(x, b.goType(s.typ).fields[i])).code()))
		}
		return compound(jen.Add(s.goType).Values(fields...))
	case ir.FuncKind:
		return compound(jen.Func().Add(b.entry(s, nil, nil, func(inner bridge, args []operand) operand {
			return inner.callIR(s.typ.(*ir.FuncType), x, args)
		})))
	}
	return call(jen.Add(s.goType), x)
}

// fromGo converts x from the shape s.
func (b bridge) fromGo(s *shape, x operand) operand {
	if s.asIs {
		return x
	}
	own := b.goType(s.typ)
	switch ir.KindOf(s.typ) {
	case ir.ExnKind:
		return call(b.use("exceptionOf"), x)
	case ir.DataKind:
		return b.unwrap(s.typ.(*ir.Named).Decl, x)
	case ir.ArrayKind:
		elem := s.parts[0]
		return b.convertSlice(x, elem.goType, b.goType(elem.typ).code(), func(x operand) operand { return b.fromGo(elem, x) })
	case ir.TupleKind:
		var elems []jen.Code
		for i, name := range goFields(s.typ.(*ir.TupleType)) {
			whole := x
			if s.loose { // a type parameter has no fields
				whole = call(jen.Add(s.literal), x)
			}
			elems = append(elems, b.fromGo(s.parts[i], field(whole, name)).code())
		}
		return compound(own.code().Values(elems...))
	case ir.FuncKind:
		t := s.typ.(*ir.FuncType)
		return compound(jen.Func().Add(b.adapter(t, b.calleeOfType(t), b.shapedCall(s, x))))
	}
	return call(own.code(), x)
}

func (b bridge) convertSlice(xs operand, from, to jen.Code, convert func(operand) operand) operand {
	x, param := b.param("x", from)
	return call(b.use("convertSlice"), xs, compound(jen.Func().Params(param).Add(to).Block(jen.Return(convert(x).code()))))
}

// entry returns the signature and body of a function of shape s for Go to call.
// It runs first, unless that is nil, and then run on its converted arguments.
func (b bridge) entry(s *shape, hints []string, first func(err operand) []jen.Code, run func(bridge, []operand) operand) jen.Code {
	var args, targets []operand
	var params, results []jen.Code
	for i, part := range s.parts {
		hint := "arg"
		if i < len(hints) {
			hint = hints[i]
		}
		x, param := b.param(hint, part.goType)
		args, params = append(args, b.fromGo(part, x)), append(params, param)
	}
	for _, result := range s.results {
		x, param := b.param("result", result.goType)
		targets, results = append(targets, x), append(results, param)
	}
	body := b.statements(func(inner bridge) {
		value := run(inner, args)
		t := s.typ.(*ir.FuncType).Result
		for i, result := range s.results {
			x := value
			if len(s.results) > 1 {
				x = field(value, b.goType(t).fields[i])
			}
			inner.emit(targets[i].code().Op("=").Add(inner.toGo(result, x).code()))
		}
	})
	if s.fails {
		err, param := b.param("err", jen.Error())
		results, body = append(results, param), []jen.Code{err.code().Op("=").Add(b.use("guard")).Call(jen.Func().Params().Block(body...))}
		if first != nil {
			body = append(first(err), body...)
		}
	}
	if len(results) > 0 {
		body = append(body, jen.Return())
	}
	return funcSignature(params, results).Block(body...)
}

// callIR calls fn on behalf of Go, with a state of its own. An exception goes on
// as a panic. There are no args for the parameters of type ().
func (b bridge) callIR(t *ir.FuncType, fn operand, args []operand) operand {
	s := b.signatureOf(b.calleeOfType(t), t)
	if s.state {
		b.emit(jen.Id(stateName).Op(":=").Id(newStateName).Call(b.shared.code()))
	}
	slots := zeros(s.params)
	for i, slot := range s.paramSlots {
		if slot >= 0 {
			slots[slot], args = b.toSlot(s.params[slot], args[0], t.Params[i]), args[1:]
		}
	}
	return b.receive(s, s.apply(fn, slots), "value")
}

// A goCall is how an IR function or primitive calls its Go function.
type goCall struct {
	fn      jen.Code
	line    jen.Code                          // a directive for the call, or nil
	args    func(bridge, []operand) []operand // converts the arguments
	results []func(bridge, operand) operand   // converts each Go result
	failure func(err operand) operand         // the exception for a last result of type error; nil if it has none
	panics  bool                              // it may call back, and so panic with an exception
}

// shapedCall describes a call of the Go function fn, whose shape is s.
func (b bridge) shapedCall(s *shape, fn operand) goCall {
	c := goCall{fn: fn.code(), panics: true, args: func(b bridge, args []operand) (converted []operand) {
		for i, t := range s.typ.(*ir.FuncType).Params {
			if !term.IsUnit(t) {
				converted = append(converted, b.toGo(s.parts[len(converted)], args[i]))
			}
		}
		return converted
	}}
	for _, result := range s.results {
		c.results = append(c.results, func(b bridge, x operand) operand { return b.fromGo(result, x) })
	}
	return c
}

// adapter returns the signature and body of a function of type t, in whatever
// convention that has, which makes the call c.
func (b bridge) adapter(t *ir.FuncType, set callee, c goCall) jen.Code {
	s := b.signatureOf(set, t)
	names := slices.Repeat([]string{"_"}, len(s.params))
	args := make([]operand, len(t.Params))
	for i, slot := range s.paramSlots {
		if slot < 0 {
			args[i] = b.unit()
		} else {
			names[slot] = b.names.local("arg")
		}
	}
	return jen.Add(s.code(names)).Block(b.statements(func(b bridge) {
		b.lambda, b.sig = &ir.Lambda{Conv: t.Conv}, s
		for i, slot := range s.paramSlots {
			if slot >= 0 {
				args[i] = b.fromSlot(s.params[slot], &local{name: names[slot]}, t.Params[i]).operand()
			}
		}
		if b.passesFunctions(t) && s.state {
			b.shared = b.define("from", state(sharedType)).operand()
		}
		result, failure := b.destinationFor(t.Result, "result"), (*local)(nil)
		if c.failure != nil {
			failure = b.declareVar("failure", &goType{name: "error"})
		}
		run := func(b bridge) { b.callGo(c, c.args(b, args), t.Result, result, failure) }
		if c.panics && t.Conv.Raises {
			raised := b.define("raised", b.use("catch").Call(b.thunk(run))).operand()
			b.raiseIf(binary(raised, "!=", constant(jen.Nil())), raised)
		} else {
			run(b)
		}
		if failure != nil {
			b.raiseIf(binary(failure.operand(), "!=", constant(jen.Nil())), c.failure(failure.operand()))
		}
		b.deliver(b.delivered(result), destination{returns: len(s.results) > 0})
	})...)
}

// callGo makes the call c. It sends the error, if there can be one, to failure,
// and otherwise the result, of type t, to a destination.
func (b bridge) callGo(c goCall, args []operand, t ir.Type, to destination, failure *local) {
	code := jen.Add(c.fn).Call(codes(args)...)
	hints := slices.Repeat([]string{"r"}, len(c.results))
	if failure != nil {
		hints = append(hints, "err")
	}
	if c.line != nil {
		b.emit(c.line)
	}
	if len(hints) == 0 {
		b.emit(code)
		return
	}
	results := b.defineAll(hints, code)
	deliver, _ := b.block(func() bool {
		var values []operand
		for i, convert := range c.results {
			values = append(values, convert(b, results[i].operand()))
		}
		if len(values) > 1 {
			values[0] = compound(b.goType(t).code().Values(codes(values)...))
		}
		return len(values) == 0 || b.deliver(compound(values[0].code()), to)
	})
	if failure != nil {
		b.emit(failure.target().Op("=").Add(results[len(results)-1].code()))
		if len(deliver) > 0 {
			deliver = []jen.Code{jen.If(failure.code().Op("==").Nil()).Block(deliver...)}
		}
	}
	b.emit(deliver...)
}
