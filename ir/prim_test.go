package ir_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
)

// outcome returns the constant that the interpreter finds for e, or the name of the
// exception that e raises.
func outcome(t *testing.T, e ir.Expr) (value ir.Const, raised string) {
	t.Helper()
	p := &ir.Program{Bindings: []ir.Binding{ir.Do(e)}}
	_, err := eval.Run(t.Context(), p, eval.Options{Watch: func(at ir.Expr, seen eval.Seen) {
		if at == e {
			value = seen.Const
		}
	}})
	if uncaught, ok := errors.AsType[*eval.Uncaught](err); ok {
		return value, uncaught.Name
	} else if err != nil {
		t.Fatal(err)
	}
	return value, ""
}

func textOf(e ir.Expr) string {
	return strings.TrimSpace(strings.TrimPrefix(ir.Print(&ir.Program{Bindings: []ir.Binding{ir.Do(e)}}), "do"))
}

var (
	inf, nan     = math.Inf(1), math.NaN()
	negativeZero = math.Copysign(0, -1)
)

func TestPrimitivesAtTheirEdges(t *testing.T) {
	i, w, f, s := ir.IntLit, ir.WordLit, ir.FloatLit, ir.StringLit
	const ones, top = math.MaxUint64, 1 << 63
	for op, want := range map[*ir.Op]*ir.Lit{
		ir.IntToWord.Of(i(-1)):            w(ones),
		ir.IntToWord.Of(i(math.MinInt64)): w(top),
		ir.IntToFloat.Of(i(-3)):           f(-3),
		ir.IntToFloat.Of(i(1<<53 + 1)):    f(1 << 53),

		ir.WordAdd.Of(w(ones), w(2)):       w(1),
		ir.WordSub.Of(w(0), w(1)):          w(ones),
		ir.WordMul.Of(w(top+1), w(2)):      w(2),
		ir.WordDiv.Of(w(ones), w(2)):       w(top - 1),
		ir.WordDiv.Of(w(top), w(ones)):     w(0),
		ir.WordMod.Of(w(ones), w(10)):      w(5),
		ir.WordAnd.Of(w(0b1100), w(0b110)): w(0b100),
		ir.WordOr.Of(w(0b1100), w(0b110)):  w(0b1110),
		ir.WordXor.Of(w(0b1100), w(0b110)): w(0b1010),
		ir.WordShl.Of(w(3), w(63)):         w(top),
		ir.WordShl.Of(w(3), w(64)):         w(0),
		ir.WordShr.Of(w(top), w(63)):       w(1),
		ir.WordShr.Of(w(ones), w(ones)):    w(0),
		ir.WordSar.Of(w(top), w(1)):        w(top | top>>1),
		ir.WordSar.Of(w(top), w(ones)):     w(ones),
		ir.WordSar.Of(w(top-1), w(64)):     w(0),
		ir.WordToInt.Of(w(top)):            i(math.MinInt64),

		ir.FloatAdd.Of(f(0.1), f(0.2)):                   f(0.30000000000000004),
		ir.FloatAdd.Of(f(negativeZero), f(negativeZero)): f(negativeZero),
		ir.FloatSub.Of(f(inf), f(inf)):                   f(nan),
		ir.FloatSub.Of(f(1), f(3)):                       f(-2),
		ir.FloatMul.Of(f(math.MaxFloat64), f(2)):         f(inf),
		ir.FloatMul.Of(f(-1), f(0)):                      f(negativeZero),
		ir.FloatDiv.Of(f(1), f(negativeZero)):            f(-inf),
		ir.FloatDiv.Of(f(0), f(0)):                       f(nan),
		ir.FloatNeg.Of(f(0)):                             f(negativeZero),
		ir.FloatAbs.Of(f(negativeZero)):                  f(0),
		ir.FloatSqrt.Of(f(6.25)):                         f(2.5),
		ir.FloatSqrt.Of(f(-1)):                           f(nan),
		ir.FloatSin.Of(f(negativeZero)):                  f(negativeZero),
		ir.FloatSin.Of(f(inf)):                           f(nan),
		ir.FloatCos.Of(f(0)):                             f(1),
		ir.FloatExp.Of(f(-inf)):                          f(0),
		ir.FloatLog.Of(f(0)):                             f(-inf),
		ir.FloatAtan2.Of(f(0), f(-1)):                    f(math.Pi),
		ir.FloatPow.Of(f(2), f(10)):                      f(1024),
		ir.FloatPow.Of(f(nan), f(0)):                     f(1),
		ir.FloatFloor.Of(f(-0.5)):                        f(-1),
		ir.FloatCeil.Of(f(-0.5)):                         f(negativeZero),
		ir.FloatRound.Of(f(2.5)):                         f(2),
		ir.FloatRound.Of(f(-3.5)):                        f(-4),
		ir.FloatToInt.Of(f(-2.9)):                        i(-2),
		ir.FloatToInt.Of(f(-top)):                        i(math.MinInt64),
		ir.FloatFormat.Of(f(0.125), i('f'), i(2)):        s("0.12"),
		ir.FloatFormat.Of(f(1500), i('e'), i(-1)):        s("1.5e+03"),
		ir.FloatFormat.Of(f(-inf), i('g'), i(1000)):      s("-Inf"),

		ir.StringLength.Of(s("é")):                                        i(2),
		ir.StringGet.Of(s("a\xff"), i(1)):                                 i(255),
		ir.StringSlice.Of(s("tilia"), i(1), i(3)):                         s("il"),
		ir.StringSlice.Of(s("tilia"), i(5), i(5)):                         s(""),
		ir.StringOfByte.Of(i(-1)):                                         s("\xff"),
		ir.StringOfBytes.Of(ir.ArrayNew.At(ir.Int, i(2), i(256+'a'))):     s("aa"),
		ir.StringJoin.Of(ir.ArrayNew.At(ir.String, i(3), s("ab"))):        s("ababab"),
		ir.StringJoin.Of(ir.ArrayEmpty.At(ir.String)):                     s(""),
		ir.ArrayLength.At(ir.Int, ir.ArrayNew.At(ir.Int, i(0), i(0))):     i(0),
		ir.ExnName.Of(ir.ExnMake.At(ir.Unit, ir.ExnDiv.Of(), ir.Group())): s("Div"),
	} {
		if got, raised := outcome(t, op); got != want.Value {
			t.Errorf("%s gives %v %s, want %v", textOf(op), got, raised, want.Value)
		}
		if !ir.Identical(ir.TypeOf(op), want.Value.Type()) {
			t.Errorf("%s has the type %v", textOf(op), ir.TypeOf(op))
		}
	}
}

func TestPrimitivesRaiseWhatTheyDeclare(t *testing.T) {
	i, w, f, s := ir.IntLit, ir.WordLit, ir.FloatLit, ir.StringLit
	for op, tag := range map[*ir.Op]*ir.Prim{
		ir.WordDiv.Of(w(1), w(0)):                            ir.ExnDiv,
		ir.WordMod.Of(w(0), w(0)):                            ir.ExnDiv,
		ir.FloatToInt.Of(f(nan)):                             ir.ExnDomain,
		ir.FloatToInt.Of(f(1 << 63)):                         ir.ExnOverflow,
		ir.FloatToInt.Of(f(-inf)):                            ir.ExnOverflow,
		ir.FloatFormat.Of(f(1), i('x'), i(1)):                ir.ExnDomain,
		ir.FloatFormat.Of(f(1), i(256+'f'), i(1)):            ir.ExnDomain,
		ir.FloatFormat.Of(f(1), i('f'), i(-2)):               ir.ExnDomain,
		ir.FloatFormat.Of(f(1), i('f'), i(1001)):             ir.ExnDomain,
		ir.StringGet.Of(s("a"), i(1)):                        ir.ExnSubscript,
		ir.StringGet.Of(s("a"), i(-1)):                       ir.ExnSubscript,
		ir.StringSlice.Of(s("ab"), i(2), i(1)):               ir.ExnSubscript,
		ir.StringSlice.Of(s("ab"), i(0), i(3)):               ir.ExnSubscript,
		ir.ArrayNew.At(ir.Int, i(-1), i(0)):                  ir.ExnSize,
		ir.ArrayNew.At(ir.Int, i(ir.MaxArrayLength+1), i(0)): ir.ExnSize,
	} {
		if got, raised := outcome(t, op); "exn."+raised != tag.Name || !slices.Contains(op.Prim.Raises, tag) {
			t.Errorf("%s gives %v %s, want the declared %s", textOf(op), got, raised, tag.Name)
		}
	}
}

func TestFloatConstants(t *testing.T) {
	if c := ir.FloatConst(negativeZero); c == ir.FloatConst(0) || c.Float() != 0 || !math.Signbit(c.Float()) {
		t.Errorf("negative zero became %v", c)
	}
	if c := ir.FloatConst(math.Float64frombits(math.MaxUint64)); c != ir.FloatConst(nan) || !math.IsNaN(c.Float()) {
		t.Errorf("a NaN with another payload became %v, which is not the one NaN", c)
	}
}

// Passes rewrite by these declarations alone.
func TestPrimitivesObeyTheirLaws(t *testing.T) {
	i, w, f, s := ir.IntLit, ir.WordLit, ir.FloatLit, ir.StringLit
	operands := map[ir.Kind][]ir.Expr{
		ir.IntKind:    {i(0), i(-7), i(3), i(math.MaxInt64), i(math.MinInt64)},
		ir.WordKind:   {w(0), w(6), w(1<<63 + 3), w(math.MaxUint64)},
		ir.FloatKind:  {f(0), f(negativeZero), f(0.1), f(-inf), f(nan)},
		ir.StringKind: {s(""), s("a"), s("bc")},
	}
	same := func(a, b ir.Expr) {
		t.Helper()
		x, raisedX := outcome(t, a)
		if y, raisedY := outcome(t, b); x != y || raisedX != raisedY {
			t.Errorf("%s differs from %s", textOf(a), textOf(b))
		}
	}
	for _, p := range ir.Prims() {
		values := operands[ir.KindOf(p.Result)]
		for _, a := range values {
			if p.Unit != (ir.Const{}) {
				same(p.Of(a, &ir.Lit{Value: p.Unit}), a)
				same(p.Of(&ir.Lit{Value: p.Unit}, a), a)
			}
			for _, b := range values {
				if p.Laws&ir.Commutative != 0 {
					same(p.Of(a, b), p.Of(b, a))
				}
				if p.Laws&ir.Associative == 0 {
					continue
				}
				for _, c := range values {
					same(p.Of(p.Of(a, b), c), p.Of(a, p.Of(b, c)))
					for _, add := range p.Distributes {
						same(p.Of(a, add.Of(b, c)), add.Of(p.Of(a, b), p.Of(a, c)))
					}
				}
			}
		}
	}
}

func TestPredicatesOnPrimitives(t *testing.T) {
	predicates := []struct {
		name  string
		holds func(*ir.Prim) bool
	}{
		{"built-in", (*ir.Prim).IsBuiltIn}, {"pure", (*ir.Prim).Pure}, {"droppable", (*ir.Prim).Droppable}, {"calls", (*ir.Prim).Calls},
		{"tag", (*ir.Prim).IsTag}, {"dyn", (*ir.Prim).IsDyn}, {"check", (*ir.Prim).IsCheck}, {"thunk", (*ir.Prim).IsThunk},
		{"modal", (*ir.Prim).IsModal}, {"refcount", (*ir.Prim).IsRefcount}, {"control", (*ir.Prim).IsControl},
		{"handle", (*ir.Prim).IsHandle}, {"closure", (*ir.Prim).IsClosure}, {"with", (*ir.Prim).IsWith},
		{"import", (*ir.Prim).IsImport}, {"export", (*ir.Prim).IsExport},
	}
	with := ir.With(ir.Group(), []string{"y", "x"}, []ir.Expr{ir.IntLit(1), ir.IntLit(2)}).Prim
	for p, want := range map[*ir.Prim]string{
		ir.IntAddWrap:     "built-in pure droppable",
		ir.IntAdd:         "built-in",
		ir.RefNew:         "built-in droppable",
		ir.RefGet:         "built-in droppable",
		ir.PrintErr:       "built-in",
		ir.ExnPayload:     "built-in droppable",
		ir.ExnOverflow:    "built-in pure droppable tag",
		ir.ExnTag:         "built-in droppable",
		ir.DynIs:          "built-in pure droppable dyn",
		ir.DynFits:        "built-in pure droppable dyn check",
		ir.DynTo:          "built-in dyn check",
		ir.Delay:          "droppable thunk",
		ir.Ready:          "pure droppable thunk",
		ir.Force:          "calls thunk",
		ir.ForceReady:     "droppable thunk",
		ir.Box:            "pure droppable modal",
		ir.BoxOpen:        "pure droppable modal",
		ir.Unbox:          "calls modal",
		ir.RefcountRetain: "built-in refcount",
		ir.Callcc:         "calls control",
		ir.Perform:        "calls control",
		ir.UseHeap:        "calls control",
		ir.Handle(2):      "calls control handle",
		ir.Closure(1):     "pure droppable closure",
		with:              "pure droppable with",

		ir.Import("f", ir.FuncOf(nil, ir.Int)).Prim: "pure droppable import",
		ir.Export("F", ir.IntLit(1)).Prim:           "export",
		{Name: "int.add_wrap", Result: ir.Int}:      "pure droppable",
	} {
		var got []string
		for _, predicate := range predicates {
			if predicate.holds(p) {
				got = append(got, predicate.name)
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s is %q, want %q", p.Name, got, want)
		}
		if p.IsBuiltIn() != slices.Contains(ir.Prims(), p) {
			t.Errorf("IsBuiltIn and Prims disagree about %s", p.Name)
		}
	}
	if got := with.Labels(); !slices.Equal(got, []string{"y", "x"}) {
		t.Errorf("the labels %q are not in the order of the operands", got)
	}
}
