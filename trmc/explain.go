package trmc

import (
	"cmp"
	"fmt"

	"github.com/tilia-ir/tilia/ir"
)

// An explainer remarks on each recursive call under a constructor in a function.
type explainer struct {
	*rewriter
	group *group
	f     *function
	named map[*ir.Var]namedCall
}

// A namedCall is a recursive call whose result is bound to a variable.
type namedCall struct {
	call    *ir.Call
	problem string
}

// A position is where an expression stands.
type position struct {
	under   *ir.Con // the constructor that its value goes into, if any
	problem string  // why it is no tail modulo context, if it is none
}

const usedFurther = "the function goes on after the constructor"

func (r *rewriter) explain(g *group, f *function) {
	explainer{r, g, f, map[*ir.Var]namedCall{}}.walk(f.body, position{})
}

func (x explainer) walk(e ir.Expr, at position) {
	operand := position{problem: cmp.Or(at.problem, usedFurther)}
	switch e := e.(type) {
	case *ir.Lambda:
		return
	case *ir.Ident:
		if n, ok := x.named[e.Var]; ok && at.under != nil {
			x.remark(n.call, position{at.under, n.problem})
		}
	case *ir.Call:
		if _, callee := x.group.callee(e); callee != nil && at.under != nil {
			x.remark(e, at)
		}
	case *ir.Construct:
		x.fields(e, at)
		return
	case *ir.Tuple:
		operand = position{at.under, cmp.Or(at.problem, "a hole cannot be inside a tuple")}
	case *ir.Block:
		x.bindings(e, operand)
		x.walk(e.Body, at)
		return
	case *ir.Match:
		x.walk(e.X, operand)
	case *ir.Try:
		x.walk(e.Body, position{at.under, "it is under a handler"})
	}
	if _, ok := mapTailChildren(e, func(tail ir.Expr) ir.Expr { x.walk(tail, at); return tail }); !ok {
		for child := range ir.Children(e) {
			x.walk(child, operand)
		}
	}
}

func (x explainer) fields(e *ir.Construct, at position) {
	hole := x.instance.hole(e)
	for _, field := range e.Args {
		problem := at.problem
		if problem == "" && hole != nil && field != hole {
			problem = comesAfter(x.obstacles.in(hole))
		}
		x.walk(field, position{e.Con, problem})
	}
}

func (x explainer) bindings(e *ir.Block, at position) {
	next := x.obstacles.in(e.Body)
	for i := len(e.Bindings) - 1; i >= 0; i-- {
		b, ok := e.Bindings[i].(*ir.Val)
		if !ok {
			continue
		}
		if call, callee := x.group.callee(b.Value); callee != nil && b.Var != nil {
			problem := "its result is needed for more than that"
			if next != nil {
				problem = comesAfter(next)
			}
			x.named[b.Var] = namedCall{call, problem}
		}
		next = cmp.Or(x.obstacles.in(b.Value), next)
	}
	for _, b := range e.Bindings {
		if v, ok := b.(*ir.Val); ok {
			x.walk(v.Value, at)
		}
	}
}

func comesAfter(obstacle ir.Expr) string { return describe(obstacle) + " comes after it" }

func (x explainer) remark(call *ir.Call, at position) {
	_, callee := x.group.callee(call)
	problem := at.problem
	switch {
	case problem != "":
	case !ir.Identical(ir.TypeOf(call), x.f.result):
		problem = fmt.Sprintf("its type is not the one that %s returns", x.f.Var.Name)
	case callee.cycle != x.f.cycle:
		problem = fmt.Sprintf("no tail calls lead from it back to %s", x.f.Var.Name)
	case x.f.blocker != nil && x.f.blocker.MustTail:
		problem = describe(x.f.blocker) + " is marked as one that must stay a tail call"
	case x.f.blocker != nil:
		problem = fmt.Sprintf("%s has to stay a tail call, and %s is too large to unroll", describe(x.f.blocker), x.f.Var.Name)
	default:
		x.remarkf(call.Pos, "the call of %s under %s becomes a tail call", callee.Var.Name, at.under.Name)
		return
	}
	x.remarkf(call.Pos, "the call of %s under %s keeps its frame: %s", callee.Var.Name, at.under.Name, problem)
}
