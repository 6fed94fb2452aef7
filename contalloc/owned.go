package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

const (
	maxValueWords = 3  // of a data type that is better passed by value than in a cell
	maxValueCells = 16 // that one tuple may own
)

// An ownership says which values own references. The cells of a counted type have
// counts. A tuple or a small data type has none: each copy of it owns what it holds.
type ownership struct {
	counted, small map[*ir.TypeDecl]bool
	cells          map[ir.Type]int
}

// newOwnership takes in the types of frames, and the types that hold those, directly or
// not. It leaves out any that a region or a context may have cells of.
func newOwnership(p *ir.Program, frames []*ir.TypeDecl) *ownership {
	placed, holders := placedTypes(p), holdersOf(p.Types)
	chosen := map[*ir.TypeDecl]bool{}
	for work := slices.Clone(frames); len(work) > 0; work = work[1:] {
		if d := work[0]; d.IsBoxed() && !placed[d] && !chosen[d] {
			chosen[d], work = true, append(work, holders[d]...)
		}
	}
	o := &ownership{counted: map[*ir.TypeDecl]bool{}, small: map[*ir.TypeDecl]bool{}, cells: map[ir.Type]int{}}
	narrow := map[*ir.TypeDecl]bool{}
	for d := range chosen {
		narrow[d] = slotsOf(d) <= maxValueWords && !slices.Contains(holders[d], d)
	}
	isWord := func(t ir.Type) bool { return isScalar(t) || chosen[declOf(t)] && !narrow[declOf(t)] }
	for d := range chosen {
		if narrow[d] && !slices.ContainsFunc(term.Fields(d), func(t ir.Type) bool { return !isWord(t) }) {
			o.small[d] = true
		} else {
			o.counted[d] = true
		}
	}
	return o
}

func placedTypes(p *ir.Program) map[*ir.TypeDecl]bool {
	placed := map[*ir.TypeDecl]bool{}
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Construct:
			placed[e.Con.Decl] = placed[e.Con.Decl] || e.At != nil
		case *ir.Extend:
			placed[e.Con.Decl] = true
		}
		return true
	})
	return placed
}

// holdersOf returns for each type those that have it in a field, or in a tuple there.
func holdersOf(decls []*ir.TypeDecl) map[*ir.TypeDecl][]*ir.TypeDecl {
	holders := map[*ir.TypeDecl][]*ir.TypeDecl{}
	for _, d := range decls {
		seen := map[ir.Type]bool{}
		for work := term.Fields(d); len(work) > 0; work = work[1:] {
			if t := work[0]; declOf(t) != nil {
				holders[declOf(t)] = append(holders[declOf(t)], d)
			} else if ir.KindOf(t) == ir.TupleKind && !seen[t] {
				seen[t], work = true, append(work, ir.TypeParts(t)...)
			}
		}
	}
	return holders
}

func declOf(t ir.Type) *ir.TypeDecl {
	if named, ok := t.(*ir.Named); ok {
		return named.Decl
	}
	return nil
}

// slotsOf returns how many fields the constructors of d need, with a tag, if they share
// those of one type.
func slotsOf(d *ir.TypeDecl) int {
	var index ir.TypeIndex
	total, slots := min(len(d.Cons)-1, 1), map[int]int{}
	for _, con := range d.Cons {
		taken := map[int]int{}
		for _, t := range con.Fields {
			key := index.Of(t)
			if taken[key]++; taken[key] > slots[key] {
				slots[key], total = taken[key], total+1
			}
		}
	}
	return total
}

// isScalar reports whether a t is one word that leads to no data type.
func isScalar(t ir.Type) bool {
	switch ir.KindOf(t) {
	case ir.IntKind, ir.WordKind, ir.FloatKind, ir.BoolKind, ir.FuncKind:
		return true
	case ir.DataKind:
		return !declOf(t).IsBoxed()
	case ir.RefKind:
		return isScalar(ir.TypeParts(t)[0])
	}
	return false
}

// owning reports whether a t may own a reference.
func (o *ownership) owning(t ir.Type) bool { return o.cellsIn(t) > 0 }

func (o *ownership) cellsIn(t ir.Type) int {
	d, parts := declOf(t), []ir.Type(nil)
	switch {
	case o.counted[d]:
		return 1
	case o.small[d]:
		parts = term.Fields(d)
	case ir.KindOf(t) == ir.TupleKind:
		parts = ir.TypeParts(t)
	default:
		return 0
	}
	n, ok := o.cells[t]
	if ok {
		return n
	}
	for _, part := range parts {
		n += o.cellsIn(part)
	}
	if n > maxValueCells || n > 0 && ir.HoldsContext(t) { // a context may be used only once
		n = 0
	}
	o.cells[t] = n
	return n
}

// eachCell runs the code that do gives for each counted cell that v is or owns.
func (o *ownership) eachCell(s *sequence, v *ir.Var, do func(cell *ir.Var) ir.Expr) {
	switch d := declOf(v.Type); {
	case !o.owning(v.Type):
	case o.counted[d]:
		s.do(do(v))
	case d == nil:
		for i, t := range ir.TypeParts(v.Type) {
			if o.owning(t) {
				o.eachCell(s, s.val("elem", ir.Elem(ir.Use(v), i)), do)
			}
		}
	default:
		s.do(o.inFields(s.origin, v, ir.Group(), do, func(code ir.Expr) ir.Expr { return code }))
	}
}

// inFields matches v, and has wrap place the code that do gives for the cells which its
// fields own. If they own none, it gives otherwise.
func (o *ownership) inFields(origin ir.Origin, v *ir.Var, otherwise ir.Expr, do func(cell *ir.Var) ir.Expr, wrap func(ir.Expr) ir.Expr) ir.Expr {
	m, cons := &ir.Match{Origin: origin, X: ir.Use(v)}, declOf(v.Type).Cons
	for _, con := range cons {
		s := sequence{origin: origin}
		fields := mapped(con.Fields, func(t ir.Type) *ir.Var { return s.variable("field", t) })
		for _, field := range fields {
			o.eachCell(&s, field, do)
		}
		if len(s.bindings) > 0 {
			m.Arms = append(m.Arms, ir.Case(con, fields, wrap(s.in(ir.Group()))))
		}
	}
	if len(m.Arms) < len(cons) {
		m.Default = otherwise
	}
	return m
}
