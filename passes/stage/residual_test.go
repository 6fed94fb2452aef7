package stage_test

import (
	"slices"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/stage"
)

func TestAResidualCanStandForItsCall(t *testing.T) {
	p := irtest.Compile(t, `
		fun times(n) = if n == 0 then box(fn(x) => 0) else box(fn(x) => x + unbox(pop(times(n - 1)))(x))
		val triple = times(3)
		do io.print(int.show(unbox(triple)(14)))`, infer.Pass(infer.Options{}))
	residuals, err := stage.Residuals(passes.NewUnit(t.Context(), p), stage.Options{})
	if err != nil || len(residuals) != 1 {
		t.Fatalf("got %v, %v", residuals, err)
	}
	// Without the generator, the program is well-formed only if the code does not call it.
	bindings := slices.Clone(p.Bindings[1:])
	bindings[0] = ir.Bind(bindings[0].(*ir.Val).Var, residuals[0].Code)
	if err := ir.Check(p.WithBindings(bindings)); err != nil {
		t.Fatal(err)
	}
	if got, _ := irtest.Interpret(t, p.WithBindings(bindings), eval.Options{}); got != "42" {
		t.Errorf("%v printed %s", residuals[0], got)
	}
}
