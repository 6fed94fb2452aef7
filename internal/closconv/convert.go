package closconv

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/retype"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A form is what a strategy makes of the members of a class and of their calls.
type form interface {
	// arrow returns the type that stands for t, whose parts are converted.
	arrow(t *ir.FuncType) ir.Type
	call(e *ir.Call) ir.Expr
	// declare is told of a member once it is known what that captures.
	declare(m *member)
	// value returns the closure of a member, where its captured variables are in scope.
	value(m *member, at ir.Origin) ir.Expr
	// define moves the code of a member to the top level. In it, the closures of the
	// members in group are still their variables.
	define(m *member, group map[*ir.Var]*member)
}

// A member is one function that is being converted.
type member struct {
	class    *class
	form     form
	name     string
	self     *ir.Var // nil if it cannot refer to itself
	lambda   *ir.Lambda
	captured []*ir.Var

	con  *ir.Con // for a switch
	wide bool    // con is of the switch's second type
	code *ir.Var // for a pair
}

// A converter rewrites a program from the inside out, so that by the time it asks
// what a function captures, the code of the functions in that one has left it.
//
// It first writes the number of each arrow's class into its convention, where a
// trampoline's would go. The rest is then directed by types.
type converter struct {
	*survey
	newForm func(*converter, *class) form
	types   *retype.Uniform
	marked  map[*ir.Var]*ir.Var // what the marking made of each variable that is used
	forms   []form              // by mark, less one

	names    map[*ir.Lambda]string // of the marked program, as is inGroup
	inGroup  map[*ir.Lambda]bool
	globals  map[*ir.Var]globalKind
	topLevel map[*ir.Var]*member

	decls []*ir.TypeDecl
	code  []ir.Fun
}

// A globalKind says whether a closure may capture a variable of the output.
type globalKind uint8

const (
	local       globalKind = iota // it must
	globalValue                   // it may
	globalName                    // it does not: this is a function, or a ref for each call from Go
)

// convert returns the program's own bindings, to which c.code is still to be added.
func (c *converter) convert() *ir.Program {
	c.names, c.inGroup = map[*ir.Lambda]string{}, map[*ir.Lambda]bool{}
	c.globals, c.topLevel = map[*ir.Var]globalKind{}, map[*ir.Var]*member{}
	p := c.mark()
	c.types = retype.NewUniform(c.typ, c.finish)
	types := c.types.Declare(p.Types)
	c.prepare(p)
	var bindings []ir.Binding
	for _, b := range p.Bindings {
		if val, ok := b.(*ir.Val); ok && ir.Functions(b) == nil {
			bindings = append(bindings, &ir.Val{Origin: val.Origin, Var: c.types.Var(val.Var), Value: c.types.Expr(val.Value)})
		}
		for _, d := range ir.Functions(b) {
			v, l := c.types.Var(d.Var), c.types.Expr(d.Lambda).(*ir.Lambda)
			if m := c.topLevel[v]; m != nil {
				m.lambda = l
				m.form.define(m, nil)
			} else {
				bindings = append(bindings, &ir.Funs{Origin: b.Source(), Defs: []ir.Fun{{Var: v, Lambda: l}}})
			}
		}
	}
	p = p.WithBindings(bindings)
	p.Types = append(types, c.decls...)
	return p
}

func (c *converter) mark() *ir.Program {
	marks := map[*class]int{}
	c.forms, c.marked = make([]form, len(c.classes)), map[*ir.Var]*ir.Var{}
	for i, class := range c.classes {
		if class.converted {
			marks[class], c.forms[i] = i+1, c.newForm(c, class)
		}
	}
	return c.arrows.Rebuild(func(arrow effects.Var, _ ir.Conv) ir.Conv {
		return ir.Conv{Bounce: marks[c.classOf(arrow)]}
	}, func(old, rebuilt ir.Expr) ir.Expr {
		if id, ok := old.(*ir.Ident); ok {
			c.marked[id.Var] = rebuilt.(*ir.Ident).Var
		}
		return rebuilt
	})
}

// prepare names the functions of the marked program p, and declares the members at
// its top level, which may be used before they are met.
func (c *converter) prepare(p *ir.Program) {
	for _, b := range p.Bindings {
		if val, ok := b.(*ir.Val); ok && val.Var != nil {
			if c.globals[c.types.Var(val.Var)] = globalValue; ir.LocalRefContent(b) != nil {
				c.globals[c.types.Var(val.Var)] = globalName
			}
		}
		c.name(term.Block(b), "main")
		for _, d := range ir.Functions(b) {
			v := c.types.Var(d.Var)
			c.globals[v], c.inGroup[d.Lambda] = globalName, true
			if m := c.member(d.Lambda, d.Lambda, v); m != nil {
				c.topLevel[v] = m
				m.form.declare(m)
			}
		}
	}
}

// name calls an anonymous function after the named one that it is in.
func (c *converter) name(e ir.Expr, within string) {
	switch e := e.(type) {
	case *ir.Block:
		for _, b := range e.Bindings {
			_, recursive := b.(*ir.Funs)
			for _, d := range ir.Functions(b) {
				c.names[d.Lambda], c.inGroup[d.Lambda] = d.Var.Name, recursive
			}
		}
	case *ir.Lambda:
		if name, ok := c.names[e]; ok {
			within = name
		} else {
			c.names[e] = within + "_fn"
		}
	}
	for child := range ir.Children(e) {
		c.name(child, within)
	}
}

// member returns the member that the marked function old is, or nil.
func (c *converter) member(old, rebuilt *ir.Lambda, self *ir.Var) *member {
	if mark := old.Conv.Bounce; mark > 0 {
		return &member{class: c.classes[mark-1], form: c.forms[mark-1], name: c.names[old], self: self, lambda: rebuilt}
	}
	return nil
}

// dynamicOf returns the output's variables for those that calls of class pass.
func (c *converter) dynamicOf(class *class) (vars []*ir.Var) {
	for _, v := range class.dynamic {
		vars = append(vars, c.types.Var(c.marked[v]))
	}
	return vars
}

func (c *converter) addCode(f *ir.Var, l *ir.Lambda) {
	c.globals[f], c.code = globalName, append(c.code, ir.Fun{Var: f, Lambda: l})
}

func (c *converter) typ(_, t ir.Type) ir.Type {
	if f, ok := t.(*ir.FuncType); ok && f.Conv.Bounce > 0 {
		return c.forms[f.Conv.Bounce-1].arrow(ir.FuncOf(f.Params, f.Result))
	}
	return t
}

func (c *converter) finish(old, rebuilt ir.Expr) ir.Expr {
	switch old := old.(type) {
	case *ir.Ident:
		if m := c.topLevel[rebuilt.(*ir.Ident).Var]; m != nil {
			return m.form.value(m, old.Origin)
		}
	case *ir.Call:
		if t := ir.TypeOf(old.Fn).(*ir.FuncType); t.Conv.Bounce > 0 {
			c.types.Of(t) // so that the form has seen its arrow
			return c.forms[t.Conv.Bounce-1].call(rebuilt.(*ir.Call))
		}
	case *ir.Lambda:
		if m := c.member(old, rebuilt.(*ir.Lambda), nil); m != nil && !c.inGroup[old] {
			m.captured = c.capturable(m, ir.FreeVars(m.lambda))
			m.form.declare(m)
			m.form.define(m, nil)
			return m.form.value(m, old.Origin)
		}
	case *ir.Block:
		block := *rebuilt.(*ir.Block)
		block.Bindings = nil
		for i, b := range rebuilt.(*ir.Block).Bindings {
			if funs, ok := b.(*ir.Funs); ok {
				block.Bindings = append(block.Bindings, c.group(old.Bindings[i].(*ir.Funs), funs)...)
			} else {
				block.Bindings = append(block.Bindings, b)
			}
		}
		return &block
	}
	return rebuilt
}

// capturable returns those of vars that the closure of m has to hold.
func (c *converter) capturable(m *member, vars []*ir.Var) []*ir.Var {
	passed := c.dynamicOf(m.class)
	return slices.DeleteFunc(slices.Clone(vars), func(v *ir.Var) bool {
		return c.globals[v] == globalName || c.globals[v] == globalValue && !m.class.keepsGlobals || slices.Contains(passed, v)
	})
}
