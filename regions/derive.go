package regions

import (
	"slices"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/regions/internal/typing"
)

// A deriver writes what was inferred as the paper's annotated types, to be printed
// or checked. The methods that the rewriter calls do nothing on a nil deriver.
type deriver struct {
	*placement
	*typing.Derivation
}

func newDeriver(p *placement, decls []*ir.TypeDecl) *deriver {
	d := &deriver{p, typing.NewDerivation()}
	modes := findModes(p.inference)
	for set := range effects.Var(p.store.Len()) {
		if p.store.Find(set) != set || d.variable(set) >= 0 {
			continue
		}
		effect := typing.Effect{}
		for _, member := range p.store.Members(set) {
			if v, mode := d.variable(member), modes.of(set, member); v < 0 || v > 0 && mode != 0 {
				effect[v] = mode
			}
		}
		d.Effects[d.variable(set)] = effect
	}
	for _, decl := range decls {
		d.declaration(decl)
	}
	for v, sc := range p.schemes {
		d.Schemes[v] = d.scheme(sc)
	}
	return d
}

// variable takes a local region that no letregion binds to be the heap.
func (d *deriver) variable(v effects.Var) typing.Var {
	v = d.store.Find(v)
	_, local := d.scope[v]
	switch {
	case d.store.Level(v) == heapLevel:
	case d.cells[v] == nil:
		return typing.Var(-v - 1)
	case local || d.generic[v]:
		return typing.Var(v + 1)
	}
	return typing.Heap
}

func (d *deriver) variables(vars []effects.Var) (out []typing.Var) {
	for _, v := range vars {
		out = append(out, d.variable(v))
	}
	return out
}

func (d *deriver) typeOf(s shape) *typing.Type { return d.annotate(s.typ, d.variables(s.vars)) }

func (d *deriver) typesOf(shapes []shape) (types []*typing.Type) {
	for _, s := range shapes {
		types = append(types, d.typeOf(s))
	}
	return types
}

// annotate puts one of vars in each slot of t.
func (d *deriver) annotate(t ir.Type, vars []typing.Var) *typing.Type {
	if !slices.ContainsFunc(vars, func(v typing.Var) bool { return v != typing.Heap }) {
		return nil
	}
	f := d.layout.of(t)
	a := &typing.Type{Vars: vars[:f.own]}
	a.Param, _ = t.(*ir.TypeVar)
	if vars = vars[f.own:]; !f.collapsed {
		for _, part := range ir.TypeParts(t) {
			n := len(d.layout.of(part).slots)
			a.Parts, vars = append(a.Parts, d.annotate(part, vars[:n])), vars[n:]
		}
	}
	return a
}

func (d *deriver) declaration(decl *ir.TypeDecl) {
	const anyEffect = -1 // a type parameter is replaced with its effect
	own := d.layout.decl(decl)
	for _, c := range decl.Cons {
		for _, field := range c.Fields {
			var vars []typing.Var
			for _, slot := range d.layout.of(field).slots {
				if i, ok := own.position[d.layout.index.Of(slot.typ)]; ok {
					vars = append(vars, typing.Var(i+1))
				} else if ir.KindOf(slot.typ) == ir.VarKind {
					vars = append(vars, anyEffect)
				} else {
					vars = append(vars, typing.Heap)
				}
			}
			d.Fields[c] = append(d.Fields[c], d.annotate(field, vars))
		}
	}
}

func (d *deriver) scheme(sc *scheme) *typing.Scheme {
	out := &typing.Scheme{Bound: map[typing.Var]bool{}, Params: d.variables(sc.params())}
	d.store.Reach(sc.Vars, func(v effects.Var) bool {
		generic := d.store.Level(v) == sc.Level
		if generic {
			out.Bound[d.variable(v)] = true
		}
		return generic
	})
	return out
}

// handle returns the type of the value that names a region.
func (d *deriver) handle(region effects.Var) *typing.Type {
	return typing.NewType([]typing.Var{d.variable(region)})
}

// node records the choices for e, which the node i has become. It returns a copy,
// since one expression may stand at several places in a program.
func (d *deriver) node(e ir.Expr, i int) ir.Expr {
	if d == nil {
		return e
	}
	n := &d.nodes[i]
	switch old := e.(type) {
	case *ir.Ident:
		return d.ident(ir.At(old.Origin, old), n)
	case *ir.Op:
		op := ir.At(old.Origin, old)
		d.TypeArgs[op] = d.typesOf(n.typeArgs)
		return op
	case *ir.Lambda:
		e = ir.At(old.Origin, old)
	case *ir.Construct:
		e = ir.At(old.Origin, old)
	case *ir.Raise:
		e = ir.At(old.Origin, old)
	case *ir.Join:
		for v := range ir.Binders(old) {
			d.Binders[v] = d.typeOf(d.bound[v].shape)
		}
	}
	d.Exprs[e] = d.typeOf(n.shape)
	return e
}

func (d *deriver) ident(e *ir.Ident, n *node) *ir.Ident {
	if n.view.typ != nil {
		d.Views[e] = d.typeOf(n.view)
	}
	if use := n.site; use != nil {
		s := &typing.Instance{Images: map[typing.Var]typing.Var{}, Args: d.typesOf(n.typeArgs)}
		for i, formal := range use.scheme.Vars {
			if d.store.Level(formal) == use.scheme.Level {
				s.Images[d.variable(formal)] = d.variable(use.vars()[i])
			}
		}
		d.Instances[e] = s
	}
	return e
}

// region records the region that a variable or a use of region.heap stands for.
func (d *deriver) region(v *ir.Var, heap ir.Expr, region effects.Var) {
	if d != nil && v != nil {
		d.Binders[v] = d.handle(region)
	} else if d != nil {
		d.Exprs[heap] = d.handle(region)
	}
}

// function records that the function of sc has become def, with more parameters.
func (d *deriver) function(def ir.Fun, sc *scheme, added []*ir.Var) {
	if d == nil {
		return
	}
	t := d.typeOf(d.bound[sc.owner].shape)
	var parts []*typing.Type
	for _, param := range added {
		parts = append(parts, d.Binders[param])
	}
	if t != nil {
		parts = append(parts, t.Parts...)
	}
	d.Exprs[def.Lambda], d.Schemes[def.Var] = typing.NewType([]typing.Var{t.Var(0)}, parts...), d.Schemes[sc.owner]
}

// exits records the types of the points to which tail calls jump out of a letregion.
func (d *deriver) exits(e *ir.Join, open *openRegions) {
	if d == nil {
		return
	}
	d.Exprs[e] = d.typeOf(d.nodes[open.call].shape)
	for param, i := range open.carried {
		d.Binders[param] = d.typeOf(d.nodes[i].shape)
	}
}
