package trmc_test

import (
	"context"
	"fmt"
	"go/token"
	"log"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/trmc"
	"github.com/tilia-ir/tilia/trmc/trmctest"
)

// differences are the contexts made of frames v -% □. Each comes to
// offset +% sign *% □.
type differences struct{}

func (differences) Accepts(f trmc.Frame) (ok bool, whyNot string) {
	op, ok := f.Expr.(*ir.Op)
	return ok && op.Prim == ir.IntSubWrap && f.IsHole(op.Args[1]), ""
}

func (differences) Types(result, hole ir.Type) []ir.Type { return []ir.Type{ir.Int, ir.Int} }

func (differences) Empty(ir.Type) trmc.Context { return trmc.Context{ir.IntLit(0), ir.IntLit(1)} }

func (d differences) Extend(k trmc.Context, f trmc.Frame) ([]ir.Binding, trmc.Context) {
	v := f.Expr.(*ir.Op).Args[0]
	return nil, trmc.Context{d.Apply(k, v), ir.IntSubWrap.Of(ir.IntLit(0), k[1])}
}

func (differences) Apply(k trmc.Context, x ir.Expr) ir.Expr {
	return ir.IntAddWrap.Of(k[0], ir.IntMulWrap.Of(k[1], x))
}

// A new instance: subtraction is not associative, yet its contexts fit in two ints.
func ExampleInstance() {
	instance := trmc.Instance{Name: "differences", New: func(*trmc.Cycle) trmc.Contexts { return differences{} }}
	domain := trmctest.Domain{Contexts: []string{"n -% □"}, Values: []string{"n"}}
	fmt.Println("fault:", trmctest.Check(context.Background(), instance, domain))

	prog, err := ir.Parse(token.NewFileSet(), "alternate.til", []byte(`
		fun alternate(n) = if n == 0 then 0 else n -% alternate(n - 1)`))
	if err != nil {
		log.Fatal(err)
	}
	pass := trmc.Pass(trmc.Options{Instances: append(trmc.Defaults(), instance)})
	res, err := passes.Pipeline{infer.Pass(infer.Options{}), pass}.Run(context.Background(), prog)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(ir.Print(res.Program))
	// Output:
	// fault: <nil>
	// fun alternate(n: int): int = alternate_trmc(n, 0, 1)
	// and alternate_trmc(n: int, k: int, k_2: int): int =
	//   if n == 0 then k +% k_2 *% 0
	//   else alternate_trmc(n - 1, k +% k_2 *% n, 0 -% k_2)
}
