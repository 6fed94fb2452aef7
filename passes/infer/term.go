package infer

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// A solver holds types as a graph of terms, one for each variable of its store.
//
// The level of an unknown is the time of its birth, or of the oldest unknown
// whose solution holds it. The level of a structure is at least that of each of
// its parts. So one number serves twice: what is younger than a definition is
// private to it, and a term that is older than an unknown cannot contain it,
// which spares most of the occurs check.
type solver struct {
	store    effects.Store
	terms    []term
	walk     int32 // the number of the walk in progress
	atoms    map[*ir.TypeDecl]effects.Var
	ground   map[ir.Type]effects.Var // given types with no blank and no variable
	typeVars map[*ir.TypeVar]effects.Var
	empty    effects.Var  // (), which has no fields
	scopes   []int        // of the definitions being inferred, outermost first
	expanded bool         // some term may be a presence
	woken    []*selection // whose operands have just become known
	overflow bool         // a given type had more than MaxTypeSize blanks

	kept map[*ir.TypeDecl][]int // by keepArguments: the parameters that each data type extends
}

// A term is a structure if it has a head, and otherwise a rigid variable or an
// unknown. Only the term of a representative counts.
type term struct {
	head     ir.Type // gives the outermost form; its own parts mean nothing
	parts    []effects.Var
	rigid    *rigid
	waiting  *waitList
	behind   int32 // of an extension: at least so many fields are in front of it wherever it occurs
	presence bool  // it is an unknown that says what one slot of a record holds
	kept     bool  // it is an unknown at one of the solver's kept parameters
	lineage  *lineage
	seen     int32       // the last walk that came here
	image    effects.Var // what that walk made of the term
}

// A rigid is a declared type parameter. Parameters that different functions of
// one component declare may turn out to be the same; no others may.
type rigid struct {
	name   string
	scope  int // the level at which its component began
	owners map[*ir.Var]bool
}

// A scheme is a type whose params, all younger than scope, are generalised.
type scheme struct {
	scope  int
	params []effects.Var
	body   effects.Var
}

func newSolver() *solver {
	s := &solver{
		atoms:    map[*ir.TypeDecl]effects.Var{},
		ground:   map[ir.Type]effects.Var{},
		typeVars: map[*ir.TypeVar]effects.Var{},
	}
	s.empty = s.structure(ir.Unit)
	return s
}

// now returns a level that every term so far is within and no later unknown is.
// Level 0 is for terms without variables.
func (s *solver) now() int { return s.store.Len() }

func (s *solver) add(t term, level int) effects.Var {
	if len(s.terms) == cap(s.terms) {
		s.terms = slices.Grow(s.terms, len(s.terms)) // append alone would copy each term five times
	}
	s.terms = append(s.terms, t)
	return s.store.New(level)
}

func (s *solver) unknown() effects.Var { return s.add(term{}, s.now()+1) }

// enter begins a definition, and returns a level below all that is born in it
// and above all that was born before.
func (s *solver) enter() int { return s.store.Level(s.unknown()) }

func (s *solver) structure(head ir.Type, parts ...effects.Var) effects.Var {
	if data, ok := head.(*ir.Named); ok {
		for _, i := range s.kept[data.Decl] {
			s.term(parts[i]).kept = true
		}
	}
	return s.add(term{head: head, parts: parts}, s.youngest(parts))
}

func (s *solver) function(params []effects.Var, result effects.Var, conv ir.Conv) effects.Var {
	return s.structure(&ir.FuncType{Conv: conv}, append(slices.Clip(params), result)...)
}

func (s *solver) youngest(vs []effects.Var) (level int) {
	for _, v := range vs {
		level = max(level, s.store.Level(v))
	}
	return level
}

func (s *solver) term(v effects.Var) *term { return &s.terms[s.store.Find(v)] }

// visit reports whether the walk in progress comes to v for the first time.
func (s *solver) visit(v effects.Var) bool {
	t := s.term(v)
	first := t.seen != s.walk
	t.seen = s.walk
	return first
}

// given returns the term for a type of the input, with an unknown for each blank.
func (s *solver) given(t ir.Type) effects.Var {
	r := reader{solver: s}
	return r.read(t)
}

func (s *solver) givenAll(ts []ir.Type) []effects.Var {
	r := reader{solver: s}
	return r.readAll(ts)
}

// A reader makes terms of types, with args in place of params.
type reader struct {
	*solver
	params []*ir.TypeVar
	args   []effects.Var
	blanks int
	steps  int
	shared map[ir.Type]effects.Var
}

// shareAfter is the size at which a reader starts to look for shared parts.
const shareAfter = 32

func (r *reader) read(t ir.Type) effects.Var {
	switch t := t.(type) {
	case nil:
		r.blanks++
		return r.unknown()
	case *ir.TypeVar:
		if i := slices.Index(r.params, t); i >= 0 {
			return r.args[i]
		}
		return r.typeVars[t]
	case *ir.Named:
		if len(t.Decl.Params) == 0 {
			return r.atom(t)
		}
	}
	if v, ok := r.ground[t]; ok {
		return v
	}
	if v, ok := r.shared[t]; ok {
		return v
	}
	return r.readStructure(t)
}

func (r *reader) readStructure(t ir.Type) effects.Var {
	parts := ir.TypeParts(t)
	if n, ok := t.(*ir.Named); ok && len(parts) == 0 {
		parts = make([]ir.Type, len(n.Decl.Params))
	}
	blanks := r.blanks
	v := r.structure(t, r.readAll(parts)...)
	r.steps++
	switch {
	case r.blanks != blanks:
		// Each place of a blank is an unknown of its own, so nothing is shared.
		// The checker's budget cannot stop this walk, which therefore stops itself.
		r.overflow = r.overflow || r.blanks > MaxTypeSize
	case r.params == nil && r.store.Level(v) == 0:
		r.ground[t] = v
	case r.steps > shareAfter:
		if r.shared == nil {
			r.shared = map[ir.Type]effects.Var{}
		}
		r.shared[t] = v
	}
	return v
}

func (r *reader) readAll(ts []ir.Type) []effects.Var {
	vs := make([]effects.Var, len(ts))
	for i, t := range ts {
		if r.overflow {
			t = nil
		}
		vs[i] = r.read(t)
	}
	return vs
}

func (s *solver) atom(t *ir.Named) effects.Var {
	v, ok := s.atoms[t.Decl]
	if !ok {
		v = s.structure(t)
		s.atoms[t.Decl] = v
	}
	return v
}

// private appends to found the variables of t that are younger than scope and
// that the walk in progress has not seen, from left to right.
func (s *solver) private(found []effects.Var, t effects.Var, scope int) []effects.Var {
	if s.store.Level(t) <= scope || !s.visit(t) {
		return found
	}
	if s.term(t).head == nil {
		return append(found, s.store.Find(t))
	}
	s.flatten(t)
	parts := s.term(t).parts
	for _, p := range parts {
		found = s.private(found, p, scope)
	}
	s.store.Lower(t, s.youngest(parts))
	return found
}

// generalize returns the scheme of t over declared and whatever else in it is
// younger than scope.
func (s *solver) generalize(t effects.Var, scope int, declared []effects.Var) scheme {
	s.walk++
	for _, v := range declared {
		s.visit(v)
	}
	return scheme{scope, s.private(slices.Clip(declared), t, scope), t}
}

// instantiate returns the body of sc with args in place of its parameters.
func (s *solver) instantiate(sc scheme, args []effects.Var) effects.Var {
	s.walk++
	for i, p := range sc.params {
		s.visit(p)
		s.term(p).image = args[i]
	}
	return s.copy(sc.body, sc.scope)
}

func (s *solver) copy(t effects.Var, scope int) effects.Var {
	if s.store.Level(t) <= scope {
		return t
	}
	if s.visit(t) {
		parts := slices.Clone(s.term(t).parts)
		for i, p := range parts {
			parts[i] = s.copy(p, scope)
		}
		image := s.structure(s.term(t).head, parts...)
		s.term(t).image = image
	}
	return s.term(t).image
}
