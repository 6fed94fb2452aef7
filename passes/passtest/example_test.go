package passtest_test

import (
	"context"
	"fmt"
	"go/token"
	"log"
	"strings"

	"github.com/google/go-cmp/cmp"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes/passtest"
)

func parse(src string) *ir.Program {
	p, err := ir.Parse(token.NewFileSet(), "example.til", []byte(src))
	if err != nil {
		log.Fatal(err)
	}
	return p
}

func ExampleReduce() {
	p := parse(`
		fun mean(total: int, n: int): int = if total < 0 then 0 else total / n
		val sizes: (int, int) = (3, 0)
		do io.print(int.show(mean(12, sizes.0)))
		do io.print(int.show(mean(12, sizes.1)))`)
	ctx := context.Background()
	fmt.Print(ir.Print(passtest.Reduce(ctx, p, func(p *ir.Program) bool {
		_, err := eval.Run(ctx, p, eval.Options{MaxSteps: 1000})
		return err != nil && strings.HasSuffix(err.Error(), "Div")
	})))
	// Output: do 0 / 0
}

func ExampleEquateIR() {
	p, q := parse("fun id(x) = x"), parse("fun same(y) = y")
	fmt.Println(cmp.Equal(p, q, passtest.EquateIR()))
	// Output: true
}
