package flow_test

import (
	"context"
	"fmt"
	"go/token"
	"log"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/flow"
)

func ExampleAnalyze() {
	const src = `
		val f = fn(x) => x
		val g = fn(a, b) => a(b)
		val one = g(f, 1)
		val yes = g(f, true)`
	prog, err := ir.Parse(token.NewFileSet(), "example.til", []byte(src))
	if err != nil {
		log.Fatal(err)
	}
	one, yes := prog.Bindings[2].(*ir.Val).Var, prog.Bindings[3].(*ir.Val).Var
	for _, policy := range []flow.Policy{flow.Splitting, flow.OneCFA, flow.ZeroCFA} {
		info, err := flow.Analyze(passes.NewUnit(context.Background(), prog), flow.Options{Policy: policy})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(info.Var(one), info.Var(yes), "by", info.Policy)
	}
	// Output:
	// {1} {true} by polymorphic splitting
	// {1, true} {1, true} by 1CFA
	// {1, true} {1, true} by 0CFA
}
