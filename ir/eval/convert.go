package eval

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// An opaque is a value of an opaque type.
type opaque struct{ reflect.Value }

func (*opaque) kind() ir.Kind { return ir.OpaqueKind }

// A handle is a value that Go can only hold, in an interface, and give back.
type handle struct{ v value }

// A converter takes values between the program and one Go function, by the rules
// of built Go. It panics with an abort where the two types do not fit.
type converter struct {
	m  *machine
	of *goFunction
}

func errorType() reflect.Type { return reflect.TypeFor[error]() }

func (c converter) require(fits bool, t ir.Type, goType reflect.Type) {
	if !fits {
		panic(abort{faultf("%s has the Go type %v where the program has %v", c.of.name, goType, t)})
	}
}

// toGo converts v, of type t.
func (c converter) toGo(v value, t ir.Type, to reflect.Type) reflect.Value {
	x, kind := reflect.New(to).Elem(), ir.KindOf(t)
	if t == nil {
		panic(abort{faultf("the interpreter needs the type of %s in full; give it, or run the infer pass", c.of.name)})
	}
	if ir.KindOf(t) != ir.VarKind && v.kind() != kind {
		panic(abort{faultf("%s is given %s, not %v", c.of.name, v.describe(), t)})
	}
	switch {
	case (kind == ir.IntKind || kind == ir.WordKind) && x.CanInt():
		x.SetInt(v.int())
	case (kind == ir.IntKind || kind == ir.WordKind) && x.CanUint():
		x.SetUint(v.bits)
	case kind == ir.FloatKind && x.CanFloat():
		x.SetFloat(v.float())
	case kind == ir.ArrayKind && to.Kind() == reflect.Slice:
		x = reflect.MakeSlice(to, 0, len(v.object.(*array).elems))
		for _, elem := range v.object.(*array).elems {
			x = reflect.Append(x, c.toGo(elem, ir.TypeParts(t)[0], to.Elem()))
		}
	case kind == ir.TupleKind && to.Kind() == reflect.Struct:
		c.require(to.NumField() == len(ir.TypeParts(t)), t, to)
		for field, i := range c.m.program.FieldOrders.Of(t.(*ir.TupleType)) {
			x.Field(field).Set(c.toGo(v.object.(*tuple).elems[i], ir.TypeParts(t)[i], to.Field(field).Type))
		}
	case kind == ir.FuncKind && to.Kind() == reflect.Func:
		x = c.callback(v.object.(*closure), t.(*ir.FuncType), to)
	default:
		plain := plainly(v, kind)
		c.require(plain.Type().AssignableTo(to), t, to)
		x.Set(plain)
	}
	return x
}

// plainly returns v as a Go value of a type of the interpreter's choosing.
func plainly(v value, kind ir.Kind) reflect.Value {
	switch kind {
	case ir.StringKind:
		return reflect.ValueOf(v.text())
	case ir.BoolKind:
		return reflect.ValueOf(v.object.(*cell).con == ir.True)
	case ir.ExnKind:
		return reflect.ValueOf(&thrown{v.object.(*exception)})
	case ir.OpaqueKind:
		return v.object.(*opaque).Value
	}
	return reflect.ValueOf(handle{v})
}

func (c converter) callback(fn *closure, t *ir.FuncType, to reflect.Type) reflect.Value {
	results := term.GoResults(t.Result)
	c.require(to.NumIn() == len(term.WithoutUnits(t.Params)) && to.NumOut() == len(results), t, to)
	return reflect.MakeFunc(to, func(in []reflect.Value) (out []reflect.Value) {
		args := slices.Repeat([]value{unit}, len(t.Params))
		for i, param := range t.Params {
			if !term.IsUnit(param) {
				args[i], in = c.fromGo(in[0], param), in[1:]
			}
		}
		values := []value{c.m.callBack(fn, args)}
		if len(results) != 1 {
			values = values[0].object.(*tuple).elems
		}
		for i, v := range values {
			out = append(out, c.toGo(v, results[i], to.Out(i)))
		}
		return out
	})
}

func (c converter) fromResults(out []reflect.Value, t ir.Type) value {
	var values []value
	for i, result := range term.GoResults(t) {
		values = append(values, c.fromGo(out[i], result))
	}
	if len(values) == 1 {
		return values[0]
	}
	return value{object: &tuple{elems: values}}
}

// fromGo converts x to the type t.
func (c converter) fromGo(x reflect.Value, t ir.Type) value {
	if x.Kind() == reflect.Interface && !x.IsNil() {
		x = x.Elem()
	}
	switch kind := ir.KindOf(t); {
	case x.Type() == reflect.TypeFor[handle]():
		return x.Interface().(handle).v
	case kind == ir.OpaqueKind:
		return value{object: &opaque{x}}
	case (kind == ir.IntKind || kind == ir.WordKind) && x.CanInt():
		return value{uint64(x.Int()), number(kind)}
	case (kind == ir.IntKind || kind == ir.WordKind) && x.CanUint():
		return value{x.Uint(), number(kind)}
	case kind == ir.FloatKind && x.CanFloat():
		return floatValue(x.Float())
	case kind == ir.StringKind && x.Kind() == reflect.String:
		return textValue(x.String())
	case kind == ir.BoolKind && x.Kind() == reflect.Bool:
		return boolValue(x.Bool())
	case kind == ir.ExnKind && x.Type().Implements(errorType()):
		err, _ := x.Interface().(error)
		return value{object: exceptionOf(err)}
	case kind == ir.ArrayKind && x.Kind() == reflect.Slice:
		a := &array{make([]value, x.Len())}
		for i := range a.elems {
			a.elems[i] = c.fromGo(x.Index(i), ir.TypeParts(t)[0])
		}
		return value{object: a}
	case kind == ir.TupleKind && x.Kind() == reflect.Struct && x.NumField() == len(ir.TypeParts(t)):
		r := &tuple{make([]value, x.NumField()), t.(*ir.TupleType).Labels}
		for field, i := range c.m.program.FieldOrders.Of(t.(*ir.TupleType)) {
			r.elems[i] = c.fromGo(x.Field(field), ir.TypeParts(t)[i])
		}
		return value{object: r}
	case kind == ir.FuncKind && x.Kind() == reflect.Func:
		g := &goFunction{name: "a function from " + c.of.name, fn: x, typ: t.(*ir.FuncType), source: c.of.source}
		if err := g.check(); err != nil {
			panic(abort{err})
		}
		return g.closure(nil)
	}
	c.require(false, t, x.Type())
	return value{}
}

// exceptionOf returns the exception in err, or else a new one named by its text.
func exceptionOf(err error) *exception {
	if t, ok := errors.AsType[*thrown](err); ok {
		return t.exn
	}
	return &exception{&tag{name: fmt.Sprint(err)}, unit}
}
