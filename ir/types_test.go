package ir_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/tilia-ir/tilia/ir"
)

func TestKindsAndText(t *testing.T) {
	a, r := &ir.TypeVar{Name: "a"}, &ir.TypeVar{Name: "r"}
	list, x := ir.NewData("list", a).Of(ir.Int), ir.Field{Label: "x", Type: ir.Int}
	for _, c := range []struct {
		typ  ir.Type
		kind ir.Kind
		text string
	}{
		{list, ir.DataKind, "list[int]"},
		{ir.Int, ir.IntKind, "int"},
		{ir.Word, ir.WordKind, "word"},
		{ir.Float, ir.FloatKind, "float"},
		{ir.String, ir.StringKind, "string"},
		{ir.Bool, ir.BoolKind, "bool"},
		{ir.Exn, ir.ExnKind, "exn"},
		{ir.TagOf(ir.Unit), ir.TagKind, "tag[()]"},
		{ir.RefOf(a), ir.RefKind, "ref['a]"},
		{ir.ArrayOf(nil), ir.ArrayKind, "array[_]"},
		{ir.ContextOf(list, ir.Int), ir.ContextKind, "ctx[list[int], int]"},
		{ir.RegionOf(list), ir.RegionKind, "region[list[int]]"},
		{ir.NewOpaque("queue", a).Of(ir.Word), ir.OpaqueKind, "queue[word]"},
		{ir.OperationOf(ir.Unit, ir.Bool), ir.OperationKind, "operation[(), bool]"},
		{ir.Never, ir.NeverKind, "never"},
		{ir.Dyn, ir.DynKind, "dyn"},
		{ir.BoxOf(ir.Int), ir.BoxKind, "box[int]"},
		{ir.LazyOf(ir.Int), ir.LazyKind, "lazy[int]"},
		{ir.Unit, ir.TupleKind, "()"},
		{ir.RecordOf(x), ir.TupleKind, "{x: int}"},
		{ir.RowOf([]ir.Field{x}, ir.Unit), ir.TupleKind, "{x: int}"},
		{ir.RowOf([]ir.Field{x}, r), ir.RowKind, "{x: int | 'r}"},
		{&ir.FuncType{Result: ir.Int, Conv: ir.Conv{Raises: true, Bounce: 2}}, ir.FuncKind, "@raises @bounce(2) () -> int"},
		{a, ir.VarKind, "'a"},
		{nil, ir.UnknownKind, "<nil>"},
	} {
		if kind, text := ir.KindOf(c.typ), fmt.Sprint(c.typ); kind != c.kind || text != c.text {
			t.Errorf("got %s of kind %d, want %s of kind %d", text, kind, c.text, c.kind)
		}
	}
	if !ir.Identical(ir.ContOf(ir.Int), ir.FuncOf([]ir.Type{ir.Int}, ir.Never)) {
		t.Error("a continuation is not a function that never returns")
	}
}

func TestInstancesOfDataTypes(t *testing.T) {
	a, b := &ir.TypeVar{Name: "a"}, &ir.TypeVar{Name: "b"}
	table := ir.NewData("table", a, b)
	empty := table.AddCon("Empty")
	if table.IsBoxed() || ir.Bool.Decl.IsBoxed() {
		t.Error("an enumeration occupies cells")
	}
	entry := table.AddCon("Entry", a, ir.RefOf(b), table.Of(b, a))
	if !table.IsBoxed() || empty.Index != 0 || entry.Index != 1 {
		t.Errorf("boxed: %v; indices %d and %d", table.IsBoxed(), empty.Index, entry.Index)
	}
	instance := table.Of(ir.Int, a)
	if got := fmt.Sprint(entry.FieldsAt(instance.Args)); got != "[int ref['a] table['a, int]]" {
		t.Errorf("the fields in %v are %s", instance, got)
	}
	if got := fmt.Sprint(ir.BindTypes(table.Params, []ir.Type{ir.Int}).Types(entry.Fields)); got != "[int ref[_] table[_, int]]" {
		t.Errorf("with one argument left out, the fields are %s", got)
	}

	x := ir.NewVar("x", a)
	id := ir.Fn([]*ir.Var{x}, ir.Use(x))
	copied := ir.Subst{Types: ir.TypeSubst{a: ir.Int}}.Apply(id)
	if got := fmt.Sprint(ir.TypeOf(id), ir.TypeOf(copied)); got != "('a) -> 'a (int) -> int" {
		t.Errorf("a function and its instance have the types %s", got)
	}
}

func TestPartsOfRecordTypes(t *testing.T) {
	r := &ir.TypeVar{Name: "r"}
	x, y := ir.Field{Label: "x", Type: ir.Int}, ir.Field{Label: "y", Type: ir.Bool}
	closed, open := ir.RecordOf(y, x), ir.RowOf([]ir.Field{y, x, {Label: "y", Type: ir.Word}}, r).(*ir.RowType)
	if !slices.Equal(open.Fields, []ir.Field{x, y}) {
		t.Errorf("a row has the fields %v", open.Fields)
	}
	for record, wantRest := range map[ir.Type]ir.Type{closed: ir.Unit, open: r} {
		if fields, rest := ir.SplitRecord(record); !slices.Equal(fields, []ir.Field{x, y}) || rest != wantRest {
			t.Errorf("%v splits into %v and %v", record, fields, rest)
		}
		if got := ir.FieldOf(record, "y"); got != y {
			t.Errorf("%v has %v at y", record, got)
		}
		if got := ir.FieldOf(record, "z"); got != (ir.Field{Label: "z", Type: wantRest, From: true}) {
			t.Errorf("%v has %v at z", record, got)
		}
	}
	rest := ir.RecordOf(ir.Field{Label: "a", Type: ir.Float}, x)
	if got := open.WithParts([]ir.Type{ir.String, ir.Word, rest}); got.String() != "{a: float, x: string, y: word}" || ir.KindOf(got) != ir.TupleKind {
		t.Errorf("with all its fields known, the row is %v", got)
	}

	orders := ir.FieldOrders{}
	orders.Set("y", "x")
	if got := fmt.Sprint(orders.Of(closed.(*ir.TupleType)), orders.Of(rest.(*ir.TupleType))); got != "[1 0] [0 1]" {
		t.Errorf("%v and %v are listed in the orders %s", closed, rest, got)
	}
}

func TestHoldsContext(t *testing.T) {
	context := ir.ContextOf(ir.Int, ir.Int)
	for typ, want := range map[ir.Type]bool{
		context:                                 true,
		ir.TupleOf(ir.Int, ir.TupleOf(context)): true,
		ir.TupleOf(ir.Int):                      false,
		ir.FuncOf([]ir.Type{context}, context):  false,
		nil:                                     false,
	} {
		if ir.HoldsContext(typ) != want {
			t.Errorf("HoldsContext(%v) is not %v", typ, want)
		}
	}
}
