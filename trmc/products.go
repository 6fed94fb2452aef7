package trmc

import (
	"maps"
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// Products returns the instance for functions that return a tuple or record, and
// put constructors around its elements. A context is one of [Constructors] for
// each element (section 7.1). A frame may choose among such tuples, as in
//
//	let val p = □ in if keep then (Cons(x, p.0), p.1) else (p.0, Cons(x, p.1)) end
func Products() Instance {
	return Instance{Name: "products", New: func(c *Cycle) Contexts { return &products{Cycle: c} }}
}

type products struct {
	*Cycle
	typ   *ir.TupleType
	parts []Contexts
}

func (p *products) Accepts(f Frame) (bool, string) {
	t, ok := f.Hole.Type.(*ir.TupleType)
	if _, isBlock := f.Expr.(*ir.Block); !ok || !isBlock || len(t.Elems) == 0 || !ir.Identical(t, ir.TypeOf(f.Expr)) {
		return false, ""
	}
	if !smallerThan(f.Expr, maxSinkScope) {
		return false, "the code that takes its result apart is too large to move"
	}
	if p.typ == nil {
		p.typ = t
		for range t.Elems {
			p.parts = append(p.parts, newCells(p.Cycle))
		}
	}
	accept := func(i int, s *split) bool { ok, _ := p.parts[i].Accepts(s.frame); return ok }
	ok = ir.Identical(t, p.typ) && p.newFold(f, accept, func() ir.Expr { return ir.Group() }).tail(f.Expr) != nil
	return ok, "the elements of its result do not each stay in their place, under nothing but constructors"
}

func (p *products) Types(_, _ ir.Type) (types []ir.Type) {
	for i, t := range p.typ.Elems {
		types = append(types, p.parts[i].Types(t, t)...)
	}
	return types
}

func (p *products) Empty(ir.Type) (k Context) {
	for i, t := range p.typ.Elems {
		k = append(k, p.parts[i].Empty(t)...)
	}
	return k
}

// divide returns the context of each element.
func (p *products) divide(k Context) (parts []Context) {
	for i, t := range p.typ.Elems {
		n := len(p.parts[i].Types(t, t))
		parts, k = append(parts, k[:n:n]), k[n:]
	}
	return parts
}

func (p *products) Extend(k Context, f Frame) ([]ir.Binding, Context) {
	var bindings []ir.Binding
	parts := p.divide(k)
	extend := func(i int, s *split) bool {
		named, atoms := p.translator.atoms("k", parts[i])
		more, longer := p.parts[i].Extend(atoms, s.frame)
		bindings, parts[i] = slices.Concat(bindings, named, s.lifted, more), longer
		return true
	}
	folded := p.newFold(f, extend, func() ir.Expr {
		all := ir.Let(bindings, ir.Group(slices.Concat(parts...)...))
		bindings, parts = nil, p.divide(k)
		return all
	}).tail(f.Expr)
	all, next := p.NewVar("ks", ir.TypeOf(folded)), make(Context, len(k))
	for i := range next {
		next[i] = ir.Elem(ir.Use(all), i)
	}
	return []ir.Binding{ir.Bind(all, folded)}, next
}

func (p *products) Apply(k Context, x ir.Expr) ir.Expr {
	tuple := &ir.Tuple{Labels: p.typ.Labels}
	var bindings []ir.Binding
	for i, part := range p.divide(k) {
		elem := p.NewVar("result", p.typ.Elems[i])
		bindings = append(bindings, ir.Bind(elem, ir.Elem(x, i)))
		tuple.Elems = append(tuple.Elems, p.parts[i].Apply(part, ir.Use(elem)))
	}
	return ir.Let(bindings, tuple)
}

// A fold rewrites a product frame as code that does without the hole. At each
// tuple that the frame may return it calls frame for the frames around each
// element, the outermost first, and then puts the result of done in its place.
type fold struct {
	*Cycle
	hole    *ir.Var
	aliases map[*ir.Var]ir.Expr // the variables that depend on the hole
	frame   func(elem int, s *split) bool
	done    func() ir.Expr
}

func (p *products) newFold(f Frame, frame func(int, *split) bool, done func() ir.Expr) fold {
	return fold{p.Cycle, f.Hole, map[*ir.Var]ir.Expr{}, frame, done}
}

func (f fold) depends(e ir.Expr) bool {
	return slices.ContainsFunc(ir.FreeVars(e), func(v *ir.Var) bool { return v == f.hole || f.aliases[v] != nil })
}

// resolve looks through aliases. It copies, since an alias may be used on several paths.
func (f fold) resolve(e ir.Expr) ir.Expr {
	for f.aliases[term.Var(e)] != nil {
		e = ir.Subst{}.Apply(f.aliases[term.Var(e)])
	}
	return e
}

// tail returns nil if e is not of the right form.
func (f fold) tail(e ir.Expr) ir.Expr {
	switch e := f.resolve(e).(type) {
	case *ir.Block:
		return f.block(e)
	case *ir.Match:
		ok := !f.depends(e.X)
		out, _ := term.MapTailChildren(e, func(arm ir.Expr) ir.Expr {
			arm = f.tail(arm)
			ok = ok && arm != nil
			return arm
		})
		if ok {
			return out
		}
	case *ir.Tuple:
		for i, elem := range e.Elems {
			if !f.element(i, elem) {
				return nil
			}
		}
		return f.done()
	case *ir.Ident:
		if e.Var == f.hole {
			return f.done()
		}
	}
	return nil
}

func (f fold) block(e *ir.Block) ir.Expr {
	var kept []ir.Binding
	f.aliases = maps.Clone(f.aliases)
	for _, b := range e.Bindings {
		if !f.depends(ir.Let([]ir.Binding{b}, ir.Group())) {
			kept = append(kept, b)
		} else if v, ok := b.(*ir.Val); !ok || v.Var != nil && len(v.Var.TypeParams) > 0 {
			return nil
		} else if v.Var != nil {
			f.aliases[v.Var] = v.Value
		}
	}
	if body := f.tail(e.Body); body != nil {
		return let(e.Origin, kept, body)
	}
	return nil
}

// element reports whether e is constructors around element i of the hole.
func (f fold) element(i int, e ir.Expr) bool {
	for {
		switch cell := f.resolve(e).(type) {
		case *ir.Select:
			return term.Var(f.resolve(cell.X)) == f.hole && cell.ElemIndex() == i
		case *ir.Construct:
			s := splitter{f.Cycle, f.depends, false}.split(cell)
			if s == nil || f.depends(ir.Let(s.lifted, s.frame.Expr)) || !f.frame(i, s) {
				return false
			}
			e = s.hole
		default:
			return false
		}
	}
}
