package govet

import (
	"iter"

	"golang.org/x/tools/go/ssa"
)

// variables describes the local variables that go/ssa leaves in memory, which
// include all that closures capture.
type variables struct {
	bindings map[*ssa.FreeVar]ssa.Value
	stores   map[*ssa.Alloc][]*ssa.Store
}

// findVariables needs each function to come before the literals inside it.
func findVariables(funcs []*ssa.Function) *variables {
	vs := &variables{bindings: map[*ssa.FreeVar]ssa.Value{}, stores: map[*ssa.Alloc][]*ssa.Store{}}
	for _, fn := range funcs {
		for instr := range instructions(fn) {
			switch instr := instr.(type) {
			case *ssa.MakeClosure:
				for i, free := range instr.Fn.(*ssa.Function).FreeVars {
					vs.bindings[free] = vs.resolve(instr.Bindings[i])
				}
			case *ssa.Store:
				if alloc, ok := vs.resolve(instr.Addr).(*ssa.Alloc); ok {
					vs.stores[alloc] = append(vs.stores[alloc], instr)
				}
			}
		}
	}
	return vs
}

// resolve returns the variable that v captures, or else v.
func (vs *variables) resolve(v ssa.Value) ssa.Value {
	if free, ok := v.(*ssa.FreeVar); ok && vs.bindings[free] != nil {
		return vs.bindings[free]
	}
	return v
}

// converted returns the value that v is under another type, or nil.
func converted(v ssa.Value) ssa.Value {
	switch v := v.(type) {
	case *ssa.ChangeType:
		return v.X
	case *ssa.ChangeInterface:
		return v.X
	case *ssa.MakeInterface:
		return v.X
	case *ssa.TypeAssert:
		return v.X
	case *ssa.Extract:
		if assertion, ok := v.Tuple.(*ssa.TypeAssert); ok && v.Index == 0 {
			return assertion.X
		}
	}
	return nil
}

func instructions(fn *ssa.Function) iter.Seq[ssa.Instruction] {
	return func(yield func(ssa.Instruction) bool) {
		for _, b := range fn.Blocks {
			for _, instr := range b.Instrs {
				if !yield(instr) {
					return
				}
			}
		}
	}
}
