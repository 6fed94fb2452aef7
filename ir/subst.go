package ir

import (
	"iter"
	"maps"
)

// Binders yields the variables that the node e itself binds.
func Binders(e Expr) iter.Seq[*Var] {
	return func(yield func(*Var) bool) {
		more := true
		each := func(vars ...*Var) {
			for _, v := range vars {
				more = more && (v == nil || yield(v))
			}
		}
		switch e := e.(type) {
		case *Lambda:
			each(e.Params...)
		case *Match:
			for _, arm := range e.Arms {
				each(arm.Vars...)
			}
		case *Block:
			for _, b := range e.Bindings {
				switch b := b.(type) {
				case *Val:
					each(b.Var)
				case *Funs:
					for _, d := range b.Defs {
						each(d.Var)
					}
				}
			}
		case *Join:
			for _, p := range e.Points {
				each(p.Params...)
			}
		case *Try:
			each(e.Var)
		case *LetRegion:
			each(e.Regions...)
		}
	}
}

// Functions returns the functions that b binds by name: those of a [Funs], or the
// one of a [Val] whose value is a [Lambda].
func Functions(b Binding) []Fun {
	switch b := b.(type) {
	case *Funs:
		return b.Defs
	case *Val:
		if l, ok := b.Value.(*Lambda); ok && b.Var != nil {
			return []Fun{{Var: b.Var, Lambda: l}}
		}
	}
	return nil
}

// FreeVars returns the variables that e uses and does not bind, in order of
// first use.
func FreeVars(e Expr) []*Var {
	var free []*Var
	seen := map[*Var]bool{}
	Inspect(e, func(e Expr) bool {
		for v := range Binders(e) {
			seen[v] = true
		}
		if id, ok := e.(*Ident); ok && !seen[id.Var] {
			seen[id.Var] = true
			free = append(free, id.Var)
		}
		return true
	})
	return free
}

// A Subst replaces the free variables and type variables of an expression.
type Subst struct {
	// Vars gives each variable's replacement. If a polymorphic variable is
	// replaced by an Ident without type arguments, each use keeps its own.
	// Otherwise the replacement is in the scope of the variable's type parameters.
	Vars  map[*Var]Expr
	Types TypeSubst // applies to every type in the expression
}

// Apply returns a copy of e under s. Every binder in the copy is new, those of
// the replacements too, so the copy can stand in one program with e. The zero
// Subst only copies.
func (s Subst) Apply(e Expr) Expr {
	c := copier{replace: s.Vars, types: TypeSubst{}, vars: map[*Var]*Var{}, labels: map[*Label]*Label{}}
	maps.Copy(c.types, s.Types)
	return c.expr(e)
}

type copier struct {
	replace map[*Var]Expr
	types   TypeSubst
	renamed map[*TypeVar]*TypeVar // those bound inside the expression
	vars    map[*Var]*Var
	labels  map[*Label]*Label
}

func (c *copier) binder(v *Var) *Var {
	if v == nil {
		return nil
	}
	w := v.Fresh()
	w.TypeParams, _ = mapSlice(v.TypeParams, func(a *TypeVar) *TypeVar {
		if c.renamed == nil {
			c.renamed = map[*TypeVar]*TypeVar{}
		}
		if c.renamed[a] == nil {
			c.renamed[a] = &TypeVar{Name: a.Name}
			c.types[a] = c.renamed[a]
		}
		return c.renamed[a]
	})
	w.Type = c.types.Type(v.Type)
	c.vars[v] = w
	return w
}

func (c *copier) binders(vars []*Var) []*Var {
	ws, _ := mapSlice(vars, c.binder)
	return ws
}

func (c *copier) ident(e *Ident) Expr {
	typeArgs := c.types.Types(e.TypeArgs)
	if v, ok := c.vars[e.Var]; ok {
		return &Ident{Origin: e.Origin, Var: v, TypeArgs: typeArgs}
	}
	by, ok := c.replace[e.Var]
	if !ok {
		return &Ident{Origin: e.Origin, Var: e.Var, TypeArgs: typeArgs}
	}
	if id, ok := by.(*Ident); ok && len(id.TypeArgs) == 0 {
		if len(id.Var.TypeParams) == 0 {
			typeArgs = nil
		}
		return &Ident{Origin: e.Origin, Var: id.Var, TypeArgs: typeArgs}
	}
	return Subst{Types: BindTypes(e.Var.TypeParams, typeArgs)}.Apply(by)
}

// expr renews what e itself binds and mentions, and then copies its children.
func (c *copier) expr(e Expr) Expr {
	switch old := e.(type) {
	case *Ident:
		return c.ident(old)
	case *Lambda:
		n := *old
		n.Params, e = c.binders(old.Params), &n
	case *Op:
		n := *old
		n.TypeArgs, e = c.types.Types(old.TypeArgs), &n
	case *Construct:
		n := *old
		n.TypeArgs, e = c.types.Types(old.TypeArgs), &n
	case *Extend:
		n := *old
		n.TypeArgs, e = c.types.Types(old.TypeArgs), &n
	case *Raise:
		n := *old
		n.Type, e = c.types.Type(old.Type), &n
	case *Match:
		n := *old
		n.Arms, e = append([]Arm(nil), old.Arms...), &n
		for i := range n.Arms {
			n.Arms[i].Vars = c.binders(n.Arms[i].Vars)
		}
	case *Block:
		n := *old
		n.Bindings, _ = mapSlice(old.Bindings, c.binding)
		e = &n
	case *Join:
		n := *old
		n.Points, e = append([]Point(nil), old.Points...), &n
		for i, p := range old.Points {
			c.labels[p.Label] = &Label{Name: p.Label.Name, Type: c.types.Type(p.Label.Type)}
			n.Points[i].Label, n.Points[i].Params = c.labels[p.Label], c.binders(p.Params)
		}
	case *Jump:
		n := *old
		if l, ok := c.labels[old.Label]; ok {
			n.Label = l
		}
		e = &n
	case *Try:
		n := *old
		n.Var, e = c.binder(old.Var), &n
	case *LetRegion:
		n := *old
		n.Regions, e = c.binders(old.Regions), &n
	case *Call:
		e = At(old.Origin, old) // analyses key their results by node
	}
	return MapChildren(e, c.expr)
}

func (c *copier) binding(b Binding) Binding {
	switch b := b.(type) {
	case *Val:
		return &Val{Origin: b.Origin, Var: c.binder(b.Var), Value: b.Value}
	case *Funs:
		defs, _ := mapSlice(b.Defs, func(d Fun) Fun { return Fun{Var: c.binder(d.Var), Lambda: d.Lambda} })
		return &Funs{Origin: b.Origin, Defs: defs}
	}
	return b
}
