package standard

import (
	"slices"
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

func TestOrderHasItsReasons(t *testing.T) {
	names := namesOf(Pipeline())
	explained := map[[2]string]bool{}
	for _, r := range reasons {
		if first := slices.Index(names, r.first); first < 0 || !slices.Contains(names[first+1:], r.then) {
			t.Errorf("%s must come before %s: %s", r.first, r.then, r.why)
		}
		explained[[2]string{r.first, r.then}] = true
	}
	for i, name := range names[1:] {
		if !explained[[2]string{names[i], name}] {
			t.Errorf("no reason is given for %s to follow %s", name, names[i])
		}
	}
}

func TestEachOptionalPassCanBeSkipped(t *testing.T) {
	x := ir.NewVar("x", nil)
	p := &ir.Program{Bindings: []ir.Binding{ir.Define(ir.NewVar("id", nil), []*ir.Var{x}, ir.Use(x))}}
	for _, name := range namesOf(Pipeline())[1:] {
		if name == "mono" {
			continue
		}
		pl, err := Pipeline().Without(name)
		others := slices.DeleteFunc(namesOf(Pipeline()), func(other string) bool { return other == name })
		if err != nil || !slices.Equal(namesOf(pl), others) {
			t.Fatalf("Without(%q) = %v, %v", name, namesOf(pl), err)
		}
		if _, err := pl.Run(t.Context(), p); err != nil {
			t.Errorf("without %s: %v", name, err)
		}
	}
}

func TestUnknownName(t *testing.T) {
	if _, err := Pipeline().Select("infer", "nothing"); err == nil {
		t.Error("Named accepts an unknown pass")
	}
	if _, err := Pipeline().Without("nothing"); err == nil {
		t.Error("Without accepts an unknown pass")
	}
}

func namesOf(pl passes.Pipeline) (names []string) {
	for _, pass := range pl {
		names = append(names, pass.Name)
	}
	return names
}
