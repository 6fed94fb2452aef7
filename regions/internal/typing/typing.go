// Package typing holds Tofte and Talpin's region-annotated types, prints them, and
// checks a placed program against rules 14 to 20 of their paper.
//
// It infers nothing, and knows nothing of how package regions does. A [Derivation]
// gives it the choices that the rules leave open, and [Check] verifies each.
package typing

import (
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// A Var is a region variable (ρ) if positive, and an effect variable (ε) if negative.
type Var int

// Heap is the region that is never freed, and the effect that touches no other.
const Heap Var = 0

// A Mode says what an effect does to a region.
type Mode uint8

// The modes.
const (
	Get Mode = 1 << iota
	Put
)

// An Effect (φ) is a set of regions, each with its modes, and of effect variables.
type Effect map[Var]Mode

// A Type (μ) annotates an [ir.Type]. The nil Type has everything on the heap, and
// is the only such Type. Make the others with [NewType].
type Type struct {
	// Vars has the effect of a function, the region of a region value, or the
	// variables of a data type, starting with the region of its cells. For a type
	// variable it has the effect of reading a value of that type.
	Vars  []Var
	Parts []*Type     // for the [ir.TypeParts]; it may stop short of the last nils
	Param *ir.TypeVar // if it is a type variable
}

// NewType returns the Type with the given variables and parts.
func NewType(vars []Var, parts ...*Type) *Type {
	if slices.ContainsFunc(vars, func(v Var) bool { return v != Heap }) || slices.ContainsFunc(parts, func(t *Type) bool { return t != nil }) {
		return &Type{Vars: vars, Parts: parts}
	}
	return nil
}

// Var returns variable number i of t.
func (t *Type) Var(i int) Var {
	if t == nil || i >= len(t.Vars) {
		return Heap
	}
	return t.Vars[i]
}

// part returns part number i of t.
func (t *Type) part(i int) *Type {
	if t == nil || i >= len(t.Parts) {
		return nil
	}
	return t.Parts[i]
}

// each calls f on every variable that is written in t, but for the heap.
func (t *Type) each(f func(Var)) {
	if t == nil {
		return
	}
	for _, v := range t.Vars {
		if v != Heap {
			f(v)
		}
	}
	for _, part := range t.Parts {
		part.each(f)
	}
}

func same(a, b *Type) bool {
	if a == b || a == nil || b == nil {
		return a == b
	}
	for i := range max(len(a.Parts), len(b.Parts)) {
		if !same(a.part(i), b.part(i)) {
			return false
		}
	}
	return a.Param == b.Param && slices.Equal(a.Vars, b.Vars)
}

// substitute puts args for params in t, and renames its other variables.
func substitute(t *Type, params []*ir.TypeVar, args []*Type, rename func(Var) Var) *Type {
	if t == nil {
		return nil
	}
	if t.Param != nil {
		if i := slices.Index(params, t.Param); i >= 0 {
			return args[i]
		}
		return t
	}
	vars, parts := make([]Var, len(t.Vars)), make([]*Type, len(t.Parts))
	for i, v := range t.Vars {
		vars[i] = rename(v)
	}
	for i, part := range t.Parts {
		parts[i] = substitute(part, params, args, rename)
	}
	return NewType(vars, parts...)
}

// A Scheme (σ, π) says what a named function or a polymorphic value is generic in.
type Scheme struct {
	Bound  map[Var]bool
	Params []Var // for each type parameter, the effect of reading a value of that type
}

// An Instance is the substitution (S) at a use of a variable with a scheme. A bound
// effect variable that the type does not show needs no image.
type Instance struct {
	Images map[Var]Var
	Args   []*Type
}

// A Derivation has the choices in a typing of a program. What it lacks is nil.
type Derivation struct {
	// Effects has what each effect variable includes: φ in the arrow effect ε.φ.
	Effects map[Var]Effect
	// Fields has the fields of each constructor. Variable i+1 stands for variable
	// number i of its data type.
	Fields map[*ir.Con][]*Type

	Exprs     map[ir.Expr]*Type   // each Lambda, Construct, Raise and Join, and region.heap
	TypeArgs  map[*ir.Op][]*Type  // of each primitive
	Binders   map[*ir.Var]*Type   // the regions of a LetRegion, and the parameters of points
	Schemes   map[*ir.Var]*Scheme // of named functions and polymorphic values
	Instances map[*ir.Ident]*Instance
	Views     map[*ir.Ident]*Type // the regions that data on the heap passes for being in

	closures map[Var]Effect
}

// NewDerivation returns a derivation in which everything is on the heap.
func NewDerivation() *Derivation {
	return &Derivation{
		Effects: map[Var]Effect{}, Fields: map[*ir.Con][]*Type{}, Exprs: map[ir.Expr]*Type{}, TypeArgs: map[*ir.Op][]*Type{},
		Binders: map[*ir.Var]*Type{}, Schemes: map[*ir.Var]*Scheme{}, Instances: map[*ir.Ident]*Instance{}, Views: map[*ir.Ident]*Type{},
		closures: map[Var]Effect{},
	}
}

// closure returns the effect of a call through v: v and all that it includes. For a
// region, it is the effect of reading that.
func (d *Derivation) closure(v Var) Effect {
	all, ok := d.closures[v]
	if ok || v == Heap {
		return all
	}
	if all = (Effect{v: 0}); v > 0 {
		all[v] = Get
	}
	for work := []Var{v}; len(work) > 0; work = work[1:] {
		for member, mode := range d.Effects[work[0]] {
			if _, seen := all[member]; !seen && member < 0 {
				work = append(work, member)
			}
			all[member] |= mode
		}
	}
	d.closures[v] = all
	return all
}

// includes reports whether a call through set has v in every one of the modes. It
// looks first among the direct members, since closures along a chain of effects take
// quadratic space.
func (d *Derivation) includes(set, v Var, modes Mode) bool {
	return d.Effects[set].covers(v, modes) || d.closure(set).covers(v, modes)
}

// covers reports whether e has v in every one of the modes.
func (e Effect) covers(v Var, modes Mode) bool {
	have, ok := e[v]
	return v == Heap || ok && have&modes == modes
}
