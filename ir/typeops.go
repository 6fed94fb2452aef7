package ir

import (
	"encoding/binary"
	"slices"
)

// A type may share its parts, and so be exponentially larger as a tree than in
// memory. The walks in this file start to remember what they have seen once
// they have taken this many steps, which keeps the common case free of maps.
const memoAfter = 64

// TypeParts returns the types that t is directly made of: a named type's
// arguments, a tuple's elements, the types in a row's fields and then its rest, or a
// function's parameters and then its result. The caller must not change the slice.
func TypeParts(t Type) []Type {
	switch t := t.(type) {
	case *Named:
		return t.Args
	case *TupleType:
		return t.Elems
	case *RowType:
		return t.parts()
	case *FuncType:
		return append(slices.Clip(t.Params), t.Result)
	}
	return nil
}

// MapType returns t with f applied to each of its [TypeParts] in order, or t
// itself if f changes none. A row is put in normal form, which may have other parts.
func MapType(t Type, f func(Type) Type) Type {
	switch t := t.(type) {
	case *Named:
		if args, changed := mapSlice(t.Args, f); changed {
			return &Named{Decl: t.Decl, Args: args}
		}
	case *TupleType:
		if elems, changed := mapSlice(t.Elems, f); changed {
			return &TupleType{Elems: elems, Labels: t.Labels}
		}
	case *RowType:
		if parts, changed := mapSlice(t.parts(), f); changed {
			return t.WithParts(parts)
		}
	case *FuncType:
		params, changed := mapSlice(t.Params, f)
		if result := f(t.Result); changed || result != t.Result {
			return &FuncType{Params: params, Result: result, Conv: t.Conv}
		}
	}
	return t
}

// mapSlice applies f to each element, and copies xs only if one changes.
func mapSlice[T comparable](xs []T, f func(T) T) (ys []T, changed bool) {
	ys = xs
	for i, x := range xs {
		if y := f(x); y != x {
			if !changed {
				ys, changed = slices.Clone(xs), true
			}
			ys[i] = y
		}
	}
	return ys, changed
}

// Identical reports whether a and b are the same type.
func Identical(a, b Type) bool {
	c := typeComparer{}
	return c.same(a, b)
}

// A typeComparer compares types, up to a renaming if it has one.
type typeComparer struct {
	renaming *renaming
	steps    int
	known    map[[2]Type]bool
}

func (c *typeComparer) same(a, b Type) bool {
	if a == nil || b == nil || a == b && c.renaming == nil {
		return a == b
	}
	if c.steps++; c.steps > memoAfter {
		if c.known == nil {
			c.known = map[[2]Type]bool{}
		}
		if c.known[[2]Type{a, b}] {
			return true // or else the comparison has already failed
		}
		c.known[[2]Type{a, b}] = true
	}
	switch a := a.(type) {
	case *Named:
		b, _ := b.(*Named)
		return b != nil && c.renaming.sameDecl(a.Decl, b.Decl) && c.all(a.Args, b.Args)
	case *TupleType:
		b, _ := b.(*TupleType)
		return b != nil && slices.Equal(a.Labels, b.Labels) && c.all(a.Elems, b.Elems)
	case *RowType:
		b, _ := b.(*RowType)
		return b != nil && slices.Equal(a.shape(), b.shape()) && c.all(a.parts(), b.parts())
	case *FuncType:
		b, _ := b.(*FuncType)
		return b != nil && a.Conv == b.Conv && c.all(a.Params, b.Params) && c.same(a.Result, b.Result)
	case *TypeVar:
		b, _ := b.(*TypeVar)
		return b != nil && c.renaming.sameTypeVar(a, b)
	}
	return false
}

func (c *typeComparer) all(as, bs []Type) bool { return slices.EqualFunc(as, bs, c.same) }

// A TypeSubst maps type variables to types.
type TypeSubst map[*TypeVar]Type

// BindTypes maps each parameter to its argument, or to nil if it has none.
func BindTypes(params []*TypeVar, args []Type) TypeSubst {
	if len(params) == 0 {
		return nil
	}
	s := make(TypeSubst, len(params))
	for i, p := range params {
		s[p] = nil
		if i < len(args) {
			s[p] = args[i]
		}
	}
	return s
}

// Type applies s to t.
func (s TypeSubst) Type(t Type) Type {
	if len(s) == 0 {
		return t
	}
	var (
		steps int
		memo  map[Type]Type
		apply func(Type) Type
	)
	apply = func(t Type) Type {
		if v, ok := t.(*TypeVar); ok {
			if u, ok := s[v]; ok {
				return u
			}
			return t
		}
		if steps++; steps <= memoAfter {
			return MapType(t, apply)
		}
		if memo == nil {
			memo = map[Type]Type{}
		}
		u, ok := memo[t]
		if !ok {
			u = MapType(t, apply)
			memo[t] = u
		}
		return u
	}
	return apply(t)
}

// Types applies s to each of ts.
func (s TypeSubst) Types(ts []Type) []Type {
	us, _ := mapSlice(ts, s.Type)
	return us
}

// instantiate is BindTypes(params, args).Type(t). It builds no map for the commonest
// types in signatures, which are a parameter and a type without parts.
func instantiate(t Type, params []*TypeVar, args []Type) Type {
	if len(params) == 0 {
		return t
	}
	switch t := t.(type) {
	case *Named:
		if t != nil && len(t.Args) == 0 {
			return t
		}
	case *TypeVar:
		if len(params) == 1 && len(args) == 1 && params[0] == t {
			return args[0]
		}
	}
	return BindTypes(params, args).Type(t)
}

func instantiateAll(ts []Type, params []*TypeVar, args []Type) []Type {
	if len(params) != 1 {
		return BindTypes(params, args).Types(ts)
	}
	us, _ := mapSlice(ts, func(t Type) Type { return instantiate(t, params, args) })
	return us
}

// A TypeIndex numbers types so that identical types, and only those, get the
// same number. It makes types usable as map keys. The zero value is ready.
type TypeIndex struct {
	byPointer map[Type]int
	byShape   map[typeShape]int
}

type typeShape struct {
	kind  Kind
	decl  *TypeDecl
	v     *TypeVar
	conv  Conv
	parts string // the numbers of the parts, then the labels
}

// Of returns t's number. Numbers count up from 0 in order of first sight.
func (x *TypeIndex) Of(t Type) int {
	if n, ok := x.byPointer[t]; ok {
		return n
	}
	if x.byPointer == nil {
		x.byPointer, x.byShape = map[Type]int{}, map[typeShape]int{}
	}
	parts := TypeParts(t)
	key := binary.AppendUvarint(make([]byte, 0, 32), uint64(len(parts)))
	for _, p := range parts {
		key = binary.AppendUvarint(key, uint64(x.Of(p)))
	}
	shape := typeShape{kind: KindOf(t)}
	switch t := t.(type) {
	case *Named:
		shape.decl = t.Decl
	case *TupleType:
		for _, l := range t.Labels {
			key = append(append(key, l...), 0)
		}
	case *RowType:
		key = append(key, t.shape()...)
	case *FuncType:
		shape.conv = t.Conv
	case *TypeVar:
		shape.v = t
	}
	shape.parts = string(key)
	n, ok := x.byShape[shape]
	if !ok {
		n = len(x.byShape)
		x.byShape[shape] = n
	}
	x.byPointer[t] = n
	return n
}
