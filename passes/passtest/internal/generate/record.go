package generate

import (
	_ "embed"
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

//go:embed rows.til
var rowsSource []byte

// addRows lets the program pass records to the functions of rows.til.
func (g *generator) addRows() (err error) {
	g.rows, err = ir.Parse(g.library.Fset, "rows.til", rowsSource)
	g.values = append(g.values, form[valueRule]{8, g.openRecord})
	return err
}

// linkRows adds to p what it uses of rows.til.
func (g *generator) linkRows(p *ir.Program) {
	free := ir.FreeVars(p.Body())
	used := slices.DeleteFunc(slices.Clone(g.rows.Bindings), func(b ir.Binding) bool {
		return !slices.Contains(free, libraryFun(b).Var)
	})
	p.Types, p.Bindings = slices.Concat(p.Types, g.rows.Types), append(used, p.Bindings...)
}

// recordWithKey returns a record type that has t at the label key.
func (g *generator) recordWithKey(t ir.Type) *ir.TupleType {
	others := g.record(repeat(g.between(0, 3), g.smallType))
	return ir.RowOf([]ir.Field{{Label: "key", Type: t}}, others).(*ir.TupleType)
}

// keyOf selects the key of a record, after printing the rest if it may.
func (g *generator) keyOf(record ir.Expr) ir.Expr {
	v := g.newVar(ir.TypeOf(record))
	bindings := append([]ir.Binding{ir.Bind(v, record)}, g.reportAll([]*ir.Var{v})...)
	return ir.Let(bindings, &ir.Select{X: ir.Use(v), Label: "key"})
}

// extendedRecord makes a record from another, which has some of its fields and has
// some more at other types. The new fields come in any order.
func (g *generator) extendedRecord(t ir.Type, size int) ir.Expr {
	fields, _ := ir.SplitRecord(t)
	if len(fields) == 0 {
		return g.keyOf(g.extendedRecord(g.recordWithKey(t), size))
	}
	g.rand.Shuffle(len(fields), func(i, j int) { fields[i], fields[j] = fields[j], fields[i] })
	added := g.between(1, len(fields))
	base, labels, types := slices.Clone(fields[added:]), []string{}, []ir.Type{}
	for _, f := range fields[:added] {
		if labels, types = append(labels, f.Label), append(types, f.Type); g.chance(40) {
			base = append(base, ir.Field{Label: f.Label, Type: pick(g, f.Type, g.smallType())})
		}
	}
	if len(base) == 0 {
		return ir.Record(ir.Origin{}, labels, g.exprs(types, size))
	}
	operands := g.exprs(slices.Insert(types, 0, ir.RecordOf(base...)), size)
	return ir.With(operands[0], labels, operands[1:])
}

func (g *generator) openRecord(t ir.Type, size int) ir.Expr {
	if g.cheap {
		return nil
	}
	f, record := libraryFun(pick(g, g.rows.Bindings...)).Var, g.recordWithKey(t)
	return g.keyOf(ir.Apply(ir.Use(f, t, record), g.exprs([]ir.Type{record, t}, size)...))
}
