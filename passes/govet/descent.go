package govet

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// descends reports whether call goes on with a part of what its caller was
// given. A cycle with such a call is only as deep as that data is nested.
func (vs *variables) descends(call *ssa.Call) bool {
	caller, callee := call.Parent(), namedCallee(&call.Call)
	operands, shift := call.Call.Args, 0
	if callee == nil {
		if vs.isWrapped(call.Call.Value, caller) {
			return true
		}
		// The value called is an operand too. Only a receiver has a position.
		operands = append([]ssa.Value{call.Call.Value}, operands...)
		if !call.Call.IsInvoke() {
			shift = -1
		}
	}
	parts := make([]part, len(operands))
	for i, v := range operands {
		parts[i] = vs.partOf(v)
	}
	for i, p := range parts {
		// What a literal has captured is the same on each dynamic call of it.
		if !p.proper || p.of.Parent() != caller && callee == nil && i > 0 {
			continue
		}
		inPlace := slices.Index(p.of.Parent().Params, p.of) == i+shift
		dropped := !slices.Contains(parts, part{of: p.of})
		if inPlace || dropped && (callee != caller || types.Identical(operands[i].Type(), p.of.Type())) {
			return true
		}
	}
	return false
}

// isWrapped reports whether v is read from a variable that the literal fn
// captured, and that is set only by its declaration, before fn is made. Then fn
// is a wrapper, and the variable is its field.
func (vs *variables) isWrapped(v ssa.Value, fn *ssa.Function) bool {
	load, ok := v.(*ssa.UnOp)
	if !ok {
		return false
	}
	variable, ok := vs.resolve(load.X).(*ssa.Alloc)
	if !ok || variable.Parent() == fn || len(vs.stores[variable]) != 1 {
		return false
	}
	store := vs.stores[variable][0]
	value := store.Val
	for converted(value) != nil {
		value = converted(value)
	}
	switch value.(type) {
	case *ssa.MakeClosure, *ssa.Function:
		return false // a local function, called by its name
	}
	declared := variable.Pos() == store.Pos() || !store.Pos().IsValid()
	return declared && store.Parent() == variable.Parent()
}

// A part is a parameter or, if proper, something inside it. The zero part is
// anything else.
type part struct {
	of     *ssa.Parameter
	proper bool
}

// partOf returns what v is on every path.
func (vs *variables) partOf(v ssa.Value) part {
	if isFlat(v.Type()) {
		return part{}
	}
	type step struct {
		v      ssa.Value
		proper bool
	}
	found, seen := part{proper: true}, map[step]bool{}
	for work := []step{{v, false}}; len(work) > 0; work = work[1:] {
		s := work[0]
		if seen[s] {
			continue
		}
		seen[s] = true
		switch v := s.v.(type) {
		case *ssa.Const:
		case *ssa.Parameter:
			if found.of != nil && found.of != v {
				return part{}
			}
			found = part{v, found.proper && s.proper}
		default:
			wholes, proper := vs.takenFrom(v)
			if len(wholes) == 0 {
				return part{}
			}
			for _, whole := range wholes {
				work = append(work, step{whole, s.proper || proper})
			}
		}
	}
	if found.of == nil {
		return part{}
	}
	return found
}

// takenFrom returns the values that v may be, or be a proper part of.
//
// A reslicing is no proper part: recursion on s[1:] is as deep as s is long. The
// result of a method counts as a part of its receiver, like t.Elem(), and that
// of a function as much as its first argument, like ast.Unparen(e).
func (vs *variables) takenFrom(v ssa.Value) (wholes []ssa.Value, proper bool) {
	if x := converted(v); x != nil {
		return []ssa.Value{x}, false
	}
	var whole ssa.Value
	switch v := vs.resolve(v).(type) {
	case *ssa.Phi:
		return v.Edges, false
	case *ssa.Alloc:
		for _, store := range vs.stores[v] {
			wholes = append(wholes, store.Val)
		}
		return wholes, false
	case *ssa.Field:
		whole, proper = v.X, true
	case *ssa.FieldAddr:
		whole, proper = v.X, true
	case *ssa.Index:
		whole, proper = v.X, true
	case *ssa.IndexAddr:
		whole, proper = v.X, true
	case *ssa.Lookup:
		whole, proper = v.X, true
	case *ssa.Range:
		whole, proper = v.X, true
	case *ssa.Next:
		whole = v.Iter
	case *ssa.Extract:
		whole = v.Tuple
	case *ssa.Convert:
		whole = v.X
	case *ssa.Slice:
		whole = v.X
	case *ssa.UnOp:
		if v.Op == token.MUL {
			_, variable := vs.resolve(v.X).(*ssa.Alloc)
			whole, proper = v.X, !variable
		}
	case *ssa.Call:
		if v.Call.IsInvoke() {
			whole, proper = v.Call.Value, true
		} else if namedCallee(&v.Call) != nil && len(v.Call.Args) > 0 {
			whole, proper = v.Call.Args[0], v.Call.Signature().Recv() != nil
		}
	}
	if whole == nil {
		return nil, false
	}
	return []ssa.Value{whole}, proper
}

// isFlat reports whether a value of type t has no room for nesting.
func isFlat(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return true
	case *types.Slice:
		_, flat := t.Elem().Underlying().(*types.Basic)
		return flat
	}
	return false
}
