package ir

import (
	"slices"
	"strings"
)

// Print returns the text form of p. Names get a suffix where they would clash,
// so that parsing the text gives a program [Equal] to p. A tree too malformed to
// print gives a comment that says so.
func Print(p *Program) string {
	if c := checkShape(p); c.broken {
		return "// " + strings.ReplaceAll(c.faults.Error(), "\n", "\n// ") + "\n"
	}
	w := &printer{
		values: newNamer(reservedValues(p.Prims)), labelNames: newNamer(nil), typeVarNames: newNamer(nil),
		vars: map[*Var]string{}, labels: map[*Label]string{}, typeVars: map[*TypeVar]string{},
		decls: map[*TypeDecl]string{}, cons: map[*Con]string{}, opened: openedVars(p), declared: map[string]bool{},
	}
	w.typeWriter = typeWriter{out: new(strings.Builder), orders: p.FieldOrders, declName: w.decl, typeVarName: w.typeVar}
	if p.Resumable {
		w.write("@resumable\n")
	}
	w.typeDecls(p.Types)
	w.primDecls(p.Prims)
	wasLong := true
	for _, b := range p.Bindings {
		val, isVal := b.(*Val)
		long := !isVal || w.isLong(val.Value)
		if w.out.Len() > 0 && (long || wasLong) {
			w.write("\n")
		}
		wasLong = long
		w.binding(b, true)
		w.write("\n")
		w.forgetLocals()
	}
	return w.out.String()
}

type printer struct {
	typeWriter
	indent int

	values, labelNames, typeVarNames *namer

	vars     map[*Var]string
	labels   map[*Label]string
	typeVars map[*TypeVar]string
	decls    map[*TypeDecl]string
	cons     map[*Con]string
	opened   map[*Var]bool   // written as bound by "box u"
	declared map[string]bool // the names of the program's own primitives
}

// maxIndent keeps the text linear in the size of a deeply nested program.
const maxIndent = 40

func (w *printer) newline(texts ...string) {
	w.write("\n", strings.Repeat("  ", min(w.indent, maxIndent)))
	w.write(texts...)
}

func (w *printer) forgetLocals() {
	w.values.forgetLocals()
	w.labelNames.forgetLocals()
	w.typeVarNames.forgetLocals()
	w.typeVars = map[*TypeVar]string{}
}

func (w *printer) decl(d *TypeDecl) string {
	if name, ok := w.decls[d]; ok {
		return name
	}
	return d.Name
}

func (w *printer) con(c *Con) string {
	if name, ok := w.cons[c]; ok {
		return name
	}
	return c.Name
}

func (w *printer) typeVar(v *TypeVar) string {
	if w.typeVars[v] == "" {
		w.typeVars[v] = w.typeVarNames.spell(typeVarName(v.Name), false)
	}
	return w.typeVars[v]
}

func (w *printer) variable(v *Var, global bool) string {
	if w.vars[v] == "" {
		name := writable(v.Name)
		if name == "_" {
			name = "x"
		}
		w.vars[v] = quoteName(w.values.spell(name, global))
	}
	return w.vars[v]
}

func (w *printer) label(l *Label) string {
	if w.labels[l] == "" {
		w.labels[l] = quoteName(w.labelNames.spell(writable(l.Name), false))
	}
	return w.labels[l]
}

func (w *printer) typeDecls(decls []*TypeDecl) {
	names := newNamer(reservedTypes)
	for _, d := range decls {
		w.decls[d] = quoteName(names.spell(writable(d.Name), true))
		for _, c := range d.Cons {
			w.cons[c] = quoteName(w.values.spell(writable(c.Name), true))
		}
	}
	for _, d := range decls {
		w.write("type ", w.decl(d))
		w.typeParams(d.Params)
		if w.goBinding(d.Go); !d.IsOpaque() {
			w.write(" =")
		}
		for i, c := range d.Cons {
			if len(d.Cons) > 4 {
				w.write("\n  |")
			} else if i > 0 {
				w.write(" |")
			}
			if w.write(" ", w.con(c)); len(c.Fields) > 0 {
				w.types("(", c.Fields, ")")
			}
		}
		w.write("\n")
		w.forgetLocals()
	}
}

func (w *printer) typeParams(params []*TypeVar) {
	if len(params) > 0 {
		w.list("[", len(params), "]", func(i int) { w.typ(params[i]) })
	}
}

func (w *printer) annotation(t Type) {
	if t != nil {
		w.write(": ")
		w.typ(t)
	}
}

func (w *printer) binders(open string, vars []*Var, types []Type, closing string) {
	w.list(open, len(vars), closing, func(i int) {
		w.write(w.variable(vars[i], false))
		w.annotation(types[i])
	})
}

func (w *printer) params(vars []*Var) { w.binders("(", vars, TypesOf(vars), ")") }

// signature returns what is known of the type of d, which the text form states
// once where the tree has it on both the variable and the parameters.
func (d Fun) signature() *FuncType {
	t := &FuncType{Params: TypesOf(d.Lambda.Params), Conv: d.Lambda.Conv}
	if declared, ok := d.Var.Type.(*FuncType); ok && len(declared.Params) == len(t.Params) {
		t.Result = declared.Result
		for i, param := range t.Params {
			if param == nil {
				t.Params[i] = declared.Params[i]
			}
		}
	}
	return t
}

func (w *printer) binding(b Binding, global bool) {
	switch b := b.(type) {
	case *Val:
		if op, ok := b.Value.(*Op); ok && b.Var == nil && op.Prim.IsExport() {
			w.exportOp(op)
			return
		}
		if w.letBox(b, global) {
			return
		}
		if b.Var == nil {
			w.write("do")
		} else {
			w.write("val ", w.variable(b.Var, global))
			w.typeParams(b.Var.TypeParams)
			w.annotation(b.Var.Type)
			w.write(" =")
		}
		w.nested(b.Value)
	case *Funs:
		for _, d := range b.Defs {
			w.variable(d.Var, global)
		}
		for i, d := range b.Defs {
			if i == 0 {
				w.write("fun ")
			} else {
				w.newline("and ")
			}
			w.write(w.variable(d.Var, global))
			w.typeParams(d.Var.TypeParams)
			t := d.signature()
			w.attributes(d.Lambda)
			w.binders("(", d.Lambda.Params, t.Params, ")")
			w.annotation(t.Result)
			w.write(" =")
			if w.nested(d.Lambda.Body); global {
				w.values.forgetLocals()
				w.labelNames.forgetLocals()
			}
		}
	}
}

func (w *printer) attributes(l *Lambda) {
	before := w.out.Len()
	if w.traits(l); l.Conv != (Conv{}) {
		w.write(" ", l.Conv.text())
	} else if w.out.Len() > before {
		w.write(" ")
	}
}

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
