package main

import (
	"fmt"
	"go/token"

	"github.com/tilia-ir/tilia/ir"
)

// A fault is the panic that carries the first error in the source up to catch.
type fault struct {
	pos     token.Pos
	message string
}

func failf(pos token.Pos, format string, args ...any) {
	panic(fault{pos, fmt.Sprintf(format, args...)})
}

func catch(fset *token.FileSet, err *error) {
	switch r := recover().(type) {
	case nil:
	case fault:
		*err = &ir.Error{Pos: fset.Position(r.pos), Msg: r.message}
	default:
		panic(r)
	}
}

// A nesting counts the levels of a recursion.
type nesting int

func (n *nesting) enter(pos token.Pos, limit int) {
	if *n++; int(*n) > limit {
		failf(pos, "the expression is nested deeper than the limit of %d", limit)
	}
}

func (n *nesting) leave() { *n-- }
