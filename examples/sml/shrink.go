package main

import (
	"context"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/simplify"
)

// shrinkTypes simplifies p while it is still polymorphic, if mono would refuse it.
// Each application in f f f ... f x can double the size of a type, and inlining
// often leaves none of those types behind.
func shrinkTypes(ctx context.Context, p *ir.Program) (*ir.Program, error) {
	sizes, largest := map[ir.Type]int{}, 0
	var size func(ir.Type) int
	size = func(t ir.Type) int {
		if sizes[t] == 0 {
			n := 1
			for _, part := range ir.TypeParts(t) {
				n = min(n+size(part), mono.MaxTypeSize+1)
			}
			sizes[t] = n
		}
		return sizes[t]
	}
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		if id, ok := e.(*ir.Ident); ok {
			for _, t := range id.TypeArgs {
				largest = max(largest, size(t))
			}
		}
		return true
	})
	if largest <= mono.MaxTypeSize {
		return p, nil
	}
	res, err := passes.Pipeline{simplify.Pass(simplify.Options{})}.Run(ctx, p)
	if err != nil {
		return nil, err
	}
	return res.Program, nil
}
