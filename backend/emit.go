package backend

import (
	"bytes"
	"cmp"
	"fmt"
	"go/format"
	"go/token"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/expand"
	"github.com/tilia-ir/tilia/passes"
)

// Options adjust the emitted Go.
type Options struct {
	// Package names the package; the default is main, which runs the program and
	// exits with status 1 on an uncaught exception. Unless GOGC or GOMEMLIMIT is set, it
	// lets the heap grow by 32 MiB more between collections. Any other package leaves
	// the collector alone, and has the program's exports or, if there are none,
	//
	//	func Run(stdout, stderr io.Writer) error
	//
	// which may be called again, and from many goroutines: each run has top-level
	// values of its own.
	Package string

	// Prefix starts every package-level name that is not exported, to keep it apart
	// from hand-written code. It is a lower-case name and an underscore. The default
	// is "til_", or nothing for a main package that does not meet Go code.
	Prefix string

	// RegionBudget bounds the bytes that one call from Go holds in region pages, live and
	// pooled together. Past it, cells go on Go's heap. The default is 40 MiB.
	RegionBudget int

	// Poison makes a debug build, which never reuses a freed cell, panics if it reads
	// one, and collects regions often.
	Poison bool

	// Profile, if set, names a file to which the program writes, when it ends, an SVG
	// picture of the memory that its regions held.
	Profile string

	// Library is a Go source file, of any package, that declares functions and types
	// which the program imports by unqualified names. The declarations that the
	// program reaches are copied into the output, under their own names.
	Library []byte

	_ [0]func() // leaves room for more fields, of any type
}

const defaultRegionBudget = 40 << 20

// Emit returns p as one Go source file. The program must be monomorphic.
func Emit(p *ir.Program, opts Options) (src []byte, err error) {
	opts.Package = cmp.Or(opts.Package, "main")
	opts.RegionBudget = cmp.Or(opts.RegionBudget, defaultRegionBudget)
	if !token.IsIdentifier(opts.Package) || opts.Package == "_" || opts.Package == "init" {
		return nil, fmt.Errorf("%q cannot name a Go package", opts.Package)
	}
	if opts.Prefix != "" && !isPrefix(opts.Prefix) {
		return nil, fmt.Errorf("%q cannot be the prefix: it must be a lower-case name and an underscore, as %q is", opts.Prefix, defaultPrefix)
	}
	if opts.RegionBudget < 0 {
		return nil, fmt.Errorf("RegionBudget is %d: it must be positive, or 0 for the default", opts.RegionBudget)
	}
	if err := ir.Check(p); err != nil {
		return nil, err
	}
	if !passes.Monomorphic.Holds(p) {
		return nil, fmt.Errorf("the backend needs a program that is %s: add %s before it", passes.Monomorphic.Name, passes.Monomorphic.Pass)
	}
	if err := checkControl(p); err != nil {
		return nil, err
	}
	if err := checkTailCalls(p); err != nil {
		return nil, err
	}
	library, err := readLibrary(opts.Library)
	if err != nil {
		return nil, err
	}
	defer func() {
		if r := recover(); r != nil {
			src, err = nil, fmt.Errorf("backend: internal error: %v", r)
		}
	}()
	g := newEmitter(split(expand.Program(p), defaultSplit), opts)
	g.library = library
	return g.source()
}

// checkControl refuses a control operator, since Go's stack cannot be captured.
func checkControl(p *ir.Program) error {
	if op := ir.FirstControl(p); op != nil {
		return p.Errorf(op.Pos, "Go has no %s: add contalloc and frames before the backend", op.Prim.Name)
	}
	return nil
}

// checkTailCalls refuses a call that must be a tail call, since Go has none.
func checkTailCalls(p *ir.Program) (err error) {
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		if call, ok := e.(*ir.Call); ok && call.MustTail && !call.Bounce && err == nil {
			err = p.Errorf(call.Pos, "this call must be a tail call, and Go has none: add %s before the backend", passes.Trampolined.Pass)
		}
		return err == nil
	})
	return err
}

// An emitter holds what the functions of one program share.
type emitter struct {
	prog *ir.Program
	opts Options
	*facts

	names     *namer
	globals   map[*ir.Var]string
	localRefs []*ir.Val
	support   supportSet
	library   *supportIndex

	types       map[int]*goType // by number in facts.index
	layouts     map[*ir.TypeDecl]*layout
	trampolines map[int]*trampoline
	regionTables
	equalities map[int]string
	chainTypes map[string]string // by the types of their cells
	spares     []jen.Code        // the fields of the state for recycled cells

	imports    map[string]string // the name of each package, by path
	adapters   map[adapterKey]string
	converters map[converterKey]converter
	witnesses  map[[2]int]string
	exported   map[*ir.Prim]string // the variable for each export
	wrappers   map[*ir.TypeDecl]string
	claims     map[string]string // what has each exported name
	runValues  []jen.Code        // the fields for facts.perRun
	err        error             // the first fault

	height int // the levels of function literals written so far in the one in hand

	decls []jen.Code // of types, variables and helpers, in order of need
}

func newEmitter(p *ir.Program, opts Options) *emitter {
	facts := gather(p, opts.Package == "main")
	if opts.Package != "main" || len(facts.foreign)+len(facts.exports) > 0 || slices.ContainsFunc(p.Types, (*ir.TypeDecl).IsOpaque) {
		opts.Prefix = cmp.Or(opts.Prefix, defaultPrefix)
	}
	return &emitter{
		prog: p, opts: opts, facts: facts,
		names: newNamer(), globals: map[*ir.Var]string{}, support: supportSet{},
		types: map[int]*goType{}, layouts: map[*ir.TypeDecl]*layout{}, trampolines: map[int]*trampoline{},
		regionTables: newRegionTables(p), equalities: map[int]string{}, chainTypes: map[string]string{},
		imports: ownImports(), adapters: map[adapterKey]string{}, converters: map[converterKey]converter{}, witnesses: map[[2]int]string{},
		exported: map[*ir.Prim]string{}, wrappers: map[*ir.TypeDecl]string{}, claims: map[string]string{},
	}
}

func (g *emitter) failf(pos token.Pos, format string, args ...any) {
	if g.err == nil {
		g.err = g.prog.Errorf(pos, format, args...)
	}
}

func (g *emitter) declare(decl jen.Code) { g.decls = append(g.decls, decl) }

func (g *emitter) source() ([]byte, error) {
	f := g.file()
	if g.err != nil {
		return nil, g.err
	}
	var out bytes.Buffer
	f.NoFormat = true
	err := f.Render(&out)
	src := out.Bytes()
	if err == nil && g.opts.Prefix != "" {
		src = g.names.addPrefix(src, g.opts.Prefix)
	}
	if err == nil {
		src, err = format.Source(src)
	}
	if err != nil {
		return nil, fmt.Errorf("backend: internal error: %v", err)
	}
	return src, nil
}

func (g *emitter) file() *jen.File {
	for v := range ir.Binders(g.prog.Body()) {
		g.globals[v] = g.names.global(v.Name)
	}
	g.nameWrappers()
	api, adapters := g.api(), g.foreignAdapters()
	if g.err != nil {
		return nil
	}
	funcs, steps := g.topLevel()
	entry, state := g.entry(steps), g.stateDecls()
	library := g.libraryDecls()

	f := jen.NewFile(g.opts.Package)
	f.HeaderComment("Code generated by tilia. DO NOT EDIT.")
	if g.opts.Prefix != "" { // an import's name must differ from those that other files declare
		for path, name := range g.imports {
			f.ImportAlias(path, name)
		}
	}
	// The program's functions come last, since a //line directive lasts to the end of the file.
	for _, decl := range slices.Concat(api, entry, state, g.support.decls(supportCode()), library, g.decls, adapters, funcs) {
		f.Add(decl).Line()
	}
	return f
}

// stepSize is the number of nodes after which top-level code moves on to a new
// Go function: the Go compiler is slow on long ones.
const stepSize = 300

// topLevel returns the Go functions of the program, and the names of those that
// run its top-level code.
func (g *emitter) topLevel() (funcs []jen.Code, steps []string) {
	var pending []*ir.Val
	size := 0
	flush := func() {
		if len(pending) > 0 {
			name := g.names.global("step")
			funcs, steps = append(funcs, g.step(name, pending)), append(steps, name)
			pending, size = nil, 0
		}
	}
	for _, b := range g.prog.Bindings {
		defs := ir.Functions(b)
		for _, d := range defs {
			g.names.startFunction()
			f := g.newFunction(d.Lambda)
			funcs = append(funcs, g.atLine(d.Lambda.Pos, jen.Func().Id(g.globals[d.Var]).Add(f.definition())))
		}
		if val, ok := b.(*ir.Val); ok && defs == nil {
			pending = append(pending, val)
			if size += term.Size(val.Value); size > stepSize {
				flush()
			}
		}
	}
	flush()
	return funcs, steps
}

// step returns a function that runs top-level bindings.
func (g *emitter) step(name string, vals []*ir.Val) jen.Code {
	g.names.startFunction()
	f := g.newFunction(nil)
	body, _ := f.body(func() bool {
		for _, val := range vals {
			if g.perCall[val.Var] {
				g.localRefs = append(g.localRefs, val)
				continue
			}
			if !g.needsVariable(val.Var) {
				f.perform(val.Value)
				continue
			}
			if g.static[val.Var] {
				f.defineStatic(val.Var, val.Value)
				continue
			}
			if g.staticRef[val.Var] {
				g.declare(jen.Var().Id(g.globals[val.Var]).Add(g.goType(ir.TypeParts(val.Var.Type)[0]).code()))
				x := f.value(val.Value.(*ir.Op).Args[0])
				f.emit(jen.Id(g.globals[val.Var]).Op("=").Add(x.code()))
				continue
			}
			if decl := jen.Id(g.globals[val.Var]).Add(g.goType(val.Var.Type).code()); g.perRun[val.Var] {
				g.runValues = append(g.runValues, decl)
			} else {
				g.declare(jen.Var().Add(decl))
			}
			x := f.value(val.Value)
			f.emit(g.global(val.Var).Op("=").Add(x.code()))
		}
		return true
	})
	return g.atLine(vals[0].Pos, jen.Func().Id(name).Params(stateParam()).Block(body...))
}

// global returns the Go form of a top-level variable.
func (g *emitter) global(v *ir.Var) *jen.Statement {
	if g.perCall[v] {
		return jen.Parens(jen.Op("&").Add(state(g.localField(v))))
	}
	if g.staticRef[v] {
		return jen.Parens(jen.Op("&").Id(g.globals[v]))
	}
	if g.perRun[v] {
		return sharedField(g.globals[v])
	}
	return jen.Id(g.globals[v])
}

// atLine puts a //line directive for pos before code.
func (g *emitter) atLine(pos token.Pos, code jen.Code) jen.Code {
	if directive := g.lineDirective(pos); directive != nil {
		return jen.Custom(jen.Options{Separator: "\n"}, directive, code) // Line would put a space after it
	}
	return code
}

func (g *emitter) lineDirective(pos token.Pos) jen.Code {
	at := g.prog.Position(pos)
	if !at.IsValid() || at.Filename == "" {
		return nil
	}
	directive := fmt.Sprintf("//line %s:%d", commentSafe(at.Filename), at.Line)
	if strings.HasSuffix(strings.TrimRight(at.Filename, "0123456789"), ":") {
		directive += ":1" // or Go would take the end of the name for the line
	}
	return jen.Comment(directive)
}
