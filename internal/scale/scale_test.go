package scale

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
)

// A cost is what one run of a step takes.
type cost struct {
	time  time.Duration
	bytes float64
	input float64 // the size of what it was given
}

// A compilation takes one program through the steps, no further than it is asked to.
type compilation struct {
	steps []step
	done  int  // how many steps have run
	form  form // what they made
	costs map[int]cost
}

func newCompilation(text []byte) *compilation {
	return &compilation{steps: steps(), form: form{text: text}, costs: map[int]cost{}}
}

func (c *compilation) run(t testing.TB, i int) form {
	out, err := c.steps[i].run(t.Context(), c.form)
	if err != nil {
		t.Fatalf("%s: %.2000v", c.steps[i].name, err)
	}
	return out
}

// measure runs step i for as long as more says, and returns the mean cost.
func (c *compilation) measure(t testing.TB, i int, more func() bool) cost {
	for ; c.done < i; c.done++ {
		if !c.steps[c.done].looks {
			c.form = c.run(t, c.done)
		}
	}
	var before, after runtime.MemStats
	out, runs := c.form, 0
	runtime.ReadMemStats(&before)
	start := clock()
	for ; more(); runs++ {
		out = c.run(t, i)
	}
	spent := clock() - start
	runtime.ReadMemStats(&after)
	c.costs[i] = cost{spent / time.Duration(runs), float64(after.TotalAlloc-before.TotalAlloc) / float64(runs), float64(c.form.size())}
	c.form, c.done = out, i+1
	return c.costs[i]
}

// once is the condition for one run.
func once() func() bool {
	calls := 0
	return func() bool { calls++; return calls == 1 }
}

// atLeast is the condition for runs that take long enough to be timed.
func atLeast(d time.Duration) func() bool {
	start, first := clock(), once()
	return func() bool { return first() || clock()-start < d }
}

func BenchmarkPlain(b *testing.B)   { benchmarkShapes(b, false) }
func BenchmarkControl(b *testing.B) { benchmarkShapes(b, true) }

func benchmarkShapes(b *testing.B, control bool) {
	for _, s := range shapes {
		b.Run(s.name, func(b *testing.B) {
			var previous map[int]cost // at a tenth of the size, as far as that has been run
			for exponent, nodes := 4, 10_000; exponent <= 6; exponent, nodes = exponent+1, nodes*10 {
				smaller := previous
				previous = nil
				b.Run(fmt.Sprintf("1e%d", exponent), func(b *testing.B) { previous = benchmarkSize(b, family{s, control}, nodes, smaller) })
			}
		})
	}
}

// benchmarkSize runs the chosen steps on one program, and compares each with its cost on
// a tenth of it, which it measures unless smaller has it.
func benchmarkSize(b *testing.B, f family, nodes int, smaller map[int]cost) map[int]cost {
	small, large := newCompilation(f.sized(b, nodes/10)), newCompilation(f.sized(b, nodes))
	for i, step := range large.steps {
		b.Run(step.name, func(b *testing.B) {
			if large.done > i { // run again by -count
				small, large = newCompilation(f.sized(b, nodes/10)), newCompilation(f.sized(b, nodes))
			}
			base, ok := smaller[i]
			if !ok {
				base = small.measure(b, i, atLeast(20*time.Millisecond))
			}
			c := large.measure(b, i, b.Loop)
			b.ReportMetric(float64(c.time), "ns/op")
			b.ReportMetric(c.bytes/1e6, "MB/op")
			b.ReportMetric(float64(c.time)/float64(base.time), "time-growth")
			b.ReportMetric(c.bytes/max(base.bytes, 1), "bytes-growth")
			b.ReportMetric(c.input/base.input, "input-growth")
		})
	}
	return large.costs
}

func output(t *testing.T, p *ir.Program) string {
	var out strings.Builder
	if _, err := eval.Run(t.Context(), p, eval.Options{Stdout: &out}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func eachFamily(t *testing.T, test func(*testing.T, family)) {
	for _, s := range shapes {
		t.Run("plain/"+s.name, func(t *testing.T) { test(t, family{s, false}) })
		t.Run("control/"+s.name, func(t *testing.T) { test(t, family{s, true}) })
	}
}

// The benchmarks mean something only if the passes change the programs, and rightly.
func TestEveryPassHasWork(t *testing.T) {
	eachFamily(t, func(t *testing.T, f family) {
		idle := map[string]bool{"resimplify": true, "closure": f.control, "contalloc": !f.control, "frames": !f.control, "recycle": true}
		c, want := newCompilation(f.source(16)), ""
		for i, step := range c.steps {
			in := c.form.prog
			c.measure(t, i, once())
			if in != nil && !step.looks && !idle[step.name] && ir.Equal(in, c.form.prog) {
				t.Errorf("%s changes nothing", step.name)
			}
			if step.name == "infer" {
				want = output(t, c.form.prog)
			}
		}
		if got := output(t, c.form.prog); got != want {
			t.Errorf("prints %q after the passes and %q before", got, want)
		}
	})
}

// Allocation stands in for time, which a busy machine would blur. Five times the program
// may take twelve times the bytes, since tables double and simplify may need another round.
func TestAllocationIsLinear(t *testing.T) {
	// Whatever the size of a program, tailcall may copy some thousands of nodes. And recycle
	// has work only in the larger programs, whose continuations are too many for closure.
	fixed := map[string]float64{"tailcall": 10e6, "recycle": 3e6}
	for n, s := range shapes {
		f := family{s, n%2 == 0}
		small, large := newCompilation(f.sized(t, 600)), newCompilation(f.sized(t, 3000))
		for i, step := range small.steps {
			base, c := small.measure(t, i, once()), large.measure(t, i, once())
			if growth := c.input / base.input; c.bytes > 2.4*growth*base.bytes+max(fixed[step.name], 1e5) {
				t.Errorf("%s: %s allocates %.1f times as much for %.1f times the input", s.name, step.name, c.bytes/base.bytes, growth)
			}
		}
	}
}
