package effects_test

import (
	"fmt"
	"go/token"
	"log"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// This analysis finds the functions that may print, and says why.
func Example() {
	const src = `fun shout(s: string): () = io.print(s)
fun ignore(s: string): () = ()
fun greet(say: (string) -> ()): () = say("hello")
do greet(shout)
do greet(ignore)`
	p, err := ir.Parse(token.NewFileSet(), "greet.til", []byte(src))
	if err != nil {
		log.Fatal(err)
	}

	flow := effects.Trace(p, new(effects.Store), effects.TraceOptions{})
	prints := effects.NewGraph(effects.Lattice[bool]{
		Join:   func(a, b bool) bool { return a || b },
		Covers: func(a, b bool) bool { return a || !b },
	})
	for _, e := range flow.Edges {
		prints.Flow(e.From, e.To, effects.Reason{Pos: e.Pos, Text: "passed on"})
	}
	var describe func(*ir.Lambda)
	describe = func(fn *ir.Lambda) {
		ir.Inspect(fn.Body, func(e ir.Expr) bool {
			switch e := e.(type) {
			case *ir.Lambda:
				describe(e)
				return false
			case *ir.Call:
				prints.Flow(flow.Callee(e), flow.Lambda(fn), effects.Reason{Pos: e.Pos, Text: "called"})
			case *ir.Op:
				if e.Prim == ir.PrintOut {
					prints.AtLeast(flow.Lambda(fn), true, effects.Reason{Pos: e.Pos, Text: "prints"})
				}
			}
			return true
		})
	}
	var funs []ir.Fun
	for _, b := range p.Bindings {
		if b, ok := b.(*ir.Funs); ok {
			funs = append(funs, b.Defs...)
		}
	}
	for _, f := range funs {
		describe(f.Lambda)
	}
	prints.Solve()

	for _, f := range funs {
		arrow := flow.Lambda(f.Lambda)
		fmt.Println(f.Var.Name, prints.Value(arrow))
		for _, c := range prints.Why(arrow, func(b bool) bool { return b }) {
			fmt.Printf("  line %d: %s\n", p.Position(c.Pos).Line, c.Text)
		}
	}
	// Output:
	// shout true
	//   line 1: prints
	// ignore false
	// greet true
	//   line 1: prints
	//   line 4: passed on
	//   line 4: passed on
	//   line 3: called
}
