package backend

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// facts is what must be known of the whole program before any of it is emitted.
type facts struct {
	boundary
	statics
	index     ir.TypeIndex
	uses      map[*ir.Var]int
	captured  map[*ir.Var]bool // used by a function other than the one that binds it
	recursive map[*ir.Var]bool // used inside its own definition

	// known holds the functions that are only ever called by name. Each has a Go
	// signature of its own, where all others of one type must share one.
	known       map[*ir.Var]*ir.Lambda
	nameOf      map[*ir.Lambda]*ir.Var
	definitions map[*ir.Var]*ir.Lambda

	// perRun holds the top-level values of a program that may run many times at
	// once. Any other keeps them in Go variables.
	perRun map[*ir.Var]bool
	// perCall holds the local refs, whose cells are fields of the state.
	perCall map[*ir.Var]bool

	flat   map[*ir.TypeDecl]int  // the words that a value of each flat type takes
	paired map[*ir.TypeDecl]bool // the types that have immediate constructors

	entered map[*ir.Var]bool // the named functions that walk is inside

	counted map[*ir.TypeDecl]bool // the types whose cells are recycled

	needsState map[callee]bool
	bouncing   map[int][]*ir.FuncType // the function types of each trampoline
	recovers   bool                   // some try catches panics
}

// A callee is a set of functions that share a Go signature: one known function,
// those of one trampoline, or else those of one type.
type callee struct {
	known      *ir.Lambda
	trampoline int
	typ        int
}

func (s *facts) calleeOfType(t *ir.FuncType) callee {
	if t.Conv.Bounce != 0 {
		return callee{trampoline: t.Conv.Bounce}
	}
	return callee{typ: s.index.Of(t)}
}

// calleeOf returns the set that the function fn is in.
func (s *facts) calleeOf(fn ir.Expr) callee {
	switch fn := fn.(type) {
	case *ir.Ident:
		if l := s.known[fn.Var]; l != nil {
			return callee{known: l}
		}
	case *ir.Lambda:
		if s.known[s.nameOf[fn]] != nil {
			return callee{known: fn}
		}
	}
	return s.calleeOfType(s.typeOf(fn))
}

func (s *facts) typeOf(fn ir.Expr) *ir.FuncType {
	if l, ok := fn.(*ir.Lambda); ok && s.nameOf[l] != nil {
		return s.nameOf[l].Type.(*ir.FuncType)
	}
	return ir.TypeOf(fn).(*ir.FuncType)
}

// needsVariable reports whether v, which may be nil, holds anything that is used.
func (s *facts) needsVariable(v *ir.Var) bool { return s.uses[v] > 0 && !s.erased(v.Type) }

func gather(p *ir.Program, isMain bool) *facts {
	s := &facts{
		uses: map[*ir.Var]int{}, captured: map[*ir.Var]bool{}, recursive: map[*ir.Var]bool{},
		known: map[*ir.Var]*ir.Lambda{}, nameOf: map[*ir.Lambda]*ir.Var{}, entered: map[*ir.Var]bool{},
		needsState: map[callee]bool{}, bouncing: map[int][]*ir.FuncType{},
		definitions: map[*ir.Var]*ir.Lambda{}, perRun: map[*ir.Var]bool{}, perCall: map[*ir.Var]bool{},
		boundary: boundary{surveys: map[int]survey{}}, counted: countedTypes(p),
	}
	s.findUses(p.Body())
	crossing := s.findBoundary(p.Body())
	s.findFlat(p)
	runsOnce := isMain || len(s.exports) > 0
	s.findStatics(p, runsOnce)
	for _, b := range p.Bindings {
		if val, ok := b.(*ir.Val); ir.LocalRefContent(b) != nil {
			s.perCall[val.Var] = true
		} else if ok && !runsOnce && ir.Functions(b) == nil && s.needsVariable(val.Var) && !s.static[val.Var] {
			s.perRun[val.Var] = true
		}
	}
	s.findCalls(p.Body(), crossing)
	return s
}

// passesFunctions reports whether a Go function of type t is given functions,
// whose states are made from that of its caller.
func (s *facts) passesFunctions(t *ir.FuncType) bool {
	return slices.ContainsFunc(t.Params, func(t ir.Type) bool { return s.survey(t).functions })
}

// walk visits each node of e with the innermost function around it, and keeps
// s.entered up to date.
func (s *facts) walk(e ir.Expr, in *ir.Lambda, visit func(e ir.Expr, in *ir.Lambda)) {
	visit(e, in)
	if l, ok := e.(*ir.Lambda); ok {
		in, s.entered[s.nameOf[l]] = l, true
		defer delete(s.entered, s.nameOf[l])
	}
	for child := range ir.Children(e) {
		s.walk(child, in, visit)
	}
}

func (s *facts) findUses(program ir.Expr) {
	owner, calls := map[*ir.Var]*ir.Lambda{}, map[*ir.Var]int{}
	occurrences := map[*ir.Lambda]int{} // a node without binders may be shared
	s.walk(program, nil, func(e ir.Expr, in *ir.Lambda) {
		switch e := e.(type) {
		case *ir.Lambda:
			in = e
			occurrences[e]++
		case *ir.Ident:
			s.uses[e.Var]++
			if s.entered[e.Var] {
				s.recursive[e.Var] = true
			}
			if owner[e.Var] != in {
				s.captured[e.Var] = true
			}
		case *ir.Call:
			if id, ok := e.Fn.(*ir.Ident); ok {
				calls[id.Var]++
			}
		case *ir.Block:
			for _, b := range e.Bindings {
				for _, d := range ir.Functions(b) {
					s.nameOf[d.Lambda], s.definitions[d.Var] = d.Var, d.Lambda
				}
			}
		}
		for v := range ir.Binders(e) {
			owner[v] = in
		}
	})
	for l, v := range s.nameOf {
		if calls[v] == s.uses[v] && l.Conv.Bounce == 0 && occurrences[l] == 1 {
			s.known[v] = l
		}
	}
}

func (s *facts) findCalls(program ir.Expr, crossing []*ir.FuncType) {
	callers := map[callee][]callee{}
	var needy []callee
	for _, t := range crossing {
		if n := t.Conv.Bounce; n != 0 {
			s.bouncing[n] = append(s.bouncing[n], t)
		}
		if s.passesFunctions(t) {
			needy = append(needy, s.calleeOfType(t))
		}
	}
	sets := map[*ir.Lambda]callee{}
	noteType := func(fn ir.Expr) callee {
		c := s.calleeOf(fn)
		if c.trampoline != 0 {
			s.bouncing[c.trampoline] = append(s.bouncing[c.trampoline], s.typeOf(fn))
		}
		return c
	}
	s.walk(program, nil, func(e ir.Expr, in *ir.Lambda) {
		needs := false
		switch e := e.(type) {
		case *ir.Lambda:
			sets[e] = noteType(e)
		case *ir.Call:
			if to := noteType(e.Fn); in != nil {
				callers[to] = append(callers[to], sets[in])
			}
		case *ir.Ident:
			needs = s.perRun[e.Var] || s.perCall[e.Var]
		case *ir.Op:
			needs = e.Prim == ir.PrintOut || e.Prim == ir.PrintErr || e.Prim == ir.RefcountFree
		case *ir.Construct:
			needs = s.counted[e.Con.Decl] && len(e.Args) > 0
		case *ir.LetRegion:
			needs = slices.ContainsFunc(e.Regions, func(r *ir.Var) bool { return !s.erased(r.Type) })
		case *ir.Try:
			needs = !e.Direct
			s.recovers = s.recovers || needs
		}
		if needs && in != nil {
			needy = append(needy, sets[in])
		}
	})
	for i := 0; i < len(needy); i++ {
		if c := needy[i]; !s.needsState[c] {
			s.needsState[c] = true
			needy = append(needy, callers[c]...)
		}
	}
}
