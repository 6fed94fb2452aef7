package lazy

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

func (in *inference) op(e *ir.Op) annotated {
	if e.Prim.IsThunk() {
		return in.thunkOp(e)
	}
	for _, t := range e.TypeArgs {
		in.typeArgs[e] = append(in.typeArgs[e], in.fresh(t))
	}
	var signature []annotated
	for i, arg := range e.Args {
		value, param := in.expr(arg), in.instance(e, e.Prim.Params[i])
		in.relate(value, param)
		signature, in.kept = append(signature, param), append(in.kept, keeping{value.top(), e})
	}
	result := in.instance(e, e.Prim.Result)
	if ir.KindOf(e.Prim.Result) != ir.VarKind {
		in.originators[result.top()] = e
	}
	if !followsSignature(e.Prim) {
		for _, a := range slices.Concat(in.typeArgs[e], signature, []annotated{result}) {
			in.expose(a, e)
		}
	}
	return result
}

// followsSignature reports whether p calls no function, and gives a value at a
// type variable only if it was given that value at the same variable.
func followsSignature(p *ir.Prim) bool {
	var plain func(ir.Type) bool
	plain = func(t ir.Type) bool {
		switch ir.KindOf(t) {
		case ir.VarKind, ir.IntKind, ir.WordKind, ir.FloatKind, ir.StringKind, ir.BoolKind, ir.ExnKind:
			return true
		case ir.TupleKind, ir.RefKind, ir.ArrayKind, ir.TagKind, ir.ContextKind, ir.RegionKind, ir.OpaqueKind:
			return !slices.ContainsFunc(ir.TypeParts(t), func(part ir.Type) bool { return !plain(part) })
		}
		return false
	}
	return !p.IsImport() && !p.IsExport() && !p.IsControl() && plain(p.Result) && plain(ir.TupleOf(p.Params...))
}

// instance annotates a type in the signature of the primitive of e.
func (in *inference) instance(e *ir.Op, formal ir.Type) annotated {
	if v, ok := formal.(*ir.TypeVar); ok {
		return in.typeArgs[e][slices.Index(e.Prim.TypeParams, v)]
	}
	a := in.fresh(ir.BindTypes(e.Prim.TypeParams, e.TypeArgs).Type(formal))
	for i, part := range in.parts(a) {
		in.equate(part, in.instance(e, ir.TypeParts(formal)[i]))
	}
	return a
}

// thunkOp has the rules THUNK and EVAL. A thunk's labels and those of its value
// have a slot each, so there is nothing to intersect with LabW.
func (in *inference) thunkOp(e *ir.Op) annotated {
	operand := in.expr(e.Args[0])
	if isForce(e) {
		value := in.parts(operand)[0]
		in.forced[e], in.typeArgs[e] = operand.top(), []annotated{value}
		return value
	}
	thunk := in.originate(e, ir.LazyOf(e.TypeArgs[0]))
	content := in.parts(thunk)[0]
	in.typeArgs[e] = []annotated{content}
	if e.Prim != ir.Ready {
		// However often the thunk is forced, its function is called once.
		parts := in.parts(operand)
		operand, in.thunks = parts[len(parts)-1], append(in.thunks, e)
		if e.Prim == ir.DelayRec {
			in.relate(thunk, parts[0])
			in.kept = append(in.kept, keeping{thunk.top(), e})
		}
	}
	in.store(thunk, operand, content)
	return thunk
}

func isForce(e *ir.Op) bool { return e.Prim == ir.Force || e.Prim == ir.ForceReady }
