package simplify

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

const (
	maxLiftedVars = 8   // free variables that become parameters
	maxFreeVars   = 256 // free variables that are recorded, functions included
)

// A closure records the local variables that a group of functions uses.
type closure struct {
	parent *closure
	opened int // the time at which the walk entered it
	free   []*ir.Var
	stays  bool // free is incomplete, or the group is in the scope of type parameters
}

// A local is a variable that is not bound at the top level.
type local struct {
	bound   int // the time at which the walk entered its scope
	lastUse int
}

// A lifted function stands at the top level and takes extra arguments first.
type lifted struct {
	v     *ir.Var
	extra []*ir.Var
}

type lifter struct {
	*census
	clock    int
	current  *closure
	generic  bool // within a polymorphic binding
	locals   map[*ir.Var]*local
	closures map[*ir.Funs]*closure

	lifted  map[*ir.Var]lifted
	renamed map[*ir.Var]*ir.Var // the extra parameters in scope
	defs    []ir.Fun            // taken from the current top-level binding
}

// lift moves local functions to the top level: those that have no free
// variables, and those that have few and are only ever called. It expects every
// function to have a name, and leaves the scope of type parameters alone.
func lift(c *census, program []ir.Binding) []ir.Binding {
	l := &lifter{census: c, locals: map[*ir.Var]*local{}, closures: map[*ir.Funs]*closure{}, lifted: map[*ir.Var]lifted{}}
	var out []ir.Binding
	for _, b := range program {
		if bindsTypes(b) || ir.LocalRefContent(b) != nil {
			out = append(out, b)
			continue
		}
		ir.MapBinding(b, l.collect)
		l.defs = nil
		b = ir.MapBinding(b, l.rewrite)
		if funs, ok := b.(*ir.Funs); ok {
			// The next tidying splits this into its components.
			out = append(out, &ir.Funs{Origin: funs.Origin, Defs: slices.Concat(l.defs, funs.Defs)})
			continue
		}
		if len(l.defs) > 0 {
			out = append(out, &ir.Funs{Origin: b.Source(), Defs: l.defs})
		}
		out = append(out, b)
	}
	return out
}

func bindsTypes(b ir.Binding) bool {
	if v, ok := b.(*ir.Val); ok {
		return v.Var != nil && polymorphic(v.Var)
	}
	return slices.ContainsFunc(b.(*ir.Funs).Defs, func(d ir.Fun) bool { return polymorphic(d.Var) })
}

// collect finds the free variables of the groups in e, which it returns.
func (l *lifter) collect(e ir.Expr) ir.Expr {
	l.clock++
	for v := range ir.Binders(e) {
		l.locals[v] = &local{bound: l.clock}
	}
	switch e := e.(type) {
	case *ir.Ident:
		if v := l.locals[e.Var]; v != nil {
			// A closure that was open at the last use has the variable already.
			for c := l.current; c != nil && c.opened > max(v.bound, v.lastUse); c = c.parent {
				if c.stays = c.stays || len(c.free) == maxFreeVars; !c.stays {
					c.free = append(c.free, e.Var)
				}
			}
			v.lastUse = l.clock
		}
	case *ir.Block:
		for _, b := range e.Bindings {
			outer, generic := l.current, l.generic
			l.generic = generic || bindsTypes(b)
			if funs, ok := b.(*ir.Funs); ok {
				l.clock++
				l.current = &closure{parent: outer, opened: l.clock, stays: l.generic}
				l.closures[funs] = l.current
			}
			ir.MapBinding(b, l.collect)
			l.current, l.generic = outer, generic
		}
		l.collect(e.Body)
		return e
	}
	return ir.MapChildren(e, l.collect)
}

// extraParams returns the variables to pass to the functions of b, if they are
// to be lifted.
func (l *lifter) extraParams(b *ir.Funs) (extra []*ir.Var, ok bool) {
	c := l.closures[b]
	if c.stays {
		return nil, false
	}
	own := map[*ir.Var]bool{}
	for _, d := range b.Defs {
		own[d.Var] = true
	}
	for _, v := range c.free {
		needs := []*ir.Var{v}
		if f, ok := l.lifted[v]; ok {
			needs = f.extra
		}
		for _, w := range needs {
			if !own[w] && !slices.Contains(extra, w) {
				extra = append(extra, w)
			}
		}
		if len(extra) > maxLiftedVars {
			return nil, false
		}
	}
	escapes := slices.ContainsFunc(b.Defs, func(d ir.Fun) bool { return l.of(d.Var).escapes() || d.Lambda.Traits.HasLaws() })
	return extra, len(extra) == 0 || !escapes && !slices.ContainsFunc(extra, polymorphic)
}

func (l *lifter) rewrite(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Ident:
		if f, ok := l.lifted[e.Var]; ok {
			return use(e.Origin, f.v)
		}
		if v := l.renamed[e.Var]; v != nil {
			return use(e.Origin, v)
		}
	case *ir.Call:
		if f := l.lifted[term.Var(e.Fn)]; len(f.extra) > 0 {
			return ir.MapChildren(&ir.Call{Origin: e.Origin, Fn: e.Fn, Args: slices.Concat(ir.Uses(f.extra), e.Args), MustTail: e.MustTail}, l.rewrite)
		}
	case *ir.Block:
		var bindings []ir.Binding
		for _, b := range e.Bindings {
			if funs, ok := b.(*ir.Funs); !ok || !l.liftGroup(funs) {
				bindings = append(bindings, ir.MapBinding(b, l.rewrite))
			}
		}
		return &ir.Block{Origin: e.Origin, Bindings: bindings, Body: l.rewrite(e.Body)}
	}
	return ir.MapChildren(e, l.rewrite)
}

func (l *lifter) liftGroup(b *ir.Funs) bool {
	extra, ok := l.extraParams(b)
	if !ok {
		return false
	}
	for _, d := range b.Defs {
		l.lifted[d.Var] = lifted{withParams(d.Var, slices.Concat(extra, d.Lambda.Params)), extra}
	}
	outer := l.renamed
	for _, d := range b.Defs {
		params := term.Fresh(extra)
		l.renamed = map[*ir.Var]*ir.Var{}
		for i, v := range extra {
			l.renamed[v] = params[i]
		}
		lambda := &ir.Lambda{Origin: d.Lambda.Origin, Params: append(params, d.Lambda.Params...), Body: l.rewrite(d.Lambda.Body), Traits: d.Lambda.Traits}
		l.defs = append(l.defs, ir.Fun{Var: l.lifted[d.Var].v, Lambda: lambda})
	}
	l.renamed = outer
	return true
}
