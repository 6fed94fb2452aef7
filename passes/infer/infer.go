package infer

import (
	"context"
	"go/token"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// MaxTypeSize is the most parts that one type may have when it is written out.
const MaxTypeSize = 100_000

// The budget of terms for a whole program.
const (
	baseTerms    = 2_000_000
	termsPerNode = 32
)

// Options configure the pass. The zero value is plain Hindley-Milner inference.
type Options struct {
	// PolymorphicRecursion lets a function be used at other types inside its own
	// recursion, though its type is not given. Every program that is accepted without
	// it gets the same type or a more general one.
	PolymorphicRecursion bool

	_ [0]func() // leaves room for more fields, of any type
}

// Pass returns the pass "infer", which gives [passes.Typed].
func Pass(opts Options) passes.Pass {
	return passes.Pass{
		Name:  "infer",
		Doc:   "fill in the types that the program leaves out",
		Gives: []*passes.Property{passes.Typed},
		Run: func(u *passes.Unit) (*ir.Program, error) {
			out, err := run(u, opts)
			if err != nil && opts.PolymorphicRecursion {
				// A more general type may no longer say which tuple a selection is from.
				if plain, plainErr := run(u, Options{}); plainErr == nil {
					u.Remarkf(0, "recursion is monomorphic throughout, since otherwise: %v", err)
					return plain, nil
				}
			}
			return out, err
		},
	}
}

func run(u *passes.Unit, opts Options) (*ir.Program, error) {
	if ir.IsTyped(u.Program) {
		return u.Program, nil
	}
	principal := newSolver()
	out, err := solve(u, opts, principal)
	// The most general type over a data type t that extends its parameter may have
	// t[{x from 'f | 'r}], of which t['r] is no instance. The next best has t['r].
	if err != nil && principal.expanded {
		if plain := newSolver(); plain.keepArguments(u.Program.Types) {
			if out, err := solve(u, opts, plain); err == nil {
				return out, nil
			}
		}
	}
	return out, err
}

func solve(u *passes.Unit, opts Options, s *solver) (*ir.Program, error) {
	top := &definition{}
	c := &checker{
		solver:   s,
		opts:     opts,
		ctx:      u.Context,
		prog:     u.Program,
		budget:   baseTerms + termsPerNode*u.Program.Size(),
		siblings: siblingUses(u.Program),
		vars:     map[*ir.Var]*variable{},
		labels:   map[*ir.Label]label{},
		current:  top,
	}
	out := u.Program.WithBindings(c.bindings(u.Program.Bindings))
	c.requireSelections()
	if c.err != nil {
		return nil, c.err
	}
	if err := c.writeTypes(top); err != nil {
		return nil, err
	}
	// Some rules, such as what a region may hold, can be checked only now.
	if err := ir.Check(out); err != nil {
		return nil, err
	}
	return out, nil
}

// A checker copies a program with a blank wherever a type belongs, and solves
// for the blanks as it goes. It keys nothing by expression, because a front end
// may use one node in two places at two types.
type checker struct {
	*solver
	opts   Options
	ctx    context.Context
	prog   *ir.Program
	budget int
	err    error // the first fault; once it is set, the copy is abandoned

	siblings   map[*ir.Var][]int
	vars       map[*ir.Var]*variable
	labels     map[*ir.Label]label
	current    *definition
	selections []*selection // all that may still be waiting, oldest first
}

// A variable is what is known of one [ir.Var].
type variable struct {
	out *ir.Var
	scheme
	open bool // its component is being inferred, so it has no parameters of its own yet

	occurrences []*occurrence // while it is open, with Options.PolymorphicRecursion
}

// A label is what is known of one [ir.Label].
type label struct {
	out    *ir.Label
	params []effects.Var
	result effects.Var
}

func (c *checker) failf(pos token.Pos, format string, args ...any) {
	if c.err == nil {
		c.err = c.prog.Errorf(pos, format, args...)
	}
}

// monomorphic declares a variable of the given type, and returns its copy.
func (c *checker) monomorphic(v *ir.Var, t effects.Var) *ir.Var {
	out := v.Fresh()
	c.vars[v] = &variable{out: out, scheme: scheme{body: t}}
	c.fill(&out.Type, t, v.Pos)
	return out
}

// parameters declares variables at the types that are given for them.
func (c *checker) parameters(vars []*ir.Var) ([]*ir.Var, []effects.Var) {
	types := c.givenAll(ir.TypesOf(vars))
	return c.monomorphicAll(vars, types), types
}

func (c *checker) monomorphicAll(vars []*ir.Var, types []effects.Var) (out []*ir.Var) {
	for i, v := range vars {
		out = append(out, c.monomorphic(v, types[i]))
	}
	return out
}

// receive declares a variable that is bound to a value of type t.
func (c *checker) receive(v *ir.Var, t effects.Var) *ir.Var {
	if v.Type != nil {
		c.agree(v, c.given(v.Type), t)
	}
	return c.monomorphic(v, t)
}
