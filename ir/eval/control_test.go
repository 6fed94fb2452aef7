package eval_test

import (
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
)

func TestControl(t *testing.T) {
	const prelude = `
val Ask = effect.new("Ask")
val Tell = effect.new("Tell")
val saved = ref.new(0)
fun id(x) = x
fun show(n) = io.print(int.show(n) ^ " ")
`
	funcs := map[string]any{"apply": func(f func() int64) int64 { return f() }}
	for _, test := range []struct{ name, src, want string }{
		{"escape", `do show(1 + callcc(fn(k) => 10 + throw(k, 2)))`, "3 "},
		{"no handler sees a throw", `do show(callcc(fn(k) => try throw(k, 1) catch _ => 2 end))`, "1 "},
		{"re-entry", `val n = callcc(fn(k) => let do ref.set(saved, k) in 0 end) do show(n) do if n < 2 then throw(ref.get(saved), n + 1) else ()`, "0 1 2 "},
		{"deep", `do show(handle(fn() => perform(Ask, 1) + perform(Ask, 2), fn(x) => x * 10, Ask, fn(x, k) => k(x) + 1))`, "32 "},
		{"twice", `do handle(fn() => show(perform(Ask, 0) * 10 + perform(Ask, 0)), id, Ask, fn(_, k) => let do k(1) in k(2) end)`, "11 12 21 22 "},
		{"clause performs further out", `do handle(fn() => handle(fn() => show(perform(Ask, 1)), id, Ask, fn(x, k) => k(perform(Ask, x + 1))), id, Ask, fn(x, k) => k(x * 10))`, "20 "},
		{"inner handlers come back", `do handle(fn() => handle(fn() => let do perform(Tell, 0) in show(perform(Ask, 0)) end, id, Ask, fn(_, k) => k(7)), id, Tell, fn(_, k) => let do k(0) in k(0) end)`, "7 7 "},
		{"after its handler", `val k = handle(fn() => show(perform(Ask, 0)), id, Ask, fn(_, k) => k) do k(1) do k(2)`, "1 2 "},
		{"clause raises at its handle", `do show(try handle(fn() => try perform(Ask, 0) catch _ => 1 end, id, Ask, fn(x, k) => k(1 / x)) catch _ => 2 end)`, "2 "},
		{"unhandled", `do handle(fn() => perform(Ask, 0), id, Tell, fn(x, k) => x)`, "uncaught exception Unhandled"},
		{"no handler across Go", `do handle(fn() => (import[(() -> int) -> int] "apply")(fn() => perform(Ask, 0)), id, Ask, fn(x, k) => k(x))`, "uncaught exception Unhandled"},
		{"no throw across Go", `do callcc(fn(k) => (import[(() -> int) -> int] "apply")(fn() => throw(k, 0)))`, "across the frames of Go"},
		{"local ref", `val r = ref.local(1) do ref.set(r, 2) do show((import[(() -> int) -> int] "apply")(fn() => ref.get(r))) do show(ref.get(r))`, "1 2 "},
		{"no switch", `do (fn @heap () => 1)()`, "without use.heap"},
		{"stack in a continuation", `fun f() = use.heap(fn @heap () => callcc(fn @heap (k) => throw(k, 1))) do f()`, "holds a frame that is on the stack"},
		{"not a function", `do callcc(1)`, "argument 1 of callcc is an int, not a function"},
	} {
		p, err := ir.Parse(nil, "test.til", []byte(prelude+test.src))
		if err != nil {
			t.Fatal(err)
		}
		var out strings.Builder
		_, err = eval.Run(t.Context(), p, eval.Options{Stdout: &out, Funcs: funcs, MaxSteps: 10_000})
		if err == nil && out.String() != test.want || err != nil && !strings.HasSuffix(err.Error(), test.want) {
			t.Errorf("%s: got %q and error %v, want %q", test.name, &out, err, test.want)
		}
	}
}
