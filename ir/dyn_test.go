package ir_test

import (
	"go/token"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
)

func TestDynFaults(t *testing.T) {
	for src, want := range map[string]string{
		`fun f(x: dyn): bool = dyn.is(x)`:         "t.til:1:23: dyn.is needs its kind",
		`fun f['a](x: 'a): dyn = dyn.of(x)`:       "t.til:1:25: the kind of dyn.of must be written in full",
		`fun f(x: dyn): bool = dyn.is[ref[_]](x)`: "t.til:1:23: the kind of dyn.is must be written in full",
		`do dyn.of(dyn.of(1))`:                    "t.til:1:4: dyn cannot be the kind of dyn.of",
		`do dyn.of(1) == dyn.of(1)`:               "values of type dyn cannot be compared",
		`prim p(dyn): int`:                        "primitive p cannot mention the type dyn",
	} {
		p, err := ir.Parse(token.NewFileSet(), "t.til", []byte(src))
		if err == nil {
			err = ir.Check(p)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", src, err, want)
		}
	}
}
