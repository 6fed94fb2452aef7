package infer_test

import (
	"context"
	"fmt"
	"go/token"
	"log"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
)

func Example() {
	prog, err := ir.Parse(token.NewFileSet(), "twice.til", []byte(`
		fun twice(f, x) = f(f(x))
		val n = twice(fn(k) => k + 1, 0)`))
	if err != nil {
		log.Fatal(err)
	}
	res, err := passes.Pipeline{infer.Pass(infer.Options{})}.Run(context.Background(), prog)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(ir.Print(res.Program))
	// Output:
	// fun twice['a](f: ('a) -> 'a, x: 'a): 'a = f(f(x))
	//
	// val n: int = twice[int](fn(k: int) => k + 1, 0)
}
