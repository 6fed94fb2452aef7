package infer_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/passtest"
)

func TestGolden(t *testing.T) { passtest.Golden(t, "testdata/*.txtar", infer.Pass(infer.Options{})) }

func inferProgram(t *testing.T, p *ir.Program) (*ir.Program, error) {
	t.Helper()
	res, err := passes.Pipeline{infer.Pass(infer.Options{})}.Run(t.Context(), p)
	if err != nil {
		return nil, err
	}
	return res.Program, nil
}

func inferText(t *testing.T, src string) (*ir.Program, error) {
	t.Helper()
	return inferProgram(t, irtest.Parse(t, src))
}

func TestErrors(t *testing.T) {
	for _, tc := range []struct{ src, want string }{
		{`do 1 + "a"`, `1:8: cannot use "a" (type string) as int in argument to int.add`},
		{`fun f(x) = x + 1 do f(1.5)`, `1:23: cannot use 1.5 (type float) as int in argument to f`},
		{`fun f(x) = x do f(1, 2)`, `1:17: too many arguments in call to f: have (int, int), want (_)`},
		{`val n = 1 do n()`, `1:14: cannot call n (type int): it is not a function`},
		{`val n: int = let do () in "a" end`, `1:27: cannot use "a" (type string) as int in definition of n`},
		{`fun f(): bool = if true then true else 0`, `1:40: cannot use 0 (type int) as bool in result of f`},
		{`do if true then 1 else ()`, `1:24: cannot use () (type ()) as int, the type of an earlier branch`},
		{`do if 1 then 2 else 3`, `1:7: cannot use 1 (type int) as bool in condition`},
		{`type t = A(int) do match "s" with | A(x) => x end`, `1:26: cannot use "s" (type string) as t in match with A`},
		{`type t = A(int) do match A(1) with | A(x: bool) => x end`, `1:40: x is declared as bool but has type int`},
		{`do raise 1`, `1:10: cannot use 1 (type int) as exn in argument to raise`},
		{`fun f(x) = x(x)`, `1:12: cannot use x (type 'self) as ('self) -> _ in call: 'self would contain itself`},
		{`fun f['a](x: 'a) = x + 1`, `1:20: cannot use x (type 'a) as int in argument to int.add`},
		{`fun f['a, 'b](x: 'a): 'b = x`, `1:28: cannot use x (type 'a) as 'b in result of f`},
		{`fun f(y) = let fun g['a](x: 'a) = x == y in 1 end`,
			`1:40: cannot use y (type _) as 'a in argument to eq: 'a would escape from the definition that declares it`},
		{`fun f['a](x: 'a) = f((x, x))`,
			`1:22: cannot use (...) (type ('a, 'a)) as 'a in argument to f; to call f at another type in its own recursion, give its type in full or infer with -polyrec`},
		{`fun f['a](x: 'a) = f[int](1)`, `1:20: cannot use f at another instance in its own recursion: give its type in full`},
		{`val r = ref.new(fn(x) => x) do ref.get(r)(1) do ref.get(r)("a")`,
			`1:60: cannot use "a" (type string) as int in argument to ref.get(...)`},
		{`fun f(g) = (g(1), g("a"))`, `1:21: cannot use "a" (type string) as int in argument to g`},
		{`do (1, 2).2`, `1:11: (...).2 undefined (type (int, int) has no element 2)`},
		{`fun f(p) = p.y do f({x = 1})`, `1:21: cannot use {...} (type {x: int}) as {y: _ | _} in argument to f: {x: int} has no field y`},
		{`fun f(p) = p.0 + 1 do f(("a",))`, `1:14: cannot use p.0 (type string) as int`},
		{`fun f(p) = p.0`, `1:14: cannot infer which tuple or record p is, to take its element 0: give its type`},
		{`fun f['a](p): 'a = p.0`, `1:22: cannot infer which tuple or record p is, to take its element 0: give its type`},
	} {
		// The faults of a program that leaves out no type are for ir.Check to find.
		const untyped = "\nfun id(x) = x"
		if _, err := inferText(t, tc.src+untyped); err == nil || err.Error() != "test.til:"+tc.want {
			t.Errorf("%s\n got %v\nwant test.til:%s", tc.src, err, tc.want)
		}
	}
}

func TestDoublingTypesAreRefused(t *testing.T) {
	for name, src := range map[string]string{
		"shared parts":     "val x0 = 1\n" + irtest.Lines(40, "val x%d = (x%d, x%[2]d)"),
		"distinct parts":   "val x0 = fn(y) => y\n" + irtest.Lines(40, "val x%d = (x%d, x%[2]d)"),
		"doubled in depth": "fun f0(x) = (x, x)\n" + irtest.Lines(40, "fun f%d(x) = f%d(f%[2]d(x))"),
		"compared":         "fun f(x0, y0) = let\n" + irtest.Lines(40, "val x%d = (x%d, x%[2]d) val y%[1]d = (y%d, y%[2]d)") + "in x40 == y40 end",
	} {
		if _, err := inferText(t, src); err == nil || !strings.Contains(err.Error(), "infer.MaxTypeSize") || !strings.HasPrefix(err.Error(), "test.til:") {
			t.Errorf("%s: got %v, want a position and the limit", name, err)
		}
	}

	var blanks ir.Type
	for range 40 {
		blanks = ir.TupleOf(blanks, blanks)
	}
	p := &ir.Program{Bindings: []ir.Binding{ir.Do(ir.Fn([]*ir.Var{ir.NewVar("x", blanks)}, ir.Group()))}}
	if _, err := inferProgram(t, p); err == nil || !strings.Contains(err.Error(), "infer.MaxTypeSize") {
		t.Errorf("given type: got %v, want the limit", err)
	}
}

// A type with a blank is read anew at each place where it is given.
func TestGivenTypesCountTowardsTheBudget(t *testing.T) {
	var given ir.Type
	for range 1000 {
		given = ir.RefOf(given)
	}
	p := &ir.Program{}
	for range 3000 {
		p.Bindings = append(p.Bindings, ir.Do(ir.Fn([]*ir.Var{ir.NewVar("x", given)}, ir.Group())))
	}
	if _, err := inferProgram(t, p); err == nil || !strings.Contains(err.Error(), "exceed the limit") {
		t.Errorf("got %v, want the limit", err)
	}
}

// Each of these takes minutes if some step is quadratic.
func TestLargePrograms(t *testing.T) {
	const n = 20_000
	for name, src := range map[string]string{
		"one component":   fmt.Sprintf("fun f0(x) = f%d(x)\n", n) + irtest.Lines(n, "and f%d(x) = f%d(x)"),
		"many components": "fun f0(x) = x\n" + irtest.Lines(n, "and f%d(x) = f%d(x)"),
		"deep type":       "type t['a] = Empty | Box('a)\nval x = " + strings.Repeat("Box(", n) + "Empty" + strings.Repeat(")", n),
		"deep refs":       "fun f(x) = " + strings.Repeat("ref.new(", n) + "x" + strings.Repeat(")", n),
		"deep vals":       "do " + strings.Repeat("let val x = ", n) + "1" + strings.Repeat(" in x end", n),
		"deep functions":  "do " + strings.Repeat("let fun f(x) = ", n) + "1" + strings.Repeat(" in f(1) end", n),
		"selections":      "fun f(p) = let\n" + irtest.Lines(n, "val x%d = (p.0, %d)") + "in () end do f((1,))",
	} {
		if _, err := inferText(t, src); err != nil {
			t.Errorf("%s: %.200v", name, err)
		}
	}
}

func TestTypedProgramIsKept(t *testing.T) {
	p := &ir.Program{Bindings: []ir.Binding{ir.Bind(ir.NewVar("n", ir.Int), ir.IntLit(1))}}
	if got, err := inferProgram(t, p); got != p {
		t.Errorf("got %p, %v; want the input, %p", got, err, p)
	}
}

func TestNodeUsedAtTwoTypes(t *testing.T) {
	option := ir.NewData("option", &ir.TypeVar{Name: "a"})
	none := option.AddCon("None").Of()
	want := ir.TupleOf(option.Of(ir.Int), option.Of(ir.String))
	p := &ir.Program{Types: []*ir.TypeDecl{option}, Bindings: []ir.Binding{ir.Bind(ir.NewVar("p", want), ir.Group(none, none))}}
	out, err := inferProgram(t, p)
	if err != nil {
		t.Fatal(err)
	}
	if got := ir.TypeOf(out.Bindings[0].(*ir.Val).Value); !ir.Identical(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if none.TypeArgs != nil {
		t.Errorf("the input was changed: None has the type arguments %v", none.TypeArgs)
	}
}
