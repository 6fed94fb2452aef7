package regions

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A search that extends its argument must allocate in the argument's region, since
// the new cells share the old. Where nothing that outlasts a call, or a round of a
// loop, can lead to such cells, the region is rewound to where it was before:
//
//	1 + count(r, placed)
//
// becomes
//
//	1 + let val level = region.level(r) val result = count(r, placed)
//	    do region.rewind(r, level) in result end
//
// This is a [collection] with no roots, and rests on the same proof.

// leavesNone reports whether all the cells that code with the footprint allocates in
// region are dead once it has given values of the result types.
func (p *planner) leavesNone(footprint []trace, region *ir.Var, results []ir.Type) bool {
	kept, captures := slices.Clone(results), false
	for _, t := range footprint {
		switch t.kind {
		case untraceable:
			return false
		case capturesCell:
			captures = true
		case writesRef:
			kept = append(kept, t.typ)
		}
	}
	return !slices.ContainsFunc(kept, func(t ir.Type) bool {
		return p.leadsTo(t, []*ir.Var{region}) || captures && p.reach(t)[anyFunction]
	})
}

// rewoundByLoop returns the regions that the loop can rewind at the start of each round.
func (p *planner) rewoundByLoop(c *collection) (regions []*ir.Var) {
	var carried []ir.Type
	for i, v := range c.params {
		if c.varies[i] {
			carried = append(carried, v.Type)
		}
	}
	for _, t := range c.footprint {
		if t.kind == allocatesCell && c.knows(t) && p.leavesNone(c.footprint, t.in, carried) && p.accumulates(c.routine, t.in) {
			regions = append(regions, t.in)
		}
	}
	return regions
}

// rewoundByCall returns the regions to rewind after a call that the routine in makes.
// One that in has opened itself will soon be freed anyway.
func (p *planner) rewoundByCall(call *ir.Call, in *routine) (regions []*ir.Var) {
	fn := p.named[term.Var(call.Fn)]
	for _, t := range fn.footprint {
		region := t.in
		if i := slices.Index(fn.params, region); i >= 0 {
			region = term.Var(call.Args[i])
		}
		if t.kind != allocatesCell || region == nil || p.opened[region] && p.owner[region] == in || slices.Contains(regions, region) {
			continue
		}
		if p.leavesNone(fn.footprint, region, []ir.Type{ir.TypeOf(call)}) {
			regions = append(regions, region)
		}
	}
	return regions
}

// levels returns bindings that note how full the regions are, and others that rewind
// them to there.
func levels(origin ir.Origin, regions []*ir.Var) (note, rewind []ir.Binding) {
	use := func(v *ir.Var) ir.Expr { return ir.At(origin, ir.Use(v)) }
	for _, region := range regions {
		level := &ir.Var{Origin: origin, Name: "level", Type: ir.Int}
		note = append(note, ir.Bind(level, ir.At(origin, ir.RegionLevel.Of(use(region)))))
		rewind = append(rewind, ir.Do(ir.At(origin, ir.RegionRewind.Of(use(region), use(level)))))
	}
	return note, rewind
}

// rewindAfter evaluates the arguments before it notes the levels, since only the
// callee's footprint is known.
func rewindAfter(original *ir.Call, regions []*ir.Var) ir.Expr {
	var bindings []ir.Binding
	named := func(name string, value ir.Expr) ir.Expr {
		v := &ir.Var{Origin: value.Source(), Name: name, Type: ir.TypeOf(value)}
		bindings = append(bindings, ir.Bind(v, value))
		return ir.At(v.Origin, ir.Use(v))
	}
	call := *original
	call.Args = slices.Clone(call.Args)
	for i, arg := range call.Args {
		if !isAtom(arg) {
			call.Args[i] = named("arg", arg)
		}
	}
	note, rewind := levels(call.Origin, regions)
	bindings = append(bindings, note...)
	result := named("result", &call)
	return ir.Let(append(bindings, rewind...), result)
}
