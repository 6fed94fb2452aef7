package ir_test

import (
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
)

func TestRecordsPrintAsWritten(t *testing.T) {
	for _, src := range []string{
		`val p: {y: int, x: int} = {y = 1, x = 2}`,
		`do {y = 1 + 2, x = 3 + 4}`,
		`do {() with y = 1, x = 2}`,
		`do {{x = 1} with y = 2, x = "a"}`,
		`do {(raise[{x: int}] exn.make(exn.Div(), ())) with x = 1}`,
		`fun f(p) = {p with[{x: int}, int] x = 1}`,
		`fun f['r, 'f](p: {| 'r}, q: {x from 'f, y: int, z from () | 'r}, r: {x from 'f}, s: {from: int | _}) = p`,
	} {
		p, err := ir.Parse(nil, "t.til", []byte(src))
		if err == nil {
			err = ir.CheckUntyped(p)
		}
		if err != nil {
			t.Errorf("%s: %v", src, err)
		} else if got := strings.TrimSpace(ir.Print(p)); got != src {
			t.Errorf("got  %s\nwant %s", got, src)
		}
	}
}

func TestRecordFaults(t *testing.T) {
	for _, test := range []struct{ src, want string }{
		{`val p: {x: int, y: int} = {y = 1 + 2, x = 3 + 4}`, ``},
		{`val p: {x: int | {x: bool, y: int}} = {x = 1, y = 2}`, ``},
		{`fun f['r](p: {x from 'r | 'r}): {| 'r} = p`, ``},
		{`val p: {x: int, x: int} = 1`, `1:17: label x appears twice`},
		{`do {() with x = 1, x = 2}`, `1:4: label x appears twice`},
		{`do {y = 1, x = 2}.0`, `1:19: .0 is ambiguous, since the fields of the record are not written in order: select by label`},
		{`do {() with}`, `1:12: expected a field`},
		{`val p: {x: int | int} = 1`, `1:18: expected a record type or a type variable, found int`},
		{`do {1 with x = 1}`, `1:4: cannot add a field to a value of type int, which is not a record`},
		{`fun f['r](p: 'r): {x: int | 'r} = {p with x = 1}`, `1:35: cannot add a field to a value of type 'r`},
		{`fun f['r](p: {x from 'r}): int = p.x`, `1:36: type {x from 'r} has no field x`},
		{`fun f['r](p: {x: int | 'r}): int = p.0`, `1:38: type {x: int | 'r} has no element 0`},
		{`fun f['r](p: {x: () -> () | 'r}): bool = p == p`, `1:44: values of type {x: () -> () | 'r} cannot be compared`},
		{`fun f['r](p: {k: ctx[int, int] | 'r}): int = ctx.apply(p.k, 1) + ctx.apply(p.k, 2)`, `1:76: context p may have been used already`},
		{`prim p['r]({x: int | 'r}): int`, `1:6: primitive p cannot mention the type {x: int | 'r}`},
		{`do import[({y: int, x: int}) -> ()] "f" do import[({x: int, y: int}) -> ()] "g"`, `1:52: an earlier import has these fields in the order [y x]`},
	} {
		p, err := ir.Parse(nil, "t.til", []byte(test.src))
		if err == nil {
			err = ir.Check(p)
		}
		if (err == nil) != (test.want == "") || err != nil && !strings.HasPrefix(err.Error(), "t.til:"+test.want) {
			t.Errorf("%s\n got %v\nwant %s", test.src, err, test.want)
		}
	}
}

func TestRecordsBuiltByHand(t *testing.T) {
	one, r := ir.IntLit(1), &ir.TypeVar{Name: "r"}
	typed := func(t ir.Type) ir.Expr {
		f := &ir.Var{Name: "f", TypeParams: []*ir.TypeVar{r}}
		return ir.Let([]ir.Binding{ir.Define(f, []*ir.Var{ir.NewVar("p", t)}, one)}, one)
	}
	for want, e := range map[string]ir.Expr{
		"are not sorted":            &ir.Tuple{Elems: []ir.Expr{one, one}, Labels: []string{"y", "x"}},
		"wrong number of labels":    ir.Record(ir.Origin{}, []string{"x"}, []ir.Expr{one, one}),
		"wrong number of arguments": ir.With(ir.Group(), []string{"x"}, nil),
		"missing field":             ir.With(ir.Group(), nil, nil),
		"not in normal form":        typed(&ir.RowType{Rest: ir.RowOf(nil, r)}),
		"missing type":              typed((*ir.RowType)(nil)),
	} {
		if err := ir.CheckUntyped(&ir.Program{Bindings: []ir.Binding{ir.Do(e)}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestSubstitutionClosesRows(t *testing.T) {
	r, f := &ir.TypeVar{Name: "r"}, &ir.TypeVar{Name: "f"}
	row := ir.RowOf([]ir.Field{{Label: "y", Type: ir.Int}, {Label: "x", Type: f, From: true}}, r)
	all := ir.RecordOf(ir.Field{Label: "z", Type: ir.Bool}, ir.Field{Label: "y", Type: ir.Bool}, ir.Field{Label: "x", Type: ir.Bool})
	for want, s := range map[string]ir.TypeSubst{
		"{x from 'f, y: int, z: bool}": {r: all},
		"{x: bool, y: int | 'r}":       {f: all},
		"{y: int | 'r}":                {f: r},
		"{x from (), y: int | 'r}":     {f: ir.Unit},
		"{y: int, z: bool}":            {f: ir.Unit, r: all},
		"{y: int}":                     {f: ir.Int, r: ir.Int},
	} {
		if got := s.Type(row).String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// A pass may select by position, which the text does not allow of every record.
func TestSelectionByPositionPrintsItsLabel(t *testing.T) {
	p, err := ir.Parse(nil, "t.til", []byte(`val p: {y: int, x: int} = {y = 1, x = 2}`))
	if err != nil {
		t.Fatal(err)
	}
	p = p.WithBindings(append(p.Bindings, ir.Do(ir.Elem(ir.Use(p.Bindings[0].(*ir.Val).Var), 0))))
	text := ir.Print(p)
	if q, err := ir.Parse(nil, "t.til", []byte(text)); err != nil || !ir.Equal(p, q) || !strings.Contains(text, "p.x") {
		t.Errorf("%v in\n%s", err, text)
	}
}
