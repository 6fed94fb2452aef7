package pattern_test

import (
	"fmt"
	"log"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/pattern"
)

func ExampleCompile() {
	list := ir.NewData("list")
	nilCon, consCon := list.AddCon("Nil"), list.AddCon("Cons", ir.Int, list.Of())
	empty := pattern.Con{Con: nilCon}
	cons := func(head, tail pattern.Pattern) pattern.Pattern {
		return pattern.Con{Con: consCon, Fields: []pattern.Pattern{head, tail}}
	}

	xs, x := ir.NewVar("xs", list.Of()), ir.NewVar("x", ir.Int)
	result, err := pattern.Compile(pattern.Match{
		Scrutinees: []ir.Expr{ir.Use(xs)},
		Rows: []pattern.Row{
			{Patterns: []pattern.Pattern{empty}, Body: ir.IntLit(0)},
			{Patterns: []pattern.Pattern{cons(pattern.Bind{Var: x}, empty)}, Body: ir.Use(x)},
			{Patterns: []pattern.Pattern{cons(pattern.Const{Value: ir.IntConst(7)}, empty)}, Body: ir.IntLit(1)},
		},
		Fail: ir.IntLit(-1),
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("missing:", result.Missing)
	fmt.Println("redundant:", result.Redundant)

	only := ir.NewVar("only", ir.FuncOf([]ir.Type{list.Of()}, ir.Int))
	fmt.Print(ir.Print(&ir.Program{
		Types:    []*ir.TypeDecl{list},
		Bindings: []ir.Binding{ir.Define(only, []*ir.Var{xs}, result.Expr)},
	}))
	// Output:
	// missing: [Cons(_, Cons(_, _))]
	// redundant: [2]
	// type list = Nil | Cons(int, list)
	//
	// fun only(xs: list): int =
	//   match xs with
	//   | Nil => 0
	//   | Cons(x: int, field: list) =>
	//     match field with
	//     | Nil => x
	//     | _ => -1
	//     end
	//   end
}
