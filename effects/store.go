package effects

import "slices"

// A Var is an annotation variable of one [Store]: a region, an effect, a type
// unknown, a calling convention. What it stands for is the analysis's business.
type Var int32

// A Store holds variables under two kinds of constraint: equality, by
// union-find, and inclusion of one variable in another.
//
// Each variable has a level, the depth of the outermost scope that can reach
// it. Unified variables share the lower level, and no member has a higher level
// than a variable that includes it. So a variable is private to a scope, and can
// be generalised or masked there, exactly if its level is still the scope's.
//
// The zero Store is empty and ready to use.
type Store struct {
	nodes    []node
	included map[[2]Var]bool // those that a search of the first members would not find
	version  int
}

type node struct {
	parent  Var
	size    int32
	level   int32
	members []Var
}

// New returns a new variable. Variables count up from 0, so they can index a
// slice.
func (s *Store) New(level int) Var {
	v := Var(len(s.nodes))
	s.nodes = append(roomFor(s.nodes, 1), node{parent: v, size: 1, level: int32(level)})
	return v
}

// Fresh returns n new variables.
func (s *Store) Fresh(n, level int) []Var {
	if n == 0 {
		return nil
	}
	vs := make([]Var, n)
	for i := range vs {
		vs[i] = s.New(level)
	}
	return vs
}

// Len returns the number of variables made so far.
func (s *Store) Len() int { return len(s.nodes) }

// Version returns a number that grows whenever a constraint changes anything.
func (s *Store) Version() int { return s.version }

// Find returns the representative of the variables unified with v.
func (s *Store) Find(v Var) Var {
	for s.nodes[v].parent != v {
		n := &s.nodes[v]
		n.parent = s.nodes[n.parent].parent
		v = n.parent
	}
	return v
}

// Level returns the level of v.
func (s *Store) Level(v Var) int { return int(s.nodes[s.Find(v)].level) }

// Unify makes a and b one variable, and returns its representative.
func (s *Store) Unify(a, b Var) Var {
	a, b = s.Find(a), s.Find(b)
	if a == b {
		return a
	}
	s.Lower(a, s.Level(b))
	s.Lower(b, s.Level(a))
	if s.nodes[a].size < s.nodes[b].size {
		a, b = b, a
	}
	root, child := &s.nodes[a], &s.nodes[b]
	if len(root.members) < len(child.members) {
		root.members, child.members = child.members, root.members
	}
	root.members = append(root.members, child.members...)
	root.size += child.size
	child.parent, child.members = a, nil
	s.version++
	return a
}

// UnifyAll unifies two annotations of one type.
func (s *Store) UnifyAll(as, bs []Var) {
	for i, a := range as {
		s.Unify(a, bs[i])
	}
}

// Lower makes v, and all that it includes, reachable from the scope at level.
func (s *Store) Lower(v Var, level int) {
	if s.Level(v) <= level {
		return
	}
	s.version++
	for work := []Var{v}; len(work) > 0; {
		n := &s.nodes[s.Find(work[len(work)-1])]
		work = work[:len(work)-1]
		if int(n.level) > level {
			n.level = int32(level)
			work = append(work, n.members...)
		}
	}
}

// Include makes member a member of set.
func (s *Store) Include(set, member Var) {
	set, member = s.Find(set), s.Find(member)
	members := s.nodes[set].members
	if set == member || slices.Contains(members[:min(len(members), searchedInclusions)], member) {
		return
	}
	if len(members) >= searchedInclusions {
		if s.included[[2]Var{set, member}] {
			return
		}
		if s.included == nil {
			s.included = map[[2]Var]bool{}
		}
		s.included[[2]Var{set, member}] = true
	}
	s.nodes[set].members = append(s.nodes[set].members, member)
	s.Lower(member, s.Level(set))
	s.version++
}

// Reach calls visit once on the representative of each variable in from and,
// where visit returns true, on the members of that variable.
func (s *Store) Reach(from []Var, visit func(Var) bool) {
	seen := map[Var]bool{}
	work := append([]Var(nil), from...)
	for i := 0; i < len(work); i++ {
		if v := s.Find(work[i]); !seen[v] {
			seen[v] = true
			if visit(v) {
				work = append(work, s.nodes[v].members...)
			}
		}
	}
}

// Members returns the direct members of v, perhaps with repeats. The caller must
// not change the slice.
func (s *Store) Members(v Var) []Var { return s.nodes[s.Find(v)].members }
