package passtest

import (
	"strings"
	"testing"
)

// Each program would print the right answer from an ordinary build, where a freed
// cell keeps its fields until it is used again. A constant, or a value of a small type
// that does not contain itself, would take no cell.
func TestBuiltRunsCatchAnEarlyFree(t *testing.T) {
	t.Parallel()
	var subjects []subject
	for _, freed := range []string{
		"letregion r: region[cell] in Cell(3 + 4, End) at r end",
		"letregion r: region[cell] in Cell(3 + 4, End) at region.only[cell](r) end",
		"let val b: cell = Cell(3 + 4, End) at outer do region.reset[cell](outer) in b end",
		`let val mark: ref[int] = region.mark[cell](outer) val b: cell = Cell(3 + 4, End) at outer
			do region.collect[((region[cell], ref[int]),), ()](((outer, mark),), ()) in b end`,
	} {
		p := mustParse(t, "type cell = End | Cell(int, cell) do letregion outer: region[cell] in match "+freed+" with | End => () | Cell(n: int, rest: cell) => io.print(int.show(n)) end end")
		subjects = append(subjects, subject{p, Output{Stdout: "7"}})
	}
	failures, err := checkBuilt(t.Context(), subjects)
	if err != nil {
		t.Fatal(err)
	}
	for i, f := range failures {
		if f == nil || !strings.Contains(f.Error(), "read of a freed cell of type cell") {
			t.Errorf("program %d: got %v", i, f)
		}
	}
}
