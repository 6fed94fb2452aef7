package tagged_test

import (
	"fmt"

	"github.com/tilia-ir/tilia/effects/tagged"
)

// Two types that agree outside the label p need not agree at it.
func ExampleSolver_Unify() {
	var s tagged.Solver
	left, right := s.TaggedVar(s.Var()), s.TaggedVar(s.Var())
	a, _ := s.Prefix("p", s.Named("int"), left)
	b, _ := s.Prefix("p", s.Named("int"), right)
	if err := s.Unify(a, b); err != nil {
		fmt.Println(err)
	}
	fmt.Println(s.Strings(left, right))
	fmt.Println(s.Canonical(s.Func(left, right)))

	c, _ := s.Prefix("p", s.Named("bool"), left)
	fmt.Println(s.Unify(a, c))
	// Output:
	// [{p: 'a}'A {p: 'b}'A]
	// 'A -> {p: 'a}'A
	// at label p, int is not bool
}
