package trmc

import (
	"slices"
	"strconv"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// Defunctionalized returns the instance that takes any evaluation context and
// keeps it as data, with a constructor for each frame (section 4.3).
func Defunctionalized() Instance {
	return Instance{Name: "defunctionalized", General: true, New: func(c *Cycle) Contexts {
		d := &defunctionalized{Cycle: c, stacks: map[int]*stack{}}
		for v := range c.localVars() {
			d.polymorphic = d.polymorphic || len(v.TypeParams) > 0
		}
		return d
	}}
}

type defunctionalized struct {
	*Cycle
	polymorphic bool // some local variable is
	result      ir.Type
	index       ir.TypeIndex
	stacks      map[int]*stack // by the type of their hole
	frames      int
}

// A stack is the data type of the contexts with one type of hole.
type stack struct {
	typ   *ir.Named
	empty *ir.Con
	apply *ir.Ident
	value *ir.Var // what apply puts in the hole
	arms  []ir.Arm
}

func (d *defunctionalized) Accepts(Frame) (bool, string) {
	return !d.polymorphic, "a frame cannot hold a polymorphic variable; run mono first"
}

func (d *defunctionalized) stackFor(hole ir.Type) *stack {
	n := d.index.Of(hole)
	if d.stacks[n] == nil {
		s := &stack{typ: d.NewData("frames"), value: d.NewVar("result", hole)}
		k := d.NewVar("k", s.typ)
		s.apply = d.Define("apply", []*ir.Var{k, s.value}, d.result, func() ir.Expr { return ir.Switch(ir.Use(k), s.arms...) })
		if d.stacks[n] = s; ir.Identical(hole, d.result) {
			s.empty = d.AddCon(s.typ, "Done")
			s.arms = append(s.arms, ir.Case(s.empty, nil, ir.Use(s.value)))
		}
	}
	return d.stacks[n]
}

func (d *defunctionalized) Types(result, hole ir.Type) []ir.Type {
	d.result = result
	return []ir.Type{d.stackFor(hole).typ}
}

func (d *defunctionalized) Empty(result ir.Type) Context {
	s := d.stackFor(result)
	return Context{construct(s.typ, s.empty)}
}

// Extend makes a constructor that holds what the frame needs, the rest of the
// context included, and moves the frame's code to the arm for it.
func (d *defunctionalized) Extend(k Context, f Frame) ([]ir.Binding, Context) {
	s, code := d.stackFor(f.Hole.Type), d.Translate(f.Expr, k)
	held := slices.DeleteFunc(ir.FreeVars(code), func(v *ir.Var) bool { return v == f.Hole || !d.Local(v) })
	fields, rename := term.Fresh(held), map[*ir.Var]ir.Expr{f.Hole: ir.Use(s.value)}
	for i, v := range held {
		rename[v] = ir.Use(fields[i])
	}
	d.frames++
	con := d.AddCon(s.typ, "Frame"+strconv.Itoa(d.frames), ir.TypesOf(held)...)
	s.arms = append(s.arms, ir.Case(con, fields, ir.Subst{Vars: rename}.Apply(code)))
	return nil, Context{construct(s.typ, con, ir.Uses(held)...)}
}

func (d *defunctionalized) Apply(k Context, x ir.Expr) ir.Expr {
	return ir.Apply(d.stackFor(ir.TypeOf(x)).apply, k[0], x)
}
