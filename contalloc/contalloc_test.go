package contalloc_test

import (
	"testing"

	"github.com/tilia-ir/tilia/contalloc"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/passes/standard"
)

var allocate = contalloc.Pass(contalloc.Options{})

var imports = passtest.GoldenOptions{Funcs: map[string]any{
	"ApplyToInt": func(f func(int64) int64) int64 { return f(42) + 1 },
	"IntFn":      func(n int64) int64 { return n + 1 },
}}

func TestGolden(t *testing.T) {
	passtest.GoldenWith(t, imports, "testdata/*.txtar", infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), allocate)
}

func TestGoldenNaive(t *testing.T) {
	passtest.GoldenWith(t, imports, "testdata/naive/*.txtar", infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), contalloc.Pass(contalloc.Options{NoPolymorphism: true, NoSharedSwitches: true}))
}

func TestGoldenFrames(t *testing.T) {
	passtest.Golden(t, "testdata/frames/*.txtar", infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), allocate, contalloc.FramesAsClosures())
}

func TestGoldenRecycled(t *testing.T) {
	passtest.Golden(t, "testdata/recycled/*.txtar", infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), allocate, contalloc.Frames(contalloc.FramesOptions{}))
}

func TestGoldenExplicit(t *testing.T) {
	passtest.Golden(t, "testdata/explicit/*.txtar", infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), contalloc.Recycle(contalloc.RecycleOptions{}))
}

func TestRandomExplicit(t *testing.T) {
	passtest.Random(t, passtest.RandomOptions{Count: 10, Seed: 4000}, mono.Pass(mono.Options{}), contalloc.Recycle(contalloc.RecycleOptions{}))
}

func TestRandom(t *testing.T) {
	passtest.Random(t, passtest.RandomOptions{Control: true, Count: 25}, mono.Pass(mono.Options{}), allocate, contalloc.Frames(contalloc.FramesOptions{}))
}

func TestRandomNaive(t *testing.T) {
	naive := contalloc.Pass(contalloc.Options{NoPolymorphism: true, NoSharedSwitches: true})
	passtest.Random(t, passtest.RandomOptions{Control: true, Count: 8, Seed: 1000}, mono.Pass(mono.Options{}), naive, contalloc.Frames(contalloc.FramesOptions{}))
}

func TestRandomSubsets(t *testing.T) {
	passtest.Random(t, passtest.RandomOptions{Control: true, Count: 15, Seed: 2000, Subsets: true, Untyped: true}, standard.Pipeline()...)
}

func TestRandomBuilt(t *testing.T) {
	passtest.Random(t, passtest.RandomOptions{Control: true, Count: 3, Seed: 3000, Build: true}, standard.Pipeline()...)
}
