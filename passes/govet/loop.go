package govet

import (
	"bytes"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ssa"
)

// A loop rewrites a function so that it starts again where it tail-called itself.
type loop struct {
	info *types.Info
	pkg  *types.Package
	decl *ast.FuncDecl
	sig  *types.Signature
	file *token.File
	src  []byte
}

// A restart is a statement that is a self tail call.
type restart struct {
	stmt   ast.Stmt
	call   *ast.CallExpr
	exit   ast.Stmt // the bare return after stmt, if any
	nested bool     // in one of the function's own loops
}

// loopEdits returns the edits that remove all self tail calls from fn, or nil if
// they might change its meaning. Drivers format the result, so it is not indented.
func loopEdits(pass *analysis.Pass, fn *ssa.Function) []analysis.TextEdit {
	decl, ok := fn.Syntax().(*ast.FuncDecl)
	if !ok || dependsOnFrame(fn) {
		return nil
	}
	l := &loop{info: pass.TypesInfo, pkg: pass.Pkg, decl: decl, sig: fn.Signature, file: pass.Fset.File(decl.Pos())}
	var err error
	if l.src, err = pass.ReadFile(l.file.Name()); err != nil || len(l.src) != l.file.Size() {
		return nil
	}
	calls := map[token.Pos]bool{}
	for _, call := range tailCalls(fn) {
		if isSelfCall(call) {
			if !keepsTypeArgs(call) {
				return nil
			}
			calls[call.Pos()] = true
		}
	}
	restarts := l.restarts(calls)
	reset, ok := l.resetResults()
	if !ok || len(restarts) != len(calls) {
		return nil
	}
	return l.edits(restarts, reset)
}

// dependsOnFrame reports whether fn could tell one frame from several: if the
// address of a parameter or result may outlive a trip, in a pointer or a closure,
// or if it calls recover, which works only in a deferred call's first frame.
func dependsOnFrame(fn *ssa.Function) bool {
	body := fn.Syntax().(*ast.FuncDecl).Body
	for instr := range instructions(fn) {
		switch instr := instr.(type) {
		case *ssa.Alloc:
			if instr.Heap && instr.Pos().IsValid() && instr.Pos() < body.Pos() {
				return true
			}
		case ssa.CallInstruction:
			if call := instr.Common(); isBuiltin(call) && call.Value.Name() == "recover" {
				return true
			}
		}
	}
	return false
}

// keepsTypeArgs reports whether a self call runs the instance that makes it.
func keepsTypeArgs(call *ssa.Call) bool {
	for i, arg := range call.Call.StaticCallee().TypeArgs() {
		if !types.Identical(arg, call.Parent().TypeParams().At(i)) {
			return false
		}
	}
	return true
}

// restarts finds the statements that consist of one of calls, which are known by
// their opening parentheses.
func (l *loop) restarts(calls map[token.Pos]bool) (restarts []restart) {
	ast.PreorderStack(l.decl.Body, nil, func(n ast.Node, stack []ast.Node) bool {
		list := statements(n)
		for i, stmt := range list {
			r := restart{stmt: unlabel(stmt)}
			switch s := r.stmt.(type) {
			case *ast.ReturnStmt:
				if len(s.Results) == 1 {
					r.call, _ = ast.Unparen(s.Results[0]).(*ast.CallExpr)
				}
			case *ast.ExprStmt:
				r.call, _ = ast.Unparen(s.X).(*ast.CallExpr)
				if i+1 < len(list) && isReturn(list[i+1]) {
					r.exit = list[i+1]
				}
			}
			if r.call != nil && calls[r.call.Lparen] {
				r.nested = slices.ContainsFunc(stack, isLoop)
				restarts = append(restarts, r)
			}
		}
		return true
	})
	return restarts
}

func (l *loop) edits(restarts []restart, reset string) []analysis.TextEdit {
	body, label := l.decl.Body, l.freshLabel()
	// In a new block, a := that assigns to a parameter would declare another.
	useGoto := l.redeclares()
	head, jump := "\nfor {", "continue"
	if useGoto {
		head, jump = "\n"+label+":", "goto "+label
	} else if slices.ContainsFunc(restarts, func(r restart) bool { return r.nested }) {
		head, jump = "\n"+label+":"+head, "continue "+label
	}
	head += reset
	if l.file.Line(body.Lbrace) == l.file.Line(body.List[0].Pos()) {
		head += "\n"
	}
	edits := []analysis.TextEdit{replace(body.Lbrace+1, body.Lbrace+1, head)}

	last := body.List[len(body.List)-1]
	for _, r := range restarts {
		assignment, ok := l.assignment(r.call)
		if !ok {
			return nil
		}
		from, to := r.stmt.Pos(), r.stmt.End()
		switch {
		case r.exit != nil && assignment == "" && l.isBlank(to, r.exit.Pos()):
			edits = append(edits, replace(from, r.exit.End(), jump))
		case r.exit != nil:
			edits = append(edits, replace(from, to, assignment), replace(r.exit.Pos(), r.exit.End(), jump))
		case r.stmt != last || useGoto:
			edits = append(edits, replace(from, to, strings.TrimSpace(assignment+"\n"+jump)))
		case assignment == "" && l.isBlank(to, body.Rbrace):
			edits = append(edits, replace(from, body.Rbrace, ""))
		default:
			edits = append(edits, replace(from, to, assignment))
		}
	}
	if useGoto {
		return edits
	}
	tail := "}\n"
	if l.sig.Results().Len() == 0 && !leaves(last, restarts) {
		tail = "return\n" + tail
	}
	if l.file.Line(last.End()) == l.file.Line(body.Rbrace) {
		tail = "\n" + tail
	}
	return append(edits, replace(body.Rbrace, body.Rbrace, tail))
}

// leaves reports whether it is plain that control does not reach the end of stmt.
func leaves(stmt ast.Stmt, restarts []restart) bool {
	switch s := unlabel(stmt).(type) {
	case *ast.BlockStmt:
		return len(s.List) > 0 && leaves(s.List[len(s.List)-1], restarts)
	case *ast.IfStmt:
		return s.Else != nil && leaves(s.Body, restarts) && leaves(s.Else, restarts)
	default:
		return isReturn(s) || slices.ContainsFunc(restarts, func(r restart) bool { return r.stmt == s })
	}
}

// redeclares reports whether a := in the body's own block assigns to a parameter
// or result.
func (l *loop) redeclares() bool {
	return slices.ContainsFunc(l.decl.Body.List, func(stmt ast.Stmt) bool {
		assign, ok := unlabel(stmt).(*ast.AssignStmt)
		return ok && assign.Tok == token.DEFINE && slices.ContainsFunc(assign.Lhs, func(e ast.Expr) bool {
			obj := l.info.Uses[e.(*ast.Ident)]
			return obj != nil && obj.Pos() < l.decl.Body.Pos()
		})
	})
}

func (l *loop) freshLabel() string {
	taken := map[string]bool{}
	for n := range ast.Preorder(l.decl.Body) {
		if labeled, ok := n.(*ast.LabeledStmt); ok {
			taken[labeled.Label.Name] = true
		}
	}
	label := "again"
	for i := 2; taken[label]; i++ {
		label = "again" + strconv.Itoa(i)
	}
	return label
}

func (l *loop) text(n ast.Node) string {
	return string(l.src[l.file.Offset(n.Pos()):l.file.Offset(n.End())])
}

func (l *loop) isBlank(from, to token.Pos) bool {
	return len(bytes.Trim(l.src[l.file.Offset(from):l.file.Offset(to)], "; \t\r\n")) == 0
}

func replace(from, to token.Pos, text string) analysis.TextEdit {
	return analysis.TextEdit{Pos: from, End: to, NewText: []byte(text)}
}

func statements(n ast.Node) []ast.Stmt {
	switch n := n.(type) {
	case *ast.BlockStmt:
		return n.List
	case *ast.CaseClause:
		return n.Body
	case *ast.CommClause:
		return n.Body
	}
	return nil
}

func unlabel(stmt ast.Stmt) ast.Stmt {
	for {
		labeled, ok := stmt.(*ast.LabeledStmt)
		if !ok {
			return stmt
		}
		stmt = labeled.Stmt
	}
}

func isReturn(stmt ast.Stmt) bool {
	_, ok := stmt.(*ast.ReturnStmt)
	return ok
}

func isLoop(n ast.Node) bool {
	switch n.(type) {
	case *ast.ForStmt, *ast.RangeStmt:
		return true
	}
	return false
}
