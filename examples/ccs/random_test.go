package main

import (
	"fmt"
	"go/token"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/driver"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
)

// forms are those of a process P, in which L is a label, M a message and X a variable.
var forms = []string{
	"stop", "X", "L(X).P", "L!M.P", "(P | P)", "(P ++ P)", `(P)\L`, `(P)\L`, "(P)[L/L]", "tau.P", "(if true then P else P)",
	"(let X = P in P)", "(let rec X = P in P)", "(let X X = P in P)", "X (P)", "(fn X => P) (P)",
}

func randomProcess(r *rand.Rand, depth int) string {
	form := forms[r.IntN(len(forms))]
	if depth == 0 {
		form = forms[r.IntN(2)]
	}
	var text strings.Builder
	for _, c := range strings.Split(form, "") {
		switch c {
		case "P":
			c = randomProcess(r, depth-1)
		case "L":
			c = []string{"a", "b", "c"}[r.IntN(3)]
		case "X":
			c = []string{"x", "y"}[r.IntN(2)]
		case "M":
			c = []string{"1", "true", "x", "(" + randomProcess(r, 0) + ")"}[r.IntN(4)]
		}
		text.WriteString(c)
	}
	return text.String()
}

// The IR has a checker of its own, so a process that is wrongly accepted fails there.
func TestWellTypedProcessesLower(t *testing.T) {
	const programs = 200
	accepted := 0
	for seed := range uint64(programs) {
		src := fmt.Sprintf("let x = stop let y = stop run %s", randomProcess(rand.New(rand.NewPCG(seed, 0)), 4))
		prog, _, err := load(driver.Input{Context: t.Context(), Fset: token.NewFileSet(), Files: []driver.File{{Name: "t.ccs", Text: []byte(src)}}})
		if err != nil {
			continue
		}
		accepted++
		if _, err := (passes.Pipeline{infer.Pass(infer.Options{}), mono.Pass(mono.Options{})}).Run(t.Context(), prog); err != nil {
			t.Fatalf("%s\n%v", src, err)
		}
	}
	if t.Logf("%d of %d are well-typed", accepted, programs); accepted < programs/5 || accepted == programs {
		t.Error("the programs are not a mix of the well-typed and the ill-typed")
	}
}
