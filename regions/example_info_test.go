package regions_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/regions"
)

func ExampleInfo_TypeOf() {
	prog, err := ir.Parse(nil, "swap.til", []byte(`
		type pair = Pair(int, int)
		fun swap(p: pair): pair = match p with | Pair(a: int, b: int) => Pair(b, a) end
		val kept: pair = swap(Pair(1, 2))`))
	if err != nil {
		log.Fatal(err)
	}
	info, err := regions.Analysis.Of(passes.NewUnit(context.Background(), prog))
	if err != nil {
		log.Fatal(err)
	}
	swap, kept := ir.Functions(prog.Bindings[0])[0], prog.Bindings[1].(*ir.Val)
	for _, v := range []*ir.Var{swap.Var, swap.Lambda.Params[0], kept.Var, ir.NewVar("stranger", ir.Int)} {
		fmt.Printf("%s: %q\n", v.Name, info.TypeOf(v))
	}
	// Output:
	// swap: "forall r1 r2 e1. (pair@r1) -e1{get r1, put r2}-> pair@r2"
	// p: "pair@r1"
	// kept: "pair"
	// stranger: ""
}
