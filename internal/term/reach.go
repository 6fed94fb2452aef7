package term

import "github.com/tilia-ir/tilia/ir"

// A Reach searches the types that values lead to: the parts of a type, and the fields of
// a data type as they are declared. It meets each at most once over all its searches, so
// after one has succeeded the others may miss something. The zero value has met none.
type Reach struct {
	types map[ir.Type]bool
	decls map[*ir.TypeDecl]bool
}

// A Verdict says how a search goes on from a type.
type Verdict int

// The verdicts.
const (
	Enter Verdict = iota // look at what it leads to
	Pass                 // look no further here
	Found
)

// Find returns a type that those in from are or lead to, and that judge has Found, or nil.
func (r *Reach) Find(judge func(ir.Type) Verdict, from ...ir.Type) ir.Type {
	if r.types == nil {
		r.types, r.decls = map[ir.Type]bool{}, map[*ir.TypeDecl]bool{}
	}
	for work := append([]ir.Type(nil), from...); len(work) > 0; {
		t := work[len(work)-1]
		if work = work[:len(work)-1]; r.types[t] {
			continue
		}
		r.types[t] = true
		switch judge(t) {
		case Found:
			return t
		case Enter:
			work = append(work, ir.TypeParts(t)...)
			if named, ok := t.(*ir.Named); ok && !r.decls[named.Decl] {
				r.decls[named.Decl], work = true, append(work, Fields(named.Decl)...)
			}
		}
	}
	return nil
}
