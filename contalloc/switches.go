package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A switcher puts a use wherever code of one resource leads to code of the other.
//
// On the heap it takes the largest expressions and runs of bindings that need no
// heap, and moves them to the stack whole. That is the conversion StkCont of
// Theorem 2, and it merges neighbouring switches and lifts them out of loops. No
// unbounded tail call is among them: its two functions are on one resource.
type switcher struct {
	*survey
	opts Options
	uses map[*ir.Var]int
}

func addSwitches(p *ir.Program, opts Options) (*ir.Program, error) {
	c, err := newCatalogue(p)
	if err != nil {
		return nil, err
	}
	s := switcher{survey: newSurvey(c), opts: opts, uses: term.CountUses(p.Body())}
	p = p.WithBody(s.onStack(p.Body()))
	p.Resumable = resumable(p)
	return p, checkExports(p)
}

// switchTo returns use(fn() => e).
func switchTo(use *ir.Prim, e ir.Expr) ir.Expr {
	thunk := &ir.Lambda{Origin: e.Source(), Body: e, Conv: ir.Conv{Heap: use == ir.UseHeap}}
	return &ir.Op{Origin: e.Source(), Prim: use, TypeArgs: []ir.Type{ir.TypeOf(e)}, Args: []ir.Expr{thunk}}
}

func toStack(e ir.Expr) ir.Expr { return switchTo(ir.UseStack, e) }

func (s *switcher) onStack(e ir.Expr) ir.Expr {
	if fn, ok := e.(*ir.Lambda); ok && fn.Conv.Heap {
		return ir.MapChildren(e, s.onHeap)
	}
	if s.needs(e) == heap {
		return switchTo(ir.UseHeap, s.onHeap(e))
	}
	return ir.MapChildren(e, s.onStack)
}

func (s *switcher) onHeap(e ir.Expr) ir.Expr {
	sum := s.of(e)
	switch {
	case sum.plain() && !sum.stack:
		return s.onStack(e)
	case sum.plain() && !s.opts.NoSharedSwitches:
		return toStack(s.onStack(e))
	case s.needs(e) == stack:
		ahead := sequence{origin: e.Source()}
		if s.opts.NoSharedSwitches {
			e = ir.MapChildren(e, ahead.name)
		} else {
			e = s.hoist(e, &ahead)
		}
		for i, b := range ahead.bindings {
			ahead.bindings[i] = ir.MapBinding(b, s.onHeap)
		}
		return ahead.in(toStack(s.onStack(e)))
	}
	if block, ok := e.(*ir.Block); ok && !s.opts.NoSharedSwitches {
		return s.block(block)
	}
	return ir.MapChildren(e, s.onHeap)
}

// hoist returns e with what needs the heap bound ahead of it, and so too all that
// is evaluated before that.
func (s *switcher) hoist(e ir.Expr, ahead *sequence) ir.Expr {
	switch e.(type) {
	case *ir.Call, *ir.Op, *ir.Tuple, *ir.Select, *ir.Construct:
	default:
		return ahead.name(e)
	}
	if s.needs(e) == heap {
		return ahead.name(e)
	}
	pending := 0
	for child := range ir.Children(e) {
		if s.of(child).heap {
			pending++
		}
	}
	return ir.MapChildren(e, func(child ir.Expr) ir.Expr {
		if pending == 0 {
			return child
		}
		if s.of(child).heap {
			pending--
		}
		if pending == 0 {
			return s.hoist(child, ahead)
		}
		return ahead.name(child)
	})
}

func (s *switcher) summary(b ir.Binding) summary {
	if val, ok := b.(*ir.Val); ok {
		return s.of(val.Value)
	}
	return summary{outermost: noJump}
}

func (s *switcher) block(e *ir.Block) ir.Expr {
	bindings, body := e.Bindings, e.Body
	if s.of(body).plain() {
		from := len(bindings)
		for from > 0 && !s.summary(bindings[from-1]).heap {
			from--
		}
		bindings, body = bindings[:from], ir.Let(bindings[from:], body)
	}
	n := &ir.Block{Origin: e.Origin}
	for len(bindings) > 0 {
		length := s.run(bindings)
		if length > 1 {
			n.Bindings = append(n.Bindings, s.merge(bindings[:length])...)
		} else {
			n.Bindings = append(n.Bindings, ir.MapBinding(bindings[0], s.onHeap))
		}
		bindings = bindings[length:]
	}
	n.Body = s.onHeap(body)
	return n
}

// run returns how many of the first bindings can share a switch. A function ends
// the run, as its callers would no longer know it if it were handed out. So does a
// variable that is used in parts, which can be handed out only before its first use.
func (s *switcher) run(bindings []ir.Binding) int {
	length := 1
	for i, b := range bindings {
		sum := s.summary(b)
		if sum.heap || ir.Functions(b) != nil || i == 0 && !sum.stack {
			break
		}
		if sum.stack {
			length = i + 1
		}
		if slices.ContainsFunc(term.BoundBy(b), usedInParts) {
			break
		}
	}
	return length
}

func (s *switcher) merge(run []ir.Binding) []ir.Binding {
	inside := term.CountUses(term.Block(run...))
	survivors := slices.DeleteFunc(term.BoundBy(run...), func(v *ir.Var) bool { return inside[v] == s.uses[v] })
	return enclose(s.onStack(term.Block(run...)).(*ir.Block).Bindings, survivors, toStack)
}
