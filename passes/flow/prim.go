package flow

import "github.com/tilia-ir/tilia/ir"

// op has the rule for each primitive. A payload can be had only with its tag, so a tag
// is treated as a ref that holds all its payloads, and exceptions are not followed.
func (a *analysis) op(e *ir.Op, args []set, result set) {
	switch p := e.Prim; {
	case p.IsDyn():
		kind := a.kindOf(e)
		a.each(args[0], func(v *value) { a.dyn(p, kind, v, result) })
	case p.IsHandle():
		a.handle(e, args, result)
	case p == ir.RefNew, p == ir.RefLocal, p == ir.ArrayNew:
		a.put(result, a.allocate(e, args[len(args)-1]))
	case p == ir.ArrayEmpty, p == ir.ExnTag:
		a.put(result, a.allocate(e))
	case p == ir.RefGet, p == ir.ArrayGet, p == ir.ExnPayload:
		a.read(args[0], mutable, result)
	case p == ir.RefSet, p == ir.ArraySet, p == ir.ExnMake:
		a.write(args[0], args[len(args)-1])
		a.put(result, a.unknown)
	case p == ir.ContextEmpty:
		a.put(result, a.add(value{Value: Value{Site: e}, form: emptyContext}))
	case p == ir.ContextApply:
		a.fill(args[0], args[1], result)
	case p == ir.ContextRoot:
		a.read(args[0], context, result)
	case p == ir.Callcc:
		k := a.add(value{Value: Value{Site: e}, form: continuation, fields: []set{result}})
		a.apply(e, args[0], []set{a.only(k)}, result)
	case p == ir.Throw:
		a.apply(e, args[0], args[1:], a.sets.New())
	case p == ir.Force, p == ir.ForceReady:
		a.read(args[0], thunk, result)
	case p == ir.Delay, p == ir.DelayOnce, p == ir.DelayRec, p == ir.Ready:
		a.suspend(e, args[0], result)
	case p == ir.UseHeap, p == ir.UseStack:
		a.apply(e, args[0], nil, result)
	default:
		a.opaque(p, args, result)
	}
}

// opaque is the rule for any other primitive: it may do anything with its operands,
// unless it is known only to look at them.
func (a *analysis) opaque(p *ir.Prim, args []set, result set) {
	a.put(result, a.unknown)
	switch p {
	case ir.Eq, ir.Ne, ir.ArrayLength, ir.ExnIs, ir.StringOfBytes, ir.StringJoin:
		return
	}
	for i, arg := range args {
		switch ir.KindOf(p.Params[i]) {
		case ir.IntKind, ir.WordKind, ir.FloatKind, ir.StringKind:
		default:
			a.escape(arg)
		}
	}
}

// dyn applies a primitive on dyn to one value.
func (a *analysis) dyn(p *ir.Prim, kind ir.Type, v *value, result set) {
	switch {
	case p == ir.DynOf:
		a.put(result, a.inDyn(kind, v))
	case v.form == unknown:
		a.put(result, v)
	case p == ir.DynIs, p == ir.DynFits:
		a.put(result, a.boolean(v.DynType == kind))
	case v.DynType == kind:
		a.put(result, v.content)
	}
}

// suspend makes a thunk, and takes it that something will force it.
func (a *analysis) suspend(e *ir.Op, operand, result set) {
	content := a.sets.New()
	a.put(result, a.add(value{Value: Value{Site: e}, form: thunk, fields: []set{content}}))
	switch e.Prim {
	case ir.Ready:
		a.sets.Flow(operand, content)
	case ir.DelayRec:
		a.apply(e, operand, []set{result}, content)
	default:
		a.apply(e, operand, nil, content)
	}
}

// handle runs the body and every clause. Which handler an operation finds is not
// followed, so what is performed and what it is resumed with both escape.
func (a *analysis) handle(e *ir.Op, args []set, result set) {
	returned := a.sets.New()
	a.apply(e, args[0], nil, returned)
	a.sets.WhenAny(returned, func() { a.apply(e, args[1], []set{returned}, result) })
	k := a.only(a.add(value{Value: Value{Site: e}, form: resumption, fields: []set{result}}))
	for i := 3; i < len(args); i += 2 {
		a.apply(e, args[i], []set{a.anything, k}, result)
	}
}
