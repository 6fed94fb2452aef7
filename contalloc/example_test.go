package contalloc_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/tilia-ir/tilia/contalloc"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
)

func Example() {
	prog, err := ir.Parse(nil, "coins.til", []byte(`
val Flip = effect.new[(), bool]("Flip")
fun side(heads) = if heads then "H" else "T"
fun toss() = side(perform(Flip, ()))
do handle(fn() => toss() ^ toss(), fn(s) => io.print(s ^ "\n"),
  Flip, fn(_, k) => let do k(true) in k(false) end)
`))
	if err != nil {
		log.Fatal(err)
	}
	pipeline := passes.Pipeline{infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), contalloc.Pass(contalloc.Options{}), contalloc.Frames(contalloc.FramesOptions{})}
	res, err := pipeline.Run(context.Background(), prog)
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range res.Remarks {
		fmt.Printf("%v: %s\n", prog.Position(r.Pos), r.Message)
	}
	if _, err := eval.Run(context.Background(), res.Program, eval.Options{Stdout: os.Stdout}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// coins.til:4:5: toss has its frames on the heap: it may capture
	// coins.til:6:9: clause for Flip captures its resumption: it does more than resume in tail position
	// HH
	// HT
	// TH
	// TT
}
