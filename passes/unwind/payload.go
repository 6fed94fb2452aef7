package unwind

import (
	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// An exception with a payload costs an allocation. But if those of one site are raised
// as soon as they are made, and handlers read or raise them again only before another can
// be made, then only the latest is ever looked at. Its payload can wait in a top-level
// ref, and one exception can stand for them all.

// payloads is what the analysis gathers for that.
type payloads struct {
	// intact says, during the walk, that nothing has run which may make an exception
	// since the innermost handler received its own.
	intact bool
	stale  effects.Var            // the sites that are looked at in any other way
	tagOf  map[*ir.Op]effects.Var // for each exn.make and exn.payload
}

// lookAt records that the exception e is raised or opened, and returns its sites.
func (a *analysis) lookAt(e ir.Expr, at place) effects.Var {
	sites := a.value(e, ir.ExnKind, at)
	if id, ok := e.(*ir.Ident); !ok || !a.intact || a.original(id.Var) != at.handling {
		a.include(sites, a.stale, e.Source().Pos)
	}
	return sites
}

// raise returns the sites of what e raises.
func (a *analysis) raise(e *ir.Raise, at place) effects.Var {
	if op, ok := e.X.(*ir.Op); ok && op.Prim == ir.ExnMake {
		return a.make(op, at)
	}
	return a.lookAt(e.X, at)
}

func (a *analysis) make(e *ir.Op, at place) effects.Var {
	tag := a.value(e.Args[0], ir.TagKind, at)
	a.expr(e.Args[1], at)
	a.noteTag(e, tag)
	a.intact = false
	return tag
}

// noteTag records the tag of an exn.make or exn.payload, whose operands may be dropped
// only if they are variables.
func (a *analysis) noteTag(e *ir.Op, tag effects.Var) {
	_, named := e.Args[0].(*ir.Ident)
	if _, opensVariable := e.Args[1].(*ir.Ident); !named || e.Prim == ir.ExnPayload && !opensVariable {
		a.include(tag, a.stale, e.Pos)
	}
	a.tagOf[e] = tag
}

// branches analyses the arms of a match, each of which starts as the first does.
func (a *analysis) branches(arms ...func()) {
	before, after := a.intact, true
	for _, arm := range arms {
		a.intact = before
		arm()
		after = after && a.intact
	}
	a.intact = after
}

// A slot holds the payload of the latest exception of one site.
type slot struct {
	ref, exception *ir.Var
	blank          ir.Expr // a payload
}

// A slotter moves payloads to slots.
type slotter struct {
	*analysis
	slots map[effects.Var]*slot // by tag
	at    map[ir.Expr]*slot     // by the exn.tag of the output
}

// newSlotter gives a slot to each top-level tag that can have one, and that is made with
// a payload which is not a constant.
func newSlotter(p *ir.Program, a *analysis) *slotter {
	s := &slotter{analysis: a, slots: map[effects.Var]*slot{}, at: map[ir.Expr]*slot{}}
	if a.givesToGo { // which may then run on many goroutines
		return s
	}
	computed := map[effects.Var]bool{}
	for op, tag := range a.tagOf {
		if _, constant := op.Args[1].(*ir.Lit); op.Prim == ir.ExnMake && !constant {
			computed[tag] = true
		}
	}
	refused := a.raised.Value(a.stale).union(a.raised.Value(a.pools[ir.ExnKind])).union(a.raised.Value(a.pools[ir.TagKind]))
	for _, b := range p.Bindings {
		val, ok := b.(*ir.Val)
		if !ok || val.Var == nil || !term.IsOp(val.Value, ir.ExnTag) {
			continue
		}
		tag, t := a.values[val.Var], ir.TypeParts(val.Var.Type)[0]
		if blank := blankOf(val.Origin, t, true); blank != nil && computed[tag] && a.unique[tag].intersect(refused).empty() {
			s.slots[tag] = &slot{
				ref:       &ir.Var{Origin: val.Origin, Name: val.Var.Name + "_payload", Type: ir.RefOf(t)},
				exception: &ir.Var{Origin: val.Origin, Name: val.Var.Name + "_raised", Type: ir.Exn},
				blank:     blank,
			}
			s.tagOf[val.Value.(*ir.Op)] = tag
		}
	}
	return s
}

// blankOf returns a constant of type t, or nil unless t is a number, bool or string or, if
// tuples is set, a tuple of those. A slot would keep any other payload alive with all that
// it leads to.
func blankOf(at ir.Origin, t ir.Type, tuples bool) ir.Expr {
	switch ir.KindOf(t) {
	case ir.IntKind, ir.WordKind, ir.FloatKind, ir.BoolKind, ir.StringKind:
		return term.Filler(at, t)
	}
	tuple, ok := t.(*ir.TupleType)
	if !ok || !tuples || len(tuple.Elems) == 0 {
		return nil
	}
	blank := &ir.Tuple{Origin: at, Labels: tuple.Labels}
	for _, elem := range tuple.Elems {
		part := blankOf(at, elem, false)
		if part == nil {
			return nil
		}
		blank.Elems = append(blank.Elems, part)
	}
	return blank
}

// rewrite returns what stands for the primitive old, given that its operands are rebuilt.
func (s *slotter) rewrite(old, rebuilt *ir.Op) ir.Expr {
	tag, ok := s.tagOf[old]
	slot := s.slots[tag]
	if !ok || slot == nil {
		return rebuilt
	}
	ref := &ir.Ident{Origin: old.Origin, Var: slot.ref}
	switch old.Prim {
	case ir.ExnMake:
		set := &ir.Op{Origin: old.Origin, Prim: ir.RefSet, TypeArgs: rebuilt.TypeArgs, Args: []ir.Expr{ref, rebuilt.Args[1]}}
		return ir.Let([]ir.Binding{ir.Do(set)}, &ir.Ident{Origin: old.Origin, Var: slot.exception})
	case ir.ExnPayload:
		return &ir.Op{Origin: old.Origin, Prim: ir.RefGet, TypeArgs: rebuilt.TypeArgs, Args: []ir.Expr{ref}}
	}
	s.at[rebuilt] = slot
	return rebuilt
}

// define binds each slot after its tag.
func (s *slotter) define(p *ir.Program) *ir.Program {
	var bindings []ir.Binding
	for _, b := range p.Bindings {
		bindings = append(bindings, b)
		if val, ok := b.(*ir.Val); ok && s.at[val.Value] != nil {
			slot, t := s.at[val.Value], ir.TypeParts(val.Var.Type)
			bindings = append(bindings,
				ir.Bind(slot.ref, &ir.Op{Origin: val.Origin, Prim: ir.RefNew, TypeArgs: t, Args: []ir.Expr{slot.blank}}),
				ir.Bind(slot.exception, &ir.Op{Origin: val.Origin, Prim: ir.ExnMake, TypeArgs: t, Args: []ir.Expr{ir.At(val.Origin, ir.Use(val.Var)), slot.blank}}))
		}
	}
	return p.WithBindings(bindings)
}
