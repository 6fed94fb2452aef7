// Package verify checks a program whose arrows and calls are annotated with
// effects, by the rules of Figure 1 and section 4 of Yasuhiko Minamide,
// "Selective Tail Call Elimination".
//
// It solves nothing and imports only the IR, so that it can share no mistake
// with the inference whose results it checks.
package verify

import (
	"fmt"

	"github.com/tilia-ir/tilia/ir"
)

// An Effect is ω·Cycles + Calls.
type Effect struct{ Cycles, Calls int }

func (e Effect) String() string { return fmt.Sprintf("ω·%d+%d", e.Cycles, e.Calls) }

func (e Effect) isLimit() bool { return e.Cycles > 0 && e.Calls == 0 }

func (e Effect) less(than Effect) bool {
	return e.Cycles < than.Cycles || e.Cycles == than.Cycles && e.Calls < than.Calls
}

// A Type holds the effects in an [ir.Type]. A nil Type has only zero effects.
type Type struct {
	Effect Effect  // if the type is a function type
	Parts  []*Type // for each of its [ir.TypeParts]; may be shared
}

// An Annotation supplies the effects of a program. Its functions must give the
// same effects whenever they are asked about the same thing.
type Annotation struct {
	Var     func(*ir.Var) *Type
	Field   func(c *ir.Con, i int) *Type
	TypeArg func(op *ir.Op, i int) *Type
	Result  func(e ir.Expr, t ir.Type) *Type // of a Match, Join, Try or Raise of type t
	Lambda  func(*ir.Lambda) Effect
	Call    func(*ir.Call) Effect // of a tail call

	// Translated demands that a tail call bounce exactly if its effect is ω·i.
	Translated bool
}

// A typing is a type together with its effects.
type typing struct {
	plain ir.Type
	*Type
}

func (t typing) effect() Effect {
	if t.Type == nil {
		return Effect{}
	}
	return t.Effect
}

func (t typing) parts() []typing {
	var parts []typing
	for i, plain := range ir.TypeParts(t.plain) {
		if parts = append(parts, typing{plain: plain}); t.Type != nil {
			parts[i].Type = t.Parts[i]
		}
	}
	return parts
}

func compose(plain ir.Type, effect Effect, parts ...typing) typing {
	t := &Type{Effect: effect}
	for _, part := range parts {
		t.Parts = append(t.Parts, part.Type)
	}
	return typing{plain, t}
}

// subtype reports whether a ≤ b, for two annotations of one type.
func (c *checker) subtype(a, b typing) bool {
	pair := [2]*Type{a.Type, b.Type}
	if a.Type == b.Type || c.subtypes[pair] {
		return true
	}
	kind, as, bs := ir.KindOf(a.plain), a.parts(), b.parts()
	if kind == ir.FuncKind && b.effect().less(a.effect()) {
		return false
	}
	for i := range as {
		// Values come out of every part but a parameter, and go into every part
		// but a result or an element of a tuple.
		isResult := kind == ir.FuncKind && i == len(as)-1
		if (kind != ir.FuncKind || isResult) && !c.subtype(as[i], bs[i]) {
			return false
		}
		if kind != ir.TupleKind && !isResult && !c.subtype(bs[i], as[i]) {
			return false
		}
	}
	if len(as) > 0 {
		c.subtypes[pair] = true
	}
	return true
}
