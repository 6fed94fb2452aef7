package ir

import "reflect"

// WithOrigin is [At] for a node of any type.
func WithOrigin(o Origin, e Expr) Expr {
	if isNil(e) {
		return e
	}
	node := reflect.New(reflect.TypeOf(e).Elem())
	node.Elem().Set(reflect.ValueOf(e).Elem())
	node.Interface().(interface{ setOrigin(Origin) }).setOrigin(o)
	return node.Interface().(Expr)
}
