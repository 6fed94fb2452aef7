package ir_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes/infer"
)

// Each construct, built from Go values, is the program that its text is, can be
// given types, and computes what it should.
func TestBuiltProgramsEqualTheirText(t *testing.T) {
	const listText = "type list = Nil | Cons(int, list) | Keyed({key: int, rest: (list, int)})\n"
	list := ir.NewData("list")
	empty, cons := list.AddCon("Nil"), list.AddCon("Cons", ir.Int, list.Of())
	keyed := list.AddCon("Keyed", ir.RecordOf(ir.Field{Label: "key", Type: ir.Int}, ir.Field{Label: "rest", Type: ir.TupleOf(list.Of(), ir.Int)}))

	// No program binds one of these twice.
	k, r, u, x, y := ir.NewVar("k", nil), ir.NewVar("r", nil), ir.NewVar("u", nil), ir.NewVar("x", nil), ir.NewVar("y", nil)
	n, s, use := ir.IntLit, ir.StringLit, func(v *ir.Var) ir.Expr { return ir.Use(v) }
	fn := func(body ir.Expr, params ...*ir.Var) ir.Expr { return ir.Fn(params, body) }
	let := func(body ir.Expr, bindings ...ir.Binding) ir.Expr { return ir.Let(bindings, body) }
	head := func(xs ir.Expr) ir.Expr {
		return &ir.Match{X: xs, Arms: []ir.Arm{{Con: cons, Vars: []*ir.Var{x, y}, Body: use(x)}}, Default: n(0)}
	}
	inRegion := func(body ir.Expr, bindings ...ir.Binding) ir.Expr {
		return &ir.LetRegion{Regions: []*ir.Var{r}, Body: let(body, bindings...)}
	}
	cell := func(region ir.Expr) ir.Expr {
		return &ir.Construct{Con: cons, Args: []ir.Expr{n(7), empty.Of()}, At: region}
	}
	marked := ir.Group(ir.Group(use(r), use(k)))
	tag, ask := ir.ExnTag.At(ir.String, s("Failed")), ir.NewOperation.Of(s("Ask"))

	for _, c := range []struct {
		text  string
		built ir.Expr
		want  int
	}{
		{`match "b" with | "a" => 1 | "b" => 2 | _ => 3 end`,
			&ir.Match{X: s("b"), Arms: []ir.Arm{{Value: ir.StringConst("a"), Body: n(1)}, {Value: ir.StringConst("b"), Body: n(2)}}, Default: n(3)}, 2},
		{`closure.1(fn(k, x) => k - x, 5)(3)`,
			ir.Apply(ir.Closure(1).Of(fn(ir.IntSub.Of(use(k), use(x)), k, x), n(5)), n(3)), 2},

		{`force(delay(1)) + force(ready(2))`, ir.IntAdd.Of(ir.Force.Of(ir.Suspend(n(1))), ir.Force.Of(ir.Ready.Of(n(2)))), 3},
		{`let do delay.of(fn() => 1 / 0) in force(delay.once(fn() => force.ready(ready(2)))) end`,
			let(ir.Force.Of(ir.DelayOnce.Of(fn(ir.ForceReady.Of(ir.Ready.Of(n(2)))))), ir.Do(ir.Delay.Of(fn(ir.IntDiv.Of(n(1), n(0)))))), 2},
		{`try force(delay.rec(fn(k) => force(k))) catch x => if exn.name(x) == "Loop" then 1 else 0 end`,
			&ir.Try{Body: ir.Force.Of(ir.DelayRec.Of(fn(ir.Force.Of(use(k)), k))), Var: x, Handler: ir.If(ir.Eq.Of(ir.ExnName.Of(use(x)), s("Loop")), n(1), n(0))}, 1},

		{`let box u = box(4) in unbox(box(u * u)) end`,
			let(ir.Unbox.Of(ir.Quote(ir.IntMul.Of(ir.Unbox.Of(use(u)), ir.Unbox.Of(use(u))))), ir.LetBox(u, ir.Quote(n(4)))), 16},
		{`let box u = box.lift(4) in unbox(box(u)) end`,
			let(ir.Unbox.Of(ir.Box.Of(fn(ir.Unbox.Of(use(u))))), ir.Bind(u, ir.BoxOpen.Of(ir.BoxLift.Of(n(4))))), 4},

		{`1 + callcc(fn(k) => 10 + throw(k, 2))`, ir.IntAdd.Of(n(1), ir.Callcc.Of(fn(ir.IntAdd.Of(n(10), ir.Throw.Of(use(k), n(2))), k))), 3},
		{`let val u = effect.new("Ask") in handle(fn() => perform(u, 5), fn(y) => y * 10, u, fn(x, k) => k(x) + k(1)) end`,
			let(ir.Handle(1).Of(fn(ir.Perform.Of(use(u), n(5))), fn(ir.IntMul.Of(use(y), n(10)), y),
				use(u), fn(ir.IntAdd.Of(ir.Apply(use(k), use(x)), ir.Apply(use(k), n(1))), x, k)), ir.Bind(u, ask)), 60},
		{`use.heap(fn @heap () => use.stack(fn() => 1))`, ir.UseHeap.Of(&ir.Lambda{Conv: ir.Conv{Heap: true}, Body: ir.UseStack.Of(fn(n(1)))}), 1},

		{`match Cons(7, Nil) at region.heap() with | Cons(x, y) => x | _ => 0 end`, head(cell(ir.RegionHeap.Of())), 7},
		{`letregion r in match Cons(7, Nil) at region.only(r) with | Cons(x, y) => x | _ => 0 end end`, inRegion(head(cell(ir.RegionOnly.Of(use(r))))), 7},
		{`letregion r in let do Cons(7, Nil) at r do region.reset(r) in match Cons(7, Nil) at r with | Cons(x, y) => x | _ => 0 end end end`,
			inRegion(head(cell(use(r))), ir.Do(cell(use(r))), ir.Do(ir.RegionReset.Of(use(r)))), 7},
		{`letregion r in let val u = Cons(7, Nil) at r do region.rewind(r, region.level(r)) in match u with | Cons(x, y) => x | _ => 0 end end end`,
			inRegion(head(use(u)), ir.Bind(u, cell(use(r))), ir.Do(ir.RegionRewind.Of(use(r), ir.RegionLevel.Of(use(r))))), 7},
		{`letregion r in let val k = region.mark(r) val u = region.collect(((r, k),), Cons(7, Nil) at r)
		  in match region.settle(((r, k),), u) with | Cons(x, y) => x | _ => 0 end end end`,
			inRegion(head(ir.RegionSettle.Of(marked, use(u))), ir.Bind(k, ir.RegionMark.Of(use(r))), ir.Bind(u, ir.RegionCollect.Of(marked, cell(use(r))))), 7},
		{`if refcount.release(refcount.retain(Cons(7, Nil))) then 1 else 2`, ir.If(ir.RefcountRelease.Of(ir.RefcountRetain.Of(cell(nil))), n(1), n(2)), 2},

		{`match ctx.root(extend ctx.empty() with Cons(7, _)) with | Cons(x, y) => x | _ => 0 end`,
			head(ir.ContextRoot.Of(&ir.Extend{Ctx: ir.ContextEmpty.Of(), Con: cons, Args: []ir.Expr{n(7)}, Hole: 1})), 7},
		{`if ctx.apply(extend ctx.empty() with Keyed({key = 1, rest = (_, 2)}), Nil) == Keyed({key = 1, rest = (Nil, 2)}) then 1 else 0`,
			ir.If(ir.Eq.Of(
				ir.ContextApply.Of(&ir.Extend{Ctx: ir.ContextEmpty.Of(), Con: keyed, Args: []ir.Expr{n(1), n(2)},
					Path: []ir.PathStep{{Index: 1, Width: 2, Labels: []string{"key", "rest"}}, {Index: 0, Width: 2}}}, empty.Of()),
				keyed.Of(ir.Record(ir.Origin{}, []string{"key", "rest"}, []ir.Expr{n(1), ir.Group(empty.Of(), n(2))}))), n(1), n(0)), 1},

		{`{{a = "a"} with b = 2, a = 3}.a`,
			&ir.Select{X: ir.With(ir.Record(ir.Origin{}, []string{"a"}, []ir.Expr{s("a")}), []string{"b", "a"}, []ir.Expr{n(2), n(3)}), Label: "a"}, 3},

		{`(import[(string, string) -> int] "strings.Count")("tilia", "i")`,
			ir.Apply(ir.Import("strings.Count", ir.FuncOf([]ir.Type{ir.String, ir.String}, ir.Int)), s("tilia"), s("i")), 2},
		{`let val u = exn.tag[string]("Failed") in try (import[(string) -> int] "strconv.Atoi" raise u)("x")
		  catch x => if exn.is(u, x) then string.length(exn.payload(u, x)) else 0 end end`,
			let(&ir.Try{Body: ir.Apply(ir.ImportRaising("strconv.Atoi", ir.FuncOf([]ir.Type{ir.String}, ir.Int), use(u)), s("x")), Var: x,
				Handler: ir.If(ir.ExnIs.Of(use(u), use(x)), ir.StringLength.Of(ir.ExnPayload.Of(use(u), use(x))), n(0))}, ir.Bind(u, tag)),
			len(`strconv.Atoi: parsing "x": invalid syntax`)},
		{`let export Answer = 42 in 1 end`, let(n(1), ir.Do(ir.Export("Answer", n(42)))), 1},
	} {
		t.Run("", func(t *testing.T) {
			p := &ir.Program{Types: []*ir.TypeDecl{list}, Bindings: []ir.Binding{ir.Do(ir.PrintErr.Of(ir.IntShow.Of(c.built)))}}
			if !ir.Equal(p, irtest.Parse(t, listText+"do io.eprint(int.show("+c.text+"))")) {
				t.Fatalf("built %s, want %s", textOf(c.built), c.text)
			}
			var stderr strings.Builder
			stdout, _ := irtest.Interpret(t, irtest.Run(t, p, infer.Pass(infer.Options{})).Program, eval.Options{Stderr: &stderr, Funcs: map[string]any{
				"strings.Count": func(s, part string) int64 { return int64(strings.Count(s, part)) },
				"strconv.Atoi":  func(s string) (int64, error) { n, err := strconv.Atoi(s); return int64(n), err },
			}})
			if stdout != "" || stderr.String() != strconv.Itoa(c.want) {
				t.Errorf("%s wrote %q and %q, want only %d on the second", c.text, stdout, &stderr, c.want)
			}
		})
	}
}

func TestTakingTermsApart(t *testing.T) {
	one, two := ir.IntLit(1), ir.IntLit(2)
	u, code := ir.NewVar("u", nil), ir.Quote(one)
	if ir.Quoted(code) != ir.Expr(one) || ir.Quoted(ir.Suspend(one)) != nil || ir.Quoted(ir.BoxLift.Of(one)) != nil {
		t.Error("Quoted is not the inverse of Quote")
	}
	if ir.Opened(ir.LetBox(u, code)) != ir.Expr(code) || ir.Opened(ir.Bind(u, code)) != nil {
		t.Error("Opened is not the inverse of LetBox")
	}
	if ir.LocalRefContent(ir.Bind(u, ir.RefLocal.Of(one))) != ir.Expr(one) {
		t.Error("LocalRefContent misses a local ref")
	}
	for _, value := range []ir.Expr{ir.RefNew.Of(one), ir.RefLocal.Of(ir.Use(ir.NewVar("x", nil))), ir.RefLocal.Of(ir.IntDiv.Of(one, two))} {
		if ir.LocalRefContent(ir.Bind(u, value)) != nil {
			t.Errorf("LocalRefContent takes %s", textOf(value))
		}
	}

	yes := ir.BoolLit(true)
	for _, m := range []*ir.Match{
		ir.If(yes, one, two),
		ir.Switch(yes, ir.Case(ir.False, nil, two), ir.Case(ir.True, nil, one)),
		{X: yes, Arms: []ir.Arm{ir.Case(ir.True, nil, one)}, Default: two},
		{X: yes, Arms: []ir.Arm{ir.Case(ir.False, nil, two)}, Default: one},
	} {
		if then, otherwise, ok := m.Branches(); !ok || then != ir.Expr(one) || otherwise != ir.Expr(two) {
			t.Errorf("the branches of %s are not 1 and 2", textOf(m))
		}
	}
	if _, _, ok := (&ir.Match{X: one, Arms: []ir.Arm{{Value: one.Value, Body: one}}, Default: two}).Branches(); ok {
		t.Error("a match on an int has branches")
	}

	origin := ir.Origin{Pos: 3, Tag: 4}
	if origin.Source() != origin || ir.Node(ir.At(origin, one)).Source() != origin || one.Source() != (ir.Origin{}) {
		t.Error("At does not give the origin to a copy, and only to that")
	}
}

func TestFindingHandlers(t *testing.T) {
	if op := ir.FirstControl(irtest.Parse(t, "do force(delay(1))")); op != nil {
		t.Errorf("%s is a control operator", textOf(op))
	}
	handle := ir.FirstControl(irtest.Parse(t, `
		fun f(A, B, a, b) = handle(fn() => perform(A, 1), fn(x) => x, A, a, B, b)
		do callcc(fn(k) => 1)`))
	var clauses []string
	for operation, clause := range handle.Clauses() {
		clauses = append(clauses, operation.(*ir.Ident).Var.Name+clause.(*ir.Ident).Var.Name)
	}
	if !slices.Equal(clauses, []string{"Aa", "Bb"}) {
		t.Errorf("the first control operator is %s, with the clauses %q", handle.Prim.Name, clauses)
	}
}

func TestLawsAndUnitsOfFunctions(t *testing.T) {
	for traits, want := range map[string]string{
		"":                         "false",
		"@no_trmc(all)":            "false",
		"@commutative":             "true",
		"@adds(tropical)":          "true",
		"@associative @unit(0)":    "true 0",
		"@associative @unit(true)": "true true",
	} {
		f := ir.Functions(irtest.Parse(t, "fun f "+traits+" (a, b) = a").Bindings[0])[0].Lambda
		got := fmt.Sprint(f.Traits.HasLaws())
		if unit := f.Unit(); unit != nil {
			got += " " + textOf(unit)
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", traits, got, want)
		}
	}
}

func TestHoleInsideTuples(t *testing.T) {
	a := &ir.TypeVar{Name: "a"}
	tree := ir.NewData("tree", a)
	node := tree.AddCon("Node", a, ir.TupleOf(ir.Word, ir.TupleOf(tree.Of(a), ir.Float)), ir.String)
	hole := ir.Use(ir.NewVar("hole", nil))
	isHole := func(e ir.Expr) bool { return e == ir.Expr(hole) }
	e := &ir.Extend{Ctx: ir.ContextEmpty.At(tree.Of(ir.Int)), Con: node, TypeArgs: []ir.Type{ir.Int}}
	found := e.SetFields([]ir.Expr{ir.IntLit(1), ir.Group(ir.WordLit(2), ir.Group(hole, ir.FloatLit(3))), ir.StringLit("4")}, isHole)
	if got := textOf(ir.Group(e.Args...)); !isHole(found) || e.NumFields() != 3 || e.Hole != 1 || len(e.Path) != 2 || got != `(1, 0w2, 3.0, "4")` {
		t.Fatalf("%d fields, the hole in number %d at %v, and the arguments %s", e.NumFields(), e.Hole, e.Path, got)
	}
	if got := fmt.Sprint(e.Types()); got != "[int word float string] tree[int]" {
		t.Errorf("the arguments and the hole have the types %s", got)
	}

	fields := node.FieldsAt(e.TypeArgs)
	args, holeType := ir.SplitFields(e, fields, func(tuple ir.Type, _ ir.PathStep) []ir.Type { return ir.TypeParts(tuple) })
	joined := ir.JoinFields(e, args, holeType, func(elems []ir.Type, _ ir.PathStep) ir.Type { return ir.TupleOf(elems...) })
	if fmt.Sprint(args, holeType) != fmt.Sprint(e.Types()) || !slices.EqualFunc(joined, fields, ir.Identical) {
		t.Errorf("%v split into %v and %v, which joined to %v", fields, args, holeType, joined)
	}

	same, other := *e, *e
	same.Args = nil
	other.Path = []ir.PathStep{e.Path[0], {Index: 1, Width: 2}}
	if !e.SameHole(&same) || e.SameHole(&other) {
		t.Error("SameHole does not go by the path")
	}
	if other.Path[1].Width = 3; fmt.Sprint(other.Types()) != "[int word <nil> <nil> string] <nil>" {
		t.Errorf("a path that does not fit gives the types %s", fmt.Sprint(other.Types()))
	}
	if same.SetFields([]ir.Expr{ir.IntLit(1), ir.Group()}, isHole) != nil {
		t.Error("SetFields found a hole where there is none")
	}
}
