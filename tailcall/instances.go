package tailcall

import (
	"go/token"
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

const (
	// Expansion adds at most this many nodes, and twice those of the program.
	minExpansionBudget = 20_000
	// No copy takes more than one part in so many of what is left of that, so
	// large functions cannot starve the likes of apply.
	expansionShare = 8
)

// An expander gives each use of a higher-order function a copy of its binding.
// It walks each block backwards, so the uses inside copies get their own too.
type expander struct {
	unit     *passes.Unit
	sizes    map[ir.Binding]int // of the bindings that are worth copying
	budget   int
	inScope  map[*ir.Var]member // outside their own definitions
	families []family
	declined map[token.Pos]bool
}

// A template is a binding and the copies that have been made of it so far.
type template struct {
	binding ir.Binding
	taken   bool // some use has the original
	copies  []ir.Binding
}

// A member is one of the functions of a template.
type member struct {
	*template
	index int
}

// expand copies the higher-order functions that have to do with a trampoline.
func expand(u *passes.Unit, p *plan) (*ir.Program, []family) {
	x := expander{unit: u, sizes: map[ir.Binding]int{}, inScope: map[*ir.Var]member{}, declined: map[token.Pos]bool{}}
	x.budget = minExpansionBudget + 2*x.survey(p.program.Body(), p)
	return p.program.WithBindings(x.block(p.program.Body()).Bindings), x.families
}

// survey finds the bindings in e that are worth copying, and returns its size.
func (x *expander) survey(e ir.Expr, p *plan) int {
	size := 1
	measure := func(child ir.Expr) ir.Expr {
		size += x.survey(child, p)
		return child
	}
	block, ok := e.(*ir.Block)
	if !ok {
		ir.MapChildren(e, measure)
		return size
	}
	for _, b := range block.Bindings {
		before, inst := size, instanceOf(b)
		ir.MapBinding(b, measure)
		// Each function has one arrow of its own, for which a twin will do.
		if arrows := p.arrowsOf(inst); len(arrows) > len(inst) && slices.ContainsFunc(arrows, p.onTrampoline) {
			x.sizes[b] = size - before
		}
	}
	measure(block.Body)
	return size
}

func instanceOf(b ir.Binding) (inst instance) {
	for _, d := range ir.Functions(b) {
		inst = append(inst, d.Var)
	}
	return inst
}

func (x *expander) expr(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Ident:
		if m, ok := x.inScope[e.Var]; ok {
			return &ir.Ident{Origin: e.Origin, Var: ir.Functions(x.instantiate(m.template))[m.index].Var}
		}
	case *ir.Block:
		return x.block(e)
	}
	return ir.MapChildren(e, x.expr)
}

func (x *expander) block(e *ir.Block) *ir.Block {
	templates := make([]template, len(e.Bindings))
	for i, b := range e.Bindings {
		if templates[i].binding = b; x.sizes[b] > 0 {
			for j, v := range instanceOf(b) {
				x.inScope[v] = member{&templates[i], j}
			}
		}
	}
	block := &ir.Block{Origin: e.Origin, Body: x.expr(e.Body)}
	for i, b := range slices.Backward(e.Bindings) {
		f := family{instanceOf(b)}
		for _, v := range f[0] {
			delete(x.inScope, v)
		}
		block.Bindings = append(block.Bindings, ir.MapBinding(b, x.expr))
		for _, c := range templates[i].copies {
			f, block.Bindings = append(f, instanceOf(c)), append(block.Bindings, ir.MapBinding(c, x.expr))
		}
		if len(f) > 1 {
			x.families = append(x.families, f)
		}
	}
	slices.Reverse(block.Bindings)
	return block
}

// instantiate returns the binding for one more use of t.
func (x *expander) instantiate(t *template) ir.Binding {
	if !t.taken {
		t.taken = true
		return t.binding
	}
	size := x.sizes[t.binding]
	if size > x.budget/expansionShare {
		if v := ir.Functions(t.binding)[0].Var; !x.declined[v.Pos] {
			x.declined[v.Pos] = true
			x.unit.Remarkf(v.Pos, "some uses of %s share one effect: it is too large to copy for each", v.Name)
		}
		return t.binding
	}
	x.budget -= size
	original := term.Block(t.binding)
	from, to := term.Bindings(original), term.Bindings(ir.Subst{}.Apply(original))
	for i, b := range from {
		if size, ok := x.sizes[b]; ok {
			x.sizes[to[i]] = size
		}
	}
	t.copies = append(t.copies, to[0])
	return to[0]
}

// A contractor redirects the uses of instances, and drops those left unused.
type contractor struct {
	replace map[*ir.Var]*ir.Var // has every variable of every instance
	used    map[*ir.Var]bool
}

func (c *contractor) unused(inst instance) bool {
	return !slices.ContainsFunc(inst, func(v *ir.Var) bool { return c.used[v] })
}

func (c *contractor) expr(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Ident:
		if v, ok := c.replace[e.Var]; ok {
			c.used[v] = true
			return &ir.Ident{Origin: e.Origin, Var: v}
		}
	case *ir.Block:
		return c.block(e)
	}
	return ir.MapChildren(e, c.expr)
}

func (c *contractor) block(e *ir.Block) *ir.Block {
	block := &ir.Block{Origin: e.Origin, Body: c.expr(e.Body)}
	for _, b := range slices.Backward(e.Bindings) {
		if inst := instanceOf(b); inst == nil || c.replace[inst[0]] == nil || !c.unused(inst) {
			block.Bindings = append(block.Bindings, ir.MapBinding(b, c.expr))
		}
	}
	slices.Reverse(block.Bindings)
	return block
}
