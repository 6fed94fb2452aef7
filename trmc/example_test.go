package trmc_test

import (
	"context"
	"fmt"
	"go/token"
	"log"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/trmc"
)

func Example() {
	prog, err := ir.Parse(token.NewFileSet(), "down.til", []byte(`
		type list = Nil | Cons(int, list)
		fun down(n) = if n == 0 then Nil else Cons(n, down(n - 1))`))
	if err != nil {
		log.Fatal(err)
	}
	res, err := passes.Pipeline{infer.Pass(infer.Options{}), trmc.Pass(trmc.Options{})}.Run(context.Background(), prog)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(ir.Print(res.Program))
	fmt.Println(res.Remarks[0].Message)
	// Output:
	// type list = Nil | Cons(int, list)
	//
	// fun down(n: int): list = down_trmc(n, ctx.empty[list]())
	// and down_trmc(n: int, k: ctx[list, list]): list =
	//   if n == 0 then ctx.apply(k, Nil)
	//   else down_trmc(n - 1, extend k with Cons(n, _))
	// the call of down becomes a tail call, by the instance constructors
}
