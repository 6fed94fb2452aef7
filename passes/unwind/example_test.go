package unwind_test

import (
	"context"
	"fmt"
	"go/token"
	"log"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/unwind"
)

func ExamplePass() {
	const src = `
		val Negative = exn.tag[()]("Negative")
		fun square(n) = n * n
		fun check(n) = if n < 0 then raise exn.make(Negative, ()) else square(n)
		fun safe(n) = try check(n) catch e => if exn.is(Negative, e) then 0 else raise e end`
	p, err := ir.Parse(token.NewFileSet(), "check.til", []byte(src))
	if err != nil {
		log.Fatal(err)
	}
	res, err := passes.Pipeline{infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), unwind.Pass(unwind.Options{})}.Run(context.Background(), p)
	if err != nil {
		log.Fatal(err)
	}
	for _, b := range res.Program.Bindings[1:] {
		f := b.(*ir.Funs).Defs[0]
		fmt.Println(f.Var.Name, f.Var.Type)
	}
	// Output:
	// square (int) -> int
	// check @raises (int) -> int
	// safe (int) -> int
}
