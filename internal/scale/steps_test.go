package scale

import (
	"context"
	"go/token"

	"github.com/tilia-ir/tilia/backend"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/expand"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/standard"
)

// A form is a program on its way from text to Go: the text at first, and then a tree.
type form struct {
	text []byte
	prog *ir.Program
}

func (f form) size() int {
	if f.prog == nil {
		return len(f.text)
	}
	return f.prog.Size()
}

// A step is one part of the compiler. One that only looks gives its input back.
type step struct {
	name  string
	looks bool
	run   func(context.Context, form) (form, error)
}

// steps returns the parser, the standard passes, the checker, the printer and the emitter.
// The step walk only visits each node, so it shows what the machine's caches add to all.
func steps() []step {
	all := []step{{name: "parse", run: func(_ context.Context, in form) (form, error) {
		p, err := ir.Parse(token.NewFileSet(), "scale.til", in.text)
		if err != nil {
			return form{}, err
		}
		return form{prog: ir.Explicit(p)}, nil
	}}}
	for _, pass := range standard.Pipeline() {
		all = append(all, passStep(pass))
	}
	return append(all,
		lookStep("walk", func(p *ir.Program) error { p.Size(); return nil }),
		lookStep("check", ir.Check),
		lookStep("print", func(p *ir.Program) error { ir.Print(p); return nil }),
		lookStep("emit", func(p *ir.Program) error { _, err := backend.Emit(p, backend.Options{}); return err }),
	)
}

// passStep runs pass with the expansions that a pipeline makes for it, but without the
// check of the input, which is a step of its own.
func passStep(pass passes.Pass) step {
	name := pass.Name
	if pass.Again {
		name = "re" + name
	}
	return step{name: name, run: func(ctx context.Context, in form) (form, error) {
		p := in.prog
		if pass.Expanded {
			p = expand.Program(p)
		}
		p, err := pass.Run(passes.NewUnit(ctx, p))
		if err == nil && pass.Name == "stage" {
			p = expand.Boxes(p)
		}
		return form{prog: p}, err
	}}
}

func lookStep(name string, look func(*ir.Program) error) step {
	return step{name: name, looks: true, run: func(_ context.Context, in form) (form, error) { return in, look(in.prog) }}
}
