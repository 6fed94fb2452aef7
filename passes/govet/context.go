package govet

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/passes/buildssa"
	"golang.org/x/tools/go/ssa"
)

// ModuloContextOptions adjust [ModuloContext]. There are none so far.
type ModuloContextOptions struct {
	_ [0]func() // leaves room for fields of any type
}

// ModuloContext returns the analyzer "trmc", which reports functions that are
// tail recursive modulo a constructor or an associative operator.
func ModuloContext(ModuloContextOptions) *analysis.Analyzer {
	return &analysis.Analyzer{
		Name: "trmc",
		Doc: `report functions that are tail recursive modulo a constructor or operator

Such a function only puts the result of its recursive call in a new value, or
combines it by an associative operator. A loop can do the same in constant
stack, with a pointer to the field still to be filled or with an accumulator.
A function is reported only if the loop would remove all its calls of itself.`,
		Requires: []*analysis.Analyzer{buildssa.Analyzer},
		Run: func(pass *analysis.Pass) (any, error) {
			for _, fn := range pass.ResultOf[buildssa.Analyzer].(*buildssa.SSA).SrcFuncs {
				reportContext(pass, fn)
			}
			return nil, nil
		},
	}
}

// A callContext is the kind of work that is left after a recursive call.
type callContext struct{ name, remedy string }

const accumulate = "an accumulator"

func constructorContext() callContext {
	return callContext{"a constructor", "a pointer to the hole"}
}

func reportContext(pass *analysis.Pass, fn *ssa.Function) {
	decl, ok := fn.Syntax().(*ast.FuncDecl)
	if !ok || fn.Signature.Results().Len() != 1 {
		return
	}
	calls, ok := innerSelfCalls(fn)
	if !ok || len(calls) == 0 {
		return
	}
	var first *ast.CallExpr
	var contexts []callContext
	ast.PreorderStack(decl.Body, nil, func(n ast.Node, stack []ast.Node) bool {
		if call, ok := n.(*ast.CallExpr); ok && calls[call.Lparen] {
			if first == nil {
				first = call
			}
			contexts = append(contexts, contextOf(pass.TypesInfo, call, stack))
		}
		return true
	})
	if contexts = slices.Compact(contexts); len(contexts) == 1 && contexts[0] != (callContext{}) {
		pass.ReportRangef(first, "%s is tail recursive modulo %s: a loop with %s would run in constant stack",
			funcName(fn), contexts[0].name, contexts[0].remedy)
	}
}

// innerSelfCalls returns the opening parentheses of fn's calls of itself that are
// not tail calls. It is false if some call needs its frame whatever its context.
func innerSelfCalls(fn *ssa.Function) (calls map[token.Pos]bool, ok bool) {
	calls = map[token.Pos]bool{}
	pending := pendingDefers(fn)
	for instr := range instructions(fn) {
		if call, ok := instr.(*ssa.Call); ok && isSelfCall(call) {
			if pending[call] {
				return nil, false
			}
			calls[call.Pos()] = true
		}
	}
	for literals := slices.Clone(fn.AnonFuncs); len(literals) > 0; literals = append(literals[1:], literals[0].AnonFuncs...) {
		for instr := range instructions(literals[0]) {
			if call, ok := instr.(*ssa.Call); ok && namedCallee(&call.Call) == fn {
				return nil, false
			}
		}
	}
	for _, call := range tailCalls(fn) {
		delete(calls, call.Pos())
	}
	return calls, true
}

// contextOf returns the one kind of context that lies between hole and a return,
// or the zero context. The stack holds the nodes around hole.
func contextOf(info *types.Info, hole ast.Node, stack []ast.Node) (found callContext) {
	for i, outer := range slices.Backward(stack) {
		var here callContext
		var others []ast.Expr
		switch outer := outer.(type) {
		case *ast.ReturnStmt:
			return found
		case *ast.AssignStmt:
			if (found == callContext{} || found == constructorContext()) && fillsResult(info, outer, statements(stack[i-1])) {
				return constructorContext()
			}
		case *ast.ParenExpr:
			hole = outer
			continue
		case *ast.KeyValueExpr:
			if outer.Value == hole {
				here = constructorContext()
			}
		case *ast.UnaryExpr:
			if outer.Op == token.AND {
				here = constructorContext()
			}
		case *ast.CompositeLit:
			if _, isMap := info.TypeOf(outer).Underlying().(*types.Map); !isMap {
				here, others = constructorContext(), outer.Elts
			}
		case *ast.BinaryExpr:
			if isAssociative(outer.Op, info.TypeOf(outer)) {
				here, others = callContext{outer.Op.String(), accumulate}, []ast.Expr{outer.Y}
			}
		case *ast.CallExpr:
			if id, ok := ast.Unparen(outer.Fun).(*ast.Ident); ok && info.Types[id].IsBuiltin() {
				whole := outer.Args[0] == hole || outer.Ellipsis.IsValid()
				ordered := isAssociative(token.ADD, info.TypeOf(outer))
				if id.Name == "append" && whole || (id.Name == "min" || id.Name == "max") && ordered {
					here, others = callContext{id.Name, accumulate}, outer.Args
				}
			}
		}
		// A loop evaluates the whole context before the call, so nothing that
		// comes after the call may have effects.
		moved := slices.ContainsFunc(others, func(e ast.Expr) bool { return e.Pos() >= hole.End() && hasEffects(info, e) })
		if here == (callContext{}) || moved || found != (callContext{}) && found != here {
			break
		}
		found, hole = here, outer
	}
	return callContext{}
}

// fillsResult reports whether assign is x.field = ... and is followed in list by
// return x.
func fillsResult(info *types.Info, assign *ast.AssignStmt, list []ast.Stmt) bool {
	i := slices.Index(list, ast.Stmt(assign))
	if i < 0 || i+1 == len(list) || assign.Tok != token.ASSIGN || len(assign.Lhs) != 1 {
		return false
	}
	field, isField := assign.Lhs[0].(*ast.SelectorExpr)
	ret, isReturn := list[i+1].(*ast.ReturnStmt)
	if !isField || !isReturn || len(ret.Results) != 1 {
		return false
	}
	filled, _ := field.X.(*ast.Ident)
	returned, _ := ret.Results[0].(*ast.Ident)
	return filled != nil && returned != nil && info.Uses[filled] == info.Uses[returned]
}

// isAssociative is true of Go's integers, which wrap, and of its strings, but not
// of floating-point numbers.
func isAssociative(op token.Token, t types.Type) bool {
	basic, ok := t.Underlying().(*types.Basic)
	if !ok {
		return false
	}
	switch op {
	case token.ADD:
		return basic.Info()&(types.IsInteger|types.IsString) != 0
	case token.MUL, token.AND, token.OR, token.XOR:
		return basic.Info()&types.IsInteger != 0
	}
	return false
}
