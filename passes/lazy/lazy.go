package lazy

import (
	"cmp"
	"errors"
	"fmt"
	"go/token"
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/internal/uses"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/expand"
	"github.com/tilia-ir/tilia/passes"
)

// Options adjust the pass.
type Options struct {
	// CheapSize is the most nodes that a thunk may have and still run early; the
	// default is 32. If negative, none does.
	CheapSize int
	// NoPolymorphism gives each function one annotation for all its uses.
	NoPolymorphism bool
	// NoRepresentations keeps every type as it is, for a backend that has thunks of
	// its own. The pass then only chooses among the primitives of thunks.
	NoRepresentations bool

	_ [0]func() // leaves room for more fields, of any type
}

// Pass returns the lazy pass.
func Pass(opts Options) passes.Pass {
	opts.CheapSize = cmp.Or(opts.CheapSize, 32)
	return passes.Pass{
		Name:   "lazy",
		Doc:    "run cheap thunks early, unbox them, and skip the updates of unshared ones",
		Needs:  []*passes.Property{passes.Monomorphic},
		Before: []*passes.Property{passes.Divided, passes.Placed, passes.Unwound, passes.Trampolined},
		Run:    opts.run,
	}
}

func (opts Options) run(u *passes.Unit) (*ir.Program, error) {
	if !uses.Type(u.Program, ir.LazyKind) {
		return u.Program, nil
	}
	u = u.With(expand.Records(u.Program))
	in := infer(u.Context, u.Program, !opts.NoPolymorphism)
	if err := u.Context.Err(); err != nil {
		return nil, err
	}
	loops := term.Loops(u.Program.Body())
	s := &solution{inference: in, residual: in.residuals(opts.CheapSize, loops), shared: in.sharing(u.Program, loops)}
	s.remark(u)
	return s.rewrite(u.Program, s.representations(opts)), nil
}

// Analysis infers the flow of values in a monomorphic program.
var Analysis = &passes.Analysis[*Info]{Name: "lazy", Needs: []*passes.Property{passes.Monomorphic}, Run: analyze}

func analyze(u *passes.Unit) (*Info, error) {
	if expand.Records(u.Program) != u.Program {
		return nil, errors.New("analysis lazy cannot follow the update of a record: run mono first")
	}
	return &Info{infer(u.Context, u.Program, true)}, u.Context.Err()
}

// Info is the result of [Analysis].
type Info struct{ inference *inference }

// Tags returns the tag set of v, the paper's x̄: the expressions that may have
// originated its value, in the order of their positions. For a thunk those are the
// delays that may have made it, and the originators of what it gives. A primitive
// through which code outside the analysis may supply a value counts as one too.
func (info *Info) Tags(v *ir.Var) (tags []ir.Expr) {
	in := info.inference
	a, ok := in.vars[v]
	if !ok {
		return nil
	}
	from := []effects.Var{a.top()}
	for ir.KindOf(a.typ) == ir.LazyKind {
		a = in.parts(a)[0]
		from = append(from, a.top())
	}
	seen := map[ir.Expr]bool{}
	in.flows.Reach(from, func(v effects.Var) bool {
		e := in.originators[v]
		if op := in.foreign[v]; op != nil {
			e = op
		}
		if op, isOp := e.(*ir.Op); e != nil && !seen[e] && (!isOp || op.Prim != ir.Ready) {
			seen[e], tags = true, append(tags, e)
		}
		return true
	})
	slices.SortStableFunc(tags, func(a, b ir.Expr) int { return cmp.Compare(a.Source().Pos, b.Source().Pos) })
	return tags
}

// A cause is the first reason found for a label to be in a set. It is nil for one
// that is not.
type cause struct {
	pos  token.Pos
	text string
}

func newCauses() *effects.Graph[*cause] {
	return effects.NewGraph(effects.Lattice[*cause]{
		Join:   func(a, b *cause) *cause { return cmp.Or(a, b) },
		Covers: func(a, b *cause) bool { return a != nil || b == nil },
	})
}

// A solution says which thunks stay, and which of those are updated.
type solution struct {
	*inference
	residual, shared *effects.Graph[*cause]
}

func (s *solution) remark(u *passes.Unit) {
	line := func(c *cause) string {
		if at := u.Program.Position(c.pos); at.IsValid() {
			return fmt.Sprintf(" (%d:%d)", at.Line, at.Column)
		}
		return ""
	}
	for _, thunk := range s.thunks {
		label := s.exprs[thunk].top()
		stays := s.residual.Value(label)
		if stays == nil {
			u.Remarkf(thunk.Pos, "the thunk runs at once")
			continue
		}
		why := stays.text
		if stays.pos != thunk.Pos {
			why = "it may force one that stays" + line(stays)
		}
		if shared := s.shared.Value(label); shared != nil {
			u.Remarkf(thunk.Pos, "the thunk stays: %s; it is updated: %s%s", why, shared.text, line(shared))
		} else {
			u.Remarkf(thunk.Pos, "the thunk stays: %s; it needs no update", why)
		}
	}
}
