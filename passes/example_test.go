package passes_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// A pass of one's own is a plain value.
func Example() {
	unchecked := passes.Pass{
		Name: "unchecked",
		Doc:  "let additions wrap",
		Run: func(u *passes.Unit) (*ir.Program, error) {
			body := ir.Rewrite(u.Program.Body(), func(e ir.Expr) ir.Expr {
				if op, ok := e.(*ir.Op); ok && op.Prim == ir.IntAdd {
					u.Remarkf(op.Pos, "this addition now wraps")
					return ir.At(op.Origin, ir.IntAddWrap.Of(op.Args...))
				}
				return e
			})
			return u.Program.WithBody(body), nil
		},
	}

	prog, err := ir.Parse(nil, "next.til", []byte("fun next(n) = n + 1"))
	if err != nil {
		log.Fatal(err)
	}
	res, err := passes.Pipeline{unchecked}.Run(context.Background(), prog)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(ir.Print(res.Program))
	for _, remark := range res.Remarks {
		fmt.Printf("%v: %s: %s\n", prog.Position(remark.Pos), remark.Category, remark.Message)
	}
	// Output:
	// fun next(n) = n +% 1
	// next.til:1:17: unchecked: this addition now wraps
}
