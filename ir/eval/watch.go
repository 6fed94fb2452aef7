package eval

import "github.com/tilia-ir/tilia/ir"

// A Seen describes the outermost part of a value, for [Options.Watch].
type Seen struct {
	// DynType is the type of what a dyn holds, which the other fields then describe.
	DynType ir.Type
	Const   ir.Const // of a number or a string
	Con     *ir.Con  // of a value of a data type, or a bool
	// Site is the Lambda, Tuple, Construct or Op that made a function, a tuple with
	// elements, a cell or a mutable value. It is nil for what came from elsewhere.
	Site ir.Expr
}

// A watcher reports the values of a run, and remembers where each was made.
type watcher struct {
	report  func(ir.Expr, Seen)
	lambdas map[*function]*ir.Lambda
	sites   map[object]ir.Expr
}

func newWatcher(report func(ir.Expr, Seen)) *watcher {
	if report == nil {
		return nil
	}
	return &watcher{report, map[*function]*ir.Lambda{}, map[object]ir.Expr{}}
}

// watched compiles e so that its value is reported, which takes it out of tail
// position.
func (c *compiler) watched(e ir.Expr, to target) {
	c.unwatched(e, target{slot: to.slot})
	c.emit(e.Source().Pos, &observe{c.watcher, e, to.slot})
	c.deliver(e.Source().Pos, to)
}

type observe struct {
	*watcher
	expr ir.Expr
	slot int
}

func (in *observe) exec(_ *machine, f *frame) error {
	v := f.slots[in.slot]
	if makes(in.expr) {
		in.sites[v.object] = in.expr
	}
	in.report(in.expr, in.see(v))
	return nil
}

func makes(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Tuple:
		return len(e.Elems) > 0
	case *ir.Construct:
		return len(e.Args) > 0
	case *ir.Op:
		return e.Prim.IsBuiltIn() && e.Prim.Effects&ir.Creates != 0
	}
	return false
}

func (w *watcher) see(v value) Seen {
	switch x := v.object.(type) {
	case *dynamic:
		seen := w.see(x.content)
		seen.DynType = x.of
		return seen
	case text:
		return Seen{Const: ir.StringConst(string(x))}
	case *cell:
		return Seen{Con: x.con, Site: w.sites[x]}
	case *closure:
		if l := w.lambdas[x.code]; l != nil {
			return Seen{Site: l}
		}
	case number:
		switch x.kind() {
		case ir.IntKind:
			return Seen{Const: ir.IntConst(v.int())}
		case ir.WordKind:
			return Seen{Const: ir.WordConst(v.bits)}
		}
		return Seen{Const: ir.FloatConst(v.float())}
	}
	return Seen{Site: w.sites[v.object]}
}
