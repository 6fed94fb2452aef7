package passes_test

import (
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes/standard"
)

// Only the last ref is local, however simple the passes make the others.
func TestRefsDoNotBecomeLocal(t *testing.T) {
	res, err := standard.Pipeline().Run(t.Context(), irtest.Parse(t, `
		val one = 1
		fun make() = ref.local(1)
		val named = ref.local(one)
		val made = make()
		val delayed = ref.local(delay(1))
		val local = ref.local(1)
		do ref.set(named, 2)  do ref.set(made, 2)  do ref.set(delayed, ready(2))  do ref.set(local, 2)
		fun show(n) = io.print(int.show(n))
		do (import[(() -> ()) -> ()] "apply")(fn() =>
		  let do show(ref.get(named))  do show(ref.get(made))  do show(force(ref.get(delayed))) in show(ref.get(local)) end)`))
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	_, err = eval.Run(t.Context(), res.Program, eval.Options{Stdout: &out, Funcs: map[string]any{"apply": func(f func()) { f() }}})
	if want := "2221"; err != nil || out.String() != want {
		t.Errorf("got %q and error %v, want %q", &out, err, want)
	}
}
