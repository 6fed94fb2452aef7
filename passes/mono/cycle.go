package mono

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/ir"
)

// cycle returns a shortest cycle that begins with f, which lies on one.
func (g *flowGraph) cycle(f flow) (path []flow) {
	reachedBy := map[int]flow{f.to: f}
	for queue := []int{f.to}; len(queue) > 0; queue = queue[1:] {
		for _, next := range g.out[queue[0]] {
			if _, ok := reachedBy[next.to]; !ok {
				reachedBy[next.to], queue = next, append(queue, next.to)
			}
		}
	}
	for n := f.from; n != f.to; n = reachedBy[n].from {
		path = append(path, reachedBy[n])
	}
	path = append(path, f)
	slices.Reverse(path)
	return path
}

// growthError reports the uses on a cycle through the growing flow f, and what they
// make of its parameter.
func (g *flowGraph) growthError(p *ir.Program, f flow) error {
	const mostShown = 8
	start, path := g.params[f.from], g.cycle(f)
	var once ir.Type = start.tv
	var steps []string
	for i, step := range path {
		from := g.params[step.from]
		once = ir.TypeSubst{from.tv: once}.Type(step.arg)
		if i < mostShown-1 || i == len(path)-1 {
			steps = append(steps, fmt.Sprintf("%s uses %s at %s%s", from.owner.Name, step.use.Var.Name, once, place(p, step.use)))
		} else if i == mostShown-1 {
			steps = append(steps, "...")
		}
	}
	twice := ir.TypeSubst{start.tv: once}.Type(once)
	return p.Errorf(f.use.Pos, "cannot specialise %s: its recursion needs instances without end, at %s, then %s, then %s, and so on; the cycle is: %s",
		start.owner.Name, start.tv, once, twice, strings.Join(steps, ", "))
}

func place(p *ir.Program, use *ir.Ident) string {
	if at := p.Position(use.Pos); at.IsValid() {
		return fmt.Sprintf(" (%s)", at)
	}
	return ""
}
