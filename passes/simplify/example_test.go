package simplify_test

import (
	"context"
	"fmt"
	"go/token"
	"log"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/simplify"
)

func Example() {
	prog, err := ir.Parse(token.NewFileSet(), "times.til", []byte(`
		fun times(work: (int) -> ()) = fn(n) =>
		  if n == 0 then () else let do work(n) in times(work)(n - 1) end
		do times(fn(i) => io.print(int.show(i)))(3)`))
	if err != nil {
		log.Fatal(err)
	}
	res, err := passes.Pipeline{infer.Pass(infer.Options{}), simplify.Pass(simplify.Options{})}.Run(context.Background(), prog)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(ir.Print(res.Program))
	// Output:
	// do
	//   join times(n: int): () =
	//     if n == 0 then ()
	//     else
	//       let
	//         do io.print(int.show(n))
	//       in
	//         jump times(n - 1)
	//       end
	//   in
	//     jump times(3)
	//   end
}
