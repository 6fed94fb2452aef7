package driver

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"go/token"
	"io"
	"os"
	"os/signal"
	"time"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/standard"
)

// A FrontEnd is a source language.
type FrontEnd struct {
	Name string // of the command, for messages
	Ext  string // of source files, with the dot, for the usage message

	Single bool // a program is one file, and more are bad usage

	// Pipeline, if not nil, stands in for the standard pipeline. The flags -passes
	// and -skip name its passes.
	Pipeline passes.Pipeline

	// Funcs, if not nil, gives the verb eval its evaluators for declared primitives
	// and imports, as in [eval.Options].
	Funcs func(Process) map[string]any

	// Library is the Go source of what programs import by unqualified names, for the
	// verbs that emit Go, as in [backend.Options].
	Library []byte

	// Verbs are further verbs, such as one that prints the types of the source.
	Verbs []Verb

	// Load lowers one or more files to a program, and adds to Input.Fset whatever its
	// positions refer to. The diagnostics are warnings, which are shown even if
	// there is an error. A fault in a file should be an [*ir.Error] or [ir.Errors].
	Load func(Input) (*ir.Program, []passes.Diagnostic, error)
}

func (fe FrontEnd) pipeline() passes.Pipeline {
	if fe.Pipeline == nil {
		return standard.Pipeline()
	}
	return fe.Pipeline
}

// An Input is what a front end is given to work on.
type Input struct {
	Context context.Context // ends when the command is interrupted
	Fset    *token.FileSet  // for the positions of the program and of diagnostics
	Files   []File          // at least one, in the order of the command line
}

// A File is a source file from the command line.
type File struct {
	Name string // the path, as it was given
	Text []byte // as decoded by [ir.ReadSource]
}

// Streams are the standard files of a command. A nil one is empty or discards.
type Streams struct {
	Stdin          io.Reader // which only the program reads
	Stdout, Stderr io.Writer // shared by the command and the program
}

// The exit statuses, other than those passed on from a program.
const (
	statusFailed      = 1
	statusUsage       = 2
	statusInterrupted = 130
)

// Main runs the command line of this process, and returns its exit status. An
// interrupt stops the command, which first removes its temporary files.
//
// Main takes the process to be its own: unless GOGC or GOMEMLIMIT is set, it has the
// garbage collector run less often. [Run] changes nothing of the kind.
func Main(fe FrontEnd) int {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		paceCollector()
	}
	ctx, stop := signal.NotifyContext(context.Background(), stopSignals()...)
	defer stop()
	status := make(chan int, 1)
	go func() { status <- Run(ctx, fe, os.Args[1:], Streams{os.Stdin, os.Stdout, os.Stderr}) }()
	select {
	case s := <-status:
		return s
	case <-ctx.Done():
	}
	// A front end has no context to watch, and must not make the command deaf.
	const grace = 3 * time.Second
	select {
	case s := <-status:
		return s
	case <-time.After(grace):
		return statusInterrupted
	}
}

// Run runs a command line, given without the command's name, and returns its
// exit status.
func Run(ctx context.Context, fe FrontEnd, args []string, streams Streams) int {
	if streams.Stdout == nil {
		streams.Stdout = io.Discard
	}
	if streams.Stderr == nil {
		streams.Stderr = io.Discard
	}
	c := &command{ctx: ctx, frontEnd: fe, Streams: streams, fset: token.NewFileSet()}
	if err := c.parse(args); err != nil {
		return c.report(err)
	}
	return c.report(c.execute())
}

// A command is one run of the command line.
type command struct {
	Streams
	ctx      context.Context
	frontEnd FrontEnd
	options

	fset    *token.FileSet
	files   []File
	stages  []stage // the program as loaded and, for explain, after each pass
	result  *passes.Result
	timings []timing
}

// A stage is the program at one point of the pipeline.
type stage struct {
	name    string
	program *ir.Program
}

// A usageError is a fault in the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// An exitStatus ends the command with nothing more to say.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// report tells the user of err, and returns the exit status for it.
func (c *command) report(err error) int {
	name := c.frontEnd.Name
	var (
		status   exitStatus
		crash    *passes.PassError
		fault    *ir.Error
		uncaught *eval.Uncaught
	)
	switch {
	case err == nil:
		return 0
	case c.ctx.Err() != nil:
		fmt.Fprintf(c.Stderr, "%s: interrupted\n", name)
		return statusInterrupted
	case errors.As(err, &status):
		return int(status)
	case errors.Is(err, flag.ErrHelp):
		c.usage(c.Stdout)
		return 0
	case errors.As(err, new(usageError)):
		fmt.Fprintf(c.Stderr, "%s: %v\nRun '%s help' for usage.\n", name, err, name)
		return statusUsage
	case errors.As(err, &crash):
		fmt.Fprintf(c.Stderr, "%s: internal error: %v\n%s\n", name, err, leaveReproducer(crash))
	case errors.As(err, &uncaught), errors.As(err, &fault) && fault.Pos.IsValid():
		fmt.Fprintln(c.Stderr, err)
	default:
		fmt.Fprintf(c.Stderr, "%s: %v\n", name, err)
	}
	return statusFailed
}

// leaveReproducer saves the input of a pass that failed, and says where it is.
func leaveReproducer(crash *passes.PassError) string {
	f, err := os.CreateTemp("", "tilia-crash-*.til")
	if err == nil {
		_, err = fmt.Fprintf(f, "// The pass %s fails on this program.\n\n%s", crash.Pass, ir.Print(crash.Input))
		err = errors.Join(err, f.Close())
	}
	if err != nil {
		return fmt.Sprintf("The input of the pass could not be saved: %v", err)
	}
	return fmt.Sprintf("To reproduce it: tilia opt -verify -passes=%s %s", crash.Pass, f.Name())
}
