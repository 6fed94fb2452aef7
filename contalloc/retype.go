package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// A retyper gives the types of a program with explicit frames:
//
//	@heap (a) -> r       becomes   (a, (r) -> ()) -> ()
//	@heap (a) -> never   becomes   (a) -> ()
//
// So a continuation that callcc takes is just the frame that awaits it. Types,
// declarations and variables that need no change keep their identity.
type retyper struct {
	decls  map[*ir.TypeDecl]*ir.TypeDecl // those that change
	types  map[ir.Type]ir.Type
	vars   map[*ir.Var]*ir.Var
	labels map[*ir.Label]*ir.Label
}

func newRetyper(p *ir.Program) *retyper {
	r := &retyper{
		decls: map[*ir.TypeDecl]*ir.TypeDecl{}, types: map[ir.Type]ir.Type{},
		vars: map[*ir.Var]*ir.Var{}, labels: map[*ir.Label]*ir.Label{},
	}
	changed, holders := scanFields(p.Types)
	for ; len(changed) > 0; changed = changed[1:] {
		if d := changed[0]; r.decls[d] == nil {
			r.decls[d], changed = ir.NewData(d.Name), append(changed, holders[d]...)
			r.decls[d].Origin = d.Origin
		}
	}
	for _, d := range p.Types {
		if renewed := r.decls[d]; renewed != nil {
			for _, con := range d.Cons {
				renewed.AddCon(con.Name, r.all(con.Fields)...)
			}
		}
	}
	return r
}

// scanFields returns the data types whose fields show a function on the heap, and
// for each type those whose fields mention it.
func scanFields(decls []*ir.TypeDecl) (withHeap []*ir.TypeDecl, holders map[*ir.TypeDecl][]*ir.TypeDecl) {
	holders = map[*ir.TypeDecl][]*ir.TypeDecl{}
	for _, d := range decls {
		work := term.Fields(d)
		for seen := map[ir.Type]bool{}; len(work) > 0; work = work[1:] {
			t := work[0]
			if seen[t] {
				continue
			}
			seen[t], work = true, append(work, ir.TypeParts(t)...)
			if f, ok := t.(*ir.FuncType); ok && f.Conv.Heap {
				withHeap = append(withHeap, d)
			} else if named, ok := t.(*ir.Named); ok {
				holders[named.Decl] = append(holders[named.Decl], d)
			}
		}
	}
	return withHeap, holders
}

// frameOf returns the type of the frames that await a t.
func frameOf(t ir.Type) *ir.FuncType { return ir.FuncOf([]ir.Type{t}, ir.Unit) }

func isNever(t ir.Type) bool { return ir.KindOf(t) == ir.NeverKind }

func (r *retyper) mentionsHeap(t ir.Type) bool { return r.typ(t) != t }

func (r *retyper) typ(t ir.Type) ir.Type {
	u, ok := r.types[t]
	if ok {
		return u
	}
	u = ir.MapType(t, r.typ)
	if named, ok := t.(*ir.Named); ok && r.decls[named.Decl] != nil {
		u = r.decls[named.Decl].Of()
	} else if ir.KindOf(t) == ir.OperationKind {
		u = ir.String
	} else if f, ok := u.(*ir.FuncType); ok && f.Conv.Heap {
		params := f.Params
		if !isNever(f.Result) {
			params = append(slices.Clip(params), frameOf(f.Result))
		}
		u = ir.FuncOf(params, ir.Unit)
	}
	r.types[t] = u
	return u
}

func (r *retyper) all(ts []ir.Type) []ir.Type { return mapped(ts, r.typ) }

func mapped[T, U any](xs []T, f func(T) U) (ys []U) {
	for _, x := range xs {
		ys = append(ys, f(x))
	}
	return ys
}

func (r *retyper) decl(d *ir.TypeDecl) *ir.TypeDecl {
	if renewed := r.decls[d]; renewed != nil {
		return renewed
	}
	return d
}

func (r *retyper) con(c *ir.Con) *ir.Con {
	if c == nil {
		return nil
	}
	return r.decl(c.Decl).Cons[c.Index]
}

func (r *retyper) variable(v *ir.Var) *ir.Var {
	if v == nil || r.typ(v.Type) == v.Type {
		return v
	}
	if r.vars[v] == nil {
		r.vars[v] = v.Fresh()
		r.vars[v].Type = r.typ(v.Type)
	}
	return r.vars[v]
}

func (r *retyper) variables(vars []*ir.Var) []*ir.Var { return mapped(vars, r.variable) }

func (r *retyper) binding(b ir.Binding) ir.Binding {
	if val, ok := b.(*ir.Val); ok {
		return &ir.Val{Origin: val.Origin, Var: r.variable(val.Var), Value: val.Value}
	}
	return &ir.Funs{Origin: b.Source(), Defs: mapped(b.(*ir.Funs).Defs, func(d ir.Fun) ir.Fun {
		return ir.Fun{Var: r.variable(d.Var), Lambda: d.Lambda}
	})}
}

// join renews the labels of e for a Join of the given type.
func (r *retyper) join(e *ir.Join, t ir.Type) *ir.Join {
	n := *e
	n.Points = mapped(e.Points, func(p ir.Point) ir.Point {
		r.labels[p.Label] = &ir.Label{Name: p.Label.Name, Type: t}
		return ir.Point{Label: r.labels[p.Label], Params: r.variables(p.Params), Body: p.Body}
	})
	return &n
}

// node renews what e itself binds and mentions, but not its children.
func (r *retyper) node(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Ident:
		return &ir.Ident{Origin: e.Origin, Var: r.variable(e.Var)}
	case *ir.Lambda:
		n := *e
		n.Params = r.variables(e.Params)
		return &n
	case *ir.Op:
		n := *e
		n.TypeArgs = r.all(e.TypeArgs)
		return &n
	case *ir.Construct:
		n := *e
		n.Con = r.con(e.Con)
		return &n
	case *ir.Extend:
		n := *e
		n.Con = r.con(e.Con)
		return &n
	case *ir.Match:
		n := *e
		n.Arms = mapped(e.Arms, func(arm ir.Arm) ir.Arm {
			arm.Con, arm.Vars = r.con(arm.Con), r.variables(arm.Vars)
			return arm
		})
		return &n
	case *ir.Block:
		return &ir.Block{Origin: e.Origin, Bindings: mapped(e.Bindings, r.binding), Body: e.Body}
	case *ir.Join:
		return r.join(e, r.typ(ir.TypeOf(e)))
	case *ir.Jump:
		return &ir.Jump{Origin: e.Origin, Label: r.labels[e.Label], Args: e.Args}
	case *ir.Raise:
		return &ir.Raise{Origin: e.Origin, X: e.X, Type: r.typ(e.Type)}
	case *ir.LetRegion:
		return &ir.LetRegion{Origin: e.Origin, Regions: r.variables(e.Regions), Body: e.Body}
	}
	return e
}
