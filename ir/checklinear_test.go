package ir_test

import (
	"go/token"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
)

func TestContextsAreLinear(t *testing.T) {
	const (
		prelude = `type t = N | C(t)
			fun g(): t = N
			fun id['a](x: 'a): 'a = x
			fun f(b: bool, k: ctx[t, t], two: (ctx[t, t], ctx[t, t], t)): t = `
		twice = "may have been used already"
	)
	for body, want := range map[string]string{
		`if b then ctx.apply(k, N) else ctx.apply(extend k with C(_), N)`:                                   "",
		`ctx.apply(two.0, ctx.apply(two.1, if b then two.2 else C(two.2)))`:                                 "",
		`join l(): t = if b then jump l() else ctx.apply(k, N) in jump l() end`:                             "",
		`join l(j: ctx[t, t]): t = jump l(extend j with C(_)) in jump l(k) end`:                             "",
		`try ctx.apply(k, g()) catch e => ctx.apply(k, N) end`:                                              "",
		`try let val x: t = g() in ctx.apply(k, x) end catch e => ctx.apply(k, N) end`:                      "",
		`let do if b then raise[()] exn.make(exn.Div(), ()) else () in ctx.apply(k, N) end`:                 "",
		`ctx.apply(k, ctx.apply(k, N))`:                                                                     twice,
		`let val j: ctx[t, t] = k in ctx.apply(j, ctx.apply(k, N)) end`:                                     twice,
		`let do if b then ctx.apply(k, N) else N in ctx.apply(k, N) end`:                                    twice,
		`ctx.apply(two.0, ctx.apply(two.0, N))`:                                                             twice,
		`f(b, two.1, two)`:                                                                                  twice,
		`join l(x: t): t = jump l(ctx.apply(k, x)) in jump l(N) end`:                                        twice,
		`join l(x: t): t = ctx.apply(k, x) in jump l(ctx.apply(k, N)) end`:                                  twice,
		`try let do ctx.apply(k, N) in g() end catch e => ctx.apply(k, N) end`:                              twice,
		`try let do ctx.apply(k, N) in callcc[t](fn(c: cont[t]) => g()) end catch e => ctx.apply(k, N) end`: twice,
		`match try C(ctx.apply(k, g())) catch e => N end with | N => ctx.apply(k, N) | C(x: t) => x end`:    "",
		`match try C(ctx.apply(k, g())) catch e => N end with | N => N | _ => ctx.apply(k, N) end`:          twice,
		`match try C(ctx.apply(k, g())) catch e => g() end with | N => ctx.apply(k, N) | _ => N end`:        twice,
		`match try C(f(b, k, two)) catch e => N end with | N => ctx.apply(k, N) | _ => N end`:               twice,
		`(fn() => ctx.apply(k, N))()`:                                                                       "is used inside a function",
		`(fn() => ctx.apply(k, N))() @resumable`:                                                            "",
		`(fn() => ctx.apply(k, ctx.apply(k, N)))() @resumable`:                                              twice,
		`ctx.apply(id[ctx[t, t]](k), N)`:                                                                    "cannot be a type argument of id",
		`let do ref.new(k) in N end`:                                                                        "cannot be a type argument of ref.new",
		`N type u = U((int, ctx[t, t]))`:                                                                    "cannot be a field of U",
		`ctx.apply(extend k with C((_, 1)), N)`:                                                             "the tuple around the hole is not of type t",
		`N type p = P({a: int, b: (t, int)}) do extend ctx.empty[p]() with P({a = 1, b = (_, 2)})`:          "",
	} {
		p, err := ir.Parse(token.NewFileSet(), "linear.til", []byte(prelude+body))
		if err != nil {
			t.Fatalf("%s: %v", body, err)
		}
		if err := ir.Check(p); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", body, err, want)
		}
	}
}
