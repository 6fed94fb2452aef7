package tilia_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/tilia-ir/tilia/backend"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/standard"
	"github.com/tilia-ir/tilia/trmc"
)

// A program goes from Go values through the standard passes, and runs first in
// the interpreter and then as Go.
func Example_fromGoValues() {
	ctx := context.Background()

	square, x := ir.NewVar("square", nil), ir.NewVar("x", nil)
	prog := &ir.Program{Bindings: []ir.Binding{
		ir.Define(square, []*ir.Var{x}, ir.IntMul.Of(ir.Use(x), ir.Use(x))),
		ir.Do(ir.PrintOut.Of(ir.IntShow.Of(ir.Apply(ir.Use(square), ir.IntLit(12))))),
		ir.Do(ir.PrintOut.Of(ir.StringLit("\n"))),
	}}

	res, err := standard.Pipeline().Run(ctx, prog)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := eval.Run(ctx, res.Program, eval.Options{Stdout: os.Stdout}); err != nil {
		log.Fatal(err)
	}

	src, err := backend.Emit(res.Program, backend.Options{})
	if err != nil {
		log.Fatal(err)
	}
	status, err := backend.Run(ctx, src, backend.RunOptions{Stdout: os.Stdout})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("exit status", status)
	// Output:
	// 144
	// 144
	// exit status 0
}

// A compiler with a backend of its own takes one pass, and finds its own nodes in
// the result by their tags.
func Example_onePass() {
	// The compiler's own table of nodes, of which a tag is an index.
	nodes := []string{1: "the (::) on line 3"}

	list := ir.NewData("list")
	empty, cons := list.AddCon("Nil"), list.AddCon("Cons", ir.Int, list.Of())
	down, n := ir.NewVar("down", nil), ir.NewVar("n", nil)
	rest := ir.Apply(ir.Use(down), ir.IntSub.Of(ir.Use(n), ir.IntLit(1)))
	cell := ir.At(ir.Origin{Tag: 1}, cons.Of(ir.Use(n), rest))
	prog := &ir.Program{
		Types:    []*ir.TypeDecl{list},
		Bindings: []ir.Binding{ir.Define(down, []*ir.Var{n}, ir.If(ir.Eq.Of(ir.Use(n), ir.IntLit(0)), empty.Of(), cell))},
	}

	res, err := passes.Pipeline{infer.Pass(infer.Options{}), trmc.Pass(trmc.Options{})}.Run(context.Background(), prog)
	if err != nil {
		log.Fatal(err)
	}
	ir.Inspect(res.Program.Body(), func(e ir.Expr) bool {
		if e, ok := e.(*ir.Extend); ok {
			fmt.Printf("%s: allocate %s, and fill field %d later\n", nodes[e.Tag], e.Con.Name, e.Hole)
		}
		return true
	})
	// Output: the (::) on line 3: allocate Cons, and fill field 1 later
}
