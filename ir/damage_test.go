package ir_test

import (
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/internal/mangle"
	"github.com/tilia-ir/tilia/ir"
)

// FuzzCheck gives the checker trees that no text can denote. It must not panic, and what
// it accepts must be safe to walk.
func FuzzCheck(f *testing.F) {
	sources := []string{
		irtest.ReadFile(f, "testdata/constructs.til"),
		irtest.ReadFile(f, "testdata/foreign.til"),
		`type t['a] = A | B('a, (int, t['a])) prim p['a]('a): int @raises(Div)
		fun set['r](x: {a: int | 'r}): {a: int | 'r} = {x with [{a: int | 'r}, int] a = x.a}
		fun sum @associative @unit(0) (a: int, b: int): int = a +% b
		val c: box[int] = box[int](unbox[int](pop[int](box.lift[int](1))))
		val d: dyn = dyn.of[lazy[int]](delay[int](p[string]("s")))
		val r: ref[int] = ref.local[int](1) do callcc[int](fn(k: cont[int]) => 1)
		do extend ctx.empty[t[int]]() with B[int](1, (2, _))`,
	}
	for i := range 300 {
		f.Add(byte(i), mangle.Script(i))
	}
	for _, src := range sources {
		if err := ir.Check(parse(f, src)); err != nil {
			f.Fatal(err)
		}
	}
	f.Fuzz(func(t *testing.T, which byte, script []byte) {
		p := mangle.Damage(func() *ir.Program { return parse(t, sources[int(which)%len(sources)]) }, script)
		shape, types := ir.CheckUntyped(p), ir.Check(p)
		if shape != nil {
			if types == nil {
				t.Fatalf("Check accepts what CheckUntyped refuses: %v", shape)
			}
			return
		}
		ir.Print(p)
		if types != nil {
			return
		}
		body := ir.Subst{}.Apply(p.Body())
		ir.Inspect(body, func(e ir.Expr) bool {
			if ir.TypeOf(e) == nil {
				t.Errorf("a %T has no type", e)
			}
			return true
		})
		if err := ir.Check(p.WithBody(body)); err != nil {
			t.Errorf("a copy of a sound program is refused: %v\n%s", err, ir.Print(p))
		}
	})
}
