package generate

import (
	"math"
	"strconv"
	"strings"

	"github.com/tilia-ir/tilia/ir"
)

// awkwardNames are reserved in Go or in the text form, are what a backend might
// call its own things, or become one another when they are mangled.
var awkwardNames = append(strings.Fields(`
	func type var go range select map chan default interface struct package import return goto switch defer for
	nil true false len cap new make append copy panic recover error any int64 uint64 float64 string bool byte iota min
	main init Run _ fmt os io math strconv strings bufio bits errors runtime rt r t v x e err exn tag ok pool region
	stdout out result next loop unit int list ref eq end fn val let match with at in inf nan
	x1 x_1 x_2 x__2 X x' x'' x_ _x a.b a_b a-b 1st 0 + ++ :: @ <= é É 名前 λ %d \n " */ //`), "a b", " ")

func (g *generator) name(prefix string) string {
	if g.awkward && g.chance(70) {
		return pick(g, awkwardNames...)
	}
	g.serial++
	return prefix + strconv.Itoa(g.serial)
}

func (g *generator) newVar(t ir.Type) *ir.Var {
	prefix := "x"
	if ir.KindOf(t) == ir.FuncKind {
		prefix = "f"
	}
	return ir.NewVar(g.name(prefix), t)
}

func (g *generator) newVars(ts []ir.Type) []*ir.Var {
	vars := make([]*ir.Var, len(ts))
	for i, t := range ts {
		vars[i] = g.newVar(t)
	}
	return vars
}

var (
	extremeInts = []int64{0, -1, math.MinInt64, math.MaxInt64}

	edgeInts = []int64{
		0, 1, -1, 2, -2, 7, -7, 63, 64, 255, 256, 1 << 31, -1 << 31, 1 << 32, 3037000500, 1<<53 + 1, 1 << 62, -1 << 62,
		math.MaxInt64, math.MaxInt64 - 1, math.MinInt64, math.MinInt64 + 1,
	}
	edgeWords  = []uint64{0, 1, 2, 31, 32, 63, 64, 65, 255, 1 << 32, 1<<63 - 1, 1 << 63, math.MaxUint64}
	edgeFloats = []float64{
		0, math.Copysign(0, -1), 1, -1, 0.1, 0.2, 0.5, -0.5, 1.5, 2.5, 3, 1e16, 1e-300, 1 << 53, 1 << 63, -(1 << 63),
		math.MaxFloat64, math.SmallestNonzeroFloat64, math.Inf(1), math.Inf(-1), math.NaN(),
	}
	edgeStrings = []string{"", "a", "b", "ab", "abc", "\x00", "\xff\xfe", "é", "\"`\\", "%d%s", "*/ //", "\r\n"}
)

// literal returns a constant of type t, which is at an edge so many times in a hundred.
func (g *generator) literal(t ir.Type, edgePercent int) *ir.Lit {
	edge := g.chance(edgePercent)
	switch kind := ir.KindOf(t); {
	case kind == ir.IntKind && edge:
		return ir.IntLit(pick(g, edgeInts...))
	case kind == ir.IntKind:
		return g.number(-2, 9)
	case kind == ir.WordKind && edge:
		return ir.WordLit(pick(g, edgeWords...))
	case kind == ir.WordKind:
		return ir.WordLit(g.rand.Uint64N(20))
	case kind == ir.FloatKind && edge:
		return ir.FloatLit(pick(g, edgeFloats...))
	case kind == ir.FloatKind:
		return ir.FloatLit(float64(g.between(-30, 70)) / 10)
	case edge:
		return ir.StringLit(pick(g, edgeStrings...))
	}
	return ir.StringLit(pick(g, "a", "ash", "elm", "lime", "oak", "yew"))
}

func (g *generator) number(low, high int) *ir.Lit { return ir.IntLit(int64(g.between(low, high))) }
