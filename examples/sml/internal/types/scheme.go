package types

import (
	"maps"
	"slices"
	"strconv"

	"github.com/tilia-ir/tilia/ir"
)

// A memo keeps a traversal linear on types that share their parts. It allocates
// only once the traversal has proved long.
type memo[K comparable, V any] struct {
	steps int
	known map[K]V
}

func (m *memo[K, V]) put(key K, value V) {
	if m.steps++; m.steps == 32 {
		m.known = map[K]V{}
	}
	if m.known != nil {
		m.known[key] = value
	}
}

// again reports whether key is known to have been seen, and notes it.
func (m *memo[K, V]) again(key K) bool {
	_, seen := m.known[key]
	var nothing V
	m.put(key, nothing)
	return seen
}

// Walk calls visit on t and, where that returns true, on its parts. The parts of
// a flexible record are its known fields. A shared part may be visited only once.
func Walk(t Type, visit func(Type) bool) {
	var seen memo[Type, struct{}]
	walk(t, &seen, visit)
}

func walk(t Type, seen *memo[Type, struct{}], visit func(Type) bool) {
	if t = Resolve(t); seen.again(t) || !visit(t) {
		return
	}
	switch t := t.(type) {
	case *App:
		for _, arg := range t.Args {
			walk(arg, seen, visit)
		}
	case *Meta:
		for _, label := range t.labels() {
			walk(t.Fields[label], seen, visit)
		}
	}
}

func (m *Meta) labels() []string {
	if m.Fields == nil {
		return nil
	}
	return slices.SortedFunc(maps.Keys(m.Fields), ir.CompareLabels)
}

// Apply returns the body of s with args for its parameters.
func (s Scheme) Apply(args []Type) Type {
	if len(s.Params) == 0 {
		return s.Body
	}
	sub := substitution{params: s.Params, args: args}
	if len(s.Params) > fewParams {
		sub.indices = make(map[*Var]int, len(s.Params))
		for i, p := range s.Params {
			sub.indices[p] = i
		}
	}
	return sub.apply(s.Body)
}

// fewParams is as many as are quicker to search than to put in a map.
const fewParams = 16

type substitution struct {
	params  []*Var
	indices map[*Var]int // in params, unless they are few
	args    []Type
	done    memo[*App, Type]
}

func (s *substitution) index(v *Var) (i int, ok bool) {
	if s.indices != nil {
		i, ok = s.indices[v]
		return i, ok
	}
	i = slices.Index(s.params, v)
	return i, i >= 0
}

func (s *substitution) apply(t Type) Type {
	if m, ok := t.(*Meta); ok {
		t = Resolve(m)
	}
	switch t := t.(type) {
	case *Var:
		if i, ok := s.index(t); ok {
			return s.args[i]
		}
	case *App:
		if len(t.Args) == 0 {
			return t
		}
		u, ok := s.done.known[t]
		if !ok {
			args := make([]Type, len(t.Args))
			for i, arg := range t.Args {
				args[i] = s.apply(arg)
			}
			if u = t; !slices.Equal(args, t.Args) {
				u = &App{Con: t.Con, Args: args, Labels: t.Labels}
			}
			s.done.put(t, u)
		}
		return u
	}
	return t
}

// Fresh returns a new meta for each parameter of s.
func (s Scheme) Fresh(level int) []Type {
	args := make([]Type, len(s.Params))
	for i, p := range s.Params {
		args[i] = &Meta{Level: level, Equality: p.Equality, Compares: p.Compares}
	}
	return args
}

// Generalize turns the metas of ts that are deeper than level into variables, and
// returns them with the variables that are as deep. An overloaded type or a
// flexible record stays as it is, for its uses to decide.
func Generalize(level int, ts ...Type) []*Var {
	all := &App{Con: Record, Args: ts}
	Walk(all, func(t Type) bool {
		if m, ok := t.(*Meta); ok && (m.Class != nil || m.Fields != nil) {
			Restrict(level, m)
		}
		return true
	})
	var vars []*Var
	listed := map[*Var]bool{}
	Walk(all, func(t Type) bool {
		if m, ok := t.(*Meta); ok && m.Level > level {
			m.Link = &Var{Name: varName(len(vars), m.Equality), Equality: m.Equality, Level: m.Level}
			t = m.Link
		}
		if v, ok := t.(*Var); ok && v.Level > level && !listed[v] {
			vars, listed[v] = append(vars, v), true
		}
		return true
	})
	return vars
}

// Restrict keeps the metas of t from being generalised at level. It returns a
// variable of t that would have to be, if there is one.
func Restrict(level int, t Type) (deeper *Var) {
	Walk(t, func(t Type) bool {
		switch t := t.(type) {
		case *Meta:
			t.Level = min(t.Level, level)
		case *Var:
			if t.Level > level {
				deeper = t
			}
		}
		return true
	})
	return deeper
}

func varName(i int, equality bool) string {
	name := "'" + string(rune('a'+i%26))
	if i >= 26 {
		name += strconv.Itoa(i / 26)
	}
	if equality {
		return "'" + name
	}
	return name
}
