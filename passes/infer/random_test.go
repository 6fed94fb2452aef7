package infer_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/passtest"
)

func TestRandom(t *testing.T) {
	passtest.Random(t, passtest.RandomOptions{Untyped: true}, infer.Pass(infer.Options{}))
}

func TestRandomWithSomeTypesGiven(t *testing.T) {
	passtest.Random(t, passtest.RandomOptions{}, passes.Pass{Name: "infer", Run: func(u *passes.Unit) (*ir.Program, error) {
		return infer.Pass(infer.Options{}).Run(u.With(withBlanks(u.Program)))
	}})
}

// withBlanks returns a copy of p that leaves out parts of its types at random. It
// keeps what may be beyond inference: the signatures of polymorphic definitions,
// and tuple types, which a selection needs.
func withBlanks(p *ir.Program) *ir.Program {
	r := rand.New(rand.NewPCG(1, uint64(p.Size())))
	var blank func(ir.Type) ir.Type
	blank = func(t ir.Type) ir.Type {
		if r.IntN(3) == 0 && !holdsTuple(t) {
			return nil
		}
		return ir.MapType(t, blank)
	}
	blankAll := func(ts []ir.Type) []ir.Type { return ir.TypeParts(ir.MapType(ir.TupleOf(ts...), blank)) }

	body := ir.Subst{}.Apply(p.Body()).(*ir.Block) // a copy, which no one else sees change
	ir.Inspect(body, func(e ir.Expr) bool {
		for v := range ir.Binders(e) {
			if len(v.TypeParams) == 0 {
				v.Type = blank(v.Type)
			}
		}
		switch e := e.(type) {
		case *ir.Ident:
			e.TypeArgs = blankAll(e.TypeArgs)
		case *ir.Op:
			if !e.Prim.IsDyn() && !e.Prim.IsImport() { // whose type arguments say what they do
				e.TypeArgs = blankAll(e.TypeArgs)
			}
		case *ir.Construct:
			e.TypeArgs = blankAll(e.TypeArgs)
		case *ir.Raise:
			e.Type = blank(e.Type)
		}
		return true
	})
	return p.WithBindings(body.Bindings)
}

func holdsTuple(t ir.Type) bool {
	return ir.KindOf(t) == ir.TupleKind || slices.ContainsFunc(ir.TypeParts(t), holdsTuple)
}
