package ir_test

import (
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
)

func TestForeignFormsPrintAsWritten(t *testing.T) {
	src := irtest.ReadFile(t, "testdata/foreign.til")
	p := parse(t, src)
	if err := ir.Check(p); err != nil {
		t.Fatal(err)
	}
	if got := ir.Print(p); got != src {
		t.Errorf("Print gives\n%s", got)
	}
	roundTrip(t, p)
	for _, word := range []string{" @guarded", " @commutative", ", Size", "strings.", "*", " raise Bad", "Upper", "port N"} {
		other := strings.Replace(src, word, map[string]string{"port N": "port M"}[word], 1)
		if ir.Equal(p, parse(t, other)) {
			t.Errorf("Equal overlooks %q", word)
		}
	}
}

func TestVariablesDoNotHideDeclaredPrimitives(t *testing.T) {
	twice := &ir.Prim{Name: "my.twice", Params: []ir.Type{ir.Int}, Result: ir.Int}
	my := ir.NewVar("my", ir.Int)
	roundTrip(t, &ir.Program{Prims: []*ir.Prim{twice}, Bindings: []ir.Binding{ir.Bind(my, ir.IntLit(1)), ir.Do(twice.Of(ir.Use(my)))}})
}

func TestForeignFaults(t *testing.T) {
	for src, want := range map[string]string{
		"prim f(): int prim f(): int":       "1:20: primitive f is declared twice",
		"prim `a b`(): int":                 `1:6: "a b" cannot name a primitive`,
		"prim f(_): int":                    "1:6: primitive f needs its types in full",
		"type t = A prim f(ref[t]): int":    "1:17: primitive f cannot mention the type t",
		"prim f(): () -> int":               "1:6: primitive f cannot mention the type () -> int",
		"prim f(int): int @commutative":     "1:6: primitive f has laws",
		"prim f(int, int): () @associative": "1:6: primitive f is associative",
		"prim f(): int @pure":               "1:16: unknown property pure",
		"prim f(): int @raises(make)":       "1:23: make is not a predefined tag",
		"type t = import strings":           "1:17: expected a Go name in quotes",
		"type t do fn(x: t) => x == x":      "1:25: values of type t cannot be compared",
		`do import[float] "math.Pi"`:        `1:4: import "math.Pi" has type float, want a function type`,
		`do import[() -> ()] "f" raise 1`:   "1:31: argument 1 of import has type int, want tag[string]",
		"do fn() => export X = 1":           "1:12: export X is inside a function",
		"do let prim f(): int in 1 end":     `1:8: expected "in"`,
	} {
		p, err := ir.Parse(nil, "t.til", []byte(src))
		if err == nil {
			err = ir.Check(p)
		}
		if err == nil || !strings.HasPrefix(err.Error(), "t.til:"+want) {
			t.Errorf("%q: got %v, want %s", src, err, want)
		}
	}
}
