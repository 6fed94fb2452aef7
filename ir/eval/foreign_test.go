package eval_test

import (
	"errors"
	"path"
	"strconv"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
)

type stack struct{ items []any }

type point struct {
	X  float32
	ID uint8
}

func evaluators() map[string]any {
	return map[string]any{
		"stack.new":  func() *stack { return new(stack) },
		"stack.push": func(s *stack, x any) { s.items = append(s.items, x) },
		"Pop": func(s *stack) (x any, err error) {
			if len(s.items) == 0 {
				return nil, errors.New("Subscript")
			}
			x, s.items = s.items[len(s.items)-1], s.items[:len(s.items)-1]
			return x, nil
		},
		"strings.Map": strings.Map, "strings.Cut": strings.Cut, "strings.Fields": strings.Fields,
		"strconv.Atoi": strconv.Atoi, "path.Join": path.Join,
		"first":   func(ps []point) point { return ps[0] },
		"adder":   func(a int8) func(uint) int { return func(b uint) int { return int(a) + int(b) } },
		"apply":   func(f func() int) int { return f() },
		"same":    func(err error) error { return err },
		"explode": func() { panic("boom") },
		"number":  7,
	}
}

func TestForeign(t *testing.T) {
	const prelude = `type stack['a] type boxed = Box(int)
		prim stack.new['a](): stack['a] @creates
		prim stack.push['a](stack['a], 'a): () @writes
		prim stack.pop['a](stack['a]): 'a @writes @raises(Size, Subscript) = import "Pop"
		prim absent(): int
		fun show(n) = io.print(int.show(n))
		val apply = import[(() -> int) -> int] "apply"
`
	for _, c := range []struct{ src, want string }{
		{`val s = stack.new() do stack.push(s, Box(4)) do match stack.pop(s) with | Box(n) => show(n) end do stack.pop(s)`, "4uncaught exception Subscript"},
		{`do io.print((import[((int) -> int, string) -> string] "strings.Map")(fn(r) => r + 1, "HAL"))`, "IBM"},
		{`do io.print((import[(string, string) -> (string, string, bool)] "strings.Cut")("k=v", "=").1)`, "v"},
		{`do io.print(string.join((import[(string) -> array[string]] "strings.Fields")("a b")))`, "ab"},
		{`do io.print((import[(string, (), string) -> string] "path.Join")("a", (), "b"))`, "a/b"},
		{`do show((import[(array[{x: float, id: int}]) -> {x: float, id: int}] "first")(array.new(1, {x = 0.5, id = 257})).id)`, "1"},
		{`do show((import[(int) -> (word) -> int] "adder")(255)(0w3))`, "2"},
		{`val Bad = exn.tag("Bad") val atoi = import[(string) -> int] "strconv.Atoi" raise Bad
			do show(atoi("5")) do try show(atoi("")) catch e => io.print(exn.payload(Bad, e)) end`, `5strconv.Atoi: parsing "": invalid syntax`},
		{`do show(try apply(fn() => apply(fn() => 1 / 0)) catch e => string.length(exn.name(e)) end)`, "3"},
		{`do raise (import[(exn) -> exn] "same")(exn.make(exn.Size(), ()))`, "uncaught exception Size"},
		{`export X = show(1)`, "1"},
		{`fun loop() = apply(loop) do loop()`, "limit exceeded: more than 10000 callbacks under way"},
		{`do absent()`, "t.til:5:8: the interpreter has no evaluator for absent"},
		{`do import[() -> ()] "os.Exit"`, "t.til:8:4: the interpreter has no evaluator for os.Exit"},
		{`do import "apply"`, `t.til:8:4: the interpreter needs the type of the import "apply"`},
		{`do import[() -> ()] "number"`, "t.til:8:4: the evaluator for number is not a function"},
		{`do import[() -> int] "apply"`, "t.til:8:4: apply has the Go type func(func() int) int, which does not fit () -> int"},
		{`do (import[(int) -> int] "apply")(1)`, "t.til:8:5: apply has the Go type func() int where the program has int"},
		{`do (import[() -> ()] "explode")()`, "t.til:8:5: explode panics: boom"},
		{`val s = stack.new() do s == s`, "t.til:8:26: equality is not defined on an opaque value"},
	} {
		p, err := ir.Parse(nil, "t.til", []byte(prelude+c.src))
		if err != nil {
			t.Fatal(err)
		}
		var out strings.Builder
		if _, err = eval.Run(t.Context(), p, eval.Options{Stdout: &out, Funcs: evaluators()}); err != nil {
			out.WriteString(err.Error())
		}
		if got := out.String(); got != c.want && (err == nil || !strings.Contains(got, c.want)) {
			t.Errorf("%s: got %.200q, want %q", c.src, got, c.want)
		}
	}
}
