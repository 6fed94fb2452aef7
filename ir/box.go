package ir

import "slices"

// This file has the modal type of Davies and Pfenning, "A Modal Analysis of
// Staged Computation". A box[t] is code that computes a t. The rules about which
// variables code may use belong to the stage pass.

var boxDecl = predeclare("box", BoxKind, "a")

// BoxOf returns box[t].
func BoxOf(t Type) *Named { return boxDecl.Of(t) }

// writesBox reports whether a box is among the parts of t that are not in seen.
func writesBox(t Type, seen map[Type]bool) bool {
	if seen[t] {
		return false
	}
	seen[t] = true
	return KindOf(t) == BoxKind || slices.ContainsFunc(TypeParts(t), func(part Type) bool { return writesBox(part, seen) })
}

// The modal primitives.
//
// Box makes code of the body of a function without parameters; see [Quote]. Unbox
// runs code, each time anew, and so may do and raise anything. BoxOpen gives its
// operand, and marks the variable that is bound to it as one that later stages may
// run; see [LetBox]. BoxLift makes code that gives a value which is known now.
//
// Pop stands inside a box, and evaluates its operand when that box is made, not
// when it is run. [Explicit] removes it, and a pipeline does that first of all.
var (
	Box     = modal("box", BoxOf(alpha), FuncOf(nil, alpha))
	Unbox   = modal("unbox", alpha, BoxOf(alpha)).does(Reads | Writes)
	BoxOpen = modal("box.open", BoxOf(alpha), BoxOf(alpha))
	BoxLift = modal("box.lift", BoxOf(alpha), alpha)
	Pop     = modal("pop", BoxOf(alpha), BoxOf(alpha))
)

func modal(name string, result, param Type) *Prim {
	return &Prim{Name: name, TypeParams: []*TypeVar{alpha}, Params: []Type{param}, Result: result, form: modalPrim}
}

// IsModal reports whether p is [Box], [Unbox], [BoxOpen], [BoxLift] or [Pop].
func (p *Prim) IsModal() bool { return p.form == modalPrim }

// Quote returns box(e).
func Quote(e Expr) *Op {
	o := originOf(e)
	return At(o, Box.Of(&Lambda{Origin: o, Body: e}))
}

// Quoted returns the code of e if that is a [Quote], and otherwise nil.
func Quoted(e Expr) Expr {
	if l, ok := operandOf(Box, e).(*Lambda); ok && len(l.Params) == 0 && l.Conv == (Conv{}) && l.Traits == nil {
		return l.Body
	}
	return nil
}

// LetBox returns the binding "box u = code". The variable has the type of code,
// and each of its uses is the operand of an [Unbox].
func LetBox(u *Var, code Expr) *Val { return Bind(u, At(originOf(code), BoxOpen.Of(code))) }

// Opened returns the code that b binds if it is a [LetBox], and otherwise nil.
func Opened(b Binding) Expr {
	if val, ok := b.(*Val); ok && val.Var != nil {
		return operandOf(BoxOpen, val.Value)
	}
	return nil
}

// operandOf returns the operand of e if that applies the unary primitive p.
func operandOf(p *Prim, e Expr) Expr {
	if op, ok := e.(*Op); ok && op.Prim == p && len(op.Args) == 1 {
		return op.Args[0]
	}
	return nil
}
