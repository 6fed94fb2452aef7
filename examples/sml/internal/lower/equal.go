package lower

import (
	"slices"

	"github.com/tilia-ir/tilia/examples/sml/internal/types"
	"github.com/tilia-ir/tilia/ir"
)

// A vector is an array in the IR, whose equality is identity. So at a type that
// holds a vector, = is a function written here, and a polymorphic value that is
// used at such a type takes that function as an argument. No other value pays.

// An instantiation is a use of an equality type variable at a type.
type instantiation struct {
	param *types.Var
	arg   types.Type
}

// markComparers finds the type variables that need a function for their equality,
// and reports whether there are any.
func (l *lowerer) markComparers() bool {
	before := len(l.compared)
	for changed := true; changed; {
		changed = false
		for _, in := range slices.Backward(l.instantiations) {
			if !l.compared[in.param] && l.holdsVector(in.arg, map[*types.TyCon]bool{}) {
				l.compared[in.param], changed = true, true
			}
		}
	}
	return len(l.compared) > before
}

// holdsVector reports whether comparing at t may come to a vector.
func (l *lowerer) holdsVector(t types.Type, seen map[*types.TyCon]bool) (holds bool) {
	types.Walk(t, func(t types.Type) bool {
		switch t := t.(type) {
		case *types.Var:
			holds = holds || l.compared[t]
		case *types.App:
			c := t.Con
			if holds = holds || c == types.Vector; c == types.Ref || c == types.Array {
				return false
			}
			if c.Rep != nil {
				holds = holds || l.holdsVector(c.Rep.Apply(t.Args), seen)
				return false
			}
			if len(c.Cons) > 0 && !seen[c] {
				seen[c] = true
				holds = holds || slices.ContainsFunc(c.Cons, func(con *types.Con) bool { return con.Arg != nil && l.holdsVector(con.Arg, seen) })
			}
		}
		return !holds
	})
	return holds
}

func comparerType(t ir.Type) ir.Type { return ir.FuncOf([]ir.Type{t, t}, ir.Bool) }

// comparing returns what lower does, as a function of the equality of each of params
// that needs one, if any does.
func (l *lowerer) comparing(o ir.Origin, params []*types.Var, lower func() ir.Expr) ir.Expr {
	var comparers []*ir.Var
	for _, p := range params {
		if l.compared[p] {
			defer func(outer *ir.Var) { l.comparers[p] = outer }(l.comparers[p])
			l.comparers[p] = &ir.Var{Origin: o, Name: "equal", Type: comparerType(l.typ(p))}
			comparers = append(comparers, l.comparers[p])
		}
	}
	if comparers == nil {
		return lower()
	}
	return &ir.Lambda{Origin: o, Params: comparers, Body: lower()}
}

// comparingType returns the type of what comparing makes of a value of type t.
func (l *lowerer) comparingType(params []*types.Var, t ir.Type) ir.Type {
	var comparers []ir.Type
	for _, p := range params {
		if l.compared[p] {
			comparers = append(comparers, comparerType(l.typ(p)))
		}
	}
	if comparers == nil {
		return t
	}
	return ir.FuncOf(comparers, t)
}

// comparerArgs returns the functions to pass for params, used at args.
func (l *lowerer) comparerArgs(o ir.Origin, params []*types.Var, args []types.Type) (fns []ir.Expr) {
	for i, p := range params {
		if p.Equality {
			l.instantiations = append(l.instantiations, instantiation{p, args[i]})
		}
		if l.compared[p] {
			fns = append(fns, l.comparer(o, args[i]))
		}
	}
	return fns
}

func (l *lowerer) pair(o ir.Origin, t types.Type) (a, b *ir.Var) {
	return &ir.Var{Origin: o, Name: "a", Type: l.typ(t)}, &ir.Var{Origin: o, Name: "b", Type: l.typ(t)}
}

func (l *lowerer) comparer(o ir.Origin, t types.Type) *ir.Lambda {
	a, b := l.pair(o, t)
	return &ir.Lambda{Origin: o, Params: []*ir.Var{a, b}, Body: l.equal(o, t, use(o, a), use(o, b))}
}

// equal compares the values of x and y, which have the type t.
func (l *lowerer) equal(o ir.Origin, t types.Type, x, y ir.Expr) ir.Expr {
	v, _ := types.Resolve(t).(*types.Var)
	app, _ := types.Resolve(t).(*types.App)
	switch {
	case l.comparers[v] != nil:
		return &ir.Call{Origin: o, Fn: use(o, l.comparers[v]), Args: []ir.Expr{x, y}}
	case app == nil || !l.holdsVector(t, map[*types.TyCon]bool{}):
		return &ir.Op{Origin: o, Prim: ir.Eq, TypeArgs: []ir.Type{l.typ(t)}, Args: []ir.Expr{x, y}}
	case app.Con.Rep != nil:
		return l.equal(o, app.Con.Rep.Apply(app.Args), x, y)
	case app.Con == types.Record:
		var b block
		x, y = b.atom(x, l.typ(t)), b.atom(y, l.typ(t))
		return ir.Let(b, l.allEqual(o, app.Args, func(i int) (ir.Expr, ir.Expr) {
			return l.field(o, x, app, i), l.field(o, y, app, i)
		}))
	}
	fn := l.instance(o, l.equality(o, app.Con), slices.Concat(app.Args, types.AsTypes(app.Con.Free)))
	return &ir.Call{Origin: o, Fn: fn, Args: []ir.Expr{x, y}}
}

// allEqual compares fields in order, the last in tail position.
func (l *lowerer) allEqual(o ir.Origin, ts []types.Type, field func(int) (x, y ir.Expr)) (all ir.Expr) {
	all = ir.At(o, ir.BoolLit(true))
	for i, t := range slices.Backward(ts) {
		x, y := field(i)
		if test := l.equal(o, t, x, y); i == len(ts)-1 {
			all = test
		} else {
			all = ir.At(o, ir.If(test, all, ir.BoolLit(false)))
		}
	}
	return all
}

// equality returns the function that compares vectors or the values of a
// datatype, given those that compare its parameters.
func (l *lowerer) equality(o ir.Origin, c *types.TyCon) variable {
	if v, ok := l.equalities[c]; ok {
		return v
	}
	// The parameters are new, since marking those of c would change what holds a vector.
	var own []*types.Var
	for _, p := range c.Params {
		v := &types.Var{Name: p.Name}
		own, l.compared[v] = append(own, v), true
	}
	params, self := slices.Concat(own, c.Free), &types.App{Con: c, Args: types.AsTypes(own)}
	l.under(params, func(typeParams []*ir.TypeVar) {
		v := &ir.Var{Origin: o, Name: "equal_" + c.Name, TypeParams: typeParams, Type: l.comparingType(params, comparerType(l.typ(self)))}
		l.equalities[c] = variable{Var: v, params: params}
		fn := l.comparing(o, params, func() ir.Expr {
			a, b := l.pair(o, self)
			if c == types.Vector {
				return ir.At(o, ir.Fn([]*ir.Var{a, b}, l.equalVectors(o, own[0], a, b)))
			}
			return ir.At(o, ir.Fn([]*ir.Var{a, b}, l.equalCells(o, self, a, b)))
		})
		l.equalFuns = append(l.equalFuns, ir.Fun{Var: v, Lambda: fn.(*ir.Lambda)})
	})
	return l.equalities[c]
}

func (l *lowerer) equalVectors(o ir.Origin, elem types.Type, a, b *ir.Var) ir.Expr {
	loop, i := &ir.Label{Name: "from", Type: ir.Bool}, ir.NewVar("i", ir.Int)
	length := func(v *ir.Var) ir.Expr { return ir.ArrayLength.Of(ir.Use(v)) }
	at := func(v *ir.Var) ir.Expr { return ir.ArrayGet.Of(ir.Use(v), ir.Use(i)) }
	from := func(start ir.Expr) ir.Expr { return &ir.Jump{Label: loop, Args: []ir.Expr{start}} }
	step := ir.If(l.equal(o, elem, at(a), at(b)), from(ir.IntAddWrap.Of(ir.Use(i), ir.IntLit(1))), ir.BoolLit(false))
	return &ir.Join{
		Origin: o,
		Points: []ir.Point{{Label: loop, Params: []*ir.Var{i}, Body: ir.If(ir.IntLt.Of(ir.Use(i), length(a)), step, ir.BoolLit(true))}},
		Body:   ir.If(ir.Eq.Of(length(a), length(b)), from(ir.IntLit(0)), ir.BoolLit(false)),
	}
}

func (l *lowerer) equalCells(o ir.Origin, t *types.App, a, b *ir.Var) ir.Expr {
	outer := &ir.Match{Origin: o, X: use(o, a)}
	for _, con := range t.Con.Cons {
		var (
			ts     []types.Type
			xs, ys []*ir.Var
		)
		for _, field := range fieldTypes(con) {
			field = types.Scheme{Params: t.Con.Params, Body: field}.Apply(t.Args)
			x, y := l.pair(o, field)
			ts, xs, ys = append(ts, field), append(xs, x), append(ys, y)
		}
		same := l.allEqual(o, ts, func(i int) (ir.Expr, ir.Expr) { return use(o, xs[i]), use(o, ys[i]) })
		inner := ir.Switch(use(o, b), ir.Case(l.con(con), ys, same))
		if len(t.Con.Cons) > 1 {
			inner.Default = ir.BoolLit(false)
		}
		outer.Arms = append(outer.Arms, ir.Case(l.con(con), xs, inner))
	}
	return outer
}
