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
		fmt.Printf("line %d: %s\n", p.Position(r.Pos).Line, r.Message)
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
		fmt.Println(f.Var.Name, info.Effect(f.Lambda))
	}
	// Output:
	// apply ω
	// count ω
	// start ω+1
}
