package ir

import "iter"

// The traversals here expect a tree that [CheckUntyped] accepts.

// Children yields the direct subexpressions of e in the order in which they are
// written, which for operands is the order of evaluation. The functions of a
// [Funs] are children of its Block.
func Children(e Expr) iter.Seq[Expr] {
	return func(yield func(Expr) bool) {
		more := true
		inspectChildren(e, func(child Expr) bool {
			more = more && yield(child)
			return false
		})
	}
}

// Inspect calls visit on e and, if that returns true, inspects e's children.
func Inspect(e Expr, visit func(Expr) bool) {
	if visit(e) {
		inspectChildren(e, visit)
	}
}

// inspectChildren goes where [MapChildren] goes, but sooner, since it builds nothing.
func inspectChildren(e Expr, visit func(Expr) bool) {
	switch e := e.(type) {
	case *Lambda:
		inspect(visit, e.Body)
	case *Call:
		inspect(visit, e.Fn)
		inspectAll(visit, e.Args)
	case *Op:
		inspectAll(visit, e.Args)
	case *Tuple:
		inspectAll(visit, e.Elems)
	case *Select:
		inspect(visit, e.X)
	case *Construct:
		inspectAll(visit, e.Args)
		inspect(visit, e.At)
	case *Match:
		inspect(visit, e.X)
		for i := range e.Arms {
			inspect(visit, e.Arms[i].Body)
		}
		inspect(visit, e.Default)
	case *Block:
		for _, b := range e.Bindings {
			switch b := b.(type) {
			case *Val:
				inspect(visit, b.Value)
			case *Funs:
				for _, d := range b.Defs {
					inspect(visit, d.Lambda)
				}
			}
		}
		inspect(visit, e.Body)
	case *Join:
		for i := range e.Points {
			inspect(visit, e.Points[i].Body)
		}
		inspect(visit, e.Body)
	case *Jump:
		inspectAll(visit, e.Args)
	case *Raise:
		inspect(visit, e.X)
	case *Try:
		inspect(visit, e.Body)
		inspect(visit, e.Handler)
	case *Extend:
		inspect(visit, e.Ctx)
		inspectAll(visit, e.Args)
		inspect(visit, e.At)
	case *LetRegion:
		inspect(visit, e.Body)
	}
}

func inspect(visit func(Expr) bool, e Expr) {
	if e != nil && visit(e) {
		inspectChildren(e, visit)
	}
}

func inspectAll(visit func(Expr) bool, es []Expr) {
	for _, e := range es {
		inspect(visit, e)
	}
}

// Rewrite applies f to every node of e, children first.
func Rewrite(e Expr, f func(Expr) Expr) Expr {
	var walk func(Expr) Expr
	walk = func(e Expr) Expr { return f(MapChildren(e, walk)) }
	return walk(e)
}

// Size returns the number of nodes in p.
func (p *Program) Size() int {
	n := 0
	Inspect(p.Body(), func(Expr) bool { n++; return true })
	return n
}

// MapChildren returns e with f applied to each of its [Children] in order, or e
// itself if f changes none. A function of a [Funs] stays as it is unless f maps
// it to another [*Lambda].
func MapChildren(e Expr, f func(Expr) Expr) Expr {
	switch e.(type) {
	case *Ident, *Lit: // half of all nodes, which need not pay for a large stack frame
		return e
	}
	return mapChildren(e, f)
}

func mapChildren(e Expr, f func(Expr) Expr) Expr {
	m := mapper{f: f}
	switch e := e.(type) {
	case *Lambda:
		n := *e
		n.Body = m.one(e.Body)
		return pick(m, e, n)
	case *Call:
		n := *e
		n.Fn, n.Args = m.one(e.Fn), m.all(e.Args)
		return pick(m, e, n)
	case *Op:
		n := *e
		n.Args = m.all(e.Args)
		return pick(m, e, n)
	case *Tuple:
		n := *e
		n.Elems = m.all(e.Elems)
		return pick(m, e, n)
	case *Select:
		n := *e
		n.X = m.one(e.X)
		return pick(m, e, n)
	case *Construct:
		n := *e
		n.Args, n.At = m.all(e.Args), m.one(e.At)
		return pick(m, e, n)
	case *Match:
		n := *e
		n.X, n.Arms, n.Default = m.one(e.X), m.arms(e.Arms), m.one(e.Default)
		return pick(m, e, n)
	case *Block:
		n := *e
		n.Bindings, m.changed = mapSlice(e.Bindings, func(b Binding) Binding { return MapBinding(b, f) })
		n.Body = m.one(e.Body)
		return pick(m, e, n)
	case *Join:
		n := *e
		n.Points, n.Body = m.points(e.Points), m.one(e.Body)
		return pick(m, e, n)
	case *Jump:
		n := *e
		n.Args = m.all(e.Args)
		return pick(m, e, n)
	case *Raise:
		n := *e
		n.X = m.one(e.X)
		return pick(m, e, n)
	case *Try:
		n := *e
		n.Body, n.Handler = m.one(e.Body), m.one(e.Handler)
		return pick(m, e, n)
	case *Extend:
		n := *e
		n.Ctx, n.Args, n.At = m.one(e.Ctx), m.all(e.Args), m.one(e.At)
		return pick(m, e, n)
	case *LetRegion:
		n := *e
		n.Body = m.one(e.Body)
		return pick(m, e, n)
	}
	return e
}

// MapBinding is [MapChildren] for a binding.
func MapBinding(b Binding, f func(Expr) Expr) Binding {
	switch b := b.(type) {
	case *Val:
		if value := f(b.Value); value != b.Value {
			return &Val{Origin: b.Origin, Var: b.Var, Value: value}
		}
	case *Funs:
		defs, changed := mapSlice(b.Defs, func(d Fun) Fun {
			if l, ok := f(d.Lambda).(*Lambda); ok {
				d.Lambda = l
			}
			return d
		})
		if changed {
			return &Funs{Origin: b.Origin, Defs: defs}
		}
	}
	return b
}

// MapTails returns e with f applied to the outermost expressions in tail
// position that do not pass that position on. It is passed on to the body of a
// Block, the arms of a Match, the points and body of a Join, and the handler of
// a Try. A Try does not reach f, so neither does the result of its body: use
// [MapExits] to see every result.
func MapTails(e Expr, f func(Expr) Expr) Expr {
	var walk func(Expr) Expr
	walk = func(e Expr) Expr {
		if n, ok := mapTailChildren(e, walk); ok {
			return n
		}
		return f(e)
	}
	return walk(e)
}

// MapExits returns e with f applied to each of its exits: the expressions whose
// value becomes that of e, and which do not choose among others. They are the
// expressions that [MapTails] finds, looking also into the body of a LetRegion,
// and the whole body of each Try on the way.
func MapExits(e Expr, f func(Expr) Expr) Expr {
	var walk func(Expr) Expr
	walk = func(e Expr) Expr {
		switch e := e.(type) {
		case *LetRegion:
			return MapChildren(e, walk)
		case *Try:
			m, n := mapper{f: f}, *e
			n.Body = m.one(e.Body)
			m.f = walk
			n.Handler = m.one(e.Handler)
			return pick(m, e, n)
		}
		if n, ok := mapTailChildren(e, walk); ok {
			return n
		}
		return f(e)
	}
	return walk(e)
}

func mapTailChildren(e Expr, f func(Expr) Expr) (_ Expr, hasAny bool) {
	m := mapper{f: f}
	switch e := e.(type) {
	case *Block:
		n := *e
		n.Body = m.one(e.Body)
		return pick(m, e, n), true
	case *Match:
		n := *e
		n.Arms, n.Default = m.arms(e.Arms), m.one(e.Default)
		return pick(m, e, n), true
	case *Join:
		return MapChildren(e, f), true
	case *Try:
		n := *e
		n.Handler = m.one(e.Handler)
		return pick(m, e, n), true
	}
	return e, false
}

// A mapper applies f to the children of one node and notes any change.
type mapper struct {
	f       func(Expr) Expr
	changed bool
}

func pick[N any](m mapper, old *N, updated N) *N {
	if !m.changed {
		return old
	}
	n := updated // escapes only on this path
	return &n
}

func (m *mapper) one(e Expr) Expr {
	if e == nil {
		return nil
	}
	n := m.f(e)
	m.changed = m.changed || n != e
	return n
}

func (m *mapper) all(es []Expr) []Expr {
	for i, e := range es {
		if n := m.f(e); n != e {
			ns := make([]Expr, len(es))
			copy(ns, es[:i])
			for ns[i], i = n, i+1; i < len(es); i++ {
				ns[i] = m.f(es[i])
			}
			m.changed = true
			return ns
		}
	}
	return es
}

func (m *mapper) arms(arms []Arm) []Arm {
	return mapBodies(m, arms, func(a *Arm) *Expr { return &a.Body })
}

func (m *mapper) points(points []Point) []Point {
	return mapBodies(m, points, func(p *Point) *Expr { return &p.Body })
}

func mapBodies[T any](m *mapper, xs []T, body func(*T) *Expr) []T {
	ys, copied := xs, false
	for i := range xs {
		old := *body(&xs[i])
		if n := m.one(old); n != old {
			if !copied {
				ys, copied = append([]T(nil), xs...), true
			}
			*body(&ys[i]) = n
		}
	}
	return ys
}
