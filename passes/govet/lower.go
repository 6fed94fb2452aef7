package govet

import (
	"fmt"
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// maxCopies bounds the copies of one function, which could otherwise be
// exponentially many. Further calls share the original.
const maxCopies = 256

// A lowering is an IR program that has the tail calls of a package, and of all
// that these may lead to. Every function in it has the type () -> (). A place
// becomes one ref for each selector that is asked of it:
//
//	func next() { hook() }        val hook = ref.new(nothing)
//	func init() { hook = next }   fun next() = ref.get(hook)()
//	                              do ref.set(hook, next)
//
// A function that hands its parameters on to a tail call is copied for each list
// of arguments, so that two uses of one helper do not look like a cycle.
type lowering struct {
	program *ir.Program
	calls   []*ir.Call
	origins map[*ir.Call]origin

	keep      func(*tailCall) bool
	funcs     map[place]owned
	into      map[place][]flow
	cells     map[slot]*ir.Var
	instances map[string]*ir.Var
	copies    map[place]int
	work      []func()

	nothing    *ir.Var
	refs, sets []ir.Binding
	defs       []ir.Fun
}

// An owned is a function and its package.
type owned struct {
	*function
	pkg *summary
}

// An origin says which Go call an IR call stands for.
type origin struct {
	caller owned
	call   *tailCall
}

type slot struct {
	place    place
	selector selector
}

// lower leaves out the calls that keep rejects.
func lower(pkg *linked, keep func(*tailCall) bool) *lowering {
	l := &lowering{
		origins:   map[*ir.Call]origin{},
		keep:      keep,
		funcs:     map[place]owned{},
		into:      map[place][]flow{},
		cells:     map[slot]*ir.Var{},
		instances: map[string]*ir.Var{},
		copies:    map[place]int{},
		nothing:   ir.NewVar("nothing", ir.FuncOf(nil, ir.Unit)),
	}
	for _, s := range pkg.all {
		for _, f := range s.Funcs {
			l.funcs[f.Place] = owned{f, s}
		}
		for _, f := range s.Flows {
			l.into[f.To] = append(l.into[f.To], f)
		}
	}
	for _, f := range pkg.own.Funcs {
		l.instance(owned{f, pkg.own}, nil)
	}
	for ; len(l.work) > 0; l.work = l.work[1:] {
		l.work[0]()
	}
	bindings := append([]ir.Binding{ir.Define(l.nothing, nil, ir.Group())}, l.refs...)
	if len(l.defs) > 0 {
		bindings = append(bindings, &ir.Funs{Defs: l.defs})
	}
	l.program = &ir.Program{Bindings: append(bindings, l.sets...)}
	return l
}

// instance returns the copy of f for the given arguments.
func (l *lowering) instance(f owned, args []argument) *ir.Var {
	args = slices.DeleteFunc(slices.Clone(args), func(a argument) bool {
		return !f.handsOn(a.Param) || slices.Equal(a.From, []place{a.Param})
	})
	key := instanceKey(f.Place, args)
	if l.instances[key] == nil && l.copies[f.Place] >= maxCopies {
		args, key = nil, instanceKey(f.Place, nil)
	}
	if v := l.instances[key]; v != nil {
		return v
	}
	v := ir.NewVar(f.Name, l.nothing.Type)
	l.instances[key] = v
	l.copies[f.Place]++
	l.work = append(l.work, func() {
		l.defs = append(l.defs, ir.Fun{Var: v, Lambda: ir.Fn(nil, l.body(f, args))})
	})
	return v
}

func instanceKey(f place, args []argument) string { return fmt.Sprintf("%q%q", f, args) }

// handsOn reports whether a tail call of f calls or passes param.
func (f *function) handsOn(param place) bool {
	return slices.ContainsFunc(f.Calls, func(c *tailCall) bool {
		return slices.Contains(c.Callee, param) || slices.ContainsFunc(c.Args, func(a argument) bool {
			return slices.Contains(a.From, param)
		})
	})
}

// body makes any one of the tail calls of f, or none.
func (l *lowering) body(f owned, args []argument) ir.Expr {
	choice := &ir.Match{X: ir.IntLit(0), Default: ir.Group()}
	for _, c := range f.Calls {
		if !l.keep(c) {
			continue
		}
		var passed []argument
		for _, a := range c.Args {
			passed = append(passed, argument{a.Param, substitute(a.From, args)})
		}
		for _, callee := range substitute(c.Callee, args) {
			if fn := l.read(slot{callee, c.Selector}, passed); fn != nil {
				call := ir.Apply(fn)
				l.calls, l.origins[call] = append(l.calls, call), origin{f, c}
				choice.Arms = append(choice.Arms, ir.Arm{Value: ir.IntConst(int64(len(choice.Arms))), Body: call})
			}
		}
	}
	if len(choice.Arms) == 0 {
		return choice.Default
	}
	return choice
}

// substitute replaces parameters by their arguments, and returns a sorted set.
func substitute(places []place, args []argument) (result []place) {
	for _, p := range places {
		if i := slices.IndexFunc(args, func(a argument) bool { return a.Param == p }); i >= 0 {
			result = append(result, args[i].From...)
		} else {
			result = append(result, p)
		}
	}
	slices.Sort(result)
	return slices.Compact(result)
}

// read returns the function in s, or nil if it can hold none that makes a tail
// call. If s is itself a function, the result is its copy for args.
func (l *lowering) read(s slot, args []argument) ir.Expr {
	if f, ok := l.funcs[s.place]; ok && s.selector == itself {
		return ir.Use(l.instance(f, args))
	}
	if len(l.into[s.place]) == 0 {
		return nil
	}
	cell := l.cells[s]
	if cell == nil {
		cell = ir.NewVar("cell", ir.RefOf(l.nothing.Type))
		l.cells[s] = cell
		l.refs = append(l.refs, ir.Bind(cell, ir.RefNew.Of(ir.Use(l.nothing))))
		l.work = append(l.work, func() { l.fill(cell, s) })
	}
	return ir.RefGet.Of(ir.Use(cell))
}

// fill assigns to cell all that flows to s.
func (l *lowering) fill(cell *ir.Var, s slot) {
	for _, f := range l.into[s.place] {
		from := slot{f.From, s.selector}
		if f.Only == s.selector {
			from.selector = f.As
		} else if f.Only != "" {
			continue
		}
		if fn := l.read(from, nil); fn != nil {
			l.sets = append(l.sets, ir.Do(ir.RefSet.Of(ir.Use(cell), fn)))
		}
	}
}
