package tailcall

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// A function is a known function: one whose variable names its Lambda.
type function struct {
	ir.Fun
	index   int
	binding ir.Binding
	depth   int // the number of functions around it
	uses    int
	calls   []knownCall // its own tail calls

	cycle    *cycle
	jumps    int    // how many of its uses are tail calls within its cycle
	changing []bool // for each parameter, whether such a call gives it a new value
	label    *ir.Label
}

type knownCall struct {
	*ir.Call
	callee *function
}

// isEntry reports whether anything but its own cycle uses f.
func (f *function) isEntry() bool { return f.uses > f.jumps }

// A cycle is a set of known functions that can all reach one another by tail
// calls. By the rules of scope, the outermost are bound by one Funs, and each
// of the others by a block in tail position in another member.
type cycle struct {
	outer []*function
	inner []*function // never entries
}

func (c *cycle) names() string {
	var names []string
	for _, f := range slices.Concat(c.outer, c.inner) {
		names = append(names, f.Var.Name)
	}
	return list(names, ", ")
}

// findCycles returns the known functions that lie on the cycles which opts asks
// to have turned into loops.
func findCycles(u *passes.Unit, opts Options) map[*ir.Var]*function {
	functions := knownFunctions(u.Program)
	wanted := func(caller, callee *function) bool { return !opts.NoMerge || caller == callee }
	cycles := components(functions, wanted)

	// A local function that is needed as a function cannot become a join point
	// of the one around it. Its cycle may still hold cycles of single groups.
	split := map[*cycle]bool{}
	for _, c := range cycles {
		if i := slices.IndexFunc(c.inner, (*function).isEntry); i >= 0 {
			f := c.inner[i]
			u.Remarkf(f.Var.Pos, "%s not merged into %s: it has a use that is not a tail call on their cycle", f.Var.Name, c.outer[0].Var.Name)
			split[c] = true
		}
	}
	if len(split) > 0 {
		cycles = components(functions, func(caller, callee *function) bool {
			return wanted(caller, callee) && (!split[caller.cycle] || caller.binding == callee.binding)
		})
	}

	looping := map[*ir.Var]*function{}
	for _, c := range cycles {
		members := slices.Concat(c.outer, c.inner)
		if len(members) > 1 || !opts.NoLoops {
			for _, f := range members {
				looping[f.Var] = f
			}
		}
	}
	return looping
}

// knownFunctions returns the known functions of p, with their uses and their
// tail calls to one another.
func knownFunctions(p *ir.Program) (functions []*function) {
	byVar := map[*ir.Var]*function{}
	depth := 0
	var visit func(ir.Expr) bool
	visit = func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Ident:
			if f := byVar[e.Var]; f != nil {
				f.uses++
			}
		case *ir.Lambda:
			depth++
			ir.Inspect(e.Body, visit)
			depth--
			return false
		case *ir.Block:
			for _, b := range e.Bindings {
				for _, d := range ir.Functions(b) {
					byVar[d.Var] = &function{Fun: d, index: len(functions), binding: b, depth: depth}
					functions = append(functions, byVar[d.Var])
				}
			}
		}
		return true
	}
	ir.Inspect(p.Body(), visit)
	for _, f := range functions {
		for _, call := range term.TailCalls(f.Lambda.Body) {
			if callee := byVar[term.Var(call.Fn)]; callee != nil {
				f.calls = append(f.calls, knownCall{call, callee})
			}
		}
	}
	return functions
}

// components returns the cycles made of the tail calls that follow accepts, and
// tells each function which is its own.
func components(functions []*function, follow func(caller, callee *function) bool) (cycles []*cycle) {
	successors := make([][]int, len(functions))
	for i, f := range functions {
		for _, call := range f.calls {
			if follow(f, call.callee) {
				successors[i] = append(successors[i], call.callee.index)
			}
		}
	}
	for _, f := range functions {
		f.cycle, f.jumps, f.changing = nil, 0, make([]bool, len(f.Lambda.Params))
	}
	for _, members := range effects.Components(len(functions), func(i int) []int { return successors[i] }) {
		if len(members) == 1 && !slices.Contains(successors[members[0]], members[0]) {
			continue
		}
		c := &cycle{}
		for _, i := range members {
			f := functions[i]
			f.cycle = c
			// A function is numbered before those inside it.
			if f.depth == functions[members[0]].depth {
				c.outer = append(c.outer, f)
			} else {
				c.inner = append(c.inner, f)
			}
		}
		cycles = append(cycles, c)
	}
	for _, f := range functions {
		for _, call := range f.calls {
			if f.cycle != nil && call.callee.cycle == f.cycle {
				call.callee.noteJump(call.Args)
			}
		}
	}
	return cycles
}

func (f *function) noteJump(args []ir.Expr) {
	f.jumps++
	for i, arg := range args {
		if term.Var(arg) != f.Lambda.Params[i] {
			f.changing[i] = true
		}
	}
}
