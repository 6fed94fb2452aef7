package checks

import (
	"github.com/tilia-ir/tilia/internal/uses"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/flow"
)

// Options adjust the pass. The zero value is right for most programs.
type Options struct {
	Flow flow.Options // for the analysis that the pass goes by
	// EvenWithoutDyn has the pass remove impossible arms from a program that has no dyn.
	// Such a program is otherwise left alone, and not analysed.
	EvenWithoutDyn bool
	// NoUnboxing leaves every dyn a dyn.
	NoUnboxing bool

	_ [0]func() // leaves room for more fields, of any type
}

// Pass returns the pass checks.
func Pass(opts Options) passes.Pass {
	return passes.Pass{
		Name:   "checks",
		Doc:    "remove the checks on dyn that cannot fail, and unbox",
		Needs:  []*passes.Property{passes.Typed},
		Before: []*passes.Property{passes.Divided, passes.Unwound, passes.Trampolined},
		Run:    opts.run,
	}
}

func (o Options) run(u *passes.Unit) (*ir.Program, error) {
	hasDyn := uses.Dyn(u.Program)
	if !hasDyn && !o.EvenWithoutDyn {
		return u.Program, nil
	}
	info, err := flow.Analyze(u, o.Flow)
	if err != nil {
		return nil, err
	}
	for _, w := range Warnings(u.Program, info) {
		u.Remarkf(w.Pos, "warning: %s", w.Message)
	}
	p := &pruner{unit: u, info: info, original: map[ir.Expr]ir.Expr{}}
	body := p.expr(u.Program.Body())
	switch {
	case !hasDyn || o.NoUnboxing:
	case passes.Monomorphic.Holds(u.Program):
		body = unbox(body, p.values)
	default:
		u.Remarkf(0, "nothing is unboxed, since the program is polymorphic: add mono before checks")
	}
	out := u.Program.WithBody(body)
	if before := Count(u.Program); before > 0 {
		u.Remarkf(0, "%d of %d checks are left, by %v", Count(out), before, info.Policy)
	}
	return out, nil
}

// Count returns the number of checks in the text of p. The interpreter counts those
// that run.
func Count(p *ir.Program) (n int) {
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		if op, ok := e.(*ir.Op); ok && op.Prim.IsCheck() {
			n++
		}
		return true
	})
	return n
}
