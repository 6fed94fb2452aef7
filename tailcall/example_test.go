package tailcall_test

import (
	"context"
	"fmt"
	"go/token"
	"log"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/tailcall"
)

const countdown = `
fun apply(f: (int) -> int, x: int): int = f(x)
fun count(n: int): int = if n <= 0 then 0 else apply(count, n - 1)
fun start(): int = count(1000000)
`

func ExamplePass() {
	p, err := ir.Parse(token.NewFileSet(), "count.til", []byte(countdown))
	if err != nil {
		log.Fatal(err)
	}
	res, err := passes.Pipeline{tailcall.Pass(tailcall.Options{})}.Run(context.Background(), p)
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range res.Remarks {
		if r.Pos.IsValid() {
			fmt.Printf("line %d: %s\n", p.Position(r.Pos).Line, r.Message)
		}
	}
	// Output:
	// line 2: tail call uses a trampoline: it is on the cycle apply -> count -> apply
	// line 3: tail call uses a trampoline: it is on the cycle count -> apply -> count
}

func ExampleInfo_Effect() {
	p, err := ir.Parse(token.NewFileSet(), "count.til", []byte(countdown))
	if err != nil {
		log.Fatal(err)
	}
	info, err := tailcall.Analysis.Of(passes.NewUnit(context.Background(), p))
	if err != nil {
		log.Fatal(err)
	}
	for _, b := range p.Bindings {
		f := b.(*ir.Funs).Defs[0]
		fmt.Println(f.Var.Name, info.Effect(f.Lambda), "has type", info.TypeOf(f.Var))
	}
	// Output:
	// apply ω has type ((int) -ω-> int, int) -ω-> int
	// count ω has type (int) -ω-> int
	// start ω+1 has type () -ω+1-> int
}

func ExampleExplain() {
	p, err := ir.Parse(token.NewFileSet(), "count.til", []byte(countdown))
	if err != nil {
		log.Fatal(err)
	}
	report, err := tailcall.Explain(passes.NewUnit(context.Background(), p), tailcall.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report)
	for _, bounce := range report.Bounces {
		cycle := report.Cycle(bounce)
		fmt.Println(p.Position(bounce.Call.Pos), cycle[0].Name, "bounces, because of", cycle[1].Name)
	}
	// Output:
	// functions 3, reaching a cycle (A) 3, on one (B) 2, with polymorphism (C) 2, depth (D) 2; stack factor 2
	// count.til:2:43 apply bounces, because of count
	// count.til:3:48 count bounces, because of apply
}
