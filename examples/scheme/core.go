package main

import (
	"go/token"
	"slices"
)

// An expr is an expression of the core language, to which all forms expand.
type expr interface{ position() token.Pos }

type node struct{ pos token.Pos }

func (n node) position() token.Pos { return n.pos }

type (
	constant struct {
		node
		value *datum
	}
	reference struct {
		node
		variable *variable
	}
	assignment struct {
		node
		variable *variable
		value    expr
	}
	conditional struct {
		node
		test, then, otherwise expr
	}
	// An either is (or first second).
	either struct {
		node
		first, second expr
	}
	lambda struct {
		node
		params   []*variable
		variadic bool // the last parameter takes a list of the other arguments
		body     expr
		builtin  string // the name of the primitive that it stands for, if any
	}
	call struct {
		node
		fn   expr
		args []expr
	}
	// A primitive applies a function of the runtime, which is copied to the place.
	primitive struct {
		node
		name string
		args []expr
	}
	// A block is letrec*, and also stands for let and begin.
	block struct {
		node
		bindings []*binding
		body     expr
		current  *binding // whose value is being expanded
	}
)

// A binding of a block has no variable if it is there for its effect.
type binding struct {
	variable *variable
	value    expr
	uses     []int // the bindings of the same block that the value mentions
}

type variable struct {
	name     string
	pos      token.Pos
	assigned bool
	library  bool   // it names a procedure of the library
	block    *block // that binds it, unless it is a parameter
	index    int    // among the bindings of that
}

// procedure returns the lambda that v always holds, or nil.
func (v *variable) procedure() *lambda {
	if v.block == nil || v.assigned {
		return nil
	}
	if l, ok := v.block.bindings[v.index].value.(*lambda); ok && l.builtin == "" { // a primitive keeps its own identity
		return l
	}
	return nil
}

// required returns the number of arguments that l needs.
func (l *lambda) required() int {
	if l.variadic {
		return len(l.params) - 1
	}
	return len(l.params)
}

// add appends a binding, of a new variable unless name is nil.
func (b *block) add(name *datum, value expr) *variable {
	var v *variable
	if name != nil {
		v = &variable{name: name.text, pos: name.pos, block: b, index: len(b.bindings)}
	}
	b.bindings = append(b.bindings, &binding{variable: v, value: value})
	return v
}

// mention notes that the expression being expanded uses v.
func (v *variable) mention() {
	if v.block != nil && v.block.current != nil {
		v.block.current.uses = append(v.block.current.uses, v.index)
	}
}

func (n node) use(v *variable) expr {
	v.mention()
	return &reference{n, v}
}

func (n node) simple(kind datumKind) expr { return &constant{n, &datum{pos: n.pos, kind: kind}} }

// let binds a variable that no source can name.
func (n node) let(value expr, body func(*variable) expr) expr {
	b := &block{node: n}
	b.body = body(b.add(&datum{pos: n.pos, text: "t"}, value))
	return b
}

// shortList is the most pairs that are made by one nest of calls. A longer list is a
// block, which is wide and not deep.
const shortList = 100

// list returns the list of items that ends in tail.
func (n node) list(items []expr, tail expr) expr {
	b := &block{node: n}
	name := func(e expr) expr {
		if len(items) <= shortList {
			return e
		}
		return n.use(b.add(&datum{pos: n.pos, text: "t"}, e))
	}
	values := make([]expr, len(items))
	for i, item := range items {
		values[i] = name(item)
	}
	b.body = name(tail)
	for _, value := range slices.Backward(values) {
		b.body = name(&primitive{n, "cons", []expr{value, b.body}})
	}
	if len(b.bindings) == 0 {
		return b.body
	}
	return b
}
