package effects

import (
	"go/token"
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// An annotated is a type with a variable for each of its slots.
type annotated struct {
	typ  ir.Type
	vars []Var
}

// A tracer makes a Flow. It works out types as it goes, since asking ir.TypeOf
// at every node would take quadratic time.
type tracer struct {
	*Flow
	params  map[*ir.Label][]*ir.Var
	crossed map[crossing]bool
	held    map[int]annotated // by layout.key
}

func (t *tracer) declare(decls []*ir.TypeDecl) {
	for _, d := range decls {
		for _, c := range d.Cons {
			for _, field := range c.Fields {
				t.fields[c] = append(t.fields[c], t.fresh(field).vars)
			}
		}
	}
}

func (t *tracer) bind(v *ir.Var, vars []Var) {
	if len(vars) > 0 {
		t.vars[v] = vars
	}
}

func (t *tracer) bindFresh(vs []*ir.Var) {
	for _, v := range vs {
		t.bind(v, t.fresh(v.Type).vars)
	}
}

// relate lets a value annotated as from flow to a place annotated with to.
func (t *tracer) relate(from annotated, to []Var, pos token.Pos) {
	if len(to) == 0 {
		return
	}
	for i, slot := range t.Slots(from.typ) {
		a, b := from.vars[i], to[i]
		if a != b && slot.Variance != Contravariant {
			t.Edges = append(t.Edges, Edge{From: a, To: b, Pos: pos})
		}
		if a != b && slot.Variance != Covariant {
			t.Edges = append(t.Edges, Edge{From: b, To: a, Pos: pos})
		}
	}
}

func (t *tracer) into(e ir.Expr, to []Var) { t.relate(t.expr(e), to, e.Source().Pos) }

func (t *tracer) part(a annotated, i int) annotated {
	if tuple, ok := a.typ.(*ir.TupleType); ok && t.size(tuple) == 0 {
		return annotated{typ: tuple.Elems[i]}
	}
	return annotated{ir.TypeParts(a.typ)[i], t.Parts(a.typ, a.vars)[i]}
}

// assemble returns an annotation of typ that agrees with those of its parts.
func (t *tracer) assemble(typ ir.Type, parts []annotated, pos token.Pos) annotated {
	var vars []Var
	if ir.KindOf(typ) == ir.FuncKind {
		vars = append(vars, t.store.New(0))
	}
	if !t.large(typ) {
		for _, part := range parts {
			vars = append(vars, part.vars...)
		}
		return annotated{typ, vars}
	}
	for i, shared := range t.Parts(typ, vars) {
		if partVariance(typ, i) != Contravariant {
			t.relate(parts[i], shared, pos)
		}
		if partVariance(typ, i) != Covariant {
			t.relate(annotated{parts[i].typ, shared}, parts[i].vars, pos)
		}
	}
	return annotated{typ, vars}
}

func (t *tracer) field(data annotated, c *ir.Con, i int) annotated {
	if len(data.vars) == 0 || t.large(c.Fields[i]) {
		return annotated{c.Fields[i], t.Field(c, i)}
	}
	return annotated{c.Fields[i], t.layout.field(data.typ, data.vars, c.Fields[i])}
}

func (t *tracer) expr(e ir.Expr) annotated {
	// Most nodes are of a type without slots, and need not be looked up.
	switch e := e.(type) {
	case *ir.Lit:
		return annotated{typ: e.Value.Type()}
	case *ir.Op:
		if isBasic(e.Prim.Result) {
			return t.op(e)
		}
	case *ir.Ident:
		if isBasic(e.Var.Type) {
			return annotated{typ: e.Var.Type}
		}
		if !t.known[e.Var] {
			return annotated{e.Var.Type, t.vars[e.Var]}
		}
	}
	a, ok := t.exprs[e]
	if !ok {
		if a = t.node(e); len(a.vars) > 0 {
			t.exprs[e] = a
		}
	}
	return a
}

func isBasic(t ir.Type) bool {
	n, ok := t.(*ir.Named)
	return ok && len(n.Args) == 0 && ir.KindOf(n) != ir.DataKind
}

func (t *tracer) node(e ir.Expr) annotated {
	switch e := e.(type) {
	case *ir.Ident:
		return t.escape(e)
	case *ir.Lambda:
		return t.lambda(e)
	case *ir.Call:
		return t.call(e)
	case *ir.Op:
		return t.op(e)
	case *ir.Tuple:
		return t.tuple(e)
	case *ir.Select:
		x, i := t.expr(e.X), e.Index
		if e.Label != "" {
			i = slices.Index(x.typ.(*ir.TupleType).Labels, e.Label)
		}
		return t.part(x, i)
	case *ir.Construct:
		cell := t.fresh(ir.TypeOf(e))
		for i, arg := range e.Args {
			t.into(arg, t.field(cell, e.Con, i).vars)
		}
		t.place(cell, e.At)
		return cell
	case *ir.Extend:
		return t.extend(e)
	case *ir.Match:
		return t.match(e)
	case *ir.Block:
		for _, b := range e.Bindings {
			t.binding(b)
		}
		return t.expr(e.Body)
	case *ir.Join:
		return t.join(e)
	case *ir.Jump:
		for i, arg := range e.Args {
			t.into(arg, t.vars[t.params[e.Label][i]])
		}
		return annotated{e.Label.Type, t.labels[e.Label]}
	case *ir.Raise:
		t.expr(e.X)
		return t.fresh(e.Type)
	case *ir.Try:
		result := t.meet(e.Body)
		t.into(e.Handler, result.vars)
		return result
	case *ir.LetRegion:
		t.bindFresh(e.Regions)
		return t.expr(e.Body)
	}
	return annotated{typ: ir.TypeOf(e)}
}

// meet returns a new annotation into which e flows, for other branches to
// flow into as well.
func (t *tracer) meet(e ir.Expr) annotated {
	a := t.expr(e)
	result := t.fresh(a.typ)
	t.relate(a, result.vars, e.Source().Pos)
	return result
}

func (t *tracer) escape(e *ir.Ident) annotated {
	own := t.vars[e.Var]
	use := slices.Clone(own)
	use[0] = t.store.New(0)
	t.Edges = append(t.Edges, Edge{From: own[0], To: use[0], Pos: e.Pos, Escape: true})
	return annotated{e.Var.Type, use}
}

func (t *tracer) lambda(e *ir.Lambda) annotated {
	t.bindFresh(e.Params)
	var parts []annotated
	for _, p := range e.Params {
		parts = append(parts, annotated{p.Type, t.vars[p]})
	}
	body := t.expr(e.Body)
	return t.assemble(&ir.FuncType{Params: ir.TypesOf(e.Params), Result: body.typ, Conv: e.Conv}, append(parts, body), e.Pos)
}

func (t *tracer) call(e *ir.Call) annotated {
	var fn annotated
	if id, ok := e.Fn.(*ir.Ident); ok {
		fn = annotated{id.Var.Type, t.vars[id.Var]}
	} else {
		fn = t.expr(e.Fn)
	}
	parts := t.Parts(fn.typ, fn.vars)
	for i, arg := range e.Args {
		t.into(arg, parts[i])
	}
	return annotated{fn.typ.(*ir.FuncType).Result, parts[len(e.Args)]}
}

func (t *tracer) op(e *ir.Op) annotated {
	if len(e.TypeArgs) > 0 && t.typeArgs[e] == nil {
		for _, arg := range e.TypeArgs {
			t.typeArgs[e] = append(t.typeArgs[e], t.fresh(arg).vars)
		}
	}
	if e.Prim.IsDyn() {
		t.throughDyn(e)
	}
	if e.Prim.IsImport() || e.Prim.IsExport() {
		t.cross(annotated{e.TypeArgs[0], t.typeArgs[e][0]}, false, e.Pos)
	}
	if e.Prim.IsClosure() {
		return t.closure(e)
	}
	for i, arg := range e.Args {
		t.into(arg, t.instance(e, e.Prim.Params[i]).vars)
	}
	if e.Prim.IsWith() {
		return t.with(e)
	}
	return t.instance(e, e.Prim.Result)
}

// closure lets a call of the result of e reach its code.
func (t *tracer) closure(e *ir.Op) annotated {
	code, result := t.instance(e, e.Prim.Params[0]), t.instance(e, e.Prim.Result)
	t.into(e.Args[0], code.vars)
	t.into(e.Args[1], t.typeArgs[e][0])
	t.Edges = append(t.Edges, Edge{From: code.vars[0], To: result.vars[0], Pos: e.Pos})
	return result
}

// instance annotates a type in the signature of the primitive of e.
func (t *tracer) instance(e *ir.Op, formal ir.Type) annotated {
	if v, ok := formal.(*ir.TypeVar); ok {
		i := slices.Index(e.Prim.TypeParams, v)
		return annotated{e.TypeArgs[i], t.typeArgs[e][i]}
	}
	if n, ok := formal.(*ir.Named); ok && len(n.Args) == 0 {
		return t.fresh(n)
	}
	var parts []annotated
	typ := ir.MapType(formal, func(part ir.Type) ir.Type {
		parts = append(parts, t.instance(e, part))
		return parts[len(parts)-1].typ
	})
	if parts == nil {
		return t.fresh(typ)
	}
	return t.assemble(typ, parts, e.Pos)
}

func (t *tracer) tuple(e *ir.Tuple) annotated {
	if len(e.Elems) == 0 {
		return annotated{typ: ir.Unit}
	}
	typ := &ir.TupleType{Labels: e.Labels}
	var parts []annotated
	for _, elem := range e.Elems {
		a := t.expr(elem)
		typ.Elems, parts = append(typ.Elems, a.typ), append(parts, a)
	}
	return t.assemble(typ, parts, e.Pos)
}

// place relates a new cell to its region, if it has one.
func (t *tracer) place(cell annotated, region ir.Expr) {
	if region != nil {
		t.into(region, cell.vars)
	}
}

func (t *tracer) extend(e *ir.Extend) annotated {
	ctx := t.expr(e.Ctx)
	root, cell := t.part(ctx, 0), t.part(ctx, 1)
	each := func(n int, part func(int) annotated) (parts []annotated) {
		for i := range n {
			parts = append(parts, part(i))
		}
		return parts
	}
	fields := each(e.NumFields(), func(i int) annotated { return t.field(cell, e.Con, i) })
	args, hole := ir.SplitFields(e, fields, func(tuple annotated, s ir.PathStep) []annotated {
		return each(s.Width, func(i int) annotated { return t.part(tuple, i) })
	})
	for i, arg := range e.Args {
		t.into(arg, args[i].vars)
	}
	t.place(cell, e.At)
	return t.assemble(ir.ContextOf(root.typ, hole.typ), []annotated{root, hole}, e.Pos)
}

func (t *tracer) match(e *ir.Match) (result annotated) {
	x := t.expr(e.X)
	branch := func(body ir.Expr) {
		if result.typ == nil {
			result = t.meet(body)
		} else {
			t.into(body, result.vars)
		}
	}
	for _, arm := range e.Arms {
		for i, v := range arm.Vars {
			t.bind(v, t.field(x, arm.Con, i).vars)
		}
		branch(arm.Body)
	}
	if e.Default != nil {
		branch(e.Default)
	}
	return result
}

func (t *tracer) join(e *ir.Join) annotated {
	if len(e.Points) == 0 {
		return t.expr(e.Body)
	}
	result := t.fresh(e.Points[0].Label.Type)
	for _, p := range e.Points {
		t.labels[p.Label], t.params[p.Label] = result.vars, p.Params
		t.bindFresh(p.Params)
	}
	for _, p := range e.Points {
		t.into(p.Body, result.vars)
	}
	t.into(e.Body, result.vars)
	return result
}

func (t *tracer) binding(b ir.Binding) {
	switch b := b.(type) {
	case *ir.Val:
		if value := t.expr(b.Value); b.Var != nil {
			t.bind(b.Var, value.vars)
			if _, ok := b.Value.(*ir.Lambda); ok {
				t.known[b.Var] = true
			}
		}
	case *ir.Funs:
		for _, d := range b.Defs {
			if _, ok := t.exprs[d.Lambda]; !ok {
				t.exprs[d.Lambda] = t.fresh(d.Var.Type)
			}
			t.vars[d.Var], t.known[d.Var] = t.exprs[d.Lambda].vars, true
		}
		for _, d := range b.Defs {
			parts := t.Parts(d.Var.Type, t.vars[d.Var])
			for i, p := range d.Lambda.Params {
				t.bind(p, parts[i])
			}
			t.into(d.Lambda.Body, parts[len(parts)-1])
		}
	}
}
