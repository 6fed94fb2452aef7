package typing

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/ir"
)

// A Printer writes annotated types. It numbers variables in the order in which it
// meets them, so the types that one Printer writes can be compared.
type Printer struct {
	d                *Derivation
	names            map[Var]string
	order            map[Var]int
	regions, effects int
}

// NewPrinter returns a Printer for types whose effects are those of d.
func NewPrinter(d *Derivation) *Printer {
	return &Printer{d: d, names: map[Var]string{Heap: "heap"}, order: map[Var]int{}}
}

// Binder returns the type of v as annotated by t, after what it is generic in.
func (p *Printer) Binder(v *ir.Var, t *Type) string {
	sc := p.d.Schemes[v]
	if sc == nil {
		sc = &Scheme{}
	}
	var generic []string
	for i, a := range v.TypeParams {
		if generic = append(generic, a.String()); sc.Params[i] != Heap {
			p.names[sc.Params[i]], p.order[sc.Params[i]] = "get "+a.String(), len(p.order)+1
		}
	}
	p.meet(t)
	shown := map[Var]bool{}
	t.each(func(v Var) {
		for _, member := range p.members(v) {
			p.name(member)
			shown[member] = true
		}
		shown[v] = true
	})
	for _, w := range p.sorted(shown) {
		if sc.Bound[w] && !slices.Contains(sc.Params, w) {
			generic = append(generic, p.names[w])
		}
	}
	if len(generic) == 0 {
		return p.typ(v.Type, t)
	}
	return "forall " + strings.Join(generic, " ") + ". " + p.typ(v.Type, t)
}

// meet names the variables that are written in t.
func (p *Printer) meet(t *Type) { t.each(func(v Var) { p.name(v) }) }

func (p *Printer) name(v Var) string {
	if p.names[v] == "" {
		if p.order[v] = len(p.order) + 1; v > 0 {
			p.regions++
			p.names[v] = fmt.Sprint("r", p.regions)
		} else {
			p.effects++
			p.names[v] = fmt.Sprint("e", p.effects)
		}
	}
	return p.names[v]
}

// sorted puts regions before effects, and each in the order in which they were met.
func (p *Printer) sorted(set map[Var]bool) (vars []Var) {
	for v := range set {
		vars = append(vars, v)
	}
	slices.Sort(vars)
	slices.SortStableFunc(vars, func(a, b Var) int {
		if a > 0 != (b > 0) {
			return int(b - a)
		}
		return p.order[a] - p.order[b]
	})
	return vars
}

// members returns what the effect v includes, but for effects that no type shows.
func (p *Printer) members(v Var) []Var {
	set := map[Var]bool{}
	for member := range p.d.closure(v) {
		if member != v && (member > 0 || p.names[member] != "") {
			set[member] = true
		}
	}
	return p.sorted(set)
}

// variable writes a region, or an arrow effect.
func (p *Printer) variable(v Var) string {
	if v >= 0 {
		return p.name(v)
	}
	var atoms []string
	for _, member := range p.members(v) {
		mode := p.d.closure(v)[member]
		if mode&Get != 0 {
			atoms = append(atoms, "get "+p.name(member))
		}
		if mode&Put != 0 {
			atoms = append(atoms, "put "+p.name(member))
		}
		if member < 0 {
			atoms = append(atoms, p.name(member))
		}
	}
	return p.name(v) + "{" + strings.Join(atoms, ", ") + "}"
}

func (p *Printer) typ(t ir.Type, a *Type) string {
	if a == nil || a.Param != nil {
		return t.String()
	}
	var parts, vars []string
	for i, part := range ir.TypeParts(t) {
		parts = append(parts, p.typ(part, a.part(i)))
	}
	for _, v := range a.Vars {
		vars = append(vars, p.variable(v))
	}
	switch t := t.(type) {
	case *ir.FuncType:
		return fmt.Sprintf("(%s) -%s-> %s", strings.Join(parts[:len(t.Params)], ", "), vars[0], parts[len(t.Params)])
	case *ir.TupleType:
		for i, label := range t.Labels {
			parts[i] = label + ": " + parts[i]
		}
		if len(t.Labels) > 0 {
			return "{" + strings.Join(parts, ", ") + "}"
		} else if len(parts) == 1 {
			return "(" + parts[0] + ",)"
		}
		return "(" + strings.Join(parts, ", ") + ")"
	}
	text := t.(*ir.Named).Decl.Name
	if len(parts) > 0 {
		text += "[" + strings.Join(parts, ", ") + "]"
	}
	if len(vars) > 1 {
		return text + "@(" + strings.Join(vars, ", ") + ")"
	} else if len(vars) == 1 {
		return text + "@" + vars[0]
	}
	return text
}
