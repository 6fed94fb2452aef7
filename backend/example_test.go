package backend_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/tilia-ir/tilia/backend"
	"github.com/tilia-ir/tilia/ir"
)

func ExampleEmit() {
	prog, err := ir.Parse(nil, "", []byte(`
		fun gcd(m: word, n: word): word =
			join loop(x: word, y: word): word =
				if x == y then x
				else if word.lt(x, y) then jump loop(y, x)
				else jump loop(word.sub(x, y), y)
			in jump loop(m, n) end`))
	if err != nil {
		log.Fatal(err)
	}
	src, err := backend.Emit(prog, backend.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(string(src[strings.Index(string(src), "func gcd"):]))
	// Output:
	// func gcd(m uint64, n uint64) uint64 {
	// 	x := m
	// 	y := n
	// 	for {
	// 		if x == y {
	// 			return x
	// 		}
	// 		if x < y {
	// 			x, y = y, x
	// 			continue
	// 		}
	// 		x = x - y
	// 	}
	// }
}
