package stage

import (
	"errors"
	"go/token"
	"math"
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// maxRounds is how often generated code is itself searched for calls to run. Code
// that calls its own generator could be unrolled for ever.
const maxRounds = 3

// A specializer replaces calls of generators by their results.
type specializer struct {
	Options
	unit      *passes.Unit
	residuals []Residual

	definitions map[*ir.Var]*definition
	tags        map[*ir.Prim]*tag // the predefined ones
	holds       map[ir.Type]bool  // by holdsCode
	reserve     int               // the fuel left for all runs
	depth       int               // of evaluation, over all runs
	round       int               // how many residuals are around the node in hand
	inGenerator bool              // so is a function that returns code
}

// A definition is what a val or fun binds. It is evaluated once some run needs it.
type definition struct {
	expr  ir.Expr // nil once that has been tried
	value value   // nil if it is not known
}

func newSpecializer(u *passes.Unit, opts Options) *specializer {
	const runs, stepsPerNode = 10, 100
	opts.Fuel = min(opts.Fuel, math.MaxInt/(2*runs))
	return &specializer{
		Options: opts, unit: u, reserve: runs*opts.Fuel + stepsPerNode*u.Program.Size(),
		definitions: map[*ir.Var]*definition{}, tags: map[*ir.Prim]*tag{}, holds: map[ir.Type]bool{},
	}
}

func (s *specializer) newRun() *run { return &run{s, s.Fuel} }

// outside returns the value of a variable that is in scope at the call in hand, or
// nil. Its binding stays where it is, so a run of it need only find its value.
func (s *specializer) outside(v *ir.Var) value {
	d := s.definitions[v]
	if d == nil {
		return nil
	}
	if e := d.expr; e != nil {
		d.expr = nil
		if x, err := s.newRun().eval(e, scope{}); err == nil {
			d.value = x
		}
	}
	return d.value
}

func (s *specializer) expr(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Block:
		out := &ir.Block{Origin: e.Origin}
		for _, b := range e.Bindings {
			out.Bindings = append(out.Bindings, s.binding(b))
		}
		out.Body = s.expr(e.Body)
		return out
	case *ir.Call:
		if s.holdsCode(ir.TypeOf(e)) {
			return s.generator(e)
		}
	case *ir.Op:
		if e.Prim == ir.Unbox && s.holdsCode(e.TypeArgs[0]) {
			return s.generator(e)
		}
	}
	return ir.MapChildren(e, s.expr)
}

func (s *specializer) binding(b ir.Binding) ir.Binding {
	if funs, ok := b.(*ir.Funs); ok {
		for _, d := range funs.Defs {
			s.definitions[d.Var] = &definition{value: &generic{d.Lambda, &scope{}}}
		}
	}
	outer := s.inGenerator
	s.inGenerator = outer || slices.ContainsFunc(ir.Functions(b), func(d ir.Fun) bool {
		return s.holdsCode(d.Var.Type.(*ir.FuncType).Result)
	})
	b = ir.MapBinding(b, s.expr)
	s.inGenerator = outer
	switch val, ok := b.(*ir.Val); {
	case !ok || val.Var == nil || ir.HoldsContext(val.Var.Type):
	case len(val.Var.TypeParams) > 0:
		s.definitions[val.Var] = &definition{value: &generic{val.Value, &scope{}}}
	default:
		s.definitions[val.Var] = &definition{expr: val.Value}
	}
	return b
}

// holdsCode reports whether t is a box, or a tuple or data type over one.
func (s *specializer) holdsCode(t ir.Type) bool {
	if k := ir.KindOf(t); k != ir.TupleKind && k != ir.RowKind && k != ir.DataKind {
		return k == ir.BoxKind
	}
	holds, ok := s.holds[t]
	if !ok {
		holds = slices.ContainsFunc(ir.TypeParts(t), s.holdsCode)
		s.holds[t] = holds
	}
	return holds
}

// generator returns what stands for e, a call or an unbox that gives code.
func (s *specializer) generator(e ir.Expr) ir.Expr {
	if s.round >= maxRounds || s.unit.Context.Err() != nil {
		return ir.MapChildren(e, s.expr)
	}
	r := s.newRun()
	head, inner, late := r.operands(e)
	x, err := r.eval(head, inner)
	var result ir.Expr
	if err == nil {
		result, err = r.residual(x, e.Source())
	}
	if err != nil {
		s.decline(e, late, err)
		return ir.MapChildren(e, s.expr)
	}
	var bindings []ir.Binding
	for _, operand := range late {
		bindings = append(bindings, s.binding(operand.Val))
	}
	s.round++
	result = ir.Let(bindings, s.expr(result))
	s.round--
	if s.round == 0 {
		residual := Residual{e.Source().Pos, result, s.unit.Program}
		s.residuals = append(s.residuals, residual)
		s.remarkf(residual.Pos, "%s is run at compile time, and gives %s", describe(e), abridge(residual.String()))
	}
	return result
}

// A lateOperand is one that is left for run time, and why.
type lateOperand struct {
	*ir.Val
	why error
}

// operands returns e with variables for its operands. The scope has those that can
// be evaluated. The others keep their order and their effects, in bindings.
func (r *run) operands(e ir.Expr) (head ir.Expr, s scope, late []lateOperand) {
	head = ir.MapChildren(e, func(operand ir.Expr) ir.Expr {
		v := &ir.Var{Origin: operand.Source(), Name: "argument", Type: ir.TypeOf(operand)}
		if x, err := r.eval(operand, scope{}); err == nil {
			s.bind(name{v: v}, x)
		} else {
			late = append(late, lateOperand{ir.Bind(v, operand), err})
			s.bind(name{v: v}, unknown{&ir.Ident{Origin: v.Origin, Var: v}})
		}
		return &ir.Ident{Origin: v.Origin, Var: v}
	})
	return head, s, late
}

func (s *specializer) decline(e ir.Expr, late []lateOperand, why error) {
	if needed, ok := errors.AsType[notKnown](why); ok {
		if i := slices.IndexFunc(late, func(o lateOperand) bool { return o.Var == needed.Var }); i >= 0 {
			why = late[i].why
		}
	}
	// A generator's own calls wait for its arguments as a matter of course.
	if _, waits := errors.AsType[notKnown](why); !waits || !s.inGenerator {
		s.remarkf(e.Source().Pos, "%s is left for run time: %v", describe(e), why)
	}
}

// remarkf is silent about generated code, whose source has had its remarks.
func (s *specializer) remarkf(pos token.Pos, format string, args ...any) {
	if s.round == 0 {
		s.unit.Remarkf(pos, format, args...)
	}
}

func describe(e ir.Expr) string {
	switch e := e.(type) {
	case *ir.Ident:
		return e.Var.Name
	case *ir.Call:
		return describe(e.Fn) + "(...)"
	case *ir.Op:
		return e.Prim.Name + "(...)"
	}
	return "(...)"
}

// abridge returns the start of a text, on one line.
func abridge(text string) string {
	const longest = 300
	words := strings.Fields(text)
	for i, length := 0, 0; i < len(words); i++ {
		if length += len(words[i]) + 1; length > longest {
			words = append(words[:i], "...")
			break
		}
	}
	return strings.Join(words, " ")
}
