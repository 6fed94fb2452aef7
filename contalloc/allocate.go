package contalloc

import (
	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/reconv"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// An allocation gives each class of arrows a resource (r): the stack, unless
//
//   - some function of the class may capture;
//   - it is that of a resumption, or of a function that one may run; or
//   - one of its functions makes an unbounded tail call to the heap, where a switch
//     would hold a frame.
type allocation struct {
	*inference
	classes *reconv.Classes
	heap    *effects.Graph[effect] // marks classes

	returning map[ir.Expr]bool // the clauses that are to be plain calls
}

func allocate(in *inference) *allocation {
	al := &allocation{inference: in, classes: reconv.NewClasses(in.program, in.flow), heap: newGraph(), returning: map[ir.Expr]bool{}}
	var needed []effects.Var
	for _, e := range in.handles {
		body := in.arrow(e.Args[0])
		al.classes.Merge(body, in.arrow(e.Args[1]))
		for _, clause := range e.Clauses() {
			if in.captured[clause] != "" {
				needed = append(needed, body, in.parameter(clause, 1))
			}
			if in.captured[clause] != "" || in.habit(clause) == aborts {
				al.classes.Merge(body, in.arrow(clause))
			} else {
				al.returning[clause] = true
			}
		}
	}
	for _, e := range in.callccs {
		if in.captured[e.Args[0]] != "" {
			needed = append(needed, in.arrow(e.Args[0]))
		}
	}
	for v := range effects.Var(in.store.Len()) {
		if in.graph.Value(v).captures() {
			needed = append(needed, v)
		}
	}
	for _, v := range needed {
		al.heap.AtLeast(al.classes.Of(v), marked, effects.Reason{})
	}
	for _, e := range in.flow.Edges {
		if e.Escape {
			al.heap.Flow(al.classes.Of(e.From), al.classes.Of(e.To), effects.Reason{})
		}
	}
	for _, t := range in.tails {
		if in.unbounded(t) {
			al.heap.Flow(al.classes.Of(t.callee), al.classes.Of(t.caller), effects.Reason{})
		}
	}
	al.heap.Solve()
	return al
}

func (al *allocation) isHeap(arrow effects.Var) bool {
	return al.heap.Value(al.classes.Of(arrow)).isMarked()
}

// rebuild writes the resources into the program. A known function on the stack
// gets a wrapper for the places that want one on the heap (Wrap in Figure 5). A
// top-level binding that takes or replaces its continuation goes to the heap whole.
func (al *allocation) rebuild() *ir.Program {
	whole := map[ir.Expr]bool{}
	for i, b := range al.program.Bindings {
		if e := al.graph.Value(al.topLevel[i]); e.covers(takes) || e.covers(reinstate) {
			whole[b.(*ir.Val).Value] = true
		}
	}
	conv := func(class effects.Var, old ir.Conv) ir.Conv {
		old.Heap = al.isHeap(class)
		return old
	}
	return al.classes.Rebuild(conv, func(old, rebuilt ir.Expr) ir.Expr {
		if al.returning[old] {
			return demandTailCalls(rebuilt.(*ir.Lambda))
		}
		if whole[old] {
			return switchTo(ir.UseHeap, rebuilt)
		}
		return rebuilt
	})
}

// demandTailCalls keeps later passes from moving the resumptions of a clause out of
// tail position.
func demandTailCalls(clause *ir.Lambda) *ir.Lambda {
	n := *clause
	n.Body = term.SetMustTail(n.Body, true)
	return &n
}

func (al *allocation) remark(u *passes.Unit) {
	ir.Inspect(al.program.Body(), func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Block:
			for _, b := range e.Bindings {
				for _, d := range ir.Functions(b) {
					al.remarkOnFunction(u, d)
				}
			}
		case *ir.Op:
			al.remarkOnOperator(u, e)
		}
		return true
	})
}

func (al *allocation) remarkOnFunction(u *passes.Unit, d ir.Fun) {
	switch {
	case al.effect(d.Lambda).captures():
		u.Remarkf(d.Var.Pos, "%s has its frames on the heap: it may capture", d.Var.Name)
	case al.isHeap(al.flow.Lambda(d.Lambda)):
		u.Remarkf(d.Var.Pos, "%s has its frames on the heap: it shares a type or a cycle of tail calls with a function that has", d.Var.Name)
	}
}

func (al *allocation) remarkOnOperator(u *passes.Unit, e *ir.Op) {
	if e.Prim == ir.Callcc {
		if why := al.captured[e.Args[0]]; why != "" {
			u.Remarkf(e.Pos, "callcc captures its continuation: %s", why)
		} else {
			u.Remarkf(e.Pos, "callcc only escapes, so it takes the exception path")
		}
	}
	if !e.Prim.IsHandle() {
		return
	}
	for op, clause := range e.Clauses() {
		pos, name := clause.Source().Pos, al.operation(op).name
		switch why := al.captured[clause]; {
		case why != "":
			u.Remarkf(pos, "clause for %s captures its resumption: %s", name, why)
		case al.habit(clause) == aborts:
			u.Remarkf(pos, "clause for %s never resumes, so it takes the exception path", name)
		default:
			u.Remarkf(pos, "clause for %s resumes in tail position, so it is a plain call", name)
		}
	}
}
