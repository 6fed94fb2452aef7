package reduce

import (
	"go/token"
	"iter"
	"slices"
	"strconv"

	"github.com/tilia-ir/tilia/ir"
)

// simplest returns a small closed expression of type t, which raises if t has no
// small value.
func simplest(t ir.Type) ir.Expr { return simplestWithin(t, 4) }

func simplestOfEach(ts []ir.Type, depth int) (es []ir.Expr) {
	for _, t := range ts {
		es = append(es, simplestWithin(t, depth))
	}
	return es
}

func simplestWithin(t ir.Type, depth int) ir.Expr {
	parts := ir.TypeParts(t)
	switch ir.KindOf(t) {
	case ir.IntKind, ir.UnknownKind:
		return ir.IntLit(0)
	case ir.WordKind:
		return ir.WordLit(0)
	case ir.FloatKind:
		return ir.FloatLit(0)
	case ir.StringKind:
		return ir.StringLit("")
	case ir.ExnKind:
		return ir.ExnMake.Of(ir.ExnDiv.Of(), ir.Group())
	case ir.TagKind:
		return &ir.Op{Prim: ir.ExnTag, TypeArgs: parts, Args: []ir.Expr{ir.StringLit("E")}}
	case ir.ArrayKind:
		return &ir.Op{Prim: ir.ArrayEmpty, TypeArgs: parts}
	case ir.RegionKind:
		return &ir.Op{Prim: ir.RegionHeap, TypeArgs: parts}
	case ir.LazyKind:
		return ir.Ready.Of(simplestWithin(parts[0], depth))
	case ir.RefKind:
		return ir.RefNew.Of(simplestWithin(parts[0], depth))
	case ir.TupleKind:
		return &ir.Tuple{Elems: simplestOfEach(parts, depth), Labels: t.(*ir.TupleType).Labels}
	case ir.FuncKind:
		f := t.(*ir.FuncType)
		l := &ir.Lambda{Body: simplestWithin(f.Result, depth), Conv: f.Conv}
		for _, param := range f.Params {
			l.Params = append(l.Params, ir.NewVar("x", param))
		}
		return l
	case ir.BoolKind, ir.DataKind:
		if depth > 0 {
			con := slices.MinFunc(t.(*ir.Named).Decl.Cons, func(a, b *ir.Con) int { return len(a.Fields) - len(b.Fields) })
			return &ir.Construct{Con: con, TypeArgs: parts, Args: simplestOfEach(con.FieldsAt(parts), depth-1)}
		}
	}
	return &ir.Raise{X: simplest(ir.Exn), Type: t}
}

// repair makes a program of an edited body. Variables and labels that have lost
// their binders give way to constants, and blocks at the top level are opened.
func repair(p *ir.Program, body ir.Expr) *ir.Program {
	free, labels := ir.FreeVars(body), map[*ir.Label]bool{}
	for _, e := range preorder(body) {
		if j, ok := e.(*ir.Join); ok {
			for _, point := range j.Points {
				labels[point.Label] = true
			}
		}
	}
	return p.WithBindings(statements(ir.Rewrite(body, func(e ir.Expr) ir.Expr {
		id, isIdent := e.(*ir.Ident)
		jump, isJump := e.(*ir.Jump)
		if isIdent && slices.Contains(free, id.Var) || isJump && !labels[jump.Label] {
			return simplest(ir.TypeOf(e))
		}
		return e
	})))
}

// statements returns bindings that evaluate e for its effects.
func statements(e ir.Expr) (bindings []ir.Binding) {
	b, ok := e.(*ir.Block)
	if !ok {
		if t, ok := e.(*ir.Tuple); ok && len(t.Elems) == 0 {
			return nil
		}
		return []ir.Binding{ir.Do(e)}
	}
	for _, binding := range b.Bindings {
		if val, ok := binding.(*ir.Val); ok && val.Var == nil {
			bindings = append(bindings, statements(val.Value)...)
		} else {
			bindings = append(bindings, binding)
		}
	}
	return append(bindings, statements(b.Body)...)
}

// prune drops the functions and values that nothing uses.
func prune(p *ir.Program) *ir.Program {
	used := map[*ir.Var]bool{}
	var walk func(ir.Expr) ir.Expr
	walk = func(e ir.Expr) ir.Expr {
		b, ok := e.(*ir.Block)
		if !ok {
			if id, ok := e.(*ir.Ident); ok {
				used[id.Var] = true
			}
			return ir.MapChildren(e, walk)
		}
		body := walk(b.Body)
		var kept []ir.Binding
		for _, binding := range slices.Backward(b.Bindings) {
			live := true
			switch binding := binding.(type) {
			case *ir.Val:
				live = used[binding.Var] || !ir.IsValue(binding.Value)
			case *ir.Funs:
				live = slices.ContainsFunc(binding.Defs, func(d ir.Fun) bool { return used[d.Var] })
			}
			if live {
				kept = append(kept, ir.MapBinding(binding, walk))
			}
		}
		slices.Reverse(kept)
		return ir.Let(kept, body)
	}
	return p.WithBindings(statements(walk(p.Body())))
}

// withFewerTypes yields p without each run of data types, the longest first.
// Leaving a run out at once gets rid of types that mention one another.
func withFewerTypes(p *ir.Program) iter.Seq2[int, *ir.Program] {
	return func(yield func(int, *ir.Program) bool) {
		for run := len(p.Types); run > 0; run-- {
			for i := range len(p.Types) - run + 1 {
				if !yield(i, &ir.Program{Fset: p.Fset, Types: without(p.Types, i, i+run), Prims: p.Prims, Bindings: p.Bindings}) {
					return
				}
			}
		}
	}
}

// withoutUnusedPrims returns p without the declared primitives that it never applies.
func withoutUnusedPrims(p *ir.Program) *ir.Program {
	used := map[*ir.Prim]bool{}
	for _, e := range preorder(p.Body()) {
		if op, ok := e.(*ir.Op); ok {
			used[op.Prim] = true
		}
	}
	q := p.WithBindings(p.Bindings)
	q.Prims = slices.DeleteFunc(slices.Clone(p.Prims), func(prim *ir.Prim) bool { return !used[prim] })
	return q
}

// withFewerConstructors yields p without each constructor and the arms for it.
func withFewerConstructors(p *ir.Program) iter.Seq2[int, *ir.Program] {
	return func(yield func(int, *ir.Program) bool) {
		text := []byte(ir.Print(p))
		for i, d := range p.Types {
			for j := range d.Cons {
				// A parsed copy has declarations of its own, which can be changed.
				q, err := ir.Parse(token.NewFileSet(), "reduced.til", text)
				if err != nil || !yield(i, dropConstructor(q, q.Types[i].Cons[j])) {
					return
				}
			}
		}
	}
}

func dropConstructor(p *ir.Program, con *ir.Con) *ir.Program {
	body := ir.Rewrite(p.Body(), func(e ir.Expr) ir.Expr {
		if m, ok := e.(*ir.Match); ok {
			arms := slices.DeleteFunc(slices.Clone(m.Arms), func(arm ir.Arm) bool { return arm.Con == con })
			if len(arms) > 0 || m.Default != nil {
				return &ir.Match{X: m.X, Arms: arms, Default: m.Default}
			}
		}
		return e
	})
	con.Decl.Cons = without(con.Decl.Cons, con.Index, con.Index+1)
	for i, c := range con.Decl.Cons {
		c.Index = i
	}
	return p.WithBindings(statements(body))
}

// withPlainNames numbers the variables and labels of p.
func withPlainNames(p *ir.Program) *ir.Program {
	body, n := ir.Subst{}.Apply(p.Body()).(*ir.Block), 0 // whose binders are new, so ours to change
	name := func(prefix string) string {
		n++
		return prefix + strconv.Itoa(n)
	}
	for _, e := range preorder(body) {
		for v := range ir.Binders(e) {
			if ir.KindOf(v.Type) == ir.FuncKind {
				v.Name = name("f")
			} else {
				v.Name = name("x")
			}
		}
		if j, ok := e.(*ir.Join); ok {
			for _, point := range j.Points {
				point.Label.Name = name("k")
			}
		}
	}
	return p.WithBindings(body.Bindings)
}
