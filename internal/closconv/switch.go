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
	limit limits
	room  room
	wide  *overflow // nil if every member fits
}

// An overflow is a second data type, for the members that would make the first too wide.
type overflow struct {
	decl *ir.TypeDecl
	con  *ir.Con // of the first type, which holds one
	arms *ir.Match
	room room
}

func (limit limits) newDispatch(c *converter, class *class) form {
	d := &dispatch{converter: c, class: class, taken: map[string]int{}, limit: limit, room: room{most: map[int]int{}}}
	d.decl = d.newData("closure")
	return d
}

func (d *dispatch) newData(name string) *ir.TypeDecl {
	decl := ir.NewData(name)
	decl.Origin, d.decls = d.class.origin, append(d.decls, decl)
	return decl
}

func (d *dispatch) overflow() *overflow {
	if at := d.class.origin; d.wide == nil {
		decl := d.newData("wide_" + d.decl.Name)
		inner := &ir.Var{Origin: at, Name: "wide", Type: decl.Of()}
		d.wide = &overflow{decl, d.decl.AddCon("Wide", inner.Type), &ir.Match{Origin: at, X: &ir.Ident{Origin: at, Var: inner}}, room{most: map[int]int{}}}
		d.arms.Arms = append(d.arms.Arms, ir.Case(d.wide.con, []*ir.Var{inner}, d.wide.arms))
	}
	return d.wide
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
	fields, decl, room := ir.TypesOf(m.captured), d.decl, &d.room
	if all, _ := room.with(fields); 0 < d.limit.narrow && d.limit.narrow < all {
		m.wide, decl, room = true, d.overflow().decl, &d.overflow().room
	}
	room.add(fields)
	m.con = decl.AddCon("Fn_"+name, fields...)
}

func (d *dispatch) value(m *member, at ir.Origin) ir.Expr {
	cell := &ir.Construct{Origin: at, Con: m.con, Args: usesAt(at, m.captured)}
	if m.wide {
		return &ir.Construct{Origin: at, Con: d.wide.con, Args: []ir.Expr{cell}}
	}
	return cell
}

func (d *dispatch) define(m *member, group map[*ir.Var]*member) {
	s := ir.Subst{Vars: map[*ir.Var]ir.Expr{}}
	for i, param := range m.lambda.Params {
		s.Vars[param] = ir.Use(d.code.Params[i+1])
	}
	if m.self != nil {
		s.Vars[m.self] = ir.Use(d.code.Params[0])
	}
	fields, arms := rename(s, m.captured), d.arms
	if m.wide {
		arms = d.wide.arms
	}
	arms.Arms = append(arms.Arms, ir.Case(m.con, fields, s.Apply(rebuildMembers(m.lambda.Body, group, m.self))))
}

// A room is the fields of a cell, which has those of all its constructors. They share
// fields by type.
type room struct {
	index      ir.TypeIndex
	most       map[int]int
	all, least int // least is for the narrowest constructor that has fields
}

// with returns how many fields r would have with a constructor of the given types, and
// how many are that one's own.
func (r *room) with(types []ir.Type) (all, own int) {
	count := map[int]int{}
	all = r.all
	for _, t := range types {
		key, n := r.index.Of(t), width(t, maxWidth)
		own += n
		if count[key]++; count[key] > r.most[key] {
			all += n
		}
	}
	return all, own
}

func (r *room) add(types []ir.Type) {
	all, own := r.with(types)
	if r.all = all; own > 0 && (r.least == 0 || own < r.least) {
		r.least = own
	}
	count := map[int]int{}
	for _, t := range types {
		key := r.index.Of(t)
		count[key]++
		r.most[key] = max(r.most[key], count[key])
	}
}

// wasteful reports whether some closure would take far more room than it needs, and
// more than a few fields.
func (d *dispatch) wasteful() bool {
	wasted := func(r *room) bool { return r.all > max(d.limit.fields, 2*r.least) }
	return wasted(&d.room) || d.wide != nil && wasted(&d.wide.room)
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
