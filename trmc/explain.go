package trmc

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// An explainer remarks on each recursive call in a function that was no tail call.
type explainer struct {
	*Cycle // all the functions that reach one another
	f      *function
	// By the node that names their callee, which outlasts the splitting of frames:
	tails, converted map[ir.Expr]bool
	whyNot           map[*function]string
}

// A position is where an expression stands.
type position struct {
	viable  []*translator // the instances that accept all of its context
	problem string        // why there are none
}

// explain makes the remarks, and notes for each function why its first call that
// keeps a frame does so.
func (c *Cycle) explain(whyNot map[*function]string) {
	var probes []*translator
	for _, instance := range c.instances() {
		probes = append(probes, c.try(instance).translator) // settled as it was for the plan
	}
	for _, f := range c.functions {
		x := explainer{c, f, map[ir.Expr]bool{}, map[ir.Expr]bool{}, whyNot}
		for _, call := range term.TailCalls(f.Lambda.Body) {
			x.tails[call.Fn] = true
		}
		if f.cycle != nil {
			for _, s := range f.cycle.translator.sites(f) {
				x.converted[s.call.Fn] = true
			}
		}
		x.walk(f.body, position{viable: slices.DeleteFunc(slices.Clone(probes), func(t *translator) bool {
			return f.traits.Force != "" && f.traits.Force != t.instance.Name
		})})
	}
}

// blocked returns the position of an operand that nothing can be made of.
func (at position) blocked(problem string) position {
	return position{problem: cmp.Or(at.problem, problem)}
}

func (x explainer) walk(e ir.Expr, at position) {
	if _, isLambda := e.(*ir.Lambda); isLambda {
		return
	}
	if x.callee(e) != nil {
		x.remark(e.(*ir.Call), at)
	}
	s := splitter{x.Cycle, x.recurs, false}.split(e)
	tails := map[ir.Expr]bool{}
	term.EachTailChild(e, func(tail ir.Expr) { tails[tail] = true })
	children := slices.Collect(ir.Children(e))
	places := make([]position, len(children))
	next := ir.Expr(nil) // the first obstacle among the later children
	for i, child := range slices.Backward(children) {
		switch _, isTry := e.(*ir.Try); {
		case tails[child]:
			places[i] = at
		case isTry:
			places[i] = position{problem: "it is under a handler"}
		case s != nil && x.recurs(child) && !slices.ContainsFunc(children[i+1:], x.recurs):
			places[i] = x.inside(e, s, at)
		case next != nil:
			places[i] = at.blocked(comesAfter(next))
		default:
			places[i] = at.blocked(noInstance(e))
		}
		next = cmp.Or(x.r.obstacles.in(child), next)
	}
	for i, child := range children {
		if s != nil && continuesCell(e, child) && x.recurs(child) {
			x.cell(child, s.hole, places[i])
		} else {
			x.walk(child, places[i])
		}
	}
}

// cell walks e, the rest of a constructor frame whose hole stands at at.
func (x explainer) cell(e, hole ir.Expr, at position) {
	switch e.(type) {
	case *ir.Construct, *ir.Tuple:
		if e != hole {
			for child := range ir.Children(e) {
				x.cell(child, hole, at)
			}
			return
		}
	}
	if e != hole {
		at = at.blocked(comesAfter(x.r.obstacles.in(hole)))
	}
	x.walk(e, at)
}

// inside returns the position of the hole of s, a frame of e that stands at at.
func (x explainer) inside(e ir.Expr, s *split, at position) position {
	in, problem := position{}, ""
	for _, t := range at.viable {
		ok, whyNot := t.accepts(s)
		if problem = cmp.Or(problem, whyNot); ok {
			in.viable = append(in.viable, t)
		}
	}
	if len(in.viable) == 0 {
		return at.blocked(cmp.Or(problem, noInstance(e)))
	}
	return in
}

func comesAfter(obstacle ir.Expr) string { return describe(obstacle) + " comes after it" }

func noInstance(frame ir.Expr) string {
	switch e := frame.(type) {
	case *ir.Op:
		return "no instance takes its context, " + e.Prim.Name
	case *ir.Construct:
		return "no instance takes its context, " + e.Con.Name
	case *ir.Call:
		return "its result is needed for " + describe(e)
	case *ir.Jump:
		return "its result goes to the join point " + e.Label.Name
	case *ir.Match:
		return "its result is matched"
	}
	return "its result is needed for more than a context can do"
}

func (x explainer) remark(call *ir.Call, at position) {
	name := x.callee(call).Var.Name
	switch {
	case x.tails[call.Fn]:
	case x.converted[call.Fn]:
		x.r.remarkf(call.Pos, "the call of %s becomes a tail call, by the instance %s", name, x.f.cycle.translator.description())
	default:
		problem := x.problem(call, at)
		x.r.remarkf(call.Pos, "the call of %s keeps its frame: %s", name, problem)
		x.whyNot[x.f] = cmp.Or(x.whyNot[x.f], problem)
	}
}

func (t *translator) description() string {
	if name := t.instance.Name; (name == Constructors().Name || name == Products().Name) && !t.Linear() {
		return name + ", but not purely in place: control may not be linear"
	}
	return t.instance.Name
}

func (x explainer) problem(call *ir.Call, at position) string {
	f, callee := x.f, x.callee(call)
	allowed := func(g *function) func(*translator) bool {
		return func(t *translator) bool { return g.allows(t.instance.Name) }
	}
	switch {
	case mustTail(f.blocker) && at.problem == "":
		return describe(f.blocker) + " is marked as one that must stay a tail call"
	case f.blocker != nil && at.problem == "":
		return fmt.Sprintf("%s has to stay a tail call, and %s is too large to unroll", describe(f.blocker), f.Var.Name)
	case at.problem != "":
		return at.problem
	case len(at.viable) == 0:
		return "there is no such instance"
	case ir.HoldsContext(f.result):
		return hasContexts
	case !slices.ContainsFunc(at.viable, allowed(f)):
		return fmt.Sprintf("%s forbids the instance %s", f.Var.Name, at.viable[0].instance.Name)
	case !slices.ContainsFunc(at.viable, allowed(callee)):
		return fmt.Sprintf("%s does not allow the instance %s", callee.Var.Name, at.viable[0].instance.Name)
	case !ir.Identical(ir.TypeOf(call), f.result):
		return fmt.Sprintf("its type is not the one that %s returns", f.Var.Name)
	case f.cycle != nil && f.cycle == callee.cycle:
		return fmt.Sprintf("its context does not suit %s, the instance for the other calls", f.cycle.translator.instance.Name)
	}
	return fmt.Sprintf("no tail calls modulo the same kind of context lead from it back to %s", f.Var.Name)
}
