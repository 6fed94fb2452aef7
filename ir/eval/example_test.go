package eval_test

import (
	"context"
	"fmt"
	"go/token"
	"log"
	"os"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
)

func ExampleRun() {
	p, err := ir.Parse(token.NewFileSet(), "sum.til", []byte(`
		fun sum(n, total) = if n == 0 then total else sum(n - 1, total + n)
		do io.print(int.show(sum(100, 0)) ^ "\n")`))
	if err != nil {
		log.Fatal(err)
	}
	stats, err := eval.Run(context.Background(), p, eval.Options{Stdout: os.Stdout})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(stats)
	// Output:
	// 5050
	// steps                            508
	// calls                            101
	// deepest stack                      2
	// deepest stack in Go              102
	// deepest region stack               0
	// regions allocated                  0
	// cells allocated                    0
	//   on the heap                      0
	//   in regions                       0
	// most cells held                    0
	// cells held at the end              0
}

func ExampleFold() {
	sum, _ := eval.Fold(ir.IntAdd, []ir.Const{ir.IntConst(2), ir.IntConst(3)})
	_, folded := eval.Fold(ir.IntDiv, []ir.Const{ir.IntConst(2), ir.IntConst(0)})
	fmt.Println(sum.(*ir.Lit).Value, folded)
	// Output: 5 false
}
