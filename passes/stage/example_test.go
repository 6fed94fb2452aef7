package stage_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/stage"
)

func ExampleResiduals() {
	prog, err := ir.Parse(nil, "power.til", []byte(`
type nat = Z | S(nat)
fun times(m: nat, n: nat): nat = match m with | Z => Z | S(k) => plus(n, times(k, n)) end
and plus(m: nat, n: nat): nat = match m with | Z => n | S(k) => S(plus(k, n)) end

fun power(n) =
  match n with
  | Z => box(fn(x) => S(Z))
  | S(m) => box(fn(x) => times(x, unbox(pop(power(m)))(x)))
  end

val square = unbox(power(S(S(Z))))`))
	if err != nil {
		log.Fatal(err)
	}
	res, err := passes.Pipeline{infer.Pass(infer.Options{})}.Run(context.Background(), prog)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("power:", ir.Functions(res.Program.Bindings[1])[0].Var.Type)

	residuals, err := stage.Residuals(passes.NewUnit(context.Background(), res.Program), stage.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range residuals {
		fmt.Printf("%v: %v\n", prog.Position(r.Pos), r)
	}
	// Output:
	// power: (nat) -> box[(nat) -> nat]
	// power.til:12:20: box(fn(x: nat) => times(x, times(x, S(Z))))
}

func ExampleEmbed() {
	// The compile-time function fn(c) => c + 1, whose addition and 1 are run-time terms.
	late := ir.Origin{Tag: 1}
	c := ir.NewVar("c", nil)
	next := ir.Fn([]*ir.Var{c}, ir.At(late, ir.IntAdd.Of(ir.Use(c), ir.At(late, ir.IntLit(1)))))
	prog := &ir.Program{Bindings: []ir.Binding{ir.Bind(ir.NewVar("next", nil), next)}}

	prog, err := stage.Embed(prog, func(e ir.Expr) bool { return e.Source() == late })
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(ir.Print(prog))
	// Output:
	// val next = fn(c) => box(unbox(pop(c)) + 1)
}
