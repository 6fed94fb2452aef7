package mangle

import (
	"go/token"
	"reflect"
)

// Damage makes a value and spoils it in place, as a careless Go program might. It sets
// exported fields and elements to nil, to typed nils and to one another, which may make
// cycles, and it changes numbers and the lengths of slices. It leaves alone whatever
// two calls of build share, such as the predeclared types.
func Damage[T any](build func() *T, script []byte) *T {
	value, twin := build(), &survey{seen: map[any]bool{}}
	twin.visit(reflect.ValueOf(build()))
	s := &survey{seen: twin.seen}
	s.visit(reflect.ValueOf(value))
	for e := range edits(script) {
		s.spoil(s.slots[e.to%len(s.slots)], e)
	}
	return value
}

// A survey finds the places that can be set.
type survey struct {
	seen  map[any]bool // pointers
	slots []reflect.Value
}

func (s *survey) visit(v reflect.Value) {
	if v.Type() == reflect.TypeFor[token.Pos]() || v.Type() == reflect.TypeFor[*token.FileSet]() {
		return
	}
	if v.CanSet() {
		s.slots = append(s.slots, v)
	}
	switch v.Kind() {
	case reflect.Pointer:
		if !v.IsNil() && !s.seen[v.Interface()] {
			s.seen[v.Interface()] = true
			s.visit(v.Elem())
		}
	case reflect.Interface:
		if !v.IsNil() {
			s.visit(v.Elem())
		}
	case reflect.Slice:
		for i := range v.Len() {
			s.visit(v.Index(i))
		}
	case reflect.Struct:
		for field, part := range v.Fields() {
			if field.IsExported() && field.Name != "Origin" {
				s.visit(part)
			}
		}
	}
}

func (s *survey) spoil(slot reflect.Value, e edit) {
	switch kind, how := slot.Kind(), e.kind%5; {
	case kind == reflect.Bool:
		slot.SetBool(!slot.Bool())
	case slot.CanInt():
		slot.SetInt(int64(e.from%8 - 2))
	case slot.CanUint():
		slot.SetUint(uint64(e.from % 64))
	case how == 0:
		slot.SetZero()
	case how == 1 && kind == reflect.Interface && !slot.IsNil():
		slot.Set(reflect.Zero(slot.Elem().Type()))
	case how == 1 && kind == reflect.Pointer:
		slot.Set(reflect.New(slot.Type().Elem()))
	case how == 1 && kind == reflect.Slice && slot.Len() > 0:
		slot.SetLen(slot.Len() - 1)
	case how == 2 && kind == reflect.Slice:
		longer := reflect.AppendSlice(reflect.Zero(slot.Type()), slot)
		slot.Set(reflect.Append(longer, s.other(slot.Type().Elem(), e.from)))
	default:
		slot.Set(s.other(slot.Type(), e.from))
	}
}

// other chooses a value of type t from those in the slots.
func (s *survey) other(t reflect.Type, choice int) reflect.Value {
	fit := []reflect.Value{reflect.Zero(t)}
	for _, slot := range s.slots {
		if slot.Type().AssignableTo(t) {
			fit = append(fit, slot)
		}
	}
	return fit[choice%len(fit)]
}
