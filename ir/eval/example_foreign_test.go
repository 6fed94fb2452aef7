package eval_test

import (
	"context"
	"log"
	"os"
	"strings"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
)

func Example_declaredPrimitive() {
	repeat := &ir.Prim{Name: "text.repeat", Params: []ir.Type{ir.String, ir.Int}, Result: ir.String}
	prog := &ir.Program{
		Prims:    []*ir.Prim{repeat},
		Bindings: []ir.Binding{ir.Do(ir.PrintOut.Of(repeat.Of(ir.StringLit("ab"), ir.IntLit(3))))},
	}
	funcs := map[string]any{"text.repeat": strings.Repeat}
	_, err := eval.Run(context.Background(), prog, eval.Options{Stdout: os.Stdout, Funcs: funcs})
	if err != nil {
		log.Fatal(err)
	}
	// Output: ababab
}
