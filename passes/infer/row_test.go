package infer_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
)

// typeOfF returns the type inferred for the top-level variable f, or the error.
func typeOfF(t *testing.T, opts infer.Options, src string) string {
	p, err := ir.Parse(nil, "test.til", []byte(src))
	if err != nil {
		return err.Error()
	}
	res, err := passes.Pipeline{infer.Pass(opts)}.Run(t.Context(), p)
	if err != nil {
		return err.Error()
	}
	for v := range ir.Binders(res.Program.Body()) {
		if v.Name == "f" {
			return v.Type.String()
		}
	}
	return "no f"
}

func TestRecordTypes(t *testing.T) {
	for _, test := range []struct{ src, want string }{
		{`fun f(p) = p.x`, `({x: 'a | 'b}) -> 'a`},
		{`fun f(p) = p.y + p.x.z`, `({x: {z: int | 'a}, y: int | 'b}) -> int`},
		{`fun f(p) = {p with x = 1}`, `({| 'a}) -> {x: int | 'a}`},
		{`fun f(p) = {p with x = int.show(p.x)}`, `({x: int | 'a}) -> {x: string | 'a}`},
		{`fun f(p) = {p with self = p}`, `({| 'a}) -> {self: {| 'a} | 'a}`},
		{`fun f(p) = if true then p else {p with x = 1}`, `({x: int | 'a}) -> {x: int | 'a}`},
		{`fun f(p, q) = if true then {p with x = 1} else {q with x = 2}`, `({| 'a}, {x from 'b | 'a}) -> {x: int | 'a}`},
		{`fun f(p) = if true then {p with x = 1} else {x = 2}`, `({x from 'a}) -> {x: int}`},
		{`fun get(p) = p.x fun f(p) = get({p with x = 1})`, `({| 'a}) -> int`},
		{`fun f(y) = if true then y else {{{a = y} with a = 1} with b = 2}`, `({a: int, b: int}) -> {a: int, b: int}`},
		{`val f = if true then {y = 1, x = "a"} else {{x = "b"} with y = 2}`, `{x: string, y: int}`},
		{`val f = {() with x = 1}`, `{x: int}`},
		{`fun f(p: {x: int | _}) = p`, `({x: int | 'a}) -> {x: int | 'a}`},
		{`fun f(n, p) = if n == 0 then p.x else f(n - 1, {p with x = p.x + 1})`, `(int, {x: int | 'a}) -> int`},
		{`fun f(p) = g({p with x = p.y}) and g(q) = if q.x then 0 else f(q)`, `({x: bool, y: bool | 'a}) -> int`},
		{`type t['r] = C({x: int | 'r}) fun f['r](v: t['r]): t['r] = match v with | C(p) => C(p) end`, `(t['r]) -> t['r]`},
		{
			`type t['r] = C({x: int | 'r})
			fun f['r](v: t['r], p: {x: int | 'r}) = let fun g(w) = match w with | C(q) => if true then q else p end in g(v) end`,
			`(t['r], {x: int | 'r}) -> {x: int | 'r}`,
		},
		{
			`type t['r] = C({x: int | 'r})
			fun copy(v) = match v with | C(p) => C(p) end
			fun f['r](v: t['r]): t['r] = copy(v)`,
			`(t['r]) -> t['r]`,
		},
		{
			`type t['r] = End | Link({x: int | 'r}, t['r])
			fun f['r](p: {x: int | 'r}): t['r] = let fun repeat(n, q) = if n == 0 then End else Link(q, repeat(n - 1, q)) in repeat(3, p) end`,
			`({x: int | 'r}) -> t['r]`,
		},
		{
			`type t['r] = C({x: int | 'r})
			fun f(v: t[{x: bool}]): t[{x: string}] = let fun copy(v) = match v with | C(p) => C(p) end in copy(v) end`,
			`(t[{x: bool}]) -> t[{x: string}]`,
		},
		{
			`fun f(k) = let fun g(p) = k({p with x = 1}) in g({x = true}) + g({x = "a"}) + g(()) end`,
			`(({x: int}) -> int) -> int`,
		},
		{
			`fun set(p) = {p with x = 1}
			fun f(k) = let fun g(n) = let val h = fn(p) => k(set(p)) in h({x = n, y = 1}) + h({y = 2}) end in g(1) + g("a") end`,
			`(({x: int, y: int}) -> int) -> int`,
		},
		{`val r = ref.new(fn(p) => p.x) do ref.get(r)({x = 1, y = 2}) val f = ref.get(r)`, `({x: int, y: int}) -> int`},
	} {
		if got := typeOfF(t, infer.Options{}, test.src); got != test.want {
			t.Errorf("%s\n got %s\nwant %s", test.src, got, test.want)
		}
	}
}

func TestRecordErrors(t *testing.T) {
	for _, test := range []struct{ src, want string }{
		{`val v = {1 with x = 1}`, `1:10: cannot add a field to 1 (type int): it is not a record`},
		{`val v = {(1, 2) with x = 1}`, `1:10: cannot add a field to (...) (type (int, int)): it is not a record`},
		{`fun f['r](p: 'r) = {p with x = 1}`, `1:21: cannot add a field to p (type 'r): it is not a record`},
		{`fun f['r](p: {x: int | 'r}) = p.y`, `1:33: p.y undefined (type {x: int | 'r} has no field y)`},
		{`fun f['r](p: {| 'r}): {x: int | 'r} = let val q = p in q end`, `1:56: cannot use q (type {| 'r}) as {x: int | 'r} in result of f: {| 'r} has no field x`},
		{`fun f['r](p: {x: int | 'r}): {x: int} = let val q = p in q end`, `1:58: cannot use q (type {x: int | 'r}) as {x: int} in result of f`},
		{`fun f(p) = p.x + 1 do f({x = "a"})`, `1:25: cannot use {...} (type {x: string}) as {x: int | _} in argument to f`},
		{`fun f(p) = p.x do f(1)`, `1:21: cannot use 1 (type int) as {x: _ | _} in argument to f`},
		{`fun f(p) = f(p.next)`, `would contain itself`},
		{`val p = {y = 1, x = 2} do p.0`, `1:29: p.0 is ambiguous, since the fields of p are not written in order: select by label`},
		{`fun f(p) = p == p and g(q) = f({q with h = fn() => 1}) == (q == {q with h = fn() => 1})`, `cannot be compared`},
	} {
		if got := typeOfF(t, infer.Options{}, test.src); !strings.Contains(got, test.want) {
			t.Errorf("%s\n got %s\nwant %s", test.src, got, test.want)
		}
	}
}

func TestRecordsInPolymorphicRecursion(t *testing.T) {
	for _, test := range []struct{ src, want string }{
		{`fun f(p) = if p.n == 0 then 0 else f(p)`, `({n: int | 'a}) -> int`},
		{`fun f(p) = if p.n == 0 then 0 else f({p with n = p.n - 1, seen = true})`, `({n: int, seen from 'a | 'b}) -> int`},
		{`fun f(p) = if p.n == 0 then 0 else f({n = 0}) + f({n = 0, m = ""})`, `({n: int | 'a}) -> int`},
	} {
		if got := typeOfF(t, infer.Options{PolymorphicRecursion: true}, test.src); got != test.want {
			t.Errorf("%s\n got %s\nwant %s", test.src, got, test.want)
		}
	}
}

// Each call unifies two rows, which must not leave a trail that the next has to follow.
func TestManyUsesOfOneOpenRecord(t *testing.T) {
	const uses = 10_000
	src := fmt.Sprintf("fun get(p) = p.x fun f(p) = let %s in p.y end", strings.Repeat("do get(p) ", uses))
	if got, want := typeOfF(t, infer.Options{}, src), `({x: 'a, y: 'b | 'c}) -> 'b`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
