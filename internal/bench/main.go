// Bench measures Standard ML programs under Tilia and other compilers:
//
//	go run ./internal/bench [flags] [FOLDER | FILE.sml]...
//
// It writes Markdown tables to standard output and its progress to standard error.
// docs/benchmarks.md gives the method.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/tilia-ir/tilia/passes/standard"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	status := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

type options struct {
	paths                  []string
	parts, systems, passes choice
	only                   *regexp.Regexp
	runs                   int
	timeout                time.Duration
	entry, chart, compiler string
}

// A choice is a flag that picks some of a fixed list of names.
type choice struct{ from, chosen []string }

func allOf(names ...string) choice { return choice{names, names} }

func (c *choice) has(name string) bool { return slices.Contains(c.chosen, name) }
func (c *choice) String() string       { return strings.Join(c.chosen, ",") }

func (c *choice) Set(list string) error {
	names := strings.FieldsFunc(list, func(r rune) bool { return r == ',' })
	for _, name := range names {
		if !slices.Contains(c.from, name) {
			return fmt.Errorf("%s is not one of %s", name, strings.Join(c.from, ", "))
		}
	}
	c.chosen = slices.DeleteFunc(slices.Clone(c.from), func(name string) bool { return !slices.Contains(names, name) })
	return nil
}

// optionalPasses are those that every program can be built without.
func optionalPasses() (names []string) {
	for _, pass := range standard.Pipeline() {
		if !pass.Again && !slices.Contains([]string{"infer", "mono", "contalloc", "frames"}, pass.Name) {
			names = append(names, pass.Name)
		}
	}
	return names
}

// parseFlags prints what is wrong with args, if anything.
func parseFlags(args []string, stderr io.Writer) (*options, error) {
	o := &options{
		parts:   choice{[]string{"systems", "passes", "regions", "compile"}, []string{"systems", "passes"}},
		systems: allOf(peerKeys()...),
		passes:  allOf(optionalPasses()...),
	}
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.Usage = func() {
		fmt.Fprintln(stderr, "usage: go run ./internal/bench [flags] [FOLDER | FILE.sml]...")
		flags.PrintDefaults()
	}
	flags.Var(&o.parts, "parts", "what to measure: a `list` from "+strings.Join(o.parts.from, ", "))
	flags.Var(&o.systems, "systems", "the `list` of systems to compare Tilia with")
	flags.Var(&o.passes, "passes", "the `list` of passes that the part \"passes\" skips in turn")
	flags.Func("only", "measure only the programs whose names match `regexp`", func(pattern string) (err error) {
		o.only, err = regexp.Compile(pattern)
		return err
	})
	flags.IntVar(&o.runs, "runs", 5, "runs of each program under each system")
	flags.DurationVar(&o.timeout, "timeout", time.Minute, "limit on one run; a compilation may take ten times as long")
	flags.StringVar(&o.entry, "main", "", "an `expression` that starts each program, such as 'Main.doit 1'")
	flags.StringVar(&o.chart, "chart", "", "write an SVG chart of the part \"systems\" to `file`")
	flags.StringVar(&o.compiler, "sml", "", "measure this `executable` of examples/sml, and do not build one")
	for len(args) > 0 {
		if err := flags.Parse(args); err != nil {
			return nil, err
		}
		if args = flags.Args(); len(args) > 0 {
			o.paths, args = append(o.paths, args[0]), args[1:]
		}
	}
	var err error
	switch {
	case o.runs < 1 || o.timeout <= 0:
		err = errors.New("-runs and -timeout must be positive")
	case len(o.parts.chosen) == 0:
		err = errors.New("-parts names no part")
	case o.chart != "" && !o.parts.has("systems"):
		err = errors.New("-chart needs the part \"systems\"")
	default:
		return o, nil
	}
	fmt.Fprintln(stderr, "bench:", err)
	return nil, err
}

// run returns the exit status.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	o, err := parseFlags(args, stderr)
	if errors.Is(err, flag.ErrHelp) {
		return 0
	} else if err != nil {
		return 2
	}
	r, err := measure(ctx, o, stderr)
	if r != nil { // even after an interrupt, for the programs that are done
		_, writeErr := io.WriteString(stdout, r.markdown())
		err = errors.Join(err, writeErr, r.fault())
		if o.chart != "" && len(r.runs) > 0 {
			err = errors.Join(err, os.WriteFile(o.chart, []byte(chart(r.comparison(wall))), 0o666))
		}
	}
	switch {
	case ctx.Err() != nil:
		fmt.Fprintln(stderr, "bench: interrupted")
		return 130
	case err != nil:
		fmt.Fprintln(stderr, "bench:", err)
		return 1
	}
	return 0
}
