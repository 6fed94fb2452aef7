package lazy

import (
	"context"
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// An inference applies the rules of the paper's Figure 6 to a program.
type inference struct {
	*system
	ctx         context.Context
	polymorphic bool

	vars     map[*ir.Var]annotated
	schemes  map[*ir.Var]*scheme
	defs     map[*ir.Var]*ir.Lambda
	exprs    map[ir.Expr]annotated // a node that stands at several places has one
	typeArgs map[*ir.Op][]annotated
	labels   map[*ir.Label]annotated
	params   map[*ir.Label][]*ir.Var
	matched  map[ir.Expr]annotated // the data of each Match and Extend

	thunks []*ir.Op               // that delay, in the order met
	forced map[*ir.Op]effects.Var // the operand of each force
	holds  []holding
	kept   []keeping
}

// A holding says that whoever can reach the holder twice can reach held twice.
type holding struct{ holder, held effects.Var }

// A keeping says that a primitive may keep a value, and hand it out many times.
type keeping struct {
	value effects.Var
	by    ir.Expr
}

func infer(ctx context.Context, p *ir.Program, polymorphic bool) *inference {
	in := &inference{
		system: newSystem(p.Types), ctx: ctx, polymorphic: polymorphic,
		vars:     map[*ir.Var]annotated{},
		schemes:  map[*ir.Var]*scheme{},
		defs:     map[*ir.Var]*ir.Lambda{},
		exprs:    make(map[ir.Expr]annotated, p.Size()*2/3), // variables have no entry
		typeArgs: map[*ir.Op][]annotated{},
		labels:   map[*ir.Label]annotated{},
		params:   map[*ir.Label][]*ir.Var{},
		matched:  map[ir.Expr]annotated{},
		forced:   map[*ir.Op]effects.Var{},
	}
	in.expr(p.Body())
	return in
}

func (in *inference) expr(e ir.Expr) annotated {
	if id, ok := e.(*ir.Ident); ok {
		if sc := in.schemes[id.Var]; sc != nil {
			return in.instantiate(sc)
		}
		return in.vars[id.Var]
	}
	a, ok := in.exprs[e]
	if !ok {
		a = in.node(e)
		in.exprs[e] = a
	}
	return a
}

func (in *inference) into(e ir.Expr, to annotated) { in.relate(in.expr(e), to) }

// store puts value in a place of the new object holder.
func (in *inference) store(holder, value, place annotated) {
	in.relate(value, place)
	in.holds = append(in.holds, holding{holder.top(), value.top()})
}

func (in *inference) node(e ir.Expr) annotated {
	switch e := e.(type) {
	case *ir.Lambda:
		f := in.originate(e, ir.TypeOf(e))
		in.function(e, f)
		return f
	case *ir.Call:
		parts := in.parts(in.expr(e.Fn))
		for i, arg := range e.Args {
			in.into(arg, parts[i])
		}
		return parts[len(e.Args)]
	case *ir.Op:
		return in.op(e)
	case *ir.Tuple:
		return in.tuple(e)
	case *ir.Select:
		x, i := in.expr(e.X), e.Index
		if e.Label != "" {
			i = slices.Index(x.typ.(*ir.TupleType).Labels, e.Label)
		}
		return in.parts(x)[i]
	case *ir.Construct:
		cell := in.originate(e, ir.TypeOf(e))
		for i, arg := range e.Args {
			in.store(cell, in.expr(arg), in.field(cell, e.Con.Fields[i]))
		}
		in.place(cell, e.At)
		return cell
	case *ir.Extend:
		return in.extend(e)
	case *ir.Match:
		return in.match(e)
	case *ir.Block:
		for _, b := range e.Bindings {
			in.binding(b)
		}
		return in.expr(e.Body)
	case *ir.Join:
		return in.join(e)
	case *ir.Jump:
		for i, arg := range e.Args {
			in.into(arg, in.vars[in.params[e.Label][i]])
		}
		return in.labels[e.Label]
	case *ir.Raise:
		in.expr(e.X)
		return in.fresh(e.Type)
	case *ir.Try:
		in.bindFresh(e.Var)
		return in.meet(in.expr(e.Body), in.expr(e.Handler))
	case *ir.LetRegion:
		in.bindFresh(e.Regions...)
		return in.expr(e.Body)
	}
	return in.originate(e, ir.TypeOf(e))
}

func (in *inference) bindFresh(vars ...*ir.Var) {
	for _, v := range vars {
		in.vars[v] = in.fresh(v.Type)
	}
}

func (in *inference) meet(branches ...annotated) annotated {
	result := in.fresh(branches[0].typ)
	for _, a := range branches {
		in.relate(a, result)
	}
	return result
}

func (in *inference) function(l *ir.Lambda, f annotated) {
	parts := in.parts(f)
	for i, p := range l.Params {
		in.vars[p] = parts[i]
	}
	in.into(l.Body, parts[len(l.Params)])
}

// binding generalises functions only, so that a ref has one annotation.
func (in *inference) binding(b ir.Binding) {
	first, defs := effects.Var(in.flows.Len()), ir.Functions(b)
	if val, ok := b.(*ir.Val); ok && defs == nil {
		if value := in.expr(val.Value); val.Var != nil {
			in.vars[val.Var] = value
		}
		return
	}
	for _, d := range defs {
		if _, ok := in.exprs[d.Lambda]; !ok {
			in.exprs[d.Lambda] = in.originate(d.Lambda, d.Var.Type)
		}
		in.vars[d.Var], in.defs[d.Var] = in.exprs[d.Lambda], d.Lambda
	}
	for _, d := range defs {
		in.function(d.Lambda, in.vars[d.Var])
	}
	// Each scheme costs a search of its group, which a large group cannot afford.
	if in.polymorphic && len(defs) <= maxGeneralised && in.ctx.Err() == nil {
		for _, d := range defs {
			in.schemes[d.Var] = in.generalise(in.vars[d.Var], first)
		}
	}
}

const maxGeneralised = 16

func (in *inference) tuple(e *ir.Tuple) annotated {
	t, elems := &ir.TupleType{Labels: e.Labels}, make([]annotated, len(e.Elems))
	for i, x := range e.Elems {
		elems[i] = in.expr(x)
		t.Elems = append(t.Elems, elems[i].typ)
	}
	tuple := in.originate(e, t)
	for i, part := range in.parts(tuple) {
		in.store(tuple, elems[i], part)
	}
	return tuple
}

func (in *inference) place(cell annotated, region ir.Expr) {
	if region != nil {
		in.equate(cell, in.parts(in.expr(region))[0])
	}
}

func (in *inference) extend(e *ir.Extend) annotated {
	ctx := in.parts(in.expr(e.Ctx))
	root, cell := ctx[0], ctx[1]
	in.matched[e] = cell
	fields := make([]annotated, len(e.Con.Fields))
	for i, t := range e.Con.Fields {
		fields[i] = in.field(cell, t)
	}
	places, hole := ir.SplitFields(e, fields, func(tuple annotated, _ ir.PathStep) []annotated { return in.parts(tuple) })
	for i, arg := range e.Args {
		value := in.expr(arg)
		in.relate(value, places[i])
		in.kept = append(in.kept, keeping{value.top(), e})
	}
	in.place(cell, e.At)
	result := in.fresh(ir.ContextOf(root.typ, hole.typ))
	in.equate(root, in.parts(result)[0])
	in.equate(hole, in.parts(result)[1])
	return result
}

func (in *inference) match(e *ir.Match) annotated {
	x := in.expr(e.X)
	in.matched[e] = x
	var branches []annotated
	for _, arm := range e.Arms {
		for _, v := range arm.Vars {
			in.vars[v] = in.field(x, v.Type)
		}
		branches = append(branches, in.expr(arm.Body))
	}
	if e.Default != nil {
		branches = append(branches, in.expr(e.Default))
	}
	return in.meet(branches...)
}

func (in *inference) join(e *ir.Join) annotated {
	result := in.fresh(e.Points[0].Label.Type)
	for _, p := range e.Points {
		in.labels[p.Label], in.params[p.Label] = result, p.Params
		in.bindFresh(p.Params...)
	}
	for _, p := range e.Points {
		in.into(p.Body, result)
	}
	in.into(e.Body, result)
	return result
}
