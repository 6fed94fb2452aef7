package tagged_test

import (
	"errors"
	"fmt"

	"github.com/tilia-ir/tilia/effects/tagged"
)

// A type checker can put a conflict in the words of its own language.
func ExampleConflict() {
	var s tagged.Solver
	explain := func(a, b tagged.Type) {
		conflict, ok := errors.AsType[*tagged.Conflict](s.Unify(a, b))
		switch {
		case !ok:
			fmt.Println("they agree")
		case conflict.Cause == tagged.Differ:
			fmt.Printf("channel %s carries both %s and %s\n", conflict.Label, conflict.A, conflict.B)
		case conflict.Cause == tagged.Circular:
			fmt.Printf("%s would be part of itself in %s\n", conflict.A, conflict.B)
		case conflict.Cause == tagged.Incomparable:
			fmt.Printf("%s needs equality, which %s lacks\n", conflict.A, conflict.B)
		}
	}
	number, text := s.Named("int"), s.Named("string")
	sendsNumber, _ := s.Prefix("out", number, s.TaggedVar(s.Var()))
	sendsText, _ := s.Prefix("out", text, s.TaggedVar(s.Var()))
	explain(sendsNumber, sendsText)

	element := s.Var()
	explain(s.Named("list", element), element)
	explain(s.Func(number, text), s.ComparableVar())
	explain(s.Named("list", number), s.ComparableVar())
	// Output:
	// channel out carries both int and string
	// 'a would be part of itself in list['a]
	// ''a needs equality, which int -> string lacks
	// they agree
}
