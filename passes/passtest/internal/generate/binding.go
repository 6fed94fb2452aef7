package generate

import (
	"slices"
	"strconv"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

func (g *generator) bindingForms() []form[bindingRule] {
	return []form[bindingRule]{
		{25, g.val},
		{16, g.result},
		{16, g.observation},
		{5, g.mark},
		{14, g.assignment},
		{4, g.newRef},
		{4, func(size int) ir.Binding { return ir.Do(g.expr(g.typ(), size)) }},
		{7, g.plainFunction},
		{3, g.recursiveFunctions},
		{3, g.polymorphicVal},
		{2, g.newTag},
	}
}

// binding returns a binding, whose variables it brings into the current scope.
func (g *generator) binding(size int) ir.Binding {
	for {
		if b := choose(g, g.bindings)(size); b != nil {
			return b
		}
	}
}

func (g *generator) bind(value ir.Expr) ir.Binding {
	v := g.newVar(ir.TypeOf(value))
	g.declare(v)
	return ir.Bind(v, value)
}

func (g *generator) val(size int) ir.Binding { return g.bind(g.expr(g.typ(), size+1)) }

func (g *generator) newRef(size int) ir.Binding { return g.bind(ir.RefNew.Of(g.expr(g.typ(), size))) }

// result calls a function in scope for whatever it returns.
func (g *generator) result(size int) ir.Binding {
	if g.cheap {
		return nil
	}
	if len(g.recursions) > 0 && g.chance(40) {
		return g.bind(g.recursiveCall(recent(g, g.recursions), size))
	}
	functions := slices.DeleteFunc(slices.Clone(g.vars), func(v variable) bool { return ir.KindOf(v.Type) != ir.FuncKind })
	if len(functions) == 0 {
		return nil
	}
	return g.bind(g.exercise(recent(g, functions), size))
}

func (g *generator) observation(int) ir.Binding {
	vars := g.varsWhere(func(t ir.Type) bool { return closed(t) && ir.KindOf(t) != ir.TagKind })
	if g.pure || len(vars) == 0 {
		return nil
	}
	return ir.Do(g.report(ir.Use(recent(g, vars))))
}

// mark prints a number that no other place prints.
func (g *generator) mark(int) ir.Binding {
	if g.pure {
		return nil
	}
	g.serial++
	return ir.Do(pick(g, ir.PrintOut, ir.PrintOut, ir.PrintOut, ir.PrintErr).Of(ir.StringLit("#" + strconv.Itoa(g.serial) + "\n")))
}

func (g *generator) assignment(size int) ir.Binding {
	vars := g.varsWhere(ofKind(ir.RefKind, ir.ArrayKind))
	if g.pure || len(vars) == 0 {
		return nil
	}
	v := recent(g, vars)
	value := g.expr(ir.TypeParts(v.Type)[0], size+1)
	if ir.KindOf(v.Type) == ir.RefKind {
		return ir.Do(ir.RefSet.Of(ir.Use(v), value))
	}
	return ir.Do(ir.ArraySet.Of(ir.Use(v), g.index(), value))
}

// polymorphicVal binds a function, an empty list, or a pair of the two.
func (g *generator) polymorphicVal(size int) ir.Binding {
	leave := g.enter()
	params := g.newTypeVars(1)
	g.typeVars = append(slices.Clip(g.typeVars), params...)
	function := g.lambda(ir.FuncOf(term.AsTypes(params), g.typ()), size)
	leave()
	empty := &ir.Construct{Con: g.list.Cons[0], TypeArgs: term.AsTypes(params)}
	value := pick[ir.Expr](g, function, function, empty, ir.Group(empty, function))
	v := g.newVar(ir.TypeOf(value))
	v.TypeParams = params
	g.declare(v)
	return ir.Bind(v, value)
}
