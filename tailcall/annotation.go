package tailcall

import (
	"strings"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/tailcall/internal/verify"
)

// Check has an independent checker confirm that the program is well typed, by
// the paper's rules, with the effects that were inferred for it.
func (info *Info) Check() error { return annotation{info: info, graph: info.graph}.check() }

// maxPrinted bounds the parts of a type that are printed, since they may be shared.
const maxPrinted = 200

// TypeOf returns the type of a variable of the program with an effect on each
// arrow, as in "((int) -ω-> int, int) -ω+1-> int".
func (info *Info) TypeOf(v *ir.Var) string {
	left := maxPrinted
	var format func(t ir.Type, arrows []effects.Var) string
	format = func(t ir.Type, arrows []effects.Var) string {
		if left--; left < 0 {
			return "..."
		}
		parts, annotations := []string{}, info.flow.Parts(t, arrows)
		for i, part := range ir.TypeParts(t) {
			parts = append(parts, format(part, annotations[i]))
		}
		switch t := t.(type) {
		case *ir.FuncType:
			last := len(parts) - 1
			return "(" + strings.Join(parts[:last], ", ") + ") -" + info.graph.Value(arrows[0]).String() + "-> " + parts[last]
		case *ir.TupleType:
			for i, label := range t.Labels {
				parts[i] = label + ": " + parts[i]
			}
			if len(t.Labels) > 0 {
				return "{" + strings.Join(parts, ", ") + "}"
			}
			return "(" + strings.Join(parts, ", ") + ")"
		case *ir.Named:
			if len(parts) > 0 {
				return t.Decl.Name + "[" + strings.Join(parts, ", ") + "]"
			}
		}
		return t.String()
	}
	return format(v.Type, info.flow.Var(v))
}

// An annotation is a program with an effect on every arrow and call.
type annotation struct {
	info  *Info
	graph *effects.Graph[Effect]
	// translated says that the effect of a tail call has to tell whether it
	// bounces. Otherwise it is that of the callee.
	translated bool
}

// translated returns the least annotation under which the paper's translation
// makes just those calls bounce that do. Theorem 2 is about such an annotation.
func (info *Info) translated() annotation {
	return annotation{info, rules[Effect]{
		lattice: effectLattice(),
		least:   Effect{Calls: 1},
		call: func(site Site) func(Effect) Effect {
			if site.Call.Bounce {
				return Effect.limit
			}
			return func(callee Effect) Effect { return plainCall(callee).successor() }
		},
	}.solve(info), true}
}

// plainCall returns the effect of a call that does not bounce. That cannot be
// ω·i, so a plain call into a cycle takes its callee at ω·i+1, by subtyping.
func plainCall(callee Effect) Effect {
	if callee.Unbounded() {
		return callee.successor()
	}
	return callee
}

func (a annotation) call(call *ir.Call) Effect {
	switch callee := a.graph.Value(a.info.flow.Callee(call)); {
	case !a.translated:
		return callee
	case call.Bounce:
		return callee.limit()
	default:
		return plainCall(callee)
	}
}

func (a annotation) function(fn *ir.Lambda) Effect { return a.graph.Value(a.info.flow.Lambda(fn)) }

// depth returns the paper's Σ maxⁱ.
func (a annotation) depth() (sum int) {
	greatest := map[int]int{}
	note := func(e Effect) {
		if more := e.Calls - greatest[e.Cycles]; more > 0 {
			greatest[e.Cycles], sum = e.Calls, sum+more
		}
	}
	for _, fn := range a.info.functions {
		note(a.function(fn))
	}
	for _, site := range a.info.sites {
		note(a.call(site.Call))
	}
	return sum
}

// check writes the annotation out in the checker's terms, and runs it.
func (a annotation) check() error {
	flow := a.info.flow
	fixed := map[ir.Type][]*verify.Type{} // the parts that are the same at every use
	var typ func(t ir.Type, arrows []effects.Var) *verify.Type
	typ = func(t ir.Type, arrows []effects.Var) *verify.Type {
		annotated, inner := &verify.Type{Parts: fixed[t]}, len(arrows)
		if ir.KindOf(t) == ir.FuncKind {
			annotated.Effect, inner = verify.Effect(a.graph.Value(arrows[0])), inner-1
		}
		if annotated.Parts == nil {
			parts := flow.Parts(t, arrows)
			for i, part := range ir.TypeParts(t) {
				annotated.Parts = append(annotated.Parts, typ(part, parts[i]))
			}
		}
		if inner == 0 {
			fixed[t] = annotated.Parts
		}
		return annotated
	}
	return verify.Program(a.info.program, verify.Annotation{
		Var:        func(v *ir.Var) *verify.Type { return typ(v.Type, flow.Var(v)) },
		Field:      func(c *ir.Con, i int) *verify.Type { return typ(c.Fields[i], flow.Field(c, i)) },
		TypeArg:    func(op *ir.Op, i int) *verify.Type { return typ(op.TypeArgs[i], flow.TypeArg(op, i)) },
		Result:     func(e ir.Expr, t ir.Type) *verify.Type { return typ(t, flow.Expr(e)) },
		Lambda:     func(fn *ir.Lambda) verify.Effect { return verify.Effect(a.function(fn)) },
		Call:       func(call *ir.Call) verify.Effect { return verify.Effect(a.call(call)) },
		Translated: a.translated,
	})
}
