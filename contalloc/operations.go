package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// An operation is all the declarations of one name and type. A program knows
// operations by name alone, so [annotation.checkNamesakes] must keep apart those
// that differ only in type.
type operation struct {
	name  string
	index int
	decls []*ir.Op
	// captures holds if the program, as annotated, gives some clause for it a
	// resumption on the heap.
	captures bool
}

func (o *operation) captured() effect  { return bit(firstOperationBit + 2*o.index) }
func (o *operation) performed() effect { return bit(firstOperationBit + 2*o.index + 1) }
func (o *operation) arg() ir.Type      { return o.decls[0].TypeArgs[0] }
func (o *operation) result() ir.Type   { return o.decls[0].TypeArgs[1] }

// A catalogue says what the operands of a program's control operators are.
type catalogue struct {
	values     map[*ir.Var]ir.Expr // as bound by a Val or Funs
	operations []*operation
	named      map[string][]*operation
}

// newCatalogue fails unless each perform and handle names its operations.
func newCatalogue(p *ir.Program) (*catalogue, error) {
	c := &catalogue{values: map[*ir.Var]ir.Expr{}, named: map[string][]*operation{}}
	var uses []*ir.Op
	var faults ir.Errors
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Block:
			c.define(e.Bindings)
		case *ir.Op:
			if e.Prim == ir.Perform || e.Prim.IsHandle() {
				uses = append(uses, e)
			} else if e.Prim == ir.NewOperation && !c.declare(e) {
				faults = append(faults, p.Errorf(e.Pos, "the name of an operation must be a constant"))
			}
		}
		return true
	})
	known := func(op ir.Expr, in *ir.Op) *operation {
		o := c.operation(op)
		if o == nil {
			faults = append(faults, p.Errorf(in.Pos, "the operation of this %s is not known when compiling: name the variable that effect.new is bound to", in.Prim.Name))
		}
		return o
	}
	for _, e := range uses {
		if e.Prim == ir.Perform {
			known(e.Args[0], e)
			continue
		}
		for op, clause := range e.Clauses() {
			if o := known(op, e); o != nil && resumesOnHeap(clause) {
				o.captures = true
			}
		}
	}
	if len(faults) > 0 {
		return nil, faults
	}
	return c, nil
}

func (c *catalogue) define(bindings []ir.Binding) {
	for _, b := range bindings {
		if val, ok := b.(*ir.Val); ok && val.Var != nil {
			c.values[val.Var] = val.Value
		}
		for _, d := range ir.Functions(b) {
			c.values[d.Var] = d.Lambda
		}
	}
}

// declare reports whether the name that e declares is known.
func (c *catalogue) declare(e *ir.Op) bool {
	name, ok := c.resolve(e.Args[0]).(*ir.Lit)
	if !ok {
		return false
	}
	o := c.operation(e)
	if o == nil {
		o = &operation{name: name.Value.Text(), index: len(c.operations)}
		c.operations, c.named[o.name] = append(c.operations, o), append(c.named[o.name], o)
	}
	o.decls = append(o.decls, e)
	return true
}

// resolve looks through variables to the expression that gave e its value.
func (c *catalogue) resolve(e ir.Expr) ir.Expr {
	for {
		id, ok := e.(*ir.Ident)
		if !ok || c.values[id.Var] == nil {
			return e
		}
		e = c.values[id.Var]
	}
}

// operation returns the operation that e is, or nil if that is not known.
func (c *catalogue) operation(e ir.Expr) *operation {
	if decl, ok := c.resolve(e).(*ir.Op); ok && decl.Prim == ir.NewOperation {
		if name, ok := c.resolve(decl.Args[0]).(*ir.Lit); ok {
			for _, o := range c.named[name.Value.Text()] {
				if slices.EqualFunc(o.decls[0].TypeArgs, decl.TypeArgs, ir.Identical) {
					return o
				}
			}
		}
	}
	return nil
}

// handled returns the operations that a handle discharges.
func (c *catalogue) handled(handle *ir.Op) (ops effect) {
	for op := range handle.Clauses() {
		o := c.operation(op)
		ops = ops.union(o.captured()).union(o.performed())
	}
	return ops
}

// A habit is what a clause does with its resumption.
type habit int

const (
	aborts      habit = iota // never uses it
	returns                  // ends every path that ends by calling it, and does no more with it
	resumesOnce              // calls it at most once, and does not keep it
	keeps                    // anything else
)

func (c *catalogue) habit(clause ir.Expr) habit {
	fn, ok := c.resolve(clause).(*ir.Lambda)
	if !ok {
		return keeps
	}
	k := fn.Params[1]
	uses := term.CountUses(fn.Body)[k]
	switch {
	case uses == 0:
		return aborts
	case onlyResumes(fn.Body, k, uses):
		return returns
	case uses == 1 && callsOnce(fn.Body, k):
		return resumesOnce
	}
	return keeps
}

// onlyResumes reports whether the uses of k are tail calls, and are all the exits
// of body that give a value. The body of a try is an exit and no tail, so there
// may be no try on the way to one.
func onlyResumes(body ir.Expr, k *ir.Var, uses int) bool {
	exits := 0
	ir.MapExits(body, func(e ir.Expr) ir.Expr { exits++; return e })
	var visit func(e ir.Expr, isTail bool)
	visit = func(e ir.Expr, isTail bool) {
		term.EachTail(e, func(e ir.Expr) {
			switch e := e.(type) {
			case *ir.Call:
				if isTail && isVar(e.Fn, k) {
					exits, uses = exits-1, uses-1
				}
			case *ir.Op:
				if onlyThrows(e) {
					exits--
				}
			case *ir.Raise, *ir.Jump:
				exits--
			case *ir.LetRegion:
				visit(e.Body, false)
			}
		})
	}
	visit(body, true)
	return exits == 0 && uses == 0
}

// onlyThrows reports whether e is a throw, perhaps under a switch.
func onlyThrows(e *ir.Op) bool {
	if (e.Prim == ir.UseHeap || e.Prim == ir.UseStack) && term.Is[*ir.Lambda](e.Args[0]) {
		callees, only := finalCallees(e.Args[0].(*ir.Lambda).Body)
		return only && len(callees) == 0
	}
	return e.Prim == ir.Throw
}

// callsOnce reports whether body calls k outside all functions and loops.
func callsOnce(body ir.Expr, k *ir.Var) (found bool) {
	ir.Inspect(body, func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Call:
			found = found || isVar(e.Fn, k)
		case *ir.Lambda, *ir.Join:
			return false
		}
		return true
	})
	return found
}
