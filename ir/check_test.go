package ir_test

import (
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
)

func TestCheckReportsFaultsInText(t *testing.T) {
	for src, want := range map[string]string{
		`do 1 + "a"`:                  `1:8: argument 2 of int.add has type string, want int`,
		`val x: int = true`:           `1:14: the definition of x has type bool, want int`,
		`val r = ref.local(ready(1))`: `1:19: the first content of a local ref cannot make or force a thunk`,
		`val x = 1`:                   `1:5: the type of x is not given in full`,
		`do if true then 1 else ()`:   `1:24: this branch has type (), want int`,
		`do if 1 then 1 else 2`:       `1:4: the matched value has type int, which has no constructor true`,
		`do (1)(2)`:                   `1:4: cannot call a value of type int`,
		`fun f(): int = f(1)`:         `1:16: wrong number of arguments for f: have 1, want 0`,
		`do (1, 2).2`:                 `1:11: type (int, int) has no element 2`,
		`do {a = 1}.b`:                `1:12: type {a: int} has no field b`,
		`do {a = 1, a = 2}`:           `1:4: label a appears twice`,
		`type t = A | B do match A with | A => 1 end`:               `1:19: match has no arm for B`,
		`do match 1 with | 1 => 1 | 1 => 2 | _ => 3 end`:            `1:4: 1 is matched twice`,
		`do match 1 with | 1 => 1 end`:                              `1:4: match needs a default arm`,
		`type t = A(int) do A`:                                      `1:20: wrong number of fields for A: have 0, want 1`,
		`do join k(): int = 1 in 1 + jump k() end`:                  `1:29: jump to k is not in tail position`,
		`do join k(): int = 1 in try jump k() catch e => 2 end end`: `1:29: jump to k is not in tail position`,
		`val r['a]: ref[array['a]] = ref.new(array.empty['a]())`:    `1:1: r has type parameters, so it must be bound to a value`,
		`fun f(): int = bounce f()`:                                 `1:23: bounce needs a tail call between functions of one trampoline`,
		`fun f @bounce(1) (): int = 1 + bounce f()`:                 `1:39: bounce needs a tail call`,
		`type t = F(() -> ()) fun f(x: t): bool = x == x`:           `1:44: values of type t cannot be compared`,
		`type t = A(int) do A(1) at 2`:                              `1:28: the region has type int, want region[t]`,
		`type t = A(t) do extend ctx.empty[int]() with A(_)`:        `1:18: cannot extend a value of type ctx[int, int]`,
		`fun f(): int = 1 + @tail f()`:                              `1:26: this call of f must be a tail call, but there is more to do after it`,
		`fun f(): int = try @tail f() catch e => @tail f() end`:     `1:26: this call of f must be a tail call, but it is in the body of a try`,
		`val x: ref = 1`: `1:5: wrong number of type arguments for ref`,
	} {
		if err := ir.Check(parse(t, src)); err == nil || !strings.HasPrefix(err.Error(), "t.til:"+want) {
			t.Errorf("%s: got %v, want %s", src, err, want)
		}
	}
}

func TestCheckReportsEveryFault(t *testing.T) {
	err := ir.Check(parse(t, "do 1 + true\ndo io.print(1)\ndo (1).0 + 2"))
	if faults, _ := err.(ir.Errors); len(faults) != 3 || faults[2].Pos.Line != 3 {
		t.Errorf("got %v", err)
	}
}

func TestCheckSurvivesMalformedTrees(t *testing.T) {
	x := ir.NewVar("x", ir.Int)
	cyclic := ir.Group(nil, nil)
	cyclic.Elems[0], cyclic.Elems[1] = cyclic, cyclic
	cyclicType := ir.TupleOf(nil, nil)
	cyclicType.Elems[0], cyclicType.Elems[1] = cyclicType, cyclicType
	deep := ir.Group()
	for range ir.MaxDepth {
		deep = ir.Group(deep)
	}
	stray := ir.NewData("stray").AddCon("Stray")
	for _, c := range []struct {
		e    ir.Expr
		want string
	}{
		{nil, "missing expression"},
		{(*ir.Call)(nil), "missing expression"},
		{ir.Eq.Of(nil, (*ir.Lit)(nil)), "missing expression"},
		{&ir.Lit{}, "missing constant"},
		{&ir.Ident{}, "missing variable"},
		{&ir.Op{}, "missing primitive"},
		{&ir.Construct{}, "missing constructor"},
		{&ir.Jump{}, "missing label"},
		{&ir.Join{Points: []ir.Point{{}}}, "missing join point"},
		{&ir.Try{Body: ir.Group(), Handler: ir.Group()}, "missing variable"},
		{&ir.Match{X: ir.Group(), Arms: []ir.Arm{{}}}, "an arm needs"},
		{&ir.Extend{Hole: 3}, "hole 3 is not a field"},
		{&ir.Raise{Type: &ir.Named{}}, "missing type declaration"},
		{&ir.Raise{Type: (*ir.FuncType)(nil)}, "missing type"},
		{&ir.Raise{Type: &ir.TypeVar{Name: "a"}}, "'a is not in scope"},
		{&ir.Raise{Type: cyclicType}, "a *ir.TupleType contains itself"},
		{cyclic, "a *ir.Tuple contains itself"},
		{deep, "nested deeper than the limit of 100000"},
		{ir.Let([]ir.Binding{nil}, ir.Group()), "missing binding"},
		{ir.Let([]ir.Binding{&ir.Funs{Defs: []ir.Fun{{Var: x}}}}, ir.Group()), "missing expression"},
		{ir.Use(x), "x is not in scope"},
		{ir.Fn([]*ir.Var{x, x}, ir.Group()), "x is bound twice"},
		{ir.IntAdd.Of(ir.IntLit(1)), "wrong number of arguments"},
		{stray.Of(), "belongs to no type in Program.Types"},
		{&ir.Tuple{Elems: []ir.Expr{ir.Group()}, Labels: []string{"a", "b"}}, "wrong number of labels"},
		{&ir.Jump{Label: &ir.Label{Name: "k"}}, "k is not in scope"},
	} {
		// A node with no position borrows that of the binding around it.
		p := parse(t, "\nval v: () = ()")
		val := *p.Bindings[0].(*ir.Val)
		val.Value = c.e
		p = p.WithBindings([]ir.Binding{&val})
		if err := ir.Check(p); err == nil || !strings.Contains(err.Error(), c.want) || !strings.HasPrefix(err.Error(), "t.til:2:1: ") {
			t.Errorf("got %v, want %s", err, c.want)
		}
		if ir.Print(p) == "" || ir.IsTyped(p) {
			t.Errorf("%s: prints nothing, or counts as typed", c.want)
		}
	}
	if err := ir.Check(&ir.Program{Bindings: []ir.Binding{ir.Bind(x, nil)}}); err == nil || err.Error() != "in x: missing expression" {
		t.Errorf("with no positions at all, got %v", err)
	}
	if ir.Check(nil) == nil {
		t.Error("Check accepts nil")
	}
}

func TestTypesThatShareTheirParts(t *testing.T) {
	v := &ir.TypeVar{Name: "a"}
	double := func(t ir.Type) ir.Type {
		for range 100 {
			t = ir.TupleOf(t, t)
		}
		return t
	}
	a, b := ir.TypeSubst{v: ir.Int}.Type(double(v)), double(ir.Int)
	var index ir.TypeIndex
	if !ir.Identical(a, b) || ir.Identical(a, double(ir.Word)) || index.Of(a) != index.Of(b) || index.Of(a) == index.Of(double(v)) {
		t.Error("types of 2^100 leaves compare wrongly")
	}
	if len(a.String()) > 2000 {
		t.Errorf("a message would have %d bytes", len(a.String()))
	}
}
