package ir_test

import (
	"slices"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
)

func lastValue(p *ir.Program) ir.Expr { return p.Bindings[len(p.Bindings)-1].(*ir.Val).Value }

func TestRewriteSharesWhatItLeavesAlone(t *testing.T) {
	body := parse(t, irtest.ReadFile(t, "testdata/constructs.til")).Body()
	if ir.Rewrite(body, func(e ir.Expr) ir.Expr { return e }) != ir.Expr(body) {
		t.Error("the identity made a copy")
	}
	old := lastValue(parse(t, `do ((1, 2), ("a", 3))`)).(*ir.Tuple)
	changed := ir.Rewrite(old, func(e ir.Expr) ir.Expr {
		if ir.TypeOf(e) == ir.String {
			return ir.IntLit(0)
		}
		return e
	}).(*ir.Tuple)
	if changed.Elems[0] != old.Elems[0] || changed.Origin != old.Origin || ir.TypeOf(old).String() != "((int, int), (string, int))" ||
		ir.TypeOf(changed).String() != "((int, int), (int, int))" {
		t.Errorf("%v became %v", ir.TypeOf(old), ir.TypeOf(changed))
	}
}

func TestTailsAndExits(t *testing.T) {
	e := lastValue(parse(t, `do let do 0 in
		join k() = 1 in if true then try 2 catch e => 3 end else letregion r in 4 end end end`))
	literals := func(walk func(ir.Expr, func(ir.Expr) ir.Expr) ir.Expr) (found []int64) {
		walk(e, func(e ir.Expr) ir.Expr {
			if lit, ok := e.(*ir.Lit); ok {
				found = append(found, lit.Value.Int())
			}
			return e
		})
		return found
	}
	if tails, exits := literals(ir.MapTails), literals(ir.MapExits); !slices.Equal(tails, []int64{1, 3}) || !slices.Equal(exits, []int64{1, 2, 3, 4}) {
		t.Errorf("the tails are %v and the exits %v", tails, exits)
	}
}

func TestFreeVarsAndSubst(t *testing.T) {
	p := parse(t, `val a = 1 val b = 2 do fn(x) => let fun f() = g() and g() = b + x + a + b in f end`)
	free := ir.FreeVars(lastValue(p))
	if len(free) != 2 || free[0].Name != "b" || free[1].Name != "a" {
		t.Fatalf("got %v", free)
	}
	by := lastValue(parse(t, `do let val x = 3 in x end`))
	got := p.WithBindings(append(p.Bindings[:1:1], ir.Do(ir.Subst{Vars: map[*ir.Var]ir.Expr{free[0]: by}}.Apply(lastValue(p)))))
	want := parse(t, `val a = 1 do fn(x) => let fun f() = g() and g() = let val y = 3 in y end + x + a + let val y = 3 in y end in f end`)
	if err := ir.CheckUntyped(got); err != nil || !ir.Equal(got, want) {
		t.Errorf("got %v and\n%s", err, ir.Print(got))
	}
}

func TestInspectGoesWhereMapChildrenGoes(t *testing.T) {
	ir.Rewrite(parse(t, irtest.ReadFile(t, "testdata/constructs.til")).Body(), func(e ir.Expr) ir.Expr {
		var mapped []ir.Expr
		ir.MapChildren(e, func(child ir.Expr) ir.Expr { mapped = append(mapped, child); return child })
		if got := slices.Collect(ir.Children(e)); !slices.Equal(got, mapped) {
			t.Errorf("a %T has the children %v, but maps %v", e, got, mapped)
		}
		return e
	})
}
