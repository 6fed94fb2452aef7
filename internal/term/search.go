package term

import (
	"math"

	"github.com/tilia-ir/tilia/ir"
)

// Contains reports whether e or a node inside it satisfies such.
func Contains(e ir.Expr, such func(ir.Expr) bool) (found bool) {
	ir.Inspect(e, func(e ir.Expr) bool {
		found = found || such(e)
		return !found
	})
	return found
}

// ContainsPrim reports whether e or a node inside it applies a primitive that
// satisfies such.
func ContainsPrim(e ir.Expr, such func(*ir.Prim) bool) bool {
	return Contains(e, func(e ir.Expr) bool {
		op, ok := e.(*ir.Op)
		return ok && such(op.Prim)
	})
}

// Size returns the number of nodes in e.
func Size(e ir.Expr) int { return SizeUpTo(e, math.MaxInt) }

// SizeUpTo returns the size of e, or any greater number than limit if it is more.
func SizeUpTo(e ir.Expr, limit int) (size int) {
	ir.Inspect(e, func(ir.Expr) bool {
		size++
		return size <= limit
	})
	return size
}

// Within reports whether e has at most limit nodes.
func Within(e ir.Expr, limit int) bool { return SizeUpTo(e, limit) <= limit }

// CountUses returns how often e uses each variable.
func CountUses(e ir.Expr) map[*ir.Var]int {
	uses := map[*ir.Var]int{}
	ir.Inspect(e, func(e ir.Expr) bool {
		if id, ok := e.(*ir.Ident); ok {
			uses[id.Var]++
		}
		return true
	})
	return uses
}

// Bindings returns the bindings of all blocks in e, outer blocks first.
func Bindings(e ir.Expr) (bindings []ir.Binding) {
	ir.Inspect(e, func(e ir.Expr) bool {
		if block, ok := e.(*ir.Block); ok {
			bindings = append(bindings, block.Bindings...)
		}
		return true
	})
	return bindings
}

// Functions returns the functions that e binds by name, in the order of [Bindings].
func Functions(e ir.Expr) (functions []ir.Fun) {
	ir.Inspect(e, func(e ir.Expr) bool {
		if block, ok := e.(*ir.Block); ok {
			for _, b := range block.Bindings {
				functions = append(functions, ir.Functions(b)...)
			}
		}
		return true
	})
	return functions
}

// UnknownCalls returns the calls in e that do not name one of its [Functions].
func UnknownCalls(e ir.Expr) (calls []*ir.Call) {
	known := map[*ir.Var]bool{}
	ir.Inspect(e, func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Block:
			for _, b := range e.Bindings {
				for _, d := range ir.Functions(b) {
					known[d.Var] = true
				}
			}
		case *ir.Call:
			if !known[Var(e.Fn)] {
				calls = append(calls, e)
			}
		}
		return true
	})
	return calls
}

// Loops returns the joins in e with a point that jumps to a point of the same join.
func Loops(e ir.Expr) map[*ir.Join]bool {
	loops, inside := map[*ir.Join]bool{}, map[*ir.Label]*ir.Join{}
	var visit func(ir.Expr) bool
	visit = func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Jump:
			if j := inside[e.Label]; j != nil {
				loops[j] = true
			}
		case *ir.Join:
			ir.Inspect(e.Body, visit)
			for _, p := range e.Points {
				inside[p.Label] = e
			}
			for _, p := range e.Points {
				ir.Inspect(p.Body, visit)
			}
			return false
		}
		return true
	}
	ir.Inspect(e, visit)
	return loops
}

// IsGeneric reports whether a variable or a data type of p has type parameters.
func IsGeneric(p *ir.Program) bool {
	for _, d := range p.Types {
		if len(d.Params) > 0 && !d.IsOpaque() {
			return true
		}
	}
	return Contains(p.Body(), func(e ir.Expr) bool {
		for v := range ir.Binders(e) {
			if len(v.TypeParams) > 0 {
				return true
			}
		}
		return false
	})
}
