package tailcall_test

import (
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir/expand"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/tailcall"
)

// Derived constructs hide calls, and with them cycles.
func TestAnalysisNeedsExpansion(t *testing.T) {
	for _, src := range []string{
		"fun loop(): int = unbox(box(loop()))",
		"fun loop(): int = force(delay(loop()))",
	} {
		p := typed(t, src)
		if _, err := tailcall.Analysis.Of(passes.NewUnit(t.Context(), p)); err == nil || !strings.Contains(err.Error(), "expand.Program") {
			t.Errorf("%s: got error %v, want one that asks for expansion", src, err)
		}
		if _, err := tailcall.Analysis.Of(passes.NewUnit(t.Context(), expand.Program(p))); err != nil {
			t.Errorf("%s, expanded: %v", src, err)
		}
	}
}
