package tagged

import (
	"fmt"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/rows"
)

// A Conflict says why two types have no unifier.
type Conflict struct {
	Cause Cause  // how A and B conflict
	Label string // of the innermost field around the conflict, if there is one
	A, B  string // the parts that conflict, as printed by [Solver.Strings]
}

// A Cause is a kind of [Conflict].
type Cause uint8

// The causes of conflict.
const (
	Differ       Cause = iota // A and B have different forms or sorts
	Circular                  // the variable A occurs in B
	Incomparable              // A is a comparable variable, and B holds a function or a tagged type
)

// Error says in a few words what conflicts, and at which label.
func (c *Conflict) Error() string {
	var at string
	if c.Label != "" {
		at = "at label " + c.Label + ", "
	}
	switch c.Cause {
	case Circular:
		return fmt.Sprintf("%s%s would be %s, which contains it", at, c.A, c.B)
	case Incomparable:
		return fmt.Sprintf("%svalues of type %s cannot be compared", at, c.B)
	}
	return fmt.Sprintf("%s%s is not %s", at, c.A, c.B)
}

// Unify applies a most general unifier of a and b to all the types of s, or returns
// a [*Conflict]. What it had solved before it met the conflict stays solved.
func (s *Solver) Unify(a, b Type) error {
	if u := (&unifier{Solver: s}); !u.unify(a, b) {
		return u.conflict
	}
	return nil
}

// A unifier is the [rows.Terms] of a Solver, for one unification.
type unifier struct {
	*Solver
	conflict *Conflict
}

func (u *unifier) fail(cause Cause, a, b Type) bool {
	shown := u.Strings(a, b)
	u.conflict = &Conflict{Cause: cause, A: shown[0], B: shown[1]}
	return false
}

// unify merges two structures once they agree, so a shared part is compared once.
func (u *unifier) unify(a, b Type) bool {
	if a, b = u.find(a), u.find(b); a == b {
		return true
	}
	x, y := u.term(a), u.term(b)
	switch {
	case x.form <= comparableVar && x.form <= y.form:
		return u.solve(a, b)
	case y.form <= comparableVar:
		return u.solve(b, a)
	case x.isTagged() && y.isTagged():
		if !rows.Unify(u, effects.Var(a), effects.Var(b)) {
			return false
		}
		if x, y = u.term(a), u.term(b); x.form != prefixed || y.form != prefixed {
			return true
		}
	case x.form != y.form || x.name != y.name || len(x.parts) != len(y.parts):
		return u.fail(Differ, a, b)
	default:
		for i, part := range x.parts {
			if !u.unify(part, y.parts[i]) {
				return false
			}
		}
	}
	u.merge(a, b, x)
	return true
}

// solve makes t the solution of v, which is not tagged. The occurs check passes
// over hidden fields.
func (u *unifier) solve(v, t Type) bool {
	level, comparable := u.levelOf(v), u.terms[v].form == comparableVar
	u.spareHidden(t, level)
	ok := u.each(t, func(part Type, x term) bool {
		switch {
		case part == v:
			return u.fail(Circular, v, t)
		case comparable && (x.isTagged() || x.name == arrow):
			return u.fail(Incomparable, v, t)
		case comparable && x.form == plainVar:
			u.terms[part].form = comparableVar
		}
		u.store.Lower(effects.Var(part), level)
		return true
	})
	if ok {
		u.merge(v, t, u.terms[t])
	}
	return ok
}

// spareHidden expands the tagged variables of t that are about to be lowered to level, at
// the labels that are hidden in them. What they have there keeps its level.
func (u *unifier) spareHidden(t Type, level int) {
	if level >= u.level {
		return
	}
	var prefixes []Type
	u.each(t, func(part Type, x term) bool {
		if x.form == prefixed {
			prefixes = append(prefixes, part)
		}
		return true
	})
	for _, row := range prefixes {
		if _, extension := u.Split(effects.Var(row)); u.store.Level(extension) > level {
			u.Hide(extension, u.term(row).labels)
		}
	}
}

func (u *unifier) Split(t effects.Var) ([]rows.Field[Type], effects.Var) {
	x := u.term(Type(t))
	if x.form == prefixed {
		t = effects.Var(x.parts[len(x.labels)])
	}
	return x.fields(), u.store.Find(t)
}

func (u *unifier) Expand(extension effects.Var, labels []string) ([]Type, effects.Var) {
	x, level := u.terms[extension], u.store.Level(extension)
	types, fields := make([]Type, len(labels)), make([]rows.Field[Type], len(labels))
	for i, label := range labels {
		types[i] = u.copyAll(x.pattern, level)
		fields[i] = rows.Field[Type]{Label: label, Type: types[i]}
	}
	if x.form == constant {
		return types, extension
	}
	rest := u.add(x, level)
	u.terms[extension] = prefix(fields, rest)
	return types, effects.Var(rest)
}

func (u *unifier) Hide(extension effects.Var, labels []string) effects.Var {
	_, rest := u.Expand(extension, labels)
	return rest
}

func (u *unifier) UnifyFields(label string, a, b Type) bool {
	ok := u.unify(a, b)
	if !ok && u.conflict.Label == "" {
		u.conflict.Label = label
	}
	return ok
}

// UnifyExtensions gives both the greatest sort that is within each of theirs.
func (u *unifier) UnifyExtensions(a, b effects.Var) bool {
	pattern := u.terms[a].pattern
	if other := u.terms[b].pattern; other != pattern {
		if pattern = u.copyAll(pattern, u.level); !u.unify(pattern, u.copyAll(other, u.level)) {
			return false
		}
	}
	u.merge(Type(a), Type(b), u.extension(pattern))
	return true
}
