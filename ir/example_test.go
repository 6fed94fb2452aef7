package ir_test

import (
	"fmt"
	"log"

	"github.com/tilia-ir/tilia/ir"
)

// A front end builds a program from Go values.
func Example() {
	list := ir.NewData("list")
	empty, cons := list.AddCon("Nil"), list.AddCon("Cons", ir.Int, list.Of())

	sum := ir.NewVar("sum", ir.FuncOf([]ir.Type{list.Of()}, ir.Int))
	xs, x, rest := ir.NewVar("xs", list.Of()), ir.NewVar("x", ir.Int), ir.NewVar("rest", list.Of())
	prog := &ir.Program{
		Types: []*ir.TypeDecl{list},
		Bindings: []ir.Binding{
			ir.Define(sum, []*ir.Var{xs}, ir.Switch(ir.Use(xs),
				ir.Case(empty, nil, ir.IntLit(0)),
				ir.Case(cons, []*ir.Var{x, rest}, ir.IntAdd.Of(ir.Use(x), ir.Apply(ir.Use(sum), ir.Use(rest)))))),
			ir.Do(ir.Apply(ir.Use(sum), cons.Of(ir.IntLit(1), empty.Of()))),
		},
	}
	if err := ir.Check(prog); err != nil {
		log.Fatal(err)
	}
	fmt.Print(ir.Print(prog))
	// Output:
	// type list = Nil | Cons(int, list)
	//
	// fun sum(xs: list): int =
	//   match xs with
	//   | Nil => 0
	//   | Cons(x: int, rest: list) => x + sum(rest)
	//   end
	//
	// do sum(Cons(1, Nil))
}

func ExampleCheck() {
	prog, err := ir.Parse(nil, "bad.til", []byte(`val n: int = 1 + "one"`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(ir.Check(prog))
	// Output: bad.til:1:18: argument 2 of int.add has type string, want int
}
