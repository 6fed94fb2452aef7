package expand_test

import (
	"go/token"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/uses"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/ir/expand"
)

func TestDynKeepsItsMeaningAndCostsLittle(t *testing.T) {
	const immediates = `
		type colour = Red | Green | Blue
		val w: word = dyn.to[word](dyn.of(0w7), "word")
		val c: colour = dyn.to[{c: colour}](dyn.of({c = Blue}), "colour").c
		do io.print(if dyn.as[bool](dyn.of(w == 0w7)) then if c == Blue then "ok" else "colour" else "word")
		do io.print(if dyn.is[int](dyn.of(())) then " int" else if dyn.fits[string](dyn.of(1)) then " string" else " ok")`
	const cells = `
		val pair: dyn = dyn.of((dyn.of("a"), dyn.of(1.5)))
		do io.print(dyn.to[string](dyn.to[(dyn, dyn)](pair, "pair").0, "string"))
		do dyn.to[() -> ()](pair, "here")`
	for _, c := range []struct {
		src, want string
		cells     int64
	}{{immediates, "ok ok", 0}, {cells, "auncaught exception here", 4}} {
		p, err := ir.Parse(token.NewFileSet(), "t.til", []byte(c.src))
		if err == nil {
			err = ir.Check(p)
		}
		if err != nil {
			t.Fatal(err)
		}
		for _, q := range []*ir.Program{p, expand.Program(p)} {
			var out strings.Builder
			stats, err := eval.Run(t.Context(), q, eval.Options{Stdout: &out})
			if err != nil {
				out.WriteString(err.Error())
			}
			if out.String() != c.want || q != p && (stats.HeapCells != c.cells || uses.Dyn(q)) {
				t.Errorf("prints %q with %d cells, want %q with %d:\n%s", &out, stats.HeapCells, c.want, c.cells, ir.Print(q))
			}
		}
	}
}
