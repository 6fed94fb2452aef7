package stage_test

import (
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/stage"
)

// TestTheorem1 checks that a term of Mini-ML₂ has a type exactly if its translation
// has the translation of that type. The rules of section 4.2 are written out below.
func TestTheorem1(t *testing.T) {
	pipeline := passes.Pipeline{infer.Pass(infer.Options{}), stage.Pass(stage.Options{Fuel: 500})}
	var typed, illTyped, illStaged int
	for seed := range uint64(1500) {
		r := twoLevelSource{rand.New(rand.NewPCG(seed, 1))}
		e := r.term(r.typ(2, false), nil, 4)
		want := e.typeIn(false, nil)

		var got ir.Type
		lowering := newLowering()
		source := &ir.Program{Types: []*ir.TypeDecl{lowering.nat}, Bindings: []ir.Binding{ir.Bind(ir.NewVar("e", nil), lowering.term(e))}}
		p, err := stage.Embed(source, func(e ir.Expr) bool { return e.Source().Tag == runTimeTag })
		if err == nil {
			_, err = pipeline.RunWith(t.Context(), p, passes.Options{Verify: true, After: func(_ passes.Pass, out *ir.Program) {
				if got == nil {
					got = out.Bindings[0].(*ir.Val).Var.Type
				}
			}})
		}
		_, crashed := errors.AsType[*passes.PassError](err)
		switch {
		case crashed || (want == nil) != (err != nil):
			t.Fatalf("seed %d: typed in two levels: %v; its translation: %v\n%s", seed, want != nil, err, ir.Print(source))
		case err == nil && !ir.Identical(got, lowering.typ(want, false)):
			t.Fatalf("seed %d: got the type %v, want %v", seed, got, lowering.typ(want, false))
		case err == nil:
			typed++
		case strings.Contains(err.Error(), "belongs to stage"):
			illStaged++
		default:
			illTyped++
		}
	}
	t.Logf("%d terms are typed, %d use a variable in the wrong stage, and %d have another fault", typed, illStaged, illTyped)
	if min(typed, illTyped, illStaged) < 100 {
		t.Error("too few of some sort to tell")
	}
}

// A twoLevelType is nat, or else an arrow or a product of a and b.
type twoLevelType struct {
	runTime bool
	form    string
	a, b    *twoLevelType
}

func (t *twoLevelType) is(form string, runTime bool) bool {
	return t != nil && t.form == form && t.runTime == runTime
}

func (t *twoLevelType) equal(u *twoLevelType) bool {
	return t != nil && u.is(t.form, t.runTime) && (t.form == "nat" || t.a.equal(u.a) && t.b.equal(u.b))
}

type twoLevelVar struct {
	runTime bool
	typ     *twoLevelType
}

type twoLevelTerm struct {
	runTime bool
	form    string
	x, f    *twoLevelVar // what it binds or uses; f is the function of a fix
	parts   []*twoLevelTerm
}

// typeIn is ⊢ʳ if inRunTime and otherwise ⊢ᶜ. It returns nil if there is no derivation.
func (e *twoLevelTerm) typeIn(inRunTime bool, scope map[*twoLevelVar]bool) *twoLevelType {
	inner := map[*twoLevelVar]bool{}
	maps.Copy(inner, scope)
	if !e.runTime { // down drops Γ
		maps.DeleteFunc(inner, func(v *twoLevelVar, _ bool) bool { return v.runTime })
	}
	if e.form != "var" && e.x != nil {
		inner[e.x] = true
	}
	if e.f != nil {
		inner[e.f] = true
	}
	var parts []*twoLevelType
	for _, part := range e.parts {
		if parts = append(parts, part.typeIn(e.runTime, inner)); parts[len(parts)-1] == nil {
			return nil
		}
	}
	t := e.conclude(parts, inner)
	if t != nil && inRunTime && !t.runTime {
		return nil
	}
	return t
}

func (e *twoLevelTerm) conclude(parts []*twoLevelType, scope map[*twoLevelVar]bool) *twoLevelType {
	switch phase := e.runTime; {
	case e.form == "var" && scope[e.x] && e.x.runTime == phase:
		return e.x.typ
	case e.form == "fn":
		return &twoLevelType{phase, "->", e.x.typ, parts[0]}
	case e.form == "fix" && parts[0].equal(e.f.typ.b):
		return e.f.typ
	case e.form == "apply" && parts[0].is("->", phase) && parts[0].a.equal(parts[1]):
		return parts[0].b
	case e.form == "pair":
		return &twoLevelType{phase, "*", parts[0], parts[1]}
	case e.form == "fst" && parts[0].is("*", phase):
		return parts[0].a
	case e.form == "snd" && parts[0].is("*", phase):
		return parts[0].b
	case e.form == "z", e.form == "s" && parts[0].is("nat", phase):
		return &twoLevelType{runTime: phase, form: "nat"}
	case e.form == "case" && parts[0].is("nat", phase) && parts[1].equal(parts[2]):
		return parts[1]
	}
	return nil
}

// A twoLevelSource makes terms that are mostly well-typed. It pays no heed to which
// variables a change of phase hides, and now and then mistakes a type or a phase.
type twoLevelSource struct{ *rand.Rand }

func (r twoLevelSource) typ(depth int, runTime bool) *twoLevelType {
	t := &twoLevelType{runTime: runTime || r.IntN(2) == 0, form: "nat"}
	if depth > 0 && r.IntN(3) > 0 {
		t.form, t.a, t.b = []string{"->", "->", "*"}[r.IntN(3)], r.typ(depth-1, t.runTime), r.typ(depth-1, t.runTime)
	}
	return t
}

func (r twoLevelSource) term(t *twoLevelType, vars []*twoLevelVar, depth int) *twoLevelTerm {
	if r.IntN(120) == 0 {
		t = r.typ(1, false)
	}
	for _, v := range slices.Backward(vars) {
		if v.typ.equal(t) && r.IntN(max(depth, 0)+1) == 0 {
			return &twoLevelTerm{runTime: v.runTime != (r.IntN(30) == 0), form: "var", x: v}
		}
	}
	e := &twoLevelTerm{runTime: t.runTime}
	part := func(t *twoLevelType, bound ...*twoLevelVar) {
		e.parts = append(e.parts, r.term(t, slices.Concat(vars, bound), depth-1))
	}
	if depth > 0 && r.IntN(2) == 0 {
		e.runTime = t.runTime && r.IntN(3) > 0
		other := r.typ(1, e.runTime)
		switch e.form = []string{"apply", "apply", "fst", "snd", "case"}[r.IntN(5)]; e.form {
		case "apply":
			part(&twoLevelType{e.runTime, "->", other, t})
			part(other)
		case "fst":
			part(&twoLevelType{e.runTime, "*", t, other})
		case "snd":
			part(&twoLevelType{e.runTime, "*", other, t})
		default:
			e.x = &twoLevelVar{e.runTime, &twoLevelType{runTime: e.runTime, form: "nat"}}
			part(e.x.typ)
			part(t)
			part(t, e.x)
		}
		return e
	}
	switch {
	case t.form == "->" && r.IntN(4) == 0:
		e.form, e.x, e.f = "fix", &twoLevelVar{e.runTime, t.a}, &twoLevelVar{e.runTime, t}
		part(t.b, e.f, e.x)
	case t.form == "->":
		e.form, e.x = "fn", &twoLevelVar{e.runTime, t.a}
		part(t.b, e.x)
	case t.form == "*":
		e.form = "pair"
		part(t.a)
		part(t.b)
	case depth > 0:
		e.form = "s"
		part(t)
	default:
		e.form = "z"
	}
	return e
}

const runTimeTag = 1

// A lowering writes a two-level term in the IR, with its phases in the tags.
type lowering struct {
	nat        *ir.TypeDecl
	zero, succ *ir.Con
	vars       map[*twoLevelVar]*ir.Var
}

func newLowering() *lowering {
	nat := ir.NewData("nat")
	return &lowering{nat, nat.AddCon("Z"), nat.AddCon("S", nat.Of()), map[*twoLevelVar]*ir.Var{}}
}

// typ is ‖t‖ if inRunTime and otherwise |t|.
func (l *lowering) typ(t *twoLevelType, inRunTime bool) ir.Type {
	switch {
	case t.runTime && !inRunTime:
		return ir.BoxOf(l.typ(t, true))
	case t.form == "->":
		return ir.FuncOf([]ir.Type{l.typ(t.a, inRunTime)}, l.typ(t.b, inRunTime))
	case t.form == "*":
		return ir.TupleOf(l.typ(t.a, inRunTime), l.typ(t.b, inRunTime))
	}
	return l.nat.Of()
}

func (l *lowering) variable(v *twoLevelVar) *ir.Var {
	if l.vars[v] == nil {
		l.vars[v] = ir.NewVar("x", l.typ(v.typ, v.runTime))
	}
	return l.vars[v]
}

func (l *lowering) term(e *twoLevelTerm) ir.Expr {
	var o ir.Origin
	if e.runTime {
		o.Tag = runTimeTag
	}
	var parts []ir.Expr
	for _, part := range e.parts {
		parts = append(parts, l.term(part))
	}
	switch e.form {
	case "var":
		return ir.At(o, ir.Use(l.variable(e.x)))
	case "fn":
		return ir.At(o, ir.Fn([]*ir.Var{l.variable(e.x)}, parts[0]))
	case "fix":
		f := l.variable(e.f)
		return &ir.Block{Origin: o, Bindings: []ir.Binding{ir.Define(f, []*ir.Var{l.variable(e.x)}, parts[0])}, Body: ir.At(o, ir.Use(f))}
	case "apply":
		return ir.At(o, ir.Apply(parts[0], parts[1]))
	case "pair":
		return ir.At(o, ir.Group(parts...))
	case "fst":
		return ir.At(o, ir.Elem(parts[0], 0))
	case "snd":
		return ir.At(o, ir.Elem(parts[0], 1))
	case "z":
		return ir.At(o, l.zero.Of())
	case "s":
		return ir.At(o, l.succ.Of(parts...))
	}
	return ir.At(o, ir.Switch(parts[0], ir.Case(l.zero, nil, parts[1]), ir.Case(l.succ, []*ir.Var{l.variable(e.x)}, parts[2])))
}
