package passtest_test

import (
	"sync/atomic"
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/passtest"
)

func TestRandomEvaluatesWhatAPassBringsIn(t *testing.T) {
	instrument := passes.Pass{Name: "instrument", Run: func(u *passes.Unit) (*ir.Program, error) {
		start := ir.Do(ir.Apply(ir.Import("started", ir.FuncOf(nil, ir.Unit))))
		return u.Program.WithBindings(append([]ir.Binding{start}, u.Program.Bindings...)), nil
	}}
	var starts atomic.Int64
	passtest.Random(t, passtest.RandomOptions{Count: 3, Funcs: map[string]any{"started": func() { starts.Add(1) }}}, instrument)
	if starts.Load() == 0 {
		t.Error("no program called the import")
	}
}
