package tailcall_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/standard"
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
		irtest.Run(t, p, tailcall.Pass(tailcall.Options{}))
		r := explain(t, p, tailcall.Options{})
		if err := r.Check(); err != nil || len(r.Bounces) != test.bounces || r.StackFactor != test.factor {
			t.Errorf("%s: %d bounces, factor %d and error %v; want %d and %d", test.name, len(r.Bounces), r.StackFactor, err, test.bounces, test.factor)
		}
	}
}

// In openProgram, functions of a trampoline go to Go and Go's stand in for them.
const openProgram = `
	val step = ref.new(fn(n: int) => n)
	val last = ref.new(fn(n: int) => n)
	fun count(n) = if n <= 0 then @tail ref.get(last)(n) else @tail ref.get(step)(n - 1)
	do ref.set(step, count)
	do ref.set(last, count)
	do ref.set(last, import[(int) -> int] "addSeven")
	fun apply(f: (int) -> int, n) = f(n)
	fun down(n) = if n == 0 then 3 else apply(down, n - 1)

	export Count = count
	export Apply = apply
	export Counter = fn(k: int) => fn(n: int) => count(n + k)
	export Callback = fn(n: int) => (import[((int) -> int, int) -> int] "callTwice")(down, n)
	export Finish = fn(f: (int) -> int, n: int) => let do ref.set(last, f) in count(n) end`

const openImports = `

func addSeven(n int64) int64 { return n + 7 }

func callTwice(f func(int64) int64, n int64) int64 { return f(n) + f(n) }

func Show() {
	const n = 1000000
	fmt.Println(Count(n))
	fmt.Println(Apply(addSeven, 1))
	counter, _ := Counter(1)
	fmt.Println(counter(n))
	fmt.Println(Callback(n))
	fmt.Println(Finish(func(n int64) int64 { return n + 9 }, n))
}
`

const openMain = `package main

import (
	"program/capped"
	"program/full"
	"program/standard"
	"runtime/debug"
)

func main() {
	debug.SetMaxStack(1 << 20)
	standard.Show()
	full.Show()
	capped.Show()
}
`

func TestOpenProgramBuilt(t *testing.T) {
	files := map[string][]byte{}
	for name, pipeline := range map[string]passes.Pipeline{
		"standard": standard.Pipeline(),
		"full":     {tailcall.Pass(tailcall.Options{Mode: tailcall.Full})},
		"capped":   {tailcall.Pass(tailcall.Options{MaxStackFactor: 2})},
	} {
		files[name+"/program.go"] = irtest.Emit(t, irtest.Run(t, typed(t, openProgram), pipeline...).Program, name)
		files[name+"/imports.go"] = []byte("package " + name + "\n\nimport \"fmt\"" + openImports)
	}
	exe := irtest.Build(t, openMain, files)
	out, err := exec.CommandContext(t.Context(), exe).CombinedOutput()
	if want := strings.Repeat("7 <nil>\n8 <nil>\n7 <nil>\n6 <nil>\n9 <nil>\n", 3); err != nil || string(out) != want {
		t.Errorf("got %v and\n%.1000s\nwant\n%s", err, out, want)
	}
}
