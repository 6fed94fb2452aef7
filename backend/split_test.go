package backend_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/backend"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/passtest"
)

func TestSplitKeepsMeaning(t *testing.T) {
	t.Parallel()
	split := passes.Pass{Name: "split", Run: func(u *passes.Unit) (*ir.Program, error) { return backend.SplitFinely(u.Program), nil }}
	passtest.Random(t, passtest.RandomOptions{Count: 10}, append(slices.Clone(full), split)...)
}

func TestHugeFunctionsAreSplit(t *testing.T) {
	t.Parallel()
	var arms, steps strings.Builder
	for i := range 150 {
		fmt.Fprintf(&arms, "| %d => n%s\n", i, strings.Repeat(" + n * 2", 6))
		fmt.Fprintf(&steps, "val n = (try choose(n %% 151) catch _ => n + %d end)%s\n", i, strings.Repeat(" + n % 7", 4))
	}
	p := lower(t, parse(t, "huge.til", `
		fun choose(n) = match n with `+arms.String()+` | _ => n / 0 end
		fun chain(n) = let `+steps.String()+` in n end
		do io.print(int.show(chain(150)))`), full)
	src, err := backend.Emit(p, backend.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for fn := range strings.SplitSeq(string(src), "\nfunc ") {
		if n := strings.Count(fn, "\n"); n > 1500 {
			t.Errorf("func %.20s has %d lines", fn, n)
		}
	}
	passtest.CheckGo(t, p)
}

func TestDeepNestsAreFlattened(t *testing.T) {
	t.Parallel()
	const n = 100
	p := lower(t, parse(t, "deep.til", `
		fun run(f) = 1 + f()
		fun anonymous(y) = `+strings.Repeat("run(fn() => y + ", n)+"1 / y"+strings.Repeat(")", n)+`
		fun named(y) = `+strings.Repeat("let fun g(a) = if a < 0 then 2 * g(a + 1) else ", n)+"y"+strings.Repeat(" in 1 + g(y) end", n)+`
		fun on(x, k) = array.get(array.new(1, k), 0)(x + 1)
		fun bouncing(y) = `+strings.Repeat("let val k = fn(y) => ", n)+"y"+strings.Repeat(" in if y < 0 then k(0) else on(y, k) end", n)+`
		fun mutual(y) = `+strings.Repeat("let fun f(y) = if y < 0 then on(y, g) else ", n)+"y"+strings.Repeat(" and g(y) = on(y, f) in on(y, g) end", n)+`
		do io.print(int.show(bouncing(1) * mutual(2)))
		val cells = `+strings.Repeat("ref.new(array.new(1, ", n)+"0"+strings.Repeat("))", n)+`
		do io.print(int.show(anonymous(2) + named(3) + array.length(ref.get(cells)) + try anonymous(0) catch _ => 7 end))`), full)
	src, err := backend.Emit(p, backend.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, deep := range []string{strings.Repeat("\t", n/2), strings.Repeat("*[]", n/2)} {
		if strings.Contains(string(src), deep) {
			t.Errorf("the source has %q", deep)
		}
	}
	if !regexp.MustCompile(`\tt\d* = func\(`).Match(src) {
		t.Fatal("no closure is kept from Go's inliner, so building would take all the machine's memory")
	}
	passtest.CheckGo(t, p)
}
