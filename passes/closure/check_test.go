package closure_test

import (
	"testing"

	"github.com/tilia-ir/tilia/passes/closure"
)

func TestCheck(t *testing.T) {
	const code = "fun code(env: int, x: int) = env + x\n"
	for src, want := range map[string]string{
		`fun adder(n) = closure.1(code, n)`:              "",
		`fun adder(n: int) = fn(x: int) => x + n`:        "test.til:2:21: this function is not at the top level",
		`fun pair(f: (int) -> int) = closure.0(f, 1)`:    "test.til:2:29: the code of closure.0 is not the name of a top-level function",
		`val f = closure.1(code, 1)  do closure.0(f, 1)`: "test.til:2:32: the code of closure.0 is not the name of a top-level function",
	} {
		got := ""
		if err := closure.Check(typed(t, code+src)); err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s\ngives %q, want %q", src, got, want)
		}
	}
}
