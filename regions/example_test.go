package regions_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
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

func ExampleAnalysis() {
	prog, err := ir.Parse(nil, "lists.til", []byte(`
		type list['a] = Nil | Cons('a, list['a])
		fun map(f, xs) = match xs with | Nil => Nil | Cons(x, rest) => Cons(f(x), map(f, rest)) end
		fun matcher(x) = fn(y) => x == y
		fun prefix(n, tail) =
			let fun from(i) = if i == n then tail else Cons(i, from(i + 1))
			in from(0) end`))
	if err != nil {
		log.Fatal(err)
	}
	res, err := passes.Pipeline{infer.Pass(infer.Options{})}.Run(context.Background(), prog)
	if err != nil {
		log.Fatal(err)
	}
	info, err := regions.Analysis.Of(passes.NewUnit(context.Background(), res.Program))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(info)
	// Output:
	// map: forall 'a 'b r1 r2 e1 e2. (('a) -e2{}-> 'b, list['a]@r1) -e1{get r1, put r2, e2}-> list['b]@r2
	// matcher: forall 'a e1 e2. ('a) -e1{}-> ('a) -e2{get 'a}-> bool
	// prefix: forall r1 e1. (int, list[int]@r1) -e1{put r1}-> list[int]@r1
	//   from: forall e2. (int) -e2{put r1}-> list[int]@r1
}
