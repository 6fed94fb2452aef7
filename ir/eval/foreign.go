package eval

import (
	"errors"
	"fmt"
	"go/token"
	"reflect"
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// maxCallbackDepth bounds the callbacks under way at once, which are on Go's stack.
const maxCallbackDepth = 10_000

// A goFunction is a Go function with the type that the program gives it.
type goFunction struct {
	name   string
	fn     reflect.Value
	typ    *ir.FuncType
	fails  bool // it has a last result of type error
	source token.Pos
}

// foreign returns the definition of a primitive that is not built in.
func (c *compiler) foreign(e *ir.Op) (primitive, error) {
	p := e.Prim
	if p.IsExport() {
		return func(*machine, []value) (value, error) { return unit, nil }, nil
	}
	g := &goFunction{name: p.Name, typ: ir.FuncOf(p.Params, p.Result), fails: len(p.Raises) > 0, source: e.Pos}
	if p.IsImport() {
		g.name, g.fails = p.Go, len(e.Args) > 0
		if g.typ, _ = ir.TypeOf(e).(*ir.FuncType); g.typ == nil {
			return nil, faultf("the interpreter needs the type of the import %q; give it, or run the infer pass", p.Go)
		}
	}
	fn := c.funcs[g.name]
	if fn == nil && p.Go != "" {
		fn = c.funcs[p.Go]
	}
	if fn == nil {
		return nil, faultf("the interpreter has no evaluator for %s; give one in eval.Options.Funcs", g.name)
	}
	g.fn = reflect.ValueOf(fn)
	if err := g.check(); err != nil {
		return nil, err
	}
	if p.IsImport() {
		return func(_ *machine, tag []value) (value, error) { return g.closure(slices.Clone(tag)), nil }, nil
	}
	return func(m *machine, args []value) (value, error) {
		result, failure, err := g.call(m, args)
		if failure != nil {
			i := slices.IndexFunc(p.Raises, func(tag *ir.Prim) bool { return tag.Name == "exn."+failure.Error() })
			err = raised{p.Raises[max(i, 0)]}
		}
		return result, err
	}, nil
}

// check compares the numbers of parameters and results. A function whose result
// is () may return anything.
func (g *goFunction) check() error {
	if g.fn.Kind() != reflect.Func || g.fn.IsNil() {
		return faultf("the evaluator for %s is not a function", g.name)
	}
	t, params, results := g.fn.Type(), len(term.WithoutUnits(g.typ.Params)), len(term.GoResults(g.typ.Result))
	fits := t.NumIn() == params || t.IsVariadic() && t.NumIn()-1 <= params
	if g.fails {
		fits = fits && t.NumOut() == results+1 && t.Out(results) == errorType()
	} else if results > 0 {
		fits = fits && t.NumOut() == results
	}
	if !fits {
		return faultf("%s has the Go type %v, which does not fit %v", g.name, t, g.typ)
	}
	return nil
}

// call returns the result of g, or else its last result of type error as failure.
func (g *goFunction) call(m *machine, args []value) (result value, failure, err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *thrown:
			err = r
		case abort:
			err = r.error
		default:
			err = faultf("%s panics: %v", g.name, r)
		}
	}()
	c, t := converter{m, g}, g.fn.Type()
	var in []reflect.Value
	for i, arg := range args {
		if last := t.NumIn() - 1; !term.IsUnit(g.typ.Params[i]) && t.IsVariadic() && len(in) >= last {
			in = append(in, c.toGo(arg, g.typ.Params[i], t.In(last).Elem()))
		} else if !term.IsUnit(g.typ.Params[i]) {
			in = append(in, c.toGo(arg, g.typ.Params[i], t.In(len(in))))
		}
	}
	out := g.fn.Call(in)
	if g.fails && !out[len(out)-1].IsNil() {
		return value{}, out[len(out)-1].Interface().(error), nil
	}
	return c.fromResults(out, g.typ.Result), nil, nil
}

// closure returns g as a function of the program. If g fails, it captures the tag
// to raise.
func (g *goFunction) closure(captured []value) value {
	n := len(g.typ.Params)
	code := &function{
		params: n, slots: n + 1, raises: g.typ.Conv.Raises,
		code: []instruction{g, &ret{operand{inFrame, n}}}, pos: []token.Pos{g.source, g.source},
	}
	return value{object: &closure{code: code, captured: captured}}
}

func (g *goFunction) exec(m *machine, f *frame) error {
	if m.bypass != nil {
		return m.brokenBypass()
	}
	n := len(g.typ.Params)
	result, failure, err := g.call(m, f.slots[:n])
	if failure != nil {
		return m.raise(&exception{f.captured[0].object.(*tag), textValue(failure.Error())})
	}
	if t, ok := err.(*thrown); ok {
		return m.raise(t.exn)
	}
	f.slots[n] = result
	return err
}

// A thrown is an exception in Go's hands: an error, or the panic that takes it
// through Go's frames.
type thrown struct{ exn *exception }

func (t *thrown) Error() string { return (&Uncaught{Name: t.exn.tag.name}).Error() }

// An abort is the panic that takes any other error through Go's frames.
type abort struct{ error }

// A located error comes from inside a callback, and has its position already.
type located struct{ error }

// callBack runs a closure for Go, on a stack that stands on the current frame.
func (m *machine) callBack(c *closure, args []value) value {
	caller := m.frame
	switch {
	case caller == nil:
		panic("eval: a callback is called after its run has ended")
	case m.callbacks >= maxCallbackDepth:
		panic(abort{fmt.Errorf("%w: more than %d callbacks under way", ErrLimit, maxCallbackDepth)})
	}
	// No handler is in force, and no continuation can be thrown to, across Go's frames.
	prompt, base := m.prompt, m.base
	m.callbacks, m.prompt, m.base = m.callbacks+1, nil, m.stats.Steps
	defer func() { m.frame, m.callbacks, m.prompt, m.base = caller, m.callbacks-1, prompt, base }()
	defer m.renewLocals()()
	var result value
	start := &call{fn: operand{inClosure, len(args)}}
	for i := range args {
		start.args = append(start.args, operand{inClosure, i})
	}
	code := &function{slots: 1, code: []instruction{start, &returnToGo{&result}}, pos: make([]token.Pos, 2)}
	m.frame = m.newFrame(&closure{code: code, captured: append(args, value{object: c})})
	m.frame.depth, m.frame.goDepth = caller.depth+1, caller.goDepth+1
	err := m.resume()
	if _, uncaught := errors.AsType[*Uncaught](err); uncaught {
		panic(&thrown{m.uncaught})
	} else if err != nil {
		panic(abort{located{err}})
	}
	return result
}

// A localRef is a global that names a different ref in each call from Go.
type localRef struct {
	global  int
	initial value
}

type noteLocal struct{ global int }

func (in *noteLocal) exec(m *machine, _ *frame) error {
	m.locals = append(m.locals, localRef{in.global, m.globals[in.global].object.(*ref).content})
	return nil
}

func (m *machine) renewLocals() (restore func()) {
	locals, outer := m.locals, make([]value, len(m.locals))
	for i, l := range locals {
		outer[i], m.globals[l.global] = m.globals[l.global], value{object: &ref{l.initial}}
	}
	return func() {
		for i, l := range locals {
			m.globals[l.global] = outer[i]
		}
	}
}

type returnToGo struct{ result *value }

func (in *returnToGo) exec(m *machine, f *frame) error {
	*in.result, m.frame = f.slots[0], nil
	return nil
}
