package driver

import (
	"strings"
)

// A Process is what the verb eval offers a program in place of a process of its
// own; see [FrontEnd.Funcs].
type Process struct {
	Streams          // none is nil
	Args    []string // the first file, and then each -arg
	// Exit ends the program with a status, and does not return. Only an evaluator
	// may call it.
	Exit func(status int)
}

// evaluators returns the front end's evaluators. One that exits stores the status
// in exit and panics, which stops the interpreter.
func (c *command) evaluators(exit *error) map[string]any {
	if c.frontEnd.Funcs == nil {
		return nil
	}
	p := Process{Streams: c.Streams, Args: append([]string{c.paths[0]}, c.args...)}
	if p.Stdin == nil {
		p.Stdin = strings.NewReader("")
	}
	p.Exit = func(status int) {
		*exit = exitStatus(status)
		panic(*exit)
	}
	return c.frontEnd.Funcs(p)
}
