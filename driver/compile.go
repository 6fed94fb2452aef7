package driver

import (
	"errors"
	"fmt"
	"go/token"
	"io/fs"
	"os"
	"runtime/debug"
	"time"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

func (c *command) execute() error {
	if c.verb.do == nil {
		return c.runOwn(c.verb.name)
	}
	if err := c.checkOutput(); err != nil {
		return err
	}
	if c.time {
		defer c.printTimings()
	}
	if err := c.timed("load", c.load); err != nil {
		return err
	}
	if err := c.transform(); err != nil {
		return err
	}
	return c.verb.do(c)
}

func (c *command) read() error {
	for _, path := range c.paths {
		text, err := os.ReadFile(path)
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err
		}
		if err != nil {
			return fmt.Errorf("cannot read %s: %w", path, err)
		}
		if text, err = ir.ReadSource(path, text); err != nil {
			return err
		}
		c.files = append(c.files, File{path, text})
	}
	return nil
}

// frontEndPanic, when deferred, turns a panic into an error.
func frontEndPanic(err *error) {
	if r := recover(); r != nil {
		*err = fmt.Errorf("internal error: the front end panicked: %v\n%s", r, debug.Stack())
	}
}

func (c *command) input() Input { return Input{Context: c.ctx, Fset: c.fset, Files: c.files} }

func (c *command) load() (err error) {
	if err := c.read(); err != nil {
		return err
	}
	defer frontEndPanic(&err)
	program, warnings, err := c.frontEnd.Load(c.input())
	for _, w := range warnings {
		fmt.Fprintf(c.Stderr, "%swarning: %s\n", prefix(c.fset.Position(w.Pos)), w.Message)
	}
	if err != nil {
		return err
	}
	if program == nil {
		return errors.New("internal error: the front end returned no program")
	}
	if program.Fset == nil {
		program = program.WithBindings(program.Bindings)
		program.Fset = c.fset
	}
	c.stages = []stage{{"input", program}}
	return nil
}

// prefix returns what begins a message about pos.
func prefix(pos token.Position) string {
	if !pos.IsValid() {
		return ""
	}
	return pos.String() + ": "
}

func (c *command) transform() (err error) {
	opts := passes.Options{Verify: c.verify}
	if c.verb.name == "explain" {
		opts.After = func(pass passes.Pass, p *ir.Program) { c.stages = append(c.stages, stage{pass.Name, p}) }
	}
	c.result, err = c.pipeline.RunWith(c.ctx, c.stages[0].program, opts)
	switch {
	case errors.As(err, new(*ir.Error)), errors.As(err, new(*passes.PassError)):
		return err
	case err != nil:
		return usageError{err} // the passes cannot run in this order
	}
	for _, step := range c.result.Steps {
		c.timings = append(c.timings, timing{step.Pass, step.Time, step.Size})
	}
	return nil
}

// A timing is one line of the report for -time.
type timing struct {
	step  string
	time  time.Duration
	nodes int // 0 for a step that is not a pass
}

func (c *command) timed(step string, do func() error) error {
	start := time.Now()
	err := do()
	c.timings = append(c.timings, timing{step: step, time: time.Since(start)})
	return err
}

func (c *command) printTimings() {
	total := timing{step: "total"}
	for _, t := range c.timings {
		total.time += t.time
	}
	for _, t := range append(c.timings, total) {
		size := ""
		if t.nodes > 0 {
			size = fmt.Sprintf("%10d nodes", t.nodes)
		}
		fmt.Fprintf(c.Stderr, "%-14s%10.1f ms%s\n", t.step, t.time.Seconds()*1000, size)
	}
}
