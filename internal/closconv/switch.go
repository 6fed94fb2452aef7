package closconv

import (
	"strconv"
	"strings"

	"github.com/tilia-ir/tilia/ir"
)

// A dispatch is the flow-directed form. The class is a data type with a constructor
// for each member, and all its calls go to one function that has an arm for each.
type dispatch struct {
	*converter
	class *class
	decl  *ir.TypeDecl
	apply *ir.Var
	code  *ir.Lambda // of apply, whose first parameter is the closure
	arms  *ir.Match
	taken map[string]int
}

func newDispatch(c *converter, class *class) form {
	d := &dispatch{converter: c, class: class, decl: ir.NewData("closure"), taken: map[string]int{}}
	d.decl.Origin, c.decls = class.origin, append(c.decls, d.decl)
	return d
}

func (d *dispatch) arrow(t *ir.FuncType) ir.Type {
	if at := d.class.origin; d.apply == nil {
		params := []*ir.Var{{Origin: at, Name: "f", Type: d.decl.Of()}}
		for _, param := range t.Params {
			params = append(params, &ir.Var{Origin: at, Name: "arg", Type: param})
		}
		d.apply = &ir.Var{Origin: at, Name: "apply", Type: ir.FuncOf(ir.TypesOf(params), t.Result)}
		d.arms = &ir.Match{Origin: at, X: &ir.Ident{Origin: at, Var: params[0]}}
		d.code = &ir.Lambda{Origin: at, Params: params, Body: d.arms}
		d.addCode(d.apply, d.code)
	}
	return d.decl.Of()
}

func (d *dispatch) call(e *ir.Call) ir.Expr {
	call := *e
	call.Fn, call.Args = &ir.Ident{Origin: e.Origin, Var: d.apply}, append([]ir.Expr{e.Fn}, e.Args...)
	return &call
}

func (d *dispatch) declare(m *member) {
	if d.apply == nil {
		d.arrow(ir.TypeOf(m.lambda).(*ir.FuncType))
	}
	name := strings.TrimSuffix(m.name, "_twin")
	if len(d.decl.Cons) == 0 {
		d.decl.Name, d.apply.Name = name+"_closure", "apply_"+name
		for i, param := range m.lambda.Params {
			d.code.Params[i+1].Name = param.Name
		}
	}
	if d.taken[name]++; d.taken[name] > 1 {
		name += "_" + strconv.Itoa(d.taken[name])
	}
	m.con = d.decl.AddCon("Fn_"+name, ir.TypesOf(m.captured)...)
}

func (d *dispatch) value(m *member, at ir.Origin) ir.Expr {
	return &ir.Construct{Origin: at, Con: m.con, Args: usesAt(at, m.captured)}
}

func (d *dispatch) define(m *member, group map[*ir.Var]*member) {
	s := ir.Subst{Vars: map[*ir.Var]ir.Expr{}}
	for i, param := range m.lambda.Params {
		s.Vars[param] = ir.Use(d.code.Params[i+1])
	}
	if m.self != nil {
		s.Vars[m.self] = ir.Use(d.code.Params[0])
	}
	fields := rename(s, m.captured)
	d.arms.Arms = append(d.arms.Arms, ir.Case(m.con, fields, s.Apply(rebuildMembers(m.lambda.Body, group, m.self))))
}

// wasteful reports whether some closure would take far more room than it needs, and
// more than a few fields. Every cell has room for the fields of all the constructors.
func (d *dispatch) wasteful(fewFields int) bool {
	var index ir.TypeIndex
	most, all, least := map[int]int{}, 0, 0
	for _, con := range d.decl.Cons {
		count, own := map[int]int{}, 0
		for _, t := range con.Fields {
			key, n := index.Of(t), width(t, maxWidth)
			own += n
			if count[key]++; count[key] > most[key] {
				most[key], all = count[key], all+n
			}
		}
		if own > 0 && (least == 0 || own < least) {
			least = own
		}
	}
	return all > max(fewFields, 2*least)
}

// maxWidth bounds the count for a tuple type, which can be exponentially wide.
const maxWidth = 256

// width returns how many fields a t takes in a cell, up to limit.
func width(t ir.Type, limit int) (n int) {
	if ir.KindOf(t) != ir.TupleKind || len(ir.TypeParts(t)) == 0 {
		return 1
	}
	for _, elem := range ir.TypeParts(t) {
		if n < limit {
			n += width(elem, limit-n)
		}
	}
	return n
}
