package ir

import "fmt"

// A typeChecker checks that the types of a well-shaped, fully typed program
// agree. A nil type stands for an expression whose fault is already reported.
type typeChecker struct {
	*reporter
	params        map[*Label][]*Var
	equatable     map[Type]bool
	equatableData map[*TypeDecl]bool
}

// A position is the tail of a function, or else has a reason why not.
type position struct {
	of     *Lambda
	whyNot string
}

var operand = position{whyNot: "there is more to do after it"}

func checkTypes(r *reporter) {
	c := &typeChecker{reporter: r, params: map[*Label][]*Var{}, equatable: map[Type]bool{}, equatableData: map[*TypeDecl]bool{}}
	c.expr(r.prog.Body(), operand)
}

// agree reports e, whose type is have, unless that is want.
func (c *typeChecker) agree(e Expr, have, want Type, role func() string) {
	if have != nil && want != nil && !Identical(have, want) {
		outer := c.enter(e.Source())
		c.errorf("%s has type %v, want %v", role(), have, want)
		c.pos = outer
	}
}

func (c *typeChecker) want(e Expr, want Type, at position, role string) {
	c.agree(e, c.expr(e, at), want, func() string { return role })
}

func (c *typeChecker) args(of string, args []Expr, want []Type) {
	for i, arg := range args {
		c.agree(arg, c.expr(arg, operand), want[i], func() string { return argumentOf(i, of) })
	}
}

func argumentOf(i int, of string) string { return fmt.Sprintf("argument %d of %s", i+1, of) }

func (c *typeChecker) binder(v *Var, want Type) {
	c.agree(&Ident{Origin: v.Origin}, v.Type, want, func() string { return v.Name })
}

func (c *typeChecker) expr(e Expr, at position) Type {
	outer := c.enter(e.Source())
	t := c.node(e, at)
	c.pos = outer
	return t
}

func (c *typeChecker) node(e Expr, at position) Type {
	switch e := e.(type) {
	case *Lambda:
		if result := c.expr(e.Body, position{of: e}); result != nil {
			return &FuncType{Params: TypesOf(e.Params), Result: result, Conv: e.Conv}
		}
		return nil
	case *Call:
		return c.call(e, at)
	case *Op:
		if e.Prim.IsControl() {
			c.controlArgs(e)
			break
		}
		c.args(e.Prim.Name, e.Args, instantiateAll(e.Prim.Params, e.Prim.TypeParams, e.TypeArgs))
		if (e.Prim == Eq || e.Prim == Ne) && !c.hasEquality(e.TypeArgs[0]) {
			c.errorf("values of type %v cannot be compared", e.TypeArgs[0])
			clear(c.equatable)
			clear(c.equatableData)
		}
		if e.Prim == RegionCollect || e.Prim == RegionSettle {
			c.markedRegions(e)
		}
		if e.Prim.IsWith() && !isRecord(e.TypeArgs[0]) {
			c.errorf("cannot add a field to a value of type %v, which is not a record", e.TypeArgs[0])
		}
		if e.Prim.IsImport() && KindOf(e.TypeArgs[0]) != FuncKind {
			c.errorf("import %q has type %v, want a function type", e.Prim.Go, e.TypeArgs[0])
		}
	case *Tuple:
		return c.tuple(e)
	case *Select:
		return c.selection(e)
	case *Construct:
		c.args(e.Con.Name, e.Args, e.Con.FieldsAt(e.TypeArgs))
		c.region(e.At, TypeOf(e))
	case *Extend:
		return c.extend(e)
	case *Match:
		return c.match(e, at)
	case *Block:
		for _, b := range e.Bindings {
			c.binding(b)
		}
		return c.expr(e.Body, at)
	case *Join:
		c.join(e, at)
	case *Jump:
		c.args(e.Label.Name, e.Args, TypesOf(c.params[e.Label]))
	case *Raise:
		c.want(e.X, Exn, operand, "the operand of raise")
	case *Try:
		t := c.expr(e.Body, position{whyNot: "it is in the body of a try"})
		c.binder(e.Var, Exn)
		c.want(e.Handler, t, at, "the handler")
		return t
	case *LetRegion:
		for _, r := range e.Regions {
			if KindOf(r.Type) != RegionKind {
				c.errorf("%s has type %v, want a region", r.Name, r.Type)
			}
		}
		return c.expr(e.Body, position{whyNot: "it is inside a letregion"})
	}
	return TypeOf(e)
}

func (c *typeChecker) binding(b Binding) {
	define := func(v *Var, value Expr) {
		c.definition(v, func() {
			if t := c.expr(value, operand); v != nil {
				c.agree(value, t, v.Type, func() string { return "the definition of " + v.Name })
			}
		})
	}
	outer := c.enter(b.Source())
	switch b := b.(type) {
	case *Val:
		define(b.Var, b.Value)
	case *Funs:
		for _, d := range b.Defs {
			define(d.Var, d.Lambda)
		}
	}
	c.pos = outer
}

func (c *typeChecker) call(e *Call, at position) Type {
	name := "the function"
	if id, ok := e.Fn.(*Ident); ok {
		name = id.Var.Name
	}
	t := c.expr(e.Fn, operand)
	f, ok := t.(*FuncType)
	if !ok || len(f.Params) != len(e.Args) {
		if ok {
			c.errorf("wrong number of arguments for %s: have %d, want %d", name, len(e.Args), len(f.Params))
		} else if t != nil {
			c.errorf("cannot call a value of type %v", t)
		}
		c.args(name, e.Args, make([]Type, len(e.Args)))
		return nil
	}
	c.args(name, e.Args, f.Params)
	if e.MustTail && at.of == nil {
		c.errorf("this call of %s must be a tail call, but %s", name, at.whyNot)
	}
	if e.Bounce && (at.of == nil || f.Conv.Bounce == 0 || f.Conv.Bounce != at.of.Conv.Bounce) {
		c.errorf("bounce needs a tail call between functions of one trampoline")
	}
	return f.Result
}

func (c *typeChecker) tuple(e *Tuple) Type {
	t, ok := &TupleType{Elems: make([]Type, len(e.Elems)), Labels: e.Labels}, true
	for i, elem := range e.Elems {
		t.Elems[i] = c.expr(elem, operand)
		ok = ok && t.Elems[i] != nil
	}
	if !ok {
		return nil
	}
	return t
}

func (c *typeChecker) selection(e *Select) Type {
	t := c.expr(e.X, operand)
	if elem := e.typeIn(t); elem != nil {
		return elem
	}
	if t != nil && e.Label != "" {
		c.errorf("type %v has no field %s", t, e.Label)
	} else if t != nil {
		c.errorf("type %v has no element %d", t, e.Index)
	}
	return nil
}

func (c *typeChecker) region(at Expr, cell Type) {
	if at != nil {
		c.want(at, RegionOf(cell), operand, "the region")
	}
}

func (c *typeChecker) extend(e *Extend) Type {
	cell, k := e.Con.Decl.Of(e.TypeArgs...), c.expr(e.Ctx, operand)
	args, hole := e.Types()
	c.args(e.Con.Name, e.Args, args)
	c.region(e.At, cell)
	if hole == nil {
		c.errorf("the tuple around the hole is not of type %v", e.Con.FieldsAt(e.TypeArgs)[e.Hole])
		return nil
	}
	if KindOf(k) != ContextKind || !Identical(TypeParts(k)[1], cell) {
		if k != nil {
			c.errorf("cannot extend a value of type %v, want a context with a hole of type %v", k, cell)
		}
		return nil
	}
	return ContextOf(TypeParts(k)[0], hole)
}

func (c *typeChecker) match(e *Match, at position) (result Type) {
	x := c.expr(e.X, operand)
	branch := func(body Expr) {
		if result == nil {
			result = c.expr(body, at)
		} else {
			c.want(body, result, at, "this branch")
		}
	}
	for _, arm := range e.Arms {
		named, _ := x.(*Named)
		switch {
		case arm.Con == nil:
			c.agree(e.X, x, arm.Value.Type(), func() string { return "the matched value" })
			x = nil
		case named != nil && named.Decl == arm.Con.Decl:
			for i, t := range arm.Con.FieldsAt(named.Args) {
				c.binder(arm.Vars[i], t)
			}
		case x != nil:
			c.errorf("the matched value has type %v, which has no constructor %s", x, arm.Con.Name)
			x = nil
		}
		branch(arm.Body)
	}
	if e.Default != nil {
		branch(e.Default)
	}
	return result
}

func (c *typeChecker) join(e *Join, at position) {
	t := e.Points[0].Label.Type
	for _, p := range e.Points {
		c.params[p.Label] = p.Params
		c.agree(e, p.Label.Type, t, func() string { return "join point " + p.Label.Name })
	}
	for _, p := range e.Points {
		c.want(p.Body, t, at, "the body of "+p.Label.Name)
	}
	c.want(e.Body, t, at, "the body of the join")
}

// hasEquality reports whether [Eq] may be defined at t. What it is at the
// instances of type variables shows only once the program is monomorphic.
func (c *typeChecker) hasEquality(t Type) bool {
	if c.equatable[t] {
		return true
	}
	c.equatable[t] = true // assumed, for recursive types
	var parts []Type
	switch KindOf(t) {
	case FuncKind, ExnKind, ContextKind, RegionKind, OpaqueKind, OperationKind, NeverKind, LazyKind, BoxKind, DynKind:
		return false
	case TupleKind, RowKind:
		parts = TypeParts(t)
	case DataKind:
		decl := t.(*Named).Decl
		if c.equatableData[decl] {
			return true
		}
		c.equatableData[decl] = true
		for _, con := range decl.Cons {
			parts = append(parts, con.Fields...)
		}
	}
	for _, part := range parts {
		if !c.hasEquality(part) {
			return false
		}
	}
	return true
}
