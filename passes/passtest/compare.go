package passtest

import (
	"go/token"
	"strings"

	"github.com/google/go-cmp/cmp"
	"github.com/tilia-ir/tilia/ir"
)

// EquateIR returns an option under which go-cmp takes two programs to be equal
// if they are [ir.Equal], and otherwise shows how their text forms differ.
func EquateIR() cmp.Option {
	same := func(p, q *ir.Program) bool {
		return p == q || ir.CheckUntyped(p) == nil && ir.CheckUntyped(q) == nil && ir.Equal(p, q)
	}
	return cmp.Options{
		cmp.FilterValues(same, cmp.Ignore()),
		cmp.FilterValues(func(p, q *ir.Program) bool { return !same(p, q) },
			cmp.Transformer("ir.Print", func(p *ir.Program) []string { return lines(ir.Print(p)) })),
	}
}

func lines(text string) []string { return strings.Split(text, "\n") }

// diff shows the lines that differ, marked - in want and + in got.
func diff(want, got string) string { return cmp.Diff(lines(want), lines(got)) }

func parse(filename, text string) (*ir.Program, error) {
	return ir.Parse(token.NewFileSet(), filename, []byte(text))
}
