package standard_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/passes/standard"
)

type sourced interface{ Source() ir.Origin }

// eachOrigin visits all that has an origin in p.
func eachOrigin(p *ir.Program, visit func(sourced)) {
	for _, d := range p.Types {
		visit(d)
	}
	top := p.Body()
	ir.Inspect(top, func(e ir.Expr) bool {
		if e != top && e != top.Body {
			visit(e)
		}
		for v := range ir.Binders(e) {
			visit(v)
		}
		if block, ok := e.(*ir.Block); ok {
			for _, b := range block.Bindings {
				visit(b)
			}
		}
		return true
	})
}

// After each pass, every node has the whole origin of some node of the input, and
// an operation that writes has its own.
func TestOriginsSurvive(t *testing.T) {
	t.Parallel()
	reported := map[string]bool{}
	for seed := uint64(80); seed < 120; seed++ {
		p := irtest.Parse(t, ir.Print(passtest.Generate(t, seed)))
		owners := map[ir.Origin]sourced{}
		eachOrigin(p, func(node sourced) {
			reflect.ValueOf(node).Elem().FieldByName("Tag").SetInt(int64(len(owners) + 1))
			owners[node.Source()] = node
		})
		check := func(pass passes.Pass, out *ir.Program) {
			eachOrigin(out, func(node sourced) {
				owner, ok := owners[node.Source()]
				if op, isOp := node.(*ir.Op); ok && isOp && op.Prim.Effects&ir.Writes != 0 && op.Prim != ir.ContextApply && !op.Prim.IsRefcount() && !strings.HasPrefix(op.Prim.Name, "region.") {
					source, _ := owner.(*ir.Op)
					ok = source != nil && (source.Prim == op.Prim || (source.Prim.IsThunk() || source.Prim == ir.ExnMake) && op.Prim == ir.RefSet || source.Prim == ir.Pop && op.Prim == ir.Unbox)
				}
				if loss := fmt.Sprintf("after %s, a %T has lost its origin", pass.Name, node); !ok && !reported[loss] {
					reported[loss] = true
					t.Errorf("seed %d: %s: it has %+v", seed, loss, node.Source())
				}
			})
		}
		// Every third run is without simplify, so that the others see all that was written.
		pipeline := standard.Pipeline()
		if seed%3 == 0 {
			pipeline, _ = pipeline.Without("simplify")
		}
		if _, err := pipeline.RunWith(t.Context(), p, passes.Options{After: check}); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}
