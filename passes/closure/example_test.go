package closure_test

import (
	"context"
	"fmt"
	"go/token"
	"log"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/closure"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
)

func ExamplePass() {
	const src = `
		fun adder(n) = fn(x) => x + n
		val three = adder(1)(2)`
	p, err := ir.Parse(token.NewFileSet(), "adder.til", []byte(src))
	if err != nil {
		log.Fatal(err)
	}
	convert := closure.Pass(closure.Options{Strategy: closure.Simple})
	res, err := passes.Pipeline{infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), convert}.Run(context.Background(), p)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(ir.Print(res.Program))
	// Output:
	// fun adder_fn_code(env: (int,), x: int): int =
	//   let
	//     val n: int = env.0
	//   in
	//     x + n
	//   end
	//
	// fun adder(n: int): (int) -> int = closure.1(adder_fn_code, (n,))
	//
	// val three: int = adder(1)(2)
}
