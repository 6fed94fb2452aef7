package lower

import (
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/examples/sml/internal/types"
	"github.com/tilia-ir/tilia/ir"
)

// typ lowers a type. One that nothing has decided is (), and so is a variable that
// is not in scope, since it does not occur in the type of its declaration.
func (l *lowerer) typ(t types.Type) ir.Type {
	switch t := types.Resolve(t).(type) {
	case *types.Var:
		if v := l.tyVars[t]; v != nil {
			return v
		}
	case *types.App:
		if len(t.Args) == 0 && t.Con.Rep == nil {
			return l.app(t)
		}
		if l.lowered[t] == nil {
			lowered := l.app(t)
			if l.lowered == nil {
				l.lowered = map[*types.App]ir.Type{}
			}
			l.lowered[t] = lowered
		}
		return l.lowered[t]
	}
	return ir.Unit
}

func (l *lowerer) types(ts []types.Type) []ir.Type {
	var lowered []ir.Type
	for _, t := range ts {
		lowered = append(lowered, l.typ(t))
	}
	return lowered
}

func (l *lowerer) app(t *types.App) ir.Type {
	if t.Con.Rep != nil {
		return l.typ(t.Con.Rep.Apply(t.Args))
	}
	switch t.Con {
	case types.Int, types.Char:
		return ir.Int
	case types.Word:
		return ir.Word
	case types.Real:
		return ir.Float
	case types.String:
		return ir.String
	case types.Bool:
		return ir.Bool
	case types.Exn:
		return ir.Exn
	case types.System:
		return l.system()
	case types.Ref:
		return ir.RefOf(l.typ(t.Args[0]))
	case types.Array, types.Vector:
		return ir.ArrayOf(l.typ(t.Args[0]))
	case types.Cont:
		return ir.ContOf(l.typ(t.Args[0]))
	case types.Arrow:
		return ir.FuncOf(l.types(t.Args[:1]), l.typ(t.Args[1]))
	case types.Record:
		return l.recordType(t)
	}
	return l.datatype(t.Con).Of(l.dataArgs(t.Con, t.Args)...)
}

func labels(record *types.App) []string {
	if record.IsTuple() {
		return nil
	}
	return record.Labels
}

// dataArgs returns the arguments of a data type. The IR declares all types at the
// top, so a local one takes its free type variables as further arguments.
func (l *lowerer) dataArgs(c *types.TyCon, args []types.Type) []ir.Type {
	return append(l.types(args), l.types(types.AsTypes(c.Free))...)
}

// under calls lower with new IR type variables in scope for params.
func (l *lowerer) under(params []*types.Var, lower func([]*ir.TypeVar)) {
	if len(params) == 0 {
		lower(nil)
		return
	}
	fresh, outer, cache := make([]*ir.TypeVar, len(params)), make([]*ir.TypeVar, len(params)), l.lowered
	for i, p := range params {
		fresh[i], outer[i] = &ir.TypeVar{Name: strings.TrimLeft(p.Name, "'")}, l.tyVars[p]
		l.tyVars[p] = fresh[i]
	}
	l.lowered = nil
	lower(fresh)
	for i, p := range params {
		l.tyVars[p] = outer[i]
	}
	l.lowered = cache
}

// datatype returns the declaration of c, which is made on first use.
func (l *lowerer) datatype(c *types.TyCon) *ir.TypeDecl {
	if d := l.data[c]; d != nil {
		return d
	}
	d := ir.NewData(c.Name)
	l.data[c] = d
	l.under(slices.Concat(c.Params, c.Free), func(params []*ir.TypeVar) {
		d.Params = params
		for _, con := range c.Cons {
			l.sources[d.AddCon(conName(con), l.types(fieldTypes(con))...)] = con
		}
	})
	l.decls = append(l.decls, d)
	return d
}

func conName(c *types.Con) string {
	switch c {
	case types.Nil:
		return "Nil"
	case types.Cons:
		return "Cons"
	}
	return c.Name
}

func (l *lowerer) con(c *types.Con) *ir.Con { return l.datatype(c.TyCon).Cons[c.Index] }

// flattened returns the argument of c if its fields are those of the constructor.
func flattened(c *types.Con) *types.App {
	if record := types.As(c.Arg, types.Record); record != nil && len(record.Args) > 0 {
		return record
	}
	return nil
}

func fieldTypes(c *types.Con) []types.Type {
	if record := flattened(c); record != nil {
		return record.Args
	} else if c.Arg != nil {
		return []types.Type{c.Arg}
	}
	return nil
}
