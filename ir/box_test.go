package ir_test

import (
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
)

func TestBoxesPrintAsWritten(t *testing.T) {
	for _, src := range []string{
		"val b: box[int] = box(1 + unbox(box.lift(2)))\n",
		"val b = box(box(unbox(pop(pop(box(1))))))\n",
		"box u: int = box(1)\nval b = box(u + u)\n",
		"box u['a]: ('a) -> 'a = box(fn(x: 'a) => x)\nval n = u[int](1)\n",
		"val u = box.open(box(1))\nval pair = (u, unbox(u))\n",
		"val f = fn() => 1\nval b = box.make(f)\n",
		"val pop = box(1)\nval b = box(unbox(box.pop(pop)))\n",
		"val b = box[(int) -> int](fn(x) => x)\n",
	} {
		p := parse(t, src)
		if err := ir.CheckUntyped(p); err != nil {
			t.Errorf("%s%v", src, err)
		}
		if got := ir.Print(p); got != src {
			t.Errorf("got\n%swant\n%s", got, src)
		}
	}
}

func TestExplicit(t *testing.T) {
	const prelude = "fun f(n) = box.lift(n)\n"
	for implicit, explicit := range map[string]string{
		"box(fn(x) => x * unbox(pop(f(1))) + unbox(pop(f(2))))": "let box a = f(1) box b = f(2) in box(fn(x) => x * a + b) end",
		"box(box(unbox(pop(pop(f(1))))))":                       "let box a = f(1) in box(box(a)) end",
		"box(box(unbox(pop(f(unbox(pop(f(1))))))))":             "let box a = f(1) in box(let box b = f(a) in box(b) end) end",
		"box(pop(f(1)))": "let box a = f(1) in box(box(a)) end",
	} {
		got := ir.Explicit(parse(t, prelude+"do "+implicit))
		if !ir.Equal(got, parse(t, prelude+"do "+explicit)) {
			t.Errorf("%s gives\n%s", implicit, ir.Print(got))
		}
	}
	if p := parse(t, prelude); ir.Explicit(p) != p {
		t.Error("a program without pop is copied")
	}
}

func TestBoxFaults(t *testing.T) {
	for src, want := range map[string]string{
		"do pop(box(1))":                                       "1:4: pop is in stage 0, so there is no box for it to leave",
		"do box(pop(pop(box(1))))":                             "1:12: pop is in stage 0",
		"do box(fn(x: int) => unbox(pop(box.lift(x))))":        "1:41: x belongs to stage 1 and cannot be used in stage 0",
		"do box(fn(x: int) => unbox(pop(box(x))))":             "1:36: x belongs to stage 1 of a box that pop has left",
		"val b['a]: box[int] = box(unbox(pop(box.lift(1+1))))": "b has type parameters, so it must be bound to a value",
		"do box(1) == box(1)":                                  "values of type box[int] cannot be compared",
		"do unbox[int](1)":                                     "argument 1 of unbox has type int, want box[int]",
		"do dyn.of[box[int]](box(1))":                          "cannot be box[int]",
		"prim p(box[int]): int":                                "cannot mention the type box[int]",
		"do box(let fun g['a](): ref[array['a]] = unbox(pop(box(ref.new(array.empty['a]())))) in 1 end)": "type variable 'a is not in scope",
	} {
		if err := ir.Check(parse(t, src)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s:\ngot  %v\nwant %s", src, err, want)
		}
	}
}
