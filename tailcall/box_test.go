package tailcall_test

import (
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/tailcall"
)

func TestAnalysisRefusesBoxes(t *testing.T) {
	p, err := ir.Parse(nil, "t.til", []byte("fun loop(): int = unbox(box(loop()))"))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := tailcall.Analysis.Of(passes.NewUnit(t.Context(), p)); err == nil {
		t.Error("the analysis takes a program whose cycle it cannot see")
	}
}
