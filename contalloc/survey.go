package contalloc

import (
	"math"

	"github.com/tilia-ir/tilia/ir"
)

// A resource (r) is where frames are.
type resource int

const (
	neither resource = iota // what a node needs if it calls nothing
	stack
	heap
)

func (r resource) String() string { return [...]string{"neither", "stack", "heap"}[r] }

func resourceIf(isHeap bool) resource {
	if isHeap {
		return heap
	}
	return stack
}

// needs returns the resource that the node e itself needs, in a program that is
// annotated. A switch needs none.
func (c *catalogue) needs(e ir.Expr) resource {
	switch e := e.(type) {
	case *ir.Call:
		return resourceIf(onHeap(e.Fn))
	case *ir.Op:
		switch {
		case e.Prim == ir.Callcc || e.Prim == ir.Throw || e.Prim.IsHandle():
			return resourceIf(onHeap(e.Args[0]))
		case e.Prim == ir.Perform:
			return resourceIf(c.operation(e.Args[0]).captures)
		}
	}
	return neither
}

// A summary describes an expression, less the functions in it.
type summary struct {
	heap, stack bool // some node needs it
	outermost   int  // the number of the outermost Join outside it that it jumps to
}

const noJump = math.MaxInt

func (s summary) jumps() bool { return s.outermost != noJump }

// plain reports whether the expression could be the body of a function on the stack.
func (s summary) plain() bool { return !s.heap && !s.jumps() }

// A survey remembers summaries. A Join must be asked about before its parts.
type survey struct {
	*catalogue
	summaries map[ir.Expr]summary
	joins     map[*ir.Label]int
}

func newSurvey(c *catalogue) *survey {
	return &survey{c, map[ir.Expr]summary{}, map[*ir.Label]int{}}
}

func (s *survey) of(e ir.Expr) summary {
	sum, ok := s.summaries[e]
	if ok {
		return sum
	}
	need, own := s.needs(e), noJump
	sum = summary{heap: need == heap, stack: need == stack, outermost: noJump}
	switch e := e.(type) {
	case *ir.Lambda, *ir.Ident, *ir.Lit:
		return sum
	case *ir.Join:
		own = len(s.joins)
		for _, p := range e.Points {
			s.joins[p.Label] = own
		}
	case *ir.Jump:
		sum.outermost = s.joins[e.Label]
	}
	for child := range ir.Children(e) {
		part := s.of(child)
		sum = summary{sum.heap || part.heap, sum.stack || part.stack, min(sum.outermost, part.outermost)}
	}
	if sum.outermost >= own {
		sum.outermost = noJump
	}
	s.summaries[e] = sum
	return sum
}

// operandsNeedHeap is for a node that evaluates all its children.
func (s *survey) operandsNeedHeap(e ir.Expr) bool {
	for child := range ir.Children(e) {
		if s.of(child).heap {
			return true
		}
	}
	return false
}
