package flow

import "github.com/tilia-ir/tilia/ir"

// syntax is what the analysis needs to know of the text of a program.
type syntax struct {
	lambdaNumber map[*ir.Lambda]int
	lambdasIn    map[*ir.Var]span   // of each Val whose value has any
	tests        map[*ir.Var]*ir.Op // of each Val whose value tests the kind of a dyn
	arms         map[pattern]int    // of wide matches
	nodes        int
	pop          *ir.Op // any use of ir.Pop, whose operand does not run where it stands
}

// A span is a range of the numbers of functions.
type span struct{ from, to int }

func (s span) has(n int) bool { return s.from <= n && n < s.to }

func survey(body ir.Expr) *syntax {
	s := &syntax{lambdaNumber: map[*ir.Lambda]int{}, lambdasIn: map[*ir.Var]span{}, tests: map[*ir.Var]*ir.Op{}, arms: map[pattern]int{}}
	count := 0
	var visit func(ir.Expr) ir.Expr
	visit = func(e ir.Expr) ir.Expr {
		s.nodes++
		switch e := e.(type) {
		case *ir.Lambda:
			s.lambdaNumber[e] = count
			count++
		case *ir.Op:
			if e.Prim == ir.Pop {
				s.pop = e
			}
		case *ir.Match:
			if len(e.Arms) > searchedArms {
				for i, arm := range e.Arms {
					s.arms[pattern{e, arm.Con, arm.Value}] = i
				}
			}
		case *ir.Block:
			for _, b := range e.Bindings {
				first := count
				ir.MapBinding(b, visit)
				if val, ok := b.(*ir.Val); ok && val.Var != nil {
					s.note(val, span{first, count})
				}
			}
			visit(e.Body)
			return e
		}
		return ir.MapChildren(e, visit)
	}
	visit(body)
	return s
}

func (s *syntax) note(val *ir.Val, lambdas span) {
	if lambdas.to > lambdas.from {
		s.lambdasIn[val.Var] = lambdas
	}
	if test := s.test(val.Value); test != nil {
		s.tests[val.Var] = test
	}
}

// test returns the test of a dyn's kind whose result e is, or nil.
func (s *syntax) test(e ir.Expr) *ir.Op {
	switch e := e.(type) {
	case *ir.Ident:
		return s.tests[e.Var]
	case *ir.Op:
		if e.Prim == ir.DynIs || e.Prim == ir.DynFits {
			return e
		}
	}
	return nil
}
