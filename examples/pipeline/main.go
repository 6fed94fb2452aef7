// Pipeline puts an analysis and a pass of its own into the standard pipeline:
//
//	go run ./examples/pipeline examples/pipeline/sample.til
//
// The analysis finds the functions whose calls can be noticed, through function
// values as well as names. The pass drops a call of any other function if its
// result is discarded. The command prints what the pass has to say, and then
// builds and runs the program. docs/writing-a-pass.md walks through the code.
package main

import (
	"context"
	"fmt"
	"go/token"
	"io"
	"log"
	"os"
	"slices"

	"github.com/tilia-ir/tilia/backend"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/standard"
)

// pipeline puts dropCalls after simplify, which has by then turned each binding
// of an unused variable into a "do".
func pipeline() passes.Pipeline {
	pl := standard.Pipeline()
	i := slices.IndexFunc(pl, func(p passes.Pass) bool { return p.Name == "simplify" })
	return slices.Insert(pl, i+1, dropCalls)
}

func run(ctx context.Context, path string, stdout, stderr io.Writer) (exitStatus int, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return 0, err
	}
	prog, err := ir.Parse(token.NewFileSet(), path, text)
	if err != nil {
		return 0, err
	}
	res, err := pipeline().Run(ctx, prog)
	if err != nil {
		return 0, err
	}
	for _, remark := range res.Remarks {
		if remark.Category == dropCalls.Name {
			fmt.Fprintf(stderr, "%v: %s\n", prog.Position(remark.Pos), remark.Message)
		}
	}
	src, err := backend.Emit(res.Program, backend.Options{})
	if err != nil {
		return 0, err
	}
	return backend.Run(ctx, src, backend.RunOptions{Stdout: stdout, Stderr: stderr})
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Print("usage: pipeline FILE.til")
		os.Exit(2)
	}
	status, err := run(context.Background(), os.Args[1], os.Stdout, os.Stderr)
	if err != nil {
		log.Fatal(err)
	}
	os.Exit(status)
}
