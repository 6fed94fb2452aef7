package backend

import (
	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// ifElse emits a conditional, with no else where a branch does not fall through.
func (f *function) ifElse(condition operand, then, otherwise func() (falls bool)) (falls bool) {
	yes, yesFalls := f.block(then)
	if !yesFalls {
		f.emit(jen.If(condition.code()).Block(yes...))
		return otherwise()
	}
	no, noFalls := f.block(otherwise)
	switch {
	case len(no) == 0:
		f.emit(jen.If(condition.code()).Block(yes...))
	case len(yes) == 0 || !noFalls:
		f.emit(jen.If(not(condition).code()).Block(no...))
		f.emit(yes...)
	default:
		f.emit(jen.If(condition.code()).Block(yes...).Else().Block(no...))
	}
	return true
}

// A branch is one way out of a match. The last of a match needs no test.
type branch struct {
	ir.Arm
	write func() (falls bool)
}

func (f *function) match(e *ir.Match, to destination) (falls bool) {
	body := func(e ir.Expr) func() bool { return func() bool { return f.statement(e, to) } }
	x := f.value(e.X)
	if then, otherwise, ok := e.Branches(); ok {
		if term.IsCon(then, ir.False) && term.IsCon(otherwise, ir.True) {
			return f.deliver(not(x), to)
		}
		return f.ifElse(x, body(then), body(otherwise))
	}
	if len(e.Arms) == 0 {
		f.discard(x)
		return f.statement(e.Default, to)
	}
	x = f.variable(x, ir.TypeOf(e.X))
	var l *layout
	if c := e.Arms[0].Con; c != nil {
		l = f.layoutOf(c.Decl)
		f.emit(f.checkLive(c.Decl.Of(), x)...)
	}
	var branches []branch
	for _, arm := range e.Arms {
		branches = append(branches, branch{arm, func() bool {
			f.bindFields(x, arm)
			return f.statement(arm.Body, to)
		}})
	}
	if e.Default != nil && (l == nil || len(e.Arms) < len(e.Arms[0].Con.Decl.Cons)) {
		branches = append(branches, branch{write: body(e.Default)})
	}

	first := branches[0]
	switch {
	case len(branches) == 1:
		return first.write()
	case l != nil && l.nilCon != nil && !l.tagged:
		op := "!="
		if first.Con == l.nilCon {
			op = "=="
		}
		return f.ifElse(binary(x, op, constant(jen.Nil())), first.write, branches[1].write)
	case l != nil:
		return f.choose(compound(l.discriminant(x.code())), branches, func(b branch) operand { return constant(l.caseOf(b.Con)) })
	}
	return f.choose(x, branches, func(b branch) operand { return literal(b.Value) })
}

func (f *function) choose(x operand, branches []branch, caseOf func(branch) operand) (falls bool) {
	if len(branches) == 2 {
		return f.ifElse(binary(x, "==", caseOf(branches[0])), branches[0].write, branches[1].write)
	}
	clauses := make([]jen.Code, len(branches))
	for i, b := range branches {
		body, bodyFalls := f.block(b.write)
		if falls = falls || bodyFalls; i < len(branches)-1 {
			clauses[i] = jen.Case(caseOf(b).code()).Block(body...)
		} else {
			clauses[i] = jen.Default().Block(body...)
		}
	}
	f.emit(jen.Switch(x.code()).Block(clauses...))
	return falls
}

// bindFields loads the fields that an arm uses. That cannot wait, since the
// cell's region may be freed before they are used.
func (f *function) bindFields(x operand, arm ir.Arm) {
	var vars []*ir.Var
	var names []string
	var loads []jen.Code
	for i, v := range arm.Vars {
		if f.needsVariable(v) {
			vars, names = append(vars, v), append(names, v.Name)
			loads = append(loads, f.fieldOf(x, arm.Con, i).code())
		}
	}
	if len(vars) > 0 {
		for i, l := range f.defineAll(names, jen.List(loads...)) {
			f.vars[vars[i]] = l
		}
	}
}
