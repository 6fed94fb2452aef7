package simplify

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A reducer makes one pass of local reductions, in the order of evaluation.
//
// It names every operand of its output, so nothing that it substitutes has an
// effect, and effects keep their order by construction. It visits each node of
// its input at most once and copies what it needs again, so binders stay unique
// without being renamed.
type reducer struct {
	*census
	out     []ir.Binding // of the blocks being built, innermost last
	holders int          // bindings in out of source variables that may hold cells
	changed bool

	subst     map[*ir.Var]ir.Expr // atoms, for variables that the output lacks
	facts     facts
	functions map[*ir.Var]*knownFunction
	points    map[*ir.Label]inlinePoint
	narrowed  map[*ir.Label]narrowedLoop
	curried   map[*ir.Lambda]ir.Type // the types of functions that others return

	lambda *ir.Lambda // the innermost one
	name   string     // of the innermost function that has one, or of the top-level value
	inLoop bool       // inside a join point of lambda that jumps to itself
	depth  int        // of copies within copies
}

func reduce(c *census, program []ir.Binding) ([]ir.Binding, bool) {
	c.planMoves()
	r := &reducer{
		census:    c,
		out:       make([]ir.Binding, 0, len(program)),
		subst:     map[*ir.Var]ir.Expr{},
		facts:     newFacts(),
		functions: map[*ir.Var]*knownFunction{},
		points:    map[*ir.Label]inlinePoint{},
		narrowed:  map[*ir.Label]narrowedLoop{},
		curried:   map[*ir.Lambda]ir.Type{},
	}
	for _, b := range program {
		if v, ok := b.(*ir.Val); ir.LocalRefContent(b) != nil { // a variable in it would make it an ordinary ref
			r.out = append(r.out, b)
		} else if ok && (v.Var == nil || !polymorphic(v.Var)) {
			r.global(v)
		} else {
			r.binding(b)
		}
	}
	return r.out, r.changed
}

// global reduces a top-level value. What is bound on the way would live for ever
// if it joined the top level, so only leading functions do.
func (r *reducer) global(b *ir.Val) {
	r.name = "main"
	if b.Var != nil {
		r.name = b.Var.Name
	}
	start := r.mark()
	value := r.expr(b.Value)
	for start.out < len(r.out) {
		if _, ok := r.out[start.out].(*ir.Funs); !ok {
			break
		}
		start.out++
	}
	r.emit(b.Origin, b.Var, r.close(start, value))
}

// A mark is the start of a scope in the output.
type mark struct{ out, holders, facts int }

func (r *reducer) mark() mark { return mark{len(r.out), r.holders, r.facts.mark()} }

// close ends a scope, whose result is body.
func (r *reducer) close(start mark, body ir.Expr) ir.Expr {
	bindings := slices.Clone(r.out[start.out:])
	r.out, r.holders = r.out[:start.out], start.holders
	r.facts.undo(start.facts)
	return ir.Let(bindings, body)
}

// scope reduces e to a self-contained expression.
func (r *reducer) scope(e ir.Expr) ir.Expr {
	start := r.mark()
	return r.close(start, r.expr(e))
}

// value reduces e for binding. The bindings inside it join the enclosing block,
// unless that could only prolong the life of their cells.
func (r *reducer) value(e ir.Expr) ir.Expr {
	start := r.mark()
	value := r.expr(e)
	if r.holders > start.holders && !atomic(value) && !informative(value) {
		return r.close(start, value)
	}
	return value
}

// atom reduces e to an atom.
func (r *reducer) atom(e ir.Expr) ir.Expr { return r.named(r.value(e)) }

func (r *reducer) atoms(es []ir.Expr) []ir.Expr {
	atoms := make([]ir.Expr, len(es))
	for i, e := range es {
		atoms[i] = r.atom(e)
	}
	return atoms
}

// named returns an atom for a reduced value.
func (r *reducer) named(value ir.Expr) ir.Expr {
	if atomic(value) {
		return value
	}
	v := newVar(value.Source(), temporary, ir.TypeOf(value))
	r.emit(v.Origin, v, value)
	return use(v.Origin, v)
}

// bind reduces e and binds v, which may be nil, to it.
func (r *reducer) bind(at ir.Origin, v *ir.Var, e ir.Expr) {
	if l, ok := e.(*ir.Lambda); ok && v != nil {
		r.funs(&ir.Funs{Origin: at, Defs: []ir.Fun{{Var: v, Lambda: l}}})
		return
	}
	if v != nil && polymorphic(v) {
		r.out = append(r.out, &ir.Val{Origin: at, Var: v, Value: r.scope(e)})
		return
	}
	value := r.value(e)
	r.emit(at, v, value)
	if v != nil && !atomic(value) && mayHoldCells(v.Type) {
		r.holders++
	}
}

func mayHoldCells(t ir.Type) bool {
	switch ir.KindOf(t) {
	case ir.IntKind, ir.WordKind, ir.FloatKind, ir.BoolKind, ir.StringKind:
		return false
	}
	return true
}

func (r *reducer) bindAll(vars []*ir.Var, values []ir.Expr) {
	for i, v := range vars {
		value := values[i]
		if _, ok := value.(*ir.Lambda); ok {
			value = r.atom(value) // it is named for where it was written
		}
		r.bind(v.Origin, v, value)
	}
}

// emit binds v, which may be nil, to a reduced value.
func (r *reducer) emit(at ir.Origin, v *ir.Var, value ir.Expr) {
	if atomic(value) {
		if v != nil {
			r.subst[v] = value
			r.changed = r.changed || term.Var(value) != nil
		}
		return
	}
	r.out = append(r.out, &ir.Val{Origin: at, Var: v, Value: value})
	if v == nil {
		return
	}
	if informative(value) {
		r.facts.values[v] = value
	} else if sel, ok := value.(*ir.Select); ok {
		r.facts.learn(r.selectionOf(sel), use(at, v))
	}
}

func (r *reducer) binding(b ir.Binding) {
	switch b := b.(type) {
	case *ir.Val:
		r.bind(b.Origin, b.Var, b.Value)
	case *ir.Funs:
		r.funs(b)
	}
}

// typeOfLambda is [ir.TypeOf], in constant time for each level of a curried function.
func (r *reducer) typeOfLambda(e *ir.Lambda) ir.Type {
	t, known := r.curried[e]
	if !known {
		t = ir.TypeOf(e)
	}
	body := e.Body
	if block, ok := body.(*ir.Block); ok {
		body = block.Body
	}
	if inner, ok := body.(*ir.Lambda); ok {
		r.curried[inner] = t.(*ir.FuncType).Result
	}
	return t
}

// expr reduces e, and adds to the current block what has to run before the
// result does.
func (r *reducer) expr(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Ident:
		if atom, ok := r.subst[e.Var]; ok {
			return ir.At(e.Origin, atom)
		}
		return e
	case *ir.Lambda:
		f := newVar(e.Origin, r.name+anonymous, r.typeOfLambda(e))
		r.bind(e.Origin, f, e)
		return use(e.Origin, f)
	case *ir.Block:
		for _, b := range e.Bindings {
			r.binding(b)
		}
		return r.expr(e.Body)
	case *ir.Call:
		return r.call(e)
	case *ir.Op:
		return r.op(ir.MapChildren(e, r.atom).(*ir.Op))
	case *ir.Select:
		return r.selection(ir.MapChildren(e, r.atom).(*ir.Select))
	case *ir.Match:
		return r.match(e)
	case *ir.Join:
		return r.join(e)
	case *ir.Jump:
		return r.jump(e)
	case *ir.Try:
		return r.try(e)
	case *ir.LetRegion:
		return ir.MapChildren(e, r.scope)
	}
	return ir.MapChildren(e, r.atom)
}

func (r *reducer) selection(e *ir.Select) ir.Expr {
	if t, ok := r.facts.about(e.X).(*ir.Tuple); ok {
		r.changed = true
		return ir.At(e.Origin, t.Elems[e.ElemIndex()])
	}
	if earlier := r.facts.learnt[r.selectionOf(e)]; earlier != nil {
		return ir.At(e.Origin, earlier)
	}
	return e
}

// selectionOf returns the key for the result of e. It is shared within one
// function only, so that closures do not grow.
func (r *reducer) selectionOf(e *ir.Select) factKey {
	v := term.Var(e.X)
	if v == nil || polymorphic(v) {
		return factKey{}
	}
	return factKey{kind: selected, v: v, field: fieldOf(e), within: r.lambda}
}
