package ir

import (
	"slices"
)

// isLong reports whether e is better begun on a line of its own.
func (w *printer) isLong(e Expr) bool {
	budget := 16
	Inspect(e, func(e Expr) bool {
		switch e := e.(type) {
		case *Block, *Join, *Try, *LetRegion:
			budget = 0
		case *Match:
			if budget -= 4; !isIf(e) {
				budget = 0
			}
		}
		budget--
		return budget >= 0
	})
	return budget < 0
}

func isIf(e *Match) bool {
	return e.Default == nil && len(e.Arms) == 2 && e.Arms[0].Con == True && e.Arms[1].Con == False
}

// nested writes e after a space or, if it is long, indented on the next line.
func (w *printer) nested(e Expr) {
	if w.isLong(e) {
		w.below(e)
	} else {
		w.write(" ")
		w.expr(e, precedenceLoose)
	}
}

func (w *printer) below(e Expr) {
	w.indent++
	w.newline()
	w.expr(e, precedenceLoose)
	w.indent--
}

func (w *printer) body(e Expr) {
	w.newline("in")
	w.below(e)
	w.newline("end")
}

func (w *printer) args(args []Expr) {
	w.list("(", len(args), ")", func(i int) { w.expr(args[i], precedenceLoose) })
}

func (w *printer) place(region Expr) {
	if region != nil {
		w.write(" at ")
		w.expr(region, precedencePostfix)
	}
}

// evident reports whether the parser will find the type arguments of e.
func evident(e *Op) bool {
	return len(e.TypeArgs) == 0 ||
		slices.EqualFunc(e.TypeArgs, deduceTypeArgs(e.Prim.TypeParams, e.Prim.Params, e.Args), Identical)
}

// infix returns the operator that e is written with, if any.
func infix(e *Op) (operator, bool) {
	i := slices.IndexFunc(operators, func(op operator) bool { return op.prim == e.Prim })
	if i < 0 || len(e.Args) != 2 || !evident(e) {
		return operator{}, false
	}
	return operators[i], true
}

func precedenceOf(e Expr) int {
	loose := false
	switch e := e.(type) {
	case *Op:
		if op, ok := infix(e); ok {
			return op.precedence
		}
		loose = e.Prim.IsImport() || e.Prim.IsExport()
	case *Lit:
		return precedenceOperand
	case *Construct:
		if loose = e.At != nil; !loose {
			return precedenceOperand
		}
	case *Lambda, *Raise, *Extend:
		loose = true
	case *Match:
		loose = isIf(e)
	case *Call:
		loose = e.Bounce || e.MustTail
	}
	if loose {
		return precedenceLoose
	}
	return precedencePostfix
}

// expr writes e, in parentheses if it binds looser than floor.
func (w *printer) expr(e Expr, floor int) {
	if precedenceOf(e) < floor {
		w.write("(")
		defer w.write(")")
	}
	switch e := e.(type) {
	case *Lit:
		w.write(e.Value.String())
	case *Ident:
		w.write(w.variable(e.Var, false))
		w.typeArgs(e.TypeArgs)
	case *Lambda:
		w.write("fn")
		w.attributes(e)
		w.params(e.Params)
		w.write(" =>")
		w.nested(e.Body)
	case *Call:
		if e.MustTail {
			w.write("@tail ")
		}
		if e.Bounce {
			w.write("bounce ")
		}
		w.expr(e.Fn, precedencePostfix)
		w.args(e.Args)
	case *Op:
		w.op(e)
	case *Tuple:
		w.tupleExpr(e)
	case *Select:
		w.selection(e)
	case *Construct:
		w.write(w.con(e.Con))
		if w.typeArgs(e.TypeArgs); len(e.Args) > 0 {
			w.args(e.Args)
		}
		w.place(e.At)
	case *Match:
		w.match(e)
	case *Block:
		w.write("let")
		w.indent++
		for _, b := range e.Bindings {
			w.newline()
			w.binding(b, false)
		}
		w.indent--
		w.body(e.Body)
	case *Join:
		w.join(e)
	case *Jump:
		w.write("jump ", w.label(e.Label))
		w.args(e.Args)
	case *Raise:
		if w.write("raise"); e.Type != nil {
			w.typeArgs([]Type{e.Type})
		}
		w.write(" ")
		w.expr(e.X, precedenceLoose)
	case *Try:
		if w.write("try"); e.Direct {
			w.write(" @direct")
		}
		w.nested(e.Body)
		w.newline("catch ", w.variable(e.Var, false), " =>")
		w.nested(e.Handler)
		w.newline("end")
	case *Extend:
		w.extend(e)
	case *LetRegion:
		w.binders("letregion ", e.Regions, TypesOf(e.Regions), " in")
		w.below(e.Body)
		w.newline("end")
	}
}

func (w *printer) op(e *Op) {
	if e.Prim.IsWith() && len(e.Args) == len(e.Prim.Params) {
		w.with(e)
		return
	}
	if e.Prim.IsModal() {
		w.modalOp(e)
		return
	}
	if e.Prim.IsImport() {
		w.importOp(e)
		return
	}
	if e.Prim.IsExport() {
		w.exportOp(e)
		return
	}
	if op, ok := infix(e); ok {
		w.expr(e.Args[0], op.precedence)
		w.write(" ", op.text, " ")
		w.expr(e.Args[1], op.precedence+1)
		return
	}
	name, args := e.spelling()
	if e.Prim.form == builtInPrim && w.declared[name] {
		w.write("@builtin ")
	}
	if w.write(name); !evident(e) {
		w.typeArgs(e.TypeArgs)
	}
	w.args(args)
}

func (w *printer) match(e *Match) {
	if isIf(e) {
		w.conditional(e, w.isLong(e))
		return
	}
	w.write("match ")
	w.expr(e.X, precedenceLoose)
	w.write(" with")
	for _, arm := range e.Arms {
		if arm.Con == nil {
			w.newline("| ", arm.Value.String())
		} else if w.newline("| ", w.con(arm.Con)); len(arm.Vars) > 0 {
			w.params(arm.Vars)
		}
		w.write(" =>")
		w.nested(arm.Body)
	}
	if e.Default != nil {
		w.newline("| _ =>")
		w.nested(e.Default)
	}
	w.newline("end")
}

func (w *printer) conditional(e *Match, long bool) {
	w.write("if ")
	w.expr(e.X, precedenceLoose)
	w.write(" then")
	if w.nested(e.Arms[0].Body); long {
		w.newline("else")
	} else {
		w.write(" else")
	}
	if next, ok := e.Arms[1].Body.(*Match); ok && isIf(next) {
		w.write(" ")
		w.conditional(next, long)
	} else {
		w.nested(e.Arms[1].Body)
	}
}

func (w *printer) join(e *Join) {
	for i, point := range e.Points {
		if i == 0 {
			w.write("join ")
		} else {
			w.newline("and ")
		}
		w.write(w.label(point.Label))
		w.params(point.Params)
		w.annotation(point.Label.Type)
		w.write(" =")
		w.nested(point.Body)
	}
	w.body(e.Body)
}

func (w *printer) extend(e *Extend) {
	w.write("extend ")
	w.expr(e.Ctx, precedencePostfix)
	w.write(" with ", w.con(e.Con))
	w.typeArgs(e.TypeArgs)
	var args []func()
	for _, arg := range e.Args {
		args = append(args, func() { w.expr(arg, precedenceLoose) })
	}
	fields := JoinFields(e, args, func() { w.write("_") }, func(elems []func(), s PathStep) func() {
		return func() { w.tuple(s.Width, s.Labels, " = ", func(i int) { elems[i]() }) }
	})
	w.list("(", len(fields), ")", func(i int) { fields[i]() })
	w.place(e.At)
}
