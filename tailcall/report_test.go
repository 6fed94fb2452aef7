package tailcall_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/tailcall"
)

func explain(t testing.TB, p *ir.Program, opts tailcall.Options) *tailcall.Report {
	t.Helper()
	report, err := tailcall.Explain(passes.NewUnit(t.Context(), p), opts)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

// nesting is the third example of the paper's section 6.
const nesting = `fun f(g: (int) -> int) = g(0)  do f(fn(x) => f(fn(y) => y))`

func TestReport(t *testing.T) {
	const section4 = `fun f(x: int): int = f(x)  fun g(x) = f(x)  fun h(n, x) = if n == 0 then g(x) else h(n - 1, x)`
	for _, test := range []struct {
		src  string
		opts tailcall.Options
		want string // the columns of Table 1, the factor and the bounces
	}{
		{nesting, tailcall.Options{}, "3 2 2 0 4 4 0"},
		{nesting, tailcall.Options{NoPolymorphism: true}, "3 2 2 2 1 1 2"},
		{nesting, tailcall.Options{MaxStackFactor: 4}, "3 2 2 0 4 4 0"},
		{section4, tailcall.Options{}, "3 0 0 0 3 3 0"},
		{section4, tailcall.Options{NoLoops: true}, "3 3 2 2 2 3 2"},
		{section4, tailcall.Options{NoLoops: true, MaxStackFactor: 2}, "3 3 2 2 2 2 3"},
		{section4, tailcall.Options{NoLoops: true, Mode: tailcall.Full}, "3 3 2 2 0 1 4"},
		{section4, tailcall.Options{NoLoops: true, Mode: tailcall.None}, "3 3 2 2 0 0 0"},
	} {
		r := explain(t, typed(t, test.src), test.opts)
		got := fmt.Sprint(r.Functions, r.Reaching, r.Cyclic, r.Remaining, r.Depth, r.StackFactor, len(r.Bounces))
		if got != test.want {
			t.Errorf("%s, %+v: got %s, want %s", test.src, test.opts, got, test.want)
		}
		if err := r.Check(); (err != nil) != (test.opts.Mode == tailcall.None) {
			t.Errorf("%s, %+v: the checker says %v", test.src, test.opts, err)
		}
	}
}

func TestExplainComesTooLate(t *testing.T) {
	p := irtest.Run(t, typed(t, countdown), tailcall.Pass(tailcall.Options{})).Program
	if _, err := tailcall.Explain(passes.NewUnit(t.Context(), p), tailcall.Options{}); err == nil || !strings.Contains(err.Error(), "already trampolined") {
		t.Errorf("got error %v", err)
	}
}

func TestBoundedProgramsPayNothing(t *testing.T) {
	programs := []*ir.Program{
		typed(t, nesting),
		typed(t, `fun fact(n) = if n == 0 then 1 else n * fact(n - 1)  fun start() = fact(5)  do start()`),
	}
	for _, p := range programs {
		if irtest.Run(t, p, tailcall.Pass(tailcall.Options{})).Program != p {
			t.Errorf("the pass rebuilt\n%s", ir.Print(p))
		}
	}
	for seed := uint64(0); len(programs) < 8; seed++ {
		p := irtest.Run(t, passtest.Generate(t, seed), mono.Pass(mono.Options{})).Program
		if explain(t, p, tailcall.Options{}).Remaining == 0 {
			programs = append(programs, p)
		} else if seed > 1000 {
			t.Fatal("too few random programs are bounded")
		}
	}
	for _, p := range programs {
		none := irtest.Emit(t, irtest.Run(t, p, tailcall.Pass(tailcall.Options{Mode: tailcall.None})).Program, "")
		if selective := irtest.Emit(t, irtest.Run(t, p, tailcall.Pass(tailcall.Options{})).Program, ""); !bytes.Equal(none, selective) {
			t.Errorf("modes None and Selective emit different Go for\n%s", ir.Print(p))
		}
	}
}

// Uses with one convention are kept apart if joining them would close a cycle.
func TestNestedUsesBesideACycle(t *testing.T) {
	p := typed(t, nesting+`
		fun loop(n) = if n == 0 then 0 else f(fn(x) => loop(n - 1))
		do loop(100)`)
	if r := explain(t, p, tailcall.Options{}); r.Cyclic != 4 || r.Remaining != 3 || len(r.Bounces) != 3 {
		t.Errorf("%d calls bounce, want 3: %s", len(r.Bounces), r)
	}
	checkBounds(t, p, tailcall.Options{})
}

// A copy for each use would take 2⁴⁰ of them.
func TestCopiesAreBounded(t *testing.T) {
	var b strings.Builder
	b.WriteString("fun a0(f: (int) -> int, x: int): int = f(x)\n")
	for i := range 40 {
		fmt.Fprintf(&b, "fun a%d(f: (int) -> int, x: int): int = if x < 0 then a%d(f, 0) else a%[2]d(f, x)\n", i+1, i)
	}
	b.WriteString("fun count(n: int): int = if n == 0 then 0 else a40(count, n - 1)\ndo count(50)\ndo a40(fn(n: int) => n, 1)")
	p := typed(t, b.String())
	q := irtest.Run(t, p, tailcall.Pass(tailcall.Options{})).Program
	if _, stats := run(t, q); q.Size() > 20*p.Size() || stats.MaxGoFrames > 45 {
		t.Errorf("%d nodes became %d, which take %d frames", p.Size(), q.Size(), stats.MaxGoFrames)
	}
}
