package infer_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/passtest"
)

// recordForms are those of an expression E, in which L is a label and F a function.
var recordForms = []string{
	"p", "q", "()", "{L = 1}", "(E).L", "{E with L = E}", "{E with L = 1}", "{E with L = true}", "(if true then E else E)",
	"F(E, E)", "let val p = E in E end", "let fun f(p, q) = E in E end", "let fun f(p, q) = E and g(q, p) = E in E end",
	"let val g = fn(p, q) => E in E end",
}

func recordExpr(r *rand.Rand, depth int) string {
	form := recordForms[r.IntN(len(recordForms))]
	if depth == 0 {
		form = recordForms[r.IntN(2)]
	}
	var text strings.Builder
	for _, c := range strings.Split(form, "") {
		switch c {
		case "E":
			c = recordExpr(r, depth-1)
		case "L":
			c = []string{"x", "y", "z"}[r.IntN(3)]
		case "F":
			c = []string{"f", "g"}[r.IntN(2)]
		}
		text.WriteString(c)
	}
	return text.String()
}

func TestRandomRows(t *testing.T) {
	passtest.Random(t, passtest.RandomOptions{Count: 15, Rows: true, Untyped: true}, infer.Pass(infer.Options{}))
	passtest.Random(t, passtest.RandomOptions{Count: 15, Rows: true}, passes.Pass{Name: "infer", Run: func(u *passes.Unit) (*ir.Program, error) {
		return infer.Pass(infer.Options{}).Run(u.With(withBlanks(u.Program)))
	}})
}

// These programs are not made to be well-typed, so their rows meet in ways that those of
// passtest do not. Inference may refuse one, but what it writes must pass the checker.
func TestRandomRecordPrograms(t *testing.T) {
	const programs = 1000
	accepted := 0
	for seed := range uint64(programs) {
		r := rand.New(rand.NewPCG(seed, 0))
		src := "fun f(p, q) = " + recordExpr(r, 3) + " and g(p, q) = " + recordExpr(r, 3)
		p := irtest.Parse(t, src)
		_, plain := passes.Pipeline{infer.Pass(infer.Options{})}.Run(t.Context(), p)
		_, recursive := passes.Pipeline{infer.Pass(infer.Options{PolymorphicRecursion: true})}.Run(t.Context(), p)
		both := errors.Join(plain, recursive)
		if errors.As(both, new(ir.Errors)) || errors.As(both, new(*passes.PassError)) || plain == nil && recursive != nil {
			t.Fatalf("%s\n%v", src, both)
		}
		if plain == nil {
			accepted++
		}
	}
	if t.Logf("%d of %d are well-typed", accepted, programs); accepted < programs/10 || accepted == programs {
		t.Error("the programs are not a mix of the well-typed and the ill-typed")
	}
}
