package lazy

import (
	"slices"
	"strconv"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/internal/retype"
	"github.com/tilia-ir/tilia/ir"
)

// A representation is what a lazy[t] becomes. Each can stand for those before it.
type representation byte

const (
	asValue    representation = iota // t: every thunk has run at once
	asFunction                       // () -> t: no thunk that stays is shared
	asThunk                          // lazy[t]: the paper's canonical one
)

// representations chooses the least that will do for each connected component of
// the flow, which is the algorithm of section 5.2.
func (s *solution) representations(opts Options) func(effects.Var) representation {
	if opts.NoRepresentations {
		return func(effects.Var) representation { return asThunk }
	}
	chosen := map[effects.Var]representation{}
	for _, thunk := range s.thunks {
		label := s.exprs[thunk].top()
		switch class := s.classes.Find(label); {
		case s.residual.Value(label) == nil:
		case s.shared.Value(label) == nil:
			chosen[class] = max(chosen[class], asFunction)
		default:
			chosen[class] = asThunk
		}
	}
	for v := range s.foreign {
		chosen[s.classes.Find(v)] = asThunk
	}
	return func(v effects.Var) representation { return chosen[s.classes.Find(v)] }
}

type rewriter struct {
	*solution
	representation func(effects.Var) representation
	copies         map[dataKey]*ir.TypeDecl
	copiesOf       map[*ir.TypeDecl][]*ir.TypeDecl
	collapsed      map[int]ir.Type
}

// A dataKey is a data type with a representation for each thunk that it reaches.
// Each key gets its own copy of the type, so that one list can be strict while
// another is not.
type dataKey struct {
	decl   *ir.TypeDecl
	chosen string
}

func (s *solution) rewrite(p *ir.Program, chosen func(effects.Var) representation) *ir.Program {
	r := &rewriter{s, chosen, map[dataKey]*ir.TypeDecl{}, map[*ir.TypeDecl][]*ir.TypeDecl{}, map[int]ir.Type{}}
	for _, a := range s.crossing {
		r.typ(a) // first, so that what Go sees keeps its name
	}
	body := (&retype.Rewriter{Type: r.typeAt, Con: r.con, Finish: r.finish}).Expr(p.Body())
	q := p.WithBindings(body.(*ir.Block).Bindings)
	q.Types = nil
	for _, d := range p.Types {
		if d.IsOpaque() || s.contentsOf(d.Of())&hasThunks == 0 {
			q.Types = append(q.Types, d)
		}
		q.Types = append(q.Types, r.copiesOf[d]...)
	}
	return q
}

func (r *rewriter) typeAt(at retype.Site, t ir.Type) ir.Type {
	switch op, isOp := at.Expr.(*ir.Op); {
	case r.contentsOf(t)&hasThunks == 0:
		return t
	case at.Var != nil:
		return r.typ(r.vars[at.Var])
	case at.Label != nil:
		return r.typ(r.labels[at.Label])
	case isOp:
		return r.typ(r.typeArgs[op][at.Index])
	}
	return r.typ(r.exprs[at.Expr])
}

func (r *rewriter) typ(a annotated) ir.Type {
	switch {
	case r.contentsOf(a.typ)&hasThunks == 0:
		return a.typ
	case ir.KindOf(a.typ) == ir.DataKind:
		return r.data(a).Of()
	case ir.KindOf(a.typ) == ir.LazyKind:
		content := r.typ(r.parts(a)[0])
		return [...]ir.Type{asValue: content, asFunction: ir.FuncOf(nil, content), asThunk: ir.LazyOf(content)}[r.representation(a.top())]
	}
	key := r.index.Of(a.typ)
	if t := r.collapsed[key]; t != nil {
		return t
	}
	parts := r.parts(a)
	t := ir.MapType(a.typ, func(ir.Type) (part ir.Type) {
		part, parts = r.typ(parts[0]), parts[1:]
		return part
	})
	if r.shape(a.typ).collapsed {
		r.collapsed[key] = t
	}
	return t
}

func (r *rewriter) data(a annotated) *ir.TypeDecl {
	source := a.typ.(*ir.Named).Decl
	var chosen []byte
	for i, slot := range r.shape(a.typ).slots {
		if ir.KindOf(slot.Type) == ir.LazyKind {
			chosen = append(chosen, byte(r.representation(a.vars[i])))
		}
	}
	key := dataKey{source, string(chosen)}
	if d := r.copies[key]; d != nil {
		return d
	}
	suffix := ""
	if n := len(r.copiesOf[source]); n > 0 {
		suffix = "_" + strconv.Itoa(n+1)
	}
	d := ir.NewData(source.Name + suffix)
	d.Origin, r.copies[key], r.copiesOf[source] = source.Origin, d, append(r.copiesOf[source], d)
	for _, c := range source.Cons {
		fields := slices.Clone(c.Fields)
		for i, t := range fields {
			fields[i] = r.typ(r.field(a, t))
		}
		d.AddCon(c.Name+suffix, fields...)
	}
	return d
}

func (r *rewriter) con(e ir.Expr, c *ir.Con) *ir.Con {
	a, ok := r.matched[e]
	if !ok {
		a = r.exprs[e]
	}
	return r.typ(a).(*ir.Named).Decl.Cons[c.Index]
}

func (r *rewriter) finish(old, rebuilt ir.Expr) ir.Expr {
	op, ok := old.(*ir.Op)
	if !ok || !op.Prim.IsThunk() {
		return rebuilt
	}
	e := *rebuilt.(*ir.Op)
	if isForce(op) {
		return r.force(&e, r.forced[op])
	}
	label := r.exprs[op].top()
	switch {
	case e.Prim == ir.Ready:
	case r.residual.Value(label) == nil:
		e.Prim, e.Args = ir.Ready, []ir.Expr{invoke(e.Origin, e.Args[0])}
	case r.shared.Value(label) == nil:
		e.Prim = ir.DelayOnce
	}
	switch chosen := r.representation(label); {
	case chosen == asThunk:
		return &e
	case chosen == asValue || e.Prim != ir.Ready:
		return e.Args[0]
	}
	value := &ir.Var{Origin: e.Origin, Name: "value", Type: e.TypeArgs[0]}
	return ir.Let([]ir.Binding{ir.Bind(value, e.Args[0])}, &ir.Lambda{Origin: e.Origin, Body: ir.At(e.Origin, ir.Use(value))})
}

func (r *rewriter) force(e *ir.Op, operand effects.Var) ir.Expr {
	switch r.representation(operand) {
	case asValue:
		return e.Args[0]
	case asFunction:
		return &ir.Call{Origin: e.Origin, Fn: e.Args[0]}
	}
	if r.residual.Value(operand) == nil {
		e.Prim = ir.ForceReady
	}
	return e
}

// invoke returns the value of a cheap function without parameters.
func invoke(at ir.Origin, f ir.Expr) ir.Expr {
	if l, ok := f.(*ir.Lambda); ok {
		return l.Body
	}
	return &ir.Call{Origin: at, Fn: f}
}
