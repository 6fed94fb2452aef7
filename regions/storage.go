package regions

import (
	"cmp"
	"slices"

	"github.com/tilia-ir/tilia/effects"
)

// A storage says where regions are reset: the paper's storage modes. A region may
// be reset just before something is allocated in it, if none of its cells is live.
// For a region parameter, that takes the caller's permission, which says that
// nothing outside the call has a live cell there, and that the function sees the
// region under no other name.
//
// Any other region is freed soon enough, so resets are sought only for those that a
// loop fills and that outlive a round of it.
type storage struct {
	*liveness
	fills    map[effects.Var][]fill // by region: those in the function that binds it
	sites    map[*scheme][]int      // the nodes that use each scheme
	owners   map[effects.Var]*scheme
	verdicts map[fill]verdict
	offered  map[effects.Var]bool // parameters whose fills have all been judged
	// recursive has the parameters that a function passes to a call of itself that is
	// no loop. It could reset one only where the recursion is trivial, and would pay
	// for the permission at every level.
	recursive map[effects.Var]bool

	resets  map[int][]effects.Var // by node, if permitted
	grants  map[grantee]grant
	wanted  []effects.Var // parameters with resets, and those that they are given
	mayGet  []bool        // by parameter: some caller gives permission
	mayLack []bool        // some caller does not
}

const tooCostly = "it would take too long to find which cells are live"

// A fill is a node that allocates in a region, or that calls a function which does,
// under the name formal.
type fill struct {
	node           int
	region, formal effects.Var
}

// A verdict says whether a fill can reset its region, or leave that to its callee.
type verdict struct {
	holder    int // the node that keeps it from doing so itself, or 0
	delegates bool
	grows     bool // the new cell points into the region
}

// A grantee is one parameter at one use of its function.
type grantee struct {
	site   *site
	formal effects.Var
}

// A grant is the permission for a grantee. Unless it is refused, it is as good as
// the permission that the caller has for actual.
type grant struct {
	actual  effects.Var
	refusal string
}

func findResets(p *placement) *storage {
	n := p.store.Len()
	s := &storage{
		liveness: newLiveness(p), fills: map[effects.Var][]fill{}, sites: map[*scheme][]int{}, owners: map[effects.Var]*scheme{},
		verdicts: map[fill]verdict{}, offered: map[effects.Var]bool{}, recursive: map[effects.Var]bool{},
		resets: map[int][]effects.Var{}, grants: map[grantee]grant{}, mayGet: make([]bool, n), mayLack: make([]bool, n),
	}
	if p.opts.NoDanglingPointers { // a dead variable would still point into the region
		return s
	}
	for _, f := range s.findFills() {
		if s.carries(f) {
			s.judge(f)
		}
	}
	s.permit()
	return s
}

func (s *storage) findFills() (all []fill) {
	note := func(i int, region, formal effects.Var) {
		region = s.store.Find(region)
		if f := (fill{i, region, formal}); s.exists[region] && s.binds(i, region) {
			s.fills[region], all = append(s.fills[region], f), append(all, f)
			s.recursive[region] = s.recursive[region] || formal == region && !s.nodes[i].unbounded
		}
	}
	for i := range s.nodes {
		n := &s.nodes[i]
		if n.allocates {
			note(i, n.region, effects.NoVar)
		}
		if n.site != nil {
			s.sites[n.site.scheme] = append(s.sites[n.site.scheme], i)
		}
		if use := s.siteOf(i); use != nil {
			for _, j := range s.parameters(use.scheme) {
				formal := s.store.Find(use.scheme.Vars[j])
				s.owners[formal] = use.scheme
				note(i, use.vars()[j], formal)
			}
		}
	}
	return all
}

// binds reports whether region is local to the function of the node i, or is one of
// its parameters.
func (s *storage) binds(i int, region effects.Var) bool {
	if s.generic[region] {
		return s.nodes[i].fn.level == s.store.Level(region)+1
	}
	return s.nodes[i].fn.level == s.store.Level(region)
}

// carries reports whether f is in a loop that its region outlives.
func (s *storage) carries(f fill) bool {
	loop := s.loop[f.node]
	return loop > 0 && (s.generic[f.region] || s.scope[f.region] <= loop)
}

// judge decides whether f can reset its region.
func (s *storage) judge(f fill) {
	if _, ok := s.verdicts[f]; ok || s.fuel < 0 {
		return
	}
	n := &s.nodes[f.node]
	given, later := s.operand(f.node, n.last+1, f.region), s.liveAfter(f.node, f.region)
	v := verdict{holder: cmp.Or(later, given), grows: n.allocates && given != 0}
	if v.holder == 0 && (n.allocates || !n.unbounded && s.reaches(s.nodes[f.node+1].shape.vars[:1], f.region)) {
		if !slices.Contains(s.resets[f.node], f.region) {
			s.resets[f.node] = append(s.resets[f.node], f.region)
		}
		s.want(f.region)
	} else if !n.allocates && later == 0 {
		v.delegates = !s.recursive[f.formal] && s.refusal(f.node+1, f.formal, f.region) == ""
	}
	if s.verdicts[f] = v; v.delegates && !s.offered[f.formal] {
		s.offered[f.formal] = true
		for _, inner := range s.fills[f.formal] {
			s.judge(inner)
		}
	}
}

func (s *storage) want(region effects.Var) {
	if s.generic[region] {
		s.wanted = append(s.wanted, region)
	}
}

// refusal says why the use of a function at the node i cannot let it reset formal,
// for which it gives actual. It is empty if it can.
func (s *storage) refusal(i int, formal, actual effects.Var) string {
	use, call := s.nodes[i].site, s.nodes[i].parent
	if s.siteOf(call) != use {
		return "it is used as a value"
	}
	if !s.binds(call, actual) {
		return "the region belongs to an enclosing function"
	}
	if s.fuel < 0 {
		return tooCostly
	}
	if holder := s.liveAfter(call, actual); holder != 0 {
		return s.describe(holder) + " is still live"
	}
	aliased := s.holds(i, actual)
	for j, v := range use.vars() {
		aliased = aliased || s.reaches([]effects.Var{v}, actual) && !s.reaches(use.scheme.Vars[j:j+1], formal)
	}
	if aliased {
		return "it also sees that region under another name"
	}
	return ""
}

// permit finds which of the parameters that want permission get it.
func (s *storage) permit() {
	var given, refused []effects.Var
	passesTo, done := map[effects.Var][]effects.Var{}, map[effects.Var]bool{}
	for k := 0; k < len(s.wanted); k++ {
		formal := s.wanted[k]
		sc := s.owners[formal]
		if done[formal] || sc == nil {
			continue
		}
		done[formal] = true
		position := slices.IndexFunc(sc.Vars, func(v effects.Var) bool { return s.store.Find(v) == formal })
		for _, i := range s.sites[sc] {
			use := s.nodes[i].site
			g := grant{actual: s.store.Find(use.vars()[position])}
			if !s.exists[g.actual] {
				continue // resetting the heap does nothing
			}
			switch g.refusal = s.refusal(i, formal, g.actual); {
			case g.refusal != "":
				refused = append(refused, formal)
			case s.generic[g.actual]:
				passesTo[g.actual] = append(passesTo[g.actual], formal)
				s.want(g.actual)
			default:
				given = append(given, formal)
			}
			s.grants[grantee{use, formal}] = g
		}
	}
	for _, formal := range s.wanted {
		if !done[formal] { // its function is only ever used as a value
			refused = append(refused, formal)
		}
	}
	spread(given, passesTo, s.mayGet)
	spread(refused, passesTo, s.mayLack)
}

// permitted reports whether region is ever reset where its function would like to.
func (s *storage) permitted(region effects.Var) bool { return !s.generic[region] || s.mayGet[region] }

// asks reports whether a function must be told at run time if it may reset formal.
func (s *storage) asks(formal effects.Var) bool { return s.mayGet[formal] && s.mayLack[formal] }
