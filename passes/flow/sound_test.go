package flow_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/derived"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/flow"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/passtest"
)

// Each value that the interpreter gives an expression is in the set that every policy
// predicts for it and, if it is a use of a variable, for that variable.
func TestSound(t *testing.T) {
	sound := passes.Pass{Name: "sound", Run: func(u *passes.Unit) (*ir.Program, error) { return u.Program, checkSound(u) }}
	passtest.Random(t, passtest.RandomOptions{Count: 20}, sound)
	passtest.Random(t, passtest.RandomOptions{Count: 15, Seed: 1 << 20, Control: true}, sound)
	passtest.Random(t, passtest.RandomOptions{Count: 10, Seed: 2 << 20}, mono.Pass(mono.Options{}), sound)
}

type sighting struct {
	expr ir.Expr
	seen eval.Seen
}

func checkSound(u *passes.Unit) error {
	// The interpreter runs some primitives as expressions of its own making.
	own, sightings := map[ir.Expr]bool{}, map[sighting]bool{}
	ir.Inspect(u.Program.Body(), func(e ir.Expr) bool { own[e] = true; return true })
	watch := func(e ir.Expr, seen eval.Seen) {
		if !own[seen.Site] {
			seen.Site = nil
		}
		if own[e] {
			sightings[sighting{e, seen}] = true
		}
	}
	// A run that raises, or passes the limit, has still shown the values up to there.
	stats, err := eval.Run(u.Context, u.Program, eval.Options{Funcs: passtest.Funcs(), MaxSteps: 1_000_000, Watch: watch})
	if stats.Steps == 0 {
		return fmt.Errorf("nothing ran: %w", err)
	}
	for _, policy := range policies {
		info, err := flow.Analyze(u, flow.Options{Policy: policy})
		if err != nil {
			return err
		}
		for s := range sightings {
			id, isUse := s.expr.(*ir.Ident)
			if !covers(info, info.Expr(s.expr), s.seen) || isUse && !covers(info, info.Var(id.Var), s.seen) {
				return fmt.Errorf("%v: %v predicts %v, but the value is %v", u.Program.Position(s.expr.Source().Pos), policy, info.Expr(s.expr), flow.Value(s.seen))
			}
		}
	}
	return nil
}

func covers(info *flow.Info, set flow.Set, seen eval.Seen) bool {
	return slices.ContainsFunc(set, func(v flow.Value) bool {
		switch sameKind := ir.Identical(v.DynType, seen.DynType); {
		case v.Unknown():
			wrapped := seen.DynType != nil && derived.Immediate(seen.DynType)
			return (sameKind || v.DynType == nil) && (seen.Site == nil || wrapped || info.Escapes(seen.Site) || hasNoRule(seen.Site))
		case !sameKind || v.Const != seen.Const || v.Con != seen.Con:
			return false
		}
		// The interpreter names no site for a thunk, or what a context or a control operator makes.
		switch site := v.Site.(type) {
		case *ir.Extend:
			return seen.Site == nil
		case *ir.Op:
			return seen.Site == site || seen.Site == nil && (site.Prim.Effects&ir.Creates == 0 || site.Prim.IsThunk())
		}
		return v.Site == seen.Site
	})
}

// hasNoRule reports whether a site makes something that the analysis does not follow.
func hasNoRule(site ir.Expr) bool {
	op, ok := site.(*ir.Op)
	return ok && !slices.Contains([]*ir.Prim{ir.RefNew, ir.RefLocal, ir.ArrayNew, ir.ArrayEmpty, ir.ExnTag}, op.Prim)
}

func TestFullSetsAreWidened(t *testing.T) {
	var src strings.Builder
	src.WriteString("val numbers = ref.new(0) val functions = ref.new(fn(x) => x) val dyns = ref.new(dyn.of[ref[int]](numbers))\n")
	for i := range 200 {
		fmt.Fprintf(&src, "do ref.set(numbers, %d) do ref.set(functions, fn(x) => x) do ref.get(functions)(%[1]d)\n", i)
		fmt.Fprintf(&src, "val cell = ref.new(0) do ref.set(dyns, dyn.of[ref[int]](cell)) do ref.set(dyn.as[ref[int]](ref.get(dyns)), 7) do ref.get(cell)\n")
	}
	src.WriteString("do (ref.get(numbers), ref.get(functions), ref.get(dyns))")
	res, err := passes.Pipeline{infer.Pass(infer.Options{})}.Run(t.Context(), parse(t, src.String()))
	if err != nil {
		t.Fatal(err)
	}
	p := res.Program
	if err := checkSound(passes.NewUnit(t.Context(), p)); err != nil {
		t.Error(err)
	}
	info, last := analyze(t, p, flow.Splitting), p.Bindings[len(p.Bindings)-1].(*ir.Val).Value.(*ir.Tuple)
	for i, want := range []int{17, 129, 129} {
		if set := info.Expr(last.Elems[i]); len(set) > want || !slices.ContainsFunc(set, flow.Value.Unknown) {
			t.Errorf("set %d has %d members, want at most %d with the unknown one: %v", i, len(set), want, set)
		}
	}
	if set := info.Expr(last.Elems[2]); slices.ContainsFunc(set, func(v flow.Value) bool { return v.DynType == nil }) {
		t.Errorf("the kind is lost: %v", set)
	}
}
