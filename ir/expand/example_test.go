package expand_test

import (
	"fmt"
	"log"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/expand"
)

func ExampleRecords() {
	prog, err := ir.Parse(nil, "raise.til", []byte(`
		fun lift(p: {x: int, y: int}): {x: int, y: float, z: int} = {p with[{x: int, y: int}, int, float] z = 1, y = 0.5}`))
	if err != nil {
		log.Fatal(err)
	}
	if err := ir.Check(prog); err != nil {
		log.Fatal(err)
	}
	plain := expand.Records(prog)
	fmt.Print(ir.Print(plain))
	fmt.Println("nothing left to do:", expand.Records(plain) == plain)
	// Output:
	// fun lift(p: {x: int, y: int}): {x: int, y: float, z: int} = {x = p.x, y = 0.5, z = 1}
	// nothing left to do: true
}
