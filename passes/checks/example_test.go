package checks_test

import (
	"context"
	"fmt"
	"go/token"
	"log"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/checks"
)

func ExamplePass() {
	const src = `
		fun twice(x: dyn): dyn = dyn.of(dyn.to[int](x, "not a number") * 2)
		do io.print(int.show(dyn.to[int](twice(dyn.of(21)), "not a number")))`
	prog, err := ir.Parse(token.NewFileSet(), "example.til", []byte(src))
	if err != nil {
		log.Fatal(err)
	}
	res, err := passes.Pipeline{checks.Pass(checks.Options{})}.Run(context.Background(), prog)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(ir.Print(res.Program))
	fmt.Println(res.Remarks[0].Message)
	// Output:
	// fun twice(x: int): int = x * 2
	//
	// do io.print(int.show(twice(21)))
	// 0 of 2 checks are left, by polymorphic splitting
}
