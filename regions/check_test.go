package regions

import (
	"maps"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	typeinfer "github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/regions/internal/typing"
)

const prelude = `
type list['a] = Nil | Cons('a, list['a])
fun upto(a, b) = if a > b then Nil else Cons(a, upto(a + 1, b))
fun sum(xs, n) = match xs with | Nil => n | Cons(x, rest) => sum(rest, n + x) end
`

// derived returns a placed program with its derivation, which the checker accepts.
func derived(t *testing.T, src string) (*ir.Program, *typing.Derivation) {
	t.Helper()
	u := passes.NewUnit(t.Context(), irtest.Compile(t, prelude+src, typeinfer.Pass(typeinfer.Options{})))
	u.Verify = true
	p, d, err := translate(u, Options{})
	if err == nil {
		err = typing.Check(p, d, typing.Options{})
	}
	if err != nil {
		t.Fatal(err)
	}
	return p, d
}

func wantRejected(t *testing.T, p *ir.Program, d *typing.Derivation, opts typing.Options, want string) {
	t.Helper()
	if err := ir.Check(p); err != nil {
		t.Fatalf("ir.Check should find nothing wrong, but says %v", err)
	}
	if err := typing.Check(p, d, opts); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want %q, for\n%s", err, want, ir.Print(p))
	}
}

// moveIn moves the letregion of the last binding of p down to the call of upto.
func moveIn(p *ir.Program) *ir.Program {
	last := len(p.Bindings) - 1
	var regions []*ir.Var
	var move func(ir.Expr) ir.Expr
	move = func(e ir.Expr) ir.Expr {
		switch e := e.(type) {
		case *ir.LetRegion:
			regions = e.Regions
			return move(e.Body)
		case *ir.Call:
			if f, ok := e.Fn.(*ir.Ident); ok && (f.Var.Name == "upto" || f.Var.Name == "delayed" || f.Var.Name == "fill") {
				return &ir.LetRegion{Origin: e.Origin, Regions: regions, Body: e}
			}
		}
		return ir.MapChildren(e, move)
	}
	return p.WithBindings(append(p.Bindings[:last:last], ir.MapBinding(p.Bindings[last], move)))
}

func TestCheckerRejectsLetregionMovedIn(t *testing.T) {
	for _, c := range []struct{ src, want string }{
		{"do sum(upto(1, 3), 0)", "test.til:5:8: rule 20: region r is free in the type of its letregion"},
		{"fun delayed(n) = let val xs = upto(1, n) in fn() => sum(xs, 0) end do (delayed(3))()", "rule 20: region r is free in the type"},
		{"fun same(x) = fn() => x == x fun delayed(n) = same(upto(1, n)) do (delayed(3))()", "rule 20: region r is free in the type"},
		{"fun fill(c) = ref.set(c, upto(1, 3)) do let val c = ref.new(Nil) do fill(c) in sum(ref.get(c), 0) end", "rule 20: region r is free in the environment"},
	} {
		p, d := derived(t, c.src)
		wantRejected(t, moveIn(p), d, typing.Options{}, c.want)
	}
}

// altered returns a derivation like d, with what change does to it.
func altered(d *typing.Derivation, change func(*typing.Derivation)) *typing.Derivation {
	c := typing.NewDerivation() // which has no effects cached
	c.Effects, c.Fields, c.Exprs, c.TypeArgs = d.Effects, d.Fields, d.Exprs, d.TypeArgs
	c.Binders, c.Schemes, c.Instances, c.Views = d.Binders, d.Schemes, d.Instances, d.Views
	change(c)
	return c
}

func schemeOf(d *typing.Derivation, name string) *typing.Scheme {
	for v, sc := range d.Schemes {
		if v.Name == name {
			return sc
		}
	}
	return nil
}

func TestCheckerRejectsWrongAnnotations(t *testing.T) {
	const src = `
		val shared = ref.new(Nil[int])
		fun same(x) = x == x
		fun outer(xs) = let fun inner() = sum(xs, 0) in inner() + 1 end
		do (same(upto(1, 2)), outer(upto(1, 3)), sum(ref.get(shared), 0))`
	for want, change := range map[string]func(d *typing.Derivation){
		"rule 15: the function uses a region, which its effect leaves out": func(d *typing.Derivation) {
			for _, effect := range d.Effects {
				for v := range effect {
					effect[v] &^= typing.Put
				}
			}
		},
		"rule 18: inner is generic in a variable that is free in the environment": func(d *typing.Derivation) {
			for v := range schemeOf(d, "outer").Bound {
				schemeOf(d, "inner").Bound[v] = true
			}
		},
		"rule 19: the use of outer leaves something out of its effect": func(d *typing.Derivation) {
			for e, s := range d.Instances {
				for _, image := range s.Images {
					if e.Var.Name == "outer" {
						delete(d.Effects, image)
					}
				}
			}
		},
		"rule 14: the use of same hides the regions of a type argument": func(d *typing.Derivation) {
			for e, s := range d.Instances {
				if e.Var.Name == "same" {
					delete(d.Effects, s.Images[schemeOf(d, "same").Params[0]])
				}
			}
		},
		"rule 14: shared cannot pass for being in other regions": func(d *typing.Derivation) {
			for e := range d.Views {
				d.Views[e] = typing.NewType(nil, typing.NewType([]typing.Var{1}))
			}
		},
		"rule 16: an argument is in other regions": func(d *typing.Derivation) {
			for e, s := range d.Instances {
				if e.Var.Name == "same" {
					s.Args[0] = nil
				}
			}
		},
	} {
		p, d := derived(t, src)
		wantRejected(t, p, altered(d, change), typing.Options{}, want)
	}
}

// Each closure's effect has one region of its own, and the effect of the one before.
func TestCheckerRejectsAGapInAChainOfEffects(t *testing.T) {
	const src = `fun chain(xs, ys) = let val f = (fn() => sum(xs, 0),) val g = (fn() => sum(ys, f.0()),) in g end
		do chain(upto(1, 2), upto(1, 3)).0()`
	p, d := derived(t, src)
	for _, effect := range d.Effects {
		maps.DeleteFunc(effect, func(v typing.Var, _ typing.Mode) bool { return v < 0 })
	}
	wantRejected(t, p, altered(d, func(*typing.Derivation) {}), typing.Options{}, "rule 15: the function uses an effect")
}

func TestCheckerRejectsAnUnrecordedWrite(t *testing.T) {
	p, d := derived(t, "fun set(r, xs: list[int]) = ref.set(r, xs) do set(ref.new(Nil), upto(1, 2))")
	for v := range schemeOf(d, "set").Bound {
		delete(d.Effects, v)
	}
	wantRejected(t, p, altered(d, func(*typing.Derivation) {}), typing.Options{}, "rule 15: the function uses a region")
}

func TestCheckerFindsDanglingPointers(t *testing.T) {
	p, d := derived(t, "do (let val p = (2, upto(1, 3)) in fn() => p.0 end)()")
	wantRejected(t, p, d, typing.Options{NoDanglingPointers: true}, "rule 15: the closure may outlive what p points to")
}
