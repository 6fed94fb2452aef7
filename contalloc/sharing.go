package contalloc

import (
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// sharesCells returns an export or a use of Go through which two goroutines may reach
// one counted cell, or else nil. Counts are not atomic.
//
// Go may pass on whatever it is given. And it may call an export from many goroutines,
// which then share the top-level values, but not the local refs.
func sharesCells(p *ir.Program, counted map[*ir.TypeDecl]bool) *ir.Op {
	var crossings []*ir.Op
	var payloads, globals []ir.Type
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		if op, ok := e.(*ir.Op); ok && !op.Prim.IsBuiltIn() {
			crossings = append(crossings, op)
		} else if ok && op.Prim == ir.ExnMake {
			payloads = append(payloads, op.TypeArgs[0])
		}
		return true
	})
	functions := map[*ir.Var]bool{}
	for _, b := range p.Bindings {
		for _, d := range ir.Functions(b) {
			functions[d.Var] = true
		}
		if val, ok := b.(*ir.Val); ok && val.Var != nil && !functions[val.Var] && ir.LocalRefContent(b) == nil && !holdsNothing(val.Value) {
			globals = append(globals, val.Var.Type)
		}
	}
	r := reach{counted: counted, payloads: payloads}
	for _, op := range crossings {
		shown := op.TypeArgs
		if op.Prim.IsImport() {
			shown = ir.TypeParts(shown[0])
		} else if op.Prim.IsExport() {
			if functions[term.Var(op.Args[0])] {
				shown = ir.TypeParts(shown[0])
			}
			shown, globals = slices.Concat(shown, globals, []ir.Type{ir.Exn}), nil
		}
		if r.findsCell(shown) {
			return op
		}
	}
	return nil
}

// holdsNothing reports whether e is an import, or a constructor without fields.
func holdsNothing(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Op:
		return e.Prim.IsImport()
	case *ir.Construct:
		return len(e.Args) == 0
	}
	return false
}

// A reach remembers the types that it has found to lead to no counted cell.
type reach struct {
	counted  map[*ir.TypeDecl]bool
	payloads []ir.Type // of the exceptions, until it has followed them
	searched term.Reach
}

// findsCell reports whether a value of one of the types may lead to a counted cell. Any
// function may hold one.
func (r *reach) findsCell(types []ir.Type) bool {
	return r.searched.Find(func(t ir.Type) term.Verdict {
		switch kind, payloads := ir.KindOf(t), r.payloads; {
		case kind == ir.FuncKind || r.counted[declOf(t)]:
			return term.Found
		case kind == ir.TagKind:
			return term.Pass
		case kind == ir.ExnKind:
			if r.payloads = nil; r.findsCell(payloads) {
				return term.Found
			}
		}
		return term.Enter
	}, types...) != nil
}
