package trmc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A Cycle is a set of functions that call one another, and that share one kind
// of context. It gives an instance what it needs to generate code for them.
type Cycle struct {
	r         *rewriter
	functions []*function
	members   map[*ir.Var]*function
	forced    []string // each Force of the functions' traits, once
	recursive map[search]bool
	locals    map[*ir.Var]bool // nil until needed
	linear    *bool            // likewise
	// regular says that the functions have the same type parameters and pass them
	// on unchanged, so that one helper can serve them all.
	regular bool

	translator *translator // once an instance is chosen
	helpers    []helper
}

type function struct {
	ir.Fun
	traits ir.Traits
	result ir.Type
	body   ir.Expr // with its calls sunk

	cycle  *Cycle // nil if the function is left alone
	worker *ir.Var
	// unrolled says that the wrapper is a copy of the body, whose tail calls stay
	// as they are. A worker applies its context to the result of any call that
	// leaves the cycle, and so keeps a frame; this way that frame stands for one
	// that the source had too.
	unrolled bool
	blocker  ir.Expr // the tail call or control operator for whose sake there is no worker
}

type helper struct {
	v      *ir.Var
	params []*ir.Var
	body   func() ir.Expr
}

func (r *rewriter) newCycle(functions []*function) *Cycle {
	c := &Cycle{r: r, functions: functions, members: map[*ir.Var]*function{}, recursive: map[search]bool{}, regular: true}
	params := functions[0].Var.TypeParams
	for _, f := range functions {
		c.members[f.Var] = f
		if !c.Forced(f.traits.Force) {
			c.forced = append(c.forced, f.traits.Force)
		}
		c.regular = c.regular && slices.Equal(f.Var.TypeParams, params)
	}
	if own := term.AsTypes(params); len(own) > 0 {
		c.inspect(func(e ir.Expr) {
			if id, ok := e.(*ir.Ident); ok && c.members[id.Var] != nil {
				c.regular = c.regular && slices.Equal(id.TypeArgs, own)
			}
		})
	}
	return c
}

func (c *Cycle) inspect(visit func(ir.Expr)) {
	for _, f := range c.functions {
		inspectOwn(f.body, visit)
	}
}

// callee returns the function of c that e calls, if any.
func (c *Cycle) callee(e ir.Expr) *function {
	if call, ok := e.(*ir.Call); ok {
		return c.members[term.Var(call.Fn)]
	}
	return nil
}

// recurs reports whether e has a call of one of c's functions in an evaluation
// context: not in an inner function, and not under a handler.
func (c *Cycle) recurs(e ir.Expr) bool { return c.finds(search{e, false}) }

// recursAtAll is recurs, but looks under handlers too.
func (c *Cycle) recursAtAll(e ir.Expr) bool { return c.finds(search{e, true}) }

type search struct {
	in            ir.Expr
	underHandlers bool
}

func (c *Cycle) finds(s search) bool {
	switch e := s.in.(type) {
	case *ir.Try:
		if !s.underHandlers {
			return c.recurs(e.Handler)
		}
	case *ir.Call, *ir.Op, *ir.Tuple, *ir.Select, *ir.Construct, *ir.Match, *ir.Block, *ir.Join, *ir.Jump, *ir.Raise:
	default:
		return false
	}
	found, ok := c.recursive[s]
	if !ok {
		found = c.callee(s.in) != nil
		for child := range ir.Children(s.in) {
			found = found || c.finds(search{child, s.underHandlers})
		}
		c.recursive[s] = found
	}
	return found
}

// Forced reports whether the front end demands the instance of that name for one
// of the functions. An instance then need not ask whether it pays.
func (c *Cycle) Forced(name string) bool { return slices.Contains(c.forced, name) }

// Linear reports whether control returns at most once to any point in the
// functions. If not, a context may be used again and must not be updated in place.
func (c *Cycle) Linear() bool {
	if c.linear == nil {
		c.linear = new(!slices.ContainsFunc(c.functions, func(f *function) bool { return !c.r.linear(f.Lambda) }))
	}
	return *c.linear
}

// Local reports whether v is bound inside the functions, so that it may differ
// from one call to the next and is not in scope in a helper.
func (c *Cycle) Local(v *ir.Var) bool { return c.localVars()[v] }

func (c *Cycle) localVars() map[*ir.Var]bool {
	if c.locals == nil {
		c.locals = map[*ir.Var]bool{}
		for _, f := range c.functions {
			for _, p := range f.Lambda.Params {
				c.locals[p] = true
			}
		}
		c.inspect(func(e ir.Expr) {
			for v := range ir.Binders(e) {
				c.locals[v] = true
			}
		})
	}
	return c.locals
}

// NewVar returns a new local variable.
func (c *Cycle) NewVar(name string, t ir.Type) *ir.Var {
	v := &ir.Var{Origin: c.functions[0].Var.Origin, Name: name, Type: t}
	c.localVars()[v] = true
	return v
}

// Define adds a helper function beside the functions of c, and returns it. It
// calls body only once they have all been translated.
func (c *Cycle) Define(name string, params []*ir.Var, result ir.Type, body func() ir.Expr) *ir.Ident {
	f := c.functions[0].Var
	v := &ir.Var{Origin: f.Origin, Name: f.Name + "_" + name, TypeParams: f.TypeParams, Type: ir.FuncOf(ir.TypesOf(params), result)}
	c.helpers = append(c.helpers, helper{v, params, body})
	return ir.Use(v, term.AsTypes(f.TypeParams)...)
}

// NewData adds a data type to the program. Its constructors come from
// [Cycle.AddCon], and may hold values of any type that is in scope.
func (c *Cycle) NewData(name string) *ir.Named {
	f := c.functions[0].Var
	inScope := slices.Concat(c.r.typeVars, f.TypeParams)
	d := ir.NewData(f.Name + "_" + name)
	for _, a := range inScope {
		d.Params = append(d.Params, &ir.TypeVar{Name: a.Name})
	}
	d.Origin, c.r.types = f.Origin, append(c.r.types, d)
	return d.Of(term.AsTypes(inScope)...)
}

// AddCon adds a constructor to a type that [Cycle.NewData] returned.
func (c *Cycle) AddCon(t *ir.Named, name string, fields ...ir.Type) *ir.Con {
	own := ir.TypeSubst{}
	for i, a := range t.Args {
		own[a.(*ir.TypeVar)] = t.Decl.Params[i]
	}
	return t.Decl.AddCon(name, own.Types(fields)...)
}

// Translate returns code that does what Apply(k, e) would, but in which the
// recursive calls of e are tail calls: the nested translation of section 4.2. It
// is for the Expr of a frame, and its result must stand in tail position.
func (c *Cycle) Translate(e ir.Expr, k Context) ir.Expr { return c.translator.expr(e, k) }
