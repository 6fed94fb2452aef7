package govet

import (
	"cmp"
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// tailCalls returns, in source order, the calls after which fn has nothing left
// to do but return their results, or return no results.
func tailCalls(fn *ssa.Function) (calls []*ssa.Call) {
	pending := pendingDefers(fn)
	for _, b := range fn.Blocks {
		for i, instr := range b.Instrs {
			call, ok := instr.(*ssa.Call)
			if ok && call.Pos().IsValid() && !isBuiltin(&call.Call) && !pending[call] && onlyReturns(call, b.Instrs[i+1:]) {
				calls = append(calls, call)
			}
		}
	}
	slices.SortFunc(calls, func(a, b *ssa.Call) int { return cmp.Compare(a.Pos(), b.Pos()) })
	return calls
}

// onlyReturns follows control from call, which rest comes after in its block.
func onlyReturns(call *ssa.Call, rest []ssa.Instruction) bool {
	// Which of the call's results each register or local variable holds, from 1.
	holds := map[ssa.Value]int{}
	if call.Call.Signature().Results().Len() == 1 {
		holds[call] = 1
	}
	var from *ssa.BasicBlock
	for jumps := 0; jumps <= len(call.Parent().Blocks); {
		instr := rest[0]
		rest = rest[1:]
		switch instr := instr.(type) {
		case *ssa.RunDefers, *ssa.DebugRef:
		case *ssa.Extract:
			if instr.Tuple == call {
				holds[instr] = instr.Index + 1
			}
		case *ssa.ChangeType:
			holds[instr] = holds[instr.X]
		case *ssa.Phi:
			holds[instr] = holds[instr.Edges[slices.Index(instr.Block().Preds, from)]]
		case *ssa.Store:
			// A function with a defer anywhere keeps its results in memory.
			if _, local := instr.Addr.(*ssa.Alloc); !local || holds[instr.Val] == 0 || call.Parent().Signature.Results().Len() == 0 {
				return false
			}
			holds[instr.Addr] = holds[instr.Val]
		case *ssa.UnOp:
			if _, local := instr.X.(*ssa.Alloc); !local || instr.Op != token.MUL {
				return false
			}
			holds[instr] = holds[instr.X]
		case *ssa.Jump:
			from = instr.Block()
			rest = from.Succs[0].Instrs
			jumps++
		case *ssa.Return:
			for i, v := range instr.Results {
				if holds[v] != i+1 {
					return false
				}
			}
			return true
		default:
			return false
		}
	}
	return false // an empty loop
}

// pendingDefers returns the calls of fn that a defer statement may have run before.
func pendingDefers(fn *ssa.Function) map[*ssa.Call]bool {
	pending := map[*ssa.Call]bool{}
	var work []*ssa.BasicBlock
	mark := func(b *ssa.BasicBlock, from int) {
		for _, instr := range b.Instrs[from:] {
			if call, ok := instr.(*ssa.Call); ok {
				pending[call] = true
			}
		}
		work = append(work, b.Succs...)
	}
	for _, b := range fn.Blocks {
		if i := slices.IndexFunc(b.Instrs, defers); i >= 0 {
			mark(b, i)
		}
	}
	for entered := make([]bool, len(fn.Blocks)); len(work) > 0; {
		b := work[0]
		if work = work[1:]; !entered[b.Index] {
			entered[b.Index] = true
			mark(b, 0)
		}
	}
	return pending
}

// defers reports whether instr is a defer, or makes the body of a loop over a
// function that has one. Such a body defers to the function around it.
func defers(instr ssa.Instruction) bool {
	switch instr := instr.(type) {
	case *ssa.Defer:
		return true
	case *ssa.MakeClosure:
		body := instr.Fn.(*ssa.Function)
		if _, ok := body.Syntax().(*ast.RangeStmt); ok {
			for inner := range instructions(body) {
				if defers(inner) {
					return true
				}
			}
		}
	}
	return false
}
