package main

import (
	"go/token"

	"github.com/tilia-ir/tilia/effects/tagged"
	"github.com/tilia-ir/tilia/ir"
)

// A program is the declarations of all its files.
type program struct {
	declarations []*declaration
	labels       map[string]bool
	parametric   bool // some port has an index
}

// A declaration is a let, or a run with its one definition.
type declaration struct {
	run, recursive bool
	definitions    []*binder
}

// A binder is a parameter, the variable of an input, or a definition.
type binder struct {
	at
	name  string
	value expr // nil unless it is a definition

	// The checker fills these in.
	scheme    tagged.Scheme
	isProcess bool
}

// An expr is a message or a process; only types tell the two apart.
type expr interface{ origin() ir.Origin }

// An at is where a node is.
type at token.Pos

func (a at) origin() ir.Origin { return ir.Origin{Pos: token.Pos(a)} }

type (
	// A literal is an int, a string, a bool or ().
	literal struct {
		at
		value ir.Expr
	}
	use struct {
		at
		name   string
		binder *binder // filled in by the checker
	}
	function struct {
		at
		param *binder
		body  expr
	}
	application struct {
		at
		fn, arg expr
	}
	operation struct {
		at
		prim        *ir.Prim
		left, right expr
	}
	pair struct {
		at
		left, right expr
	}
	conditional struct {
		at
		test, then, otherwise expr
	}
	let struct {
		at
		*declaration
		body expr
	}
)

// The forms that are always processes.
type (
	stop struct{ at }
	// A composition is P | Q or, as a choice, P ++ Q.
	composition struct {
		at
		choice      bool
		left, right expr
	}
	input struct {
		at
		port  port
		param *binder // nil if the message is ()
		next  expr
	}
	output struct {
		at
		port          port
		message, next expr
	}
	// A step is tau.P or, with a text, print text.P.
	step struct {
		at
		text, next expr
	}
	restriction struct {
		at
		body  expr
		label string
	}
	// A relabelling is body[outer/inner].
	relabelling struct {
		at
		body         expr
		outer, inner string
	}
)

// A port is a label and an index, which is () unless one is written.
type port struct {
	label string
	index expr
}
