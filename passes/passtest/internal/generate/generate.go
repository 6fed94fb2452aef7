// Package generate makes random programs that are well-typed, end, and print
// much of what they compute.
//
// Generation is directed by types: to make an expression of some type, it picks
// a form that can have the type and goes on with that form's parts. Each program
// has its own weights for the forms, some of them zero, since a bug that needs
// much of one form stays hidden in an even mix of all.
package generate

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"go/token"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
)

// MaxSteps bounds the run of a generated program in the interpreter.
const MaxSteps = 200_000

const maxOutput = 1 << 16 // bytes

//go:embed library.til
var librarySource []byte

// Program returns the program for a seed. An error is a bug in this package or in ir.
//
// Recursion is on fuel or on the structure of a value, but calls multiply one
// another's cost and a ref can still tie a knot. So each draft is run, and the
// first that ends within the limits is the result.
func Program(seed uint64) (*ir.Program, error) { return firstToEnd(seed, false, false) }

// ControlProgram is [Program] with continuations and effect handlers too.
func ControlProgram(seed uint64) (*ir.Program, error) { return firstToEnd(seed, true, false) }

// RowProgram is [Program] or [ControlProgram] with functions on open records too.
func RowProgram(seed uint64, control bool) (*ir.Program, error) {
	return firstToEnd(seed, control, true)
}

func firstToEnd(seed uint64, control, rows bool) (*ir.Program, error) {
	for draft := uint64(0); ; draft++ {
		library, err := ir.Parse(token.NewFileSet(), "library.til", librarySource)
		if err != nil {
			return nil, err
		}
		g := newGenerator(rand.New(rand.NewPCG(seed, draft)), library)
		if control {
			// Contexts and regions written by hand are not safe to resume twice, and
			// neither are the frames of Go.
			g.contexts, g.regions = false, false
		} else if seed%4 == 3 {
			g.host, g.values = newHost(), append(g.values, form[valueRule]{14, g.foreignValue})
		}
		if seed%4 == 1 {
			g.addThunks()
		}
		if rows || seed%3 == 2 {
			g.values = append(g.values, form[valueRule]{8, g.extendedRecord})
		}
		if rows {
			if err := g.addRows(); err != nil {
				return nil, err
			}
		}
		p := g.program(control)
		var out strings.Builder
		_, err = eval.Run(context.Background(), p, eval.Options{Stdout: &out, Funcs: Funcs(), MaxSteps: MaxSteps, MaxBytes: maxOutput})
		if errors.Is(err, eval.ErrLimit) || out.Len() > maxOutput {
			continue
		}
		if _, uncaught := errors.AsType[*eval.Uncaught](err); err != nil && !uncaught {
			return nil, fmt.Errorf("the program for seed %d is faulty: %w", seed, err)
		}
		if g.awkward {
			return p, nil // printing would tell its names apart
		}
		return ir.Parse(token.NewFileSet(), "random.til", []byte(ir.Print(p))) // for the positions
	}
}

// A style is what sets one program apart from others.
type style struct {
	awkward  bool // its names are traps for printers and backends
	calm     bool // it seldom raises, and its top level has few handlers
	contexts bool
	regions  bool
	thunks   bool
	noise    int // how many operands in a hundred have an effect

	values   []form[valueRule]
	controls []form[controlRule]
	bindings []form[bindingRule]
}

// A form is a rule with its weight. A rule returns nil where it does not apply.
type form[R any] struct {
	weight int
	rule   R
}

type (
	valueRule   func(t ir.Type, size int) ir.Expr
	controlRule func(t ir.Type, size int, end exit) ir.Expr
	bindingRule func(size int) ir.Binding
)

// An environment is what may be used at one place. Copies share no state that
// changes, so a scope is left by restoring a copy.
type environment struct {
	vars       []variable
	recursions []recursion
	conts      []*ir.Var
	handled    []operation
	opened     []*ir.Var     // bound by let box, innermost first
	earlier    *environment  // outside the box around this place, if any
	typeVars   []*ir.TypeVar // each is the type of one of vars
	pure       bool          // no printing, assigning or raising on purpose
	cheap      bool          // no loops or calls either: this runs hundreds of times
}

type variable struct {
	*ir.Var
	fuelled bool // it ends only if its first argument is a small number
}

type generator struct {
	rand *rand.Rand
	style
	environment
	operators

	library            *ir.Program
	rows               *ir.Program // nil unless the program has open records
	list, option, tree *ir.TypeDecl
	decls              []*ir.TypeDecl
	pool               []ir.Type // the program's favourites, so that types meet
	kinds              []ir.Type // what its dyns hold; nil if it has none
	top                []ir.Binding
	clock              *ir.Var // a ref[int] that is in scope everywhere
	host               *host   // nil unless the program meets Go
	shows              shows
	serial             int
}

func newGenerator(r *rand.Rand, library *ir.Program) *generator {
	g := &generator{rand: r, library: library, decls: slices.Clone(library.Types)}
	g.list, g.option, g.tree = g.decls[0], g.decls[1], g.decls[2]
	g.style = style{awkward: g.chance(35), calm: g.chance(30), contexts: g.chance(12), regions: g.chance(10)}
	g.noise = pick(g, 2, 8, 15, 30)
	g.values = vary(g, g.valueForms())
	g.controls = vary(g, g.controlForms())
	g.bindings = vary(g, g.bindingForms())
	return g
}

// vary scales the weight of each form but the first, which always applies.
func vary[R any](g *generator, forms []form[R]) []form[R] {
	for i := 1; i < len(forms); i++ {
		forms[i].weight *= pick(g, 0, 1, 1, 1, 1, 2, 3)
	}
	return forms
}

func choose[R any](g *generator, forms []form[R]) R {
	total := 0
	for _, f := range forms {
		total += f.weight
	}
	n, i := g.rand.IntN(total), 0
	for ; n >= forms[i].weight; i++ {
		n -= forms[i].weight
	}
	return forms[i].rule
}

func pick[T any](g *generator, options ...T) T { return options[g.rand.IntN(len(options))] }

// recent picks an option, and favours the last ones.
func recent[T any](g *generator, options []T) T {
	n := len(options)
	if g.chance(60) {
		return options[n-1-g.rand.IntN(min(n, 3))]
	}
	return pick(g, options...)
}

func (g *generator) chance(percent int) bool { return g.rand.IntN(100) < percent }

func (g *generator) between(low, high int) int { return low + g.rand.IntN(high-low+1) }

// enter starts a scope. The result ends it.
func (g *generator) enter(vars ...*ir.Var) (leave func()) {
	outer := g.environment
	g.declare(vars...)
	return func() { g.environment = outer }
}

func (g *generator) declare(vars ...*ir.Var) {
	for _, v := range vars {
		g.vars = append(slices.Clip(g.vars), variable{Var: v})
	}
}

func (g *generator) program(control bool) *ir.Program {
	g.makeTypes()
	g.add(g.bind(ir.RefNew.Of(ir.IntLit(0))))
	g.clock = g.vars[0].Var
	for range g.between(1, 2) {
		g.add(g.newTag(0))
	}
	g.pure = true
	for _, t := range g.pool {
		if len(holders(t, t)) > 0 {
			g.add(g.bind(g.structure(t, 4)))
		}
	}
	g.pure = false
	if control {
		g.declareOperators()
	}
	for range g.between(4, 7) {
		g.topLevel()
	}
	// Whatever was built early must still be intact.
	for _, v := range g.vars {
		if len(v.TypeParams) == 0 && !v.fuelled && ir.KindOf(v.Type) != ir.TagKind && g.chance(50) {
			g.add(ir.Do(g.report(ir.Use(v.Var))))
		}
	}
	if g.host != nil && !g.awkward { // or else names could clash in Go
		g.exports()
	}
	if g.chance(15) {
		g.add(ir.Do(g.report(g.flow(ir.Int, 12, func(size int) ir.Expr { return g.throw(ir.Int, g.exception(size)) }))))
	}
	p := &ir.Program{Fset: g.library.Fset, Types: g.decls, Bindings: append(g.usedLibrary(), g.top...)}
	if g.host != nil {
		g.host.addTo(p)
	}
	if g.rows != nil {
		g.linkRows(p)
	}
	return p
}

// add appends a binding to the top level, after the printers that it needs.
func (g *generator) add(b ir.Binding) {
	g.top = append(append(g.top, g.shows.pending...), b)
	g.shows.pending = nil
}

func (g *generator) topLevel() {
	size := g.between(12, 45)
	switch n := g.rand.IntN(100); {
	case n < 45:
		g.add(pick(g, g.plainFunction, g.recursiveFunctions, g.recursiveFunctions)(size))
		f := g.vars[len(g.vars)-1]
		for range g.between(1, 2) {
			g.statement(g.report(g.exercise(f, 10)))
		}
	case n < 65:
		t := g.typ()
		v, value := g.newVar(t), g.expr(t, size)
		if !g.calm || g.chance(30) {
			value = &ir.Try{Body: value, Var: g.newVar(ir.Exn), Handler: g.leaf(t)}
		}
		g.add(ir.Bind(v, value))
		g.declare(v)
		g.statement(g.report(ir.Use(v)))
	case n < 78:
		g.statement(g.report(g.expr(g.typ(), size)))
	case n < 88:
		g.statement(g.report(g.longLoop()))
	default:
		for range g.between(3, 6) {
			g.add(ir.Do(g.drill()))
		}
	}
}

func (g *generator) statement(e ir.Expr) {
	if !g.calm {
		e = g.guard(e)
	}
	g.add(ir.Do(e))
}

// guard lets the program go on after e raises, and prints what it raised.
func (g *generator) guard(e ir.Expr) ir.Expr {
	exn := g.newVar(ir.Exn)
	handler := g.println(concat(ir.StringLit("raised "), ir.ExnName.Of(ir.Use(exn))))
	if tag := g.tagInScope(); tag != nil && g.chance(50) {
		handler = ir.If(ir.ExnIs.Of(ir.Use(tag), ir.Use(exn)), g.report(ir.ExnPayload.Of(ir.Use(tag), ir.Use(exn))), handler)
	}
	return &ir.Try{Body: e, Var: exn, Handler: handler}
}

// libraryVar returns the function of the library that has a name.
func (g *generator) libraryVar(name string) *ir.Var {
	i := slices.IndexFunc(g.library.Bindings, func(b ir.Binding) bool { return libraryFun(b).Var.Name == name })
	return libraryFun(g.library.Bindings[i]).Var
}

func libraryFun(b ir.Binding) ir.Fun { return b.(*ir.Funs).Defs[0] }

// usedLibrary relies on no function of the library calling another.
func (g *generator) usedLibrary() []ir.Binding {
	free := ir.FreeVars(ir.Let(g.top, ir.Group()))
	return slices.DeleteFunc(slices.Clone(g.library.Bindings), func(b ir.Binding) bool {
		return !slices.Contains(free, libraryFun(b).Var)
	})
}
