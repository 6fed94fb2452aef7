package mono

import (
	"encoding/binary"
	"fmt"
	"go/token"
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/ir"
)

// A definition is a Val, or one function of a Funs.
type definition struct {
	v     *ir.Var // nil if the value is dropped
	value ir.Expr
}

func (d definition) polymorphic() bool { return d.v != nil && len(d.v.TypeParams) > 0 }

func definitions(b ir.Binding) (defs []definition) {
	switch b := b.(type) {
	case *ir.Val:
		defs = append(defs, definition{b.Var, b.Value})
	case *ir.Funs:
		for _, d := range b.Defs {
			defs = append(defs, definition{d.Var, d.Lambda})
		}
	}
	return defs
}

// A group is one binding of the source on its way to the output.
type group struct {
	source   ir.Binding
	copies   [][]definition // of each of its definitions
	generics []*generic
	wanted   []*instance // in order of first use
}

// A generic is a polymorphic definition.
type generic struct {
	definition
	group     *group
	index     int // in the group
	byArgs    map[string]*instance
	instances []*instance
}

// An instance is a generic at one list of type arguments.
type instance struct {
	of   *generic
	args []*closed
	v    *ir.Var
	use  token.Pos // the first
}

// block copies e. A polymorphic definition is used only by what follows it and by
// its own group, so going backwards once finds every instance.
func (s *specializer) block(e *ir.Block) *ir.Block {
	groups := make([]*group, len(e.Bindings))
	for i, b := range e.Bindings {
		groups[i] = s.begin(b)
	}
	out := &ir.Block{Origin: e.Origin, Body: s.expr(e.Body)}
	for _, g := range slices.Backward(groups) {
		for i := 0; i < len(g.wanted) && s.err == nil; i++ {
			s.specialize(g.wanted[i])
		}
	}
	for _, g := range groups {
		out.Bindings = g.appendTo(out.Bindings)
		for _, gen := range g.generics {
			s.remark(gen)
		}
	}
	return out
}

// begin declares the variables of b and copies its monomorphic definitions.
func (s *specializer) begin(b ir.Binding) *group {
	defs := definitions(b)
	g := &group{source: b, copies: make([][]definition, len(defs))}
	for i, d := range defs {
		if d.polymorphic() {
			gen := &generic{definition: d, group: g, index: i, byArgs: map[string]*instance{}}
			s.generics[d.v], g.generics = gen, append(g.generics, gen)
		} else if d.v != nil {
			s.binder(d.v)
		}
	}
	for i, d := range defs {
		if !d.polymorphic() {
			g.copies[i] = []definition{{s.vars[d.v], s.expr(d.value)}}
		}
	}
	return g
}

// instance returns the variable for a polymorphic use.
func (s *specializer) instance(e *ir.Ident) *ir.Var {
	gen := s.generics[e.Var]
	args := make([]*closed, len(e.TypeArgs))
	var key []byte
	for i, t := range e.TypeArgs {
		args[i] = s.closeAt(t, e.Pos)
		key = binary.AppendUvarint(key, uint64(args[i].id))
	}
	inst, ok := gen.byArgs[string(key)]
	if !ok {
		s.countInstance(e.Var.Name, e.Pos)
		v := &ir.Var{Origin: e.Var.Origin, Name: e.Var.Name, Type: s.typ(ir.TypeOf(e), e.Pos)}
		inst = &instance{of: gen, args: args, v: v, use: e.Pos}
		gen.byArgs[string(key)], gen.instances = inst, append(gen.instances, inst)
		gen.group.wanted = append(gen.group.wanted, inst)
	}
	return inst.v
}

// specialize copies the definition of inst.
func (s *specializer) specialize(inst *instance) {
	if s.err = s.unit.Context.Err(); s.err != nil {
		return
	}
	gen, outer := inst.of, s.inside
	for i, a := range gen.v.TypeParams {
		s.types.args[a] = inst.args[i]
	}
	s.types.epoch++
	s.inside = inst
	value := s.expr(gen.value)
	s.inside = outer
	gen.group.copies[gen.index] = append(gen.group.copies[gen.index], definition{inst.v, value})
}

func (g *group) appendTo(bindings []ir.Binding) []ir.Binding {
	copies := slices.Concat(g.copies...)
	if _, ok := g.source.(*ir.Val); ok {
		for _, d := range copies {
			bindings = append(bindings, &ir.Val{Origin: g.source.Source(), Var: d.v, Value: d.value})
		}
		return bindings
	}
	if len(copies) == 0 {
		return bindings
	}
	funs := &ir.Funs{Origin: g.source.Source()}
	for _, d := range copies {
		funs.Defs = append(funs.Defs, ir.Fun{Var: d.v, Lambda: d.value.(*ir.Lambda)})
	}
	return append(bindings, funs)
}

func (s *specializer) remark(gen *generic) {
	if len(gen.instances) == 0 || s.err != nil {
		return
	}
	const most = 4
	var shown []string
	for _, inst := range gen.instances[:min(most, len(gen.instances))] {
		shown = append(shown, inst.String())
	}
	if more := len(gen.instances) - most; more > 0 {
		shown = append(shown, fmt.Sprintf("and %d more", more))
	}
	s.unit.Remarkf(gen.v.Pos, "specialised as %s", strings.Join(shown, ", "))
}

// String returns the instance as a use of it is written: map[int, bool].
func (inst *instance) String() string {
	args := make([]string, len(inst.args))
	for i, arg := range inst.args {
		args[i] = arg.src.String()
	}
	return inst.v.Name + "[" + strings.Join(args, ", ") + "]"
}
