package verify_test

import (
	"go/token"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/tailcall/internal/verify"
)

var (
	one   = verify.Effect{Calls: 1}
	two   = verify.Effect{Calls: 2}
	omega = verify.Effect{Cycles: 1}
)

// uniform puts one effect on all the arrows of t.
func uniform(t ir.Type, e verify.Effect) *verify.Type {
	annotated := &verify.Type{Effect: e}
	for _, part := range ir.TypeParts(t) {
		annotated.Parts = append(annotated.Parts, uniform(part, e))
	}
	return annotated
}

// effects gives variables and their functions an effect by name. Every tail call
// has that of "call", and all else has 1.
type effects map[string]verify.Effect

func (es effects) of(name string) verify.Effect {
	if e, ok := es[name]; ok {
		return e
	}
	return one
}

func (es effects) annotate(p *ir.Program, translated bool) verify.Annotation {
	names := map[*ir.Lambda]string{}
	for _, b := range p.Bindings {
		if funs, ok := b.(*ir.Funs); ok {
			names[funs.Defs[0].Lambda] = funs.Defs[0].Var.Name
		}
	}
	return verify.Annotation{
		Var:        func(v *ir.Var) *verify.Type { return uniform(v.Type, es.of(v.Name)) },
		Field:      func(c *ir.Con, i int) *verify.Type { return uniform(c.Fields[i], es.of(c.Name)) },
		TypeArg:    func(op *ir.Op, i int) *verify.Type { return uniform(op.TypeArgs[i], one) },
		Result:     func(_ ir.Expr, t ir.Type) *verify.Type { return uniform(t, one) },
		Lambda:     func(fn *ir.Lambda) verify.Effect { return es.of(names[fn]) },
		Call:       func(*ir.Call) verify.Effect { return es.of("call") },
		Translated: translated,
	}
}

func TestRules(t *testing.T) {
	const (
		f        = "fun f(): int = 0\n"
		chain    = f + "fun g(): int = f()"
		loop     = "fun g(): int = g()"
		bouncing = "fun g @bounce(1) (): int = bounce g()"
		box      = "type holder = Box(() -> int)\n"
		subtype  = "no subtype"
	)
	for _, test := range []struct {
		src        string
		effects    effects
		translated bool
		fault      string
	}{
		{f, effects{"f": {}}, false, "cannot have the effect"},
		{chain, effects{"g": two}, true, ""},
		{chain, nil, false, "makes a tail call"},
		{chain, effects{"f": two, "g": two}, false, "runs a function"},
		{f + "fun g(): int = 1 + f()", nil, false, ""},
		{f + "fun g(): int = try f() catch e => 0 end", nil, false, ""},
		{f + "fun g(): int = try 0 catch e => f() end", nil, false, "makes a tail call"},
		{f + "fun g(): int = join k(): int = f() in jump k() end", nil, false, "makes a tail call"},
		{loop, effects{"g": two, "call": two}, false, "makes a tail call"},
		{loop, effects{"g": omega, "call": omega}, false, ""},
		{loop, effects{"g": omega, "call": omega}, true, "does not bounce"},
		{bouncing, effects{"g": omega, "call": omega}, true, ""},
		{"fun f @bounce(1) (): int = 0  fun g @bounce(1) (): int = bounce f()", effects{"g": two}, true, "bounces"},

		{f + "val h: () -> int = f", effects{"h": omega}, false, ""},
		{f + "val h: () -> int = f", effects{"f": omega}, false, subtype},
		{f + "val h: (() -> int, int) = (f, 0)", effects{"h": two}, false, ""},
		{f + "val h: (() -> int, int) = (f, 0)", effects{"f": two}, false, subtype},
		{f + "val h: ref[() -> int] = ref.new[() -> int](f)", nil, false, ""},
		{f + "val h: ref[() -> int] = ref.new[() -> int](f)", effects{"h": two}, false, subtype},
		{"fun g(k: () -> int): int = 0", effects{"k": two}, false, ""},
		{"fun g(k: () -> int): int = 0", effects{"g": two}, false, subtype},
		{f + "fun g(k: () -> int): int = 0  do g(f)", effects{"f": two}, false, subtype},
		{f + "do if true then f else f", effects{"f": two}, false, subtype},
		{f + "do join k(h: () -> int): int = 0 in jump k(f) end", effects{"f": two}, false, subtype},
		{box + f + "do Box(f)", effects{"f": two}, false, subtype},
		{box + f + "do match Box(f) with | Box(h: () -> int) => 0 end", effects{"Box": two}, false, subtype},
	} {
		p, err := ir.Parse(token.NewFileSet(), "test.til", []byte(test.src))
		if err == nil {
			err = ir.Check(p)
		}
		if err != nil {
			t.Fatalf("%s: %v", test.src, err)
		}
		err = verify.Program(p, test.effects.annotate(p, test.translated))
		if (err == nil) != (test.fault == "") || err != nil && !strings.Contains(err.Error(), test.fault) {
			t.Errorf("%s with %v: got %v, want %q", test.src, test.effects, err, test.fault)
		}
	}
}
