package effects_test

import (
	"slices"
	"testing"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes/infer"
)

func typed(t *testing.T, src string) *ir.Program {
	t.Helper()
	return irtest.Compile(t, src, infer.Pass(infer.Options{}))
}

func TestSlots(t *testing.T) {
	const co, contra, in = effects.Covariant, effects.Contravariant, effects.Invariant
	list := ir.NewData("list")
	f := ir.FuncOf([]ir.Type{ir.Int}, ir.Int)
	list.AddCon("Nil")
	list.AddCon("Cons", f, list.Of())
	for _, test := range []struct {
		typ       ir.Type
		dataSlots int
		want      []effects.Variance
	}{
		{ir.Int, 8, nil},
		{ir.TupleOf(f, ir.Int, f), 0, []effects.Variance{co, co}},
		{ir.FuncOf([]ir.Type{ir.FuncOf([]ir.Type{f}, f)}, f), 0, []effects.Variance{co, contra, co, contra, co}},
		{ir.RefOf(f), 0, []effects.Variance{in}},
		{list.Of(), 0, nil},
		{list.Of(), 1, nil},
		{list.Of(), 2, []effects.Variance{co, co}},
	} {
		flow := effects.Trace(&ir.Program{Types: []*ir.TypeDecl{list}}, new(effects.Store), effects.TraceOptions{DataSlots: test.dataSlots})
		var got []effects.Variance
		for _, s := range flow.Slots(test.typ) {
			got = append(got, s.Variance)
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%v with DataSlots %d has variances %v, want %v", test.typ, test.dataSlots, got, test.want)
		}
	}
}

// Each program binds got, and the test asks which of a, b and c it may be.
func TestTrace(t *testing.T) {
	const prelude = `
		type holder = Box((int) -> int)
		type funs = Nil | Cons(int, (int) -> int, funs)
		fun a(x: int) = x and b(x: int) = x
		val c = fn(x: int) => x
		fun open(x) = match x with | Box(f) => f end
	`
	for _, test := range []struct {
		name, src string
		dataSlots int
		want      string
	}{
		{"branches", `val got = if true then a else c`, 0, "ac"},
		{"no flow backwards", `val got = a  val other = if true then got else b`, 0, "a"},
		{"tuple", `val got = (a, 1, b).2`, 0, "b"},
		{"record", `val got = {p = a, q = b}.p`, 0, "a"},
		{"result", `fun id(f: (int) -> int) = f  val got = id(a)  do id(b)`, 0, "ab"},
		{"callback", `fun give(k: ((int) -> int) -> (int) -> int) = k(b)  val got = give(fn(f) => f)`, 0, "b"},
		{"ref", `val r = ref.new(a)  val s = if true then r else r  do ref.set(s, c)  val got = ref.get(r)`, 0, "ac"},
		{"array", `val r = array.new(1, a)  do array.set(r, 0, b)  val got = array.get(r, 0)`, 0, "ab"},
		{"join", `val got = join k(f) = f in if true then jump k(b) else c end`, 0, "bc"},
		{"payload", `val T = exn.tag("T")  val got = try if true then a else raise exn.make(T, b) catch e => exn.payload(T, e) end`, 0, "ab"},
		{"shared fields", `val other = Box(a)  val got = open(Box(b))`, 0, "ab"},
		{"own fields", `val other = Box(a)  val got = open(Box(b))`, 4, "b"},
		{"region", `val got = letregion r: region[holder] in open(Box(c) at r) end`, 4, "c"},
		{"hole", `val got = open(ctx.apply(extend ctx.empty() with Box(_), c))`, 0, "c"},
		{"beside the hole", `val got = match ctx.apply(extend ctx.empty() with Cons(_, b, Nil), 1) with | Cons(n, f, r) => f | _ => a end`, 4, "ab"},
	} {
		t.Run(test.name, func(t *testing.T) {
			p := typed(t, prelude+test.src)
			flow := effects.Trace(p, new(effects.Store), effects.TraceOptions{DataSlots: test.dataSlots})
			g := bitGraph()
			for _, e := range flow.Edges {
				g.Flow(e.From, e.To, effects.Reason{})
			}
			arrows := map[string]effects.Var{}
			for v := range ir.Binders(p.Body()) {
				if ir.KindOf(v.Type) == ir.FuncKind {
					arrows[v.Name] = flow.Var(v)[0]
				}
			}
			for i, name := range "abc" {
				g.AtLeast(arrows[string(name)], 1<<i, effects.Reason{})
			}
			g.Solve()
			got := ""
			for i, name := range "abc" {
				if g.Value(arrows["got"])&(1<<i) != 0 {
					got += string(name)
				}
			}
			if got != test.want {
				t.Errorf("may be %q, want %q", got, test.want)
			}
		})
	}
}

func TestTypesThatShareParts(t *testing.T) {
	const depth = 80
	v := ir.NewVar("p", ir.FuncOf(nil, ir.Int))
	p := &ir.Program{Bindings: []ir.Binding{ir.Bind(v, ir.Fn(nil, ir.IntLit(0)))}}
	for range depth {
		fn := ir.Fn(nil, ir.Group(ir.Use(v), ir.Use(v)))
		v = ir.NewVar("p", ir.TypeOf(fn))
		p.Bindings = append(p.Bindings, ir.Bind(v, fn))
	}
	var store effects.Store
	effects.Trace(p, &store, effects.TraceOptions{})
	if store.Len() > 10*depth {
		t.Errorf("%d variables for %d bindings", store.Len(), depth)
	}
}
