package effects_test

import (
	"fmt"
	"log"
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
)

// The edges of a Flow, solved as Sets, tell which functions reach each arrow.
func ExampleFlow() {
	p, err := ir.Parse(nil, "arrows.til", []byte(`
		type rule = Rule(int, (int) -> int)
		fun up(n: int): int = n + 1
		fun down(n: int): int = n - 1
		fun direct(n: int): int = n
		val saved: ref[(int) -> int] = ref.new[(int) -> int](up)
		val rule: rule = Rule(direct(0), down)
		val chosen: (int) -> int = join k(): (int) -> int = up in if true then jump k() else down end
		val both: ((int) -> int, int, (int) -> int) = (down, 0, chosen)`))
	if err != nil {
		log.Fatal(err)
	}
	var store effects.Store
	flow := effects.Trace(p, &store, effects.TraceOptions{})

	var sets effects.Sets
	for range store.Len() {
		sets.New()
	}
	var names []string
	for _, b := range p.Bindings {
		for _, f := range ir.Functions(b) {
			sets.Add(flow.Lambda(f.Lambda), len(names))
			names = append(names, f.Var.Name)
		}
	}
	for _, e := range flow.Edges {
		sets.Flow(e.From, e.To)
	}
	sets.Solve(1000)
	reaching := func(annotation ...effects.Var) (functions []string) {
		for _, v := range annotation {
			for member := range sets.Members(v) {
				functions = append(functions, names[member])
			}
		}
		slices.Sort(functions)
		return functions
	}

	for _, e := range flow.Edges {
		if e.Escape {
			fmt.Println("line", p.Position(e.Pos).Line, "uses as a value", reaching(e.From))
		}
	}
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Op:
			if e.Prim == ir.RefNew {
				fmt.Println("the ref holds", reaching(flow.TypeArg(e, 0)...))
			}
		case *ir.Construct:
			if e.Con.Name == "Rule" {
				fmt.Println("a rule holds", reaching(flow.Field(e.Con, 1)...))
			}
		case *ir.Jump:
			fmt.Println("the join gives", reaching(flow.Label(e.Label)...))
		case *ir.Tuple:
			for i, part := range flow.Parts(ir.TypeOf(e), flow.Expr(e)) {
				for _, slot := range flow.Slots(ir.TypeOf(e.Elems[i])) {
					fmt.Println("element", i, "is a", slot.Type, "of", reaching(part...))
				}
			}
		}
		return true
	})
	// Output:
	// line 6 uses as a value [up]
	// line 7 uses as a value [down]
	// line 8 uses as a value [up]
	// line 8 uses as a value [down]
	// line 9 uses as a value [down]
	// the ref holds [up]
	// a rule holds [down]
	// the join gives [down up]
	// element 0 is a (int) -> int of [down]
	// element 2 is a (int) -> int of [down up]
}

// The values of a counter have no end, unless one member stands for all but the first few.
func ExampleSets_widen() {
	const others = -1
	counter := func(sets *effects.Sets) effects.Var {
		n := sets.New()
		sets.Add(n, 0)
		sets.Each(n, func(member int) {
			if member != others {
				sets.Add(n, member+2)
			}
		})
		return n
	}

	var exact effects.Sets
	counter(&exact)
	fmt.Println("solved:", exact.Solve(100), "past the limit:", exact.Work() > 100)

	bounded := effects.Sets{Widen: func(_ effects.Var, size, member int) int {
		if size >= 3 {
			return others
		}
		return member
	}}
	n := counter(&bounded)
	fmt.Println("solved:", bounded.Solve(100), slices.Collect(bounded.Members(n)))
	// Output:
	// solved: false past the limit: true
	// solved: true [0 2 4 -1]
}
