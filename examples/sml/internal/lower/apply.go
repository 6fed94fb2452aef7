package lower

import (
	"slices"

	"github.com/tilia-ir/tilia/examples/sml/internal/core"
	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
	"github.com/tilia-ir/tilia/examples/sml/internal/types"
	"github.com/tilia-ir/tilia/ir"
)

// resolve returns u, or what it stands for if it is overloaded.
func resolve(u *core.Use) *core.Use {
	overload, ok := u.Def.(*core.Overload)
	if !ok {
		return u
	}
	choice := *overload.Choices[slices.Index(overload.Class, types.Resolve(u.Args[0]).(*types.App).Con)]
	choice.Node = u.Node
	return &choice
}

// use lowers a name that is not applied.
func (l *lowerer) use(u *core.Use) ir.Expr {
	u = resolve(u)
	o := origin(u.Node)
	switch def := u.Def.(type) {
	case *core.Var:
		return l.instance(o, l.variable(def), u.Args)
	case core.Con:
		if def.Arg == nil {
			return l.construct(o, u, nil)
		}
	case *core.Exn:
		if def.Arg == nil {
			return l.exception(o, def, &ir.Tuple{Origin: o})
		}
	}
	return l.expand(u.Node, u, domain(u))
}

func domain(u *core.Use) types.Type { return representation(u.Type, types.Arrow).Args[0] }

// representation returns t as the application of con that it is, even if a
// signature has made it abstract.
func representation(t types.Type, con *types.TyCon) *types.App {
	app := types.Resolve(t).(*types.App)
	for app.Con != con {
		app = types.Resolve(app.Con.Rep.Apply(app.Args)).(*types.App)
	}
	return app
}

func (l *lowerer) instance(o ir.Origin, v variable, args []types.Type) ir.Expr {
	if len(args) == 0 {
		args = types.AsTypes(v.params)
	}
	id := &ir.Ident{Origin: o, Var: v.Var, TypeArgs: l.types(args[:len(v.params)])}
	if comparers := l.comparerArgs(o, v.params, args); v.thunk || comparers != nil {
		return &ir.Call{Origin: o, Fn: id, Args: comparers}
	}
	return id
}

// expand returns fn x => f x, for an f that is no value in the IR.
func (l *lowerer) expand(at syntax.Node, f core.Exp, param types.Type) ir.Expr {
	x := &core.Var{Name: syntax.Name{Node: at, Text: "x"}, Type: param}
	params := []*ir.Var{l.declare(x)}
	return &ir.Lambda{Origin: origin(at), Params: params, Body: l.apply(origin(at), f, &core.Use{Node: at, Def: x, Type: param})}
}

func (l *lowerer) apply(o ir.Origin, f, arg core.Exp) ir.Expr {
	switch f := f.(type) {
	case *core.Selector:
		record := types.As(f.From, types.Record)
		return l.field(o, l.exp(arg), record, record.Field(f.Label))
	case *core.Use:
		switch u := resolve(f); def := u.Def.(type) {
		case core.Con:
			if flattened(def.Con) == nil {
				return l.construct(o, u, []ir.Expr{l.exp(arg)})
			}
			b, fields := l.spread(u, arg)
			return ir.Let(b, l.construct(o, u, fields))
		case core.RefCon:
			return &ir.Op{Origin: o, Prim: ir.RefNew, TypeArgs: l.types(u.Args), Args: []ir.Expr{l.exp(arg)}}
		case *core.Exn:
			return l.exception(o, def, l.exp(arg))
		case *core.Prim:
			return l.prim(o, u, def, arg)
		}
	}
	return &ir.Call{Origin: o, Fn: l.exp(f), Args: []ir.Expr{l.exp(arg)}}
}

// spread returns the elements of the record that f is applied to, and bindings
// to put before them.
func (l *lowerer) spread(f *core.Use, arg core.Exp) (b block, elems []ir.Expr) {
	if record, ok := arg.(*core.Record); ok {
		elems = l.fields(&b, record)
		return b, elems
	}
	t := representation(domain(f), types.Record)
	whole := b.atom(l.exp(arg), l.typ(t))
	for i := range t.Args {
		elems = append(elems, l.field(origin(f.Node), whole, t, i))
	}
	return b, elems
}

func (l *lowerer) construct(o ir.Origin, u *core.Use, fields []ir.Expr) ir.Expr {
	c := u.Def.(core.Con).Con
	return &ir.Construct{Origin: o, Con: l.con(c), TypeArgs: l.dataArgs(c.TyCon, u.Args), Args: fields}
}

func (l *lowerer) prim(o ir.Origin, u *core.Use, p *core.Prim, arg core.Exp) ir.Expr {
	op := &ir.Op{Origin: o, Prim: p.Op, TypeArgs: l.types(u.Args)}
	switch {
	case p == core.Cast:
		return l.exp(arg)
	case p == core.Resumable:
		return ir.At(o, ir.BoolLit(l.resumable))
	case p.Go != "":
		op.Prim = l.imported(p)
	case p.Op == ir.Callcc:
		l.resumable = true
	}
	var b block
	if len(op.Prim.Params) == 1 {
		op.Args = []ir.Expr{l.exp(arg)}
	} else {
		b, op.Args = l.spread(u, arg)
	}
	if (p.Op == ir.Eq || p.Op == ir.Ne) && l.holdsVector(u.Args[0], map[*types.TyCon]bool{}) {
		test := l.equal(o, u.Args[0], op.Args[0], op.Args[1])
		if p.Op == ir.Ne {
			test = ir.At(o, ir.If(test, ir.BoolLit(false), ir.BoolLit(true)))
		}
		return ir.Let(b, test)
	}
	if p.Swapped {
		first := b.atom(op.Args[0], p.Op.Params[0])
		op.Args = []ir.Expr{op.Args[1], first}
	}
	return ir.Let(b, op)
}

func (l *lowerer) tag(o ir.Origin, x *core.Exn) ir.Expr {
	if x.Tag != nil {
		return &ir.Op{Origin: o, Prim: x.Tag}
	}
	return use(o, l.variable(x).Var)
}

func (l *lowerer) exception(o ir.Origin, x *core.Exn, payload ir.Expr) ir.Expr {
	return ir.At(o, ir.ExnMake.Of(l.tag(o, x), payload))
}
