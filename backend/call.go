package backend

import (
	"slices"

	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/ir"
)

// A signature maps an IR function type onto Go parameters and results. Erased types
// have no slot, which is written -1.
type signature struct {
	state      bool // the first Go parameter is the state of the run
	params     []*goType
	results    []*goType
	paramSlots []int // in params, by IR parameter
	resultSlot int   // in results
	raises     bool  // the last Go result is an exception
	trampoline *trampoline
	typ        *ir.FuncType
}

// A trampoline is the one Go signature of the functions that bounce to one
// another. Their results are the next function to call, then its arguments or,
// if it is nil, their own result. All of these travel in registers.
type trampoline struct {
	typ    *goType
	slots  slotSet
	params int // the first so many slots are parameters
	raises bool
}

// code returns the Go parameters and results, with names unless these are nil.
func (s *signature) code(names []string) jen.Code {
	var params, results []jen.Code
	if s.state && names == nil {
		params = append(params, jen.Op("*").Id(stateType))
	} else if s.state {
		params = append(params, stateParam())
	}
	for i, t := range s.params {
		if names == nil {
			params = append(params, t.code())
		} else {
			params = append(params, jen.Id(names[i]).Add(t.code()))
		}
	}
	for _, t := range s.results {
		results = append(results, t.code())
	}
	return funcSignature(params, results)
}

func funcSignature(params, results []jen.Code) *jen.Statement {
	if len(results) == 0 {
		return jen.Params(params...)
	}
	return jen.Params(params...).Params(results...)
}

func zeros(types []*goType) []jen.Code {
	values := make([]jen.Code, len(types))
	for i, t := range types {
		values[i] = jen.Id(t.zero)
	}
	return values
}

// assignSlots gives each of types that is not erased a slot of set.
func (g *emitter) assignSlots(set *slotSet, types ...ir.Type) []int {
	assigned := set.assign(g.goTypes(slices.DeleteFunc(slices.Clone(types), g.erased)))
	slots := make([]int, len(types))
	for i, t := range types {
		if slots[i] = -1; !g.erased(t) {
			slots[i], assigned = assigned[0], assigned[1:]
		}
	}
	return slots
}

func (g *emitter) signatureOf(c callee, t *ir.FuncType) *signature {
	if c.trampoline != 0 {
		g.trampolineType(c.trampoline)
		tr := g.trampolines[c.trampoline]
		s := g.trampolineSignature(c.trampoline)
		s.typ, s.paramSlots = t, g.assignSlots(&tr.slots, t.Params...)
		if s.resultSlot = g.assignSlots(&tr.slots, t.Result)[0]; s.resultSlot >= 0 {
			s.resultSlot++
		}
		return s
	}
	var params, results slotSet
	s := &signature{state: g.needsState[c], raises: t.Conv.Raises, typ: t}
	s.paramSlots, s.resultSlot = g.assignSlots(&params, t.Params...), g.assignSlots(&results, t.Result)[0]
	if s.params, s.results = params.types, results.types; s.raises {
		s.results = append(s.results, g.goType(ir.Exn))
	}
	return s
}

func (g *emitter) trampolineSignature(n int) *signature {
	tr := g.trampolines[n]
	s := &signature{state: g.needsState[callee{trampoline: n}], raises: tr.raises, trampoline: tr}
	s.params, s.results = tr.slots.types[:tr.params], append([]*goType{tr.typ}, tr.slots.types...)
	if s.raises {
		s.results = append(s.results, g.goType(ir.Exn))
	}
	return s
}

func (g *emitter) trampolineType(n int) *goType {
	if tr := g.trampolines[n]; tr != nil {
		return tr.typ
	}
	tr := &trampoline{typ: pointerType(g.names.global("bounce"))}
	g.trampolines[n] = tr
	tr.slots.spilled = g.spilledTypes(g.bouncing[n])
	for _, t := range g.bouncing[n] {
		g.assignSlots(&tr.slots, t.Params...)
		tr.raises = tr.raises || t.Conv.Raises
	}
	tr.params = len(tr.slots.types)
	for _, t := range g.bouncing[n] {
		g.assignSlots(&tr.slots, t.Result)
	}
	g.declare(jen.Type().Id(tr.typ.name).Func().Add(g.trampolineSignature(n).code(nil)))
	return tr.typ
}

func (f *function) signatureAt(e *ir.Call) *signature {
	return f.signatureOf(f.calleeOf(e.Fn), f.typeOf(e.Fn))
}

// operands evaluates the function of a call and its Go arguments, less the state.
func (f *function) operands(e *ir.Call, s *signature) (fn operand, args []jen.Code) {
	fn = f.atom(f.value(e.Fn), nil)
	return fn, f.arrange(s, f.values(e.Args))
}

// arrange puts arguments in their slots.
func (f *function) arrange(s *signature, values []operand) []jen.Code {
	args := zeros(s.params)
	for i, x := range values {
		if slot := s.paramSlots[i]; slot >= 0 {
			args[slot] = f.toSlot(s.params[slot], x, s.typ.Params[i])
		} else {
			f.discard(x)
		}
	}
	return args
}

func (s *signature) apply(fn operand, args []jen.Code) jen.Code {
	if s.state {
		args = append([]jen.Code{jen.Id(stateName)}, args...)
	}
	return fn.code().Call(args...)
}

// prepare evaluates the operands of e, and returns the Go call to emit next.
func (f *function) prepare(e *ir.Call, s *signature) jen.Code {
	fn, args := f.operands(e, s)
	if directive := f.lineDirective(e.Pos); directive != nil {
		f.emit(directive)
	}
	return s.apply(fn, args)
}

// returnCall emits a call whose result f returns, if one statement will do.
func (f *function) returnCall(e *ir.Call) bool {
	s := f.signatureAt(e)
	switch {
	case e.Bounce:
		fn, args := f.operands(e, s)
		results := zeros(s.results)
		results[0] = fn.code()
		copy(results[1:], args)
		f.emit(jen.Return(results...))
	case s.trampoline == nil && f.sig.trampoline == nil && s.raises == f.sig.raises && (!s.raises || f.handler == nil):
		f.emit(jen.Return(f.prepare(e, s)))
	default:
		return false
	}
	return true
}

func (f *function) call(e *ir.Call, hint string) operand {
	s := f.signatureAt(e)
	return f.receive(s, f.prepare(e, s), hint)
}

// receive emits a Go call, and all that its convention asks of the caller.
func (f *function) receive(s *signature, code jen.Code, hint string) operand {
	if len(s.results) == 0 {
		f.emit(code)
		return f.unit()
	}
	hints := slices.Repeat([]string{"t"}, len(s.results))
	if s.trampoline != nil {
		hints[0] = "next"
	}
	if s.resultSlot >= 0 {
		hints[s.resultSlot] = hint
	}
	if s.raises {
		hints[len(hints)-1] = "raised"
	}
	results := f.defineAll(hints, code)
	if s.trampoline != nil {
		f.runTrampoline(s, results)
	}
	if s.raises {
		raised := results[len(results)-1].operand()
		f.raiseIf(binary(raised, "!=", constant(jen.Nil())), raised)
	}
	if s.resultSlot < 0 {
		return f.unit()
	}
	return f.fromSlot(s.results[s.resultSlot], results[s.resultSlot], s.typ.Result).fresh()
}

func (f *function) runTrampoline(s *signature, results []*local) {
	var targets, args []jen.Code
	for i, l := range results {
		if targets = append(targets, l.target()); 0 < i && i <= len(s.params) {
			args = append(args, l.code())
		}
	}
	next := results[0].operand()
	f.emit(jen.For(next.code().Op("!=").Nil()).Block(jen.List(targets...).Op("=").Add(s.apply(next, args))))
}
