package ir

import (
	"math/bits"
	"slices"
)

// A shapeChecker checks all that does not depend on types agreeing.
type shapeChecker struct {
	reporter
	untyped   *Error // about the first type left out
	broken    bool   // the tree is not safe to walk
	tooDeep   bool
	pops      bool // some node is a Pop
	depth     int
	ancestors [32]any // an Expr or a Type; see descend
	functions int     // how many are around the node in hand

	decls    map[*TypeDecl]bool
	prims    map[*Prim]bool
	vars     map[*Var]bool // every variable bound so far; true while in scope
	labels   map[*Label]labelInfo
	typeVars map[*TypeVar]int // how many binders of each are in scope
	exits    int              // how many exit numbers have been handed out

	checked map[Type]typeFacts
	epoch   int // grows whenever a type variable leaves scope
}

// An exit number is shared by an expression and all of its exits.
type exit int

type labelInfo struct {
	exit   exit // that of its Join; 0 once out of scope
	params int
}

func checkShape(p *Program) *shapeChecker {
	c := &shapeChecker{
		reporter: reporter{prog: p}, decls: map[*TypeDecl]bool{}, vars: map[*Var]bool{}, labels: map[*Label]labelInfo{},
		typeVars: map[*TypeVar]int{}, checked: map[Type]typeFacts{}, prims: map[*Prim]bool{},
	}
	if c.present(p != nil, "program") {
		c.typeDecls(p.Types)
		c.primDecls(p.Prims)
		c.operand(p.Body())
	}
	if c.pops && len(c.faults) == 0 {
		c.checkPops()
	}
	if len(c.faults) == 0 {
		c.checkLocalRefs()
	}
	return c
}

// present reports a part that is nil.
func (c *shapeChecker) present(ok bool, what string) bool {
	if !ok {
		c.breakf("missing %s", what)
	}
	return ok
}

func (c *shapeChecker) breakf(format string, args ...any) {
	c.broken = true
	c.errorf(format, args...)
}

// descend enters one level of nesting. After one refusal it refuses all, since
// the tree may be cyclic.
//
// To notice a cycle within a few rounds, it compares each node with the ancestor at the
// last depth that was a power of two, as in Brent's algorithm.
func (c *shapeChecker) descend(node any) bool {
	switch mark := &c.ancestors[bits.Len(uint(c.depth+1))]; {
	case c.tooDeep:
	case c.depth >= MaxDepth:
		c.tooDeep = true
		c.breakf("nested deeper than the limit of %d", MaxDepth)
	case c.depth&(c.depth+1) == 0:
		*mark = node
	case *mark == node:
		c.tooDeep = true
		c.breakf("a %T contains itself", node)
	}
	if !c.tooDeep {
		c.depth++
	}
	return !c.tooDeep
}

func (c *shapeChecker) count(what, things string, have, want int) {
	if have != want {
		c.errorf("wrong number of %s for %s: have %d, want %d", things, what, have, want)
	}
}

// declare brings v into scope.
func (c *shapeChecker) declare(v *Var) {
	if _, again := c.vars[v]; again {
		c.errorf("variable %s is bound twice; each binder needs a Var of its own", v.Name)
	}
	c.vars[v] = true
}

// bind brings monomorphic variables into scope while check runs.
func (c *shapeChecker) bind(vars []*Var, check func()) {
	for _, v := range vars {
		if c.present(v != nil, "variable") {
			outer := c.enter(v.Origin)
			if len(v.TypeParams) > 0 {
				c.errorf("%s cannot have type parameters: only val and fun bind those", v.Name)
			}
			c.declare(v)
			c.annotation(v.Type, v.Name)
			c.pos = outer
		}
	}
	check()
	for _, v := range vars {
		c.vars[v] = false
	}
}

// define checks the type and the value of a variable bound by a Val or Funs.
func (c *shapeChecker) define(v *Var, value Expr) {
	c.definition(v, func() {
		c.withTypeVars(v.TypeParams, func() {
			outer := c.enter(v.Origin)
			c.annotation(v.Type, v.Name)
			c.pos = outer
			c.operand(value)
		})
	})
	if len(v.TypeParams) > 0 && !c.broken && !IsValue(value) {
		c.errorf("%s has type parameters, so it must be bound to a value", v.Name)
	}
}

func (c *shapeChecker) block(e *Block, at exit) {
	var bound []*Var
	for _, b := range e.Bindings {
		if !c.present(!isNil(b), "binding") {
			continue
		}
		outer := c.enter(b.Source())
		switch b := b.(type) {
		case *Val:
			if b.Var == nil {
				c.operand(b.Value)
				break
			}
			c.define(b.Var, b.Value)
			c.declare(b.Var)
			bound = append(bound, b.Var)
		case *Funs:
			if !c.present(len(b.Defs) > 0 && !slices.ContainsFunc(b.Defs, func(d Fun) bool { return d.Var == nil }), "function") {
				break
			}
			for _, d := range b.Defs {
				c.declare(d.Var)
				bound = append(bound, d.Var)
			}
			for _, d := range b.Defs {
				c.define(d.Var, d.Lambda)
			}
		default:
			c.breakf("%T is not a binding of this package", b)
		}
		c.pos = outer
	}
	c.expr(e.Body, at)
	for _, v := range bound {
		c.vars[v] = false
	}
}

// operand checks expressions that no jump may leave.
func (c *shapeChecker) operand(es ...Expr) {
	for _, e := range es {
		c.exits++
		c.expr(e, exit(c.exits))
	}
}

func (c *shapeChecker) expr(e Expr, at exit) {
	if !c.present(!isNil(e), "expression") || !c.descend(e) {
		return
	}
	outer := c.enter(e.Source())
	switch e := e.(type) {
	case *Lit:
		c.present(e.Value.Type() != nil, "constant")
	case *Ident:
		if c.present(e.Var != nil, "variable") {
			if !c.vars[e.Var] {
				c.errorf("variable %s is not in scope", e.Var.Name)
			}
			c.typeArgs(e.Var.Name, e.TypeArgs, len(e.Var.TypeParams))
		}
	case *Lambda:
		c.conv(e.Conv)
		c.functions++
		c.bind(e.Params, func() { c.operand(e.Body) })
		c.functions--
	case *Call:
		c.operand(e.Fn)
		c.operand(e.Args...)
	case *Op:
		c.op(e)
	case *Tuple:
		c.fieldLabels(e.Labels, len(e.Elems))
		c.operand(e.Elems...)
	case *Select:
		if c.operand(e.X); e.Label != "" {
			c.fieldLabels([]string{e.Label}, 1)
		} else if e.Index < 0 {
			c.errorf("negative index %d", e.Index)
		}
	case *Construct:
		c.cell(e.Con, e.TypeArgs, e.Args, len(e.Args), e.At)
	case *Extend:
		if c.operand(e.Ctx); !e.holeInRange() {
			c.breakf("hole %d is not a field", e.Hole)
		}
		for _, s := range e.Path {
			c.fieldLabels(s.Labels, s.Width)
		}
		c.cell(e.Con, e.TypeArgs, e.Args, e.NumFields(), e.At)
	case *Match:
		c.match(e, at)
	case *Block:
		c.block(e, at)
	case *Join:
		c.join(e, at)
	case *Jump:
		c.jump(e, at)
	case *Raise:
		c.annotation(e.Type, "raise")
		c.operand(e.X)
	case *Try:
		c.operand(e.Body)
		c.bind([]*Var{e.Var}, func() { c.expr(e.Handler, at) })
	case *LetRegion:
		c.present(len(e.Regions) > 0, "region")
		c.bind(e.Regions, func() { c.expr(e.Body, at) })
	default:
		c.breakf("%T is not an expression of this package", e)
	}
	c.pos = outer
	c.depth--
}

// constructor reports whether con belongs to a type of the program.
func (c *shapeChecker) constructor(con *Con) bool {
	if !c.present(con != nil, "constructor") {
		return false
	}
	if d := con.Decl; !c.decls[d] || con.Index < 0 || con.Index >= len(d.Cons) || d.Cons[con.Index] != con {
		c.errorf("constructor %s belongs to no type in Program.Types", con.Name)
		return false
	}
	return true
}

func (c *shapeChecker) cell(con *Con, typeArgs []Type, args []Expr, fields int, region Expr) {
	if c.constructor(con) {
		c.typeArgs(con.Name, typeArgs, len(con.Decl.Params))
		c.count(con.Name, "fields", fields, len(con.Fields))
		if region != nil && fields == 0 {
			c.errorf("%s has no fields, so it has no cell to put in a region", con.Name)
		}
	}
	if c.operand(args...); region != nil {
		c.operand(region)
	}
}

func (c *shapeChecker) match(e *Match, at exit) {
	c.operand(e.X)
	type pattern struct {
		con   *Con
		value Const
	}
	seen := map[pattern]bool{}
	var of *TypeDecl
	for _, arm := range e.Arms {
		p, name, fields := pattern{value: arm.Value}, "", 0
		var decl *TypeDecl
		if t, ok := arm.Value.Type().(*Named); arm.Con == nil && ok && t != Float {
			name, decl = arm.Value.String(), t.Decl
		} else if arm.Con == nil {
			c.errorf("an arm needs a constructor, or an int, word or string")
		} else if c.constructor(arm.Con) {
			p, name, fields, decl = pattern{con: arm.Con}, arm.Con.Name, len(arm.Con.Fields), arm.Con.Decl
		}
		if decl != nil {
			if of != nil && of != decl {
				c.errorf("%s is of type %s, but an earlier arm matches %s", name, decl.Name, of.Name)
			} else if of = decl; seen[p] {
				c.errorf("%s is matched twice", name)
			}
			seen[p] = true
			c.count(name, "variables", len(arm.Vars), fields)
		}
		c.bind(arm.Vars, func() { c.expr(arm.Body, at) })
	}
	switch {
	case e.Default != nil:
		c.expr(e.Default, at)
	case of == nil || len(of.Cons) == 0:
		c.errorf("match needs a default arm, _")
	default:
		if i := slices.IndexFunc(of.Cons, func(con *Con) bool { return !seen[pattern{con: con}] }); i >= 0 && of.Cons[i] != nil {
			c.errorf("match has no arm for %s, and no default", of.Cons[i].Name)
		}
	}
}

func (c *shapeChecker) join(e *Join, at exit) {
	if !c.present(len(e.Points) > 0 && !slices.ContainsFunc(e.Points, func(p Point) bool { return p.Label == nil }), "join point") {
		return
	}
	for _, p := range e.Points {
		if _, again := c.labels[p.Label]; again {
			c.errorf("join point %s is bound twice; each needs a Label of its own", p.Label.Name)
		}
		c.labels[p.Label] = labelInfo{at, len(p.Params)}
		c.annotation(p.Label.Type, p.Label.Name)
	}
	for _, p := range e.Points {
		c.bind(p.Params, func() { c.expr(p.Body, at) })
	}
	c.expr(e.Body, at)
	for _, p := range e.Points {
		c.labels[p.Label] = labelInfo{}
	}
}

func (c *shapeChecker) jump(e *Jump, at exit) {
	if c.present(e.Label != nil, "label") {
		switch info := c.labels[e.Label]; info.exit {
		case at:
			c.count(e.Label.Name, "arguments", len(e.Args), info.params)
		case 0:
			c.errorf("join point %s is not in scope", e.Label.Name)
		default:
			c.errorf("jump to %s is not in tail position of its join", e.Label.Name)
		}
	}
	c.operand(e.Args...)
}
