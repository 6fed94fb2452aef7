package generate

import (
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/contalloc"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/mono"
)

func TestControlProgramsReachEveryStrategy(t *testing.T) {
	var remarks strings.Builder
	for seed := range uint64(60) {
		p, err := ControlProgram(seed)
		if err != nil {
			t.Fatal(err)
		}
		res, err := passes.Pipeline{mono.Pass(mono.Options{}), contalloc.Pass(contalloc.Options{})}.Run(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range res.Remarks {
			remarks.WriteString(r.Message + "\n")
		}
	}
	for _, want := range []string{
		"only escapes", "captures its continuation", "never resumes", "is a plain call", "captures its resumption", "is copied", "become one",
	} {
		if n := strings.Count(remarks.String(), want); n < 3 {
			t.Errorf("only %d remarks say %q", n, want)
		}
	}
}
