package govet

import (
	"fmt"
	"go/types"
	"path/filepath"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// A place names something that holds code, in the same way in every package: a
// function holds itself, a type its methods, and a variable, field, parameter or
// result whatever flows there.
type place string

// A selector picks one function out of a value: a method, or the value itself.
type selector string

const itself selector = "()"

// methodSelector leaves types out, since they differ between a generic method
// and the interfaces that its instances satisfy.
func methodSelector(m *types.Func) selector {
	return selector(fmt.Sprintf("%s/%d/%d", m.Id(), m.Signature().Params().Len(), m.Signature().Results().Len()))
}

func (p place) param(i int) place  { return p + "<" + place(strconv.Itoa(i)) }
func (p place) result(i int) place { return p + ">" + place(strconv.Itoa(i)) }

// funcPlace is the same for all instances of a generic function.
func funcPlace(fn *ssa.Function) place {
	if parent := fn.Parent(); parent != nil {
		return funcPlace(parent) + place(literalSuffix(fn))
	}
	obj, ok := fn.Object().(*types.Func)
	if !ok {
		return place(fn.String())
	}
	if obj.Name() == "_" || obj.Name() == "init" && obj.Signature().Recv() == nil {
		// Nothing can name these, and a package may have several.
		at := fn.Prog.Fset.Position(fn.Pos())
		return place(fmt.Sprintf("%s@%s:%d", declaredPlace(obj), filepath.Base(at.Filename), at.Offset))
	}
	return declaredPlace(obj)
}

func declaredPlace(fn *types.Func) place {
	if recv := fn.Signature().Recv(); recv != nil {
		return place(typeKey(pointee(recv.Type())) + "." + fn.Name())
	}
	return place(qualified(fn))
}

// funcName names fn for messages: F, T.M, or F$1 for a literal.
func funcName(fn *ssa.Function) string {
	if parent := fn.Parent(); parent != nil {
		return funcName(parent) + literalSuffix(fn)
	}
	if recv := fn.Signature.Recv(); recv != nil {
		if named, ok := types.Unalias(pointee(recv.Type())).(*types.Named); ok {
			return named.Obj().Name() + "." + fn.Name()
		}
	}
	return fn.Name()
}

func literalSuffix(fn *ssa.Function) string {
	return strings.TrimPrefix(fn.Name(), fn.Parent().Name())
}

// fieldPlace stands for field i of every value of the struct type t.
func fieldPlace(t types.Type, i int) place { return place(typeKey(t) + "#" + strconv.Itoa(i)) }

// elementPlace stands for every element of type t in a slice, array, map or
// channel, and for all that an unknown pointer to a t may point at.
func elementPlace(t types.Type) place { return place("*" + typeKey(t)) }

// Calls that do not name their function pass arguments and results through a
// place that all functions of one signature, or methods of one name, share.
func signaturePlace(sig *types.Signature) place { return place(typeKey(sig)) }
func methodPlace(m *types.Func) place           { return "." + place(methodSelector(m)) }

// typeKey spells t without parameter names, aliases or type arguments.
func typeKey(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return qualified(t.Obj())
	case *types.Basic:
		return types.Typ[t.Kind()].Name()
	case *types.Pointer:
		return "*" + typeKey(t.Elem())
	case *types.Slice:
		return "[]" + typeKey(t.Elem())
	case *types.Map:
		return "map[" + typeKey(t.Key()) + "]" + typeKey(t.Elem())
	case *types.Signature:
		return "func" + typeKey(t.Params()) + typeKey(t.Results())
	case *types.Tuple:
		var parts []string
		for v := range t.Variables() {
			parts = append(parts, typeKey(v.Type()))
		}
		return "(" + strings.Join(parts, ",") + ")"
	case *types.Interface:
		if t.Empty() {
			return "any"
		}
	}
	return t.String()
}

func qualified(obj types.Object) string {
	if obj.Pkg() == nil {
		return obj.Name()
	}
	return obj.Pkg().Path() + "." + obj.Name()
}

// holdsCode reports whether a value of type t may be called or have its methods
// called dynamically. That is so of every type parameter.
func holdsCode(t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Signature, *types.Interface:
		return true
	}
	return false
}

// pointee returns what t points to, or t if it is no pointer.
func pointee(t types.Type) types.Type {
	if p, ok := t.Underlying().(*types.Pointer); ok {
		return p.Elem()
	}
	return t
}

func isTypeParam(t types.Type) bool {
	_, ok := types.Unalias(t).(*types.TypeParam)
	return ok
}
