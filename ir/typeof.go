package ir

import (
	"reflect"
	"slices"
)

// TypeOf returns the type of e, which it reads off the tree without checking
// it. Where types are left out the result is nil, or has nil parts.
func TypeOf(e Expr) Type {
	for steps := 0; !isNil(e); steps++ {
		// Asking at each level of a deep nest would take quadratic time.
		if steps >= longDescent {
			if t := typeOfLastBranch(e); t != nil {
				return t
			}
		}
		switch n := e.(type) {
		case *Block:
			e = n.Body
		case *LetRegion:
			e = n.Body
		case *Try:
			e = n.Body
		case *Match:
			if e = n.Default; len(n.Arms) > 0 {
				e = n.Arms[0].Body
			}
		case *Join:
			if e = n.Body; len(n.Points) > 0 && n.Points[0].Label != nil {
				return n.Points[0].Label.Type
			}
		default:
			return typeOfExit(e)
		}
	}
	return nil
}

const longDescent = 32

// typeOfLastBranch returns the type of a Match or a Try if its last branch shows that at once.
func typeOfLastBranch(e Expr) Type {
	switch n := e.(type) {
	case *Try:
		e = n.Handler
	case *Match:
		if e = n.Default; e == nil && len(n.Arms) > 0 {
			e = n.Arms[len(n.Arms)-1].Body
		}
	default:
		return nil
	}
	for range longDescent {
		if isNil(e) {
			break
		}
		switch n := e.(type) {
		case *Block:
			e = n.Body
			continue
		case *Match:
			if e = n.Default; len(n.Arms) > 0 {
				e = n.Arms[0].Body
			}
			continue
		case *Call:
			if _, known := n.Fn.(*Ident); !known {
				return nil
			}
		case *Lambda, *Tuple, *Select, *Extend:
			return nil // these ask for the types of their parts
		}
		return typeOfExit(e)
	}
	return nil
}

func typeOfExit(e Expr) Type {
	switch e := e.(type) {
	case *Lit:
		return e.Value.Type()
	case *Ident:
		if e.Var != nil {
			return instantiate(e.Var.Type, e.Var.TypeParams, e.TypeArgs)
		}
	case *Lambda:
		return &FuncType{Params: TypesOf(e.Params), Result: TypeOf(e.Body), Conv: e.Conv}
	case *Call:
		if f, _ := TypeOf(e.Fn).(*FuncType); f != nil {
			return f.Result
		}
	case *Op:
		if e.Prim != nil {
			return instantiate(e.Prim.Result, e.Prim.TypeParams, e.TypeArgs)
		}
	case *Tuple:
		if len(e.Elems) == 0 {
			return Unit
		}
		t := &TupleType{Elems: make([]Type, len(e.Elems)), Labels: e.Labels}
		for i, x := range e.Elems {
			t.Elems[i] = TypeOf(x)
		}
		return t
	case *Select:
		return e.typeIn(TypeOf(e.X))
	case *Construct:
		if e.Con == True || e.Con == False {
			return Bool
		}
		if e.Con != nil && e.Con.Decl != nil && len(e.TypeArgs) == len(e.Con.Decl.Params) {
			return e.Con.Decl.Of(e.TypeArgs...)
		}
	case *Jump:
		if e.Label != nil {
			return e.Label.Type
		}
	case *Raise:
		return e.Type
	case *Extend:
		k, _ := TypeOf(e.Ctx).(*Named)
		if k != nil && len(k.Args) == 2 && e.Con != nil && e.Con.Decl != nil && e.holeInRange() && e.Hole < len(e.Con.Fields) {
			_, hole := e.Types()
			return ContextOf(k.Args[0], hole)
		}
	}
	return nil
}

// TypesOf returns the type of each variable.
func TypesOf(vars []*Var) []Type {
	ts := make([]Type, len(vars))
	for i, v := range vars {
		if v != nil {
			ts[i] = v.Type
		}
	}
	return ts
}

// ElemIndex returns the index of the element that s selects, or -1 if it selects
// by a label whose place the type of s.X does not show, as a [RowType] does not.
func (s *Select) ElemIndex() int {
	if s.Label == "" {
		return s.Index
	}
	if t, _ := TypeOf(s.X).(*TupleType); t != nil {
		return s.positionIn(t)
	}
	return -1
}

func (s *Select) positionIn(t *TupleType) int {
	i := s.Index
	if s.Label != "" {
		i = labelIndex(t.Labels, s.Label)
	}
	if i < 0 || i >= len(t.Elems) {
		return -1
	}
	return i
}

// labelIndex is slices.Index, but quick on the sorted labels of a wide record.
func labelIndex(labels []string, label string) int {
	if len(labels) > 32 {
		if i, ok := slices.BinarySearchFunc(labels, label, CompareLabels); ok {
			return i
		}
	}
	return slices.Index(labels, label)
}

// IsValue reports whether e is a literal, variable or function, or is made from
// values by tuples, selections, heap constructors, blocks, and pure primitives
// other than those on dyn.
// Evaluating a value again gives the same result and does nothing else, so a
// value may be given a polymorphic type.
func IsValue(e Expr) bool {
	switch e := e.(type) {
	case *Lit, *Ident, *Lambda:
		return true
	case *Tuple:
		return allValues(e.Elems)
	case *Select:
		return IsValue(e.X)
	case *Construct:
		return e.At == nil && allValues(e.Args)
	case *Op:
		return e.Prim.Pure() && !e.Prim.IsDyn() && allValues(e.Args)
	case *Block:
		for _, b := range e.Bindings {
			if v, ok := b.(*Val); ok && !IsValue(v.Value) {
				return false
			}
		}
		return IsValue(e.Body)
	}
	return false
}

func allValues(es []Expr) bool {
	return !slices.ContainsFunc(es, func(e Expr) bool { return !IsValue(e) })
}

// isNil reports whether a node or type is nil, or is a nil pointer.
func isNil[T comparable](x T) bool {
	var zero T
	if x == zero {
		return true
	}
	v := reflect.ValueOf(x)
	return v.Kind() == reflect.Pointer && v.IsNil()
}
