package expand

import "github.com/tilia-ir/tilia/ir"

// mentions reports whether p has a type of the given kind anywhere.
func mentions(p *ir.Program, kind ir.Kind) bool {
	f := &kindFinder{kind: kind}
	for _, d := range p.Types {
		for _, con := range d.Cons {
			f.in(con.Fields...)
		}
	}
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		for v := range ir.Binders(e) {
			f.in(v.Type)
		}
		switch e := e.(type) {
		case *ir.Ident:
			f.in(e.TypeArgs...)
		case *ir.Op:
			f.in(e.Prim.Result)
			f.in(e.Prim.Params...)
			f.in(e.TypeArgs...)
		case *ir.Construct:
			f.in(e.TypeArgs...)
		case *ir.Extend:
			f.in(e.TypeArgs...)
		case *ir.Raise:
			f.in(e.Type)
		case *ir.Join:
			f.in(e.Points[0].Label.Type)
		}
		return !f.found
	})
	return f.found
}

type kindFinder struct {
	kind  ir.Kind
	found bool
	depth int
	seen  map[ir.Type]bool // only below the depth of most types, since parts may be shared
}

func (f *kindFinder) in(ts ...ir.Type) {
	const shallow = 3
	f.depth++
	for _, t := range ts {
		if f.depth > shallow {
			if f.seen == nil {
				f.seen = map[ir.Type]bool{}
			} else if f.seen[t] {
				continue
			}
			f.seen[t] = true
		}
		f.found = f.found || ir.KindOf(t) == f.kind
		if fn, ok := t.(*ir.FuncType); ok {
			f.in(fn.Params...)
			f.in(fn.Result)
		} else {
			f.in(ir.TypeParts(t)...)
		}
	}
	f.depth--
}
