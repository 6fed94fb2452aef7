package trmc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A translator is the translation ⟦e⟧ of Figure 2, for one cycle and one
// instance. It keeps to the specification ⟦e⟧k = Apply(k, e).
type translator struct {
	splitter
	instance Instance
	contexts Contexts
	handlers *handlers // nil unless calls under handlers are taken
	unfit    string    // why the instance can take none of the cycle's frames

	scratch   bool             // it tries out one chain of frames for another translator
	rehearsed map[ir.Expr]bool // whether a scratch translator took the chain that starts there

	result ir.Type // of the worker being translated
	leads  map[ir.Expr]bool
	labels map[*ir.Label]*ir.Label // in a hole of another type, a Join changes its type
	points map[*ir.Label]*ir.Var   // the join points that have become functions
	answer *ir.Named               // the sum of the functions' result types, if they differ
	cases  map[int]*ir.Con         // of answer, by the number of the type
	types  ir.TypeIndex
}

func (c *Cycle) newTranslator(instance Instance) *translator {
	t := &translator{
		splitter: splitter{c, c.recurs, instance.General}, instance: instance, contexts: instance.New(c),
		rehearsed: map[ir.Expr]bool{}, leads: map[ir.Expr]bool{},
		labels: map[*ir.Label]*ir.Label{}, points: map[*ir.Label]*ir.Var{},
	}
	if !c.regular && !instance.polymorphic {
		t.unfit = needsMono
	}
	if instance.General {
		c.inspect(func(e ir.Expr) {
			if _, ok := e.(*ir.Extend); ok || term.IsOp(e, ir.ContextEmpty) {
				t.unfit = hasContexts
			}
		})
		for v := range c.localVars() {
			if ir.HoldsContext(v.Type) {
				t.unfit = hasContexts
			}
		}
		if t.unfit == "" && c.canMoveHandlers() {
			t.handlers, t.wants = &handlers{}, c.recursAtAll
		}
	}
	return t
}

const (
	needsMono   = "the recursion is at other type arguments; run mono first"
	hasContexts = "the function has in-place contexts of its own, which no frame may hold"
)

// accepts is the condition (★), with what it asks of every instance.
func (t *translator) accepts(s *split) (ok bool, whyNot string) {
	switch s.frame.Expr.(type) {
	case *ir.Jump, *ir.Raise:
		if !t.instance.General {
			return false, ""
		}
	}
	if s.obstacle != nil && !t.instance.General {
		return false, comesAfter(s.obstacle)
	}
	if ok, whyNot = t.contexts.Accepts(s.frame); ok && t.unfit != "" {
		return false, t.unfit
	}
	return ok, whyNot
}

// accepted returns the frame of e if the rule (tail) applies to it.
func (t *translator) accepted(e ir.Expr) *split {
	if s := t.split(e); s != nil && t.promising(e, s) && t.leadsOn(s.hole) {
		if ok, _ := t.accepts(s); ok {
			return s
		}
	}
	return nil
}

// promising reports whether contexts that have settled on nothing would take s,
// the frame of e, and those inside it down to a call. The inner frames are offered
// first, so without this one could settle the instance and then go unused.
func (t *translator) promising(e ir.Expr, s *split) bool {
	if t.instance.General {
		return true
	}
	if t.scratch {
		ok, _ := t.instance.New(t.Cycle).Accepts(s.frame)
		return ok && s.obstacle == nil
	}
	if _, known := t.rehearsed[e]; !known {
		scratch := t.newTranslator(t.instance)
		scratch.scratch, scratch.result = true, t.result
		t.rehearsed[e] = scratch.accepted(e) != nil
		for inner, leads := range scratch.leads {
			if _, known := t.rehearsed[inner]; leads && !known {
				t.rehearsed[inner] = true
			}
		}
	}
	return t.rehearsed[e]
}

// continues returns the function that e calls, if the worker's context fits it.
func (t *translator) continues(e ir.Expr) *function {
	if f := t.callee(e); f != nil && (t.instance.General || ir.Identical(ir.TypeOf(e), t.result)) {
		return f
	}
	return nil
}

// leadsOn reports whether some call in e would become a tail call.
func (t *translator) leadsOn(e ir.Expr) bool {
	if t.instance.General || !t.wants(e) {
		return t.wants(e)
	}
	found, ok := t.leads[e]
	if !ok {
		found = t.continues(e) != nil || t.accepted(e) != nil
		term.EachTailChild(e, func(tail ir.Expr) { found = found || t.leadsOn(tail) })
		t.leads[e] = found
	}
	return found
}

// A site is a call that the translation makes a tail call of a worker.
type site struct {
	call      *ir.Call
	callee    *function
	inContext bool
}

// sites returns those of f. It follows the same course as expr.
func (t *translator) sites(f *function) (sites []site) {
	var walk func(e ir.Expr, inContext bool)
	walk = func(e ir.Expr, inContext bool) {
		if s := t.accepted(e); s != nil {
			walk(s.hole, true)
			if t.instance.General || t.callee(s.frame.Expr) != nil {
				walk(s.frame.Expr, inContext)
			}
		} else if callee := t.continues(e); callee != nil {
			sites = append(sites, site{e.(*ir.Call), callee, inContext})
		} else {
			if try, ok := e.(*ir.Try); ok && t.moves(try) {
				walk(try.Body, true)
			}
			term.EachTailChild(e, func(tail ir.Expr) { walk(tail, inContext) })
		}
	}
	t.result = f.result
	walk(f.body, false)
	return sites
}

// expr translates e. Parts of k may be compositions that are yet to be evaluated.
func (t *translator) expr(e ir.Expr, k Context) ir.Expr {
	if s := t.accepted(e); s != nil { // (tail), one frame at a time
		named, k := t.atoms("k", k)
		more, k := t.contexts.Extend(k, s.frame)
		return let(e.Source(), slices.Concat(named, s.lifted, more), t.expr(s.hole, k))
	}
	if callee := t.continues(e); callee != nil {
		if t.handlers != nil {
			k = append(slices.Clip(k), ir.Use(t.handlers.current))
		}
		return callee.callWorker(e.(*ir.Call), k)
	}
	switch e := e.(type) {
	case *ir.Block: // (tlet)
		return let(e.Origin, e.Bindings, t.expr(e.Body, k))
	case *ir.Jump:
		if f := t.points[e.Label]; f != nil {
			return &ir.Call{Origin: e.Origin, Fn: ir.Use(f), Args: e.Args}
		}
		return &ir.Jump{Origin: e.Origin, Label: t.labels[e.Label], Args: e.Args}
	case *ir.Raise:
		return &ir.Raise{Origin: e.Origin, X: e.X, Type: t.result}
	}
	named, k := t.atoms("k", k)
	return let(e.Source(), named, t.exits(e, k))
}

// exits translates an expression that may use k, which is made of atoms, in
// several places.
func (t *translator) exits(e ir.Expr, k Context) ir.Expr {
	recur := func(tail ir.Expr) ir.Expr { return t.expr(tail, k) }
	switch old := e.(type) {
	case *ir.Try:
		if t.moves(old) {
			return t.movedTry(old, k)
		}
		return t.try(old, k)
	case *ir.Join:
		if t.instance.General && t.wants(old) {
			return t.joinAsFunctions(old, k)
		}
		n := &ir.Join{Origin: old.Origin, Points: slices.Clone(old.Points), Body: old.Body}
		for i, p := range old.Points {
			n.Points[i].Label = &ir.Label{Name: p.Label.Name, Type: t.result}
			t.labels[p.Label] = n.Points[i].Label
		}
		e = n
	}
	if out, ok := term.MapTailChildren(e, recur); ok { // (tmatch)
		return out
	}
	named, x := t.atoms("result", []ir.Expr{e}) // (base)
	return let(e.Source(), named, t.contexts.Apply(k, x[0]))
}

// atoms names those of es that are not atoms.
func (t *translator) atoms(name string, es []ir.Expr) (named []ir.Binding, atoms []ir.Expr) {
	for _, e := range es {
		if !isAtom(e) {
			v := t.varFor(e, name)
			named, e = append(named, ir.Bind(v, e)), ir.Use(v)
		}
		atoms = append(atoms, e)
	}
	return named, atoms
}

// joinAsFunctions makes functions of join points, since a frame may take a jump
// along into code of its own.
func (t *translator) joinAsFunctions(e *ir.Join, k Context) ir.Expr {
	funs := &ir.Funs{Origin: e.Origin}
	for _, p := range e.Points {
		t.points[p.Label] = t.NewVar(p.Label.Name, ir.FuncOf(ir.TypesOf(p.Params), t.result))
	}
	for _, p := range e.Points {
		funs.Defs = append(funs.Defs, ir.Fun{Var: t.points[p.Label], Lambda: ir.Fn(p.Params, t.expr(p.Body, k))})
	}
	return let(e.Origin, []ir.Binding{funs}, t.expr(e.Body, k))
}

// try translates the handler of e. The body is no tail, and its result goes to k.
// If that could raise it has to happen outside, where the handler cannot catch it.
func (t *translator) try(e *ir.Try, k Context) ir.Expr {
	n, value := *e, t.varFor(e.Body, "result")
	applied, handler := t.contexts.Apply(k, ir.Use(value)), t.expr(e.Handler, k)
	if term.IsOp(applied, ir.ContextApply) || t.r.obstacles.in(applied) == nil {
		n.Body, n.Handler = let(e.Origin, []ir.Binding{ir.Bind(value, e.Body)}, applied), handler
		return &n
	}
	outcome := t.NewData("outcome")
	returned, raised := t.AddCon(outcome, "Returned", value.Type), t.AddCon(outcome, "Raised", ir.Exn)
	n.Var = e.Var.Fresh()
	n.Body, n.Handler = construct(outcome, returned, e.Body), construct(outcome, raised, ir.Use(n.Var))
	return ir.At(e.Origin, ir.Switch(&n, ir.Case(returned, []*ir.Var{value}, applied), ir.Case(raised, []*ir.Var{e.Var}, handler)))
}
