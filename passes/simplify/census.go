package simplify

import (
	"cmp"
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A census says how the variables and labels of a program are used. Taking it
// also tidies the program (see tidy.go), and it describes the tidied one.
type census struct {
	*simplifier
	vars   map[*ir.Var]*usage
	labels map[*ir.Label]*usage

	functions []function // the live ones
	top       *code
	progress  bool // whether tidying did something that a further round can use

	// The state of the walk.
	code    *code
	nodes   int
	regions int // enclosing LetRegions
}

type function struct {
	ir.Fun
	*usage
}

// A usage counts the uses of a variable or label in live code.
type usage struct {
	uses    int
	calls   int   // uses as a callee, or jumps
	chained int   // calls whose result is called at once
	selects int   // uses as the operand of a Select
	passed  int   // of a parameter: uses as the same argument of a self call
	caller  *code // where one of the calls is

	*definition // nil unless this is a function or join point
}

// A definition describes a function or a join point.
type definition struct {
	params []*ir.Var
	size   int
	code   *code // of a function

	group *group
	index int   // in group.members
	refs  []int // the members that it uses
	live  bool

	selfUses, selfCalls int
	// Every cycle of definitions has a breaker, which is never inlined. Within a
	// component, the others use only breakers.
	breaker bool
	// moves says that the body takes the place of its only call.
	moves bool

	regions int  // of a join point: the LetRegions around it
	pinned  bool // of a join point: it has to stay where it is
}

// A group is the definitions of one Funs or Join, while they are walked.
type group struct {
	members []*usage
	current *usage // nil outside the members' bodies
	queue   []*usage
}

// A code is what becomes one function of the backend's: a lambda less those
// inside it, or everything at the top level that is outside functions.
type code struct {
	size, limit int
	into        *code
}

// Go's compiler takes more than linear time over one function.
const (
	maxFunctionSize = 1500
	maxTopLevelSize = 600
)

// host returns what x has in the end been moved into, and halves the path to it. An
// effects.Store would not do, since it chooses the representative itself.
func host[T any](x *T, into func(*T) **T) *T {
	for next := into(x); *next != nil; next = into(x) {
		*next = cmp.Or(*into(*next), *next)
		x = *next
	}
	return x
}

// absorb accounts for moving guests into c, unless c would become too large.
func (c *code) absorb(guests ...*code) bool {
	c = host(c, func(c *code) **code { return &c.into })
	size := c.size
	for _, g := range guests {
		size += g.size
	}
	if size > c.limit {
		return false
	}
	c.size = size
	for _, g := range guests {
		g.into = c
	}
	return true
}

func (s *simplifier) newCensus() *census {
	top := &code{limit: maxTopLevelSize}
	return &census{simplifier: s, vars: map[*ir.Var]*usage{}, labels: map[*ir.Label]*usage{}, top: top, code: top}
}

func usageIn[K comparable](table map[K]*usage, key K) *usage {
	u := table[key]
	if u == nil {
		u = &usage{}
		table[key] = u
	}
	return u
}

func (c *census) of(v *ir.Var) *usage        { return usageIn(c.vars, v) }
func (c *census) ofLabel(l *ir.Label) *usage { return usageIn(c.labels, l) }

func (c *census) unused(v *ir.Var) bool {
	u := c.vars[v]
	return u == nil || u.uses == 0
}

func (u *usage) calledOnce() bool { return u.uses == 1 && u.calls == 1 }
func (u *usage) escapes() bool    { return u.uses > u.calls }

// inlines reports whether the reducer will try to inline every call of f.
func (c *census) inlines(f *usage) bool { return !f.breaker && c.small(f.size, len(f.params)) }

// invariant reports whether f only ever passes its parameter p on to itself
// unchanged.
func (c *census) invariant(f *usage, p *ir.Var) bool {
	return f.selfUses == f.selfCalls && c.of(p).passed == f.selfCalls
}

func (u *usage) noteUse() {
	u.uses++
	if u.definition == nil || u.group.current == nil {
		return
	}
	user := u.group.current
	user.refs = append(user.refs, u.index)
	if user == u {
		u.selfUses++
	}
	u.enqueue()
}

func (u *usage) enqueue() {
	if !u.live {
		u.live = true
		u.group.queue = append(u.group.queue, u)
	}
}

func (c *census) noteCall(u *usage, args []ir.Expr) {
	u.calls++
	u.caller = c.code
	if u.definition == nil || u.group.current != u {
		return
	}
	u.selfCalls++
	for i, arg := range args {
		if term.Var(arg) == u.params[i] {
			c.of(u.params[i]).passed++
		}
	}
}

// noteChained records that the value of callee is called.
func (c *census) noteChained(callee ir.Expr) {
	if call, ok := callee.(*ir.Call); ok && term.Var(call.Fn) != nil {
		c.of(term.Var(call.Fn)).chained++
	}
}

func (g *group) add(u *usage, params []*ir.Var) {
	u.definition = &definition{params: params, group: g, index: len(g.members)}
	g.members = append(g.members, u)
}

// components walks the members of g that the code after g needs, and those that
// they need. It returns them as strongly connected components in the order of
// their dependencies, with the breakers of each one last.
func (c *census) components(g *group, walk func(member int)) [][]int {
	for _, u := range g.members {
		if u.uses > 0 {
			u.enqueue()
		}
	}
	for len(g.queue) > 0 {
		g.current, g.queue = g.queue[0], g.queue[1:]
		start := c.nodes
		walk(g.current.index)
		g.current.size = c.nodes - start
	}
	g.current = nil
	all := effects.Components(len(g.members), func(i int) []int { return g.members[i].refs })
	live := slices.DeleteFunc(all, func(component []int) bool { return !g.members[component[0]].live })
	for _, component := range live {
		c.chooseBreakers(g, component)
	}
	return live
}

// chooseBreakers exempts the members that are worth inlining, smallest first, as
// long as no two of them are neighbours.
func (c *census) chooseBreakers(g *group, component []int) {
	if len(component) == 1 {
		u := g.members[component[0]]
		u.breaker = u.selfUses > 0
		return
	}
	exempt, usedByExempt := map[int]bool{}, map[int]bool{}
	bySize := slices.Clone(component)
	slices.SortStableFunc(bySize, func(i, j int) int { return g.members[i].size - g.members[j].size })
	for _, i := range bySize {
		u := g.members[i]
		worthwhile := u.calledOnce() || u.code != nil && u.calls > 0 && c.small(u.size, len(u.params))
		u.breaker = !worthwhile || u.selfUses > 0 || usedByExempt[i] ||
			slices.ContainsFunc(u.refs, func(j int) bool { return exempt[j] })
		if !u.breaker {
			exempt[i] = true
			for _, j := range u.refs {
				usedByExempt[j] = true
			}
		}
	}
	breakers := slices.DeleteFunc(slices.Clone(component), func(i int) bool { return exempt[i] })
	others := slices.DeleteFunc(component, func(i int) bool { return !exempt[i] })
	copy(component[len(others):], breakers)
}

// planMoves picks, among the functions met since it last ran, those that take
// the place of their only call.
func (c *census) planMoves() {
	for _, f := range slices.Backward(c.functions) {
		f.moves = !f.breaker && f.calledOnce() && !polymorphic(f.Var) && !staysFunction(f.Lambda) && f.caller.absorb(f.code)
	}
	c.functions = c.functions[:0]
}
