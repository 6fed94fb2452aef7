package backend

import (
	"math"
	"strconv"

	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/ir"
)

// An operand is a Go expression that has no effects, cannot panic and reads
// nothing mutable, so it may be written later than its place in the IR. All else
// is done by statements. Go rejects a variable that is not read, so an operand
// that is not an atom must be either written or passed to discard.
type operand struct {
	expr       jen.Code
	local      *local // if it is just that variable
	precedence int    // of its outermost Go operator; 0 if it has none
	depth      int
	opposite   jen.Code // its negation, if that is as simple

	atom     bool // it is as cheap as a variable, so can be repeated
	constant bool // Go would compute with it at compile time, or it is nil
	isNil    bool
	value    ir.Const // if it is a literal
	isFresh  bool     // it is a variable that nothing else will assign or name
}

const unaryPrecedence = 6

var precedences = map[string]int{
	"||": 1, "&&": 2, "==": 3, "!=": 3, "<": 3, "<=": 3, ">": 3, ">=": 3,
	"+": 4, "-": 4, "|": 4, "^": 4, "*": 5, "/": 5, "%": 5, "<<": 5, ">>": 5, "&": 5,
}

// code returns a new statement, since jennifer's methods change their receiver.
func (x operand) code() *jen.Statement {
	if x.local != nil {
		return x.local.code()
	}
	return jen.Add(x.expr)
}

// tighter returns x as an operand of an operator of the given precedence.
func (x operand) tighter(than int) *jen.Statement {
	if x.precedence != 0 && x.precedence <= than {
		return jen.Parens(x.code())
	}
	return x.code()
}

func codes(xs []operand) []jen.Code {
	cs := make([]jen.Code, len(xs))
	for i, x := range xs {
		cs[i] = x.code()
	}
	return cs
}

func constant(code jen.Code) operand { return operand{expr: code, atom: true, constant: true} }

// compound returns the operand for a primary expression made from parts.
func compound(code jen.Code, parts ...operand) operand {
	x := operand{expr: code}
	for _, part := range parts {
		x.depth = max(x.depth, part.depth+1)
	}
	return x
}

func call(fn *jen.Statement, args ...operand) operand {
	return compound(fn.Call(codes(args)...), args...)
}

func binary(a operand, op string, b operand) operand {
	p := precedences[op]
	x := compound(a.tighter(p-1).Op(op).Add(b.tighter(p)), a, b)
	x.precedence = p
	if opposite, ok := opposites[op]; ok {
		x.opposite = a.tighter(p - 1).Op(opposite).Add(b.tighter(p))
	}
	return x
}

// The orderings have no opposites, because of NaN.
var opposites = map[string]string{"==": "!=", "!=": "=="}

func not(a operand) operand {
	if a.opposite == nil {
		return unary("!", a)
	}
	a.expr, a.opposite = a.opposite, a.expr
	return a
}

func unary(op string, a operand) operand {
	x := compound(jen.Op(op).Add(a.tighter(unaryPrecedence)), a)
	x.precedence = unaryPrecedence
	return x
}

func field(a operand, name string) operand {
	return compound(a.tighter(unaryPrecedence).Dot(name), a)
}

func integer(n int64) operand { return literal(ir.IntConst(n)) }

// literal writes numbers itself, since jennifer's Lit is wrong for some floats.
func literal(c ir.Const) operand {
	var x operand
	switch f := c.Float(); {
	case c.Type() == ir.String:
		x = constant(jen.Id(strconv.Quote(c.Text())))
	case c.Type() == ir.Word:
		x = constant(jen.Id(strconv.FormatUint(c.Word(), 10)))
	case c.Type() == ir.Int || !math.IsNaN(f) && !math.IsInf(f, 0) && (f != 0 || !math.Signbit(f)):
		if x = constant(jen.Id(c.String())); c.Int() < 0 {
			x.precedence = unaryPrecedence
		}
	case math.IsNaN(f):
		return compound(jen.Qual("math", "NaN").Call())
	case f == 0:
		return compound(jen.Qual("math", "Copysign").Call(jen.Lit(0), jen.Lit(-1)))
	default:
		return compound(jen.Qual("math", "Inf").Call(jen.Lit(int(math.Copysign(1, f)))))
	}
	x.value = c
	return x
}

// A local is a Go variable of a function.
type local struct {
	name string
	read bool
	// blank stands after the declaration, and becomes "_ = name" if nothing reads it.
	blank *jen.Statement
}

func (l *local) code() *jen.Statement {
	l.read = true
	return jen.Id(l.name)
}

func (l *local) target() *jen.Statement { return jen.Id(l.name) }
func (l *local) operand() operand       { return operand{local: l, atom: true} }
func (l *local) fresh() operand         { return operand{local: l, atom: true, isFresh: true} }

func (f *function) newLocal(hint string) *local {
	l := &local{name: f.names.local(hint), blank: jen.Null()}
	*f.locals = append(*f.locals, l)
	return l
}

// define emits "name := code".
func (f *function) define(hint string, code jen.Code) *local {
	l := f.newLocal(hint)
	f.emit(l.target().Op(":=").Add(code), l.blank)
	return l
}

// defineAll emits "names := code".
func (f *function) defineAll(hints []string, code jen.Code) []*local {
	var locals []*local
	var targets, blanks []jen.Code
	for _, hint := range hints {
		l := f.newLocal(hint)
		locals, targets, blanks = append(locals, l), append(targets, l.target()), append(blanks, l.blank)
	}
	f.emit(jen.List(targets...).Op(":=").Add(code))
	f.emit(blanks...)
	return locals
}

// declareVar emits "var name T".
func (f *function) declareVar(hint string, t *goType) *local {
	l := f.newLocal(hint)
	f.emit(jen.Var().Id(l.name).Add(t.code()), l.blank)
	return l
}

// store puts x, of type t, in a new variable.
func (f *function) store(hint string, x operand, t ir.Type) *local {
	if !x.constant {
		return f.define(hint, x.code())
	}
	l := f.newLocal(hint)
	f.emit(jen.Var().Id(l.name).Add(f.goType(t).code()).Op("=").Add(x.code()), l.blank)
	return l
}

// atom returns x in a form that can be repeated.
func (f *function) atom(x operand, t ir.Type) operand {
	if x.atom {
		return x
	}
	return f.store("t", x, t).operand()
}

// variable is atom for a place where a Go constant would be an error, or would be
// computed with exactly.
func (f *function) variable(x operand, t ir.Type) operand {
	if x.atom && !x.constant {
		return x
	}
	return f.store("t", x, t).operand()
}

func (f *function) discard(xs ...operand) {
	for _, x := range xs {
		if !x.atom {
			f.emit(jen.Id("_").Op("=").Add(x.code()))
		}
	}
}
