package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/retype"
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
	retype.Rewriter
	decls    retype.Decls // those that change
	types    map[ir.Type]ir.Type
	diverges map[*ir.Var]bool // the functions that take no frame, whatever their result
}

func newRetyper(p *ir.Program) *retyper {
	r := &retyper{decls: retype.Decls{}, types: map[ir.Type]ir.Type{}}
	r.Rewriter = retype.Rewriter{Type: r.typeAt, Con: r.decls.Con}
	changes := map[*ir.TypeDecl]bool{}
	for work, holders := scanFields(p.Types); len(work) > 0; work = work[1:] {
		if d := work[0]; !changes[d] {
			changes[d], work = true, append(work, holders[d]...)
		}
	}
	changed := slices.DeleteFunc(slices.Clone(p.Types), func(d *ir.TypeDecl) bool { return !changes[d] })
	r.decls.Renew(changed, func(c *ir.Con, i int) ir.Type { return r.typ(c.Fields[i]) })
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

func (r *retyper) typeAt(at retype.Site, t ir.Type) ir.Type {
	if r.diverges[at.Var] {
		return ir.FuncOf(r.all(t.(*ir.FuncType).Params), ir.Unit)
	}
	return r.typ(t)
}

func (r *retyper) typ(t ir.Type) ir.Type {
	u, ok := r.types[t]
	if ok {
		return u
	}
	u = r.decls.MapType(t, r.typ)
	if ir.KindOf(t) == ir.OperationKind {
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
