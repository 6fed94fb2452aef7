package regions_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/regions"
)

func Example() {
	prog, err := ir.Parse(nil, "pair.til", []byte(`
		type pair = Pair(int, int)
		fun square(n: int): pair = Pair(n, n)
		fun area(p: pair): int = match p with | Pair(w: int, h: int) => w * h end
		do area(square(3))`))
	if err != nil {
		log.Fatal(err)
	}
	res, err := passes.Pipeline{regions.Pass(regions.Options{})}.Run(context.Background(), prog)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(ir.Print(res.Program))
	// Output:
	// type pair = Pair(int, int)
	//
	// fun square(r: region[pair], n: int): pair = Pair(n, n) at r
	//
	// fun area(p: pair): int =
	//   match p with
	//   | Pair(w: int, h: int) => w * h
	//   end
	//
	// do
	//   letregion r: region[pair] in
	//     area(square(r, 3))
	//   end
}
