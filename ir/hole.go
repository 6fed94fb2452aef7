package ir

import "slices"

// A PathStep leads into element Index of a tuple of Width elements, or of a record.
type PathStep struct {
	Index, Width int
	Labels       []string // of a record; nil for a tuple
}

// NumFields returns the number of fields of e's cell.
func (e *Extend) NumFields() int {
	n := len(e.Args) + 1
	for _, s := range e.Path {
		n -= s.Width - 1
	}
	return n
}

// SplitFields takes something for each field of e's cell, such as its type, and
// returns what goes with each of e.Args and with the hole. It calls elems to take
// apart each tuple on the way to the hole.
func SplitFields[T any](e *Extend, fields []T, elems func(tuple T, s PathStep) []T) (args []T, hole T) {
	args, hole = slices.Clone(fields[:e.Hole]), fields[e.Hole]
	after := [][]T{fields[e.Hole+1:]}
	for _, s := range e.Path {
		parts := elems(hole, s)
		args, hole, after = append(args, parts[:s.Index]...), parts[s.Index], append(after, parts[s.Index+1:])
	}
	slices.Reverse(after)
	return append(args, slices.Concat(after...)...), hole
}

// JoinFields is the inverse of [SplitFields]. It calls tuple to make each tuple
// around the hole, the innermost first.
func JoinFields[T any](e *Extend, args []T, hole T, tuple func(elems []T, s PathStep) T) []T {
	start := e.Hole
	for _, s := range e.Path {
		start += s.Index
	}
	end := start
	for _, s := range slices.Backward(e.Path) {
		from, to := start-s.Index, end+s.Width-s.Index-1
		hole = tuple(slices.Concat(args[from:start], []T{hole}, args[end:to]), s)
		start, end = from, to
	}
	return slices.Concat(args[:start], []T{hole}, args[end:])
}

// Types returns the types of e.Args and of the hole. They are nil where e.Path
// does not fit the field.
func (e *Extend) Types() (args []Type, hole Type) {
	return SplitFields(e, e.Con.FieldsAt(e.TypeArgs), func(t Type, s PathStep) []Type {
		if tuple, _ := t.(*TupleType); tuple != nil && len(tuple.Elems) == s.Width && slices.Equal(tuple.Labels, s.Labels) {
			return tuple.Elems
		}
		return make([]Type, s.Width)
	})
}

// holeInRange reports whether e.Hole and e.Path lead to a place among e.Args.
func (e *Extend) holeInRange() bool {
	outside := func(s PathStep) bool { return s.Index < 0 || s.Index >= s.Width || s.Width > len(e.Args)+1 }
	return !slices.ContainsFunc(e.Path, outside) && 0 <= e.Hole && e.Hole < e.NumFields()
}

func (s PathStep) equal(t PathStep) bool {
	return s.Index == t.Index && s.Width == t.Width && slices.Equal(s.Labels, t.Labels)
}

// SameHole reports whether e and other leave their holes in the same place.
func (e *Extend) SameHole(other *Extend) bool {
	return e.Hole == other.Hole && slices.EqualFunc(e.Path, other.Path, PathStep.equal)
}

// SetFields sets e.Args, e.Hole and e.Path from all the fields of the cell. The
// hole is the first field, or element of a [Tuple] there at any depth, that
// satisfies isHole. SetFields returns it, or nil if there is none.
func (e *Extend) SetFields(fields []Expr, isHole func(Expr) bool) (hole Expr) {
	var path []PathStep // from the inside out
	var find func(es []Expr, labels []string) bool
	find = func(es []Expr, labels []string) bool {
		for i, x := range es {
			if tuple, ok := x.(*Tuple); isHole(x) || ok && find(tuple.Elems, tuple.Labels) {
				path = append(path, PathStep{i, len(es), labels})
				return true
			}
		}
		return false
	}
	if !find(fields, nil) {
		return nil
	}
	slices.Reverse(path)
	e.Hole, e.Path = path[0].Index, path[1:]
	e.Args, hole = SplitFields(e, fields, func(x Expr, _ PathStep) []Expr { return x.(*Tuple).Elems })
	return hole
}
