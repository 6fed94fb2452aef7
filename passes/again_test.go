package passes_test

import (
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

func TestAgainRunsOnlyAfterAChange(t *testing.T) {
	keep := passes.Pass{Name: "keep", Again: true, Run: func(u *passes.Unit) (*ir.Program, error) { return u.Program, nil }}
	change := passes.Pass{Name: "change", Run: func(u *passes.Unit) (*ir.Program, error) { return u.Program.WithBindings(nil), nil }}
	res, err := passes.Pipeline{keep, keep, change, keep}.Run(t.Context(), &ir.Program{})
	if err != nil {
		t.Fatal(err)
	}
	if len(res.Steps) != 3 || res.Steps[1].Pass != "change" {
		t.Errorf("the steps are %v, want keep, change and keep", res.Steps)
	}
}
