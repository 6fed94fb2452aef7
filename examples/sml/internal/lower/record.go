package lower

import (
	"strings"

	"github.com/tilia-ir/tilia/examples/sml/internal/types"
	"github.com/tilia-ir/tilia/ir"
)

// maxFlatFields bounds the records that become tuples. The IR copies a tuple
// wherever it goes, so a wider record is a cell, which is shared.
const maxFlatFields = 16

func wide(record *types.App) bool { return len(record.Args) > maxFlatFields }

// cell returns the constructor of the wide records with the labels of record. Its
// type has a parameter for each field.
func (l *lowerer) cell(record *types.App) *ir.Con {
	key := strings.Join(record.Labels, " ")
	if l.cells[key] == nil {
		c := &types.TyCon{Name: "record"}
		for range record.Args {
			c.Params = append(c.Params, &types.Var{Name: "'a"})
		}
		l.cells[key] = c.AddCon("Record", &types.App{Con: types.Record, Args: types.AsTypes(c.Params), Labels: record.Labels})
	}
	return l.con(l.cells[key])
}

func (l *lowerer) recordType(t *types.App) ir.Type {
	if wide(t) {
		return l.cell(t).Decl.Of(l.types(t.Args)...)
	}
	return &ir.TupleType{Elems: l.types(t.Args), Labels: labels(t)}
}

func (l *lowerer) record(o ir.Origin, t *types.App, elems []ir.Expr) ir.Expr {
	if wide(t) {
		return &ir.Construct{Origin: o, Con: l.cell(t), TypeArgs: l.types(t.Args), Args: elems}
	}
	return &ir.Tuple{Origin: o, Elems: elems, Labels: labels(t)}
}

// field selects from x, which has the type t.
func (l *lowerer) field(o ir.Origin, x ir.Expr, t *types.App, i int) ir.Expr {
	switch {
	case wide(t):
		var fields []*ir.Var
		for _, arg := range t.Args {
			fields = append(fields, &ir.Var{Origin: o, Name: "field", Type: l.typ(arg)})
		}
		return ir.At(o, ir.Switch(x, ir.Case(l.cell(t), fields, use(o, fields[i]))))
	case t.IsTuple():
		return &ir.Select{Origin: o, X: x, Index: i}
	}
	return &ir.Select{Origin: o, X: x, Label: t.Labels[i]}
}
