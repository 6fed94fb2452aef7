package driver

import (
	"errors"
	"flag"
	"fmt"
	"go/token"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/tilia-ir/tilia/backend"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
)

// The options are what a command line asks for.
type options struct {
	verb     verb
	paths    []string
	pipeline passes.Pipeline
	verify   bool
	time     bool
	polyRec  bool
	output   string // from -o or -html
	pkg      string
	prefix   string
	stats    bool
	poison   bool
	profile  string
	args     []string // for the program
}

// A verb is one thing to do with the program that the passes give.
type verb struct {
	name, synopsis, doc string
	flags               []string             // besides those that every verb takes
	do                  func(*command) error // nil for a [Verb] of the front end
}

func commonVerbs() []verb {
	return []verb{
		{"run", "[-arg ARG]...", "compile, build and run the program", []string{"arg", "poison", "profile"}, (*command).run},
		{"build", "-o BIN", "make a native executable", []string{"o", "poison", "profile"}, (*command).build},
		{"emit", "[-package NAME] [-prefix p_] [-o FILE]", "write Go source", []string{"o", "package", "prefix", "poison", "profile"}, (*command).emit},
		{"opt", "[-o FILE]", "write the IR after the passes", []string{"o"}, (*command).opt},
		{"eval", "[-stats] [-arg ARG]...", "run in the interpreter after the passes", []string{"stats", "arg"}, (*command).eval},
		{"explain", "[-html FILE]", "say what each pass did or declined, and why", []string{"html"}, (*command).explain},
	}
}

func (c *command) parse(args []string) error {
	if len(args) == 0 {
		c.usage(c.Stderr)
		return exitStatus(statusUsage)
	}
	if slices.Contains([]string{"help", "-h", "-help", "--help"}, args[0]) {
		return flag.ErrHelp
	}
	var names []string
	for _, v := range c.verbs() {
		names = append(names, v.name)
	}
	i, last := slices.Index(names, args[0]), len(names)-1
	if i < 0 {
		return usagef("unknown verb %q; the verbs are %s and %s", args[0], strings.Join(names[:last], ", "), names[last])
	}
	c.verb = c.verbs()[i]
	only, skip, err := c.parseFlags(args[1:])
	switch {
	case errors.Is(err, flag.ErrHelp):
		return err
	case err != nil:
		return usagef("%s: %v", c.verb.name, err)
	case len(c.paths) == 0:
		return usagef("%s needs a %s file", c.verb.name, c.frontEnd.Ext)
	case len(c.paths) > 1 && c.frontEnd.Single:
		return usagef("%s takes one file, but was given %s", c.verb.name, strings.Join(c.paths, " and "))
	case c.verb.name == "build" && (c.output == "" || c.output == "-"):
		return usagef("build needs -o and a name for the executable")
	case c.pkg != "" && (!token.IsIdentifier(c.pkg) || c.pkg == "_"):
		return usagef("-package: %q is not a Go package name", c.pkg)
	case only.given && skip.given:
		return usagef("-passes and -skip cannot be used together")
	case only.given:
		c.pipeline, err = c.frontEnd.pipeline().Select(only.names...)
	default:
		c.pipeline, err = c.frontEnd.pipeline().Without(skip.names...)
	}
	if err != nil {
		return usageError{err}
	}
	if c.pkg != "" || c.prefix != "" {
		// The backend has the rules for these names, and can refuse an empty program for nothing else.
		if _, err := backend.Emit(new(ir.Program), backend.Options{Package: c.pkg, Prefix: c.prefix}); err != nil {
			return usageError{err}
		}
	}
	for i, pass := range c.pipeline {
		if polymorphic := infer.Pass(infer.Options{PolymorphicRecursion: true}); c.polyRec && pass.Name == polymorphic.Name {
			c.pipeline[i] = polymorphic
		}
	}
	return nil
}

// parseFlags takes flags and files in any order. All that follows "--" is a file.
func (c *command) parseFlags(args []string) (only, skip nameList, err error) {
	flags := flag.NewFlagSet(c.verb.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.Var(&only, "passes", "")
	flags.Var(&skip, "skip", "")
	flags.BoolVar(&c.verify, "verify", false, "")
	flags.BoolVar(&c.time, "time", false, "")
	flags.BoolVar(&c.polyRec, "polyrec", false, "")
	for _, name := range c.verb.flags {
		switch name {
		case "o", "html":
			flags.StringVar(&c.output, name, "", "")
		case "package":
			flags.StringVar(&c.pkg, name, "", "")
		case "prefix":
			flags.StringVar(&c.prefix, name, "", "")
		case "arg":
			flags.Func(name, "", func(arg string) error { c.args = append(c.args, arg); return nil })
		case "poison":
			flags.BoolVar(&c.poison, name, false, "")
		case "profile":
			flags.StringVar(&c.profile, name, "", "")
		case "stats":
			flags.BoolVar(&c.stats, name, false, "")
		}
	}
	var last []string
	if i := slices.Index(args, "--"); i >= 0 {
		args, last = args[:i], args[i+1:]
	}
	for err = flags.Parse(args); err == nil && flags.NArg() > 0; err = flags.Parse(flags.Args()[1:]) {
		c.paths = append(c.paths, flags.Arg(0))
	}
	c.paths = append(c.paths, last...)
	return only, skip, err
}

// A nameList is a flag that holds names with commas between. It may be empty.
type nameList struct {
	names []string
	given bool
}

func (l *nameList) String() string { return strings.Join(l.names, ",") }

func (l *nameList) Set(s string) error {
	l.names, l.given = append(l.names, strings.Fields(strings.ReplaceAll(s, ",", " "))...), true
	return nil
}

func (c *command) usage(out io.Writer) {
	w := tabwriter.NewWriter(out, 0, 0, 3, ' ', 0)
	files := "FILE" + c.frontEnd.Ext
	if !c.frontEnd.Single {
		files += "..."
	}
	fmt.Fprintf(w, "Usage: %s VERB [flags] %s\n\nVerbs:\n", c.frontEnd.Name, files)
	for _, v := range c.verbs() {
		fmt.Fprintf(w, "  %s %s\t%s\n", v.name, v.synopsis, v.doc)
	}
	fmt.Fprint(w, "\nFlags of every verb:\n",
		"  -passes=a,b\trun exactly these passes\n",
		"  -skip=a,b\trun the standard pipeline without these\n",
		"  -polyrec\tinfer polymorphic recursion\n",
		"  -verify\tcheck the IR after every pass\n",
		"  -time\treport the time of each step and the size of its result\n",
		"\nFlags of run, build and emit:\n",
		"  -poison\tmake a debug build, which panics if it reads a freed cell\n",
		"  -profile=FILE\thave the program draw its regions' memory over time, as SVG\n",
		"\nPasses, in the standard order:\n")
	for _, p := range c.frontEnd.pipeline() {
		fmt.Fprintf(w, "  %s\t%s\n", p.Name, p.Doc)
	}
	w.Flush()
}
