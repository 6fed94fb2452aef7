package eval

import (
	"go/token"
	"math"
	"math/big"
	"testing"

	"github.com/tilia-ir/tilia/ir"
)

func TestEveryPrimitiveIsDefined(t *testing.T) {
	for _, p := range ir.Prims() {
		if primitives[p] == nil && !p.IsDyn() {
			t.Errorf("%s has no definition", p.Name)
		}
	}
}

func TestCheckedArithmetic(t *testing.T) {
	floor := func(z, a, b *big.Int) *big.Int {
		q := new(big.Rat).SetFrac(a, b)
		return z.Div(q.Num(), q.Denom()) // the denominator is positive
	}
	exact := map[*ir.Prim]func(z, a, b *big.Int) *big.Int{
		ir.IntAdd: (*big.Int).Add, ir.IntSub: (*big.Int).Sub, ir.IntMul: (*big.Int).Mul,
		ir.IntQuot: (*big.Int).Quo, ir.IntRem: (*big.Int).Rem, ir.IntDiv: floor,
		ir.IntMod: func(z, a, b *big.Int) *big.Int { return z.Sub(a, z.Mul(floor(z, a, b), b)) },
	}
	edges := []int64{math.MinInt64}
	for _, n := range []int64{0, 1, 2, 7, 1 << 31, 1 << 32, 3037000499, 3037000500, 1 << 62, math.MaxInt64} {
		edges = append(edges, n, -n)
	}
	for prim, f := range exact {
		for _, a := range edges {
			for _, b := range edges {
				var want value
				var wantErr error
				if b == 0 && prim.Raises[0] == ir.ExnDiv {
					wantErr = raised{ir.ExnDiv}
				} else if z := f(new(big.Int), big.NewInt(a), big.NewInt(b)); z.IsInt64() {
					want = intValue(z.Int64())
				} else {
					wantErr = raised{ir.ExnOverflow}
				}
				if got, err := primitives[prim](nil, []value{intValue(a), intValue(b)}); got != want || err != wantErr {
					t.Errorf("%s(%d, %d) = %d, %v; want %d, %v", prim.Name, a, b, got.int(), err, want.int(), wantErr)
				}
			}
		}
	}
}

func TestFold(t *testing.T) {
	const refused = ""
	for src, want := range map[string]string{
		"9223372036854775807 +% 1":             "-9223372036854775808",
		"9223372036854775807 + 1":              refused,
		"int.neg(-9223372036854775808)":        refused,
		"-7 / 2":                               "-4",
		"2 >= 2":                               "true",
		"int.show(-3)":                         `"-3"`,
		"int.to_word(-1)":                      "0w18446744073709551615",
		"word.sub(0w0, 0w1)":                   "0w18446744073709551615",
		"word.mod(0w1, 0w0)":                   refused,
		"word.shl(0w1, 0w64)":                  "0w0",
		"word.sar(0wx8000000000000000, 0w200)": "0w18446744073709551615",
		"word.lt(0wx8000000000000000, 0w1)":    "false",
		"0.1 +. 0.2":                           "0.30000000000000004",
		"1.0 /. -0.0":                          "-inf",
		"float.neg(0.0)":                       "-0.0",
		"float.round(2.5)":                     "2.0",
		"nan == nan":                           "false",
		"float.le(nan, nan)":                   "false",
		"float.to_int(-2.9)":                   "-2",
		"float.to_int(-9223372036854775808.0)": "-9223372036854775808",
		"float.to_int(9223372036854775808.0)":  refused,
		"float.to_int(nan)":                    refused,
		"float.format(1.25, 102, 1)":           `"1.2"`,
		"float.format(1.25, 120, 1)":           refused,
		"float.format(1.25, 102, 1001)":        refused,
		`"a" ^ "b"`:                            `"ab"`,
		`"a" != "a"`:                           "false",
		`string.get("\xff", 0)`:                "255",
		`string.get("a", 1)`:                   refused,
		`string.slice("abc", 1, 3)`:            `"bc"`,
		`string.slice("abc", 2, 1)`:            refused,
		"string.of_byte(456)":                  `"\xc8"`,
		`io.print("a")`:                        refused,
		`ref.new(1)`:                           refused,
		`exn.Div()`:                            refused,
		`1 + "a"`:                              refused,
		`1 == 0w1`:                             refused,
	} {
		p, err := ir.Parse(token.NewFileSet(), "fold.til", []byte("do "+src))
		if err != nil {
			t.Fatal(err)
		}
		op := p.Bindings[0].(*ir.Val).Value.(*ir.Op)
		var args []ir.Const
		for _, arg := range op.Args {
			args = append(args, arg.(*ir.Lit).Value)
		}
		got := refused
		switch e, _ := Fold(op.Prim, args); e := e.(type) {
		case *ir.Lit:
			got = e.Value.String()
		case *ir.Construct:
			got = e.Con.Name
		}
		if got != want {
			t.Errorf("%s folds to %q, want %q", src, got, want)
		}
	}
}

func TestFoldRefusesMalformed(t *testing.T) {
	for _, prim := range []*ir.Prim{nil, ir.IntAdd, ir.IntNeg, {Name: "unknown"}} {
		if e, ok := Fold(prim, []ir.Const{{}}); ok {
			t.Errorf("%v folds to %v", prim, e)
		}
	}
}
