package ir

import (
	"fmt"
	"go/token"
)

// MaxDepth is the deepest that expressions, and types, may nest.
const MaxDepth = 100_000

// Check reports, as [Errors], every fault of a program that should be fully
// typed. It accepts any tree, however malformed.
func Check(p *Program) error {
	c := checkShape(p)
	if len(c.faults) == 0 && c.untyped != nil {
		return Errors{c.untyped}
	}
	if len(c.faults) == 0 {
		checkTypes(&c.reporter)
	}
	if len(c.faults) == 0 {
		checkLinear(&c.reporter)
	}
	return c.err()
}

// CheckUntyped is [Check] for a program that may leave types out. It checks
// scopes, arities, matches and jumps, but not that types agree.
func CheckUntyped(p *Program) error { return checkShape(p).err() }

// IsTyped reports whether p passes [CheckUntyped] and leaves no type out.
func IsTyped(p *Program) bool {
	c := checkShape(p)
	return len(c.faults) == 0 && c.untyped == nil
}

// A reporter collects faults. A node without a position borrows that of the
// nearest node around it, or else the name of its binding.
type reporter struct {
	prog   *Program
	faults Errors
	pos    token.Pos
	within *Var
}

// enter moves to a node and returns the position to go back to.
func (r *reporter) enter(o Origin) (outer token.Pos) {
	if outer = r.pos; o.Pos.IsValid() {
		r.pos = o.Pos
	}
	return outer
}

func (r *reporter) fault(format string, args ...any) *Error {
	e := r.prog.Errorf(r.pos, format, args...)
	if !e.Pos.IsValid() && r.within != nil {
		e.Msg = fmt.Sprintf("in %s: %s", r.within.Name, e.Msg)
	}
	return e
}

func (r *reporter) errorf(format string, args ...any) {
	r.faults = append(r.faults, r.fault(format, args...))
}

// definition runs check on the definition of v.
func (r *reporter) definition(v *Var, check func()) {
	outer := r.within
	if v != nil {
		r.within = v
	}
	check()
	r.within = outer
}

func (r *reporter) err() error {
	if len(r.faults) == 0 {
		return nil
	}
	return r.faults
}
