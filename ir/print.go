package ir

import (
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
