package ir

import (
	"strconv"
	"strings"
)

const (
	closurePrefix = "closure."
	// maxClosureArity keeps a slip in the text from making a huge signature.
	maxClosureArity = 1 << 16
)

// Closure returns the primitive that pairs code with an environment:
//
//	closure.n(code, env)
//
// is the function of n parameters that calls code with env and its own arguments.
// It has an ordinary function type, so it hides the type of env and meets other
// functions freely.
//
// The type arguments are the environment, the parameters and the result. Each
// call returns a new Prim; use [Prim.IsClosure] to recognise one.
func Closure(arity int) *Prim {
	p := &Prim{Name: closurePrefix + strconv.Itoa(arity), TypeParams: []*TypeVar{alpha}, form: closurePrim}
	params := []Type{alpha}
	for range arity {
		param := &TypeVar{Name: "p"}
		p.TypeParams, params = append(p.TypeParams, param), append(params, param)
	}
	p.TypeParams = append(p.TypeParams, beta)
	p.Params, p.Result = []Type{FuncOf(params, beta), alpha}, FuncOf(params[1:], beta)
	return p
}

// IsClosure reports whether p is a result of [Closure].
func (p *Prim) IsClosure() bool { return p.form == closurePrim }

// closureNamed returns the result of [Closure] that has a name, or nil.
func closureNamed(name string) *Prim {
	digits, ok := strings.CutPrefix(name, closurePrefix)
	if arity, err := strconv.Atoi(digits); ok && err == nil && 0 <= arity && arity <= maxClosureArity {
		return Closure(arity)
	}
	return nil
}
