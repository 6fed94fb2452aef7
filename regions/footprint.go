package regions

import (
	"go/token"
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A footprint says where a piece of a placed program may leave pointers to the
// cells that it allocates. It is a set of traces.
type trace struct {
	kind traceKind
	in   *ir.Var // the region, ref or array; nil if the code has no name for it
	typ  ir.Type // of the cell, or of what is written
	pos  token.Pos
}

type traceKind uint8

const (
	allocatesCell traceKind = iota
	writesRef               // or array
	capturesCell            // makes a closure that may hold one
	untraceable             // uses a control operator, or has too many traces
)

// maxTraces bounds a footprint, and so the time to find them all.
const maxTraces = 200

// A routine is a function or a join point. One without a body stands for all the
// functions of a type that are used as values.
type routine struct {
	ir.Origin
	params []*ir.Var
	body   ir.Expr
	depth  int
	around *routine // of a join point: the routine that has its Join

	entries   []entry
	backEdges [][]ir.Expr // the arguments of its tail calls of itself
	footprint []trace
	reaches   int  // the least depth at which a free variable that may hold cells is bound
	walking   bool // the walk is inside it
}

// An entry is a call or jump or, if it is blind, a use as a value.
type entry struct {
	from  *routine
	args  []ir.Expr
	blind bool
}

// footprints holds those of all the routines of a program.
type footprints struct {
	types     ir.TypeIndex
	routines  []*routine
	functions map[*ir.Lambda]*routine
	points    map[*ir.Label]*routine
	named     map[*ir.Var]*routine
	unknown   map[int]*routine      // by type
	callers   map[*ir.Call]*routine // of the calls by name; nil for a tail call

	owner  map[*ir.Var]*routine // has no top-level variables
	value  map[*ir.Var]ir.Expr  // what a variable is bound to
	partOf map[*ir.Var]ir.Expr  // what a pattern variable is a field of
	opened map[*ir.Var]bool     // by a letregion

	seen    map[traceKey]bool
	pending []placedTrace
	escapes []escape
}

type placedTrace struct {
	of *routine
	trace
}

type traceKey struct {
	of   *routine
	kind traceKind
	in   *ir.Var
	typ  int
}

// An escape is a function used as a value.
type escape struct {
	function, in *routine
}

func findFootprints(p *ir.Program) *footprints {
	f := &footprints{
		functions: map[*ir.Lambda]*routine{}, points: map[*ir.Label]*routine{}, named: map[*ir.Var]*routine{}, unknown: map[int]*routine{},
		owner: map[*ir.Var]*routine{}, value: map[*ir.Var]ir.Expr{}, partOf: map[*ir.Var]ir.Expr{}, opened: map[*ir.Var]bool{},
		callers: map[*ir.Call]*routine{}, seen: map[traceKey]bool{},
	}
	top := &routine{}
	f.block(p.Body(), top, nil)
	for _, e := range f.escapes {
		if e.function.reaches < e.function.depth {
			f.pending = append(f.pending, placedTrace{e.in, trace{kind: capturesCell, typ: ir.Unit, pos: e.function.Pos}})
		}
	}
	for i := 0; i < len(f.pending); i++ {
		f.add(f.pending[i].of, f.pending[i].trace)
	}
	return f
}

func (f *footprints) newRoutine(origin ir.Origin, params []*ir.Var, body ir.Expr, in *routine) *routine {
	r := &routine{Origin: origin, params: params, body: body, depth: in.depth + 1, reaches: in.depth + 1}
	for _, v := range params {
		f.owner[v] = r
	}
	f.routines = append(f.routines, r)
	return r
}

func (f *footprints) function(l *ir.Lambda, in *routine) *routine {
	f.functions[l] = f.newRoutine(l.Origin, l.Params, l.Body, in)
	return f.functions[l]
}

func (f *footprints) ofType(t ir.Type) *routine {
	key := f.types.Of(t)
	if f.unknown[key] == nil {
		f.unknown[key] = &routine{}
	}
	return f.unknown[key]
}

func (f *footprints) escape(function *routine, t ir.Type, in *routine) {
	function.entries = append(function.entries, entry{from: f.ofType(t), blind: true})
	f.escapes = append(f.escapes, escape{function, in})
}

// enter walks the body of r, which is inside the routine in.
func (f *footprints) enter(r, in, tailOf *routine) {
	r.walking = true
	f.walk(r.body, r, tailOf)
	r.walking, in.reaches = false, min(in.reaches, r.reaches)
}

// walk notes what e does in the routine in. It is in tail position of the function
// tailOf, if that is not nil.
func (f *footprints) walk(e ir.Expr, in, tailOf *routine) {
	if _, isLambda := e.(*ir.Lambda); !isLambda {
		for v := range ir.Binders(e) {
			f.owner[v] = in
		}
	}
	switch e := e.(type) {
	case *ir.Ident:
		if f.use(e.Var, in); f.named[e.Var] != nil {
			f.escape(f.named[e.Var], e.Var.Type, in)
		}
	case *ir.Lambda:
		r := f.function(e, in)
		f.escape(r, ir.TypeOf(e), in)
		f.enter(r, in, r)
	case *ir.Call:
		f.call(e, in, tailOf)
	case *ir.Block:
		f.block(e, in, tailOf)
	case *ir.Join:
		f.join(e, in, tailOf)
	case *ir.Match:
		f.walk(e.X, in, nil)
		for _, arm := range e.Arms {
			for _, v := range arm.Vars {
				f.partOf[v] = e.X
			}
			f.walk(arm.Body, in, tailOf)
		}
		if e.Default != nil {
			f.walk(e.Default, in, tailOf)
		}
	case *ir.Try:
		f.walk(e.Body, in, nil)
		f.walk(e.Handler, in, tailOf)
	default:
		f.leaf(e, in)
		for child := range ir.Children(e) {
			f.walk(child, in, nil)
		}
	}
}

func (f *footprints) use(v *ir.Var, in *routine) {
	if owner := f.owner[v]; owner != nil && owner.depth < in.reaches && !isFlat(v.Type) {
		in.reaches = owner.depth
	}
}

// isFlat reports whether values of type t plainly lead to no cell.
func isFlat(t ir.Type) bool {
	switch ir.KindOf(t) {
	case ir.IntKind, ir.WordKind, ir.FloatKind, ir.BoolKind, ir.StringKind, ir.RegionKind, ir.TagKind:
		return true
	case ir.DataKind:
		return !t.(*ir.Named).Decl.IsBoxed()
	case ir.RefKind, ir.ArrayKind:
		return isFlat(ir.TypeParts(t)[0])
	case ir.TupleKind:
		return len(ir.TypeParts(t)) == 0
	}
	return false
}

func (f *footprints) leaf(e ir.Expr, in *routine) {
	note := func(kind traceKind, place ir.Expr, t ir.Type) {
		f.pending = append(f.pending, placedTrace{in, trace{kind, term.Var(place), t, e.Source().Pos}})
	}
	switch e := e.(type) {
	case *ir.Construct:
		if len(e.Args) > 0 {
			note(allocatesCell, e.At, e.Con.Decl.Of())
		}
	case *ir.Extend:
		note(allocatesCell, e.At, e.Con.Decl.Of())
	case *ir.Op:
		if e.Prim.IsControl() {
			note(untraceable, nil, ir.Unit)
		} else if (e.Prim == ir.RefSet || e.Prim == ir.ArraySet) && !isFlat(e.TypeArgs[0]) {
			note(writesRef, e.Args[0], e.TypeArgs[0])
		}
	case *ir.LetRegion:
		for _, v := range e.Regions {
			f.opened[v] = true
		}
	case *ir.Jump:
		to := f.points[e.Label]
		if to.entries = append(to.entries, entry{from: in, args: e.Args}); to.walking {
			to.backEdges = append(to.backEdges, e.Args)
		}
	}
}

func (f *footprints) call(e *ir.Call, in, tailOf *routine) {
	to := f.named[term.Var(e.Fn)]
	if to == nil {
		to = f.ofType(ir.TypeOf(e.Fn))
		f.walk(e.Fn, in, nil)
	} else {
		f.use(term.Var(e.Fn), in)
		if _, shared := f.callers[e]; tailOf != nil {
			f.callers[e] = nil
		} else if !shared {
			f.callers[e] = in
		}
	}
	if to.entries = append(to.entries, entry{from: in, args: e.Args}); to == tailOf {
		to.backEdges = append(to.backEdges, e.Args)
	}
	for _, arg := range e.Args {
		f.walk(arg, in, nil)
	}
}

func (f *footprints) block(e *ir.Block, in, tailOf *routine) {
	for _, b := range e.Bindings {
		defs := ir.Functions(b)
		for _, d := range defs {
			f.named[d.Var] = f.function(d.Lambda, in)
		}
		for _, d := range defs {
			f.enter(f.named[d.Var], in, f.named[d.Var])
		}
		if val, ok := b.(*ir.Val); ok && defs == nil {
			if f.walk(val.Value, in, nil); val.Var != nil {
				f.value[val.Var] = val.Value
			}
		}
	}
	f.walk(e.Body, in, tailOf)
}

func (f *footprints) join(e *ir.Join, in, tailOf *routine) {
	for _, p := range e.Points {
		f.points[p.Label] = f.newRoutine(e.Origin, p.Params, p.Body, in)
		f.points[p.Label].around = in
	}
	for _, p := range e.Points {
		f.enter(f.points[p.Label], in, tailOf)
	}
	f.walk(e.Body, in, tailOf)
}

// add puts t in the footprint of r, and passes it on to what runs r.
func (f *footprints) add(r *routine, t trace) {
	param := slices.Index(r.params, t.in)
	switch owner := f.owner[t.in]; {
	case t.in == nil, param >= 0:
	case owner == nil && t.kind == writesRef:
		return // what a top-level variable holds is on the heap
	case owner == r && f.isNew(t.in):
		return // only what r returns, or its other traces, can lead to it
	case owner == r, owner == nil:
		t.in = nil
	}
	if len(r.footprint) >= maxTraces {
		t, param = trace{kind: untraceable, typ: ir.Unit, pos: r.Pos}, -1
	}
	key := traceKey{r, t.kind, t.in, f.types.Of(t.typ)}
	if f.seen[key] {
		return
	}
	f.seen[key], r.footprint = true, append(r.footprint, t)
	if r.around != nil && param < 0 {
		f.pending = append(f.pending, placedTrace{r.around, t})
		return
	}
	for _, e := range r.entries {
		there := t
		if e.blind {
			there.in = nil
		} else if param >= 0 {
			there.in = term.Var(e.args[param])
		}
		f.pending = append(f.pending, placedTrace{e.from, there})
	}
}

// isNew reports whether v is bound where its region, ref or array is made.
func (f *footprints) isNew(v *ir.Var) bool {
	return f.opened[v] || makesPlace(f.value[v])
}
