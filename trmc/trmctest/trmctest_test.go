package trmctest_test

import (
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/trmc"
	"github.com/tilia-ir/tilia/trmc/trmctest"
)

func TestCheckFindsFaults(t *testing.T) {
	ints := []string{"n"}
	for want, d := range map[string]trmctest.Domain{
		"breaks (appctx): □ applied to": {
			Prelude:  "fun plus @associative @unit(1) (a, b) = a +% b",
			Contexts: []string{"plus(n, □)"}, Values: ints,
		},
		"breaks (appcomp)": {
			Prelude:  "fun mean @associative (a, b) = (a + b) / 2",
			Contexts: []string{"mean(n, □)"}, Values: ints,
		},
		`prints "`: {
			Prelude:  `fun loud @associative @unit(0) (a, b) = let do io.print("!") in a +% b end`,
			Contexts: []string{"loud(n, □)"}, Values: ints,
		},
		"does not accept n + □: int.add is not associative": {Contexts: []string{"n +% □", "n + □"}, Values: ints},
		"cannot use the instance left":                      {Contexts: []string{"n -% □"}, Values: ints},
		"needs exactly one hole":                            {Contexts: []string{"n"}, Values: ints},
		"needs a context and a value":                       {},
	} {
		if err := trmctest.Check(t.Context(), trmc.Left(), d); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
