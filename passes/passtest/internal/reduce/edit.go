package reduce

import (
	"iter"
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// without returns a copy of xs that lacks xs[i:j].
func without[T any](xs []T, i, j int) []T { return slices.Concat(xs[:i], xs[j:]) }

// deletions drops bindings, in runs that halve in length, and then functions of a group.
func deletions(_ *ir.Program, e ir.Expr) iter.Seq[ir.Expr] {
	return func(yield func(ir.Expr) bool) {
		b, ok := e.(*ir.Block)
		if !ok {
			return
		}
		for run := len(b.Bindings); run > 0; run /= 2 {
			for end := len(b.Bindings); end > 0; end -= run {
				if !yield(ir.Let(without(b.Bindings, max(0, end-run), end), b.Body)) {
					return
				}
			}
		}
		for i, binding := range b.Bindings {
			if funs, ok := binding.(*ir.Funs); ok && len(funs.Defs) > 1 {
				for j := range funs.Defs {
					if !yield(withBinding(b, i, &ir.Funs{Defs: without(funs.Defs, j, j+1)})) {
						return
					}
				}
			}
		}
	}
}

// withBinding returns b with others in place of its binding i.
func withBinding(b *ir.Block, i int, others ...ir.Binding) ir.Expr {
	return ir.Let(slices.Concat(b.Bindings[:i], others, b.Bindings[i+1:]), b.Body)
}

// constants replaces an expression by the simplest of its type.
func constants(_ *ir.Program, e ir.Expr) iter.Seq[ir.Expr] {
	t := ir.TypeOf(e)
	es := []ir.Expr{simplest(t)}
	switch ir.KindOf(t) {
	case ir.IntKind:
		es = append(es, ir.IntLit(1), ir.IntLit(2))
	case ir.StringKind:
		es = append(es, ir.StringLit("a"))
	case ir.BoolKind, ir.DataKind:
		named := t.(*ir.Named)
		for _, con := range named.Decl.Cons[:min(4, len(named.Decl.Cons))] {
			es = append(es, &ir.Construct{Con: con, TypeArgs: named.Args, Args: simplestOfEach(con.FieldsAt(named.Args), 2)})
		}
	}
	return slices.Values(es)
}

// parts returns the descendants of e, nearest first, up to a number that keeps
// the search short while e is large.
func parts(e ir.Expr) []ir.Expr {
	es := slices.Collect(ir.Children(e))
	for i := 0; i < len(es) && len(es) < 80; i++ {
		es = slices.AppendSeq(es, ir.Children(es[i]))
	}
	return es
}

// hoists replaces an expression by a part of it. Where the types differ, the
// part is printed, or evaluated for its effects.
func hoists(_ *ir.Program, e ir.Expr) iter.Seq[ir.Expr] {
	t := ir.TypeOf(e)
	var same, others []ir.Expr
	for _, part := range parts(e) {
		switch u := ir.TypeOf(part); {
		case t == nil || ir.Identical(t, u):
			same = append(same, part)
		case ir.IsValue(part) && len(preorder(part)) < 3:
		case ir.Identical(t, ir.Unit) && printable(u):
			others = append(others, printed(part))
		default:
			others = append(others, ir.Let([]ir.Binding{ir.Do(part)}, simplest(t)))
		}
	}
	return slices.Values(append(same, others...))
}

func printable(t ir.Type) bool { return ir.KindOf(t) == ir.IntKind || ir.KindOf(t) == ir.StringKind }

func printed(e ir.Expr) ir.Expr {
	if ir.KindOf(ir.TypeOf(e)) == ir.IntKind {
		e = ir.IntShow.Of(e)
	}
	return ir.PrintOut.Of(e)
}

// rewrites makes the edits that depend on the kind of node.
func rewrites(p *ir.Program, e ir.Expr) iter.Seq[ir.Expr] {
	var es []ir.Expr
	switch e := e.(type) {
	case *ir.Ident:
		for i := range e.TypeArgs {
			es = append(es, ir.Use(e.Var, slices.Replace(slices.Clone(e.TypeArgs), i, i+1, ir.Type(ir.Unit))...))
		}
	case *ir.Raise:
		es = append(es, &ir.Raise{X: e.X, Type: ir.Unit})
	case *ir.Block:
		es = blockRewrites(e)
	case *ir.Match:
		es = matchRewrites(e)
	case *ir.Call:
		if f := definition(p, e.Fn); f != nil && len(f.Params) == len(e.Args) {
			es = append(es, substitute(f.Params, e.Args, f.Body), bindAll(f.Params, e.Args, f.Body))
		}
	case *ir.Join:
		es = joinRewrites(e)
	case *ir.Try:
		if raise, ok := e.Body.(*ir.Raise); ok {
			es = append(es, substitute([]*ir.Var{e.Var}, []ir.Expr{raise.X}, e.Handler))
		}
	}
	return slices.Values(es)
}

func substitute(vars []*ir.Var, values []ir.Expr, body ir.Expr) ir.Expr {
	s := ir.Subst{Vars: map[*ir.Var]ir.Expr{}}
	for i, v := range vars {
		s.Vars[v] = values[i]
	}
	return s.Apply(body)
}

func bindAll(vars []*ir.Var, values []ir.Expr, body ir.Expr) ir.Expr {
	var bindings []ir.Binding
	for i, v := range vars {
		bindings = append(bindings, ir.Bind(v, values[i]))
	}
	return ir.Let(bindings, body)
}

// definition returns a copy of the function that fn is or names, or nil.
func definition(p *ir.Program, fn ir.Expr) *ir.Lambda {
	id, ok := fn.(*ir.Ident)
	if !ok {
		l, _ := fn.(*ir.Lambda)
		return l
	}
	for _, e := range preorder(p.Body()) {
		if b, ok := e.(*ir.Block); ok {
			for _, binding := range b.Bindings {
				if funs, ok := binding.(*ir.Funs); ok {
					if i := slices.IndexFunc(funs.Defs, func(d ir.Fun) bool { return d.Var == id.Var }); i >= 0 {
						return ir.Subst{Types: ir.BindTypes(id.Var.TypeParams, id.TypeArgs)}.Apply(funs.Defs[i].Lambda).(*ir.Lambda)
					}
				}
			}
		}
	}
	return nil
}

func blockRewrites(b *ir.Block) (es []ir.Expr) {
	if inner, ok := b.Body.(*ir.Block); ok {
		es = append(es, ir.Let(slices.Concat(b.Bindings, inner.Bindings), inner.Body))
	}
	for i, binding := range b.Bindings {
		switch binding := binding.(type) {
		case *ir.Val:
			if binding.Var != nil {
				rest := substitute([]*ir.Var{binding.Var}, []ir.Expr{binding.Value}, ir.Let(b.Bindings[i+1:], b.Body))
				es = append(es, ir.Let(b.Bindings[:i], rest), withBinding(b, i, ir.Do(binding.Value)))
			}
			for _, part := range parts(binding.Value) {
				es = append(es, withBinding(b, i, ir.Do(part)))
				if inner, ok := part.(*ir.Block); ok {
					es = append(es, floated(b, i, inner))
				}
			}
		case *ir.Funs:
			for _, d := range binding.Defs {
				es = append(es, withoutResult(b, d.Var))
				for j := range d.Lambda.Params {
					es = append(es, withoutParam(b, d.Var, j))
				}
			}
		}
	}
	return es
}

// floated moves the bindings of inner, a part of b's binding i, out to before that.
func floated(b *ir.Block, i int, inner *ir.Block) ir.Expr {
	var unwrap func(ir.Expr) ir.Expr
	unwrap = func(e ir.Expr) ir.Expr {
		if e == ir.Expr(inner) {
			return inner.Body
		}
		return ir.MapChildren(e, unwrap)
	}
	return withBinding(b, i, append(slices.Clip(inner.Bindings), ir.MapBinding(b.Bindings[i], unwrap))...)
}

// withoutParam drops parameter i of the function f, which b binds, and the
// argument for it from each direct call.
func withoutParam(b *ir.Block, f *ir.Var, i int) ir.Expr {
	g := f.Fresh()
	if t, ok := f.Type.(*ir.FuncType); ok && i < len(t.Params) {
		g.Type = &ir.FuncType{Params: without(t.Params, i, i+1), Result: t.Result, Conv: t.Conv}
	}
	edited := *ir.Rewrite(b, func(e ir.Expr) ir.Expr {
		if call, ok := e.(*ir.Call); ok && i < len(call.Args) {
			if id, ok := call.Fn.(*ir.Ident); ok && id.Var == f {
				return &ir.Call{Fn: ir.Use(g, id.TypeArgs...), Args: without(call.Args, i, i+1), Bounce: call.Bounce}
			}
		}
		return e
	}).(*ir.Block)
	edited.Bindings = mapDefs(edited.Bindings, func(d ir.Fun) ir.Fun {
		if d.Var == f {
			return ir.Fun{Var: g, Lambda: &ir.Lambda{Params: without(d.Lambda.Params, i, i+1), Body: d.Lambda.Body, Conv: d.Lambda.Conv}}
		}
		return d
	})
	return &edited
}

// withoutResult has the function f, which b binds, run for its effects alone.
func withoutResult(b *ir.Block, f *ir.Var) ir.Expr {
	g := f.Fresh()
	if t, ok := f.Type.(*ir.FuncType); ok {
		g.Type = &ir.FuncType{Params: t.Params, Result: ir.Unit, Conv: t.Conv}
	}
	edited := *ir.Rewrite(b, func(e ir.Expr) ir.Expr {
		if id, ok := e.(*ir.Ident); ok && id.Var == f {
			return ir.Use(g, id.TypeArgs...)
		}
		return e
	}).(*ir.Block)
	edited.Bindings = mapDefs(edited.Bindings, func(d ir.Fun) ir.Fun {
		if d.Var != f {
			return d
		}
		effects := slices.DeleteFunc(statements(d.Lambda.Body), func(b ir.Binding) bool {
			val, ok := b.(*ir.Val)
			return ok && val.Var == nil && ir.IsValue(val.Value)
		})
		return ir.Fun{Var: g, Lambda: &ir.Lambda{Params: d.Lambda.Params, Body: ir.Let(effects, ir.Group()), Conv: d.Lambda.Conv}}
	})
	return &edited
}

func mapDefs(bindings []ir.Binding, f func(ir.Fun) ir.Fun) []ir.Binding {
	bindings = slices.Clone(bindings)
	for i, b := range bindings {
		if funs, ok := b.(*ir.Funs); ok {
			defs := slices.Clone(funs.Defs)
			for j := range defs {
				defs[j] = f(defs[j])
			}
			bindings[i] = &ir.Funs{Origin: funs.Origin, Defs: defs}
		}
	}
	return bindings
}

func matchRewrites(m *ir.Match) (es []ir.Expr) {
	for i, arm := range m.Arms {
		if known, ok := m.X.(*ir.Construct); ok && known.Con == arm.Con {
			es = append(es, substitute(arm.Vars, known.Args, arm.Body), bindAll(arm.Vars, known.Args, arm.Body))
		}
		rest := without(m.Arms, i, i+1)
		es = append(es, &ir.Match{X: m.X, Arms: rest, Default: m.Default}, &ir.Match{X: m.X, Arms: rest, Default: arm.Body})
	}
	return es
}

func joinRewrites(j *ir.Join) (es []ir.Expr) {
	// jumps edits each jump to a point in e.
	jumps := func(e ir.Expr, to ir.Point, edit func(args []ir.Expr) ir.Expr) ir.Expr {
		return ir.Rewrite(e, func(e ir.Expr) ir.Expr {
			if jump, ok := e.(*ir.Jump); ok && jump.Label == to.Label {
				return edit(jump.Args)
			}
			return e
		})
	}
	for i, p := range j.Points {
		rest := j.Body
		if len(j.Points) > 1 {
			rest = &ir.Join{Points: without(j.Points, i, i+1), Body: j.Body}
		}
		es = append(es, jumps(rest, p, func(args []ir.Expr) ir.Expr { return substitute(p.Params, args, p.Body) }))
		for k := range p.Params {
			points := slices.Clone(j.Points)
			points[i].Params = without(p.Params, k, k+1)
			es = append(es, jumps(&ir.Join{Points: points, Body: j.Body}, p, func(args []ir.Expr) ir.Expr {
				return &ir.Jump{Label: p.Label, Args: without(args, k, k+1)}
			}))
		}
	}
	return es
}
