package stage

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// maxNesting keeps [maxRounds] residuals inside one another within [ir.MaxDepth].
const maxNesting = 20_000

// A writer turns the result of a run into an expression. It first finds all the code
// that the result holds, and then splices what is used once and binds the rest by
// "box u", so the expression is no larger than the work that made it.
type writer struct {
	*run
	origin    ir.Origin
	size      int
	fragments map[value]*fragment
	holes     map[*ir.Ident]value // the free variables of the fragments
	renamed   map[*ir.Var]ir.Expr // the parameters of spliced functions
	shared    []ir.Binding
}

// A fragment is one piece of code.
type fragment struct {
	body ir.Expr // a copy, if it can be spliced
	uses int
	v    *ir.Var // what it is bound to, if it is not spliced
}

func (r *run) residual(x value, at ir.Origin) (ir.Expr, error) {
	w := &writer{run: r, origin: at, fragments: map[value]*fragment{}, holes: map[*ir.Ident]value{}, renamed: map[*ir.Var]ir.Expr{}}
	if err := w.find(x, 0); err != nil {
		return nil, err
	}
	e := w.value(x)
	return ir.Let(w.shared, e), nil
}

// grow counts nodes of the result, whose fuel bounds the growth of the program.
func (w *writer) grow(nodes, nesting int) error {
	const stepsPerNode = 10
	if w.size += nodes; w.size > w.MaxSize {
		return fmt.Errorf("its code has more than %d nodes (stage.Options.MaxSize)", w.MaxSize)
	}
	if nesting > maxNesting {
		return fmt.Errorf("its code nests more than %d deep", maxNesting)
	}
	w.reserve -= stepsPerNode * nodes
	return w.spend(1)
}

// find counts the uses of the code in x, and checks that x can be written out.
func (w *writer) find(x value, nesting int) (err error) {
	switch x := x.(type) {
	case constant:
		return w.grow(1+weight(x.Const), nesting)
	case unknown:
		w.use(x)
		return w.grow(1, nesting)
	case *record:
		err = w.grow(1, nesting)
		for i := 0; i < len(x.elems) && err == nil; i++ {
			err = w.find(x.elems[i], nesting+1)
		}
		return err
	case *lifted:
		if w.use(x).uses == 1 {
			err = w.find(x.value, nesting+1)
		}
		return err
	case *code:
		if f := w.use(x); f.uses == 1 {
			f.body = ir.Subst{Types: x.types}.Apply(x.body)
			err = w.findHoles(f.body, x.scope, nesting)
		}
		return err
	}
	return errors.New("its result holds a function, an exception or state, which cannot be written out")
}

func (w *writer) use(x value) *fragment {
	if w.fragments[x] == nil {
		w.fragments[x] = &fragment{}
	}
	w.fragments[x].uses++
	return w.fragments[x]
}

func (w *writer) findHoles(e ir.Expr, s scope, nesting int) error {
	err := w.grow(1, nesting)
	for child := range ir.Children(e) {
		if err == nil {
			err = w.findHoles(child, s, nesting+1)
		}
	}
	id, ok := e.(*ir.Ident)
	if !ok || err != nil {
		return err
	}
	x := w.lookup(name{v: id.Var}, s)
	if x == nil {
		return nil
	}
	if slices.ContainsFunc(id.TypeArgs, hasVariables) { // which shared code would take out of their scope
		return fmt.Errorf("its code splices %s at a type variable", id.Var.Name)
	}
	if w.holes[id], err = w.instance(x, id.Var, id.TypeArgs); err != nil {
		return err
	}
	return w.find(w.holes[id], nesting)
}

func hasVariables(t ir.Type) bool {
	room := maxTypeSize
	var visit func(ir.Type) bool
	visit = func(t ir.Type) bool {
		room--
		return room < 0 || ir.KindOf(t) == ir.VarKind || slices.ContainsFunc(ir.TypeParts(t), visit)
	}
	return visit(t)
}

// value returns an expression for x, which find has accepted.
func (w *writer) value(x value) ir.Expr {
	switch x := x.(type) {
	case constant:
		return &ir.Lit{Origin: w.origin, Value: x.Const}
	case unknown:
		return ir.At(x.Origin, x.Ident)
	case *record:
		var elems []ir.Expr
		for _, elem := range x.elems {
			elems = append(elems, w.value(elem))
		}
		if x.con == nil {
			return &ir.Tuple{Origin: w.origin, Elems: elems, Labels: x.labels}
		}
		return &ir.Construct{Origin: w.origin, Con: x.con, TypeArgs: x.typeArgs, Args: elems}
	}
	if body := w.spliced(x); body != nil {
		return ir.Quote(w.expr(body))
	}
	return w.named(x)
}

// spliced returns the body of the code x if that is to stand in place of its use.
func (w *writer) spliced(x value) ir.Expr {
	switch x := x.(type) {
	case *lifted:
		if c, ok := x.value.(constant); ok && weight(c.Const) == 0 {
			return w.value(c)
		}
		if data, ok := x.value.(*record); ok && len(data.elems) == 0 {
			return w.value(data)
		}
	case *code:
		if f := w.fragments[x]; isLiteral(f.body) || f.uses == 1 && !needsOwnFunction(f.body) {
			return f.body
		}
	}
	return nil
}

// named returns a use of a variable that "box u" binds to the code x.
func (w *writer) named(x value) ir.Expr {
	f := w.fragments[x]
	if f.v == nil {
		var e ir.Expr
		switch x := x.(type) {
		case *code:
			e = ir.Quote(w.expr(f.body))
		case *lifted:
			e = &ir.Op{Origin: w.origin, Prim: ir.BoxLift, TypeArgs: []ir.Type{x.typ}, Args: []ir.Expr{w.value(x.value)}}
		default:
			e = w.value(x)
		}
		f.v = &ir.Var{Origin: w.origin, Name: "code", Type: ir.TypeOf(e)}
		w.shared = append(w.shared, ir.LetBox(f.v, e))
	}
	return &ir.Ident{Origin: w.origin, Var: f.v}
}

// expr fills the holes of a part of a fragment.
func (w *writer) expr(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Ident:
		if x, ok := w.holes[e]; ok {
			return w.value(x)
		}
		if to, ok := w.renamed[e.Var]; ok {
			return ir.Subst{}.Apply(to)
		}
	case *ir.Op:
		if x := w.runs(e); x != nil {
			if body := w.spliced(x); body != nil {
				return w.expr(body)
			}
			return &ir.Op{Origin: e.Origin, Prim: ir.Unbox, TypeArgs: e.TypeArgs, Args: []ir.Expr{w.named(x)}}
		}
	case *ir.Call:
		if f := w.callee(e.Fn); f != nil && !e.MustTail && !e.Bounce {
			return w.apply(f, e.Args)
		}
	}
	return ir.MapChildren(e, w.expr)
}

// runs returns the code that e runs, if e is the unbox of a hole.
func (w *writer) runs(e ir.Expr) value {
	if op, ok := e.(*ir.Op); ok && op.Prim == ir.Unbox {
		if id, ok := op.Args[0].(*ir.Ident); ok {
			return w.holes[id]
		}
	}
	return nil
}

// callee returns the plain function that splicing puts in the place of e, or nil.
func (w *writer) callee(e ir.Expr) *ir.Lambda {
	for w.runs(e) != nil {
		e = w.spliced(w.runs(e))
	}
	if f, ok := e.(*ir.Lambda); ok && f.Conv == (ir.Conv{}) && f.Traits == nil && !needsOwnFunction(f.Body) {
		return f
	}
	return nil
}

// apply reduces what the paper calls a trivial redex.
func (w *writer) apply(f *ir.Lambda, args []ir.Expr) ir.Expr {
	var bindings []ir.Binding
	for i, param := range f.Params {
		arg := w.expr(args[i])
		if _, isVariable := arg.(*ir.Ident); isVariable || isLiteral(arg) {
			w.renamed[param] = arg
		} else {
			bindings = append(bindings, ir.Bind(param, arg))
		}
	}
	return ir.Let(bindings, w.expr(f.Body))
}

func isLiteral(e ir.Expr) bool {
	lit, ok := e.(*ir.Lit)
	return ok && weight(lit.Value) == 0
}

// needsOwnFunction reports whether body has a call that must stay a tail call.
func needsOwnFunction(body ir.Expr) bool {
	return slices.ContainsFunc(term.TailCalls(body), func(call *ir.Call) bool { return call.MustTail || call.Bounce })
}
