package main

import (
	_ "embed"
	"go/token"
	"maps"
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

//go:embed runtime.til
var runtimeSource []byte

// A lowerer makes IR without types. A process becomes a function of its surroundings,
// so the record type that package infer finds for its ports mirrors its tagged type.
type lowerer struct {
	runtime map[string]*ir.Var
	vars    map[*binder]*ir.Var
	byName  map[*binder]bool // its variable is a function that computes it
}

// The surroundings of a process are the record that has a channel for each label, and
// the choices that its first action settles.
type surroundings struct{ ports, guard *ir.Var }

func lower(fset *token.FileSet, prog *program) (*ir.Program, error) {
	out, err := ir.Parse(fset, "runtime.til", runtimeSource)
	if err != nil {
		return nil, err
	}
	l := &lowerer{runtime: map[string]*ir.Var{}, vars: map[*binder]*ir.Var{}, byName: map[*binder]bool{}}
	for v := range ir.Binders(out.Body()) {
		l.runtime[v.Name] = v
	}
	for _, d := range prog.declarations {
		if d.run {
			out.Bindings = append(out.Bindings, ir.Do(l.start(d.definitions[0], prog.labels)))
		} else {
			out.Bindings = append(out.Bindings, l.declaration(d)...)
		}
	}
	return out, nil
}

// start runs the process of main, with a new channel for every label of the program.
func (l *lowerer) start(main *binder, labels map[string]bool) ir.Expr {
	o := main.origin()
	names := slices.SortedFunc(maps.Keys(labels), ir.CompareLabels)
	channels := make([]ir.Expr, len(names))
	for i := range channels {
		channels[i] = l.call(o, "channel")
	}
	return l.call(o, "start", l.processValue(main.value), ir.Record(o, names, channels))
}

func (l *lowerer) call(o ir.Origin, name string, args ...ir.Expr) ir.Expr {
	return ir.At(o, ir.Apply(ref(o, l.runtime[name]), args...))
}

func ref(o ir.Origin, v *ir.Var) ir.Expr { return ir.At(o, ir.Use(v)) }

func (l *lowerer) declare(b *binder) *ir.Var {
	l.vars[b] = &ir.Var{Origin: b.origin(), Name: b.name}
	return l.vars[b]
}

// declaration lowers a let. The IR generalises only values, and lets only functions
// recur. So any other definition that needs either is computed at each use, which
// gives the same result since expressions have no effects.
func (l *lowerer) declaration(d *declaration) (bindings []ir.Binding) {
	for _, def := range d.definitions {
		_, isFunction := def.value.(*function)
		l.declare(def)
		l.byName[def] = !isFunction && !def.isProcess && (d.recursive || def.scheme.Polymorphic())
	}
	group := &ir.Funs{Origin: d.definitions[0].origin()}
	for _, def := range d.definitions {
		value := l.definition(def)
		if lambda, ok := value.(*ir.Lambda); ok {
			group.Defs = append(group.Defs, ir.Fun{Var: l.vars[def], Lambda: lambda})
		} else {
			bindings = append(bindings, ir.Bind(l.vars[def], value))
		}
	}
	if len(group.Defs) > 0 {
		bindings = append(bindings, group)
	}
	return bindings
}

func (l *lowerer) definition(def *binder) ir.Expr {
	switch {
	case def.isProcess:
		return l.processValue(def.value)
	case l.byName[def]:
		return ir.At(def.origin(), ir.Fn(nil, l.value(def.value)))
	}
	return l.value(def.value)
}

func (l *lowerer) value(e expr) ir.Expr {
	o := e.origin()
	switch e := e.(type) {
	case *literal:
		return e.value
	case *use:
		switch v := l.vars[e.binder]; {
		case v == nil:
			return ref(o, l.runtime[e.name])
		case l.byName[e.binder]:
			return ir.At(o, ir.Apply(ref(o, v)))
		default:
			return ref(o, v)
		}
	case *function:
		return ir.At(o, ir.Fn([]*ir.Var{l.declare(e.param)}, l.value(e.body)))
	case *application:
		return ir.At(o, ir.Apply(l.value(e.fn), l.value(e.arg)))
	case *operation:
		return &ir.Op{Origin: o, Prim: e.prim, Args: []ir.Expr{l.value(e.left), l.value(e.right)}}
	case *pair:
		return ir.At(o, ir.Group(l.value(e.left), l.value(e.right)))
	case *conditional:
		return ir.At(o, ir.If(l.value(e.test), l.value(e.then), l.value(e.otherwise)))
	case *let:
		return ir.Let(l.declaration(e.declaration), l.value(e.body))
	}
	return l.processValue(e)
}

// processValue returns the function that runs the process e.
func (l *lowerer) processValue(e expr) ir.Expr {
	o := e.origin()
	in := surroundings{&ir.Var{Origin: o, Name: "ports"}, &ir.Var{Origin: o, Name: "guard"}}
	return ir.At(o, ir.Fn([]*ir.Var{in.ports, in.guard}, l.run(e, in)))
}

// run returns the code of the thread that behaves as e. What follows an action is in
// tail position, so a process that recurs needs no stack.
func (l *lowerer) run(e expr, in surroundings) ir.Expr {
	o := e.origin()
	channel := func(label string) ir.Expr { return &ir.Select{Origin: o, X: ref(o, in.ports), Label: label} }
	then := func(next expr, action ...ir.Binding) ir.Expr {
		return ir.Let(action, l.run(next, surroundings{in.ports, l.runtime["unguarded"]}))
	}
	switch e := e.(type) {
	case *stop:
		return ir.At(o, ir.Group())
	case *composition:
		return l.compose(e, in)
	case *input:
		message := &ir.Var{Origin: o, Name: "signal", Type: ir.Unit}
		if e.param != nil {
			message = l.declare(e.param)
		}
		return then(e.next, ir.Bind(message, l.call(o, "receive", ref(o, in.guard), channel(e.port.label), l.value(e.port.index))))
	case *output:
		return then(e.next, ir.Do(l.call(o, "send", ref(o, in.guard), channel(e.port.label), l.value(e.port.index), l.value(e.message))))
	case *step:
		move := ir.Do(l.call(o, "move", ref(o, in.guard)))
		if e.text == nil {
			return then(e.next, move)
		}
		return then(e.next, move, ir.Do(l.call(o, "println", l.value(e.text))))
	case *restriction:
		return l.connect(o, e.body, in, e.label, l.call(o, "channel"))
	case *relabelling:
		return l.connect(o, e.body, in, e.inner, channel(e.outer))
	case *conditional:
		return ir.At(o, ir.If(l.value(e.test), l.run(e.then, in), l.run(e.otherwise, in)))
	case *let:
		return ir.Let(l.declaration(e.declaration), l.run(e.body, in))
	}
	return ir.At(o, ir.Apply(l.value(e), ref(o, in.ports), ref(o, in.guard)))
}

// connect runs body with another channel at one label.
func (l *lowerer) connect(o ir.Origin, body expr, in surroundings, label string, channel ir.Expr) ir.Expr {
	ports := in.ports.Fresh()
	with := ir.At(o, ir.With(ref(o, in.ports), []string{label}, []ir.Expr{channel}))
	return ir.Let([]ir.Binding{ir.Bind(ports, with)}, l.run(body, surroundings{ports, in.guard}))
}

// compose gives the right operand a thread of its own. That holds of a choice too,
// where the first action of either side ends the other.
func (l *lowerer) compose(e *composition, in surroundings) ir.Expr {
	o, left, right := e.origin(), in, in
	var bindings []ir.Binding
	if e.choice {
		sides := &ir.Var{Origin: o, Name: "sides"}
		left.guard, right.guard = &ir.Var{Origin: o, Name: "left"}, &ir.Var{Origin: o, Name: "right"}
		bindings = []ir.Binding{
			ir.Bind(sides, l.call(o, "choose", ref(o, in.guard))),
			ir.Bind(left.guard, ir.At(o, ir.Elem(ref(o, sides), 0))),
			ir.Bind(right.guard, ir.At(o, ir.Elem(ref(o, sides), 1))),
		}
	}
	fork := l.call(o, "fork", ir.At(o, ir.Fn(nil, l.run(e.right, right))))
	return ir.Let(append(bindings, ir.Do(fork)), l.run(e.left, left))
}
