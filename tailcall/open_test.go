package tailcall_test

import (
	"testing"

	"github.com/tilia-ir/tilia/tailcall"
)

func TestOpenEffects(t *testing.T) {
	for _, test := range []struct {
		name, src       string
		bounces, factor int
	}{
		{"an import takes a frame", `
			fun f(n) = (import[(int) -> int] "Next")(n)
			export F = f`, 0, 2},
		{"so does a callback from Go", `
			fun apply(f: (int) -> int) = f(0)
			export Apply = apply`, 0, 2},
		{"only Go calls an exported cycle", `
			fun h(n) = fn(m: int) => if n == 0 then m else h(n - 1)(m)
			export H = h`, 1, 1},
		{"a ref comes back from Go", `
			val ours = ref.new(fn(n: int) => n)
			val theirs = (import[(ref[(int) -> int]) -> ref[(int) -> int]] "Same")(ours)
			do ref.set(ours, fn(n) => if n == 0 then 0 else ref.get(theirs)(n - 1))`, 1, 1},
		{"a function goes out in one holder and comes back in another", `
			type queue['a] = import "*Queue"
			type job = Job(array[(int) -> int])
			prim pop['a](queue['a]): 'a @reads = import "Pop"
			val jobs = (import[() -> queue[(int) -> int]] "Jobs")()
			export First = Job(array.new(1, fn(n: int) => pop(jobs)(n)))`, 1, 1},
	} {
		p := typed(t, test.src)
		apply(t, p, tailcall.Pass(tailcall.Options{}))
		r := explain(t, p, tailcall.Options{})
		if err := r.Check(); err != nil || len(r.Bounces) != test.bounces || r.StackFactor != test.factor {
			t.Errorf("%s: %d bounces, factor %d and error %v; want %d and %d", test.name, len(r.Bounces), r.StackFactor, err, test.bounces, test.factor)
		}
	}
}
