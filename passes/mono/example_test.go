package mono_test

import (
	"context"
	"fmt"
	"go/token"
	"log"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
)

func Example() {
	prog, err := ir.Parse(token.NewFileSet(), "some.til", []byte(`
		type option['a] = None | Some('a)
		fun some(x) = Some(x)
		val p = (some(1), some(true))`))
	if err != nil {
		log.Fatal(err)
	}
	res, err := passes.Pipeline{infer.Pass(infer.Options{}), mono.Pass(mono.Options{})}.Run(context.Background(), prog)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(ir.Print(res.Program))
	// Output:
	// type option_int = None | Some(int)
	// type option_bool = None_2 | Some_2(bool)
	//
	// fun some(x: int): option_int = Some(x)
	// and some_2(x: bool): option_bool = Some_2(x)
	//
	// val p: (option_int, option_bool) = (some(1), some_2(true))
}
