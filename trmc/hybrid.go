package trmc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// Hybrid returns the instance of section 6.1: constructor contexts that are
// updated in place at their first use, and copied at any later one. [Constructors]
// turns to it where it must.
func Hybrid() Instance {
	return Instance{Name: "hybrid", New: func(c *Cycle) Contexts { return &hybrid{Cycle: c} }}
}

// A hybrid context is made of
//
//	cells    an in-place context
//	depth    the number of frames in it
//	filled   a ref to the number of holes that have been filled in those cells
//	path     which shape each frame has, the innermost first; only if there are several
//
// The contexts that grow from one another in place share one ref, so the hole of
// any of them is still open just when filled holds its depth. What the hole holds
// could not tell: the empty list looks the same as nothing at all. Testing and
// setting filled are not one step, so goroutines must not share a context.
type hybrid struct {
	*Cycle
	shapes [][]*ir.Extend

	path        *ir.Named
	start, step *ir.Con
	rebuild     *ir.Ident
}

func (h *hybrid) shapeOf(cells []*ir.Extend) int {
	return slices.IndexFunc(h.shapes, func(shape []*ir.Extend) bool {
		return slices.EqualFunc(shape, cells, func(a, b *ir.Extend) bool { return a.Con == b.Con && a.SameHole(b) })
	})
}

func (h *hybrid) Accepts(f Frame) (bool, string) {
	cells, whyNot := cellsOf(f)
	switch {
	case len(cells) == 0:
		return false, whyNot
	case !h.regular:
		return false, needsMono
	case !ir.Identical(f.Hole.Type, ir.TypeOf(f.Expr)):
		return false, "control may not be linear, and a context that is copied needs a hole of its own type"
	case !h.Linear() && h.r.goroutinesShare():
		return false, "control may not be linear, and several goroutines may resume one continuation"
	}
	if h.shapeOf(cells) < 0 {
		h.shapes = append(h.shapes, cells)
	}
	return true, ""
}

func (h *hybrid) Types(result, hole ir.Type) []ir.Type {
	types := []ir.Type{ir.ContextOf(result, hole), ir.Int, ir.RefOf(ir.Int)}
	if len(h.shapes) < 2 {
		return types
	}
	if h.path == nil {
		h.path = h.NewData("path")
		h.start, h.step = h.AddCon(h.path, "Start"), h.AddCon(h.path, "Step", ir.Int, h.path)
	}
	return append(types, h.path)
}

func (h *hybrid) Empty(result ir.Type) Context {
	k := append(inPlace{}.Empty(result), ir.IntLit(0), ir.RefNew.Of(ir.IntLit(0)))
	if h.path != nil {
		k = append(k, construct(h.path, h.start))
	}
	return k
}

// claim returns bindings that use k up, after which cells has an open hole and
// filled counts for it.
func (h *hybrid) claim(k Context) (bindings []ir.Binding, cells, filled ir.Expr, depth *ir.Var) {
	result := ir.TypeParts(ir.TypeOf(k[0]))[0]
	copied := ir.If(ir.Eq.Of(k[1], ir.IntLit(0)), inPlace{}.Empty(result)[0],
		ir.Apply(h.copier(result), slices.Concat(Context{ir.ContextRoot.Of(k[0]), k[1]}, k[3:])...))
	own := ir.If(ir.Eq.Of(ir.RefGet.Of(k[2]), k[1]), ir.Group(k[0], k[2]), ir.Group(copied, ir.RefNew.Of(ir.IntLit(0))))
	pair, depth := h.NewVar("own", ir.TypeOf(own)), h.NewVar("depth", ir.Int)
	cells, filled = ir.Elem(ir.Use(pair), 0), ir.Elem(ir.Use(pair), 1)
	return []ir.Binding{
		ir.Bind(pair, own),
		ir.Bind(depth, ir.IntAddWrap.Of(k[1], ir.IntLit(1))),
		ir.Do(ir.RefSet.Of(filled, ir.Use(depth))),
	}, cells, filled, depth
}

// Extend fills the hole at once: control could be captured, and come back, between
// a claim and a later use.
func (h *hybrid) Extend(k Context, f Frame) ([]ir.Binding, Context) {
	shape, _ := cellsOf(f)
	bindings, cells, filled, depth := h.claim(k)
	longer := h.NewVar("k", ir.TypeOf(k[0]))
	next := Context{ir.Use(longer), ir.Use(depth), filled}
	if h.path != nil {
		next = append(next, construct(h.path, h.step, ir.IntLit(int64(h.shapeOf(shape))), k[3]))
	}
	return append(bindings, ir.Bind(longer, extendAll(cells, shape))), next
}

func (h *hybrid) Apply(k Context, x ir.Expr) ir.Expr {
	if len(h.shapes) == 0 {
		return x
	}
	bindings, cells, _, _ := h.claim(k)
	return ir.Let(bindings, ir.ContextApply.Of(cells, x))
}

// copier returns the function that copies the first frames of a value into a new
// context, given their number and perhaps their path: the paper's append.
func (h *hybrid) copier(t ir.Type) *ir.Ident {
	if h.rebuild != nil {
		return h.rebuild
	}
	params := []*ir.Var{h.NewVar("root", t), h.NewVar("depth", ir.Int)}
	if h.path != nil {
		params = append(params, h.NewVar("path", h.path))
	}
	h.rebuild = h.Define("copy", params, ir.ContextOf(t, t), func() ir.Expr {
		loop := &ir.Label{Name: "copy", Type: ir.ContextOf(t, t)}
		start := func(rest ir.Expr) ir.Expr {
			return &ir.Jump{Label: loop, Args: []ir.Expr{inPlace{}.Empty(t)[0], ir.Use(params[0]), rest}}
		}
		if h.path == nil {
			return &ir.Join{Points: []ir.Point{h.countedLoop(loop, t)}, Body: start(ir.Use(params[1]))}
		}
		reverse := &ir.Label{Name: "reverse", Type: loop.Type}
		return &ir.Join{
			Points: []ir.Point{h.guidedLoop(loop, t), h.reversal(reverse, start)},
			Body:   &ir.Jump{Label: reverse, Args: []ir.Expr{ir.Use(params[2]), construct(h.path, h.start)}},
		}
	})
	return h.rebuild
}

// countedLoop copies a number of frames of the only shape.
func (h *hybrid) countedLoop(loop *ir.Label, t ir.Type) ir.Point {
	k, from, left := h.NewVar("k", loop.Type), h.NewVar("from", t), h.NewVar("left", ir.Int)
	again := h.copyFrame(h.shapes[0], ir.Use(k), ir.Use(from), loop, ir.IntSubWrap.Of(ir.Use(left), ir.IntLit(1)))
	return ir.Point{Label: loop, Params: []*ir.Var{k, from, left}, Body: ir.If(ir.Eq.Of(ir.Use(left), ir.IntLit(0)), ir.Use(k), again)}
}

// guidedLoop copies a frame for each step of a path, the outermost first.
func (h *hybrid) guidedLoop(loop *ir.Label, t ir.Type) ir.Point {
	k, from, path := h.NewVar("k", loop.Type), h.NewVar("from", t), h.NewVar("path", h.path)
	return ir.Point{Label: loop, Params: []*ir.Var{k, from, path}, Body: h.matchPath(path, ir.Use(k), func(shape, rest ir.Expr) ir.Expr {
		choice := &ir.Match{X: shape, Default: h.copyFrame(h.shapes[0], ir.Use(k), ir.Use(from), loop, rest)}
		for i := 1; i < len(h.shapes); i++ {
			choice.Arms = append(choice.Arms, ir.Arm{Value: ir.IntConst(int64(i)), Body: h.copyFrame(h.shapes[i], ir.Use(k), ir.Use(from), loop, rest)})
		}
		return choice
	})}
}

// reversal reverses a path, and then goes on with it.
func (h *hybrid) reversal(loop *ir.Label, then func(ir.Expr) ir.Expr) ir.Point {
	path, done := h.NewVar("path", h.path), h.NewVar("done", h.path)
	return ir.Point{Label: loop, Params: []*ir.Var{path, done}, Body: h.matchPath(path, then(ir.Use(done)), func(shape, rest ir.Expr) ir.Expr {
		return &ir.Jump{Label: loop, Args: []ir.Expr{rest, construct(h.path, h.step, shape, ir.Use(done))}}
	})}
}

func (h *hybrid) matchPath(path *ir.Var, start ir.Expr, step func(shape, rest ir.Expr) ir.Expr) ir.Expr {
	shape, rest := h.NewVar("shape", ir.Int), h.NewVar("rest", h.path)
	return ir.Switch(ir.Use(path), ir.Case(h.start, nil, start), ir.Case(h.step, []*ir.Var{shape, rest}, step(ir.Use(shape), ir.Use(rest))))
}

// copyFrame extends k with copies of the cells at from, which have the given
// shape, and goes round the loop with what lies in their hole.
func (h *hybrid) copyFrame(shape []*ir.Extend, k, from ir.Expr, loop *ir.Label, rest ir.Expr) ir.Expr {
	if len(shape) == 0 {
		return &ir.Jump{Label: loop, Args: []ir.Expr{k, from, rest}}
	}
	cell := *shape[0]
	var fields []*ir.Var
	for _, t := range cell.Con.FieldsAt(cell.TypeArgs) {
		fields = append(fields, h.NewVar("field", t))
	}
	args, next := ir.SplitFields(&cell, ir.Uses(fields), func(tuple ir.Expr, s ir.PathStep) (elems []ir.Expr) {
		for i := range s.Width {
			elems = append(elems, ir.Elem(tuple, i))
		}
		return elems
	})
	cell.Ctx, cell.Args = k, args
	match := ir.Switch(from, ir.Case(cell.Con, fields, h.copyFrame(shape[1:], &cell, next, loop, rest)))
	if len(cell.Con.Decl.Cons) > 1 {
		match.Default = term.Unreachable(ir.Origin{}, loop.Type)
	}
	return match
}
