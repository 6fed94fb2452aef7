package tilia_test

import (
	"context"
	"log"
	"os"

	"github.com/tilia-ir/tilia/backend"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes/standard"
)

// From text to a running program.
func Example() {
	ctx, src := context.Background(), []byte(`
		fun count(n) = if n == 0 then "done" else count(n - 1)
		do io.print(count(100000000))`)

	prog, err := ir.Parse(nil, "count.til", src) // or build it from Go values
	if err != nil {
		log.Fatal(err)
	}
	res, err := standard.Pipeline().Run(ctx, prog) // or your own list of passes
	if err != nil {
		log.Fatal(err)
	}
	goSrc, err := backend.Emit(res.Program, backend.Options{})
	if err != nil {
		log.Fatal(err)
	}

	if _, err := backend.Run(ctx, goSrc, backend.RunOptions{Stdout: os.Stdout}); err != nil {
		log.Fatal(err)
	}
	// Output: done
}
