package pattern

import (
	"encoding/binary"
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// A node is a step of a plan, which is an acyclic graph.
type node struct {
	kind     nodeKind
	at       *place    // what a switch looks at
	branches []branch  // of a switch
	binds    []binding // of a body or a choice
	body     ir.Expr
	next     *node // after a choice, or the default of a switch that needs one
}

type nodeKind int

const (
	failNode   nodeKind = iota
	bodyNode            // binds the variables of a row and evaluates its body
	choiceNode          // fills the places of an or-pattern's variables
	switchNode
)

type branch struct {
	head head
	next *node
}

// A row goes to its goal once its tests have passed, in any order.
type row struct {
	tests []*test
	goal  *node
}

// replace returns r with other tests in place of test i.
func (r row) replace(i int, with []*test) row {
	return row{tests: slices.Concat(r.tests[:i], with, r.tests[i+1:]), goal: r.goal}
}

// testAt returns the index of r's test on the head of p, or -1.
func (r row) testAt(p *place) int {
	return slices.IndexFunc(r.tests, func(t *test) bool { return t.at == p && t.alternatives == nil })
}

// A planner turns rows into a plan.
type planner struct {
	// backtrack says never to put a row in two branches. A branch then holds only
	// leading rows, and goes on to the others if they fail.
	backtrack bool
	steps     int // left for a tree; once negative, the plan is worthless
	plans     map[string]*node
	ids       map[*node]int
	choices   map[choice]*node
}

type choice struct {
	alternative *clause
	next        *node
}

func newPlanner(backtrack bool, steps int) *planner {
	return &planner{
		backtrack: backtrack, steps: steps,
		plans: map[string]*node{}, ids: map[*node]int{}, choices: map[choice]*node{},
	}
}

// plan returns the plan that goes to the goal of the first row that matches, or
// else to fallback.
func (p *planner) plan(rows []row, fallback *node) *node {
	if i := slices.IndexFunc(rows, func(r row) bool { return len(r.tests) == 0 }); i >= 0 {
		rows, fallback = rows[:i], rows[i].goal
	}
	switch {
	case len(rows) == 0 || p.steps < 0:
		return fallback
	case p.backtrack:
		return p.automaton(rows, fallback)
	}
	key := p.key(rows, fallback)
	n, ok := p.plans[key]
	if !ok {
		n = p.tree(rows, fallback)
		p.plans[key] = n
	}
	return n
}

// key identifies a planning problem, and charges for its size.
func (p *planner) key(rows []row, fallback *node) string {
	key := binary.AppendUvarint(nil, p.id(fallback))
	for _, r := range rows {
		key = binary.AppendUvarint(key, p.id(r.goal))
		for _, t := range r.tests {
			key = binary.AppendUvarint(key, uint64(t.id))
		}
		key = append(key, 0)
		p.steps -= 1 + len(r.tests)
	}
	return string(key)
}

func (p *planner) id(n *node) uint64 {
	if p.ids[n] == 0 {
		p.ids[n] = len(p.ids) + 1
	}
	return uint64(p.ids[n])
}

func (p *planner) tree(rows []row, fallback *node) *node {
	t := p.bestTest(rows)
	if expanded, changed := p.expand(rows, t.at); changed {
		return p.plan(expanded, fallback)
	}
	if t.head.isTag() {
		n := prefix(rows, t.at)
		return p.tags(rows[:n], t.at, p.plan(rows[n:], fallback))
	}
	return p.switchOn(rows, t.at, fallback)
}

// bestTest returns the test of the first row whose place is tested by the most
// leading rows.
func (p *planner) bestTest(rows []row) *test {
	best, most := rows[0].tests[0], 0
	for _, t := range rows[0].tests {
		n := prefix(rows, t.at)
		if n > most {
			best, most = t, n
		}
		if p.steps -= n; most == len(rows) {
			break
		}
	}
	return best
}

// prefix counts the leading rows that test the head of at.
func prefix(rows []row, at *place) int {
	n := 0
	for n < len(rows) && rows[n].testAt(at) >= 0 {
		n++
	}
	return n
}

// expand splits each row that has an or-pattern around at into one row for each
// alternative.
func (p *planner) expand(rows []row, at *place) (expanded []row, changed bool) {
	for _, r := range rows {
		i := slices.IndexFunc(r.tests, func(t *test) bool { return t.alternatives != nil && at.within(t.at) })
		if i < 0 {
			expanded = append(expanded, r)
			continue
		}
		changed = true
		for _, a := range r.tests[i].alternatives {
			expanded = append(expanded, row{tests: r.replace(i, a.tests).tests, goal: p.choose(a, r.goal)})
		}
	}
	return expanded, changed
}

// choose returns the node that binds the variables of an alternative.
func (p *planner) choose(alternative *clause, next *node) *node {
	if len(alternative.binds) == 0 {
		return next
	}
	c := choice{alternative, next}
	if p.choices[c] == nil {
		p.choices[c] = &node{kind: choiceNode, binds: alternative.binds, next: next}
	}
	return p.choices[c]
}

// switchOn branches on the constructor or constant at a place. A row that does
// not test it goes into every branch.
func (p *planner) switchOn(rows []row, at *place, fallback *node) *node {
	var (
		heads  []head
		others []row
		under  = map[head][]row{}
	)
	for _, r := range rows {
		if p.steps < 0 {
			return fallback
		}
		i := r.testAt(at)
		if i < 0 {
			others = append(others, r)
			for _, h := range heads {
				under[h] = append(under[h], r)
			}
			p.charge(len(heads))
			continue
		}
		h := r.tests[i].head
		if under[h] == nil {
			heads, under[h] = append(heads, h), slices.Clone(others)
			p.charge(len(others))
		}
		under[h] = append(under[h], r.replace(i, r.tests[i].sub))
	}
	n := &node{kind: switchNode, at: at}
	for _, h := range heads {
		n.branches = append(n.branches, branch{h, p.plan(under[h], fallback)})
	}
	if con := heads[0].con; con == nil || len(heads) < len(con.Decl.Cons) {
		n.next = p.plan(others, fallback)
	}
	return n
}

func (p *planner) charge(steps int) {
	if !p.backtrack {
		p.steps -= steps
	}
}

// tags plans rows that all test the tag at a place. That one tag matches does
// not show that another will not, so they are tried in turn.
func (p *planner) tags(rows []row, at *place, fallback *node) *node {
	type run struct {
		tag  head
		rows []row
	}
	var runs []run
	caught := map[head]bool{}
	for _, r := range rows {
		i := r.testAt(at)
		tag := r.tests[i].head
		if caught[tag] {
			continue
		}
		if len(runs) == 0 || runs[len(runs)-1].tag != tag {
			runs = append(runs, run{tag: tag})
		}
		r = r.replace(i, r.tests[i].sub)
		runs[len(runs)-1].rows = append(runs[len(runs)-1].rows, r)
		caught[tag] = len(r.tests) == 0
	}
	for _, r := range slices.Backward(runs) {
		fallback = &node{kind: switchNode, at: at, branches: []branch{{r.tag, p.plan(r.rows, fallback)}}, next: fallback}
	}
	return fallback
}

// automaton cuts rows into runs that test one place, and plans each run to fall
// back on the next.
func (p *planner) automaton(rows []row, fallback *node) *node {
	var runs [][]row
	for len(rows) > 0 {
		n := 1
		if t := rows[0].tests[0]; t.alternatives == nil {
			n = prefix(rows, t.at)
		}
		runs, rows = append(runs, rows[:n]), rows[n:]
	}
	for _, run := range slices.Backward(runs) {
		switch t := run[0].tests[0]; {
		case t.alternatives != nil:
			// The rest of the row does not depend on which alternative matched.
			rest := p.plan([]row{run[0].replace(0, nil)}, fallback)
			alternatives := make([]row, len(t.alternatives))
			for i, a := range t.alternatives {
				alternatives[i] = row{tests: a.tests, goal: p.choose(a, rest)}
			}
			fallback = p.plan(alternatives, fallback)
		case t.head.isTag():
			fallback = p.tags(run, t.at, fallback)
		default:
			fallback = p.switchOn(run, t.at, fallback)
		}
	}
	return fallback
}
