package driver

import (
	"cmp"
	"fmt"

	"github.com/tilia-ir/tilia/backend"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
)

func (c *command) goSource() (src []byte, err error) {
	err = c.timed("emit", func() error {
		src, err = backend.Emit(c.result.Program, backend.Options{Package: c.pkg, Prefix: c.prefix, Poison: c.poison, Profile: c.profile, Library: c.frontEnd.Library})
		return err
	})
	if err != nil && !passes.Monomorphic.Holds(c.result.Program) {
		err = usagef("emitting Go needs a program that is monomorphic: run the passes infer and mono")
	}
	return src, err
}

func (c *command) run() error {
	src, err := c.goSource()
	if err != nil {
		return err
	}
	return c.timed("build and run", func() error {
		status, err := backend.Run(c.ctx, src, backend.RunOptions{Stdin: c.Stdin, Stdout: c.Stdout, Stderr: c.Stderr, Args: c.args})
		if err == nil && status != 0 {
			return exitStatus(status)
		}
		return err
	})
}

func (c *command) build() error {
	src, err := c.goSource()
	if err != nil {
		return err
	}
	return c.timed("build", func() error { return backend.Build(c.ctx, src, c.output, backend.BuildOptions{}) })
}

func (c *command) emit() error {
	src, err := c.goSource()
	if err != nil {
		return err
	}
	return c.write(src)
}

func (c *command) opt() error { return c.write([]byte(ir.Print(c.result.Program))) }

func (c *command) eval() error {
	return c.timed("eval", func() error {
		var exit error
		stats, err := eval.Run(c.ctx, c.result.Program, eval.Options{Stdout: c.Stdout, Stderr: c.Stderr, Funcs: c.evaluators(&exit)})
		if c.stats {
			fmt.Fprint(c.Stderr, stats)
		}
		return cmp.Or(exit, err)
	})
}
