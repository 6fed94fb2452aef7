package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

func mapped[T, U any](xs []T, f func(T) U) (ys []U) {
	for _, x := range xs {
		ys = append(ys, f(x))
	}
	return ys
}

// isDeclaration reports whether e declares an operation and does nothing else.
func isDeclaration(e ir.Expr) bool {
	op, ok := e.(*ir.Op)
	return ok && op.Prim == ir.NewOperation && ir.IsValue(op.Args[0])
}

// usedInParts reports whether v is a tuple with a context in it. Once the context
// has been used, the other elements still may be, but the whole cannot be passed on.
func usedInParts(v *ir.Var) bool { return ir.KindOf(v.Type) == ir.TupleKind && ir.HoldsContext(v.Type) }

func isVar(e ir.Expr, v *ir.Var) bool { return term.Var(e) == v }

// usesAsValues is countUses, less the calls.
func usesAsValues(e ir.Expr) map[*ir.Var]int {
	uses := term.CountUses(e)
	ir.Inspect(e, func(e ir.Expr) bool {
		if call, ok := e.(*ir.Call); ok {
			uses[term.Var(call.Fn)]--
		}
		return true
	})
	return uses
}

// withFunctions returns the top-level binding b with functions that have been taken
// out of it.
func withFunctions(b ir.Binding, taken []ir.Fun) []ir.Binding {
	if len(taken) == 0 {
		return []ir.Binding{b}
	}
	if funs, ok := b.(*ir.Funs); ok {
		return []ir.Binding{&ir.Funs{Origin: funs.Origin, Defs: slices.Concat(funs.Defs, taken)}}
	}
	return []ir.Binding{&ir.Funs{Origin: taken[0].Var.Origin, Defs: taken}, b}
}

// resumable reports whether p has contexts, which switches and frames may hold.
func resumable(p *ir.Program) bool {
	return p.Resumable || term.ContainsPrim(p.Body(), func(p *ir.Prim) bool { return p == ir.ContextEmpty })
}

func arrowOf(fn ir.Expr) *ir.FuncType { return ir.TypeOf(fn).(*ir.FuncType) }

// onHeap reports whether the function fn has its frames on the heap.
func onHeap(fn ir.Expr) bool {
	if l, ok := fn.(*ir.Lambda); ok {
		return l.Conv.Heap
	}
	return arrowOf(fn).Conv.Heap
}

func resumesOnHeap(clause ir.Expr) bool { return arrowOf(clause).Params[1].(*ir.FuncType).Conv.Heap }

// calledOperands returns the positions of the functions that a control operator
// takes, other than the continuation of a throw.
func calledOperands(e *ir.Op) (positions []int) {
	if e.Prim.IsControl() && e.Prim != ir.Throw {
		for i, t := range e.Prim.Params {
			if ir.KindOf(t) == ir.FuncKind {
				positions = append(positions, i)
			}
		}
	}
	return positions
}

// bodyOf returns the body of a function for a place that may not be a tail.
func bodyOf(fn ir.Expr) ir.Expr { return term.SetMustTail(fn.(*ir.Lambda).Body, false) }

// A sequence builds a block.
type sequence struct {
	origin   ir.Origin
	bindings []ir.Binding
}

func (s *sequence) variable(name string, t ir.Type) *ir.Var {
	return &ir.Var{Origin: s.origin, Name: name, Type: t}
}

func (s *sequence) bind(v *ir.Var, e ir.Expr) {
	s.bindings = append(s.bindings, &ir.Val{Origin: s.origin, Var: v, Value: e})
}

func (s *sequence) val(name string, e ir.Expr) *ir.Var {
	v := s.variable(name, ir.TypeOf(e))
	s.bind(v, e)
	return v
}

func (s *sequence) do(e ir.Expr) { s.bind(nil, e) }

func (s *sequence) in(body ir.Expr) ir.Expr {
	if len(s.bindings) == 0 {
		return body
	}
	return &ir.Block{Origin: s.origin, Bindings: s.bindings, Body: body}
}

// name binds e unless evaluating it later is all the same.
func (s *sequence) name(e ir.Expr) ir.Expr {
	switch e.(type) {
	case *ir.Ident, *ir.Lit, *ir.Lambda:
		return e
	}
	if isDeclaration(e) {
		return e
	}
	return ir.At(e.Source(), ir.Use(s.val("t", e)))
}

// nameOperands returns a node that evaluates all its children, with each of them
// bound ahead of it.
func nameOperands(e ir.Expr) *ir.Block {
	s := sequence{origin: e.Source()}
	body := ir.MapChildren(e, s.name)
	return &ir.Block{Origin: s.origin, Bindings: s.bindings, Body: body}
}

// enclose returns bindings that run the given ones inside wrap, and bind the
// survivors among their variables again outside it.
func enclose(bindings []ir.Binding, survivors []*ir.Var, wrap func(ir.Expr) ir.Expr) []ir.Binding {
	s := sequence{origin: bindings[0].Source()}
	var result ir.Expr = &ir.Tuple{Origin: s.origin, Elems: ir.Uses(survivors)}
	if len(survivors) == 1 {
		result = ir.Uses(survivors)[0]
	}
	value := wrap(ir.Subst{}.Apply(&ir.Block{Origin: s.origin, Bindings: bindings, Body: result}))
	switch len(survivors) {
	case 0:
		s.do(value)
	case 1:
		s.bind(survivors[0], value)
	default:
		results := ir.At(s.origin, ir.Use(s.val("results", value)))
		for i, v := range survivors {
			s.bind(v, ir.At(s.origin, ir.Elem(results, i)))
		}
	}
	return s.bindings
}
