package trmc

import (
	"cmp"
	"errors"
	"fmt"
	"go/token"
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/internal/uses"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// Options adjust the pass.
type Options struct {
	// Instances are those to choose from, the cheapest first; nil means
	// [Defaults]. Each cycle of functions gets the first of those that make the
	// most of its calls tail calls. A function may force any of these, and any
	// instance of this package.
	Instances []Instance
	// StackSafe uses [Defunctionalized] wherever no cheaper instance would make
	// every recursive call a tail call.
	StackSafe bool
	// ClosureContexts keeps constructor contexts as closures where control may not be
	// linear (section 6.2). The default is [Hybrid].
	ClosureContexts bool
	// Reassociate lists primitives to be taken as associative though they are not,
	// such as [ir.IntAdd] and [ir.FloatMul]. That may change how results are rounded
	// and whether and when Overflow is raised.
	Reassociate []*ir.Prim
	// UnrollSize is the size in nodes up to which functions are copied in order
	// to keep their tail calls to other functions. Larger ones that would need
	// it are left alone. The default is 1000; if negative, none is copied.
	UnrollSize int

	_ [0]func() // leaves room for more fields, of any type
}

// Pass returns the trmc pass.
func Pass(opts Options) passes.Pass {
	opts.UnrollSize = min(cmp.Or(opts.UnrollSize, 1000), 1<<24)
	if opts.Instances == nil {
		opts.Instances = Defaults()
	}
	if opts.StackSafe {
		opts.Instances = append(slices.Clip(opts.Instances), Defunctionalized())
	}
	return passes.Pass{
		Name:     "trmc",
		Doc:      "turn recursion under constructors and operators into tail recursion",
		Needs:    []*passes.Property{passes.Typed},
		Before:   []*passes.Property{passes.Divided, passes.Placed, passes.Unwound, passes.Trampolined},
		Expanded: true,
		Run:      func(u *passes.Unit) (*ir.Program, error) { return run(u, opts) },
	}
}

// all is the name that forbids every instance.
const all = "all"

type rewriter struct {
	Options
	unit      *passes.Unit
	known     []Instance
	operators map[*ir.Var]*ir.Lambda // the functions with laws that have been defined so far
	obstacles obstacles
	source    map[ir.Expr]ir.Expr // for each call and function that has been rebuilt, the one that the analyses know

	hasControl  bool
	monomorphic *bool // nil until needed
	shared      *bool // likewise

	typeVars []*ir.TypeVar   // in scope
	open     map[*ir.Var]int // the functions that are being defined, with the depth of their bodies
	depth    int             // of functions within functions
	tails    map[*ir.Call]bool

	types    []*ir.TypeDecl // new ones
	remarked map[remark]bool
	faults   ir.Errors
	failure  error // of an analysis
}

type remark struct {
	pos  token.Pos
	text string
}

func run(u *passes.Unit, opts Options) (*ir.Program, error) {
	r := &rewriter{
		Options: opts, unit: u, operators: map[*ir.Var]*ir.Lambda{}, source: map[ir.Expr]ir.Expr{},
		open: map[*ir.Var]int{}, tails: map[*ir.Call]bool{}, remarked: map[remark]bool{},
	}
	r.obstacles = obstacles{operators: r.operators, found: map[ir.Expr]ir.Expr{}, harmless: ir.Creates}
	if r.hasControl = uses.Control(u.Program); r.hasControl {
		r.obstacles.harmless = 0 // each return from a call must make its own refs
	}
	for _, instance := range slices.Concat(opts.Instances, Defaults(), onDemand()) {
		if instance.Name == "" || instance.Name == all || instance.New == nil {
			return nil, errors.New("each instance needs a New function, and a Name other than " + all)
		}
		if !r.isKnown(instance.Name) {
			r.known = append(r.known, instance)
		}
	}
	out := u.Program.WithBindings(r.rewrite(u.Program.Body()).(*ir.Block).Bindings)
	out.Types = slices.Concat(out.Types, r.types)
	if r.failure == nil && len(r.faults) > 0 {
		return nil, r.faults
	}
	return out, r.failure
}

func named(name string) func(Instance) bool { return func(i Instance) bool { return i.Name == name } }

func (r *rewriter) isKnown(name string) bool { return slices.ContainsFunc(r.known, named(name)) }
func (r *rewriter) isCandidate(name string) bool {
	return slices.ContainsFunc(r.Instances, named(name))
}

// checkTraits reports what is wrong with the declarations on l.
func (r *rewriter) checkTraits(l *ir.Lambda) {
	if l.Traits == nil {
		return
	}
	if fault := lawsFault(l); fault != "" {
		r.faultf(l.Pos, "%s", fault)
	}
	for i, name := range append([]string{l.Traits.Force}, l.Traits.Forbid...) {
		if name != "" && !r.isKnown(name) && (name != all || i == 0) {
			var names []string
			for _, instance := range r.known {
				names = append(names, instance.Name)
			}
			r.faultf(l.Pos, "unknown instance %s; the instances are %s", name, strings.Join(names, ", "))
		}
	}
}

// remarkf makes a remark once, though a call may have been copied.
func (r *rewriter) remarkf(pos token.Pos, format string, args ...any) {
	if m := (remark{pos, fmt.Sprintf(format, args...)}); !r.remarked[m] {
		r.remarked[m] = true
		r.unit.Remarkf(pos, "%s", m.text)
	}
}

func (r *rewriter) faultf(pos token.Pos, format string, args ...any) {
	r.faults = append(r.faults, r.unit.Program.Errorf(pos, format, args...))
}
