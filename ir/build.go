package ir

// The constructors here never fail: an ill-formed tree is reported by [Check].
// They fill in the type arguments that the operands' types determine, and leave
// the rest for inference.

// NewVar returns a new variable. Its type may be nil.
func NewVar(name string, t Type) *Var { return &Var{Name: name, Type: t} }

// Fresh returns a new variable that is like v in all but identity.
func (v *Var) Fresh() *Var {
	w := *v
	return &w
}

// Use returns a use of v.
func Use(v *Var, typeArgs ...Type) *Ident { return &Ident{Var: v, TypeArgs: typeArgs} }

// Uses returns a use of each of vars.
func Uses(vars []*Var) []Expr {
	es := make([]Expr, len(vars))
	for i, v := range vars {
		es[i] = &Ident{Origin: v.Origin, Var: v}
	}
	return es
}

// IntLit returns the literal n.
func IntLit(n int64) *Lit { return &Lit{Value: IntConst(n)} }

// WordLit returns the literal w.
func WordLit(w uint64) *Lit { return &Lit{Value: WordConst(w)} }

// FloatLit returns the literal f.
func FloatLit(f float64) *Lit { return &Lit{Value: FloatConst(f)} }

// StringLit returns the literal s.
func StringLit(s string) *Lit { return &Lit{Value: StringConst(s)} }

// BoolLit returns true or false.
func BoolLit(b bool) *Construct {
	if b {
		return &Construct{Con: True}
	}
	return &Construct{Con: False}
}

// Fn returns a function.
func Fn(params []*Var, body Expr) *Lambda { return &Lambda{Params: params, Body: body} }

// Apply returns a call.
func Apply(fn Expr, args ...Expr) *Call { return &Call{Fn: fn, Args: args} }

// Of applies p to args.
func (p *Prim) Of(args ...Expr) *Op {
	op := &Op{Prim: p, Args: args}
	if p != nil {
		op.TypeArgs = deduceTypeArgs(p.TypeParams, p.Params, args)
	}
	return op
}

// Of applies c to args.
func (c *Con) Of(args ...Expr) *Construct {
	e := &Construct{Con: c, Args: args}
	if c != nil && c.Decl != nil {
		e.TypeArgs = deduceTypeArgs(c.Decl.Params, c.Fields, args)
	}
	return e
}

// Group returns the tuple of elems, which is () if there are none.
func Group(elems ...Expr) *Tuple { return &Tuple{Elems: elems} }

// Elem returns element i of the tuple or record x.
func Elem(x Expr, i int) *Select { return &Select{X: x, Index: i} }

// If returns a match on a bool.
func If(cond, then, otherwise Expr) *Match {
	return &Match{X: cond, Arms: []Arm{{Con: True, Body: then}, {Con: False, Body: otherwise}}}
}

// Branches returns what a match on a bool does if it is true and if it is false.
// For any other match, ok is false.
func (m *Match) Branches() (then, otherwise Expr, ok bool) {
	then, otherwise = m.Default, m.Default
	for _, arm := range m.Arms {
		switch arm.Con {
		case True:
			then, ok = arm.Body, true
		case False:
			otherwise, ok = arm.Body, true
		}
	}
	return then, otherwise, ok
}

// Case returns the arm for a constructor.
func Case(c *Con, vars []*Var, body Expr) Arm { return Arm{Con: c, Vars: vars, Body: body} }

// Switch returns a match with no default.
func Switch(x Expr, arms ...Arm) *Match { return &Match{X: x, Arms: arms} }

// Bind returns the binding of v to value.
func Bind(v *Var, value Expr) *Val { return &Val{Origin: originOf(value), Var: v, Value: value} }

// Do returns the binding that evaluates e for its effects.
func Do(e Expr) *Val { return Bind(nil, e) }

// Define returns the binding of one function, which may call itself.
func Define(f *Var, params []*Var, body Expr) *Funs {
	return &Funs{Defs: []Fun{{Var: f, Lambda: Fn(params, body)}}}
}

// Let returns body in the scope of bindings, which is body if there are none.
func Let(bindings []Binding, body Expr) Expr {
	if len(bindings) == 0 {
		return body
	}
	return &Block{Origin: originOf(body), Bindings: bindings, Body: body}
}

// deduceTypeArgs finds the type argument for each of params by matching formals
// against the types of args. It returns nil unless it finds them all.
func deduceTypeArgs(params []*TypeVar, formals []Type, args []Expr) []Type {
	if len(params) == 0 {
		return nil
	}
	typeArgs := make([]Type, len(params))
	for i, p := range params {
		for j := 0; j < min(len(formals), len(args)) && typeArgs[i] == nil; j++ {
			if formal := formals[j : j+1]; findTypeArg(p, formal, formal) != nil {
				typeArgs[i] = findTypeArg(p, formal, []Type{TypeOf(args[j])})
			}
		}
		// Inference reads a type with a blank anew at each place, so such a type must not
		// grow from one level of a nest to the next.
		if steps := blankSearch; showsBlank(typeArgs[i], &steps) {
			return nil
		}
	}
	return typeArgs
}

// blankSearch is how many parts of a deduced type are searched for one that is left out.
const blankSearch = 64

func showsBlank(t Type, steps *int) bool {
	if *steps--; isNil(t) {
		return true
	}
	for _, part := range TypeParts(t) {
		if *steps > 0 && showsBlank(part, steps) {
			return true
		}
	}
	return false
}

// findTypeArg returns the first part of actuals that stands where formals have v.
func findTypeArg(v *TypeVar, formals, actuals []Type) Type {
	for i := range min(len(formals), len(actuals)) {
		if formals[i] == Type(v) && actuals[i] != nil {
			return actuals[i]
		}
		if isNil(formals[i]) || isNil(actuals[i]) || KindOf(formals[i]) == RowKind {
			continue
		}
		if t := findTypeArg(v, TypeParts(formals[i]), TypeParts(actuals[i])); t != nil {
			return t
		}
	}
	return nil
}
