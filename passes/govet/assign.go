package govet

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// assignment returns the statement that gives the parameters the arguments of
// call, which is empty if none changes. One parallel assignment evaluates its
// operands as the call did.
func (l *loop) assignment(call *ast.CallExpr) (string, bool) {
	values, ok := l.operands(call)
	if !ok {
		return "", false
	}
	params := parameters(l.sig)
	spread := len(values) < len(params) // f(g()), where g has several results
	var names, texts []string
	for i, param := range params {
		var value operand
		if i < len(values) {
			value = values[i]
		}
		id, _ := ast.Unparen(value.expr).(*ast.Ident)
		if id != nil && l.info.Uses[id] == param {
			continue
		}
		if isUnnamed(param) && l.isLiteral(value.expr) {
			continue
		}
		if l.lookup(param.Name(), call.Pos()) != param {
			return "", false
		}
		names = append(names, param.Name())
		if i < len(values) {
			texts = append(texts, value.text)
		}
	}
	if spread && len(texts) > 1 {
		return "", false // a new receiver cannot stand beside g()
	}
	if len(names) == 0 {
		return "", true
	}
	return strings.Join(names, ", ") + " = " + strings.Join(texts, ", "), true
}

// An operand is the new value of a parameter.
type operand struct {
	text string
	expr ast.Expr // nil unless text is just this expression
}

// operands spells out what call passes, its receiver first.
func (l *loop) operands(call *ast.CallExpr) (values []operand, ok bool) {
	if l.sig.Recv() != nil {
		recv, ok := l.receiver(call)
		if !ok {
			return nil, false
		}
		values = append(values, recv)
	}
	packs := l.sig.Variadic() && !call.Ellipsis.IsValid()
	for _, arg := range call.Args {
		if _, several := l.info.TypeOf(arg).(*types.Tuple); several && packs {
			return nil, false
		}
		values = append(values, operand{l.text(arg), arg})
	}
	if !packs {
		return values, true
	}
	fixed := len(parameters(l.sig)) - 1
	if len(values) == fixed {
		return append(values, operand{text: "nil"}), l.isPredeclared("nil", call.Pos())
	}
	var elems []string
	for _, v := range values[fixed:] {
		elems = append(elems, v.text)
	}
	fields := l.decl.Type.Params.List
	elem := fields[len(fields)-1].Type.(*ast.Ellipsis).Elt
	slice := operand{text: "[]" + l.text(elem) + "{" + strings.Join(elems, ", ") + "}"}
	return append(values[:fixed], slice), l.meansSame(elem, call.Pos())
}

// receiver spells out the & or * that a method call leaves implicit.
func (l *loop) receiver(call *ast.CallExpr) (operand, bool) {
	sel, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr)
	if !ok {
		return operand{}, false
	}
	if s := l.info.Selections[sel]; s == nil || s.Kind() != types.MethodVal || len(s.Index()) > 1 {
		return operand{}, false
	}
	switch have, want := l.info.TypeOf(sel.X), l.sig.Recv().Type(); {
	case types.Identical(have, want):
		return operand{l.text(sel.X), sel.X}, true
	case types.Identical(types.NewPointer(have), want):
		return operand{text: "&" + l.text(sel.X)}, true
	default:
		// When *x is read is open if an argument has effects.
		return operand{text: "*" + l.text(sel.X)}, types.Identical(pointee(have), want) &&
			!slices.ContainsFunc(call.Args, func(e ast.Expr) bool { return hasEffects(l.info, e) })
	}
}

// resetResults returns the line that clears, for a new trip, the named results
// that the body uses.
func (l *loop) resetResults() (line string, ok bool) {
	if l.decl.Type.Results == nil {
		return "", true
	}
	used := map[types.Object]bool{}
	for n := range ast.Preorder(l.decl.Body) {
		if id, ok := n.(*ast.Ident); ok {
			used[l.info.Uses[id]] = true
		}
	}
	var names, zeros []string
	for _, field := range l.decl.Type.Results.List {
		for _, name := range field.Names {
			if result := l.info.Defs[name]; result != nil && used[result] {
				zero, ok := l.zero(field.Type, l.decl.Body.Lbrace+1)
				if !ok {
					return "", false
				}
				names, zeros = append(names, name.Name), append(zeros, zero)
			}
		}
	}
	if len(names) == 0 {
		return "", true
	}
	return "\n" + strings.Join(names, ", ") + " = " + strings.Join(zeros, ", "), true
}

// zero spells the zero value of typ, for use at pos.
func (l *loop) zero(typ ast.Expr, pos token.Pos) (string, bool) {
	t := l.info.TypeOf(typ)
	if isTypeParam(t) {
		return "*new(" + l.text(typ) + ")", l.isPredeclared("new", pos) && l.meansSame(typ, pos)
	}
	switch t := t.Underlying().(type) {
	case *types.Struct, *types.Array:
		return l.text(ast.Unparen(typ)) + "{}", l.meansSame(typ, pos)
	case *types.Basic:
		switch {
		case t.Info()&types.IsNumeric != 0:
			return "0", true
		case t.Info()&types.IsString != 0:
			return `""`, true
		case t.Info()&types.IsBoolean != 0:
			return "false", l.isPredeclared("false", pos)
		}
	}
	return "nil", l.isPredeclared("nil", pos)
}

// lookup returns what name means at pos.
func (l *loop) lookup(name string, pos token.Pos) types.Object {
	_, obj := l.pkg.Scope().Innermost(pos).LookupParent(name, pos)
	return obj
}

func (l *loop) isPredeclared(name string, pos token.Pos) bool {
	return l.lookup(name, pos) == types.Universe.Lookup(name)
}

// meansSame reports whether typ can be copied to pos without being shadowed.
func (l *loop) meansSame(typ ast.Node, pos token.Pos) bool {
	same := true
	ast.Inspect(typ, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.SelectorExpr:
			same = same && l.meansSame(n.X, pos)
			return false
		case *ast.Ident:
			same = same && (l.info.Uses[n] == nil || l.lookup(n.Name, pos) == l.info.Uses[n])
		}
		return same
	})
	return same
}

// isLiteral reports whether dropping e loses no effect, and leaves no variable
// or import unused.
func (l *loop) isLiteral(e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.BasicLit:
		return true
	case *ast.Ident:
		return l.info.Uses[e].Parent() == types.Universe
	}
	return false
}

func isUnnamed(v *types.Var) bool { return v.Name() == "" || v.Name() == "_" }

// hasEffects reports whether evaluating e calls a function or receives.
func hasEffects(info *types.Info, e ast.Expr) (found bool) {
	ast.Inspect(e, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.CallExpr:
			id, _ := ast.Unparen(n.Fun).(*ast.Ident)
			measures := info.Types[n.Fun].IsBuiltin() && id != nil && (id.Name == "len" || id.Name == "cap")
			found = found || !measures && !info.Types[n.Fun].IsType()
		case *ast.UnaryExpr:
			found = found || n.Op == token.ARROW
		}
		return !found
	})
	return found
}
