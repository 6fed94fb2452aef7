package eval_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
)

func TestThunksAndClosures(t *testing.T) {
	for _, test := range []struct {
		src, want               string
		thunks, forces, updates int64
	}{
		{`val t = delay(io.print("a"))  do io.print("b")  do force(t)  do force(t)`, "ba", 1, 2, 1},
		{`do io.print(force(ready("a")) ^ force.ready(ready("b")))`, "ab", 0, 1, 0},
		{`do io.print(force(delay.once(fn() => "a")))`, "a", 1, 1, 0},
		{`val t = delay(let do io.print("a") in 1 / 0 end)  do try force(t) catch _ => 0 end  do force(t)`, "auncaught exception Div", 1, 2, 1},
		{`do force(delay.rec(fn(t) => force(t) + 1))`, "uncaught exception Loop", 1, 2, 1},
		{`val t = delay.once(fn() => 1)  do force(t) + force(t)`, "t.til:1:46: a thunk that delay.once made is forced again", 1, 2, 0},
		{`do force.ready(delay(1))`, "t.til:1:4: force.ready is given a thunk that ready did not make", 1, 0, 0},
		{`val x = (fn(x) => x)(1)  do force(x)`, "t.til:1:29: cannot force an int", 0, 1, 0},
		{`do io.print(closure.2(fn(env, a, b) => a ^ env ^ b, "-")("a", "b"))`, "a-b", 0, 0, 0},
	} {
		p, err := ir.Parse(nil, "t.til", []byte(test.src))
		if err != nil {
			t.Fatal(err)
		}
		var out strings.Builder
		stats, err := eval.Run(t.Context(), p, eval.Options{Stdout: &out})
		if err != nil {
			fmt.Fprint(&out, err)
		}
		if out.String() != test.want || stats.Thunks != test.thunks || stats.Forces != test.forces || stats.Updates != test.updates {
			t.Errorf("%s\ngives %q with %d thunks, %d forces and %d updates; want %q with %d, %d and %d", test.src,
				out.String(), stats.Thunks, stats.Forces, stats.Updates, test.want, test.thunks, test.forces, test.updates)
		}
	}
}
