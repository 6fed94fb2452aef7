package stage

import (
	"cmp"
	"go/token"
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/expand"
	"github.com/tilia-ir/tilia/passes"
)

// Options bound the work done at compile time. A zero field takes its default.
type Options struct {
	// Fuel is the most steps that one call of a generator may take; the default is
	// 1,000,000. All calls together may take ten times that, and 100 more for each
	// node of the program. If it is negative, nothing is run at compile time.
	Fuel int
	// MaxSize is the most nodes of code that one call may leave; the default is
	// 20,000, and so is the limit on their nesting. If it is negative, no call may leave any.
	MaxSize int

	_ [0]func() // leaves room for more fields, of any type
}

// Pass returns the pass "stage", which needs [passes.Typed] and leaves no boxes.
func Pass(opts Options) passes.Pass {
	return passes.Pass{
		Name:   "stage",
		Doc:    "check stages, and run code generators whose arguments are known",
		Needs:  []*passes.Property{passes.Typed},
		Staged: true,
		Run: func(u *passes.Unit) (*ir.Program, error) {
			p, _, err := specialize(u, opts)
			if err != nil {
				return nil, err
			}
			return expand.Boxes(p), nil
		},
	}
}

// A Residual is what a generator gave at compile time.
type Residual struct {
	Pos  token.Pos // of the call
	Code ir.Expr   // what stands for the call, in the scope of the variables there
	prog *ir.Program
}

// String returns the code in the text form.
func (r Residual) String() string {
	const lead = "do"
	text := ir.Print(&ir.Program{Prims: r.prog.Prims, Bindings: []ir.Binding{ir.Do(r.Code)}})
	lines := strings.Split(text, "\n")
	first := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, lead) })
	text = strings.Join(lines[max(first, 0):], "\n")
	if rest, below := strings.CutPrefix(text, lead+"\n"); below {
		text = strings.ReplaceAll(rest, "\n  ", "\n")
	}
	return strings.TrimSpace(strings.TrimPrefix(text, lead))
}

// Residuals checks u.Program, which must be typed, and returns the code that the
// pass would generate for it, with its boxes, in the order of the source.
func Residuals(u *passes.Unit, opts Options) ([]Residual, error) {
	if err := ir.Check(u.Program); err != nil {
		return nil, err
	}
	_, residuals, err := specialize(u, opts)
	return residuals, err
}

func specialize(u *passes.Unit, opts Options) (*ir.Program, []Residual, error) {
	if !staged(u.Program) {
		return u.Program, nil, nil
	}
	p := ir.Explicit(u.Program)
	if err := checkStages(p); err != nil || opts.Fuel < 0 {
		return p, nil, err
	}
	opts.Fuel, opts.MaxSize = cmp.Or(opts.Fuel, 1_000_000), cmp.Or(opts.MaxSize, maxNesting)
	s := newSpecializer(u.With(p), opts)
	p = p.WithBody(s.expr(p.Body()))
	return p, s.residuals, u.Context.Err()
}

func staged(p *ir.Program) bool { return term.ContainsPrim(p.Body(), (*ir.Prim).IsModal) }
