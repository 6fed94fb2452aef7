package lazy_test

import (
	"context"
	"fmt"
	"go/token"
	"log"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/lazy"
	"github.com/tilia-ir/tilia/passes/mono"
)

func ExamplePass() {
	const src = `
		fun count(n) = if force(n) > 9 then force(n) else count(delay(force(n) +% 1))
		val ten = count(ready(0))`
	p, err := ir.Parse(token.NewFileSet(), "count.til", []byte(src))
	if err != nil {
		log.Fatal(err)
	}
	res, err := passes.Pipeline{infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), lazy.Pass(lazy.Options{})}.Run(context.Background(), p)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(ir.Print(res.Program))
	// Output:
	// fun count(n: int): int = if n > 9 then n else count(n +% 1)
	//
	// val ten: int = count(0)
}
